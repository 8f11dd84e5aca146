#pragma once

#include <dialex/dsl/define.hpp>
#include <dialex/micromine/checker.hpp>
#include <dialex/micromine/functions/angles.hpp>
#include <dialex/micromine/functions/dates.hpp>
#include <dialex/micromine/functions/numbers.hpp>
#include <dialex/micromine/functions/text.hpp>
#include <dialex/support/platform.hpp>

namespace dialex::micromine {

namespace detail {

[[DIALEX_DETAIL_COLD]] constexpr operand equals_any(checker& dialect, const callee& /*called*/,
                                                    operands arguments) {
    dialect.steps.take(arguments);
    step_id found = never;
    for (const operand& candidate : arguments.subspan(1)) {
        operand pair[]{arguments[0], candidate};
        found =
            dialect.steps.either(found, dialect.steps.is_true(dialect.infix({op::equal}, pair)));
    }
    return logical(found);
}

[[DIALEX_DETAIL_COLD]] constexpr operand has_value(checker& dialect, const callee& /*called*/,
                                                   operands arguments) {
    return logical(dialect.steps.negation(dialect.is_blank(dialect.steps.take(arguments[0]))));
}

} // namespace detail

/// Whether the first argument `=` any of the others.
inline constexpr auto in =
    detail::define_form<"IN", detail::equals_any, detail::special_form(2, detail::any_count)>();
/// False for NIL, for "" and for a name that does not exist.
inline constexpr auto defined =
    detail::define_form<"DEFINED", detail::has_value,
                        detail::special_form(1, 1).with_marks(detail::asks_about_name)>();

namespace detail {
using function_rules =
    joined_rules<rules<in, defined, todate>, number_functions, angle_functions, text_functions>;
} // namespace detail

} // namespace dialex::micromine
