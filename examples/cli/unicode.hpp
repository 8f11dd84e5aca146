#pragma once

#include "words.hpp"

#include <dialex/advantage/dsl.hpp>

#include <algorithm>
#include <array>
#include <climits>
#include <clocale>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <cwchar>
#include <cwctype>
#include <string>
#include <string_view>

/// UTF-8 through the C library, which `use_utf8` prepares.
namespace cli {

inline constexpr std::string_view replacement_character = "\xEF\xBF\xBD";

/// The user's own locale has no say: the tool reads and writes UTF-8 everywhere.
inline bool use_utf8() {
    return std::setlocale(LC_CTYPE, "C.UTF-8") != nullptr ||
           std::setlocale(LC_CTYPE, "en_US.UTF-8") != nullptr;
}

/// The count of ASCII bytes at the start.
[[gnu::flatten]] inline std::size_t ascii_prefix(std::string_view text) noexcept {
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

/// Takes the first character of `text`, which is not empty.
inline character take_character(std::string_view& text) noexcept {
    character first{text.substr(0, 1), static_cast<unsigned char>(text[0])};
    const char32_t second = text.size() > 1 ? static_cast<unsigned char>(text[1]) : 0;
    if (first.code >= 0xC2 && first.code < 0xE0 && second >> 6U == 2) {
        first = {text.substr(0, 2), (first.code & 0x1FU) << 6U | (second & 0x3FU)};
    } else if (first.code >= 0x80) {
        std::mbstate_t state{};
        wchar_t code = 0;
        const std::size_t size = std::mbrtowc(&code, text.data(), text.size(), &state);
        first.valid = size <= 4 && code <= 0x10FFFF;
        if (first.valid) {
            first = {text.substr(0, size), static_cast<char32_t>(code)};
        }
    }
    text.remove_prefix(first.bytes.size());
    return first;
}

inline std::string utf8_of(char32_t code) {
    if (code >= 0x80 && code < 0x800) {
        return {static_cast<char>(0xC0U | code >> 6U), static_cast<char>(0x80U | (code & 0x3FU))};
    }
    std::array<char, MB_LEN_MAX> bytes{};
    std::mbstate_t state{};
    const std::size_t size = std::wcrtomb(bytes.data(), static_cast<wchar_t>(code), &state);
    return std::string(size <= 4 ? std::string_view(bytes.data(), size) : replacement_character);
}

/// The count of bytes at the start that are valid UTF-8.
[[gnu::flatten]] inline std::size_t utf8_prefix(std::string_view text) noexcept {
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
    std::mbstate_t state{};
    return text.empty() ||
           std::mbrtowc(nullptr, text.data(), text.size(), &state) == static_cast<std::size_t>(-2);
}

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

[[gnu::flatten]] inline std::string change_case(std::string_view text, bool upper) {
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
            const char32_t changed = upper ? std::towupper(c.code) : std::towlower(c.code);
            whole += !c.valid || changed == c.code ? std::string(c.bytes) : utf8_of(changed);
        }
    }
    return whole;
}

/// Whether a terminal might act on it, or reorder the line for it, instead of showing it.
inline bool is_control(const character& c) noexcept {
    return std::iswcntrl(c.code) != 0 || (c.code >= 0x202A && c.code <= 0x202E) ||
           (c.code >= 0x2066 && c.code <= 0x2069);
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
        const int cells = ::wcwidth(static_cast<wchar_t>(take_character(text).code));
        width += cells < 0 ? 1 : static_cast<std::size_t>(cells);
    }
    return width;
}

/// In quotes, with the escapes that JSON needs and those that keep it safe for a terminal.
[[gnu::noinline]] inline std::string json_string(std::string_view text) {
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
