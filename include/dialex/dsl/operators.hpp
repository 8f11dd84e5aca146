#pragma once

#include <dialex/dsl/nodes.hpp>
#include <dialex/syntax/operators.hpp>

/// The C++ operators, found by argument-dependent lookup. They only build an expression, so `&&`
/// and `||` are as lazy as the dialect's own. `==` is the dialect's `==`, or its `=` if it has
/// none.
namespace dialex::detail::dsl {

template <class A, class B>
concept operand_pair = (typed_expression<A> ||
                        typed_expression<B>)&&dsl_operand<A>&& dsl_operand<B>;

template <class A, operand_pair<A> B>
constexpr auto operator+(const A& a, const B& b) {
    return named_operator<op::add>{}(a, b);
}
template <class A, operand_pair<A> B>
constexpr auto operator-(const A& a, const B& b) {
    return named_operator<op::subtract>{}(a, b);
}
template <class A, operand_pair<A> B>
constexpr auto operator*(const A& a, const B& b) {
    return named_operator<op::multiply>{}(a, b);
}
template <class A, operand_pair<A> B>
constexpr auto operator/(const A& a, const B& b) {
    return named_operator<op::divide>{}(a, b);
}
template <class A, operand_pair<A> B>
constexpr auto operator%(const A& a, const B& b) {
    return named_operator<op::modulo>{}(a, b);
}
template <class A, operand_pair<A> B>
constexpr auto operator==(const A& a, const B& b) {
    return named_operator<op::exactly_equal>{}(a, b);
}
template <class A, operand_pair<A> B>
constexpr auto operator!=(const A& a, const B& b) {
    return named_operator<op::not_equal>{}(a, b);
}
template <class A, operand_pair<A> B>
constexpr auto operator<(const A& a, const B& b) {
    return named_operator<op::less>{}(a, b);
}
template <class A, operand_pair<A> B>
constexpr auto operator<=(const A& a, const B& b) {
    return named_operator<op::less_equal>{}(a, b);
}
template <class A, operand_pair<A> B>
constexpr auto operator>(const A& a, const B& b) {
    return named_operator<op::greater>{}(a, b);
}
template <class A, operand_pair<A> B>
constexpr auto operator>=(const A& a, const B& b) {
    return named_operator<op::greater_equal>{}(a, b);
}
template <class A, operand_pair<A> B>
constexpr auto operator&&(const A& a, const B& b) {
    return named_operator<op::logical_and>{}(a, b);
}
template <class A, operand_pair<A> B>
constexpr auto operator||(const A& a, const B& b) {
    return named_operator<op::logical_or>{}(a, b);
}

template <typed_expression A>
constexpr auto operator-(const A& a) {
    return named_operator<op::negate, 1>{}(a);
}
template <typed_expression A>
constexpr auto operator+(const A& a) {
    return named_operator<op::unary_plus, 1>{}(a);
}
template <typed_expression A>
constexpr auto operator!(const A& a) {
    return named_operator<op::logical_not, 1>{}(a);
}

} // namespace dialex::detail::dsl
