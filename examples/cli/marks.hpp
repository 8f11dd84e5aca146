#pragma once

#include "console.hpp"
#include "unicode.hpp"

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace cli {

/// How MVBasic's marks are spelt in UTF-8 text, in which their own bytes never occur.
class mark_spelling {
public:
    /// Field, value, subvalue, text and item.
    static constexpr std::string_view marks = "\xFE\xFD\xFC\xFB\xFF";

    static bool is_mark(char c) noexcept { return static_cast<unsigned char>(c) >= 0xFB; }

    /// `option` is "raw", or a character for each of the first few marks.
    explicit mark_spelling(const std::optional<std::string>& option) : raw_(option == "raw") {
        if (!option || raw_) {
            return;
        }
        for (std::string_view rest = *option; !rest.empty();) {
            characters_.emplace_back(take_character(rest).bytes);
        }
        if (characters_.empty() || characters_.size() > marks.size()) {
            wrong_call("--marks takes 'raw', or one to five characters such as '^]\\'");
        }
    }

    /// Whether marks are read and written as their own bytes.
    [[nodiscard]] bool is_raw() const noexcept { return raw_; }
    [[nodiscard]] bool has_characters() const noexcept { return !characters_.empty(); }
    [[nodiscard]] bool are_given() const noexcept { return raw_ || has_characters(); }

    [[nodiscard]] std::string to_marks(std::string_view text) const {
        return map_characters(text, [this](const character& c) {
            for (std::size_t i = 0; i < characters_.size(); ++i) {
                if (c.bytes == characters_[i]) {
                    return marks.substr(i, 1);
                }
            }
            return c.bytes;
        });
    }

    /// A mark that has no character of its own shows as the Latin-1 letter of its byte.
    [[nodiscard]] std::string from_marks(std::string_view text) const {
        return map_characters(text, [this](const character& c) {
            const std::size_t mark = c.valid ? marks.npos : marks.find(c.bytes);
            return mark == marks.npos          ? std::string(c.bytes)
                   : mark < characters_.size() ? characters_[mark]
                                               : utf8_of(c.code);
        });
    }

private:
    bool raw_;
    std::vector<std::string> characters_;
};

/// Joins what `convert` makes of each run between marks, and keeps the marks.
template <class Convert>
std::string between_marks(std::string_view text, Convert convert) {
    std::string result;
    for (;;) {
        const auto mark = std::find_if(text.begin(), text.end(), mark_spelling::is_mark);
        result += convert(std::string_view(text.begin(), mark));
        if (mark == text.end()) {
            return result;
        }
        result += *mark;
        text = {mark + 1, text.end()};
    }
}

} // namespace cli
