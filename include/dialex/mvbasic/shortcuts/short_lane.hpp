#pragma once

#include <dialex/mvbasic/numbers.hpp>
#include <dialex/mvbasic/options.hpp>
#include <dialex/mvbasic/shortcuts/numeric_text.hpp>
#include <dialex/optimise/rewriter.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/values/numbers/short_decimal.hpp>

#include <cstdint>
#include <limits>
#include <string_view>

/// Numbers in bulk: stand-ins of the kinds `short_fraction` and `nearest_double`.
namespace dialex::mvbasic::detail::lane {

inline constexpr auto of_decimal =
    helper<"(short of decimal)">([](decimal n) noexcept { return short_of(n); });

inline constexpr auto of_double =
    helper<"(short of double)">(heavy([](double x) noexcept { return short_of(x); }));

inline constexpr auto of_text = helper<"(short of text)">(with_avx512<numeric_text_lanes>(
    [](std::string_view text, double if_empty) noexcept { return short_of_text(text, if_empty); }));

/// A double that `to_decimal` neither refuses nor rounds.
inline constexpr auto usual_double = helper<"(usual double)">(
    [](double x) noexcept { return number_if(is_usual_number(x), x + 0.0); });

inline constexpr auto product_of =
    helper<"(short product)">([](double a, double b) noexcept { return short_product(a, b); });

inline constexpr auto sum_of = helper<"(short sum)">(
    heavy([](double a, double b, double sign) noexcept { return short_sum(a, b * sign); }));

inline constexpr auto magnitude_of =
    helper<"(short magnitude)">([](double n) noexcept { return absolute(n); });

inline constexpr auto cancellation_of = helper<"(short cancellation)">(
    [](double a, double b, double sign, double of_a, double of_b) noexcept {
        return short_cancellation(a, b * sign) * of_a * of_b;
    });

inline constexpr auto double_of = helper<"(short to double)">(
    heavy([](double n, double bound) noexcept { return short_to_double(n, bound); }));

inline constexpr auto quotient_of = helper<"(short quotient)">(
    heavy([](double a, double b, double error, double magnified) noexcept {
        return short_quotient(a, b, error * magnified);
    }));

inline constexpr auto whole_quotient_of = helper<"(short whole quotient)">(
    heavy([](double a, double b, double error, double magnified, double bias) noexcept {
        return short_whole_quotient(a, b, error * magnified, bias);
    }));

inline constexpr auto remainder_of = helper<"(short remainder)">(
    heavy([](double a, double b) noexcept { return short_remainder(a, b); }));

/// Ten to the power `places * sign`, for a count of places that FIX takes as it is.
inline constexpr auto unit_of = helper<"(short unit)">([](decimal places, double sign) noexcept {
    const std::int64_t count = to_count(places);
    return count < 1 || count > most_short_places
               ? not_a_number
               : short_of(decimal::from_parts(1, static_cast<int>(sign < 0 ? -count : count)));
});

using helpers =
    rules<of_decimal, of_double, of_text, usual_double, product_of, sum_of, magnitude_of,
          cancellation_of, double_of, quotient_of, whole_quotient_of, remainder_of, unit_of>;

/// The parts of a `short_fraction`.
inline constexpr std::size_t numerator = 0;
inline constexpr std::size_t denominator = 1;
inline constexpr std::size_t magnification = 2;

constexpr bool is_constant_one(const rewriter& out, value_id id) noexcept {
    return out.is_constant(id) && out.at(id).number() == 1;
}

constexpr bool is_constant_zero(const rewriter& out, value_id id) noexcept {
    return out.is_constant(id) && absolute(out.at(id).number()) < 1;
}

[[DIALEX_DETAIL_COLD]] constexpr value_id is_number(rewriter& out, value_id id) {
    if (out.is_constant(id)) {
        return is_nan(out.at(id).number()) ? never : always;
    }
    return out.compare(op::less_equal, id, out.constant((std::numeric_limits<double>::max)()));
}

[[DIALEX_DETAIL_COLD]] constexpr value_id are_apart(rewriter& out, value_id a, value_id b) {
    const value_id below = out.compare(op::less, a, b);
    return out.either(below, out.compare(op::less, b, a));
}

/// None if a part is NaN in every row, since the compiler cannot fold NaNs.
constexpr stand_in checked(const rewriter& out, const stand_in& made) noexcept {
    for (const value_id part : made.parts) {
        if (out.is_constant(part) && is_nan(out.at(part).number())) {
            return {};
        }
    }
    return made;
}

/// The fraction that is a short decimal.
[[DIALEX_DETAIL_COLD]] constexpr stand_in exactly(rewriter& out, value_id number,
                                                  value_id valid = always) {
    const value_id one = out.constant(1.0);
    return checked(out, {valid, {number, one, one}});
}

[[DIALEX_DETAIL_COLD]] constexpr value_id times(rewriter& out, value_id a, value_id b) {
    return is_constant_one(out, a)   ? b
           : is_constant_one(out, b) ? a
                                     : out.call<options>(product_of, a, b);
}

/// The fraction for a decimal: from the rule that makes it, or else from its value.
[[DIALEX_DETAIL_NOINLINE, DIALEX_DETAIL_COLD]] constexpr stand_in fraction_for(rewriter& out,
                                                                               value_id id) {
    const auto of_branch = [](rewriter& inner, value_id branch) {
        stand_in made = fraction_for(inner, branch);
        if (made) {
            made.valid = inner.both(made.valid, is_number(inner, made.parts[numerator]));
        }
        if (made && !inner.is_constant(made.parts[denominator])) {
            const value_id size = inner.call<options>(magnitude_of, made.parts[denominator]);
            made.valid =
                inner.both(made.valid, inner.compare(op::greater_equal, size, inner.constant(1.0)));
        }
        return made;
    };
    if (out.is_choice(id)) {
        return out.through_choice(id, of_branch);
    }
    const stand_in found = out.stand_in_for(id, stand_in_kind::short_fraction);
    return found ? found : exactly(out, out.call<options>(of_decimal, id));
}

/// What magnifies the errors of two fractions, and by their sum's cancellation too.
[[DIALEX_DETAIL_COLD]] constexpr value_id magnified(rewriter& out, const stand_in& a,
                                                    const stand_in& b, value_id left,
                                                    value_id right, value_id sign) {
    return out.call<options>(cancellation_of, left, right, sign, a.parts[magnification],
                             b.parts[magnification]);
}

[[DIALEX_DETAIL_NOINLINE, DIALEX_DETAIL_COLD]] constexpr stand_in
product(rewriter& out, const stand_in& a, const stand_in& b) {
    if (!a || !b) {
        return {};
    }
    stand_in made{out.both(a.valid, b.valid)};
    for (const std::size_t part : {numerator, denominator}) {
        made.parts[part] = times(out, a.parts[part], b.parts[part]);
    }
    const value_id one = out.constant(1.0);
    made.parts[magnification] = a.fact == 0   ? b.parts[magnification]
                                : b.fact == 0 ? a.parts[magnification]
                                              : magnified(out, a, b, one, one, one);
    made.fact = a.fact + b.fact == 0 ? 0 : a.fact + b.fact + 1;
    return checked(out, made);
}

/// `a + b * sign`
[[DIALEX_DETAIL_NOINLINE, DIALEX_DETAIL_COLD]] constexpr stand_in
sum(rewriter& out, const stand_in& a, const stand_in& b, double sign) {
    if (!a || !b) {
        return {};
    }
    const value_id left = times(out, a.parts[numerator], b.parts[denominator]);
    const value_id right = times(out, b.parts[numerator], a.parts[denominator]);
    const value_id signum = out.constant(sign);
    stand_in made =
        exactly(out, out.call<options>(sum_of, left, right, signum), out.both(a.valid, b.valid));
    if (made && a.fact + b.fact != 0) {
        made.parts[denominator] = times(out, a.parts[denominator], b.parts[denominator]);
        made.parts[magnification] = magnified(out, a, b, left, right, signum);
        made.fact = (a.fact > b.fact ? a.fact : b.fact) + 1;
    }
    return checked(out, made);
}

/// A fraction is no divisor: a zero below it would be lost.
[[DIALEX_DETAIL_COLD]] constexpr stand_in quotient(rewriter& out, stand_in a, const stand_in& b) {
    if (!a || !b || b.fact != 0 || is_constant_zero(out, b.parts[numerator])) {
        return {};
    }
    a.valid = out.both(a.valid, b.valid);
    a.parts[denominator] = times(out, a.parts[denominator], b.parts[numerator]);
    ++a.fact;
    return checked(out, a);
}

/// The rounding of a quotient is no error here, where it is the `only_one`: it cannot carry a
/// quotient of short decimals across a whole number or a half.
[[DIALEX_DETAIL_COLD]] constexpr stand_in whole_part(rewriter& out, const stand_in& n,
                                                     value_id bias, bool only_one) {
    if (!n) {
        return {};
    }
    const value_id error = out.constant(only_one ? 0 : n.fact * decimal_rounding);
    return exactly(out,
                   out.call<options>(whole_quotient_of, n.parts[numerator], n.parts[denominator],
                                     error, n.parts[magnification], bias),
                   n.valid);
}

/// The `nearest_double` for a fraction. Its digits must be below `bound`, if it is exact.
[[DIALEX_DETAIL_COLD]] constexpr stand_in nearest(rewriter& out, const stand_in& n, double bound) {
    if (!n) {
        return {};
    }
    const value_id nearest =
        n.fact == 0
            ? out.call<options>(double_of, n.parts[numerator], out.constant(bound))
            : out.call<options>(quotient_of, n.parts[numerator], n.parts[denominator],
                                out.constant(n.fact * decimal_rounding), n.parts[magnification]);
    return {out.both(n.valid, is_number(out, nearest)), {nearest}, n.fact};
}

/// Two decimals with digits below this differ as their nearest doubles do.
inline constexpr double distinct_digits = 1e15;

/// The `nearest_double` for a decimal. Its `fact` holds only if it `IsCompared`.
template <bool IsCompared>
[[DIALEX_DETAIL_COLD]] constexpr stand_in nearest_for(rewriter& out, value_id id) {
    if (out.is_choice(id)) {
        return out.through_choice(id, nearest_for<IsCompared>);
    }
    const stand_in found = out.stand_in_for(id, stand_in_kind::nearest_double);
    return found ? found
                 : nearest(out, fraction_for(out, id), IsCompared ? distinct_digits : 0x1p53);
}

/// The same for a text that is a plain number.
[[DIALEX_DETAIL_COLD]] constexpr stand_in nearest_for_text(rewriter& out, value_id text) {
    stand_in number = out.stand_in_for(text, stand_in_kind::short_fraction);
    if (!number) {
        number = exactly(out, out.call<options>(of_text, text, out.constant(not_a_number)));
    }
    return nearest(out, number, distinct_digits);
}

/// Rounding to doubles keeps the order of numbers, but may make a tie of them.
[[DIALEX_DETAIL_COLD]] constexpr stand_in compared(rewriter& out, op relation, const stand_in& a,
                                                   const stand_in& b) {
    if (!a || !b) {
        return {};
    }
    value_id valid = out.both(a.valid, b.valid);
    if (a.fact + b.fact != 0) {
        valid = out.both(valid, are_apart(out, a.parts[0], b.parts[0]));
    }
    return {valid, {out.compare(relation, a.parts[0], b.parts[0])}};
}

} // namespace dialex::mvbasic::detail::lane
