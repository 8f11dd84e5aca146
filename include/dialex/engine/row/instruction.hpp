#pragma once

#include <dialex/check/rules/signature.hpp>
#include <dialex/engine/slots.hpp>
#include <dialex/optimise/fast_arithmetic.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/values/evaluation/workspace.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>

/// The row evaluator is threaded code: each instruction does its work and jumps to the next one's
/// handler. A flag and a short stack of numbers travel in registers; other values lie in a frame of
/// slots. Every handler spells that jump out, because g++ makes a real call of one in an inlined
/// helper.
namespace dialex::detail {

struct row_instruction;

/// 0 or 1, in a whole register.
using row_flag = std::size_t;

struct row_outcome {
    /// The code met something that only the interpreter can judge, such as an error.
    static constexpr std::size_t gave_up = 2;

    /// Not finite, if it gave up.
    double number;
    /// The flag, `gave_up`, or that plus the number of the instruction at which to resume.
    std::size_t status;

    /// The treatment of the result is left to whoever asked for it.
    [[nodiscard, DIALEX_DETAIL_INLINE]] row_outcome treated(treatment how) const noexcept {
        if (is_finite(number) || how == treatment::none) [[likely]] {
            return *this;
        }
        return {not_a_number, how == treatment::give_up ? gave_up : status};
    }
};

/// `number` is the top of the stack, and `second` to `fourth` lie under it.
using row_handler = row_outcome (*)(const row_instruction* self, const std::byte* row,
                                    std::byte* frame, row_flag flag, double number, double second,
                                    double third, double fourth);

inline constexpr std::size_t stack_depth = 4;

/// The operands of one small operation. `at` and `other` are offsets into the row or the frame.
struct micro_operands {
    std::int32_t at = 0;
    std::int32_t other = 0;
    /// Where the flag is saved, if this operation overwrites it.
    std::int32_t spill = 0;
    /// Constants, or the ends of an interval.
    double low = 0;
    double high = 0;
};

/// The operands of a call. A negative offset is into `constants`, from its end.
struct call_operands {
    const std::byte* constants = nullptr;
    /// The options, or a host function.
    const void* subject = nullptr;
    std::int32_t out = 0;
    std::int32_t in[most_parameters]{};
};

struct row_instruction {
    constexpr explicit row_instruction(row_handler handler = nullptr) noexcept
        : run(handler), micro() {}

    /// Runs the code from here, with nothing in the registers.
    [[DIALEX_DETAIL_INLINE]] row_outcome start(const std::byte* row, slot* frame) const {
        return run(this, row, frame->bytes, 0, 0, 0, 0, 0);
    }

    row_handler run;
    union {
        micro_operands micro[2];
        call_operands call;
    };
};

/// A frame starts with a pointer to the workspace and the step that an error would be of, or
/// `never`. Then comes a slot for spills that nobody reads.
inline constexpr std::int32_t answering_step = sizeof(void*);
inline constexpr std::int32_t discarded_slot = sizeof(slot);
inline constexpr std::int32_t first_free_slot = 2 * sizeof(slot);

[[DIALEX_DETAIL_INLINE]] inline workspace* workspace_in(const std::byte* frame) noexcept {
    return static_cast<workspace*>(read_slot<void*>(frame));
}

[[DIALEX_DETAIL_INLINE]] inline const std::byte*
argument_of(const row_instruction* self, const std::byte* frame, std::size_t index) noexcept {
    const std::int32_t offset = self->call.in[index];
    return (offset < 0 ? self->call.constants : frame) + offset;
}

/// The last instruction of all row code.
inline row_outcome stop(const row_instruction* /*self*/, const std::byte* /*row*/,
                        std::byte* /*frame*/, row_flag flag, double number, double /*second*/,
                        double /*third*/, double /*fourth*/) {
    return {number, flag};
}

/// The instruction that stores what `Reader` finds at offset `in[0]` of the row. It pushes a number
/// too.
template <class Reader>
struct read_from_row {
    static row_outcome run(const row_instruction* self, const std::byte* row, std::byte* frame,
                           row_flag flag, double number, double second, double third,
                           double fourth) {
        const auto found = Reader::read(row + self->call.in[0],
                                        Reader::needs_workspace ? workspace_in(frame) : nullptr);
        write_slot(frame + self->call.out, found);
        if constexpr (std::same_as<decltype(found), const double>) {
            return self[1].run(self + 1, row, frame, flag, found, number, second, third);
        } else {
            return self[1].run(self + 1, row, frame, flag, number, second, third, fourth);
        }
    }
};

} // namespace dialex::detail
