#pragma once

#include <dialex/engine/block/instruction.hpp>
#include <dialex/engine/runnable_plan.hpp>
#include <dialex/engine/slots.hpp>
#include <dialex/optimise/fast_arithmetic.hpp>
#include <dialex/support/platform.hpp>

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <memory>
#include <utility>

/// The block evaluator's kernels for comparisons, choices, masks and slow calls.
namespace dialex::detail {

using four_numbers = vector_of<double, 4>;
using four_masks = vector_of<std::int64_t, 4>;
using eight_numbers = vector_of<double, 8>;
using eight_masks = vector_of<std::int64_t, 8>;

/// `Relation`, or with `op::none`, whether the first input is within the instruction's interval.
template <op Relation>
struct comparison_kernels {
    /// For doubles, and for vectors of them.
    template <class Numbers, class Truths>
    [[DIALEX_DETAIL_INLINE]] static void test(const block_instruction& self, const Numbers& a,
                                              const Numbers& b, Truths& holds) noexcept {
        if constexpr (Relation == op::none) {
            holds = (a >= self.low) & (a <= self.high);
        } else if constexpr (Relation == op::equal) {
            holds = a == b;
        } else if constexpr (Relation == op::less) {
            holds = a < b;
        } else {
            holds = a <= b;
        }
    }

    static bool portable(const block_instruction& self, void* const* registers,
                         workspace& /*space*/) {
        const double* const a = numbers_in(registers, self.in[0]);
        const double* const b = numbers_in(registers, self.in[1]);
        bool truths[lanes];
        for (std::size_t i = 0; i < lanes; ++i) {
            test(self, a[i], b[i], truths[i]);
        }
        pack_mask(truths, mask_in(registers, self.out));
        return true;
    }

#if DIALEX_DETAIL_HAS_AVX
    DIALEX_DETAIL_AVX2 static bool avx2(const block_instruction& self, void* const* registers,
                                        workspace& /*space*/) {
        const double* const a = numbers_in(registers, self.in[0]);
        const double* const b = numbers_in(registers, self.in[1]);
        for (std::size_t word = 0; word < mask_words; ++word) {
            mask_word bits = 0;
            DIALEX_DETAIL_UNROLL(16)
            for (std::size_t i = 0; i < 64; i += 4) {
                four_numbers left;
                four_numbers right;
                four_masks holds;
                std::memcpy(&left, a + word * 64 + i, sizeof left);
                std::memcpy(&right, b + word * 64 + i, sizeof right);
                test(self, left, right, holds);
                bits |= x86::top_bits(reinterpret_cast<four_numbers>(holds)) << i;
            }
            mask_in(registers, self.out)[word] = bits;
        }
        return true;
    }

    DIALEX_DETAIL_AVX512 static bool avx512(const block_instruction& self, void* const* registers,
                                            workspace& /*space*/) {
        constexpr x86::number_test tested = Relation == op::equal  ? x86::number_test::equal
                                            : Relation == op::less ? x86::number_test::less
                                                                   : x86::number_test::less_equal;
        const double* const a = numbers_in(registers, self.in[0]);
        const double* const b = numbers_in(registers, self.in[1]);
        auto* const out = static_cast<unsigned char*>(registers[self.out]);
        const eight_numbers low = self.low - eight_numbers{};
        const eight_numbers high = self.high - eight_numbers{};
        DIALEX_DETAIL_UNROLL(4)
        for (std::size_t i = 0; i < lanes / 8; ++i) {
            eight_numbers left;
            eight_numbers right = high;
            unsigned char holds = 0xFF;
            std::memcpy(&left, a + i * 8, sizeof left);
            if constexpr (Relation == op::none) {
                holds = x86::lanes_where<tested>(low, left, holds);
            } else {
                std::memcpy(&right, b + i * 8, sizeof right);
            }
            out[i] = x86::lanes_where<tested>(left, right, holds);
        }
        return true;
    }

    static constexpr kernel_choice kernels{portable, avx2, avx512};
#else
    static constexpr kernel_choice kernels{portable, portable};
#endif
};

/// Gives every lane the constant that `subject` points at.
template <class T>
bool fill_lanes(const block_instruction& self, void* const* registers, workspace& /*space*/) {
    const T content = read_slot<T>(self.subject);
    if constexpr (std::same_as<T, bool>) {
        std::uninitialized_fill_n(mask_in(registers, self.out), mask_words,
                                  content ? ~mask_word{0} : 0);
    } else {
        std::uninitialized_fill_n(static_cast<T*>(registers[self.out]), lanes, content);
    }
    return true;
}

inline block_kernel fill_kernel(data_type type) noexcept {
    return visit_type(type, []<class T>(T) -> block_kernel { return fill_lanes<T>; });
}

/// out = in[0] ? in[1] : in[2]
template <class T>
bool select_lanes(const block_instruction& self, void* const* registers, workspace& /*space*/) {
    const T* const choices[]{static_cast<const T*>(registers[self.in[2]]),
                             static_cast<const T*>(registers[self.in[1]])};
    T* const out = static_cast<T*>(registers[self.out]);
    for (std::size_t i = 0; i < lanes; ++i) {
        out[i] = choices[read_lane<bool>(registers[self.in[0]], i) ? 1 : 0][i];
    }
    return true;
}

#if DIALEX_DETAIL_HAS_AVX
DIALEX_DETAIL_AVX2 inline bool select_numbers(const block_instruction& self, void* const* registers,
                                              workspace& /*space*/) {
    const double* const yes = numbers_in(registers, self.in[1]);
    const double* const no = numbers_in(registers, self.in[2]);
    double* const out = numbers_in(registers, self.out);
    for (std::size_t word = 0; word < mask_words; ++word) {
        // Going backwards, each lane's bit is shifted into its sign.
        four_masks bits =
            (four_masks{} + static_cast<std::int64_t>(mask_in(registers, self.in[0])[word]))
            << four_masks{3, 2, 1, 0};
        DIALEX_DETAIL_UNROLL(16)
        for (std::size_t left = 64; left > 0; left -= 4) {
            const std::size_t i = word * 64 + left - 4;
            four_numbers a;
            four_numbers b;
            std::memcpy(&a, yes + i, sizeof a);
            std::memcpy(&b, no + i, sizeof b);
            const four_numbers chosen = bits < 0 ? a : b;
            std::memcpy(out + i, &chosen, sizeof chosen);
            bits <<= 4;
        }
    }
    return true;
}

DIALEX_DETAIL_AVX512 inline bool
select_numbers_avx512(const block_instruction& self, void* const* registers, workspace& /*space*/) {
    const double* const yes = numbers_in(registers, self.in[1]);
    const double* const no = numbers_in(registers, self.in[2]);
    double* const out = numbers_in(registers, self.out);
    for (std::size_t word = 0; word < mask_words; ++word) {
        const eight_masks bits =
            eight_masks{} + static_cast<std::int64_t>(mask_in(registers, self.in[0])[word]);
        eight_masks tested{1, 2, 4, 8, 16, 32, 64, 128};
        DIALEX_DETAIL_UNROLL(8)
        for (std::size_t i = word * 64; i < word * 64 + 64; i += 8, tested <<= 8) {
            eight_numbers a;
            eight_numbers b;
            std::memcpy(&a, yes + i, sizeof a);
            std::memcpy(&b, no + i, sizeof b);
            const eight_numbers chosen = (bits & tested) != 0 ? a : b;
            std::memcpy(out + i, &chosen, sizeof chosen);
        }
    }
    return true;
}

inline constexpr kernel_choice select_number_kernels{select_lanes<double>, select_numbers,
                                                     select_numbers_avx512};
#else
inline constexpr kernel_choice select_number_kernels{select_lanes<double>, select_lanes<double>};
#endif

/// `both`, `either`, or with `op::logical_not` the negation of `in[0]`.
template <op Connective>
bool connect_masks(const block_instruction& self, void* const* registers, workspace& /*space*/) {
    for (std::size_t word = 0; word < mask_words; ++word) {
        const mask_word a = mask_in(registers, self.in[0])[word];
        const mask_word b = mask_in(registers, self.in[1])[word];
        mask_in(registers, self.out)[word] = Connective == op::logical_and  ? a & b
                                             : Connective == op::logical_or ? a | b
                                                                            : ~a;
    }
    return true;
}

inline bool give_up_if_reached(const block_instruction& self, void* const* registers,
                               workspace& /*space*/) {
    return is_empty(mask_in(registers, self.guard));
}

/// A call that has no loop of its own: a host function, or an overload through its row handler.
struct lane_call {
    const runnable_plan* program = nullptr;
    step call;
    /// The bytes in a lane of each operand, or 0 for a logical.
    std::uint8_t sizes[most_parameters]{};

    [[DIALEX_DETAIL_INLINE]] void gather(const block_instruction& self, void* const* registers,
                                         std::size_t lane, slot* arguments) const noexcept {
        for (std::size_t i = 0; i < call.operand_count; ++i) {
            const auto* const from = static_cast<const std::byte*>(registers[self.in[i]]);
            if (sizes[i] == 16) {
                std::memcpy(arguments + i, from + lane * 16, 16);
            } else if (sizes[i] == 8) {
                std::memcpy(arguments + i, from + lane * 8, 8);
            } else if (sizes[i] == 4) {
                std::memcpy(arguments + i, from + lane * 4, 4);
            } else {
                write_slot(arguments + i, read_lane<bool>(from, lane));
            }
        }
    }
};

template <class T>
bool call_on_lanes(const block_instruction& self, void* const* registers, workspace& space) {
    const auto& generic = *static_cast<const lane_call*>(self.subject);
    slot arguments[most_parameters]{};
    runnable_plan::performer perform(*generic.program, generic.call, arguments, space);
    for_guarded_lanes<T>(mask_in(registers, self.guard), registers[self.out],
                         [&](std::size_t lane) {
                             generic.gather(self, registers, lane, arguments);
                             const slot& result = perform();
                             if constexpr (byte_string<T>) {
                                 // Word by word, as it was written: one wide load would wait for
                                 // both stores.
                                 std::size_t words[]{read_slot<std::size_t>(result.bytes),
                                                     read_slot<std::size_t>(result.bytes + 8)};
                                 keep_apart(words[0], words[1]);
                                 return read_slot<T>(words);
                             } else {
                                 return read_slot<T>(&result);
                             }
                         });
    return true;
}

} // namespace dialex::detail
