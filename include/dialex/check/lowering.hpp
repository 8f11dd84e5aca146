#pragma once

#include <dialex/check/operand.hpp>
#include <dialex/check/plan/builder.hpp>
#include <dialex/check/plan/plan.hpp>
#include <dialex/check/rules/rule_table.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/syntax/diagnostic.hpp>

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <span>
#include <string_view>
#include <utility>

namespace dialex::detail {

/// Turns operands of uncertain type, which may be NULL, into statically typed steps: one guarded
/// call for each overload that can apply. Dialects build their own rules from these pieces.
class lowering : public plan_builder {
public:
    constexpr lowering(const rule_table& table, std::size_t node_count)
        : plan_builder(node_count), rules_(table) {}

    /// Runs an operand's steps here.
    constexpr operand& take(operand& taken) noexcept {
        splice(std::exchange(taken.code, {}));
        return taken;
    }

    [[DIALEX_DETAIL_NOINLINE]] constexpr void take(operands all) noexcept {
        for (operand& each : all) {
            take(each);
        }
    }

    /// Runs an operand's steps only where `condition` is true, so that it can be merged.
    [[DIALEX_DETAIL_NOINLINE]] constexpr operand& take_when(step_id condition, operand& taken) {
        const step_id guard = taken.code.first == never ? always : condition;
        begin_when(guard);
        load_exact(take(taken));
        end_when(guard);
        return taken;
    }

    [[nodiscard]] constexpr callee callee_of(const rule_info* rule) const noexcept {
        return is_none(rule) ? callee{}
                             : callee{rules_.overloads, rule->first,     false,       rule->name,
                                      rule->traits,     rule->operation, rule->layout};
    }
    [[nodiscard, DIALEX_DETAIL_NOINLINE]] constexpr callee rule(op operation) const noexcept {
        return callee_of(rules_.find(operation));
    }
    [[nodiscard, DIALEX_DETAIL_NOINLINE]] constexpr callee
    rule(std::string_view name) const noexcept {
        return callee_of(rules_.find(name));
    }

    /// `yes` where `condition` is true, else `no`. Each has been through `load_exact`.
    [[DIALEX_DETAIL_NOINLINE]] constexpr operand merge(step_id condition, const operand& yes,
                                                       const operand& no) {
        operand merged;
        merged.types = yes.types;
        merged.types.add(no.types);
        merged.defined = select(condition, yes.defined, no.defined);
        for (const data_type type : merged.types) {
            merged[type].present = merged.types.several()
                                       ? select(condition, yes[type].present, no[type].present)
                                       : merged.defined;
            merged[type].value = !no.types.has(type) ? yes[type].value
                                 : !yes.types.has(type)
                                     ? no[type].value
                                     : select(condition, yes[type].value, no[type].value);
        }
        if (yes.note > always && no.note > always) {
            merged.note = select(condition, yes.note, no.note);
        }
        if (yes.has_number() && no.has_number()) {
            merged.origin = merge(condition, yes.origin, no.origin);
        } else {
            merged.origin = (yes.has_number() ? yes : no).origin;
        }
        read_as_letter(merged, merged.types.has(data_type::text) ? always : never);
        return merged;
    }

    /// Reads the exact form of a number, if it has one and that has not been done.
    [[DIALEX_DETAIL_NOINLINE]] constexpr operand& load_exact(operand& held) {
        if (const step_id loaded = std::exchange(held.origin.loaded, never); loaded != never) {
            held.origin.nearest = read_again(loaded, data_type::decimal, aspect::content);
            held.origin.excess = read_again(loaded, data_type::number, aspect::excess);
        }
        return held;
    }

    /// Makes a `char` its letter where `condition` is true.
    [[DIALEX_DETAIL_NOINLINE]] constexpr void read_as_letter(operand& changed, step_id condition) {
        if (!changed.origin.is_letter || !changed.has_number() || condition == never) {
            return;
        }
        const data_type type = changed.number_type();
        const alternative code = changed[type];
        mark_letters(code.value);
        const operand letter =
            apply(rule("(letter)"), {type, code.value, both(code.present, condition)},
                  logical(changed.origin.is_literal ? always : never));
        changed[type].present = both(code.present, negation(condition));
        changed.types.remove(condition == always ? type : type_set());
        include(changed, data_type::text, letter.defined, letter[data_type::text].value);
        changed.origin.is_letter = false;
        tidy(changed);
    }

    /// Gives an operand this value where it would be NULL.
    [[DIALEX_DETAIL_NOINLINE]] constexpr operand& fill_null(operand& filled, data_type type,
                                                            step_id value) {
        if (filled.defined != always) {
            include(filled, type, negation(filled.defined), value);
            filled.defined = always;
            tidy(filled);
        }
        return filled;
    }

    /// Makes an operand NULL where `condition` is false.
    [[DIALEX_DETAIL_NOINLINE]] constexpr void keep_when(step_id condition, operand& kept) {
        kept.defined = both(condition, kept.defined);
        for (const data_type type : kept.types) {
            kept[type].present =
                kept.types.several() ? both(condition, kept[type].present) : kept.defined;
        }
    }

    /// Adds a case to an operand. No other may be present where `present` is true.
    [[DIALEX_DETAIL_NOINLINE]] constexpr void include(operand& whole, data_type type,
                                                      step_id present, step_id value) {
        alternative& slot = whole[type];
        slot.value = whole.types.has(type) ? select(present, value, slot.value) : value;
        slot.present = either(slot.present, present);
        whole.types.add(type);
    }

    /// An operand's case of one type, or `fallback` where that is not present.
    [[DIALEX_DETAIL_NOINLINE]] constexpr operand or_else(data_type type, const operand& source,
                                                         step_id fallback) {
        return {type, select(source[type].present, source[type].value, fallback)};
    }

    struct dispatched {
        operand result;
        /// How many overloads can apply.
        std::size_t matches = 0;
        /// Where no argument is NULL and yet none does.
        step_id mismatch = never;
    };

    /// Calls whichever overload suits the arguments as they are. NULL in gives NULL out.
    [[DIALEX_DETAIL_NOINLINE]] constexpr dispatched dispatch(const callee& rule,
                                                             operands arguments) {
        dispatched made;
        std::size_t combinations = 1;
        made.result.defined = always;
        for (const operand& argument : arguments) {
            combinations *= argument.types.size();
            made.result.defined = both(made.result.defined, argument.defined);
        }
        const step_id all_defined = made.result.defined;
        step_id matched = never;
        bool optional = false;
        for (const overload_info& candidate : rule) {
            if (!suits(candidate, arguments) || is_hidden(rule, candidate)) {
                continue;
            }
            step_id guard = combinations == 1 ? all_defined : always;
            for (std::size_t i = 0; i < arguments.size() && combinations != 1; ++i) {
                guard = both(guard, arguments[i][candidate.parameters[i]].present);
            }
            const operand result = call_overload(rule, candidate, arguments, guard);
            matched = combinations > 1 ? either(matched, guard) : guard;
            optional = optional || candidate.packs_result;
            for (const data_type type : result.types) {
                include(made.result, type, result[type].present, result[type].value);
            }
            made.result.origin = made.matches == 0 ? result.origin : origin{};
            ++made.matches;
        }
        if (made.matches < combinations) {
            made.mismatch = both(all_defined, negation(matched));
        }
        if (optional || made.matches < combinations) {
            made.result.defined = never;
            for (const data_type type : made.result.types) {
                made.result.defined = either(made.result.defined, made.result[type].present);
            }
        }
        tidy(made.result);
        return made;
    }

    /// `dispatch` for a rule that is known to suit.
    [[DIALEX_DETAIL_NOINLINE]] constexpr operand apply(const callee& rule, operand argument) {
        return dispatch(rule, {&argument, 1}).result;
    }
    [[DIALEX_DETAIL_NOINLINE]] constexpr operand apply(const callee& rule, const operand& left,
                                                       const operand& right) {
        operand pair[]{left, right};
        return dispatch(rule, pair).result;
    }

    /// The first result whose condition holds, of `condition, result, ..., last result`. Only what
    /// is needed runs. `truth` turns a taken condition into a flag.
    template <class Truth>
    constexpr operand first_that_holds(operands branches, Truth truth) {
        operand made;
        step_id undecided = always;
        for (std::size_t i = 0; i + 1 < branches.size(); i += 2) {
            begin_when(undecided);
            const step_id holds = truth(take(branches[i]));
            end_when(undecided);
            const step_id chosen = both(undecided, holds);
            take_when(chosen, branches[i + 1]);
            made = i == 0 ? branches[1] : merge(chosen, branches[i + 1], made);
            undecided = both(undecided, negation(holds));
        }
        return merge(undecided, take_when(undecided, branches.back()), made);
    }

    /// AND or OR of two conditions. A lazy one runs the right only where the left does not decide.
    template <class Truth>
    constexpr operand connective(op meaning, operands sides, bool lazy, Truth truth) {
        const bool conjunction = meaning == op::logical_and;
        const step_id left = truth(take(sides[0]));
        const step_id goes_on = !lazy ? always : conjunction ? left : negation(left);
        begin_when(goes_on);
        const step_id right = truth(take(sides[1]));
        end_when(goes_on);
        return logical(conjunction ? both(left, right) : either(left, right));
    }

    /// Whether an operand is a logical that is true.
    [[DIALEX_DETAIL_NOINLINE]] constexpr step_id is_true(const operand& tested) {
        return both(tested[data_type::logical].present, tested[data_type::logical].value);
    }

    /// A call of one overload, on these steps, where `guard` is true.
    [[DIALEX_DETAIL_NOINLINE]] constexpr operand result_of(const callee& rule,
                                                           const overload_info& chosen,
                                                           std::span<const step_id> values,
                                                           step_id guard) {
        const data_type type = chosen.packs_result ? data_type::raw : chosen.result;
        operand made(type, never, guard);
        if (guard == never) {
            made[type].value = zero(type);
        } else {
            built().outline.has_effects =
                built().outline.has_effects || chosen.effect == effect::any;
            begin_when(guard);
            made[type].value = add_step({.kind = rule.host ? step_kind::host_call : step_kind::call,
                                         .type = type,
                                         .id = static_cast<std::uint32_t>(&chosen - rule.table)},
                                        values.data(), values.size());
            if (rule.operation == op::not_equal && chosen.operation == op::equal) {
                made = logical(negation(truth_of(operand(type, made[type].value))));
                made.defined = made[data_type::logical].present = guard;
            }
            end_when(guard);
        }
        return rule.host ? from_host(chosen, made) : made;
    }

    static constexpr void tidy(operand& value) noexcept {
        if (!value.types.empty() && !value.types.several()) {
            value[*value.types].present = value.defined;
        }
    }

    [[DIALEX_DETAIL_NOINLINE]] constexpr operand call_overload(const callee& rule,
                                                               const overload_info& chosen,
                                                               operands arguments, step_id guard) {
        step_id values[most_parameters]{};
        std::size_t count = 0;
        for (std::size_t i = 0; i < chosen.arity; ++i) {
            const operand& given = arguments.data()[i];
            values[count++] = given[chosen.parameters[i]].value;
            if ((chosen.annotated >> i & 1) != 0) {
                values[count++] = given.note;
            }
            if ((chosen.spelt >> i & 1) != 0) {
                values[count++] = given.digits != never ? given.digits : zero(data_type::text);
            }
        }
        return result_of(rule, chosen, {values, count}, guard);
    }

    [[nodiscard]] constexpr const rule_table& rules() const noexcept { return rules_; }

private:
    /// An operand with no type at all, a bare NULL, suits any parameter.
    static constexpr bool suits(const overload_info& candidate, operands arguments) noexcept {
        if (candidate.arity != arguments.size() || candidate.packs) {
            return false;
        }
        for (std::size_t i = 0; i < candidate.arity; ++i) {
            const type_set types = arguments.data()[i].types;
            if (!types.empty() && !types.has(candidate.parameters[i])) {
                return false;
            }
        }
        return true;
    }

    /// Whether an overload of `=` gives way to one that `==` or `<>` has of its own.
    static constexpr bool is_hidden(const callee& rule, const overload_info& candidate) noexcept {
        for (auto at = rule.begin();
             candidate.operation != rule.operation && (*at).operation == rule.operation; ++at) {
            if ((*at).same_parameters(candidate)) {
                return true;
            }
        }
        return false;
    }

    /// What a policy's `=` gave, which need not be a logical.
    constexpr step_id truth_of(operand given) {
        for (const overload_info& candidate : rule(op::convert)) {
            if (given.types == candidate.parameters[0] && candidate.result == data_type::logical) {
                given = call_overload(rule(op::convert), candidate, {&given, 1}, always);
            }
        }
        return is_true(given);
    }

    constexpr origin merge(step_id condition, const origin& yes, const origin& no) {
        origin merged{.single = select(condition, yes.single, no.single),
                      .exactness = yes.exactness > no.exactness ? yes.exactness : no.exactness,
                      .is_letter = yes.is_letter && no.is_letter,
                      .is_literal = yes.is_literal && no.is_literal};
        const auto choose = [&](data_type type, step_id a, step_id b) {
            a = a == never ? zero(type) : a;
            return select(condition, a, b == never ? zero(type) : b);
        };
        if (merged.exactness != exactness::none) {
            merged.nearest = choose(data_type::decimal, yes.nearest, no.nearest);
            merged.excess = choose(data_type::number, yes.excess, no.excess);
        }
        return merged;
    }

    /// Unpacks what a host's function gave, and notes its origin.
    [[DIALEX_DETAIL_COLD]] constexpr operand from_host(const overload_info& chosen,
                                                       const operand& given) {
        operand made = chosen.packs_result ? operand() : given;
        for (const data_type type : !chosen.packs_result              ? type_set()
                                    : chosen.result == data_type::any ? type_set::all()
                                                                      : chosen.result) {
            const step_id present = is_true(
                apply(rule("(holds)"), given, {data_type::number, number(static_cast<int>(type))}));
            const operand held = apply(rule("(unpack)"), given, {type, zero(type)});
            include(made, type, present, held[type].value);
            made.defined = either(made.defined, present);
        }
        made.origin = {.single = chosen.gives_float ? always : never,
                       .is_letter = chosen.gives_letter};
        if (chosen.gives_exact) {
            const alternative exact = made[data_type::decimal];
            made.origin.nearest = select(exact.present, exact.value, zero(data_type::decimal));
            made.origin.excess = zero(data_type::number);
            made.origin.exactness = exactness::certain;
        }
        return made;
    }

    rule_table rules_;
};

} // namespace dialex::detail
