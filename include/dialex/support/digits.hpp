#pragma once

#include <dialex/support/platform.hpp>

#include <bit>
#include <cstddef>
#include <cstdint>

/// Whole numbers as decimal digits.
namespace dialex::detail {

template <class T, int Base, std::size_t Count>
class power_table {
public:
    constexpr power_table() noexcept {
        for (std::size_t i = 1; i < Count; ++i) {
            powers_[i] = powers_[i - 1] * Base;
        }
    }

    constexpr T operator[](std::int64_t exponent) const noexcept { return powers_[exponent]; }

private:
    T powers_[Count]{1};
};

inline constexpr power_table<std::uint64_t, 10, 20> powers_of_ten;
inline constexpr power_table<uint128, 10, 39> wide_powers_of_ten;

inline constexpr char hex_digits[] = "0123456789ABCDEF";

constexpr std::uint64_t magnitude_of(std::int64_t n) noexcept {
    return n < 0 ? 0 - static_cast<std::uint64_t>(n) : static_cast<std::uint64_t>(n);
}

constexpr int bit_count(std::uint64_t n) noexcept {
    return 64 - std::countl_zero(n);
}

/// floor(log10(2 ** exponent)), for any exponent that a double can have.
constexpr int tens_in_twos(int exponent) noexcept {
    return (exponent * 315653) >> 20;
}

/// Zero has no digits.
constexpr int digit_count(std::uint64_t n) noexcept {
    const int fewest = tens_in_twos(bit_count(n | 1U));
    return fewest + static_cast<int>(n >= powers_of_ten[fewest]);
}

constexpr int wide_digit_count(uint128 n) noexcept {
    const auto high = static_cast<std::uint64_t>(n >> 64U);
    if (high == 0) {
        return digit_count(static_cast<std::uint64_t>(n));
    }
    const int fewest = tens_in_twos(64 + bit_count(high));
    return fewest + static_cast<int>(n >= wide_powers_of_ten[fewest]);
}

/// Removes Step trailing zeros if there are so many, then half as many, and so on. Multiplying by
/// the modular inverse of five tests and divides at once, without a branch.
template <int Step>
[[DIALEX_DETAIL_INLINE]] constexpr int strip_zeros_in_steps(std::uint64_t& n) noexcept {
    constexpr std::uint64_t inverse = [] {
        std::uint64_t product = 1;
        for (int i = 0; i < Step; ++i) {
            product *= 0xCCCC'CCCC'CCCC'CCCDU;
        }
        return product;
    }();
    constexpr std::uint64_t largest_quotient = UINT64_MAX / powers_of_ten[Step];
    const std::uint64_t quotient = std::rotr(n * inverse, Step);
    const std::uint64_t divides = 0 - static_cast<std::uint64_t>(quotient <= largest_quotient);
    n ^= (n ^ quotient) & divides;
    int zeros = static_cast<int>(divides & Step);
    if constexpr (Step > 1) {
        zeros += strip_zeros_in_steps<Step / 2>(n);
    }
    return zeros;
}

/// Removes the trailing zeros of a number other than zero, and returns their count.
constexpr int strip_zeros(std::uint64_t& n) noexcept {
    return strip_zeros_in_steps<16>(n);
}

/// `n` without its last `count` digits, rounded half up.
constexpr std::uint64_t round_off_digits(std::uint64_t n, std::int64_t count) noexcept {
    if (count <= 0 || count > 19) {
        return count <= 0 ? n : 0;
    }
    const std::uint64_t unit = powers_of_ten[count];
    return n / unit + static_cast<std::uint64_t>(n % unit >= unit / 2);
}

/// `n` without its last `count` digits; `count` is not negative.
constexpr std::uint64_t cut_off_digits(std::uint64_t n, std::int64_t count) noexcept {
    return count > 19 ? 0 : n / powers_of_ten[count];
}

/// Writes the last `count` digits of `n`, with leading zeros, and returns the end.
constexpr char* write_last_digits(std::uint64_t n, int count, char* to) noexcept {
    int left = count;
    for (; left >= 2; left -= 2, n /= 100) {
        const auto pair = static_cast<unsigned>(n % 100);
        to[left - 2] = static_cast<char>('0' + pair / 10);
        to[left - 1] = static_cast<char>('0' + pair % 10);
    }
    if (left == 1) {
        to[0] = static_cast<char>('0' + n % 10);
    }
    return to + count;
}

/// Writes `digits * 10 ** exponent` with no exponent and no zero before a point, and returns the
/// end. Writes nothing for zero with an exponent of 0.
constexpr char* write_positional(std::uint64_t digits, int exponent, char* to) noexcept {
    const int count = digit_count(digits);
    if (exponent >= 0) {
        return write_last_digits(0, exponent, write_last_digits(digits, count, to));
    }
    const int whole = count + exponent > 0 ? count + exponent : 0;
    char* const end = write_last_digits(digits, whole - exponent, to + 1);
    char moving = '.';
    for (int i = whole; i > 0; --i) {
        const char displaced = to[i];
        to[i] = moving;
        moving = displaced;
    }
    to[0] = moving;
    return end;
}

/// The eight digits of `n` as values from 0 to 9, the first in the lowest byte. All the parts of
/// the word are split at once: into fours, then pairs, then digits.
constexpr std::uint64_t spread_digits(std::uint64_t n) noexcept {
    const std::uint64_t fours = n / 10'000 | (n % 10'000) << 32U;
    const std::uint64_t hundreds = (fours * 10486 >> 20U) & 0x7F'0000'007FU;
    const std::uint64_t pairs = hundreds | (fours - hundreds * 100) << 16U;
    const std::uint64_t tens = (pairs * 103 >> 10U) & 0xF'000F'000F'000FU;
    return tens | (pairs - tens * 10) << 8U;
}

/// `write_positional` without loops, for 1 to 8 digits and up to 7 places. It leaves out zeros that
/// end the fraction, and needs room for 17 bytes.
constexpr char* write_short_positional(std::uint64_t digits, int places, char* to) noexcept {
    const auto write_word = [](std::uint64_t word, char* at) {
        word |= 0x3030'3030'3030'3030U;
        DIALEX_DETAIL_UNROLL(8)
        for (int i = 0; i < 8; ++i) {
            at[i] = static_cast<char>(word >> (8 * i));
        }
    };
    const std::uint64_t spread = spread_digits(digits);
    const int zeros = std::countr_zero(spread) / 8;
    const int skipped = zeros < 8 - places ? zeros : 8 - places;
    const std::uint64_t fraction = spread >> 8U >> (8 * (7 - places));
    char* const point = to + (8 - places - skipped);
    write_word(spread >> (8 * skipped), to);
    *point = '.';
    write_word(fraction, point + 1);
    return point + (bit_count(fraction << 8U | 1U) + 7) / 8 - static_cast<int>(fraction == 0);
}

} // namespace dialex::detail
