#pragma once

#include <dialex/check/rules/rule.hpp>
#include <dialex/dsl/define.hpp>
#include <dialex/mvbasic/numbers.hpp>
#include <dialex/mvbasic/options.hpp>
#include <dialex/mvbasic/shortcuts/numbers.hpp>
#include <dialex/support/math.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/values/decimal.hpp>
#include <dialex/values/error.hpp>
#include <dialex/values/numbers/decimal_arithmetic.hpp>

#include <cstdint>
#include <string_view>

namespace dialex::mvbasic {
namespace detail {

/// What NUM accepts: "", and a numeric string without an exponent.
constexpr bool passes_num(const options& settings, std::string_view text) noexcept {
    if (decimal plain; text.empty() || read_plain_decimal(text, plain)) {
        return true;
    }
    const decimal_prefix prefix = scan_decimal(text);
    return is_numeric_string(settings, text, prefix) && !prefix.has_exponent;
}

constexpr decimal fixed_to(context here, decimal n, std::int64_t places, bool truncates) noexcept {
    if (places <= 0) {
        places = current_precision(here) < 0 ? 4 : current_precision(here);
    }
    return truncates ? truncate_to_places(n, places) : round_to_places(n, places);
}

constexpr decimal natural_logarithm(decimal n) {
    if (n <= 0) {
        fail(error_kind::illegal_value, "LN needs a number above zero");
    }
    // Near 1 the answer lies in digits of n that a double would lose.
    const double x = n.to_double();
    const bool near_one = x > 0.5 && x < 1.5;
    return to_decimal_of_15_digits(near_one ? c_math::log1p(subtract(n, 1).to_double())
                                            : c_math::log(x));
}

} // namespace detail

/// The magnitude.
inline constexpr auto abs = define<"ABS">(detail::with_shortcut<detail::sign_shortcut<false>>(
    [](decimal n) noexcept { return detail::decimal_magnitude(n); }));

/// The number with the other sign.
inline constexpr auto neg = define<"NEG">(detail::with_shortcut<detail::sign_shortcut<true>>(
    [](decimal n) noexcept { return detail::decimal_negation(n); }));

/// The whole part, toward zero.
inline constexpr auto int_ = define<"INT">(detail::with_shortcut<detail::int_shortcut>(
    [](decimal n) noexcept { return detail::truncate_to_places(n, 0); }));

/// The whole part of the exact quotient.
inline constexpr auto div =
    define<"DIV">(detail::with_shortcut<detail::whole_division_shortcut<false>>(
        [](decimal a, decimal b) { return detail::decimal_whole_quotient(a, b); }));

/// What DIV leaves over, with the sign of the dividend.
inline constexpr auto mod =
    define<"MOD">(detail::with_shortcut<detail::whole_division_shortcut<true>>(
        [](decimal a, decimal b) { return detail::modulo(a, b); }));

/// Another name for MOD.
inline constexpr auto rem =
    define<"REM">(detail::with_shortcut<detail::whole_division_shortcut<true>>(
        [](decimal a, decimal b) { return detail::modulo(a, b); }));

/// `x**y`.
inline constexpr auto pwr = define<"PWR">([](decimal x, decimal y) { return detail::power(x, y); });

/// The square root, to 15 digits.
inline constexpr auto sqrt = define<"SQRT">([](decimal n) {
    if (detail::is_negative(n)) {
        fail(error_kind::illegal_value, "SQRT needs a number that is not negative");
    }
    return detail::to_decimal_of_15_digits(detail::square_root(n.to_double()));
});

/// e to the power n, to 15 digits.
inline constexpr auto exp = define<"EXP">(
    [](decimal n) { return detail::to_decimal_of_15_digits(detail::c_math::exp(n.to_double())); });

/// The natural logarithm, to 15 digits.
inline constexpr auto ln = define<"LN">([](decimal n) { return detail::natural_logarithm(n); });

/// Rounds or truncates to some fraction digits. Below 1 means the PRECISION, or 4 if none is set.
inline constexpr auto fix = define<"FIX">(detail::with_shortcut<detail::fix_shortcut>(
    [](context here, decimal n, decimal places = 0, bool truncates = false) noexcept {
        return detail::fixed_to(here, n, detail::to_count(places), truncates);
    }));

/// -1, 0 or 1, by value.
inline constexpr auto scmp = define<"SCMP">(
    [](decimal a, decimal b) noexcept { return decimal(detail::compare_numbers(a, b)); });

/// Whether the value is false.
inline constexpr auto not_ = define<"NOT">([](bool truth) noexcept { return !truth; });

/// Whether the value is empty, a number, or a numeric string without an exponent.
inline constexpr auto num =
    define<"NUM">([](decimal) noexcept { return true; },
                  [](const options& settings, std::string_view text) noexcept {
                      return detail::passes_num(settings, text);
                  });

namespace detail {
using math_functions =
    rules<abs, neg, int_, div, mod, rem, pwr, sqrt, exp, ln, fix, scmp, not_, num>;
} // namespace detail

} // namespace dialex::mvbasic
