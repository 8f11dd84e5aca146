#pragma once

#include <dialex/advantage/numbers/finite.hpp>
#include <dialex/advantage/numbers/rounding.hpp>
#include <dialex/advantage/numbers/shape.hpp>
#include <dialex/advantage/options.hpp>
#include <dialex/dsl/define.hpp>
#include <dialex/optimise/number_shortcuts.hpp>
#include <dialex/support/math.hpp>
#include <dialex/values/calendar.hpp>

namespace dialex::advantage {
namespace detail {

inline constexpr auto rounded_up =
    helper<"(rounded up)">([](double n) noexcept { return 0.0 - round_down_in_lanes(-n); });

/// A body that a helper restates for every finite number.
template <const auto& Helper>
constexpr auto restated_by(overload auto body) noexcept {
    return with_shortcut<whole_shortcut<options, unless_finite::fails, Helper>>(body);
}

} // namespace detail

/// The magnitude.
inline constexpr auto abs =
    define<"ABS", detail::shaped(detail::result_shape::of_magnitude, detail::number_use::picks)>(
        [](double n) noexcept { return detail::absolute(n); });

/// -1, 0 or 1.
inline constexpr auto sign =
    define<"SIGN">([](double n) noexcept { return (n > 0 ? 1.0 : 0.0) - (n < 0 ? 1.0 : 0.0); });

/// The greatest whole number that is not above n.
inline constexpr auto floor =
    define<"FLOOR">(detail::restated_by<detail::number_helpers::rounded_down>(
        [](double n) { return detail::round_down(detail::finite(n)); }));

/// The least whole number that is not below n. Adding zero takes the sign from -0.
inline constexpr auto ceiling = define<"CEILING">(detail::restated_by<detail::rounded_up>(
    [](double n) { return detail::round_up(detail::finite(n)) + 0.0; }));

/// Half away from zero, going by the first 15 digits. Negative places lie left of the point.
inline constexpr auto round =
    define<"ROUND", detail::shaped(detail::result_shape::of_places, detail::number_use::spells)>(
        detail::with_shortcut<detail::round_shortcut<options, detail::unless_finite::fails>>(
            [](double n, double places) { return detail::round_number(n, places); }));

/// The smaller of two numbers or dates, and the first on a tie.
inline constexpr auto min =
    define<"MIN", detail::shaped(detail::result_shape::of_choice, detail::number_use::picks)>(
        [](double a, double b) noexcept { return b < a ? b : a; },
        [](calendar_date a, calendar_date b) noexcept {
            return b.julian_day < a.julian_day ? b : a;
        });

/// The larger of two numbers or dates, and the first on a tie.
inline constexpr auto max =
    define<"MAX", detail::shaped(detail::result_shape::of_choice, detail::number_use::picks)>(
        [](double a, double b) noexcept { return b > a ? b : a; },
        [](calendar_date a, calendar_date b) noexcept {
            return b.julian_day > a.julian_day ? b : a;
        });

namespace detail {
using number_functions = rules<abs, sign, floor, ceiling, round, min, max, rounded_up>;
} // namespace detail

} // namespace dialex::advantage
