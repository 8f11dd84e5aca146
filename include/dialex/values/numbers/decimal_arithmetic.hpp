#pragma once

#include <dialex/support/digits.hpp>
#include <dialex/support/float_text.hpp>
#include <dialex/support/math.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/values/decimal.hpp>
#include <dialex/values/error.hpp>

#include <bit>
#include <cstdint>
#include <optional>

/// Arithmetic on decimals. Each operation rounds its exact result once, by `nearest_decimal`, and
/// fails with `overflow` or `divide`. Everyday operands stay in 64 bits and inline.
namespace dialex::detail {

[[noreturn, DIALEX_DETAIL_COLD]] inline void fail_decimal_overflow() {
    fail(error_kind::overflow, "the number is too large: the largest is about 9.22E145");
}

constexpr decimal within_range(std::optional<decimal> number) {
    if (!number) {
        fail_decimal_overflow();
    }
    return *number;
}

constexpr bool is_zero(decimal n) noexcept {
    return n.significand() == 0;
}
constexpr bool is_negative(decimal n) noexcept {
    return n.significand() < 0;
}
constexpr std::uint64_t digits_of(decimal n) noexcept {
    return magnitude_of(n.significand());
}
constexpr decimal decimal_negation(decimal n) noexcept {
    return signed_decimal(static_cast<std::uint64_t>(n.significand()), n.exponent(), true);
}
constexpr decimal decimal_magnitude(decimal n) noexcept {
    return signed_decimal(digits_of(n), n.exponent(), false);
}

/// `digits` has at most 38 digits.
[[DIALEX_DETAIL_INLINE]] constexpr unrounded cut_to_19_digits(uint128 digits, std::int64_t exponent,
                                                              bool negative) noexcept {
    const int excess = wide_digit_count(digits) - 19;
    if (excess <= 0) {
        return {static_cast<std::uint64_t>(digits), exponent, negative};
    }
    const std::uint64_t unit = powers_of_ten[excess];
    const auto kept = static_cast<std::uint64_t>(digits / unit);
    const std::uint64_t rest = static_cast<std::uint64_t>(digits) - kept * unit;
    return {kept, exponent + excess, negative, rest >= unit / 2};
}

/// Two significands at the lower of their exponents, if both fit.
struct aligned_pair {
    std::int64_t left = 0;
    std::int64_t right = 0;
    int exponent = 0;
    bool fits = false;
};

[[DIALEX_DETAIL_INLINE]] constexpr aligned_pair align_decimals(decimal a, decimal b) noexcept {
    aligned_pair pair;
    pair.exponent = a.exponent() < b.exponent() ? a.exponent() : b.exponent();
    const auto scale = [&](decimal n, std::int64_t& scaled) {
        const auto factor = static_cast<std::int64_t>(powers_of_ten[n.exponent() - pair.exponent]);
        return try_multiply(n.significand(), factor, scaled);
    };
    pair.fits = static_cast<unsigned>(a.exponent() - b.exponent() + 18) <= 36 &&
                scale(a, pair.left) && scale(b, pair.right);
    return pair;
}

[[DIALEX_DETAIL_NOINLINE]] constexpr decimal wide_sum(decimal a, decimal b) {
    if (is_zero(a) || is_zero(b)) {
        return is_zero(a) ? b : a;
    }
    const decimal upper = a.exponent() >= b.exponent() ? a : b;
    const decimal lower = a.exponent() >= b.exponent() ? b : a;
    const int gap = upper.exponent() - lower.exponent();
    const int room = 38 - digit_count(digits_of(upper));
    if (gap > room + 1) {
        return upper; // The other is less than a tenth of a unit in its 19th digit.
    }
    const int shift = gap < room ? gap : room;
    const int128 scaled = upper.significand() * static_cast<int128>(wide_powers_of_ten[shift]);
    std::int64_t addend = lower.significand();
    if (gap > room) {
        // Drop a digit so that the sum is cut toward zero, which leaves its rounding as it was.
        const bool borrows = is_negative(upper) != is_negative(lower) && addend % 10 != 0;
        addend = addend / 10 + (borrows ? (addend < 0 ? -1 : 1) : 0);
    }
    const int128 sum = scaled + addend;
    return within_range(nearest_decimal(cut_to_19_digits(static_cast<uint128>(sum < 0 ? -sum : sum),
                                                         upper.exponent() - shift, sum < 0)));
}

constexpr decimal decimal_sum(decimal a, decimal b) {
    const aligned_pair pair = align_decimals(a, b);
    std::int64_t sum = 0;
    if (pair.fits && try_add(pair.left, pair.right, sum) && sum != INT64_MIN) {
        return decimal::from_parts(sum, pair.exponent);
    }
    return wide_sum(a, b);
}

constexpr decimal decimal_difference(decimal a, decimal b) {
    return decimal_sum(a, decimal_negation(b));
}

[[DIALEX_DETAIL_NOINLINE]] constexpr decimal wide_product(decimal a, decimal b) {
    return within_range(nearest_decimal(cut_to_19_digits(uint128{digits_of(a)} * digits_of(b),
                                                         a.exponent() + b.exponent(),
                                                         is_negative(a) != is_negative(b))));
}

constexpr decimal decimal_product(decimal a, decimal b) {
    const int exponent = a.exponent() + b.exponent();
    std::int64_t product = 0;
    if (try_multiply(a.significand(), b.significand(), product) && product != INT64_MIN &&
        is_decimal_exponent(exponent)) {
        return decimal::from_parts(product, exponent);
    }
    return wide_product(a, b);
}

constexpr void check_divisor(decimal divisor) {
    if (is_zero(divisor)) {
        fail(error_kind::divide, "division by zero");
    }
}

/// The first 19 digits of `a / b`, or fewer if the rest are zeros.
[[DIALEX_DETAIL_INLINE]] constexpr unrounded long_division(decimal a, decimal b) {
    check_divisor(b);
    if (is_zero(a)) {
        return {};
    }
    const int a_shift = 19 - digit_count(digits_of(a));
    const int b_shift = 19 - digit_count(digits_of(b));
    const std::uint64_t dividend = digits_of(a) * powers_of_ten[a_shift];
    const std::uint64_t divisor = digits_of(b) * powers_of_ten[b_shift];
    const int shift = 18 + static_cast<int>(dividend < divisor);
    const uint128 scaled = uint128{dividend} * powers_of_ten[shift];
    auto digits = static_cast<std::uint64_t>(scaled / divisor);
    const std::uint64_t rest = static_cast<std::uint64_t>(scaled) - digits * divisor;
    // Short digits keep the operations that follow in 64 bits.
    const int zeros = rest == 0 ? strip_zeros(digits) : 0;
    return {digits, a.exponent() - a_shift - (b.exponent() - b_shift) - shift + zeros,
            is_negative(a) != is_negative(b), rest >= divisor - rest};
}

[[DIALEX_DETAIL_NOINLINE]] constexpr decimal decimal_quotient(decimal a, decimal b) {
    const int tens = digit_count(digits_of(b) | 1U) - 1;
    const int exponent = a.exponent() - b.exponent() - tens;
    if (digits_of(b) == powers_of_ten[tens] && is_decimal_exponent(exponent)) {
        return signed_decimal(digits_of(a), exponent, is_negative(a) != is_negative(b));
    }
    return within_range(nearest_decimal(long_division(a, b)));
}

[[DIALEX_DETAIL_NOINLINE]] constexpr decimal wide_whole_quotient(decimal a, decimal b) {
    unrounded quotient = long_division(a, b);
    if (quotient.exponent <= 0) {
        quotient = {cut_off_digits(quotient.digits, -quotient.exponent), 0, quotient.negative};
    }
    return within_range(nearest_decimal(quotient));
}

/// The exact quotient truncated toward zero, and only then rounded if it has too many digits.
constexpr decimal decimal_whole_quotient(decimal a, decimal b) {
    const aligned_pair pair = align_decimals(a, b);
    return pair.fits && pair.right != 0 && pair.left != INT64_MIN ? decimal(pair.left / pair.right)
                                                                  : wide_whole_quotient(a, b);
}

[[DIALEX_DETAIL_NOINLINE]] constexpr decimal wide_remainder(decimal a, decimal b) {
    check_divisor(b);
    if (decimal_magnitude(a) < decimal_magnitude(b)) {
        return a;
    }
    // With the higher exponent, b is still no larger than a, and so fits at a's exponent.
    const int exponent = a.exponent() < b.exponent() ? a.exponent() : b.exponent();
    const std::uint64_t divisor = digits_of(b) * powers_of_ten[b.exponent() - exponent];
    std::uint64_t rest = digits_of(a) % divisor;
    for (int gap = a.exponent() - exponent; gap > 0; gap -= 19) {
        rest = static_cast<std::uint64_t>(uint128{rest} * powers_of_ten[gap < 19 ? gap : 19] %
                                          divisor);
    }
    return signed_decimal(rest, exponent, is_negative(a));
}

/// Always exact, with the sign of `a`.
constexpr decimal decimal_remainder(decimal a, decimal b) {
    const aligned_pair pair = align_decimals(a, b);
    return pair.fits && pair.right != 0 && pair.left != INT64_MIN
               ? decimal::from_parts(pair.left % pair.right, pair.exponent)
               : wide_remainder(a, b);
}

/// Keeps `places` fraction digits, or none if it is negative. `shorten` removes the others.
constexpr decimal keep_places(decimal n, std::int64_t places,
                              std::uint64_t (&shorten)(std::uint64_t, std::int64_t)) noexcept {
    places = places < 0 ? 0 : places;
    if (places >= -n.exponent()) {
        return n;
    }
    return signed_decimal(shorten(digits_of(n), -n.exponent() - places), static_cast<int>(-places),
                          is_negative(n));
}

/// Half away from zero.
constexpr decimal round_to_places(decimal n, std::int64_t places) noexcept {
    return keep_places(n, places, round_off_digits);
}

/// Toward zero.
constexpr decimal truncate_to_places(decimal n, std::int64_t places) noexcept {
    return keep_places(n, places, cut_off_digits);
}

[[DIALEX_DETAIL_NOINLINE]] constexpr std::int64_t wide_count(decimal n) noexcept {
    constexpr std::uint64_t largest = std::uint64_t{1} << 53;
    const decimal whole = truncate_to_places(n, 0);
    const uint128 size =
        uint128{digits_of(whole)} * powers_of_ten[whole.exponent() < 19 ? whole.exponent() : 19];
    const auto count = static_cast<std::int64_t>(size < largest ? size : largest);
    return is_negative(whole) ? -count : count;
}

/// Toward zero, saturating at 2 ** 53 either way, so that a few counts can be added safely.
constexpr std::int64_t decimal_count(decimal n) noexcept {
    return n.exponent() == 0 && is_exact_double(n.significand()) ? n.significand() : wide_count(n);
}

/// `digits` stand for `x`. NaN is an `illegal_value` and an infinity an `overflow`.
[[DIALEX_DETAIL_NOINLINE]] constexpr decimal checked_decimal(double x, float_digits digits) {
    if (is_nan(x)) {
        fail(error_kind::illegal_value, "the value is not a number (NaN)");
    }
    if (!is_finite(x)) {
        fail_decimal_overflow();
    }
    return within_range(nearest_decimal({digits.digits, digits.exponent, digits.negative}));
}

[[DIALEX_DETAIL_NOINLINE]] constexpr decimal to_long_decimal(double x) {
    return checked_decimal(x, shortest_digits(x));
}

inline constexpr int usual_places = 4;

/// Whether `x` is a number of the usual places and up to 15 digits, which are then set. No other
/// number so short gives the same double.
[[DIALEX_DETAIL_INLINE]] constexpr bool has_usual_places(double x, std::int64_t& digits) noexcept {
    DIALEX_DETAIL_AS_WRITTEN
    if (!(absolute(x) < 1e11)) {
        return false;
    }
    constexpr double scale = float_powers_of_ten[usual_places];
    const double shifted = x * scale + whole_number_shift;
    digits = std::bit_cast<std::int64_t>(shifted) - std::bit_cast<std::int64_t>(whole_number_shift);
    return (shifted - whole_number_shift) / scale == x;
}

/// The decimal with the fewest digits that reads back as `x`: 0.1 is exactly .1.
constexpr decimal to_decimal(double x) {
    if (std::int64_t digits = 0; has_usual_places(x, digits)) [[likely]] {
        std::uint64_t size = magnitude_of(digits);
        const int zeros = strip_zeros_in_steps<2>(size);
        return signed_decimal(size, zeros - usual_places, digits < 0);
    }
    return to_long_decimal(x);
}

/// The same number sooner, in a form that may end in zeros.
[[DIALEX_DETAIL_INLINE]] constexpr decimal to_padded_decimal(double x) {
    if (std::int64_t digits = 0; has_usual_places(x, digits)) [[likely]] {
        return decimal::from_parts(digits, -usual_places);
    }
    return to_long_decimal(x);
}

/// The result of a calculation in doubles, rounded to the 15 digits that can be trusted.
constexpr decimal to_decimal_of_15_digits(double x) {
    return checked_decimal(x, fifteen_digits(x));
}

} // namespace dialex::detail
