#pragma once

#include <dialex/support/bytes.hpp>
#include <dialex/support/text_search.hpp>

#include <array>
#include <cstddef>
#include <string_view>

/// Byte classes and searches that ignore the locale and never read outside their arguments.
namespace dialex::detail {

/// Where a view of any one byte can point.
inline constexpr std::array<char, 256> every_byte = [] {
    std::array<char, 256> bytes{};
    for (std::size_t i = 0; i < bytes.size(); ++i) {
        bytes[i] = static_cast<char>(i);
    }
    return bytes;
}();

constexpr unsigned char byte_of(char c) noexcept {
    return static_cast<unsigned char>(c);
}
constexpr bool is_digit(char c) noexcept {
    return c >= '0' && c <= '9';
}
constexpr bool is_upper(char c) noexcept {
    return static_cast<unsigned char>(c - 'A') < 26;
}
constexpr bool is_lower(char c) noexcept {
    return static_cast<unsigned char>(c - 'a') < 26;
}
constexpr bool is_letter(char c) noexcept {
    return is_lower(static_cast<char>(c | 0x20));
}
constexpr bool is_ascii(char c) noexcept {
    return byte_of(c) < 0x80;
}
constexpr bool is_utf8_continuation(char c) noexcept {
    return (byte_of(c) & 0xC0U) == 0x80;
}
constexpr char to_upper(char c) noexcept {
    return static_cast<char>(c - (is_lower(c) ? 0x20 : 0));
}
constexpr char to_lower(char c) noexcept {
    return static_cast<char>(c + (is_upper(c) ? 0x20 : 0));
}

constexpr bool equal_ignoring_case(std::string_view a, std::string_view b) noexcept {
    if (a.size() != b.size()) {
        return false;
    }
    for (std::size_t i = 0; i < a.size(); ++i) {
        if (to_upper(a[i]) != to_upper(b[i])) {
            return false;
        }
    }
    return true;
}

/// At most the first `count` bytes.
constexpr std::string_view first_bytes(std::string_view text, std::size_t count) noexcept {
    return {text.data(), count < text.size() ? count : text.size()};
}

/// What is left after at most `count` bytes.
constexpr std::string_view skip_bytes(std::string_view text, std::size_t count) noexcept {
    text.remove_prefix(count < text.size() ? count : text.size());
    return text;
}

/// At most the last `count` bytes.
constexpr std::string_view last_bytes(std::string_view text, std::size_t count) noexcept {
    return count < text.size() ? skip_bytes(text, text.size() - count) : text;
}

constexpr std::string_view without_leading(std::string_view text, char c = ' ') noexcept {
    while (!text.empty() && text.front() == c) {
        text.remove_prefix(1);
    }
    return text;
}

} // namespace dialex::detail
