#pragma once

#include <dialex/support/platform.hpp>

#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <cstring>

/// Bulk calls take their rows a block at a time. A row of a block is a lane, and a set of lanes is
/// a bit mask.
namespace dialex::detail {

inline constexpr std::size_t lanes = 256;
inline constexpr std::size_t mask_words = lanes / 64;
inline constexpr std::size_t cache_line = 64;

using mask_word = std::uint64_t;

/// One word of the mask of the first `count` lanes.
constexpr mask_word first_lanes(std::size_t count, std::size_t word) noexcept {
    const std::size_t in_word = count > word * 64 ? count - word * 64 : 0;
    return in_word >= 64 ? ~mask_word{0} : (mask_word{1} << in_word) - 1;
}

[[DIALEX_DETAIL_INLINE]] inline bool is_empty(const mask_word* mask) noexcept {
    mask_word any = 0;
    for (std::size_t word = 0; word < mask_words; ++word) {
        any |= mask[word];
    }
    return any == 0;
}

template <class T>
[[DIALEX_DETAIL_INLINE]] inline T read_lane(const void* lanes_of_type, std::size_t lane) noexcept {
    if constexpr (std::same_as<T, bool>) {
        return (static_cast<const mask_word*>(lanes_of_type)[lane / 64] >> lane % 64 & 1U) != 0;
    } else {
        return static_cast<const T*>(lanes_of_type)[lane];
    }
}

/// Stores `compute(lane)` for each lane of `guard`. A very quick one is worth a second loop, for
/// where every lane is wanted.
template <class T, bool IsVeryQuick = false, class Compute>
[[DIALEX_DETAIL_INLINE]] inline void for_guarded_lanes(const mask_word* guard, void* out,
                                                       Compute compute) {
    DIALEX_DETAIL_UNROLL(1)
    for (std::size_t word = 0; word < mask_words; ++word) {
        [[maybe_unused]] mask_word truths = 0;
        const auto store = [&](std::size_t bit) DIALEX_DETAIL_INLINE_LAMBDA {
            if constexpr (std::same_as<T, bool>) {
                truths |= mask_word{compute(word * 64 + bit)} << bit;
            } else {
                static_cast<T*>(out)[word * 64 + bit] = compute(word * 64 + bit);
            }
        };
        mask_word left = guard[word];
        if constexpr (IsVeryQuick) {
            if (left == ~mask_word{0}) {
                left = 0;
                for (std::size_t bit = 0; bit < 64; ++bit) {
                    store(bit);
                }
            }
        }
        for (; left != 0; left &= left - 1) {
            store(lowest_one(left));
        }
        if constexpr (std::same_as<T, bool>) {
            static_cast<mask_word*>(out)[word] = truths;
        }
    }
}

/// Calls `visit(first, count)` for each run of set bits, lowest first.
template <class Visit>
[[DIALEX_DETAIL_INLINE]] inline void for_each_run(mask_word bits, Visit visit) {
    // The sum carries through the lowest run.
    for (; bits != 0; bits &= bits + (bits & (0 - bits))) {
        const int skipped = std::countr_zero(bits);
        visit(static_cast<std::size_t>(skipped),
              static_cast<std::size_t>(std::countr_one(bits >> skipped)));
    }
}

/// Packs a bool for each lane into a mask.
inline void pack_mask(const bool* truths, mask_word* mask) noexcept {
    for (std::size_t word = 0; word < mask_words; ++word) {
        mask_word bits = 0;
        DIALEX_DETAIL_UNROLL(8)
        for (std::size_t group = 0; group < 8; ++group) {
            mask_word eight = 0;
            std::memcpy(&eight, truths + word * 64 + group * 8, sizeof eight);
            // The product gathers the low bit of each byte in its top byte.
            constexpr mask_word gather = std::endian::native == std::endian::little
                                             ? 0x0102040810204080U
                                             : 0x8040201008040201U;
            bits |= (eight * gather >> 56) << group * 8;
        }
        mask[word] = bits;
    }
}

/// The same for truths that are words of all ones or all zeros, as vector comparisons make them.
inline void pack_words(const mask_word* truths, mask_word* mask) noexcept {
    for (std::size_t word = 0; word < mask_words; ++word) {
        mask_word bits = 0;
        DIALEX_DETAIL_UNROLL(8)
        for (std::size_t i = 0; i < 64; ++i) {
            bits |= truths[word * 64 + i] & mask_word{1} << i;
        }
        mask[word] = bits;
    }
}

#if DIALEX_DETAIL_HAS_AVX
DIALEX_DETAIL_AVX2 inline void pack_words_avx2(const mask_word* truths, mask_word* mask) noexcept {
    for (std::size_t word = 0; word < mask_words; ++word) {
        mask_word bits = 0;
        DIALEX_DETAIL_UNROLL(16)
        for (std::size_t i = 0; i < 64; i += 4) {
            x86::four_numbers four;
            std::memcpy(&four, truths + word * 64 + i, sizeof four);
            bits |= x86::top_bits(four) << i;
        }
        mask[word] = bits;
    }
}

DIALEX_DETAIL_AVX512 inline void pack_words_avx512(const mask_word* truths,
                                                   mask_word* mask) noexcept {
    auto* const bytes = static_cast<unsigned char*>(static_cast<void*>(mask));
    DIALEX_DETAIL_UNROLL(8)
    for (std::size_t i = 0; i < lanes / 8; ++i) {
        x86::eight_signed eight;
        std::memcpy(&eight, truths + i * 8, sizeof eight);
        bytes[i] = x86::top_bits(eight);
    }
}
#endif

inline void pack_words([[maybe_unused]] instruction_set set, const mask_word* truths,
                       mask_word* mask) noexcept {
#if DIALEX_DETAIL_HAS_AVX
    if (set != instruction_set::portable) {
        return set == instruction_set::avx512 ? pack_words_avx512(truths, mask)
                                              : pack_words_avx2(truths, mask);
    }
#endif
    pack_words(truths, mask);
}

} // namespace dialex::detail
