#pragma once

#include <dialex/dsl/define.hpp>
#include <dialex/micromine/checker.hpp>
#include <dialex/micromine/functions/numbers.hpp>
#include <dialex/support/digits.hpp>
#include <dialex/support/float_text.hpp>
#include <dialex/support/math.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/support/trigonometry.hpp>

#include <cstdint>

/// Angles are in decimal degrees. DMS is the number DDD.MMSS, whose later digits are parts of a
/// second.
namespace dialex::micromine {
namespace detail {

inline constexpr angle_unit degrees = angle_unit::degrees;

/// In [0, 360). What falls so little short of a turn that it would be written "360" is 0.
[[DIALEX_DETAIL_NOINLINE]] constexpr double angle_sum(double a, double b) noexcept {
    if (is_nan(a) || is_nan(b)) {
        return nil_number;
    }
    const double sum = remainder_of(remainder_of(a, 360) + remainder_of(b, 360), 360);
    const double turned = sum < 0 ? sum + 360 : absolute(sum);
    return turned < 359.9999999999995 ? turned : 0;
}

/// A lone angle is brought into a turn too.
[[DIALEX_DETAIL_COLD]] constexpr operand all_angles(checker& dialect, const callee& called,
                                                    operands arguments) {
    operand made = two_at_a_time(dialect, called, arguments);
    made.origin = {};
    return arguments.size() > 1
               ? made
               : dialect.steps.apply(called, made, {data_type::number, dialect.steps.number(0)});
}

/// A number with a fraction, as `digits / 10 ** (places + 4)`. If it is DMS, `places` of the digits
/// come after the whole seconds.
struct angle_digits {
    std::uint64_t digits;
    int places;

    /// With at least 15 digits.
    constexpr explicit angle_digits(float_digits number) noexcept
        : digits(number.digits), places(-number.exponent - 4) {
        for (; digits < powers_of_ten[14] || places < 0; ++places) {
            digits *= 10;
        }
    }

    /// By how much the digits of a DMS exceed those of its count of seconds.
    [[nodiscard]] constexpr std::uint64_t excess(std::uint64_t whole,
                                                 std::uint64_t minutes) const noexcept {
        const std::uint64_t seconds = whole * (10'000 - 3600) + minutes * (100 - 60);
        return seconds == 0 ? 0 : seconds * powers_of_ten[places];
    }
};

/// NIL for 60 or more minutes or seconds.
[[DIALEX_DETAIL_NOINLINE]] constexpr double degrees_of_dms(double dms) noexcept {
    const float_digits number = fifteen_digits(dms);
    if (number.exponent >= 0) {
        return round_places(dms, 0);
    }
    const angle_digits angle(number);
    const std::uint64_t parts = cut_off_digits(angle.digits, angle.places);
    const std::uint64_t minutes = parts / 100 % 100;
    if (minutes >= 60 || parts % 100 >= 60) {
        return nil_number;
    }
    const std::uint64_t seconds = angle.digits - angle.excess(parts / 10'000, minutes);
    return to_double({seconds, -angle.places, number.negative}) / 3600;
}

/// The seconds are rounded to the last place of the result before they are divided up, so that a
/// carry reaches the minutes and the degrees.
[[DIALEX_DETAIL_NOINLINE]] constexpr double dms_of_degrees(double decimal_degrees) noexcept {
    const float_digits number = fifteen_digits(decimal_degrees);
    if (number.exponent >= 0) {
        return round_places(decimal_degrees, 0);
    }
    const angle_digits angle(number);
    const auto seconds = static_cast<std::uint64_t>((uint128{angle.digits} * 36 + 50) / 100);
    const std::uint64_t minutes = cut_off_digits(seconds, angle.places) / 60;
    return to_double(
        {seconds + angle.excess(minutes / 60, minutes % 60), -angle.places - 4, number.negative});
}

} // namespace detail

inline constexpr auto sin =
    define<"SIN">([](double x) noexcept { return detail::sine(x, detail::degrees); });
inline constexpr auto cos =
    define<"COS">([](double x) noexcept { return detail::cosine(x, detail::degrees); });
inline constexpr auto tan =
    define<"TAN">([](double x) noexcept { return detail::tangent(x, detail::degrees); });

inline constexpr auto asin =
    define<"ASIN">([](double x) noexcept { return detail::arc_sine(x, detail::degrees); });
inline constexpr auto acos =
    define<"ACOS">([](double x) noexcept { return detail::arc_cosine(x, detail::degrees); });
inline constexpr auto atan =
    define<"ATAN">([](double x) noexcept { return detail::arc_tangent(x, detail::degrees); });

/// The angle of the point (x, y), from -180 to 180. It is 0 for the origin.
inline constexpr auto atan2 = define<"ATAN2">(
    [](double y, double x) noexcept { return detail::arc_tangent(y, x, detail::degrees); });

/// The sum of any number of angles, and the first less the rest, in [0, 360).
inline constexpr auto addangle =
    detail::define_form<"ADDANGLE", detail::all_angles, detail::special_form(1, detail::any_count)>(
        [](double a, double b) noexcept { return detail::angle_sum(a, b); });
inline constexpr auto subangle =
    detail::define_form<"SUBANGLE", detail::all_angles, detail::special_form(1, detail::any_count)>(
        [](double a, double b) noexcept { return detail::angle_sum(a, -b); });

inline constexpr auto dms2deg = define<"DMS2DEG", detail::number_use::spells>(
    [](double dms) noexcept { return detail::degrees_of_dms(dms); });
inline constexpr auto deg2dms = define<"DEG2DMS", detail::number_use::spells>(
    [](double x) noexcept { return detail::dms_of_degrees(x); });

namespace detail {
using angle_functions =
    rules<sin, cos, tan, asin, acos, atan, atan2, addangle, subangle, dms2deg, deg2dms>;
} // namespace detail

} // namespace dialex::micromine
