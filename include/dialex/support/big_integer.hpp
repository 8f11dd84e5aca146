#pragma once

#include <dialex/support/digits.hpp>
#include <dialex/support/math.hpp>
#include <dialex/support/platform.hpp>

#include <bit>
#include <cstdint>

namespace dialex::detail {

/// An unsigned integer of up to 4,096 bits: enough to move any double between bases exactly.
class big_integer {
public:
    constexpr explicit big_integer(std::uint64_t value) noexcept { append(value); }

    [[nodiscard]] constexpr int bits() const noexcept {
        return size_ == 0 ? 0 : 64 * (size_ - 1) + bit_count(limbs_[size_ - 1]);
    }

    /// `factor` is not zero.
    constexpr void multiply_add(std::uint64_t factor, std::uint64_t carry = 0) noexcept {
        for (int i = 0; i < size_; ++i) {
            const uint128 product = uint128{limbs_[i]} * factor + carry;
            limbs_[i] = static_cast<std::uint64_t>(product);
            carry = static_cast<std::uint64_t>(product >> 64U);
        }
        append(carry);
    }

    /// Multiplies by `10 ** tens * 2 ** twos`, taking a negative count as 0.
    constexpr void scale(int tens, int twos) noexcept {
        for (; tens > 0; tens -= 19) {
            multiply_add(powers_of_ten[tens < 19 ? tens : 19]);
        }
        for (; twos > 0; twos -= 63) {
            multiply_add(std::uint64_t{1} << (twos < 63 ? twos : 63));
        }
    }

    /// Subtracts `other` and returns true, unless it is the larger.
    constexpr bool try_subtract(const big_integer& other) noexcept {
        int top = (size_ > other.size_ ? size_ : other.size_) - 1;
        while (top > 0 && limbs_[top] == other.limbs_[top]) {
            --top;
        }
        if (limbs_[top] < other.limbs_[top]) {
            return false;
        }
        std::uint64_t borrow = 0;
        for (int i = 0; i < size_; ++i) {
            const uint128 difference = uint128{limbs_[i]} - other.limbs_[i] - borrow;
            limbs_[i] = static_cast<std::uint64_t>(difference);
            borrow = static_cast<std::uint64_t>(difference >> 127U);
        }
        while (size_ > 0 && limbs_[size_ - 1] == 0) {
            --size_;
        }
        return true;
    }

private:
    constexpr void append(std::uint64_t limb) noexcept {
        if (limb != 0) {
            limbs_[size_++] = limb;
        }
    }

    std::uint64_t limbs_[64]{};
    int size_ = 0;
};

/// The whole part of `n * 10 ** tens * 2 ** twos`, which must be from 1 to 2 ** 64 - 1.
[[DIALEX_DETAIL_NOINLINE]] constexpr whole_part scale_exactly(big_integer n, int tens,
                                                              int twos) noexcept {
    big_integer divisor(1);
    n.scale(tens, twos);
    divisor.scale(-tens, -twos);
    divisor.scale(0, 64);
    std::uint64_t quotient = 0;
    for (int bit = 0; bit < 64; ++bit) {
        n.multiply_add(2);
        quotient = 2 * quotient + static_cast<std::uint64_t>(n.try_subtract(divisor));
    }
    return {quotient, n.bits() == 0};
}

/// Up to this power of ten either way, `scale_exactly` needs only 128 bits and is quick.
inline constexpr int quick_tens = 27;
inline constexpr power_table<std::uint64_t, 5, quick_tens + 1> powers_of_five;

[[DIALEX_DETAIL_INLINE]] constexpr whole_part scale_exactly(std::uint64_t n, int tens,
                                                            int twos) noexcept {
    if (tens > quick_tens || tens < -quick_tens) {
        return scale_exactly(big_integer(n), tens, twos);
    }
    const int shift = tens + twos;
    uint128 scaled = shift > 0 ? uint128{n} << shift : n;
    bool exact = true;
    if (tens >= 0) {
        scaled *= powers_of_five[tens];
    } else {
        const uint128 quotient = scaled / powers_of_five[-tens];
        exact = quotient * powers_of_five[-tens] == scaled;
        scaled = quotient;
    }
    if (shift < 0) {
        exact = exact && std::countr_zero(n) >= -shift; // Fives add no factor of two.
        scaled >>= -shift;
    }
    return {static_cast<std::uint64_t>(scaled), exact};
}

} // namespace dialex::detail
