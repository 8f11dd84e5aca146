#pragma once

#include <dialex/engine/row/instruction.hpp>
#include <dialex/optimise/fast_plan.hpp>
#include <dialex/support/buffer.hpp>

#include <cstddef>
#include <cstdint>

namespace dialex::detail {

/// A program for the row evaluator, for one sink.
struct row_code {
    /// One alternative of the result: its type, and the frame offsets of its flag and its value.
    struct output {
        data_type type = data_type::logical;
        std::int32_t present = 0;
        std::int32_t value = 0;
    };

    buffer<row_instruction> instructions;
    /// A test or a number ends in a register instead.
    buffer<output> outputs;
    /// Last first, since they are addressed from the end.
    buffer<slot> constants;
    std::size_t frame_slots = 0;
    /// What is still to be done to a number that it gives.
    treatment ending = treatment::none;
    bool needs_workspace = false;
    /// Whether it goes back to its driver on the way.
    bool pauses = false;
    /// As in its fast plan.
    buffer<char> texts;
    usage spared;

    /// The frame's first slot must hold the workspace, if one is needed.
    [[nodiscard]] row_outcome run(const std::byte* row, slot* frame) const {
        row_outcome outcome{0, row_outcome::gave_up};
        do {
            outcome = instructions[outcome.status - row_outcome::gave_up].start(row, frame);
        } while (outcome.status > row_outcome::gave_up);
        return outcome.treated(ending);
    }

    [[nodiscard]] const std::byte* address(std::int32_t offset, const slot* frame) const noexcept {
        return static_cast<const std::byte*>(
                   static_cast<const void*>(offset < 0 ? constants.end() : frame)) +
               offset;
    }
};

} // namespace dialex::detail
