#pragma once

#include <dialex/dsl/row_access.hpp>
#include <dialex/engine/functions.hpp>
#include <dialex/engine/row/instruction.hpp>
#include <dialex/engine/runnable_plan.hpp>

#include <bit>
#include <cstddef>
#include <cstdint>

/// The row evaluator's instructions that stand alone.
namespace dialex::detail {

/// A choice between values that are not numbers. It leaves both registers as they are.
template <class T>
row_outcome select_slot(const row_instruction* self, const std::byte* row, std::byte* frame,
                        double number, row_flag flag) {
    write_slot(frame + self->call.out, read_slot<T>(argument_of(self, frame, 1 - flag)));
    return self[1].run(self + 1, row, frame, number, flag);
}

/// Saves the flag, and goes `at` instructions ahead if it is `Skipping`. Long code goes back to its
/// driver instead, which bounds the stack where the compiler does not turn calls into jumps.
template <bool Skipping, bool ThroughDriver>
row_outcome skip_if(const row_instruction* self, const std::byte* row, std::byte* frame,
                    double number, row_flag flag) {
    const micro_operands& given = self->micro[0];
    write_slot(frame + given.spill, static_cast<unsigned char>(flag));
    if (flag != row_flag{Skipping}) {
        return self[1].run(self + 1, row, frame, number, flag);
    }
    if constexpr (ThroughDriver) {
        return {number, row_outcome::gave_up + static_cast<std::size_t>(given.other)};
    } else {
        return self[given.at].run(self + given.at, row, frame, number, flag);
    }
}

/// Goes back to the driver, to resume at instruction `other`.
inline row_outcome pause(const row_instruction* self, const std::byte* /*row*/,
                         std::byte* /*frame*/, double number, row_flag /*flag*/) {
    return {number, row_outcome::gave_up + static_cast<std::size_t>(self->micro[0].other)};
}

/// Copies a double of the row into the frame, for a call.
inline row_outcome copy_field(const row_instruction* self, const std::byte* row, std::byte* frame,
                              double number, row_flag flag) {
    write_slot(frame + self->call.out, read_slot<double>(row + self->call.in[0]));
    return self[1].run(self + 1, row, frame, number, flag);
}

[[gnu::always_inline]] inline void read_into_frame(const column_view& column, std::size_t row,
                                                   const row_instruction* self, std::byte* frame,
                                                   bool may_build) {
    const auto request = std::bit_cast<cell_request>(self->call.in[0]);
    if (column.format->lies_ready(request)) {
        write_slot(frame + self->call.out, read_slot<double>(column.cell(row)));
    } else {
        column.format->reader(request)(column, row, 1, frame + self->call.out,
                                       may_build ? workspace_in(frame) : nullptr);
    }
}

/// Reads the parameter that `subject` is, by the request in `in[0]`. This and the rest leave both
/// registers as they are.
inline row_outcome read_parameter(const row_instruction* self, const std::byte* row,
                                  std::byte* frame, double number, row_flag flag) {
    read_into_frame(*static_cast<const column_view*>(self->call.subject), 0, self, frame,
                    std::bit_cast<cell_request>(self->call.in[0]).is_computed);
    return self[1].run(self + 1, row, frame, number, flag);
}

/// Reads field `in[1]` likewise, where the row is a `column_access`.
inline row_outcome read_column(const row_instruction* self, const std::byte* row, std::byte* frame,
                               double number, row_flag flag) {
    const auto& place = *static_cast<const column_access*>(static_cast<const void*>(row));
    read_into_frame(place.columns[self->call.in[1]], place.row, self, frame, true);
    return self[1].run(self + 1, row, frame, number, flag);
}

/// Notes that an error is now that of step `in[0]`.
inline row_outcome answer_for(const row_instruction* self, const std::byte* row, std::byte* frame,
                              double number, row_flag flag) {
    write_slot(frame + answering_step, static_cast<step_id>(self->call.in[0]));
    return self[1].run(self + 1, row, frame, number, flag);
}

/// Runs the `raise` step that is answered for, of the plan that `subject` is.
[[noreturn]] inline row_outcome raise_step(const row_instruction* self, const std::byte* /*row*/,
                                           std::byte* frame, double /*number*/, row_flag /*flag*/) {
    const auto& program = *static_cast<const runnable_plan*>(self->call.subject);
    const step& raising = program.plan.steps[read_slot<step_id>(frame + answering_step)];
    slot arguments[most_parameters];
    for (std::size_t i = 0; i < raising.operand_count; ++i) {
        arguments[i] = read_slot<slot>(argument_of(self, frame, i));
    }
    program.raise(raising, arguments);
}

[[gnu::noinline]] inline void call_host_on_frame(const row_instruction* self, std::byte* frame) {
    const auto& function = *static_cast<const erased_function*>(self->call.subject);
    slot arguments[most_parameters];
    for (std::size_t i = 0; i < function.info.operand_count(); ++i) {
        arguments[i] = read_slot<slot>(argument_of(self, frame, i));
    }
    function.call(*workspace_in(frame), arguments, frame + self->call.out);
}

inline row_outcome call_host(const row_instruction* self, const std::byte* row, std::byte* frame,
                             double number, row_flag flag) {
    call_host_on_frame(self, frame);
    return self[1].run(self + 1, row, frame, number, flag);
}

} // namespace dialex::detail
