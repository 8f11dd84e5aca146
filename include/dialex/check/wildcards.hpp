#pragma once

#include <dialex/check/operand.hpp>
#include <dialex/check/plan/builder.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/syntax/diagnostic.hpp>
#include <dialex/syntax/operators.hpp>

#include <initializer_list>
#include <string_view>

namespace dialex::detail {

/// Warns if `=` or its negation compares a text literal that looks like a pattern. Call it on the
/// operands as they were written. A field one character wide is a flag, for which `*` and `?` are
/// ordinary values. `advice` ends the message.
[[DIALEX_DETAIL_COLD]] constexpr void warn_of_wildcards(plan_builder& steps, op relation,
                                                        const operand& left, const operand& right,
                                                        std::string_view advice) {
    if ((relation != op::equal && relation != op::not_equal) || left.width == 1 ||
        right.width == 1) {
        return;
    }
    for (const operand* const side : {&right, &left}) {
        const step_id held = (*side)[data_type::text].value;
        if (side->types != data_type::text || !steps.is_constant(held)) {
            continue;
        }
        const auto literal = steps.constant<std::string_view>(held);
        for (const char& c : literal) {
            if (c == '*' || c == '?') {
                steps.warn((words() << "the " << quoted{{&c, 1}} << " in " << quoted{literal}
                                    << " is compared as it stands, not as a wildcard; " << advice)
                               .view());
                return;
            }
        }
    }
}

} // namespace dialex::detail
