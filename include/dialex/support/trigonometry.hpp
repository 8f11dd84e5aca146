#pragma once

#include <dialex/support/digits.hpp>
#include <dialex/support/long_float.hpp>
#include <dialex/support/math.hpp>
#include <dialex/support/platform.hpp>

#include <array>
#include <cstddef>
#include <cstdint>

/// The circular functions, with the same bits at compile time and at run time. The error is little
/// over half a unit in the last place, for angles of any size, so a result that a double can hold
/// is exact: the sine of 30 degrees is 0.5. Zero has no sign, going in or coming out. An argument
/// that is not finite, or is outside the domain, gives NaN.
namespace dialex::detail {

enum class angle_unit : std::uint8_t { radians, degrees };

namespace circular {

inline constexpr long_float one(1, 0);
inline constexpr long_float right_angle(0xC90FDAA22168C235, -63);
inline constexpr long_float radians_in_degree(0x8EFA351294E9C8AE, -69);
inline constexpr long_float degrees_in_radian(0xE52EE0D31E0FBDC3, -58);

/// The bits of 2 / pi, from 64 places before the point.
inline constexpr std::uint64_t two_over_pi[]{0,
                                             0xA2F9836E4E441529,
                                             0xFC2757D1F534DDC0,
                                             0xDB6295993C439041,
                                             0xFE5163ABDEBBC561,
                                             0xB7246E3A424DD2E0,
                                             0x06492EEA09D1921C,
                                             0xFE1DEB1CB129A73E,
                                             0xE88235F52EBB4484,
                                             0xE99C7026B45F7E41,
                                             0x3991D639835339F4,
                                             0x9C845F8BBDF9283B,
                                             0x1FF897FFDE05980F,
                                             0xEF2F118B5A0A6D1F,
                                             0x6D367ECF27CB09B7,
                                             0x4F463F669E5FEA2D,
                                             0x7527BAC7EBE5F17B,
                                             0x3D0739F78A5292EA,
                                             0x6BFB5FB11F8D5D08,
                                             0x56033046FC7B6BAB};

/// The arc tangents of 0, 1/8, ... 1, in units of 2 ** -64.
inline constexpr std::uint64_t angles_of_eighths[]{0,
                                                   0x1FD5BA9AAC2F6DC6,
                                                   0x3EB6EBF25901BAC5,
                                                   0x5BD86507937BC23A,
                                                   0x76B19C1586ED3DA3,
                                                   0x8F005D5EF7F59F9B,
                                                   0xA4BC7D1934F70924,
                                                   0xB8053E2BC2319E74,
                                                   0xC90FDAA22168C235};

/// The sizes of the coefficients of 1 - a x^2 + b x^4 - ..., last first, in units of 2 ** -64.
using series = std::array<std::uint64_t, 10>;

/// Of sin(x) / x if `first` is 3, and of cos(x) if it is 2.
constexpr series factorial_series(std::uint64_t first) noexcept {
    series made{};
    std::uint64_t term = UINT64_MAX;
    for (std::size_t i = made.size(); i-- > 0; first += 2) {
        made[i] = term /= first * (first - 1);
    }
    return made;
}

inline constexpr series sine_series = factorial_series(3);
inline constexpr series cosine_series = factorial_series(2);
/// Of atan(x) / x.
inline constexpr series arc_series = [] {
    series made{};
    for (std::size_t i = 0; i < made.size(); ++i) {
        made[i] = UINT64_MAX / (2 * (made.size() - i) + 1);
    }
    return made;
}();

/// `x` is below 1.
[[DIALEX_DETAIL_NOINLINE]] constexpr long_float sum_of(const series& terms, long_float x) noexcept {
    const auto square = static_cast<std::uint64_t>((x * x).in_units(-64));
    std::uint64_t rest = 0;
    for (const std::uint64_t term : terms) {
        rest = static_cast<std::uint64_t>(uint128{term - rest} * square >> 64U);
    }
    return {(uint128{1} << 64U) - rest, -64};
}

/// An angle as a count of right angles, and up to half of one more or less.
struct reduced_angle {
    unsigned quarters;
    bool falls_short;
    long_float radians;
};

constexpr reduced_angle reduce_degrees(double size) noexcept {
    const double turn = size < 360 ? size : remainder_of(size, 360);
    const unsigned quarters = (static_cast<unsigned>(turn) + 45) / 90;
    const double rest = turn - 90 * quarters;
    return {quarters, rest < 0, long_float(rest) * radians_in_degree};
}

/// Multiplies by only those bits of 2 / pi that give neither whole turns nor too little to matter.
constexpr reduced_angle reduce_radians(double size) noexcept {
    if (size < 0.75) {
        return {0, false, long_float(size)};
    }
    const binary_parts parts = binary_parts_of(size);
    const auto times_word = [parts](int word) {
        const int at = parts.exponent + 62 + 64 * word;
        const uint128 pair = uint128{two_over_pi[at / 64]} << 64U | two_over_pi[at / 64 + 1];
        return (pair << (at % 64) >> 64U) * parts.significand;
    };
    const uint128 turn = (times_word(0) << 64U) + times_word(1) + (times_word(2) >> 64U);
    const uint128 rest = turn << 2U;
    const bool falls_short = (rest >> 127U) != 0;
    return {static_cast<unsigned>(turn >> 126U) + (falls_short ? 1U : 0U), falls_short,
            long_float(falls_short ? 0 - rest : rest, -128) * right_angle};
}

/// Of the magnitude of a finite angle.
constexpr reduced_angle reduce(double angle, angle_unit unit) noexcept {
    return unit == angle_unit::degrees ? reduce_degrees(absolute(angle))
                                       : reduce_radians(absolute(angle));
}

struct signed_size {
    long_float size;
    bool negative;
};

/// The sine of an angle and `more` right angles.
constexpr signed_size sine_of(const reduced_angle& angle, unsigned more) noexcept {
    const unsigned quarters = angle.quarters + more;
    const bool below = quarters % 4 >= 2;
    if (quarters % 2 == 1) {
        return {sum_of(cosine_series, angle.radians), below};
    }
    return {angle.radians * sum_of(sine_series, angle.radians), below != angle.falls_short};
}

/// The arc tangent of a slope of up to 1, from that of the eighth below it.
constexpr long_float angle_of_slope(long_float slope) noexcept {
    const auto eighths = static_cast<std::size_t>(slope.in_units(-3));
    const long_float known(eighths, -3);
    const long_float rest = eighths == 0 ? slope : (slope - known) / (one + slope * known);
    return long_float(angles_of_eighths[eighths], -64) + rest * sum_of(arc_series, rest);
}

constexpr double angle_of(signed_size y, signed_size x, angle_unit unit) noexcept {
    long_float angle = y.size.is_zero()  ? y.size
                       : x.size < y.size ? right_angle - angle_of_slope(x.size / y.size)
                                         : angle_of_slope(y.size / x.size);
    angle = x.negative ? right_angle + right_angle - angle : angle;
    return (unit == angle_unit::degrees ? angle * degrees_in_radian : angle).to_double(y.negative);
}

constexpr signed_size widened(double x) noexcept {
    return {long_float(x), x < 0};
}

/// Of a right triangle whose hypotenuse is 1.
constexpr signed_size other_side(double side) noexcept {
    return {((one - long_float(side)) * (one + long_float(side))).root(), false};
}

} // namespace circular

[[DIALEX_DETAIL_NOINLINE]] constexpr double sine(double angle,
                                                 angle_unit unit = angle_unit::radians) noexcept {
    if (!is_finite(angle)) {
        return not_a_number;
    }
    const circular::signed_size y = circular::sine_of(circular::reduce(angle, unit), 0);
    return y.size.to_double(y.negative != (angle < 0));
}

[[DIALEX_DETAIL_NOINLINE]] constexpr double cosine(double angle,
                                                   angle_unit unit = angle_unit::radians) noexcept {
    if (!is_finite(angle)) {
        return not_a_number;
    }
    const circular::signed_size x = circular::sine_of(circular::reduce(angle, unit), 1);
    return x.size.to_double(x.negative);
}

/// NaN at an odd multiple of 90 degrees.
[[DIALEX_DETAIL_NOINLINE]] constexpr double
tangent(double angle, angle_unit unit = angle_unit::radians) noexcept {
    if (!is_finite(angle)) {
        return not_a_number;
    }
    const circular::reduced_angle reduced = circular::reduce(angle, unit);
    const circular::signed_size y = circular::sine_of(reduced, 0);
    const circular::signed_size x = circular::sine_of(reduced, 1);
    return x.size.is_zero()
               ? not_a_number
               : (y.size / x.size).to_double((y.negative != x.negative) != (angle < 0));
}

[[DIALEX_DETAIL_NOINLINE]] constexpr double
arc_sine(double y, angle_unit unit = angle_unit::radians) noexcept {
    return absolute(y) <= 1
               ? circular::angle_of(circular::widened(y), circular::other_side(y), unit)
               : not_a_number;
}

[[DIALEX_DETAIL_NOINLINE]] constexpr double
arc_cosine(double x, angle_unit unit = angle_unit::radians) noexcept {
    return absolute(x) <= 1
               ? circular::angle_of(circular::other_side(x), circular::widened(x), unit)
               : not_a_number;
}

/// C's `atan2`: the angle of the point (x, y), which is 0 for the origin.
[[DIALEX_DETAIL_NOINLINE]] constexpr double
arc_tangent(double y, double x, angle_unit unit = angle_unit::radians) noexcept {
    return is_finite(y) && is_finite(x)
               ? circular::angle_of(circular::widened(y), circular::widened(x), unit)
               : not_a_number;
}

constexpr double arc_tangent(double slope, angle_unit unit = angle_unit::radians) noexcept {
    return arc_tangent(slope, 1, unit);
}

} // namespace dialex::detail
