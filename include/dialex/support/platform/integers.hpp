#pragma once

#include <dialex/support/platform/hints.hpp>

#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>

#if !DIALEX_DETAIL_HAS_GNU
#include <dialex/support/platform/wide_integer.hpp>
#endif

namespace dialex::detail {

#if DIALEX_DETAIL_HAS_GNU
__extension__ using uint128 = unsigned __int128;
__extension__ using int128 = __int128;
#else
using uint128 = wide_integer<false>;
using int128 = wide_integer<true>;
#endif

/// Whether `a + b` fits, and so is in `sum`.
[[DIALEX_DETAIL_INLINE]] constexpr bool try_add(std::int64_t a, std::int64_t b,
                                                std::int64_t& sum) noexcept {
#if DIALEX_DETAIL_HAS_GNU
    return !__builtin_add_overflow(a, b, &sum);
#else
    sum = static_cast<std::int64_t>(int128{a} + b);
    return int128{a} + b == sum;
#endif
}

/// Whether `a * b` fits, and so is in `product`.
template <std::integral T>
[[DIALEX_DETAIL_INLINE]] constexpr bool try_multiply(T a, T b, T& product) noexcept {
#if DIALEX_DETAIL_HAS_GNU
    return !__builtin_mul_overflow(a, b, &product);
#else
    product = static_cast<T>(int128{a} * b);
    return int128{a} * b == product;
#endif
}

/// For a word of four or eight bytes.
template <std::unsigned_integral Word>
[[DIALEX_DETAIL_INLINE]] constexpr Word reversed_bytes(Word word) noexcept {
#if DIALEX_DETAIL_HAS_GNU
    if constexpr (sizeof word == 4) {
        return __builtin_bswap32(word);
    } else {
        return __builtin_bswap64(word);
    }
#else
    Word reversed = 0;
    for (std::size_t i = 0; i < sizeof word; ++i, word >>= 8U) {
        reversed = reversed << 8U | (word & 0xFFU);
    }
    return reversed;
#endif
}

// These take fewer of the compiler's steps than those of <bit>.

[[DIALEX_DETAIL_INLINE]] constexpr std::size_t count_ones(unsigned bits) noexcept {
#if DIALEX_DETAIL_HAS_GNU
    return static_cast<std::size_t>(__builtin_popcount(bits));
#else
    return static_cast<std::size_t>(std::popcount(bits));
#endif
}

/// The place of the lowest one, of which there must be one.
[[DIALEX_DETAIL_INLINE]] constexpr unsigned lowest_one(std::uint64_t bits) noexcept {
#if DIALEX_DETAIL_HAS_GNU
    return static_cast<unsigned>(__builtin_ctzll(bits));
#else
    return static_cast<unsigned>(std::countr_zero(bits));
#endif
}

} // namespace dialex::detail
