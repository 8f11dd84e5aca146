#pragma once

#include <dialex/check/lowering.hpp>
#include <dialex/check/operand.hpp>
#include <dialex/check/origins.hpp>
#include <dialex/support/platform.hpp>

#include <cstddef>

/// Changes the types of operands, by the policy's rules.
namespace dialex::detail {

constexpr void replace_case(lowering& steps, operand& changed, const callee& rule,
                            const overload_info& chosen) {
    const data_type from = chosen.parameters[0];
    const step_id present = changed[from].present;
    const step_id value =
        steps.call_overload(rule, chosen, {&changed, 1}, present)[chosen.result].value;
    changed.types.remove(from);
    changed[from] = {};
    steps.include(changed, chosen.result, present, value);
    lowering::tidy(changed);
}

/// A number as text, which is where its origin shows.
constexpr void spell_number(lowering& steps, operand& changed, const callee& rule,
                            const overload_info& chosen) {
    if (changed.origin.is_letter) {
        steps.read_as_letter(changed, always);
        return;
    }
    const operand digits = long_digits_of(steps, shorten_float(steps, changed));
    if (digits.defined != never) {
        step_id& ordinary = changed[chosen.parameters[0]].present;
        ordinary = steps.both(ordinary, steps.negation(digits.defined));
        steps.include(changed, data_type::text, digits.defined, digits[data_type::text].value);
    }
    replace_case(steps, changed, rule, chosen);
    changed.origin = {};
}

/// Puts an operand's `from` case through a one-argument overload of `rule`: one that gives
/// `to`, unless that is `any`. False if there is none.
[[DIALEX_DETAIL_NOINLINE]] constexpr bool recast(lowering& steps, operand& changed, data_type from,
                                                 const callee& rule,
                                                 data_type to = data_type::any) {
    for (const overload_info& candidate : rule) {
        if (changed.types.has(from) && candidate.arity == 1 && candidate.parameters[0] == from &&
            (to == data_type::any || candidate.result == to)) {
            if (candidate.result == data_type::text && from == changed.number_type()) {
                spell_number(steps, changed, rule, candidate);
            } else {
                replace_case(steps, changed, rule, candidate);
            }
            return true;
        }
    }
    return false;
}

/// `recast` for every case that `rule` has an overload for.
[[DIALEX_DETAIL_NOINLINE]] constexpr operand&
recast_all(lowering& steps, operand& changed, const callee& rule, data_type to = data_type::any) {
    for (const data_type from : type_set(changed.types)) {
        if (from != to) {
            recast(steps, changed, from, rule, to);
        }
    }
    return changed;
}

/// The step that holds an operand, which is never NULL, after conversion to `to`.
[[DIALEX_DETAIL_NOINLINE]] constexpr step_id converted(lowering& steps, operand changed,
                                                       data_type to) {
    return recast_all(steps, changed, steps.rule(op::convert), to)[to].value;
}

/// Converts each argument's cases that no overload takes, where the policy has a way.
[[DIALEX_DETAIL_NOINLINE]] constexpr void convert_arguments(lowering& steps, const callee& rule,
                                                            operands arguments) {
    for (std::size_t i = 0; i < arguments.size(); ++i) {
        const type_set wanted = rule.parameter_types(arguments.size(), i);
        type_set unwanted = arguments[i].types;
        unwanted.remove(wanted);
        for (const data_type from : unwanted) {
            for (const data_type to :
                 {data_type::decimal, data_type::number, data_type::text, data_type::logical}) {
                if (wanted.has(to) &&
                    recast(steps, arguments[i], from, steps.rule(op::convert), to)) {
                    break;
                }
            }
        }
    }
}

} // namespace dialex::detail
