#pragma once

#include <dialex/support/digits.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/support/text.hpp>

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <type_traits>

namespace dialex::detail {

/// The longest start of a text that is `digits[.[digits]]` or `.digits`, then optionally `E` or
/// `e`, a sign and digits. Its value is `digits * 10 ** exponent`, cut to 19 significant digits.
struct scanned_number {
    std::uint64_t digits = 0;
    std::int64_t exponent = 0;
    /// Bytes read: 0 when the text does not start with a number.
    std::size_t size = 0;
    /// Whether what was cut off is at least half a unit of the last digit.
    bool rounds_up = false;
    bool has_exponent = false;
};

/// Adds the exponent that follows the digits, if one does. It saturates beyond any text's length.
constexpr void scan_exponent(std::string_view text, scanned_number& number) noexcept {
    constexpr std::int64_t huge = std::int64_t{1} << 56;
    std::size_t at = number.size;
    if (at + 1 >= text.size() || to_upper(text[at]) != 'E') {
        return;
    }
    const bool negative = text[++at] == '-';
    at += negative || text[at] == '+' ? 1U : 0U;
    std::int64_t exponent = 0;
    for (; at < text.size() && is_digit(text[at]); ++at) {
        exponent = exponent < huge ? exponent * 10 + (text[at] - '0') : exponent;
        number.size = at + 1;
        number.has_exponent = true;
    }
    number.exponent += negative ? -exponent : exponent;
}

/// How many bytes from `at` on are '0' to `highest`, which is '0' or '9'. A run may be megabytes.
constexpr std::size_t run_of_digits(std::string_view text, std::size_t at, char highest) noexcept {
    constexpr std::uint64_t each = in_each_byte;
    const std::size_t start = at;
    for (; !std::is_constant_evaluated() && text.size() - at >= 8; at += 8) {
        const std::uint64_t values = load_word<std::uint64_t>(text.data() + at) ^ each * '0';
        if (((values | (values + each * (0x7FU - byte_of(highest) + '0'))) & each * 0x80) != 0) {
            break;
        }
    }
    while (at < text.size() && text[at] >= '0' && text[at] <= highest) {
        ++at;
    }
    return at - start;
}

[[DIALEX_DETAIL_NOINLINE]] constexpr scanned_number scan_number(std::string_view text) noexcept {
    scanned_number number;
    bool after_point = false;
    bool full = false;
    while (number.size < text.size()) {
        const char c = text[number.size];
        std::size_t taken = 1;
        if (c == '.' && !after_point) {
            after_point = true;
        } else if (!is_digit(c)) {
            break;
        } else if (number.digits < powers_of_ten[18]) {
            number.digits = number.digits * 10 + static_cast<std::uint64_t>(c - '0');
            taken = number.digits == 0 ? run_of_digits(text, number.size, '0') : 1;
            number.exponent -= after_point ? static_cast<std::int64_t>(taken) : 0;
        } else {
            number.rounds_up = full ? number.rounds_up : c >= '5';
            taken = run_of_digits(text, number.size, '9');
            number.exponent += after_point ? 0 : static_cast<std::int64_t>(taken);
            full = true;
        }
        number.size += taken;
    }
    if (number.size == (after_point ? 1U : 0U)) {
        return {};
    }
    scan_exponent(text, number);
    return number;
}

/// A whole text of 1 to 18 bytes that holds only digits and at most one point: the quick case.
struct plain_number {
    std::uint64_t digits = 0;
    int places = 0;
    bool found = false;
};

constexpr plain_number scan_plain_number(std::string_view text) noexcept {
    if (text.size() > 18) {
        return {};
    }
    std::uint64_t digits = 0;
    std::size_t after_point = 0;
    for (std::size_t i = 0; i < text.size(); ++i) {
        const unsigned digit = byte_of(text[i]) - unsigned{'0'};
        if (digit < 10) {
            digits = digits * 10 + digit;
        } else if (text[i] == '.' && after_point == 0 && text.size() > 1) {
            after_point = i + 1;
        } else {
            return {};
        }
    }
    return {digits, after_point == 0 ? 0 : static_cast<int>(text.size() - after_point),
            !text.empty()};
}

} // namespace dialex::detail
