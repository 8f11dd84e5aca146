#pragma once

#include <dialex/dsl/define.hpp>
#include <dialex/mvbasic/checker.hpp>
#include <dialex/support/platform.hpp>

/// The functions that ask about a name, and not about its value.
namespace dialex::mvbasic {
namespace detail {

template <bool Assigned>
[[DIALEX_DETAIL_COLD]] constexpr operand name_test(checker& dialect, const callee& called,
                                                   operands arguments) {
    if (dialect.steps.take(arguments[0]).tag != checker::is_name_test) {
        dialect.report(error_kind::syntax) << called.name << " takes the name of a variable";
    }
    const step_id has_value = dialect.steps.is_true(arguments[0]);
    return logical(Assigned ? has_value : dialect.steps.negation(has_value));
}

inline constexpr rule_traits takes_a_name = special_form(1, 1).with_marks(asks_about_name);

} // namespace detail

/// Whether a variable has a value. "" counts as one.
inline constexpr auto assigned =
    detail::define_form<"ASSIGNED", detail::name_test<true>, detail::takes_a_name>();
inline constexpr auto unassigned =
    detail::define_form<"UNASSIGNED", detail::name_test<false>, detail::takes_a_name>();

namespace detail {
using variable_functions = rules<assigned, unassigned>;
} // namespace detail

} // namespace dialex::mvbasic
