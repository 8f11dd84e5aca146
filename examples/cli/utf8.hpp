#pragma once

#include "system.hpp"
#include "words.hpp"

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>

namespace cli {

inline constexpr std::string_view replacement_character = "\xEF\xBF\xBD";

/// The count of ASCII bytes at the start.
CLI_FLATTEN inline std::size_t ascii_prefix(std::string_view text) noexcept {
    const auto are_ascii = [&](std::size_t at, auto... offsets) {
        const auto word_at = [&](std::size_t start) {
            std::uint64_t word = 0;
            std::memcpy(&word, text.data() + start, sizeof word);
            return word;
        };
        return at + 8 * sizeof...(offsets) <= text.size() &&
               any_beyond_ascii((word_at(at + offsets) | ...)) == 0;
    };
    std::size_t count = 0;
    while (are_ascii(count, 0U, 8U, 16U, 24U)) {
        count += 32;
    }
    while (are_ascii(count, 0U)) {
        count += 8;
    }
    while (count < text.size() && static_cast<unsigned char>(text[count]) < 0x80) {
        ++count;
    }
    return count;
}

inline bool is_ascii(std::string_view text) noexcept {
    return ascii_prefix(text) == text.size();
}

/// A byte that is not UTF-8 stands alone, with its own value as the code.
struct character {
    std::string_view bytes;
    char32_t code = 0;
    bool valid = true;
};

/// Whether Unicode has room for it, and it is not half a surrogate pair.
constexpr bool is_character(char32_t code) noexcept {
    return code < 0xD800 || (code >= 0xE000 && code <= 0x10FFFF);
}

/// How many bytes a character has that starts with `lead`, which is not ASCII; 0 if none does.
constexpr std::size_t size_from_lead(char32_t lead) noexcept {
    return lead < 0xC2 || lead > 0xF4 ? 0 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
}

/// Whether the bytes after the first can follow it. The second rules out overlong forms too.
constexpr bool continue_well(std::string_view bytes) noexcept {
    const auto lead = static_cast<unsigned char>(bytes[0]);
    int least = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
    int most = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
    for (std::size_t i = 1; i < bytes.size(); ++i, least = 0x80, most = 0xBF) {
        if (const auto byte = static_cast<unsigned char>(bytes[i]); byte < least || byte > most) {
            return false;
        }
    }
    return true;
}

/// Takes the first character of `text`, which is not empty.
inline character take_character(std::string_view& text) noexcept {
    character first{text.substr(0, 1), static_cast<unsigned char>(text[0])};
    const char32_t second = text.size() > 1 ? static_cast<unsigned char>(text[1]) : 0;
    if (first.code >= 0xC2 && first.code < 0xE0 && second >> 6U == 2) {
        first = {text.substr(0, 2), (first.code & 0x1FU) << 6U | (second & 0x3FU)};
    } else if (first.code >= 0x80) {
        const std::size_t size = size_from_lead(first.code);
        first.valid = size > 0 && size <= text.size() && continue_well(text.substr(0, size));
        if (first.valid) {
            first = {text.substr(0, size), first.code & (0x7FU >> size)};
            for (const char c : first.bytes.substr(1)) {
                first.code = first.code << 6U | (static_cast<unsigned char>(c) & 0x3FU);
            }
        }
    }
    text.remove_prefix(first.bytes.size());
    return first;
}

/// `code` is a character.
inline std::string utf8_of(char32_t code) {
    const auto lead = [code](unsigned mark, unsigned shift) {
        return static_cast<char>(mark | code >> shift);
    };
    const auto next = [code](unsigned shift) {
        return static_cast<char>(0x80U | (code >> shift & 0x3FU));
    };
    return code < 0x80      ? std::string{lead(0, 0)}
           : code < 0x800   ? std::string{lead(0xC0, 6), next(0)}
           : code < 0x10000 ? std::string{lead(0xE0, 12), next(6), next(0)}
                            : std::string{lead(0xF0, 18), next(12), next(6), next(0)};
}

/// The count of bytes at the start that are valid UTF-8.
CLI_FLATTEN inline std::size_t utf8_prefix(std::string_view text) noexcept {
    std::string_view rest = text;
    for (;;) {
        rest.remove_prefix(ascii_prefix(rest));
        const std::size_t valid = text.size() - rest.size();
        if (rest.empty() || !take_character(rest).valid) {
            return valid;
        }
    }
}

/// Whether the text is empty, or is no more than the start of one character.
inline bool is_cut_utf8(std::string_view text) noexcept {
    return text.empty() || (text.size() < size_from_lead(static_cast<unsigned char>(text[0])) &&
                            continue_well(text));
}

} // namespace cli
