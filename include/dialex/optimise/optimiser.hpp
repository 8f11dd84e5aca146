#pragma once

#include <dialex/check/plan/plan.hpp>
#include <dialex/optimise/fast_plan.hpp>
#include <dialex/optimise/pruning.hpp>
#include <dialex/optimise/simplifier.hpp>
#include <dialex/optimise/speculation.hpp>
#include <dialex/support/buffer.hpp>
#include <dialex/values/error.hpp>

#include <cstddef>
#include <cstdint>
#include <exception>
#include <optional>
#include <utility>

namespace dialex::detail {

/// Makes the fast plan of a plan without effects: folds constants, shares repeated work, drops
/// the guards of cheap regions, and exposes IEEE operations.
template <performs_calls Program>
class optimiser : simplifier {
public:
    /// The result's constants may point into `folded`.
    [[gnu::noinline]] static fast_plan run(const Program& program, sink wanted, engine_kind engine,
                                           folding_space& folded) {
        optimiser self(program, engine, folded);
        const plan_outline& outline = program.plan.outline;
        const plan_tail& tail = outline.tail(wanted);
        self.translate(0, outline.body_end);
        self.translate(tail.begin, tail.end);
        for (const data_type type : tail.result.types) {
            const value_id present = self.value_of(tail.result[type].present);
            self.made_.outputs.push_back({type, present, self.value_of(tail.result[type].value)});
        }
        prune(self.made_);
        return std::move(self.made_);
    }

private:
    static constexpr value_id unknown = UINT32_MAX;

    optimiser(const Program& program, engine_kind engine, folding_space& folded)
        : simplifier(program.plan.steps.size()), program_(program), plan_(program.plan),
          speculation_(program, engine), folded_(folded), values_(plan_.steps.size(), unknown) {}

    /// A step of a region that never runs may have any value.
    value_id value_of(step_id id) {
        if (values_[id] == unknown) {
            const step& held = plan_.steps[id];
            values_[id] = constant(held.type, program_.constant_of(held.kind == step_kind::constant
                                                                       ? held
                                                                       : step{.type = held.type}));
        }
        return values_[id];
    }

    [[gnu::noinline]] void translate(std::uint32_t position, std::uint32_t end) {
        buffer<bool> guarded;
        for (; position < end; ++position) {
            const step_id id = plan_.order[position];
            const step& current = plan_.steps[id];
            fast_operation made{
                .type = current.type, .count = current.operand_count, .id = current.id};
            for (std::size_t i = 0; i < made.count; ++i) {
                made.in[i] = value_of(plan_.operands[current.first_operand + i]);
            }
            if (current.kind == step_kind::end) {
                if (guarded.back()) {
                    close_region();
                }
                guarded.pop_back();
            } else if (current.kind != step_kind::when) {
                values_[id] = translate(current, made);
            } else if (made.in[0] == never) {
                position = current.id;
            } else if (guarded.push_back(made.in[0] != always && !speculation_.always_runs(id))) {
                open_region(made.in[0]);
            }
        }
    }

    value_id translate(const step& current, fast_operation& made) {
        switch (current.kind) {
        case step_kind::load: return load(current.request(), made);
        case step_kind::select: return select(made.in[0], made.in[1], made.in[2]);
        case step_kind::both: return connect(opcode::both, made.in[0], made.in[1]);
        case step_kind::either: return connect(opcode::either, made.in[0], made.in[1]);
        case step_kind::negation: return negation(made.in[0]);
        case step_kind::raise: return append({.opcode = opcode::give_up, .can_fail = true});
        default: return call(current, made);
        }
    }

    value_id load(cell_request request, fast_operation& made) {
        made.opcode = opcode::load;
        made.request = request;
        made.can_fail = request.is_computed;
        // As for a call, text that is built twice counts twice.
        const bool may_build = made.type == data_type::text || made.type == data_type::raw;
        return request.is_computed && may_build ? append(made) : shared(made);
    }

    value_id call(const step& current, fast_operation& made) {
        const overload_info& called = program_.overload_of(current);
        if (called.effect == effect::none) {
            if (const std::optional<value_id> result = fold(current, made)) {
                return *result;
            }
        }
        if (is_comparison(called.ieee)) {
            return compare(called.ieee, made.in[0], made.in[1]);
        }
        made.can_fail = called.can_fail;
        if (called.ieee != op::none) {
            made.opcode = opcode::arithmetic;
            made.ieee = called.ieee;
            made.treatment = called.can_fail ? treatment::give_up : treatment::to_nan;
            return shared(made);
        }
        made.opcode = current.kind == step_kind::call ? opcode::call : opcode::host_call;
        // Text that is built twice counts twice against the memory limit.
        if (called.lead == lead::context) {
            return append(made);
        }
        return made.count == 1 && called.parameters[0] == data_type::logical && !called.can_fail &&
                       called.effect == effect::none
                   ? tabulate(current, made.in[0])
                   : shared(made);
    }

    /// A function of one logical is a choice between its two values.
    value_id tabulate(const step& current, value_id condition) {
        const auto result_for = [&](bool truth) {
            const slot argument = slot_holding(truth);
            return constant(current.type, program_.perform(current, &argument, *folded_));
        };
        const value_id yes = result_for(true);
        return select(condition, yes, result_for(false));
    }

    /// A call that fails is left to fail when, and if, it is reached.
    std::optional<value_id> fold(const step& current, const fast_operation& made) {
        slot arguments[most_parameters]{};
        for (std::size_t i = 0; i < made.count; ++i) {
            if (!is_constant(made.in[i])) {
                return std::nullopt;
            }
            arguments[i] = at(made.in[i]).content;
        }
        slot result{};
        try {
            result = program_.perform(current, arguments, *folded_);
        } catch (const std::exception&) {
            return std::nullopt;
        }
        return constant(current.type, result);
    }

    const Program& program_;
    const plan& plan_;
    speculation<Program> speculation_;
    folding_space& folded_;
    buffer<value_id> values_;
};

} // namespace dialex::detail
