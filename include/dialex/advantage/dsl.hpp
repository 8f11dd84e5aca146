#pragma once

#include <dialex/advantage/policy.hpp>
#include <dialex/dsl/compile.hpp>

#include <utility>

/// The typed paths of Advantage, without Spirit.
namespace dialex::advantage {

/// The `=` operator, which follows `exact`. C++'s `==` is the dialect's `==`, and `!=` is NOT `=`.
inline constexpr detail::named_operator<op::equal> eq{};
inline constexpr detail::named_operator<op::power> pow{};
/// `contains(whole, part)` is `part $ whole`.
inline constexpr auto contains = []<dsl_operand Whole, dsl_operand Part>(const Whole& whole,
                                                                         const Part& part) {
    return detail::named_operator<op::contains>{}(part, whole);
};
/// The `;` operator.
inline constexpr detail::named_operator<op::join> join{};
inline constexpr detail::expression<detail::leaf_shape<detail::leaf_kind::null, "">> null{};

/// Checks an expression written with C++ operators against a struct.
template <adapted_struct Row, options Options = options{}, typed_expression Expression>
[[nodiscard]] constexpr auto compile(Expression written) {
    return dialex::compile<policy, Row, Options>(std::move(written));
}

/// Parses and checks a text inside the C++ compiler. It may use the host functions and parameters
/// given.
template <adapted_struct Row, fixed_string Text, options Options = options{},
          named_extension... Hosts>
[[nodiscard]] constexpr auto compile(Hosts... hosts) {
    return dialex::compile<policy, Row, Text, Options>(std::move(hosts)...);
}

} // namespace dialex::advantage
