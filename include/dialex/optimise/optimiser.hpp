#pragma once

#include <dialex/check/plan/plan.hpp>
#include <dialex/optimise/fast_plan.hpp>
#include <dialex/optimise/pruning.hpp>
#include <dialex/optimise/rewriter.hpp>
#include <dialex/optimise/speculation.hpp>
#include <dialex/support/buffer.hpp>
#include <dialex/support/platform.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

namespace dialex::detail {

/// A plan that can say what its calls are. `fold` gives the constant that a call comes to, on the
/// constants that are its inputs; or `no_value`, as for one that fails.
template <class T>
concept optimisable = requires(const T& program, step_id id, const fast_operation& call,
                               rewriter& out) {
    { program.view() } -> std::same_as<plan_view>;
    { program.semantics() } -> std::same_as<plan_semantics>;
    { program.overload_of(step{}) } -> std::same_as<const overload_info&>;
    { program.fold(id, call, out) } -> std::same_as<value_id>;
};

/// Makes a fast plan, in the compiler or at run time: folds constants, shares repeated work, drops
/// the guards of cheap regions, exposes IEEE operations, and takes the rules' shortcuts.
template <optimisable Program>
class optimiser : rewriter {
public:
    /// For the body and `tail`.
    [[DIALEX_DETAIL_NOINLINE]] static constexpr fast_plan run(const Program& program,
                                                              const plan_tail& tail,
                                                              engine_kind engine,
                                                              bool has_computed_columns = false) {
        plan_view checked = program.view();
        checked.has_computed_columns = has_computed_columns;
        optimiser self(program, checked, engine);
        self.translate(0, self.plan_.outline->body_end);
        self.translate(tail.begin, tail.end);
        for (const data_type type : tail.result.types) {
            const value_id present = self.value_of(tail.result[type].present);
            self.made_.outputs.push_back({type, present, self.value_of(tail.result[type].value)});
        }
        prune(self.made_);
        return std::move(self.made_);
    }

private:
    constexpr optimiser(const Program& program, const plan_view& checked, engine_kind engine)
        : rewriter(checked.steps.size(), checked.texts, program.semantics(), engine),
          program_(program), plan_(checked), deferred_(program, checked),
          speculation_(program, checked, deferred_, engine), values_(plan_.steps.size(), no_value) {
    }

    /// A step of a region that never runs may have any value.
    constexpr value_id value_of(step_id id) {
        if (values_[id] == no_value) {
            const step& held = plan_.steps[id];
            values_[id] = held.kind == step_kind::argument
                              ? shared({.opcode = opcode::argument,
                                        .type = held.type,
                                        .request = held.request(),
                                        .is_fixed = true,
                                        .id = held.id,
                                        .content = {held.wide_part}})
                              : constant(held.type, held.kind == step_kind::constant
                                                        ? encoded{held.wide_part, held.narrow_part}
                                                        : encoded{});
        }
        return values_[id];
    }

    [[DIALEX_DETAIL_NOINLINE]] constexpr void translate(std::uint32_t position, std::uint32_t end) {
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
                values_[id] = translate(id, made);
            } else if (made.in[0] == never) {
                position = current.id;
            } else if (guarded.push_back(made.in[0] != always &&
                                         (had_effect_ || !speculation_.always_runs(id)))) {
                open_region(made.in[0]);
            }
        }
    }

    constexpr value_id translate(step_id id, fast_operation& made) {
        switch (plan_.steps[id].kind) {
        case step_kind::load: return load(id, made);
        case step_kind::select: return choose(id, made);
        case step_kind::both: return both(made.in[0], made.in[1]);
        case step_kind::either: return either(made.in[0], made.in[1]);
        case step_kind::negation: return negation(made.in[0]);
        case step_kind::raise: return raise(id, made);
        default: return call(id, made);
        }
    }

    constexpr value_id choose(step_id id, const fast_operation& made) {
        const value_id chosen = select(made.in[0], made.in[1], made.in[2]);
        if (deferred_[id] != testing::for_branches || at(chosen).is_known_finite()) {
            return chosen;
        }
        return shared({.opcode = opcode::arithmetic,
                       .type = data_type::number,
                       .ieee = op::unary_plus,
                       .treatment = treatment::give_up,
                       .can_fail = true,
                       .count = 1,
                       .in = {chosen}});
    }

    constexpr value_id raise(step_id id, fast_operation& made) {
        if (!had_effect_) {
            return append({.opcode = opcode::give_up, .can_fail = true});
        }
        made.opcode = opcode::raise;
        made.id = id;
        return as_written(id, made);
    }

    /// An operation that runs, and fails, just as its step would.
    constexpr value_id as_written(step_id id, fast_operation& made) {
        append({.opcode = opcode::answer_for, .can_fail = true, .id = id});
        made.can_fail = true;
        return append(made);
    }

    constexpr value_id load(step_id id, fast_operation& made) {
        const cell_request request = plan_.request_of(plan_.steps[id]);
        made.opcode = opcode::load;
        made.request = request;
        made.is_fixed = request.is_parameter && !request.is_computed;
        made.can_fail = request.is_computed;
        if (had_effect_) {
            return as_written(id, made);
        }
        // As for a call, text that is built twice counts twice.
        return request.is_computed && is_byte_string(made.type) ? append(made) : shared(made);
    }

    constexpr value_id call(step_id id, fast_operation& made) {
        const step& current = plan_.steps[id];
        const overload_info& called = program_.overload_of(current);
        const bool builds = called.lead == lead::context;
        // Folding and shortcuts overstate what is used of the limits, and may give up for that.
        const bool may_give_up = !plan_.outline->has_effects;
        made.opcode = current.kind == step_kind::call ? opcode::call : opcode::host_call;
        if (called.effect == effect::any) {
            had_effect_ = true;
            forget_values();
            return as_written(id, made);
        }
        if (called.effect == effect::none && (may_give_up || !builds) && takes_constants(made)) {
            if (const value_id result = program_.fold(id, made, *this); result != no_value) {
                return result;
            }
        }
        if (called.can_fail && had_effect_) {
            return as_written(id, made);
        }
        if (is_comparison(called.ieee)) {
            return compare(called.ieee, made.in[0], made.in[1]);
        }
        made.can_fail = called.can_fail;
        if (called.ieee != op::none) {
            made.opcode = opcode::arithmetic;
            made.ieee = called.ieee;
            made.can_fail = called.can_fail && deferred_[id] != testing::after_choice;
            made.treatment = made.can_fail     ? treatment::give_up
                             : called.can_fail ? treatment::none
                                               : treatment::to_nan;
            return shared(made);
        }
        made.is_fixed = made.opcode == opcode::call && takes_fixed_values(made);
        if (made.opcode == opcode::call && may_give_up) {
            if (const value_id result = by_shortcut(made); result != no_value) {
                return result;
            }
        }
        if (made.count == 1 && called.parameters[0] == data_type::logical && !called.can_fail &&
            !builds && called.effect == effect::none) {
            return tabulate(id, made);
        }
        // Text that is built twice counts twice against the memory limit.
        return builds ? append(made) : shared(made);
    }

    [[nodiscard]] constexpr bool takes_constants(const fast_operation& call) const noexcept {
        std::size_t i = 0;
        while (i < call.count && is_constant(call.in[i])) {
            ++i;
        }
        return i == call.count;
    }

    [[nodiscard]] constexpr bool takes_fixed_values(const fast_operation& call) const noexcept {
        std::size_t i = 0;
        while (i < call.count && at(call.in[i]).is_fixed) {
            ++i;
        }
        return i == call.count;
    }

    /// A function of one logical is a choice between its two values.
    constexpr value_id tabulate(step_id id, const fast_operation& made) {
        const auto result_for = [&](value_id truth) {
            fast_operation settled = made;
            settled.in[0] = truth;
            return program_.fold(id, settled, *this);
        };
        const value_id yes = result_for(always);
        const value_id no = result_for(never);
        return yes == no_value || no == no_value ? shared(made) : select(made.in[0], yes, no);
    }

    const Program& program_;
    plan_view plan_;
    deferral<Program> deferred_;
    speculation<Program> speculation_;
    buffer<value_id> values_;
    /// An effect cannot be run again, so what follows one must not give up.
    bool had_effect_ = false;
};

} // namespace dialex::detail
