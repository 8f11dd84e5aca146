#pragma once

#include <dialex/check/rules/signature.hpp>
#include <dialex/engine/row/instruction.hpp>

#include <concepts>
#include <cstddef>
#include <utility>

namespace dialex::detail {

/// The row instruction that calls an overload on so many operands.
template <class F, class Options, class Indexes>
struct rule_handler;

template <class F, class Options, std::size_t... I>
struct rule_handler<F, Options, std::index_sequence<I...>> {
    using result = typename signature_of<F>::result;
    template <std::size_t Index>
    using parameter = typename signature_of<F>::template parameter<Index>;

    /// Stores the result, and leaves it in its register too if it has one. The rest are lost.
    static row_outcome run(const row_instruction* self, const std::byte* record, std::byte* frame,
                           row_flag /*flag*/, double /*number*/, double /*second*/,
                           double /*third*/, double /*fourth*/) {
        row_outcome registers{0, 0};
        {
            // What is made here must be gone before the jump.
            const result made = detail::invoke<F>(
                signature_of<F>::leads_with == lead::context ? workspace_in(frame) : nullptr,
                *static_cast<const Options*>(self->call.subject),
                read_slot<parameter<I>>(argument_of(self, frame, I))...);
            write_slot(frame + self->call.out, made);
            if constexpr (std::same_as<result, double>) {
                registers.number = made;
            } else if constexpr (std::same_as<result, bool>) {
                registers.status = row_flag{made};
            }
        }
        if (self[1].run == stop) {
            return {registers.number, registers.status};
        }
        return self[1].run(self + 1, record, frame, registers.status, registers.number, 0, 0, 0);
    }
};

} // namespace dialex::detail
