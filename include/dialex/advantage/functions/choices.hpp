#pragma once

#include <dialex/advantage/checker.hpp>
#include <dialex/dsl/define.hpp>
#include <dialex/support/platform.hpp>

/// The functions that evaluate only the arguments that they need.
namespace dialex::advantage {
namespace detail {

[[DIALEX_DETAIL_COLD]] constexpr operand choose(checker& dialect, const callee& /*called*/,
                                                operands arguments) {
    operand& condition = dialect.steps.take(arguments[0]);
    dialect.require(data_type::logical, condition, "the condition of IIF");
    const step_id yes = dialect.steps.is_true(condition);
    dialect.steps.take_when(yes, arguments[1]);
    dialect.steps.take_when(dialect.is_false(condition), arguments[2]);
    operand made = dialect.steps.merge(yes, arguments[1], arguments[2]);
    dialect.steps.keep_when(condition.defined, made);
    dialect.shape.of_branches(made, condition.defined);
    made.tag = leading_collation(arguments);
    return made;
}

[[DIALEX_DETAIL_COLD]] constexpr operand first_defined(checker& dialect, const callee& /*called*/,
                                                       operands arguments) {
    operand made = dialect.steps.load_exact(dialect.steps.take(arguments[0]));
    for (operand& next : arguments.subspan(1)) {
        dialect.steps.read_as_letter(made, next.types == data_type::text ? always : never);
        const bool typed = made.types.size() == 1;
        const step_id missing = dialect.steps.negation(made.defined);
        dialect.steps.begin_when(missing);
        dialect.steps.read_as_letter(dialect.steps.load_exact(dialect.steps.take(next)),
                                     made.types == data_type::text ? always : never);
        if (typed) {
            dialect.require(*made.types, next, "each argument of COALESCE");
        }
        dialect.steps.end_when(missing);
        made = dialect.steps.merge(made.defined, made, next);
    }
    made.tag = leading_collation(arguments);
    made.width = 0;
    return made;
}

[[DIALEX_DETAIL_COLD]] constexpr operand in_list(checker& dialect, const callee& /*called*/,
                                                 operands arguments) {
    operand& sought = dialect.steps.take(arguments[0]);
    sought.tag &= ~is_null_keyword;
    step_id found = never;
    step_id all_differ = always;
    for (operand& candidate : arguments.subspan(1)) {
        candidate.tag &= ~is_null_keyword;
        const step_id goes_on = dialect.steps.negation(found);
        dialect.steps.begin_when(goes_on);
        const operand same = dialect.compare(op::equal, sought, dialect.steps.take(candidate));
        dialect.steps.end_when(goes_on);
        found = dialect.steps.either(found, dialect.steps.is_true(same));
        all_differ = dialect.steps.both(all_differ, same.defined);
    }
    return {data_type::logical, found, dialect.steps.either(found, all_differ)};
}

} // namespace detail

/// Evaluates one branch. The two may differ in type.
inline constexpr auto iif =
    detail::define_form<"IIF", detail::choose, detail::special_form(3, 3)>();
inline constexpr auto if_ = detail::define_form<"IF", detail::choose, detail::special_form(3, 3)>();

/// The first argument that is not NULL.
inline constexpr auto coalesce = detail::define_form<"COALESCE", detail::first_defined,
                                                     detail::special_form(1, detail::any_count)>();

/// Whether the first argument `=` one of up to 25 others.
inline constexpr auto inlist =
    detail::define_form<"INLIST", detail::in_list, detail::special_form(2, 26)>();

namespace detail {
using choice_functions = rules<iif, if_, coalesce, inlist>;
} // namespace detail

} // namespace dialex::advantage
