#pragma once

#include <dialex/core/cell_format.hpp>
#include <dialex/engine/functions.hpp>
#include <dialex/engine/row_instruction.hpp>
#include <dialex/engine/row_operations.hpp>

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <utility>

/// The row evaluator's instructions that stand alone.
namespace dialex::detail {

/// Saves the number; number = flag ? first operand : second. There is no branch to mispredict.
template <source Yes, source No>
row_outcome select_number(const row_instruction* self, const std::byte* row, std::byte* frame,
                          double number, bool flag) {
    const auto yes = std::bit_cast<std::uint64_t>(fetch<Yes>(self->micro[0], row, frame, number));
    const auto no = std::bit_cast<std::uint64_t>(fetch<No>(self->micro[1], row, frame, number));
    write_slot(frame + self->micro[0].spill, number);
    const std::uint64_t chosen = no ^ ((yes ^ no) & (0 - std::uint64_t{flag}));
    return run_next(self, row, frame, std::bit_cast<double>(chosen), flag);
}

template <std::size_t... I>
constexpr auto select_handlers(std::index_sequence<I...> /*all*/) noexcept {
    return std::array<row_handler, sizeof...(I)>{select_number<source{I / 4}, source{I % 4}>...};
}

inline row_handler select_handler(source yes, source no) noexcept {
    static constexpr auto handlers = select_handlers(std::make_index_sequence<16>{});
    return handlers[static_cast<std::size_t>(yes) * 4 + static_cast<std::size_t>(no)];
}

/// For the other types. It leaves both registers as they are.
template <class T>
row_outcome select_slot(const row_instruction* self, const std::byte* row, std::byte* frame,
                        double number, bool flag) {
    write_slot(frame + self->call.out, read_slot<T>(argument_of(self, frame, flag ? 0 : 1)));
    return run_next(self, row, frame, number, flag);
}

/// Saves the flag, and skips `at` instructions if it is `Skipping`. Long code goes back to its
/// driver instead, which bounds the stack where the compiler does not turn calls into jumps.
template <bool Skipping, bool ThroughDriver>
row_outcome skip_if(const row_instruction* self, const std::byte* row, std::byte* frame,
                    double number, bool flag) {
    const micro_operands& given = self->micro[0];
    write_slot(frame + given.spill, flag);
    if (flag != Skipping) {
        return run_next(self, row, frame, number, flag);
    }
    if constexpr (ThroughDriver) {
        return {number, row_outcome::gave_up + static_cast<std::size_t>(given.other)};
    } else {
        return run_next(self + given.at, row, frame, number, flag);
    }
}

/// Goes back to the driver, to resume at instruction `other`.
inline row_outcome pause(const row_instruction* self, const std::byte* /*row*/,
                         std::byte* /*frame*/, double number, bool /*flag*/) {
    return {number, row_outcome::gave_up + static_cast<std::size_t>(self->micro[0].other)};
}

inline row_outcome give_up(const row_instruction* /*self*/, const std::byte* /*row*/,
                           std::byte* /*frame*/, double number, bool /*flag*/) {
    return {number, row_outcome::gave_up};
}

/// Copies a double of the row into the frame, for a call.
inline row_outcome copy_field(const row_instruction* self, const std::byte* row, std::byte* frame,
                              double number, bool flag) {
    write_slot(frame + self->call.out, read_slot<double>(row + self->call.in[0]));
    return run_next(self, row, frame, number, flag);
}

[[gnu::noinline]] inline void call_host_on_frame(const row_instruction* self, std::byte* frame) {
    const auto& function = *static_cast<const erased_function*>(self->call.subject);
    slot arguments[most_parameters];
    for (std::size_t i = 0; i < function.info.arity; ++i) {
        arguments[i] = read_slot<slot>(argument_of(self, frame, i));
    }
    function.call(*workspace_in(frame), arguments, frame + self->call.out);
}

/// It leaves both registers as they are.
inline row_outcome call_host(const row_instruction* self, const std::byte* row, std::byte* frame,
                             double number, bool flag) {
    call_host_on_frame(self, frame);
    return run_next(self, row, frame, number, flag);
}

} // namespace dialex::detail
