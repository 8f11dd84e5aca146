#pragma once

#include <dialex/support/branchless.hpp>
#include <dialex/support/float_text.hpp>
#include <dialex/support/math.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/values/decimal.hpp>

#include <cstdint>

/// Exact arithmetic on short decimals, without branches, so that loops of it are vectorised.
///
/// A short decimal has digits below 2 ** 53 and 0 to 15 places. It travels as the double of its
/// digits, with 64 times the places added to that double's exponent. So a whole number is itself,
/// signs are changed as for any double, and only zeros are below 1 in size. NaN stands for any
/// other number, and for a failure; every function passes it on.
namespace dialex::detail {

inline constexpr int most_short_places = 15;

/// `x`, or NaN.
[[DIALEX_DETAIL_INLINE]] constexpr double number_if(bool valid, double x) noexcept {
    return from_bits(to_bits(x) | ~word_of(valid));
}

struct short_decimal {
    /// Places are counted in this unit, as they lie in the double.
    static constexpr std::uint64_t place = std::uint64_t{1} << 58;

    double digits;
    std::uint64_t places;

    [[DIALEX_DETAIL_INLINE]] static constexpr short_decimal in(double packed) noexcept {
        const auto bits = to_bits(packed);
        const std::uint64_t places = (bits + hidden_bit) & most_short_places * place;
        return {from_bits(bits - places), places};
    }

    [[nodiscard, DIALEX_DETAIL_INLINE]] constexpr double packed() const noexcept {
        return from_bits(to_bits(digits) + places);
    }

    /// Ten to the power of the places. A table would not be vectorised.
    [[DIALEX_DETAIL_INLINE]] static constexpr double scale_for(std::uint64_t places) noexcept {
        return factor(places, 1, 1e1) * factor(places, 2, 1e2) *
               (factor(places, 4, 1e4) * factor(places, 8, 1e8));
    }

    /// Without so many zeros, if the digits end in them. `unit` is ten to that power.
    [[nodiscard, DIALEX_DETAIL_INLINE]] constexpr short_decimal
    stripped(std::uint64_t zeros, double unit) const noexcept {
        const double fewer = nearest_whole(digits * (1 / unit));
        const bool divides = fewer * unit == digits;
        return {pick(divides, fewer, digits), places - (word_of(divides) & zeros * place)};
    }

private:
    [[DIALEX_DETAIL_INLINE]] static constexpr double factor(std::uint64_t places, std::uint64_t bit,
                                                            double power) noexcept {
        return pick((places & bit * place) == 0, 1.0, power);
    }
};

/// Two short decimals' digits at the greater of their places. Below 2 ** 53 they are exact.
struct short_pair {
    double left;
    double right;
    std::uint64_t places;

    [[DIALEX_DETAIL_INLINE]] static constexpr short_pair in(double a, double b) noexcept {
        const short_decimal x = short_decimal::in(a);
        const short_decimal y = short_decimal::in(b);
        const std::uint64_t gap = x.places - y.places;
        const bool left_is_coarser = static_cast<std::int64_t>(gap) < 0;
        const std::uint64_t shortfall = gap & word_of(left_is_coarser);
        const double scale = short_decimal::scale_for(gap - 2 * shortfall);
        return {x.digits * pick(left_is_coarser, scale, 1.0),
                y.digits * pick(left_is_coarser, 1.0, scale), x.places - shortfall};
    }

    [[nodiscard, DIALEX_DETAIL_INLINE]] constexpr double size() const noexcept {
        return absolute(left) + absolute(right);
    }
};

constexpr double short_of(decimal n) noexcept {
    auto digits = static_cast<double>(n.significand());
    auto places = static_cast<unsigned>(-n.exponent());
    if (places > most_short_places) [[unlikely]] {
        if (n.exponent() < 0 || n.exponent() > exact_tens) {
            return not_a_number;
        }
        digits *= float_powers_of_ten[n.exponent()];
        places = 0;
    }
    return absolute(digits) < 0x1p53 ? short_decimal{digits, places * short_decimal::place}.packed()
                                     : not_a_number;
}

/// `to_decimal`, for up to 15 digits of which at most 6 are places.
[[DIALEX_DETAIL_INLINE]] constexpr double short_of(double x) noexcept {
    constexpr std::uint64_t place = short_decimal::place;
    const double thousandths = nearest_whole(x * 1e3);
    const double millionths = nearest_whole(x * 1e6);
    const bool is_coarse = thousandths / 1e3 == x;
    const short_decimal made{pick(is_coarse, thousandths, millionths),
                             6 * place - (word_of(is_coarse) & 3 * place)};
    const bool valid =
        both_hold(either_holds(is_coarse, millionths / 1e6 == x), absolute(made.digits) < 1e15);
    return number_if(valid, made.stripped(2, 1e2).stripped(1, 1e1).packed());
}

[[DIALEX_DETAIL_INLINE]] constexpr double short_product(double a, double b) noexcept {
    const short_decimal x = short_decimal::in(a);
    const short_decimal y = short_decimal::in(b);
    const short_decimal made{x.digits * y.digits, x.places + y.places};
    const bool fits = (made.places & (most_short_places + 1) * short_decimal::place) == 0;
    return number_if(both_hold(fits, absolute(made.digits) < 0x1p53), made.packed());
}

[[DIALEX_DETAIL_INLINE]] constexpr double short_sum(double a, double b) noexcept {
    const short_pair pair = short_pair::in(a, b);
    return number_if(pair.size() < 0x1p53,
                     short_decimal{pair.left + pair.right, pair.places}.packed());
}

/// The nearest double, if the digits are below `bound`.
[[DIALEX_DETAIL_INLINE]] constexpr double short_to_double(double packed, double bound) noexcept {
    const short_decimal n = short_decimal::in(packed);
    // Adding zero takes the sign from a zero.
    return number_if(absolute(n.digits) < bound,
                     n.digits / short_decimal::scale_for(n.places) + 0.0);
}

/// The most by which rounding to a decimal moves a number, as a share of it.
inline constexpr double decimal_rounding = 5.5e-19;

/// By how much the sum of `a` and `b` magnifies their relative errors.
[[DIALEX_DETAIL_INLINE]] constexpr double short_cancellation(double a, double b) noexcept {
    const short_pair pair = short_pair::in(a, b);
    return pair.size() / absolute(pair.left + pair.right);
}

/// Whether the double `a / b` is the nearest to every number within a share `error` of the exact
/// quotient. Both are whole and below 2 ** 53.
[[DIALEX_DETAIL_INLINE]] constexpr bool is_settled(double a, double b, double error) noexcept {
    DIALEX_DETAIL_AS_WRITTEN
    constexpr std::uint64_t upper_half = ~std::uint64_t{0} << 27U;
    const double quotient = a / b;
    const double q = from_bits(to_bits(quotient) & upper_half);
    const double d = from_bits(to_bits(b) & upper_half);
    // The large terms are exact, so this is `a - quotient * b` to a millionth of its greatest size.
    const double rest = a - q * d - q * (b - d) - (quotient - q) * b;
    // The power of two below the quotient, or infinity for a zero.
    const auto binade = from_bits((to_bits(quotient) - 1) & to_bits(infinity));
    return absolute(rest) + absolute(a) * error < binade * (absolute(b) * 0x1p-53);
}

/// The double for a quotient of short decimals, if it `is_settled`.
[[DIALEX_DETAIL_INLINE]] constexpr double short_quotient(double a, double b,
                                                         double error) noexcept {
    const short_pair pair = short_pair::in(a, b);
    return number_if(both_hold(pair.size() < 0x1p53, is_settled(pair.left, pair.right, error)),
                     pair.left / pair.right + 0.0);
}

/// With the sign of `a`.
[[DIALEX_DETAIL_INLINE]] constexpr double short_remainder(double a, double b) noexcept {
    const short_pair pair = short_pair::in(a, b);
    const double dividend = absolute(pair.left);
    const double divisor = absolute(pair.right);
    const double rest = dividend - whole_part_in_lanes(dividend / divisor) * divisor;
    return number_if(both_hold(pair.size() < 0x1p50, rest < divisor),
                     short_decimal{with_sign_of(rest, pair.left), pair.places}.packed());
}

/// The short decimal that every number within a share `error` of `a / b` gives when `bias`, which
/// is 0 or 0.5, is added to its magnitude and the fraction is dropped.
[[DIALEX_DETAIL_INLINE]] constexpr double short_whole_quotient(double a, double b, double error,
                                                               double bias) noexcept {
    const short_pair pair = short_pair::in(a, b);
    const double divisor = absolute(pair.right);
    const double dividend = absolute(pair.left) + bias * divisor;
    const double whole = whole_part_in_lanes(dividend / divisor);
    const double rest = dividend - whole * divisor;
    const double doubt = absolute(pair.left) * error;
    return number_if(
        both_hold(pair.size() < 0x1p50, both_hold(rest >= doubt, divisor - rest > doubt)),
        with_sign_of(whole, pair.left * pair.right));
}

} // namespace dialex::detail
