#pragma once

#include <dialex/check/signature.hpp>
#include <dialex/core/workspace.hpp>
#include <dialex/engine/slots.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>

/// The row evaluator is threaded code: each instruction does its work and jumps to the next one's
/// handler. One number and one flag travel in registers; other values lie in a frame of slots.
namespace dialex::detail {

struct row_instruction;

/// 0 or 1, in a whole register.
using row_flag = std::size_t;

struct row_outcome {
    /// The code met something that only the interpreter can judge, such as an error.
    static constexpr std::size_t gave_up = 2;

    double number;
    /// The flag, `gave_up`, or that plus the number of the instruction at which to resume.
    std::size_t status;
};

using row_handler = row_outcome (*)(const row_instruction* self, const std::byte* row,
                                    std::byte* frame, double number, row_flag flag);

/// The operands of one small operation. `at` and `other` are offsets into the row or the frame.
struct micro_operands {
    std::int32_t at = 0;
    std::int32_t other = 0;
    /// Where the register that this operation overwrites is saved.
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

    row_handler run;
    union {
        micro_operands micro[2];
        call_operands call;
    };
};

/// A frame starts with a pointer to the workspace, then a slot for spills that nobody reads.
inline constexpr std::int32_t discarded_slot = sizeof(slot);
inline constexpr std::int32_t first_free_slot = 2 * sizeof(slot);

[[gnu::always_inline]] inline workspace* workspace_in(const std::byte* frame) noexcept {
    return static_cast<workspace*>(read_slot<void*>(frame));
}

[[gnu::always_inline]] inline const std::byte*
argument_of(const row_instruction* self, const std::byte* frame, std::size_t index) noexcept {
    const std::int32_t offset = self->call.in[index];
    return (offset < 0 ? self->call.constants : frame) + offset;
}

[[gnu::always_inline]] inline row_outcome run_next(const row_instruction* self,
                                                   const std::byte* row, std::byte* frame,
                                                   double number, row_flag flag) {
    return self[1].run(self + 1, row, frame, number, flag);
}

/// Stores a call's result and goes on, with the result in its register too if it has one.
template <class T>
[[gnu::always_inline]] inline row_outcome
finish_call(const row_instruction* self, const std::byte* row, std::byte* frame, T result) {
    write_slot(frame + self->call.out, result);
    if constexpr (std::same_as<T, double>) {
        return run_next(self, row, frame, result, 0);
    } else if constexpr (std::same_as<T, bool>) {
        return run_next(self, row, frame, 0, row_flag{result});
    } else {
        return run_next(self, row, frame, 0, 0);
    }
}

inline row_outcome stop(const row_instruction* /*self*/, const std::byte* /*row*/,
                        std::byte* /*frame*/, double number, row_flag flag) {
    return {number, flag};
}

} // namespace dialex::detail
