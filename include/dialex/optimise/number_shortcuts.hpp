#pragma once

#include <dialex/check/rules/shortcut.hpp>
#include <dialex/optimise/rewriter.hpp>
#include <dialex/support/branchless.hpp>
#include <dialex/support/float_text.hpp>
#include <dialex/support/math.hpp>
#include <dialex/support/platform.hpp>

#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>

/// Lanewise rounding and remainders of doubles, for any dialect.
namespace dialex::detail {

namespace number_helpers {

inline constexpr auto rounded_down =
    helper<"(rounded down)">([](double x) noexcept { return round_down_in_lanes(x); });

inline constexpr auto unit_of_places = helper<"(unit of places)">([](double places) noexcept {
    return places >= 0 && places < 16 ? float_powers_of_ten[static_cast<int>(places)]
                                      : not_a_number;
});

/// As `round_without_digits`, which explains the bounds, and NaN where that is.
inline constexpr auto rounded_to_unit =
    helper<"(rounded to unit)">(heavy([](double x, double unit) noexcept {
        const double scaled = absolute(x) * unit;
        const double whole = whole_part_in_lanes(scaled);
        const double short_of_half = whole + 0.5 - scaled;
        const bool carries = short_of_half <= scaled * 3e-16;
        const double units = with_sign_of(whole + pick(carries, 1.0, 0.0), x) + 0.0;
        return pick(both_hold(scaled < 1e13, either_holds(carries, short_of_half > scaled * 6e-15)),
                    units / unit, not_a_number);
    }));

/// As `remainder_of`, or NaN. Every step after the division is exact: the divisor is split so that
/// its products with a short quotient are, and those of a whole divisor are whole. The quotient may
/// have been rounded up to one too many.
inline constexpr auto remainder = helper<"(remainder)">(heavy([](double a, double b) noexcept {
    DIALEX_DETAIL_AS_WRITTEN
    const double dividend = absolute(a);
    const double divisor = absolute(b);
    const double quotient = whole_part_in_lanes(dividend / divisor);
    const double high = from_bits(to_bits(divisor) >> 27U << 27U);
    const double rest = dividend - quotient * high - quotient * (divisor - high);
    const double least = rest + pick(rest < 0, divisor, 0.0);
    const bool is_exact = either_holds(quotient < 0x1p26, whole_part_in_lanes(divisor) == divisor);
    return pick(both_hold(both_hold(is_exact, dividend < 0x1p52), least < divisor),
                with_sign_of(least, a), not_a_number);
}));

/// A policy lists these if it uses any shortcut below.
using common = rules<rounded_down, unit_of_places, rounded_to_unit, remainder>;

} // namespace number_helpers

/// What a rule does with a first input that is not finite.
enum class unless_finite : std::uint8_t {
    fails,
    /// It gives NaN for NaN, and a function of one number gives an infinity back too.
    goes_on,
};

/// Whether a call is worth a lanewise helper.
[[DIALEX_DETAIL_COLD]] constexpr bool wants_lanes(rewriter& out, stand_in_kind wanted,
                                                  std::span<const value_id> in) {
    return wanted == stand_in_kind::result && out.in_bulk() &&
           !(out.is_fixed(in.front()) && out.is_fixed(in.back()));
}

/// For a function of one number that a helper restates.
template <class Options, unless_finite Rule, const auto& Helper>
[[DIALEX_DETAIL_COLD]] constexpr stand_in whole_shortcut(rewriter& out, stand_in_kind wanted,
                                                         std::span<const value_id> in) {
    if (!wants_lanes(out, wanted, in)) {
        return {};
    }
    value_id valid = always;
    if constexpr (Rule == unless_finite::fails) {
        constexpr double largest = (std::numeric_limits<double>::max)();
        valid = out.compare(op::greater_equal, in[0], out.constant(-largest));
        valid = out.both(valid, out.compare(op::less_equal, in[0], out.constant(largest)));
    }
    return {valid, {out.call<Options>(Helper, in[0])}};
}

/// A helper's result, which is NaN where it leaves `input` to the plain rule.
[[DIALEX_DETAIL_COLD]] constexpr stand_in unless_nan(rewriter& out, value_id quick, value_id input,
                                                     unless_finite rule) {
    const value_id valid = out.compare(op::equal, quick, quick);
    return {rule == unless_finite::goes_on
                ? out.either(valid, out.compare(op::not_equal, input, input))
                : valid,
            {quick}};
}

/// For C's `fmod`.
template <class Options, unless_finite Rule>
[[DIALEX_DETAIL_COLD]] constexpr stand_in remainder_shortcut(rewriter& out, stand_in_kind wanted,
                                                             std::span<const value_id> in) {
    if (!wants_lanes(out, wanted, in)) {
        return {};
    }
    return unless_nan(out, out.call<Options>(number_helpers::remainder, in[0], in[1]), in[0], Rule);
}

/// For rounding to places, halves away from zero, by the first 15 digits.
template <class Options, unless_finite Rule>
[[DIALEX_DETAIL_COLD]] constexpr stand_in round_shortcut(rewriter& out, stand_in_kind wanted,
                                                         std::span<const value_id> in) {
    // One row gains too: the plain rule branches on each carry.
    const bool gains_by_row =
        wanted == stand_in_kind::result && out.at(in[1]).is_fixed && !out.at(in[0]).is_fixed;
    if (!wants_lanes(out, wanted, in) && !gains_by_row) {
        return {};
    }
    const value_id unit = out.call<Options>(number_helpers::unit_of_places, in[1]);
    return unless_nan(out, out.call<Options>(number_helpers::rounded_to_unit, in[0], unit), in[0],
                      Rule);
}

} // namespace dialex::detail
