#pragma once

#include <dialex/dsl/row_access.hpp>
#include <dialex/engine/functions.hpp>
#include <dialex/engine/row/instruction.hpp>
#include <dialex/engine/runnable_plan.hpp>
#include <dialex/support/platform.hpp>

#include <bit>
#include <cstddef>
#include <cstdint>

/// The row evaluator's instructions that stand alone.
namespace dialex::detail {

/// The instruction that does `Work(self, row, frame)`, and leaves the registers as they are.
template <auto Work>
row_outcome aside(const row_instruction* self, const std::byte* row, std::byte* frame,
                  row_flag flag, double number, double second, double third, double fourth) {
    Work(self, row, frame);
    return self[1].run(self + 1, row, frame, flag, number, second, third, fourth);
}

/// Stores the flag at `out`, and the top `Count` numbers at `in`.
template <std::size_t Count>
row_outcome save(const row_instruction* self, const std::byte* row, std::byte* frame, row_flag flag,
                 double number, double second, double third, double fourth) {
    const double numbers[]{number, second, third, fourth};
    write_slot(frame + self->call.out, static_cast<unsigned char>(flag));
    DIALEX_DETAIL_UNROLL(4)
    for (std::size_t level = 0; level < Count; ++level) {
        write_slot(frame + self->call.in[level], numbers[level]);
    }
    return self[1].run(self + 1, row, frame, flag, number, second, third, fourth);
}

/// A choice between values that are not numbers. It leaves the registers as they are.
template <class T>
row_outcome select_slot(const row_instruction* self, const std::byte* row, std::byte* frame,
                        row_flag flag, double number, double second, double third, double fourth) {
    write_slot(frame + self->call.out, read_slot<T>(argument_of(self, frame, 1 - flag)));
    return self[1].run(self + 1, row, frame, flag, number, second, third, fourth);
}

/// Saves the flag, and goes `at` instructions ahead if it is `Skipping`. Long code goes back to its
/// driver instead, which bounds the stack where the compiler does not turn calls into jumps.
template <bool Skipping, bool ThroughDriver>
row_outcome skip_if(const row_instruction* self, const std::byte* row, std::byte* frame,
                    row_flag flag, double number, double second, double third, double fourth) {
    const micro_operands& given = self->micro[0];
    write_slot(frame + given.spill, static_cast<unsigned char>(flag));
    if (flag != row_flag{Skipping}) {
        return self[1].run(self + 1, row, frame, flag, number, second, third, fourth);
    }
    if constexpr (ThroughDriver) {
        return {not_a_number, row_outcome::gave_up + static_cast<std::size_t>(given.other)};
    } else {
        return self[given.at].run(self + given.at, row, frame, flag, number, second, third, fourth);
    }
}

/// Goes back to the driver, to resume at instruction `other`. At 0 it gives up.
inline row_outcome leave(const row_instruction* self, const std::byte* /*row*/,
                         std::byte* /*frame*/, row_flag /*flag*/, double /*number*/,
                         double /*second*/, double /*third*/, double /*fourth*/) {
    return {not_a_number, row_outcome::gave_up + static_cast<std::size_t>(self->micro[0].other)};
}

// The rest are done `aside`.

/// Copies a double of the row into the frame, for a call.
inline void copy_field(const row_instruction* self, const std::byte* row, std::byte* frame) {
    write_slot(frame + self->call.out, read_slot<double>(row + self->call.in[0]));
}

[[DIALEX_DETAIL_INLINE]] inline void read_into_frame(const column_view& column, std::size_t row,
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

/// Reads the parameter that `subject` is, by the request in `in[0]`.
inline void read_parameter(const row_instruction* self, const std::byte* /*row*/,
                           std::byte* frame) {
    read_into_frame(*static_cast<const column_view*>(self->call.subject), 0, self, frame,
                    std::bit_cast<cell_request>(self->call.in[0]).is_computed);
}

/// Reads field `in[1]` likewise, where the row is a `column_access`.
inline void read_column(const row_instruction* self, const std::byte* row, std::byte* frame) {
    const auto& place = *static_cast<const column_access*>(static_cast<const void*>(row));
    read_into_frame(place.columns[self->call.in[1]], place.row, self, frame, true);
}

/// Notes that an error is now that of step `in[0]`.
inline void answer_for(const row_instruction* self, const std::byte* /*row*/, std::byte* frame) {
    write_slot(frame + answering_step, static_cast<step_id>(self->call.in[0]));
}

/// Runs the `raise` step that is answered for, of the plan that `subject` is.
[[noreturn]] inline void raise_step(const row_instruction* self, const std::byte* /*row*/,
                                    std::byte* frame) {
    const auto& program = *static_cast<const runnable_plan*>(self->call.subject);
    const step& raising = program.plan.steps[read_slot<step_id>(frame + answering_step)];
    slot arguments[most_parameters];
    for (std::size_t i = 0; i < raising.operand_count; ++i) {
        arguments[i] = read_slot<slot>(argument_of(self, frame, i));
    }
    program.raise(raising, arguments);
}

[[DIALEX_DETAIL_NOINLINE]] inline void call_host(const row_instruction* self,
                                                 const std::byte* /*row*/, std::byte* frame) {
    const auto& function = *static_cast<const erased_function*>(self->call.subject);
    slot arguments[most_parameters];
    for (std::size_t i = 0; i < function.info.operand_count(); ++i) {
        arguments[i] = read_slot<slot>(argument_of(self, frame, i));
    }
    function.call(*workspace_in(frame), arguments, frame + self->call.out);
}

} // namespace dialex::detail
