#pragma once

#include <dialex/check/rules/host_call.hpp>
#include <dialex/check/rules/rule.hpp>
#include <dialex/dsl/nodes.hpp>
#include <dialex/values/fixed_string.hpp>

#include <utility>

namespace dialex {
namespace detail {

template <class F>
struct constant_holder {
    F callable;
};
template <class F>
struct mutable_holder {
    mutable F callable;
};

template <class F, class Signature>
inline constexpr bool callable_when_const = false;
template <class F, class Result, class... Parameters>
inline constexpr bool callable_when_const<F, host_signature<Result, Parameters...>> =
    std::is_invocable_v<const F&, Parameters...>;

template <fixed_string Name, effect Effect, class F>
struct named_host_function : std::conditional_t<callable_when_const<F, host_signature_of<F>>,
                                                constant_holder<F>, mutable_holder<F>> {
    using signature = host_signature_of<F>;
    static constexpr std::string_view name = Name.view();
    static constexpr effect what = Effect;

    template <dsl_operand... Operands>
    constexpr auto operator()(const Operands&... given) const {
        return detail::combine<host_call_shape<expression_shape<Operands>...>>(given...,
                                                                               captured(*this));
    }
};

template <class T>
inline constexpr bool is_host_function = false;
template <fixed_string Name, effect Effect, class F>
inline constexpr bool is_host_function<named_host_function<Name, Effect, F>> = true;

} // namespace detail

/// What `host_function` returns.
template <class T>
concept named_function = detail::is_host_function<T>;

/// Names a host's callable. Call the result in the DSL, pass it to `compile` with a text literal,
/// or add it to `functions` for parsed text. Each of those keeps a copy.
template <fixed_string Name, effect Effect = effect::any, host_callable F>
constexpr auto host_function(F callable) {
    return detail::named_host_function<Name, Effect, F>{{std::move(callable)}};
}

} // namespace dialex
