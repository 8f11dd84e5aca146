#pragma once

#include "letters.hpp"
#include "system.hpp"
#include "utf8.hpp"
#include "words.hpp"

#include <dialex/advantage/dsl.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

/// The tool reads and writes UTF-8 everywhere: the user's locale has no say.
namespace cli {

/// The start of a text in quotes, for a message.
inline std::string in_quotes(std::string_view text) {
    constexpr std::size_t longest = 40;
    const std::string_view start = text.substr(0, longest);
    return '"' +
           (text.size() > longest ? std::string(start.substr(0, utf8_prefix(start))) + "..."
                                  : std::string(text)) +
           '"';
}

/// Joins what `respell` returns for each character.
template <class Respell>
std::string map_characters(std::string_view text, Respell respell) {
    std::string result;
    while (!text.empty()) {
        result += respell(take_character(text));
    }
    return result;
}

CLI_FLATTEN inline std::string change_case(std::string_view text, bool upper) {
    std::string result(text);
    const std::uint64_t first = upper ? U'a' : U'A';
    std::uint64_t beyond = 0;
    map_words(text, result.data(), [&](std::uint64_t word) {
        const std::uint64_t low = word & each_byte * 0x7F;
        const std::uint64_t letters =
            (low + each_byte * (0x80 - first)) & ~(low + each_byte * (0x80 - first - 26)) & ~word;
        beyond |= any_beyond_ascii(word);
        return word ^ any_beyond_ascii(letters) >> 2U;
    });
    if (beyond == 0) {
        return result;
    }
    std::string whole;
    for (std::string_view rest = result; !rest.empty();) {
        const std::size_t ascii = ascii_prefix(rest);
        whole += rest.substr(0, ascii);
        rest.remove_prefix(ascii);
        if (!rest.empty()) {
            const character c = take_character(rest);
            const char32_t changed = in_case(c.code, upper);
            whole += !c.valid || changed == c.code ? std::string(c.bytes) : utf8_of(changed);
        }
    }
    return whole;
}

/// Whether a terminal might act on it, or reorder the line for it, instead of showing it.
inline bool is_control(const character& c) noexcept {
    return c.code < 0x20 || (c.code >= 0x7F && c.code < 0xA0) ||
           (c.code >= 0x2028 && c.code <= 0x202E) || (c.code >= 0x2066 && c.code <= 0x2069);
}

inline std::string hex_digits(char32_t code, std::size_t count) {
    std::string digits(count, '0');
    for (; count-- > 0; code /= 16) {
        digits[count] = "0123456789ABCDEF"[code % 16];
    }
    return digits;
}

using dialex::printable;

/// Terminal cells.
inline std::size_t display_width(std::string_view text) noexcept {
    std::size_t width = 0;
    while (!text.empty()) {
        width += cells_of(take_character(text).code);
    }
    return width;
}

/// In quotes, with the escapes that JSON needs and those that keep it safe for a terminal.
CLI_NOINLINE inline std::string json_string(std::string_view text) {
    const auto is_plain = [](char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\'; };
    const auto escaped = [](const character& c) -> std::string {
        if (c.code == '"' || c.code == '\\') {
            return {'\\', c.bytes[0]};
        }
        return !c.valid        ? std::string(replacement_character)
               : is_control(c) ? "\\u" + hex_digits(c.code, 4)
                               : std::string(c.bytes);
    };
    std::string result = "\"";
    while (!text.empty()) {
        const auto plain = std::find_if_not(text.begin(), text.end(), is_plain);
        result.append(text.begin(), plain);
        text = {plain, text.end()};
        result += text.empty() ? "" : escaped(take_character(text));
    }
    return result += '"';
}

} // namespace cli
