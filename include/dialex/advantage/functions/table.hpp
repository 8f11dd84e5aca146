#pragma once

#include <dialex/advantage/checker.hpp>
#include <dialex/dsl/define.hpp>
#include <dialex/support/platform.hpp>

#include <cstddef>
#include <string_view>

/// The functions of what a table knows besides its values.
namespace dialex::advantage {
namespace detail {

/// A field that describes the row, or zero where the host supplies none.
constexpr operand row_property(checker& dialect, std::string_view name, data_type type) {
    const std::size_t index = dialect.find_field(name, name_match::exact);
    operand made = index == npos ? operand(type, dialect.steps.zero(type)) : dialect.load(index);
    dialect.require(type, made, name);
    return made;
}

[[DIALEX_DETAIL_COLD]] constexpr operand record_number(checker& dialect, const callee& /*called*/,
                                                       operands /*arguments*/) {
    operand made = row_property(dialect, record_number_field, data_type::number);
    dialect.shape.fix(made, {.width = 7});
    return made;
}

[[DIALEX_DETAIL_COLD]] constexpr operand deletion_mark(checker& dialect, const callee& /*called*/,
                                                       operands /*arguments*/) {
    return row_property(dialect, deleted_field, data_type::logical);
}

[[DIALEX_DETAIL_COLD]] constexpr operand with_collation(checker& dialect, const callee& /*called*/,
                                                        operands arguments) {
    dialect.steps.take(arguments);
    operand made = arguments[0];
    operand& name = arguments[1];
    dialect.require(data_type::text, made, "the first argument of COLLATE");
    dialect.require(data_type::text, name, "the name of a collation");
    const step_id spelt = name[data_type::text].value;
    const std::string_view given = name.defined == always && dialect.steps.is_constant(spelt)
                                       ? dialect.steps.constant<std::string_view>(spelt)
                                       : "";
    const bool insensitive = equal_ignoring_case(given, "ads_default_ci");
    if (!insensitive && !equal_ignoring_case(given, "ads_default_cs")) {
        dialect.report(error_kind::illegal_value)
            << "COLLATE takes the literal 'ads_default_ci' or 'ads_default_cs'";
    }
    made.tag = collate_rank | (insensitive ? ignores_case : 0);
    return made;
}

} // namespace detail

inline constexpr auto recno =
    detail::define_form<"RECNO", detail::record_number, detail::special_form(0, 0)>();
inline constexpr auto deleted =
    detail::define_form<"DELETED", detail::deletion_mark, detail::special_form(0, 0)>();

/// The name must be known at compile time: `collate(x, literal<"ads_default_ci">)`.
inline constexpr auto collate =
    detail::define_form<"COLLATE", detail::with_collation, detail::special_form(2, 2)>();

namespace detail {
using table_functions = rules<recno, deleted, collate>;
} // namespace detail

} // namespace dialex::advantage
