#pragma once

#include <dialex/optimise/rewriter.hpp>

#include <string_view>

namespace dialex::detail {

/// The stand-in for a test of a `text` by a `pattern` that is the same in every row. The helper
/// `prepare` makes a text of the pattern, or "" if it cannot. `test` takes the text and that, and
/// gives 1 or 0, or -1 to leave the row to the rule.
template <class Options>
constexpr stand_in prepared_test(rewriter& out, const auto& prepare, const auto& test,
                                 value_id text, value_id pattern) {
    const value_id prepared = out.call<Options>(prepare, pattern);
    if (out.is_constant(prepared) && out.constant_of<std::string_view>(prepared).empty()) {
        return {};
    }
    const value_id answer = out.call<Options>(test, text, prepared);
    const value_id zero = out.constant(0.0);
    return {out.compare(op::greater_equal, answer, zero), {out.compare(op::greater, answer, zero)}};
}

} // namespace dialex::detail
