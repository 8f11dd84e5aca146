#pragma once

#include <dialex/support/platform/integers.hpp>

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

/// What every processor's vectors can do.
namespace dialex::detail {

inline constexpr std::uint64_t in_each_byte = 0x0101'0101'0101'0101U;

/// A vector takes braces and subscripts. Only if `has_vector_operators` does it take more.
template <class T, std::size_t Count>
struct vector_type {
#if DIALEX_DETAIL_HAS_GNU
    using type [[gnu::vector_size(Count * sizeof(T))]] = T;
#else
    using type = std::array<T, Count>;
#endif
};

template <class T, std::size_t Count>
using vector_of = typename vector_type<T, Count>::type;

inline constexpr bool has_vector_operators = DIALEX_DETAIL_HAS_GNU;

using byte_vector = vector_of<char, 16>;

/// Bit i is set where byte i is `c`.
inline std::uint64_t lanes_equal_to(byte_vector bytes, char c) noexcept {
#if DIALEX_DETAIL_HAS_GNU && defined(__SSE2__)
    return static_cast<unsigned>(
        __builtin_ia32_pmovmskb128(reinterpret_cast<byte_vector>(bytes == c)));
#else
    constexpr std::uint64_t each = in_each_byte;
    const auto bits_in = [c](std::uint64_t word) {
        word = std::endian::native == std::endian::little ? word : reversed_bytes(word);
        word ^= each * static_cast<unsigned char>(c);
        const std::uint64_t zeros = ~(((word & each * 0x7F) + each * 0x7F) | word) >> 7U & each;
        // The product gathers the low bit of each byte in its top byte.
        return zeros * 0x0102'0408'1020'4080U >> 56U;
    };
    const auto halves = std::bit_cast<std::array<std::uint64_t, 2>>(bytes);
    return bits_in(halves[0]) | bits_in(halves[1]) << 8U;
#endif
}

/// A truth that chooses between numbers with no branch, and without taking them out of their
/// registers.
class number_mask {
#if DIALEX_DETAIL_HAS_GNU
    using numbers = vector_of<double, 2>;
    using bits = vector_of<std::int64_t, 2>;

public:
    [[DIALEX_DETAIL_INLINE]] explicit number_mask(bool truth) noexcept
        : bits_{-static_cast<std::int64_t>(truth)} {}

    /// Whether `x` is from `low` to `high`.
    [[DIALEX_DETAIL_INLINE]] number_mask(double low, double x, double high) noexcept
        : bits_((numbers{low} <= numbers{x}) & (numbers{x} <= numbers{high})) {}

    [[nodiscard, DIALEX_DETAIL_INLINE]] double pick(double yes, double no) const noexcept {
        return reinterpret_cast<numbers>((reinterpret_cast<bits>(numbers{yes}) & bits_) |
                                         (reinterpret_cast<bits>(numbers{no}) & ~bits_))[0];
    }

private:
    bits bits_;
#else
public:
    explicit number_mask(bool truth) noexcept : truth_(truth) {}
    number_mask(double low, double x, double high) noexcept : truth_(low <= x && x <= high) {}

    [[nodiscard]] double pick(double yes, double no) const noexcept {
        return truth_ ? yes : no;
    }

private:
    bool truth_;
#endif
};

} // namespace dialex::detail
