#pragma once

#include <dialex/support/digits.hpp>
#include <dialex/support/math.hpp>
#include <dialex/support/platform.hpp>

#include <cstdint>

namespace dialex::detail {

/// A number that is not negative, with 11 more bits than a double. It is worked in integers, so no
/// compiler, option or processor changes a result. Each operation drops the bits that do not fit.
class long_float {
public:
    /// `n * 2 ** exponent`.
    constexpr long_float(uint128 n, int exponent) noexcept {
        const auto high = static_cast<std::uint64_t>(n >> 64U);
        const int size =
            high != 0 ? 64 + bit_count(high) : bit_count(static_cast<std::uint64_t>(n));
        if (size != 0) {
            bits_ = static_cast<std::uint64_t>(n << (128 - size) >> 64U);
            exponent_ = exponent + size - 64;
        }
    }

    /// The magnitude of a finite double.
    [[DIALEX_DETAIL_NOINLINE]] constexpr explicit long_float(double x) noexcept
        : long_float(binary_parts_of(x).significand, binary_parts_of(x).exponent) {}

    [[nodiscard]] constexpr bool is_zero() const noexcept { return bits_ == 0; }

    /// A result of zero has no sign.
    [[nodiscard]] constexpr double to_double(bool negative = false) const noexcept {
        const double size = is_zero() ? 0 : round_to_double({bits_, false}, exponent_);
        return negative && size != 0 ? -size : size;
    }

    /// How many whole units of `2 ** exponent` it holds. The count must fit.
    [[nodiscard]] constexpr uint128 in_units(int exponent) const noexcept {
        const int dropped = exponent + 64 - exponent_;
        return dropped < 128 ? uint128{bits_} << 64U >> dropped : 0;
    }

    [[nodiscard]] constexpr long_float root() const noexcept {
        if (is_zero()) {
            return *this;
        }
        const long_float nearest(square_root(to_double()));
        return (nearest + *this / nearest) * long_float(1, -1);
    }

    friend constexpr bool operator<(long_float a, long_float b) noexcept {
        return a.exponent_ != b.exponent_ ? a.exponent_ < b.exponent_ : a.bits_ < b.bits_;
    }
    friend constexpr long_float operator+(long_float a, long_float b) noexcept {
        const int unit = (a < b ? b : a).exponent_ - 63;
        return {a.in_units(unit) + b.in_units(unit), unit};
    }
    /// `b` is no more than `a`.
    friend constexpr long_float operator-(long_float a, long_float b) noexcept {
        const int unit = a.exponent_ - 63;
        return {a.in_units(unit) - b.in_units(unit), unit};
    }
    friend constexpr long_float operator*(long_float a, long_float b) noexcept {
        return {uint128{a.bits_} * b.bits_, a.exponent_ + b.exponent_};
    }
    /// `b` is not zero.
    friend constexpr long_float operator/(long_float a, long_float b) noexcept {
        // NOLINTNEXTLINE(clang-analyzer-core.DivideZero)
        return {(uint128{a.bits_} << 64U) / b.bits_, a.exponent_ - b.exponent_ - 64};
    }

private:
    /// The top one is set, except in zero, whose exponent is below any other.
    std::uint64_t bits_ = 0;
    int exponent_ = -(1 << 20);
};

} // namespace dialex::detail
