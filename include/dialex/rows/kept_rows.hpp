#pragma once

#include <dialex/rows/lanes.hpp>
#include <dialex/support/platform.hpp>

#include <array>
#include <bit>
#include <cstddef>
#include <cstring>
#include <vector>

/// From the lanes that pass a filter to the indexes of their rows.
namespace dialex::detail {

/// Each of these writes `first` plus the number of each bit that is set, and returns the end. It
/// may write eight more beyond that.
[[DIALEX_DETAIL_INLINE]] inline std::size_t* list_bits(mask_word bits, std::size_t first,
                                                       std::size_t* next) noexcept {
    for (; bits != 0; bits &= bits - 1) {
        *next++ = first + static_cast<std::size_t>(std::countr_zero(bits));
    }
    return next;
}

#if DIALEX_DETAIL_HAS_AVX
/// For each four bits, the numbers of those that are set.
inline constexpr auto bits_of_nibble = [] {
    std::array<std::array<std::size_t, 4>, 16> table{};
    for (std::size_t nibble = 0; nibble < table.size(); ++nibble) {
        for (std::size_t bit = 0, count = 0; bit < 4; ++bit) {
            if ((nibble >> bit & 1U) != 0) {
                table[nibble][count++] = bit;
            }
        }
    }
    return table;
}();

DIALEX_DETAIL_AVX2 inline std::size_t* list_bits_avx2(mask_word bits, std::size_t first,
                                                      std::size_t* next) noexcept {
    using four = vector_of<std::size_t, 4>;
    four start = four{} + first;
    DIALEX_DETAIL_UNROLL(16)
    for (std::size_t i = 0; i < 64; i += 4, start += 4) {
        four found;
        std::memcpy(&found, &bits_of_nibble[bits >> i & 15U], sizeof found);
        found += start;
        std::memcpy(next, &found, sizeof found);
        next += std::popcount(bits >> i & 15U);
    }
    return next;
}

DIALEX_DETAIL_AVX512 inline std::size_t* list_bits_avx512(mask_word bits, std::size_t first,
                                                          std::size_t* next) noexcept {
    using eight = x86::eight_signed;
    eight rows = eight{0, 1, 2, 3, 4, 5, 6, 7} + static_cast<long long>(first);
    DIALEX_DETAIL_UNROLL(8)
    for (std::size_t i = 0; i < 64; i += 8, rows += 8) {
        const auto chosen = static_cast<unsigned char>(bits >> i);
        const eight found = x86::compressed(rows, chosen);
        std::memcpy(next, &found, sizeof found);
        next += std::popcount(chosen);
    }
    return next;
}
#endif

/// Room for the rest of the rows at the rate so far, and a little more, spares most copying.
inline void make_room(std::vector<std::size_t>& kept, std::size_t done, std::size_t total) {
    if (kept.capacity() - kept.size() < lanes && done >= 2 * lanes) {
        const std::size_t a_block = kept.size() / (done / lanes) + 2;
        const std::size_t rest = (total - done) / lanes * (a_block + a_block / 8);
        // An early rate is trusted for only so many more rows.
        const std::size_t expected = rest < 64 * done ? rest : 64 * done;
        kept.reserve(kept.size() + (expected > kept.size() / 2 ? expected : kept.size() / 2) +
                     lanes);
    }
}

/// Appends the rows of the lanes that `passed`, in the block that starts at `first` of `total`.
[[DIALEX_DETAIL_NOINLINE]] inline void keep_lanes([[maybe_unused]] instruction_set set,
                                                  const mask_word* passed, std::size_t first,
                                                  std::size_t total,
                                                  std::vector<std::size_t>& kept) {
    std::size_t found[lanes + 8];
    std::size_t* next = found;
    for (std::size_t word = 0; word < mask_words; ++word) {
#if DIALEX_DETAIL_HAS_AVX
        if (set != instruction_set::portable && passed[word] != 0) {
            next = set == instruction_set::avx512
                       ? list_bits_avx512(passed[word], first + word * 64, next)
                       : list_bits_avx2(passed[word], first + word * 64, next);
            continue;
        }
#endif
        next = list_bits(passed[word], first + word * 64, next);
    }
    make_room(kept, first, total);
    kept.insert(kept.end(), found, next);
}

} // namespace dialex::detail
