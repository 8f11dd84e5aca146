#pragma once

#include <dialex/support/platform/instruction_set.hpp>
#include <dialex/support/platform/vectors.hpp>

#include <cstddef>
#include <cstdint>
#include <type_traits>

#if DIALEX_DETAIL_HAS_AVX
#define DIALEX_DETAIL_NEEDS(features) [[gnu::always_inline, gnu::target(features)]] inline

/// The instructions of AVX2 and AVX-512 that no operator spells. They spare every user
/// <immintrin.h>. Code that calls them has a portable twin, which is its fallback.
namespace dialex::detail::x86 {

using bytes32 = vector_of<char, 32>;
using bytes64 = vector_of<char, 64>;
using shorts = vector_of<short, 16>;
using ints = vector_of<int, 8>;
using four_numbers = vector_of<double, 4>;
using eight_numbers = vector_of<double, 8>;
using eight_words = vector_of<std::uint64_t, 8>;
using eight_signed = vector_of<long long, 8>;

// Bit i of each is the highest bit of lane i.

DIALEX_DETAIL_NEEDS("avx2") std::uint64_t top_bits(four_numbers lanes) noexcept {
    return static_cast<unsigned>(__builtin_ia32_movmskpd256(lanes));
}

DIALEX_DETAIL_NEEDS("avx2") int top_bits(bytes32 lanes) noexcept {
    return __builtin_ia32_pmovmskb256(lanes);
}

DIALEX_DETAIL_NEEDS("avx512f,avx512dq") unsigned char top_bits(eight_signed lanes) noexcept {
    return __builtin_ia32_cvtq2mask512(lanes);
}

/// Each pair of lanes becomes the sum of its products with the `factors`.
DIALEX_DETAIL_NEEDS("avx2") shorts join_pairs(bytes32 lanes, bytes32 factors) noexcept {
    return __builtin_ia32_pmaddubsw256(lanes, factors);
}

DIALEX_DETAIL_NEEDS("avx2") ints join_pairs(shorts lanes, shorts factors) noexcept {
    return __builtin_ia32_pmaddwd256(lanes, factors);
}

/// Each half's four lanes, twice.
DIALEX_DETAIL_NEEDS("avx2") shorts narrowed(ints lanes) noexcept {
    return __builtin_ia32_packusdw256(lanes, lanes);
}

/// The lanes at those places of `a` and then `b`.
template <int... Places, class Vector>
DIALEX_DETAIL_NEEDS("avx512f")
auto lanes_at(Vector a, Vector b) noexcept {
    return __builtin_shufflevector(a, b, Places...);
}

/// The `chosen` lanes, moved to the front.
DIALEX_DETAIL_NEEDS("avx512f")
eight_signed compressed(eight_signed lanes, unsigned char chosen) noexcept {
    return __builtin_ia32_compressdi512_mask(lanes, lanes, chosen);
}

enum class number_test { equal = 0, less = 17, less_equal = 18 };
enum class byte_test { equal = 0, unequal = 4, greater = 6 };

/// Those lanes of `among` that pass. A NaN raises no flag.
template <number_test Test>
DIALEX_DETAIL_NEEDS("avx512f")
unsigned char lanes_where(eight_numbers a, eight_numbers b, unsigned char among) noexcept {
    constexpr int present_rounding = 4;
    return __builtin_ia32_cmppd512_mask(a, b, static_cast<int>(Test), among, present_rounding);
}

/// Bytes are signed.
template <byte_test Test>
DIALEX_DETAIL_NEEDS("avx512f,avx512bw")
std::uint64_t lanes_where(bytes64 a, char b, std::uint64_t among) noexcept {
    return __builtin_ia32_cmpb512_mask(a, bytes64{} + b, static_cast<int>(Test), among);
}

/// `lanes >> 1`, without leaving a mask register.
DIALEX_DETAIL_NEEDS("avx512f,avx512bw") std::uint64_t lanes_before(std::uint64_t lanes) noexcept {
    return __builtin_ia32_kshiftridi(lanes, 1);
}

template <class Vector>
using source_of = std::conditional_t<is_clang, const Vector*, const char*>;

/// The bytes whose bits are set, and zeros for the others, which it does not touch.
DIALEX_DETAIL_NEEDS("avx512f,avx512vl,avx512bw")
byte_vector load_16(const char* at, std::uint16_t wanted) noexcept {
    return __builtin_ia32_loaddquqi128_mask(reinterpret_cast<source_of<byte_vector>>(at),
                                            byte_vector{}, wanted);
}

DIALEX_DETAIL_NEEDS("avx512f,avx512bw")
bytes64 load_64(const char* at, std::uint64_t wanted) noexcept {
    return __builtin_ia32_loaddquqi512_mask(reinterpret_cast<source_of<bytes64>>(at), bytes64{},
                                            wanted);
}

/// The lowest `count` bits, up to all 64.
DIALEX_DETAIL_NEEDS("bmi2") std::uint64_t low_ones(std::size_t count) noexcept {
    return __builtin_ia32_bzhi_di(~std::uint64_t{0}, count);
}

/// Those of `places` whose rank among them is a bit of `ranks`.
DIALEX_DETAIL_NEEDS("bmi2")
std::uint64_t deposited(std::uint64_t ranks, std::uint64_t places) noexcept {
    return __builtin_ia32_pdep_di(ranks, places);
}

/// `std::bit_width`, with no test for zero.
DIALEX_DETAIL_NEEDS("lzcnt") std::size_t width_of(std::uint64_t bits) noexcept {
    return 64 - static_cast<std::size_t>(__builtin_ia32_lzcnt_u64(bits));
}

/// `size != 0 ? at : otherwise`, of which the compiler would make a branch.
inline const char* unless_empty(const char* at, std::size_t size, const char* otherwise) noexcept {
    asm("test %1, %1\n\tcmovz {%2, %0|%0, %2}" : "+r"(at) : "r"(size), "r"(otherwise) : "cc");
    return at;
}

} // namespace dialex::detail::x86
#endif
