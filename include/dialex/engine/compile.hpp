#pragma once

#include <dialex/engine/program.hpp>
#include <dialex/engine/text_compiler.hpp>
#include <dialex/engine/tree.hpp>

#include <concepts>
#include <span>
#include <string_view>
#include <type_traits>
#include <utility>

/// `compile` for run-time text, under any policy.
namespace dialex {
namespace detail {

template <class Source, class Policy>
inline constexpr bool is_tree_for = false;
template <class Own, class Policy>
inline constexpr bool is_tree_for<basic_tree<Own>, Policy> =
    std::same_as<typename Own::language, typename Policy::language>;

} // namespace detail

/// A text, or a tree of the policy's dialect.
template <class Source, class Policy>
concept expression_source =
    std::convertible_to<const Source&, std::string_view> || detail::is_tree_for<Source, Policy>;

namespace detail {

template <class Policy, class Row, class Source>
program<Row> compile_source(const Source& source, std::span<const field_description> fields,
                            const typename Policy::options& options, const functions& hosted) {
    std::shared_ptr<const parsed_text> parsed;
    if constexpr (is_tree_for<Source, Policy>) {
        parsed = tree_access::parsed(source);
    } else {
        parsed = text_compiler<Policy>::parse(source, options, {fields});
    }
    return program_access<Row>::make(
        text_compiler<Policy>::compile(std::move(parsed), fields, member_in<Row>, options, hosted));
}

} // namespace detail

template <semantics_policy Policy, adapted_struct Row,
          expression_source<Policy> Source = std::string_view>
[[nodiscard]] program<Row> compile(const Source& source,
                                   const typename Policy::options& options = {},
                                   const functions& hosted = {}) {
    return detail::compile_source<Policy, Row>(source, detail::fields_of<Row>, options, hosted);
}

template <semantics_policy Policy, expression_source<Policy> Source = std::string_view>
[[nodiscard]] program<record> compile(const schema& layout, const Source& source,
                                      const typename Policy::options& options = {},
                                      const functions& hosted = {}) {
    return detail::compile_source<Policy, record>(source, detail::describe_fields(layout), options,
                                                  hosted);
}

} // namespace dialex
