#pragma once

#include <dialex/mvbasic/options.hpp>
#include <dialex/support/branchless.hpp>
#include <dialex/support/math.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/support/text.hpp>
#include <dialex/values/decimal.hpp>
#include <dialex/values/error.hpp>
#include <dialex/values/numbers/decimal_arithmetic.hpp>
#include <dialex/values/numbers/decimal_power.hpp>

#include <cstdint>
#include <optional>
#include <string_view>

/// What MVBasic means by a number: reading, showing, comparing and computing.
namespace dialex::mvbasic::detail {

/// False when the first byte settles that no number follows, as it does for most words.
constexpr bool may_start_number(std::string_view text) noexcept {
    return !text.empty() && text.front() >= '+' && text.front() <= '9';
}

/// Whether `prefix`, scanned from `text`, makes it a numeric string, in range or not.
constexpr bool is_numeric_string(const options& settings, std::string_view text,
                                 const decimal_prefix& prefix) noexcept {
    return !text.empty() && prefix.size == text.size() &&
           !(prefix.several_signs && settings.has(flag::pick_convert));
}

/// Sets `value` if `text` is a numeric string in range.
constexpr bool read_numeric(const options& settings, std::string_view text,
                            decimal& value) noexcept {
    if (!may_start_number(text)) {
        return false;
    }
    if (read_plain_decimal(text, value)) {
        return true;
    }
    const decimal_prefix prefix = scan_decimal(text);
    value = prefix.value;
    return is_numeric_string(settings, text, prefix) && !prefix.too_large;
}

/// The value of a numeric string in full and in range.
constexpr std::optional<decimal> numeric_value(const options& settings,
                                               std::string_view text) noexcept {
    decimal value;
    return read_numeric(settings, text, value) ? std::optional(value) : std::nullopt;
}

[[DIALEX_DETAIL_NOINLINE]] constexpr decimal number_of_any_text(const options& settings,
                                                                std::string_view text) {
    if (!is_none(settings.notices) && text.find_first_of("\xFC\xFD\xFE") != npos) {
        settings.notices->notice(notice_kind::marks_in_number,
                                 "a value with marks is read as one number");
    }
    const decimal_prefix prefix = scan_decimal(text);
    if (settings.has(flag::pick_convert) && !is_numeric_string(settings, text, prefix)) {
        return {};
    }
    if (prefix.too_large) {
        fail_decimal_overflow();
    }
    return prefix.value;
}

/// The longest numeric prefix, or under PICK.CONVERT a whole numeric string; else 0.
constexpr decimal to_number(const options& settings, std::string_view text) {
    decimal value;
    return read_plain_decimal(text, value) ? value : number_of_any_text(settings, text);
}

/// A number beyond the range is not zero, and so is true.
constexpr bool is_true(const options& settings, std::string_view text) noexcept {
    if (decimal value; read_plain_decimal(text, value)) {
        return !is_zero(value);
    }
    const decimal_prefix prefix = scan_decimal(text);
    if (settings.has(flag::pick_convert) && !is_numeric_string(settings, text, prefix)) {
        return !text.empty();
    }
    return prefix.too_large || !is_zero(prefix.value);
}

/// Whether `to_decimal` is sure to keep every digit of a double.
constexpr bool is_usual_number(double x) noexcept {
    return both_hold(absolute(x) < 1e100, either_holds(absolute(x) > 1e-100, x == 0));
}

/// A position, count or index: toward zero, saturating at 2 ** 53 either way.
constexpr std::int64_t to_count(decimal n) noexcept {
    return decimal_count(n);
}

/// The whole part, if 64 bits hold it.
constexpr std::optional<std::int64_t> whole_of(decimal n) noexcept {
    if (decimal_magnitude(n) > decimal(INT64_MAX)) {
        return std::nullopt;
    }
    const decimal whole = truncate_to_places(n, 0);
    return is_zero(whole)
               ? 0
               : whole.significand() * static_cast<std::int64_t>(powers_of_ten[whole.exponent()]);
}

/// The fraction digits that PRECISION asks for, or a negative number when it has not been set.
constexpr int current_precision(context here) noexcept {
    const int stated = workspace_of(here).precision;
    return stated >= 0 ? stated : here.options().precision;
}

/// `n` as its text would show it.
constexpr decimal shown(context here, decimal n) noexcept {
    const int places = current_precision(here);
    return places < 0 ? n : round_to_places(n, places);
}

[[DIALEX_DETAIL_FLATTEN]] constexpr int compare_numbers(decimal a, decimal b) noexcept {
    return static_cast<int>(a > b) - static_cast<int>(a < b);
}

/// Negative, zero or positive: by value when both are numeric strings, else by unsigned byte.
[[DIALEX_DETAIL_NOINLINE]] constexpr int compare_values(const options& settings, std::string_view a,
                                                        std::string_view b) noexcept {
    decimal left;
    decimal right;
    return may_start_number(b) && read_numeric(settings, a, left) &&
                   read_numeric(settings, b, right)
               ? compare_numbers(left, right)
               : compare_bytes(a, b);
}

[[DIALEX_DETAIL_NOINLINE]] constexpr int compare_as_text(decimal a, std::string_view b) noexcept {
    return compare_bytes(decimal_text(a).view(), b);
}

/// Against other text, a number shows every digit, whatever the PRECISION.
[[DIALEX_DETAIL_NOINLINE]] constexpr int compare_values(const options& settings, decimal a,
                                                        std::string_view b) noexcept {
    decimal right;
    return read_numeric(settings, b, right) ? compare_numbers(a, right) : compare_as_text(a, b);
}

constexpr decimal add(decimal a, decimal b) {
    return decimal_sum(a, b);
}
constexpr decimal subtract(decimal a, decimal b) {
    return decimal_difference(a, b);
}
constexpr decimal multiply(decimal a, decimal b) {
    return decimal_product(a, b);
}
constexpr decimal divide(decimal a, decimal b) {
    return decimal_quotient(a, b);
}
constexpr decimal modulo(decimal a, decimal b) {
    return decimal_remainder(a, b);
}

/// Any power of zero that is legal is zero, `0**0` included.
[[DIALEX_DETAIL_NOINLINE]] constexpr decimal power(decimal x, decimal y) {
    if (is_zero(x)) {
        if (is_negative(y)) {
            fail(error_kind::illegal_value, "zero cannot be raised to a negative power");
        }
        return 0;
    }
    if (is_zero(y)) {
        return 1;
    }
    if (truncate_to_places(y, 0) != y) {
        if (is_negative(x)) {
            fail(error_kind::illegal_value,
                 "a negative number cannot be raised to a fractional power");
        }
        return to_decimal_of_15_digits(raise_to(x.to_double(), y.to_double()));
    }
    const std::optional<decimal> product = decimal_whole_power(x, decimal_magnitude(y));
    if (!is_negative(y)) {
        return within_range(product);
    }
    // The positive power meets the range before it is inverted.
    if (!product) {
        return 0;
    }
    if (is_zero(*product)) {
        fail_decimal_overflow();
    }
    return divide(1, *product);
}

} // namespace dialex::mvbasic::detail
