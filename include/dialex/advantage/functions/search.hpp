#pragma once

#include <dialex/advantage/checker.hpp>
#include <dialex/advantage/text/search_condition.hpp>
#include <dialex/advantage/text/simple_search.hpp>
#include <dialex/advantage/text/word_search.hpp>
#include <dialex/check/packed_call.hpp>
#include <dialex/check/rules/packed_list.hpp>
#include <dialex/dsl/define.hpp>
#include <dialex/support/platform.hpp>

#include <cstddef>
#include <string_view>

/// Full-text search, as on a field that has no index.
namespace dialex::advantage {
namespace detail {

/// Of a `packed_list`, whose headers leave room for the margins.
inline constexpr auto search_in_list =
    define<"(search list)">([](context work, raw_view list, std::string_view condition) {
        word_search search(work, list.bytes.size());
        for (packed_list rest(list); !rest.empty(); rest.pop_front()) {
            search.add_field(rest.front<std::string_view>());
        }
        return search.meets(condition);
    });

/// The row's text fields as a `packed_list`, which is NULL if they all are. Names that start with
/// `#` are the host's own.
constexpr operand every_text(checker& dialect) {
    lowering& steps = dialect.steps;
    const step_id empty_list = steps.zero(data_type::raw);
    step_id list = empty_list;
    step_id defined = never;
    for (std::size_t i = 0; !dialect.fields.is_parameter(i); ++i) {
        const field_description& field = dialect.fields[i];
        if ((field.type == data_type::text || field.type == data_type::any) && !field.is_spelling &&
            !field.is_unreadable && !field.traits.multivalued && !field.name.starts_with('#')) {
            const operand content = dialect.load(i, data_type::text);
            list = appended(steps, list, content);
            defined = steps.either(defined, content.defined);
        }
    }
    if (list == empty_list) {
        steps.warn("`*` stands for every text field, but there is none");
    }
    return {data_type::raw, list, list == empty_list ? always : defined};
}

[[DIALEX_DETAIL_COLD]] constexpr operand full_text_search(checker& dialect, const callee& called,
                                                          operands arguments) {
    dialect.steps.take(arguments);
    if (arguments.size() != 2) {
        return dialect.call(called, arguments);
    }
    const step_id spelt = arguments[1][data_type::text].value;
    if (arguments[1].types == data_type::text && arguments[1].defined == always &&
        dialect.steps.is_constant(spelt)) {
        const auto condition = dialect.steps.constant<std::string_view>(spelt);
        const search_fault fault = condition_outline(condition, dialect.settings().limits).fault;
        if (!fault.cause.empty()) {
            dialect.report(fault.kind) << fault.describe(condition).view();
        }
    }
    if (!dialect.claim_every_field(arguments[0])) {
        return dialect.call(called, arguments);
    }
    dialect.steps.read_as_letter(arguments[1], always);
    dialect.require(data_type::text, arguments[1], "the condition of CONTAINS");
    return dialect.steps.apply(dialect.steps.rule("(search list)"), every_text(dialect),
                               arguments[1]);
}

} // namespace detail

/// CONTAINS: whether the words of a text meet a search condition. `contains` is the `$` operator.
inline constexpr auto contains_words = detail::define_form<"CONTAINS", detail::full_text_search>(
    detail::with_shortcut<detail::search_shortcut>(
        [](context work, std::string_view text, std::string_view condition) {
            detail::word_search search(work, text.size() + detail::word_search::field_margin);
            search.add_field(text);
            return search.meets(condition);
        }));

/// The `*` that may be its first argument.
inline constexpr detail::expression<detail::leaf_shape<detail::leaf_kind::constant, "*">>
    every_field{};

namespace detail {
using search_functions =
    rules<contains_words, search_in_list, simple_condition, meets_simple_condition>;
} // namespace detail

} // namespace dialex::advantage
