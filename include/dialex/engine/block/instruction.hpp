#pragma once

#include <dialex/check/rules/signature.hpp>
#include <dialex/optimise/fast_arithmetic.hpp>
#include <dialex/support/instruction_set.hpp>
#include <dialex/values/evaluation/workspace.hpp>

#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <cstring>

/// The block evaluator runs each operation over many rows before the next. A register is an array
/// of one scalar type with a lane for each row, or for logicals a bit mask.
namespace dialex::detail {

inline constexpr std::size_t lanes = 256;
inline constexpr std::size_t mask_words = lanes / 64;

struct block_instruction;

/// False when the block holds something that must be judged row by row, such as an error.
using block_kernel = bool (*)(const block_instruction& self, void* const* registers,
                              workspace& space);

/// A kernel for each instruction set.
struct kernel_choice {
    block_kernel portable;
    block_kernel avx2;
    block_kernel avx512 = avx2;

    [[nodiscard]] constexpr block_kernel operator[](instruction_set set) const noexcept {
        return set == instruction_set::avx512 ? avx512
               : set == instruction_set::avx2 ? avx2
                                              : portable;
    }
};

struct block_instruction {
    /// Null for what the runner does itself: reading a field, and opening a guarded region.
    block_kernel run = nullptr;
    /// `out` is never one of `in`.
    std::uint32_t out = 0;
    std::uint32_t in[most_parameters]{};
    /// The mask of the lanes that count. The others hold valid leftovers, or views that dangle.
    std::uint32_t guard = 0;
    /// For a region, the instructions to skip when no lane enters it. For a read, which one.
    std::uint32_t extent = 0;
    detail::treatment treatment = treatment::none;
    bool is_region = false;
    /// A region that runs where its condition is false.
    bool inverted = false;
    double low = 0;
    double high = 0;
    /// The options, a `lane_call`, or a constant.
    const void* subject = nullptr;
};

using mask_word = std::uint64_t;

[[gnu::always_inline]] inline mask_word* mask_in(void* const* registers,
                                                 std::uint32_t index) noexcept {
    return static_cast<mask_word*>(registers[index]);
}

[[gnu::always_inline]] inline double* numbers_in(void* const* registers,
                                                 std::uint32_t index) noexcept {
    return static_cast<double*>(registers[index]);
}

/// One word of the mask of the first `count` lanes.
constexpr mask_word first_lanes(std::size_t count, std::size_t word) noexcept {
    const std::size_t in_word = count > word * 64 ? count - word * 64 : 0;
    return in_word >= 64 ? ~mask_word{0} : (mask_word{1} << in_word) - 1;
}

[[gnu::always_inline]] inline bool is_empty(const mask_word* mask) noexcept {
    mask_word any = 0;
    for (std::size_t word = 0; word < mask_words; ++word) {
        any |= mask[word];
    }
    return any == 0;
}

template <class T>
[[gnu::always_inline]] inline T read_lane(const void* lanes_of_type, std::size_t lane) noexcept {
    if constexpr (std::same_as<T, bool>) {
        return (static_cast<const mask_word*>(lanes_of_type)[lane / 64] >> lane % 64 & 1U) != 0;
    } else {
        return static_cast<const T*>(lanes_of_type)[lane];
    }
}

/// Stores `compute(lane)` for each lane of `guard`.
template <class T, class Compute>
[[gnu::always_inline]] inline void for_guarded_lanes(const mask_word* guard, void* out,
                                                     Compute compute) {
#pragma GCC unroll 1
    for (std::size_t word = 0; word < mask_words; ++word) {
        [[maybe_unused]] mask_word truths = 0;
        for (mask_word left = guard[word]; left != 0; left &= left - 1) {
            const auto bit = static_cast<unsigned>(__builtin_ctzll(left));
            if constexpr (std::same_as<T, bool>) {
                truths |= mask_word{compute(word * 64 + bit)} << bit;
            } else {
                static_cast<T*>(out)[word * 64 + bit] = compute(word * 64 + bit);
            }
        }
        if constexpr (std::same_as<T, bool>) {
            static_cast<mask_word*>(out)[word] = truths;
        }
    }
}

/// Packs a bool for each lane into a mask.
inline void pack_mask(const bool* truths, mask_word* mask) noexcept {
    for (std::size_t word = 0; word < mask_words; ++word) {
        mask_word bits = 0;
#pragma GCC unroll 8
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

} // namespace dialex::detail
