#pragma once

#include <dialex/check/rules/shortcut.hpp>
#include <dialex/optimise/rewriter.hpp>
#include <dialex/support/branchless.hpp>
#include <dialex/support/float_text.hpp>
#include <dialex/support/math.hpp>

#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>

/// Lanewise rounding and remainders of doubles, for any dialect.
namespace dialex::detail {

/// Each gives NaN where it leaves the answer to the plain rule.
namespace number_helpers {

inline constexpr auto rounded_down = helper<"(rounded down)">(
    [](double x) noexcept { return pick(is_finite(x), round_down_in_lanes(x), not_a_number); });

/// Zero has no sign.
inline constexpr auto rounded_up = helper<"(rounded up)">([](double x) noexcept {
    return pick(is_finite(x), 0.0 - round_down_in_lanes(-x), not_a_number);
});

inline constexpr auto unit_of_places = helper<"(unit of places)">([](double places) noexcept {
    return places >= 0 && places < 16 ? float_powers_of_ten[static_cast<int>(places)]
                                      : not_a_number;
});

/// As `round_without_digits`, which explains the bounds.
inline constexpr auto rounded_to_unit =
    helper<"(rounded to unit)">([](double x, double unit) noexcept {
        const double scaled = absolute(x) * unit;
        const double whole = whole_part_in_lanes(scaled);
        const double short_of_half = whole + 0.5 - scaled;
        const bool carries = short_of_half <= scaled * 3e-16;
        const double units = __builtin_copysign(whole + pick(carries, 1.0, 0.0), x) + 0.0;
        return pick(both_hold(scaled < 1e13, either_holds(carries, short_of_half > scaled * 6e-15)),
                    units / unit, not_a_number);
    });

/// As `remainder_of`. Every step after the division is exact: the divisor is split so that its
/// products with a short quotient are, and those of a whole divisor are whole. The quotient may
/// have been rounded up to one too many.
inline constexpr auto remainder = helper<"(remainder)">([](double a, double b) noexcept {
    const double dividend = absolute(a);
    const double divisor = absolute(b);
    const double quotient = whole_part_in_lanes(dividend / divisor);
    const double high = from_bits(to_bits(divisor) >> 27U << 27U);
    const double rest = dividend - quotient * high - quotient * (divisor - high);
    const double least = rest + pick(rest < 0, divisor, 0.0);
    const bool is_exact = either_holds(quotient < 0x1p26, whole_part_in_lanes(divisor) == divisor);
    return pick(both_hold(both_hold(is_exact, dividend < 0x1p52), least < divisor),
                __builtin_copysign(least, a), not_a_number);
});

/// A policy lists these, and any other that it uses.
using common = rules<unit_of_places, rounded_to_unit, remainder>;

} // namespace number_helpers

/// What a rule does with a first input that is NaN.
enum class on_nan : std::uint8_t { anything, gives_nan };

/// Whether a call is worth a lanewise helper.
constexpr bool wants_lanes(rewriter& out, stand_in_kind wanted, std::span<const value_id> in) {
    return wanted == stand_in_kind::result && out.in_bulk() &&
           !(out.is_fixed(in.front()) && out.is_fixed(in.back()));
}

constexpr stand_in unless_nan(rewriter& out, value_id quick, value_id input, on_nan rule) {
    const value_id valid = out.compare(op::equal, quick, quick);
    return {rule == on_nan::gives_nan ? out.either(valid, out.compare(op::not_equal, input, input))
                                      : valid,
            {quick}};
}

/// For an overload of one number, or of two, that a helper restates.
template <class Options, const auto& Helper, on_nan Rule = on_nan::anything>
constexpr stand_in lanewise_shortcut(rewriter& out, stand_in_kind wanted,
                                     std::span<const value_id> in) {
    if (!wants_lanes(out, wanted, in)) {
        return {};
    }
    constexpr bool is_binary =
        rule_source<std::remove_cvref_t<decltype(Helper)>>::overloads[0].most == 2;
    if constexpr (is_binary) {
        return unless_nan(out, out.call<Options>(Helper, in[0], in[1]), in[0], Rule);
    } else {
        return unless_nan(out, out.call<Options>(Helper, in[0]), in[0], Rule);
    }
}

/// For rounding to places, halves away from zero, by the first 15 digits.
template <class Options, on_nan Rule = on_nan::anything>
constexpr stand_in round_shortcut(rewriter& out, stand_in_kind wanted,
                                  std::span<const value_id> in) {
    if (!wants_lanes(out, wanted, in)) {
        return {};
    }
    const value_id both[]{in[0], out.call<Options>(number_helpers::unit_of_places, in[1])};
    return lanewise_shortcut<Options, number_helpers::rounded_to_unit, Rule>(out, wanted, both);
}

} // namespace dialex::detail
