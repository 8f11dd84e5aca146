#pragma once

#include <dialex/check/rules/signature.hpp>
#include <dialex/optimise/fast_arithmetic.hpp>
#include <dialex/rows/lanes.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/values/evaluation/workspace.hpp>

#include <cstdint>

/// The block evaluator runs each operation over many rows before the next. A register is an array
/// of one scalar type with a lane for each row, or for logicals a bit mask.
namespace dialex::detail {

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

[[DIALEX_DETAIL_INLINE]] inline mask_word* mask_in(void* const* registers,
                                                   std::uint32_t index) noexcept {
    return static_cast<mask_word*>(registers[index]);
}

[[DIALEX_DETAIL_INLINE]] inline double* numbers_in(void* const* registers,
                                                   std::uint32_t index) noexcept {
    return static_cast<double*>(registers[index]);
}

} // namespace dialex::detail
