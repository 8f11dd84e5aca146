#pragma once

#include <dialex/support/digits.hpp>
#include <dialex/support/exact_float.hpp>
#include <dialex/support/math.hpp>
#include <dialex/support/number_scanner.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/support/text.hpp>

#include <array>
#include <bit>
#include <charconv>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <type_traits>

/// Doubles to and from decimal digits: correctly rounded, and free of the locale.
namespace dialex::detail {

/// Every power of ten that a double holds exactly.
inline constexpr int exact_tens = 22;
inline constexpr power_table<double, 10, exact_tens + 1> float_powers_of_ten;

/// `exact_parse`, several times as quickly where the standard library can.
inline double library_parse(std::string_view text) noexcept {
#if DIALEX_DETAIL_HAS_FLOAT_FROM_CHARS
    double result = 0;
    if (std::from_chars(text.data(), text.data() + text.size(), result).ec == std::errc{}) {
        return result;
    }
#else
    if (const scanned_number number = scan_number(text);
        number.digits != 0 && number.digits < powers_of_ten[18]) {
        return exact_double(number.digits, bit_count(number.digits), number.exponent);
    }
#endif
    return exact_parse(text);
}

/// The number that is the whole of `text`, which starts with a digit or a point. One that is too
/// large or too small for a double is none.
inline std::optional<double> read_whole_double(std::string_view text) noexcept {
#if DIALEX_DETAIL_HAS_FLOAT_FROM_CHARS
    double number = 0;
    const char* const end = text.data() + text.size();
    const auto result = std::from_chars(text.data(), end, number);
    return result.ec == std::errc{} && result.ptr == end ? std::optional(number) : std::nullopt;
#else
    const scanned_number scanned = scan_number(text);
    const double number = scanned.size == text.size() ? library_parse(text) : infinity;
    return is_finite(number) && (number != 0 || scanned.digits == 0) ? std::optional(number)
                                                                     : std::nullopt;
#endif
}

/// `format` is what `std::to_chars` takes to choose a count of digits.
template <class... Format>
float_digits library_digits(double x, Format... format) noexcept {
    char text[32];
    const char* const end = std::to_chars(text, text + sizeof text, absolute(x),
                                          std::chars_format::scientific, format...)
                                .ptr;
    const scanned_number number = scan_number({text, static_cast<std::size_t>(end - text)});
    return stripped({number.digits, static_cast<int>(number.exponent), x < 0});
}

[[DIALEX_DETAIL_NOINLINE]] constexpr double general_double(std::uint64_t digits,
                                                           int exponent) noexcept {
    if (digits == 0) {
        return 0;
    }
    if (std::is_constant_evaluated() || (exponent >= -quick_tens && exponent <= quick_tens)) {
        return exact_double(digits, bit_count(digits), exponent);
    }
    char text[32];
    char* end = write_last_digits(digits, 20, text);
    *end++ = 'e';
    end = std::to_chars(end, text + sizeof text, exponent).ptr;
    return library_parse({text, static_cast<std::size_t>(end - text)});
}

constexpr bool is_exact_double(std::int64_t n) noexcept {
    return static_cast<std::uint64_t>(n) + 2 * hidden_bit <= 4 * hidden_bit;
}

/// Added to a double below 2 ** 51 in size, this leaves its nearest whole number in the low bits.
inline constexpr double whole_number_shift = 0x1.8p52;

[[DIALEX_DETAIL_INLINE]] constexpr double nearest_whole(double x) noexcept {
    DIALEX_DETAIL_AS_WRITTEN
    return x + whole_number_shift - whole_number_shift;
}

/// `10 ** -places` as 64 bits, cut short, and the power of two that a product's upper 63 then need.
struct inverse_power {
    std::uint64_t bits = 0;
    int twos = 0;
};

inline constexpr auto inverse_powers_of_ten = [] {
    std::array<inverse_power, quick_tens + 1> made{};
    for (int places = 1; places <= quick_tens; ++places) {
        const int shift = 63 + bit_count(powers_of_five[places]);
        made[static_cast<std::size_t>(places)] = {
            static_cast<std::uint64_t>((uint128{1} << shift) / powers_of_five[places]),
            65 - shift - places};
    }
    return made;
}();

/// The double nearest to `digits * 10 ** exponent`, for digits too long for a double. One product
/// brackets the number, and nearly always both ends round alike.
[[DIALEX_DETAIL_INLINE]] constexpr double long_to_double(std::int64_t digits,
                                                         int exponent) noexcept {
    const std::uint64_t size = magnitude_of(digits);
    if (size != 0 && exponent < 0 && exponent >= -quick_tens) [[likely]] {
        const inverse_power& inverse = inverse_powers_of_ten[static_cast<std::size_t>(-exponent)];
        const int spare = std::countl_zero(size);
        const auto low = static_cast<std::int64_t>(uint128{size << spare} * inverse.bits >> 65U);
        if (const auto nearest = static_cast<double>(low);
            nearest == static_cast<double>(low + 2)) {
            return std::bit_cast<double>(std::bit_cast<std::uint64_t>(nearest) +
                                         static_cast<std::uint64_t>(inverse.twos - spare) *
                                             hidden_bit +
                                         (static_cast<std::uint64_t>(digits) >> 63U << 63U));
        }
    }
    const double nearest = general_double(size, exponent);
    return digits < 0 ? -nearest : nearest;
}

/// The nearest double: infinite when too large, 0 when too small. Trailing zeros do no harm.
constexpr double to_double(float_digits number) noexcept {
    double size = 0;
    if (number.digits <= 2 * hidden_bit && number.exponent >= -exact_tens &&
        number.exponent <= exact_tens) {
        // Both operands are exact, so the one operation rounds correctly.
        const auto digits = static_cast<double>(static_cast<std::int64_t>(number.digits));
        size = number.exponent > 0 ? digits * float_powers_of_ten[number.exponent]
                                   : digits / float_powers_of_ten[-number.exponent];
    } else {
        size = general_double(number.digits, number.exponent);
    }
    return std::bit_cast<double>(std::bit_cast<std::uint64_t>(size) |
                                 static_cast<std::uint64_t>(number.negative) << 63U);
}

/// The double nearest to `digits[.digits][e[+-]digits]`, which the caller has validated: infinite
/// when too large, 0 when too small.
constexpr double parse_double(std::string_view text) noexcept {
    if (const plain_number plain = scan_plain_number(text); plain.found) {
        return to_double({plain.digits, -plain.places, false});
    }
    return std::is_constant_evaluated() ? exact_parse(text) : library_parse(text);
}

/// The whole number that, divided by `10 ** places`, gives `size`, or else 0. It must be below
/// 1E15: no other number of up to 15 digits then gives the same double, so it is the shortest.
constexpr std::uint64_t digits_at_places(double size, int places) noexcept {
    const double scale = float_powers_of_ten[places];
    // NOLINTNEXTLINE(bugprone-incorrect-roundings): it is not negative, and is checked below
    const auto scaled = static_cast<std::int64_t>(size * scale + 0.5);
    return static_cast<double>(scaled) / scale == size ? static_cast<std::uint64_t>(scaled) : 0;
}

/// The fewest digits that read back as `x`, and the nearest such. Zero if `x` is not finite.
[[DIALEX_DETAIL_NOINLINE]] constexpr float_digits shortest_digits(double x) noexcept {
    if (x == 0 || !is_finite(x)) {
        return {};
    }
    const double size = absolute(x);
    if (size >= 1e-8 && size < 1e14) {
        const int places = 14 - tens_in_twos(binary_parts_of(size).exponent + 53);
        if (const std::uint64_t digits = digits_at_places(size, places); digits != 0) {
            return stripped({digits, -places, x < 0});
        }
    }
    return has_quick_digits(x) || std::is_constant_evaluated() ? exact_shortest_digits(x)
                                                               : library_digits(x);
}

/// `x` rounded to 15 significant digits, as `printf` would. Zero if `x` is not finite.
[[DIALEX_DETAIL_NOINLINE]] constexpr float_digits fifteen_digits(double x) noexcept {
    if (x == 0 || !is_finite(x)) {
        return {};
    }
    return has_quick_digits(x) || std::is_constant_evaluated() ? exact_fifteen_digits(x)
                                                               : library_digits(x, 14);
}

/// Rounded half away from zero to `places` after the point, or before it if negative. A result of
/// zero has no sign.
constexpr float_digits round_digits(float_digits number, std::int64_t places) noexcept {
    if (places >= -std::int64_t{number.exponent}) {
        return number;
    }
    if (places < -std::int64_t{number.exponent} - 20) {
        return {};
    }
    return stripped({round_off_digits(number.digits, -places - number.exponent),
                     static_cast<int>(-places), number.negative});
}

/// `round_digits` of the `fifteen_digits`, where the digits cannot matter, and else NaN. Taking 15
/// of them moves a number by at most 5e-15 of itself, and draws in all that lie within 5e-16 of a
/// half; scaling adds an error of 1.2e-16. Only the thin band between those distances is in doubt.
constexpr double round_without_digits(double number, double places) noexcept {
    if (places >= 0 && places < 16) {
        const double unit = float_powers_of_ten[static_cast<int>(places)];
        const double scaled = absolute(number) < 1e13 ? absolute(number) * unit : 1e13;
        if (scaled < 1e13) {
            const auto whole = static_cast<std::int64_t>(scaled);
            const double short_of_half = static_cast<double>(whole) + 0.5 - scaled;
            const std::int64_t units = whole + (short_of_half <= scaled * 3e-16 ? 1 : 0);
            if (units != whole || short_of_half > scaled * 6e-15) {
                return static_cast<double>(number < 0 ? -units : units) / unit;
            }
        }
    }
    return not_a_number;
}

/// C's "%.15g", except that zero and NaN have no sign.
constexpr std::string_view format_general(double x, char (&buffer)[32]) noexcept {
    if (x == 0 || !is_finite(x)) {
        return x == 0 ? "0" : is_nan(x) ? "nan" : x < 0 ? "-inf" : "inf";
    }
    const float_digits number = fifteen_digits(x);
    const int leading = digit_count(number.digits) - 1 + number.exponent;
    char* end = copy_bytes(number.negative ? "-" : "", buffer);
    if (leading >= -4 && leading < 15) {
        end = write_positional(number.digits, number.exponent,
                               copy_bytes(leading < 0 ? "0" : "", end));
    } else {
        end = write_positional(number.digits, number.exponent - leading, end);
        end = copy_bytes(leading < 0 ? "e-" : "e+", end);
        end = write_last_digits(magnitude_of(leading), magnitude_of(leading) < 100 ? 2 : 3, end);
    }
    return {buffer, static_cast<std::size_t>(end - buffer)};
}

} // namespace dialex::detail
