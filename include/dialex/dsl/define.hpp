#pragma once

#include <dialex/check/rules/rule.hpp>
#include <dialex/check/rules/rule_table.hpp>
#include <dialex/dsl/nodes.hpp>

namespace dialex {
namespace detail {

template <fixed_string Name, rule_traits Traits, class... Overloads>
struct function_rule : rule<op::none, Name, Traits, Overloads...> {
    template <dsl_operand... Operands>
    constexpr auto operator()(const Operands&... given) const {
        return detail::combine<call_shape<Name, expression_shape<Operands>...>>(given...);
    }
};

template <auto Layout, class Function>
struct form_rule : Function {
    using as_rule = laid_out<Layout, typename Function::as_rule>;
};

/// `define` for a function that is lazy, variadic or sees NULL: `Layout` is its `layout`.
template <fixed_string Name, auto Layout, rule_traits Traits = rule_traits{}, overload... Overloads>
constexpr auto define_form(Overloads... /*bodies*/) noexcept {
    return form_rule<Layout, function_rule<Name, Traits, Overloads...>>{};
}

} // namespace detail

/// Declares a function, once for every path: the result is its entry in a policy's rules, and
/// calling it builds a typed expression. Name is in upper case.
template <fixed_string Name, detail::rule_traits Traits = detail::rule_traits{},
          overload... Overloads>
constexpr auto define(Overloads... /*bodies*/) noexcept {
    return detail::function_rule<Name, Traits, Overloads...>{};
}

/// Declares what an operator means for the operand types of each overload.
template <op Op, detail::rule_traits Traits = detail::rule_traits{}, overload... Overloads>
constexpr auto define(Overloads... /*bodies*/) noexcept {
    return detail::rule<Op, "", Traits, Overloads...>{};
}

} // namespace dialex
