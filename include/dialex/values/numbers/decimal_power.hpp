#pragma once

#include <dialex/support/digits.hpp>
#include <dialex/values/decimal.hpp>
#include <dialex/values/numbers/decimal_arithmetic.hpp>

#include <cstdint>
#include <optional>

namespace dialex::detail {

/// A positive number of 38 digits: `(high * 10 ** 19 + low) * 10 ** exponent`. Each squaring
/// doubles the error, so a count of 20 digits needs these to leave 15 right.
struct long_decimal {
    std::uint64_t high = powers_of_ten[18];
    std::uint64_t low = 0;
    int exponent = -37;

    /// Cut toward zero. The exponent saturates far outside the range of a decimal.
    friend constexpr long_decimal operator*(long_decimal a, long_decimal b) noexcept {
        constexpr int beyond_range = 1000;
        const uint128 upper = uint128{a.high} * b.high;
        const uint128 cross = uint128{a.high} * b.low + uint128{a.low} * b.high;
        const uint128 tenths = cross / powers_of_ten[18];
        const bool full = upper + tenths / 10 >= wide_powers_of_ten[37];
        const uint128 digits = full ? upper + tenths / 10 : upper * 10 + tenths;
        const int tens = a.exponent + b.exponent + (full ? 38 : 37);
        const auto first = static_cast<std::uint64_t>(digits / powers_of_ten[19]);
        return {first, static_cast<std::uint64_t>(digits) - first * powers_of_ten[19],
                tens < -beyond_range  ? -beyond_range
                : tens > beyond_range ? beyond_range
                                      : tens};
    }

    /// `count` is not zero.
    [[nodiscard]] constexpr long_decimal raised_to(std::uint64_t count) const noexcept {
        long_decimal power = *this;
        for (int bit = bit_count(count) - 2; bit >= 0; --bit) {
            power = power * power;
            power = (count >> bit) % 2 == 1 ? power * *this : power;
        }
        return power;
    }
};

/// `base` to the power `count`, a positive whole number: exact when it fits, else good to 15 digits
/// at least. Nothing if it is too large.
constexpr std::optional<decimal> decimal_whole_power(decimal base, decimal count) noexcept {
    if (is_zero(base)) {
        return decimal{};
    }
    const decimal whole = truncate_to_places(count, 0);
    const std::uint64_t times = digits_of(whole);
    const bool negative = is_negative(base) && whole.exponent() == 0 && times % 2 == 1;
    const int size = digit_count(digits_of(base));
    if (whole.exponent() == 0 && times <= 19 && size * static_cast<int>(times) <= 38) {
        uint128 product = 1;
        for (std::uint64_t i = 0; i < times; ++i) {
            product *= digits_of(base);
        }
        return nearest_decimal(cut_to_19_digits(
            product, base.exponent() * static_cast<std::int64_t>(times), negative));
    }
    const long_decimal factor{digits_of(base) * powers_of_ten[19 - size], 0,
                              base.exponent() + size - 38};
    long_decimal power = factor.raised_to(times);
    for (int i = 0; i < whole.exponent(); ++i) {
        power = power.raised_to(10);
    }
    const int zeros = power.low == 0 ? strip_zeros(power.high) : 0;
    return nearest_decimal(
        {power.high, power.exponent + 19 + zeros, negative, power.low >= powers_of_ten[19] / 2});
}

} // namespace dialex::detail
