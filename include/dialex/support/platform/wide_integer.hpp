#pragma once

#include <bit>
#include <compare>
#include <concepts>
#include <cstdint>
#include <type_traits>

namespace dialex::detail {

/// A 128-bit integer in two's complement, for compilers that have none. It wraps and converts as a
/// built-in one does. Boost's has a sign and a magnitude instead, and is a very large header.
template <bool Signed>
class wide_integer {
    using word = std::uint64_t;
    template <bool>
    friend class wide_integer;

public:
    constexpr wide_integer() noexcept = default;

    template <std::integral T>
    constexpr wide_integer(T n) noexcept : low_(static_cast<word>(n)) {
        if constexpr (std::is_signed_v<T>) {
            high_ = n < 0 ? ~word{0} : 0;
        }
    }

    template <bool Other>
    constexpr explicit wide_integer(wide_integer<Other> n) noexcept
        : low_(n.low_), high_(n.high_) {}

    /// Toward zero. The result must fit.
    constexpr explicit wide_integer(double x) noexcept {
        const double size = x < 0 ? -x : x;
        high_ = static_cast<word>(size / 0x1p64);
        low_ = static_cast<word>(size - static_cast<double>(high_) * 0x1p64);
        *this = x < 0 ? -*this : *this;
    }

    /// The low bits.
    template <class T>
    requires std::integral<T> || std::is_enum_v<T>
    constexpr explicit operator T() const noexcept {
        return static_cast<T>(std::same_as<T, bool> ? low_ | high_ : low_);
    }

    friend constexpr bool operator==(wide_integer a, wide_integer b) noexcept {
        return a.low_ == b.low_ && a.high_ == b.high_;
    }

    friend constexpr std::strong_ordering operator<=>(wide_integer a, wide_integer b) noexcept {
        constexpr word bias = word{Signed} << 63U;
        return a.high_ != b.high_ ? (a.high_ ^ bias) <=> (b.high_ ^ bias) : a.low_ <=> b.low_;
    }

    friend constexpr wide_integer operator|(wide_integer a, wide_integer b) noexcept {
        return of(a.high_ | b.high_, a.low_ | b.low_);
    }

    template <std::integral Count>
    constexpr wide_integer operator<<(Count count) const noexcept {
        return count >= 64 ? of(low_ << (count - 64), 0)
                           : of(high_ << count | low_ >> 1U >> (63 - count), low_ << count);
    }

    template <std::integral Count>
    requires(!Signed) constexpr wide_integer operator>>(Count count) const noexcept {
        return count >= 64 ? of(0, high_ >> (count - 64))
                           : of(high_ >> count, low_ >> count | high_ << 1U << (63 - count));
    }

    friend constexpr wide_integer operator+(wide_integer a, wide_integer b) noexcept {
        const word low = a.low_ + b.low_;
        return of(a.high_ + b.high_ + word{low < a.low_}, low);
    }

    friend constexpr wide_integer operator-(wide_integer a, wide_integer b) noexcept {
        return of(a.high_ - b.high_ - word{a.low_ < b.low_}, a.low_ - b.low_);
    }

    constexpr wide_integer operator-() const noexcept { return wide_integer() - *this; }

    friend constexpr wide_integer operator*(wide_integer a, wide_integer b) noexcept {
        constexpr word half = 0xFFFF'FFFFU;
        const word lower = (a.low_ >> 32U) * (b.low_ & half) + //
                           ((a.low_ & half) * (b.low_ & half) >> 32U);
        const word upper = (a.low_ & half) * (b.low_ >> 32U) + (lower & half);
        const word carried = (a.low_ >> 32U) * (b.low_ >> 32U) + (lower >> 32U) + (upper >> 32U);
        return of(carried + a.high_ * b.low_ + a.low_ * b.high_, a.low_ * b.low_);
    }

    friend constexpr wide_integer operator/(wide_integer a, wide_integer b) noexcept {
        if constexpr (Signed) {
            using magnitude = wide_integer<!Signed>;
            const wide_integer size(magnitude(a < 0 ? -a : a) / magnitude(b < 0 ? -b : b));
            return (a < 0) != (b < 0) ? -size : size;
        } else {
            return quotient(a, b);
        }
    }

    friend constexpr wide_integer operator%(wide_integer a, wide_integer b) noexcept {
        return a - a / b * b;
    }

    constexpr wide_integer& operator*=(wide_integer other) noexcept {
        return *this = *this * other;
    }
    constexpr wide_integer& operator/=(wide_integer other) noexcept {
        return *this = *this / other;
    }
    constexpr wide_integer& operator>>=(int count) noexcept { return *this = *this >> count; }

private:
    static constexpr wide_integer of(word high, word low) noexcept {
        wide_integer made(low);
        made.high_ = high;
        return made;
    }

    [[nodiscard]] constexpr int bits() const noexcept {
        return high_ != 0 ? 128 - std::countl_zero(high_) : 64 - std::countl_zero(low_);
    }

    /// Each round divides the leading words, which gives some 31 bits and is never too much.
    static constexpr wide_integer quotient(wide_integer rest, wide_integer divisor) noexcept {
        const int divisor_cut = divisor.bits() > 32 ? divisor.bits() - 32 : 0;
        const word divisor_head = (divisor >> divisor_cut).low_ + word{divisor_cut != 0};
        wide_integer total;
        while (rest >= divisor) {
            const int cut = rest.bits() - 64 > divisor_cut ? rest.bits() - 64 : divisor_cut;
            const word digits = (rest >> cut).low_ / divisor_head;
            const wide_integer part = wide_integer(digits != 0 ? digits : 1) << (cut - divisor_cut);
            total = total + part;
            rest = rest - part * divisor;
        }
        return total;
    }

    word low_ = 0;
    word high_ = 0;
};

} // namespace dialex::detail
