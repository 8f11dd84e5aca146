#pragma once

#include <dialex/check/lowering.hpp>
#include <dialex/check/operand.hpp>
#include <dialex/check/origins.hpp>

#include <cstddef>

namespace dialex::detail {

/// Changes the types of operands, by the policy's rules.
class conversions : public lowering {
public:
    using lowering::lowering;

    /// Puts an operand's `from` case through a one-argument overload of `rule`: one that gives
    /// `to`, unless that is `any`. False if there is none.
    [[gnu::noinline]] constexpr bool recast(operand& changed, data_type from, const callee& rule,
                                            data_type to = data_type::any) {
        for (const overload_info& candidate : rule) {
            if (changed.types.has(from) && candidate.arity == 1 &&
                candidate.parameters[0] == from &&
                (to == data_type::any || candidate.result == to)) {
                if (candidate.result == data_type::text && from == changed.number_type()) {
                    spell(changed, rule, candidate);
                } else {
                    replace_case(changed, rule, candidate);
                }
                return true;
            }
        }
        return false;
    }

    /// `recast` for every case that `rule` has an overload for.
    [[gnu::noinline]] constexpr operand& recast_all(operand& changed, const callee& rule,
                                                    data_type to = data_type::any) {
        for (const data_type from : type_set(changed.types)) {
            if (from != to) {
                recast(changed, from, rule, to);
            }
        }
        return changed;
    }

    /// The step that holds an operand, which is never NULL, after conversion to `to`.
    [[gnu::noinline]] constexpr step_id converted(operand changed, data_type to) {
        return recast_all(changed, rule(op::convert), to)[to].value;
    }

    /// Converts each argument's cases that no overload takes, where the policy has a way.
    [[gnu::noinline]] constexpr void convert_arguments(const callee& rule, operands arguments) {
        for (std::size_t i = 0; i < arguments.size(); ++i) {
            const type_set wanted = rule.parameter_types(arguments.size(), i);
            type_set unwanted = arguments[i].types;
            unwanted.remove(wanted);
            for (const data_type from : unwanted) {
                for (const data_type to :
                     {data_type::decimal, data_type::number, data_type::text, data_type::logical}) {
                    if (wanted.has(to) && recast(arguments[i], from, this->rule(op::convert), to)) {
                        break;
                    }
                }
            }
        }
    }

private:
    constexpr void replace_case(operand& changed, const callee& rule, const overload_info& chosen) {
        const data_type from = chosen.parameters[0];
        const step_id present = changed[from].present;
        const step_id value =
            call_overload(rule, chosen, {&changed, 1}, present)[chosen.result].value;
        changed.types.remove(from);
        changed[from] = {};
        include(changed, chosen.result, present, value);
        tidy(changed);
    }

    /// A number as text, which is where its origin shows.
    constexpr void spell(operand& changed, const callee& rule, const overload_info& chosen) {
        if (changed.origin.is_letter) {
            read_as_letter(changed, always);
            return;
        }
        const operand digits = long_digits_of(*this, shorten_float(*this, changed));
        if (digits.defined != never) {
            step_id& ordinary = changed[chosen.parameters[0]].present;
            ordinary = both(ordinary, negation(digits.defined));
            include(changed, data_type::text, digits.defined, digits[data_type::text].value);
        }
        replace_case(changed, rule, chosen);
        changed.origin = {};
    }
};

} // namespace dialex::detail
