#pragma once

#include <dialex/engine/functions.hpp>
#include <dialex/engine/row/instruction.hpp>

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

/// Reads the parameter that `subject` is, by the request in `in[0]`. It leaves both registers as
/// they are.
inline row_outcome read_parameter(const row_instruction* self, const std::byte* row,
                                  std::byte* frame, double number, row_flag flag) {
    const auto& cell = *static_cast<const column_view*>(self->call.subject);
    const auto request = std::bit_cast<cell_request>(self->call.in[0]);
    if (cell.format->lies_ready(request)) {
        write_slot(frame + self->call.out, read_slot<double>(cell.first));
    } else {
        cell.format->reader(request)(cell, 0, 1, frame + self->call.out,
                                     request.is_computed ? workspace_in(frame) : nullptr);
    }
    return self[1].run(self + 1, row, frame, number, flag);
}

[[gnu::noinline]] inline void call_host_on_frame(const row_instruction* self, std::byte* frame) {
    const auto& function = *static_cast<const erased_function*>(self->call.subject);
    slot arguments[most_parameters];
    for (std::size_t i = 0; i < function.info.operand_count(); ++i) {
        arguments[i] = read_slot<slot>(argument_of(self, frame, i));
    }
    function.call(*workspace_in(frame), arguments, frame + self->call.out);
}

/// It leaves both registers as they are.
inline row_outcome call_host(const row_instruction* self, const std::byte* row, std::byte* frame,
                             double number, row_flag flag) {
    call_host_on_frame(self, frame);
    return self[1].run(self + 1, row, frame, number, flag);
}

} // namespace dialex::detail
