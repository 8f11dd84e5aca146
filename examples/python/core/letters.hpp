#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <map>
#include <string>
#include <string_view>

namespace core {

inline bool is_ascii(std::string_view text) noexcept {
    unsigned char all = 0;
    for (const char c : text) {
        all |= static_cast<unsigned char>(c);
    }
    return all < 0x80;
}

/// The cases of the letters beyond ASCII, in UTF-8 or in an encoding of one byte a letter.
struct letters {
    using case_map = std::map<std::string, std::string, std::less<>>;

    bool is_utf8 = true;
    case_map upper;
    case_map lower;

    [[nodiscard]] std::string with_case(std::string_view text, bool to_upper) const {
        const case_map& others = to_upper ? upper : lower;
        const char first = to_upper ? 'a' : 'A';
        std::string changed;
        while (!text.empty()) {
            const std::string_view letter = text.substr(0, first_size(text));
            text.remove_prefix(letter.size());
            if (const char c = letter[0]; is_ascii(letter)) {
                changed += c >= first && c < first + 26 ? static_cast<char>(c ^ 0x20) : c;
            } else {
                const auto other = others.find(letter);
                changed += other == others.end() ? letter : other->second;
            }
        }
        return changed;
    }

private:
    [[nodiscard]] std::size_t first_size(std::string_view text) const noexcept {
        const auto continues = [](char c) { return (c & 0xC0) == 0x80; };
        if (!is_utf8 || (text[0] & 0xC0) != 0xC0) {
            return 1;
        }
        return static_cast<std::size_t>(std::find_if_not(text.begin() + 1, text.end(), continues) -
                                        text.begin());
    }
};

} // namespace core
