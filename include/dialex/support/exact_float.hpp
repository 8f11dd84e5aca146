#pragma once

#include <dialex/support/big_integer.hpp>
#include <dialex/support/digits.hpp>
#include <dialex/support/math.hpp>
#include <dialex/support/number_scanner.hpp>
#include <dialex/support/text.hpp>

#include <cstdint>
#include <string_view>

/// Conversions between doubles and decimal digits in integer arithmetic, so that they are
/// constant expressions. They give what <charconv> gives.
namespace dialex::detail {

/// `digits * 10 ** exponent`, with no trailing zeros in `digits`. Zero is all zero.
struct float_digits {
    std::uint64_t digits = 0;
    int exponent = 0;
    bool negative = false;

    friend constexpr bool operator==(float_digits, float_digits) = default;
};

/// The same value without trailing zeros.
constexpr float_digits stripped(float_digits number) noexcept {
    if (number.digits == 0) {
        return {};
    }
    number.exponent += strip_zeros(number.digits);
    return number;
}

/// The double nearest to `n * 10 ** tens`, for an `n` of `bits` bits that is not zero.
template <class Integer>
constexpr double exact_double(const Integer& n, int bits, std::int64_t tens) noexcept {
    const std::int64_t size = tens_in_twos(bits) + tens;
    if (size > 310 || size < -326) {
        return size < 0 ? 0 : infinity;
    }
    // The factor is log2(10): the scaled number has about 60 bits.
    const int twos = 60 - bits - static_cast<int>((tens * 217706) >> 16);
    return round_to_double(scale_exactly(n, static_cast<int>(tens), twos), -twos);
}

/// The double nearest to the number that `text` starts with.
constexpr double exact_parse(std::string_view text) noexcept {
    // A tie between two doubles has at most 768 digits: later ones matter only by not being zero.
    constexpr int most_digits = 770;
    const scanned_number number = scan_number(text);
    if (number.digits == 0) {
        return 0;
    }
    big_integer digits(0);
    int count = 0;
    for (const char c : first_bytes(text, number.size)) {
        if (to_upper(c) == 'E') {
            break;
        }
        const bool significant = c != '0' || (count > 0 && count < most_digits);
        if (c != '.' && significant && count <= most_digits) {
            digits.multiply_add(10, static_cast<std::uint64_t>(c - '0'));
            ++count;
        }
    }
    return exact_double(digits, digits.bits(),
                        number.exponent + digit_count(number.digits) - count);
}

/// The power of ten that gives a double other than zero 18 whole digits, or 19 starting with 1.
constexpr int tens_for_18_digits(binary_parts x) noexcept {
    return 17 - tens_in_twos(bit_count(x.significand) - 1 + x.exponent);
}

/// Whether the digits of `x` come from 128-bit arithmetic, which is quicker than <charconv>.
constexpr bool has_quick_digits(double x) noexcept {
    return absolute(x) > 1e-9 && absolute(x) < 1e44;
}

/// Whether `n` is nearer to the next multiple of `unit`, which is even. Ties go to even multiples.
constexpr bool nearer_to_next(whole_part n, std::uint64_t unit) noexcept {
    const std::uint64_t breaks_tie = (static_cast<std::uint64_t>(!n.exact) | n.value / unit) & 1U;
    return n.value % unit + breaks_tie > unit / 2;
}

/// `x` is finite and not zero.
constexpr float_digits exact_fifteen_digits(double x) noexcept {
    const binary_parts parts = binary_parts_of(x);
    const int tens = tens_for_18_digits(parts);
    const whole_part n = scale_exactly(parts.significand, tens, parts.exponent);
    const int dropped = digit_count(n.value) - 15;
    const std::uint64_t unit = powers_of_ten[dropped];
    const auto carry = static_cast<std::uint64_t>(nearer_to_next(n, unit));
    return stripped({n.value / unit + carry, dropped - tens, x < 0});
}

/// `x` is finite and not zero.
constexpr float_digits exact_shortest_digits(double x) noexcept {
    const binary_parts parts = binary_parts_of(x);
    const int tens = tens_for_18_digits(parts);
    const std::uint64_t quarters = 4 * parts.significand;
    const bool narrow_below =
        parts.significand == hidden_bit && parts.exponent > least_binary_exponent;
    // Whatever lies between `low` and `high` reads back as x; so do they, if x is even.
    const whole_part n = scale_exactly(quarters, tens, parts.exponent - 2);
    const whole_part low =
        scale_exactly(quarters - (narrow_below ? 1 : 2), tens, parts.exponent - 2);
    const whole_part high = scale_exactly(quarters + 2, tens, parts.exponent - 2);
    const bool even = parts.significand % 2 == 0;
    const std::uint64_t first = low.value + (low.exact && even ? 0 : 1);
    const std::uint64_t last = high.value - (high.exact && !even ? 1 : 0);

    int dropped = 1;
    for (std::uint64_t under = (first - 1) / 100, over = last / 100; under < over; ++dropped) {
        under /= 10;
        over /= 10;
    }
    const std::uint64_t unit = powers_of_ten[dropped];
    const std::uint64_t nearest =
        n.value / unit + static_cast<std::uint64_t>(nearer_to_next(n, unit));
    // Only the narrow side of a power of two can leave the nearest outside.
    return {nearest + static_cast<std::uint64_t>(nearest * unit < first), dropped - tens, x < 0};
}

} // namespace dialex::detail
