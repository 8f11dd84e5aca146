#pragma once

#include <dialex/check/plan.hpp>
#include <dialex/check/plan_builder.hpp>
#include <dialex/check/rule_table.hpp>
#include <dialex/core/diagnostic.hpp>
#include <dialex/core/pointer.hpp>

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <span>
#include <string_view>
#include <utility>

namespace dialex::detail {

/// A checked subexpression.
struct operand : alternatives {
    /// Its steps, until they are taken.
    fragment code;
    /// What an `annotation` parameter receives.
    step_id note = never;
    /// Facts that are the dialect's own.
    std::uint32_t tag = 0;
    /// The declared width of the field that it is.
    std::int32_t width = 0;

    constexpr operand() = default;
    constexpr operand(data_type type, step_id value, step_id present = always) noexcept {
        types = type;
        defined = present;
        (*this)[type] = {present, value};
    }
};

using operands = std::span<operand>;

/// The overloads that an operator or a name stands for.
struct callee {
    const overload_info* table = nullptr;
    std::uint16_t first = no_overload;
    bool host = false;
    std::string_view name;
    rule_traits traits;

    /// Iterates over the overloads.
    struct cursor {
        const overload_info* table;
        std::uint16_t at;

        constexpr const overload_info& operator*() const noexcept { return table[at]; }
        constexpr void operator++() noexcept { at = table[at].next; }
        constexpr bool operator!=(const cursor& other) const noexcept { return at != other.at; }
    };
    [[nodiscard]] constexpr cursor begin() const noexcept { return {table, first}; }
    [[nodiscard]] constexpr cursor end() const noexcept { return {table, no_overload}; }
};

/// Turns operands of uncertain type, which may be NULL, into statically typed steps: one guarded
/// call for each overload that can apply. Dialects build their own rules from these pieces.
class lowering : public plan_builder {
public:
    constexpr lowering(const rule_table& table, std::size_t node_count)
        : plan_builder(node_count), rules_(table) {}

protected:
    /// Runs an operand's steps here.
    constexpr operand& take(operand& taken) noexcept {
        splice(std::exchange(taken.code, {}));
        return taken;
    }

    constexpr void take(operands all) noexcept {
        for (operand& each : all) {
            take(each);
        }
    }

    /// Runs an operand's steps only where `condition` is true.
    [[gnu::noinline]] constexpr operand& take_when(step_id condition, operand& taken) {
        const step_id guard = taken.code.first == never ? always : condition;
        begin_when(guard);
        take(taken);
        end_when(guard);
        return taken;
    }

    [[nodiscard]] constexpr callee callee_of(const rule_info* rule) const noexcept {
        return is_none(rule)
                   ? callee{}
                   : callee{rules_.overloads, rule->first, false, rule->name, rule->traits};
    }
    [[nodiscard, gnu::noinline]] constexpr callee rule(op operation) const noexcept {
        return callee_of(rules_.find(operation));
    }
    [[nodiscard, gnu::noinline]] constexpr callee rule(std::string_view name) const noexcept {
        return callee_of(rules_.find(name));
    }

    /// `yes` where `condition` is true, else `no`.
    [[gnu::noinline]] constexpr operand merge(step_id condition, const operand& yes,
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
        return merged;
    }

    /// Gives an operand this value where it would be NULL.
    [[gnu::noinline]] constexpr operand& fill_null(operand& filled, data_type type, step_id value) {
        if (filled.defined != always) {
            include(filled, type, negation(filled.defined), value);
            filled.defined = always;
            tidy(filled);
        }
        return filled;
    }

    /// Makes an operand NULL where `condition` is false.
    [[gnu::noinline]] constexpr void keep_when(step_id condition, operand& kept) {
        kept.defined = both(condition, kept.defined);
        for (const data_type type : kept.types) {
            kept[type].present =
                kept.types.several() ? both(condition, kept[type].present) : kept.defined;
        }
    }

    /// Adds a case to an operand. No other may be present where `present` is true.
    [[gnu::noinline]] constexpr void include(operand& whole, data_type type, step_id present,
                                             step_id value) {
        alternative& slot = whole[type];
        slot.value = whole.types.has(type) ? select(present, value, slot.value) : value;
        slot.present = either(slot.present, present);
        whole.types.add(type);
    }

    /// Puts an operand's `from` case through a one-argument overload of `rule`: one that gives
    /// `to`, unless that is `any`. False if there is none.
    [[gnu::noinline]] constexpr bool recast(operand& changed, data_type from, const callee& rule,
                                            data_type to = data_type::any) {
        for (const overload_info& candidate : rule) {
            if (changed.types.has(from) && candidate.arity == 1 &&
                candidate.parameters[0] == from &&
                (to == data_type::any || candidate.result == to)) {
                const step_id present = changed[from].present;
                const step_id value = call_overload(rule, candidate, {&changed, 1}, present);
                changed.types.remove(from);
                changed[from] = {};
                include(changed, candidate.result, present, value);
                tidy(changed);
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

    /// An operand's case of one type, or `fallback` where that is not present.
    [[gnu::noinline]] constexpr operand or_else(data_type type, const operand& source,
                                                step_id fallback) {
        return {type, select(source[type].present, source[type].value, fallback)};
    }

    /// The types that the overloads of `arity` arguments take at `position`.
    static constexpr type_set parameter_types(const callee& rule, std::size_t arity,
                                              std::size_t position) noexcept {
        type_set taken;
        for (const overload_info& candidate : rule) {
            if (candidate.arity == arity) {
                taken.add(candidate.parameters[position]);
            }
        }
        return taken;
    }

    /// Converts each argument's cases that no overload takes, where the policy has a way.
    [[gnu::noinline]] constexpr void convert_arguments(const callee& rule, operands arguments) {
        for (std::size_t i = 0; i < arguments.size(); ++i) {
            const type_set wanted = parameter_types(rule, arguments.size(), i);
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

    struct dispatched {
        operand result;
        /// How many overloads can apply.
        std::size_t matches = 0;
        /// Where no argument is NULL and yet none does.
        step_id mismatch = never;
    };

    /// Calls whichever overload suits the arguments as they are. NULL in gives NULL out.
    [[gnu::noinline]] constexpr dispatched dispatch(const callee& rule, operands arguments) {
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
            if (!suits(candidate, arguments)) {
                continue;
            }
            step_id guard = combinations == 1 ? all_defined : always;
            for (std::size_t i = 0; i < arguments.size() && combinations != 1; ++i) {
                guard = both(guard, arguments[i][candidate.parameters[i]].present);
            }
            const step_id value = call_overload(rule, candidate, arguments, guard);
            matched = combinations > 1 ? either(matched, guard) : guard;
            if (candidate.optional_result) {
                guard = both(guard, add_step({step_kind::host_answered}));
                optional = true;
            }
            include(made.result, candidate.result, guard, value);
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
    [[gnu::noinline]] constexpr operand apply(const callee& rule, operand argument) {
        return dispatch(rule, {&argument, 1}).result;
    }
    [[gnu::noinline]] constexpr operand apply(const callee& rule, const operand& left,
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
    [[gnu::noinline]] constexpr step_id is_true(const operand& tested) {
        return both(tested[data_type::logical].present, tested[data_type::logical].value);
    }

    static constexpr operand logical(step_id value) noexcept { return {data_type::logical, value}; }

    rule_table rules_;

private:
    /// An operand with no type at all, a bare NULL, suits any parameter.
    static constexpr bool suits(const overload_info& candidate, operands arguments) noexcept {
        if (candidate.arity != arguments.size()) {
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

    static constexpr void tidy(operand& value) noexcept {
        if (!value.types.empty() && !value.types.several()) {
            value[*value.types].present = value.defined;
        }
    }

    [[gnu::noinline]] constexpr step_id call_overload(const callee& rule,
                                                      const overload_info& chosen,
                                                      operands arguments, step_id guard) {
        if (guard == never) {
            return zero(chosen.result);
        }
        step_id values[most_parameters]{};
        std::size_t count = 0;
        for (std::size_t i = 0; i < chosen.arity; ++i) {
            values[count++] = arguments.data()[i][chosen.parameters[i]].value;
            if ((chosen.annotated >> i & 1) != 0) {
                values[count++] = arguments.data()[i].note;
            }
        }
        plan_.outline.has_effects = plan_.outline.has_effects || chosen.effect == effect::any;
        begin_when(guard);
        const step_id value = add_step({.kind = rule.host ? step_kind::host_call : step_kind::call,
                                        .type = chosen.result,
                                        .id = static_cast<std::uint32_t>(&chosen - rule.table)},
                                       values, count);
        end_when(guard);
        return value;
    }
};

} // namespace dialex::detail
