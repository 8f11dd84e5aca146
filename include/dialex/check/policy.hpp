#pragma once

#include <dialex/check/checker.hpp>
#include <dialex/check/rules/rule_table.hpp>
#include <dialex/values/evaluation/context.hpp>

#include <concepts>
#include <span>
#include <string_view>

namespace dialex {

/// A dialect's semantics: `advantage::policy`, `micromine::policy`, `mvbasic::policy`, or a class
/// derived from one with other `rules`. Its `language` is internal.
template <class T>
concept semantics_policy = dialect_options<typename T::options> && requires {
    typename T::rules;
    typename T::language::scanner;
    typename T::language::checker;
    { T::language::name } -> std::convertible_to<std::string_view>;
};

namespace detail {

/// Resolves the names and types of a tree. A fault goes to `fault`.
template <semantics_policy Policy, class Checker = typename Policy::language::checker>
constexpr plan check(const node_array& syntax, std::span<const field_description> fields,
                     const typename Policy::options& options, const host_catalogue& hosts,
                     bool strict, diagnostic& fault) {
    if (fault.failed) {
        return plan();
    }
    return checker::run(
        Checker({&syntax, fields, rule_table_of<Policy>, hosts, strict, &fault}, options));
}

} // namespace detail
} // namespace dialex
