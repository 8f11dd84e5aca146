#pragma once

#include <dialex/dsl/captures.hpp>
#include <dialex/syntax/operators.hpp>
#include <dialex/syntax/token.hpp>
#include <dialex/values/fixed_string.hpp>

#include <boost/hana/basic_tuple.hpp>
#include <boost/hana/unpack.hpp>

#include <concepts>
#include <cstddef>
#include <string_view>
#include <type_traits>
#include <utility>

namespace dialex {
namespace detail {

// An expression's structure is a type made of these. Its run-time parts, the C++ values and host
// functions in it, are captured beside that in the order of the text.
template <leaf_kind Kind, fixed_string Text>
struct leaf_shape {};
struct argument_shape {};
template <op Meaning, op Second, class... Operands>
struct operation_shape {};
template <fixed_string Name, class... Operands>
struct call_shape {};
template <class... Operands>
struct host_call_shape {};

// A namespace of its own, so that only expressions bring the operators into lookup.
namespace dsl {

/// An expression written with C++ operators. It owns everything in it.
template <class Shape, class... Captures>
struct expression {
    using shape = Shape;
    boost::hana::basic_tuple<Captures...> captures;
};

} // namespace dsl

using dsl::expression;

template <class T>
inline constexpr bool is_expression = false;
template <class Shape, class... Captures>
inline constexpr bool is_expression<expression<Shape, Captures...>> = true;

} // namespace detail

/// What `field<"x">` is, and whatever operators and functions make of it.
template <class T>
concept typed_expression = detail::is_expression<std::remove_cvref_t<T>>;

/// An expression, or a C++ value that can stand in one: anything that a column may be, nullptr for
/// NULL, or a std::cref of a variable, which is then read at each call.
template <class T>
concept dsl_operand = typed_expression<T> || detail::single_cell<std::remove_cvref_t<T>> ||
    detail::cell_reference<std::remove_cvref_t<T>> || std::convertible_to<T, const char*>;

/// A member of the row.
template <fixed_string Name>
inline constexpr detail::expression<detail::leaf_shape<detail::leaf_kind::bracketed_name, Name>>
    field{};

/// A text that is known at compile time, for the few places that need one.
template <fixed_string Text>
inline constexpr detail::expression<detail::leaf_shape<detail::leaf_kind::text, Text>> literal{};

namespace detail {

template <class Capture>
constexpr auto captured(Capture held) {
    return expression<argument_shape, Capture>{boost::hana::basic_tuple<Capture>(std::move(held))};
}

template <dsl_operand T>
constexpr auto as_expression(const T& given) {
    if constexpr (typed_expression<T>) {
        return given;
    } else if constexpr (std::is_null_pointer_v<T>) {
        return expression<leaf_shape<leaf_kind::null, "">>{};
    } else {
        return captured(detail::capture_of(given));
    }
}

template <class T>
using expression_shape = typename decltype(detail::as_expression(std::declval<const T&>()))::shape;

template <class Shape, class... Captures>
constexpr auto gather(expression<Shape, Captures...> whole) {
    return whole;
}

template <class Shape, class... Earlier, class Next, class... Added, class... Rest>
constexpr auto gather(expression<Shape, Earlier...> whole, expression<Next, Added...> next,
                      Rest... rest) {
    auto joined = boost::hana::unpack(whole.captures, [&](Earlier&... earlier) {
        return boost::hana::unpack(next.captures, [&](Added&... added) {
            return expression<Shape, Earlier..., Added...>{
                boost::hana::basic_tuple<Earlier..., Added...>(std::move(earlier)...,
                                                               std::move(added)...)};
        });
    });
    return detail::gather(std::move(joined), std::move(rest)...);
}

/// An expression of this shape that holds the captures of all its operands.
template <class Shape, dsl_operand... Operands>
constexpr auto combine(const Operands&... given) {
    return detail::gather(expression<Shape>{}, detail::as_expression(given)...);
}

/// An operator as a function object, for those that C++ lacks or ranks differently.
template <op Meaning, std::size_t Fewest = 2, std::size_t Most = Fewest, op Second = op::none>
struct named_operator {
    template <dsl_operand... Operands>
    requires(sizeof...(Operands) >= Fewest && sizeof...(Operands) <= Most) constexpr auto
    operator()(const Operands&... given) const {
        return detail::combine<operation_shape<Meaning, Second, expression_shape<Operands>...>>(
            given...);
    }
};

/// Pairs of a condition and its result, then the result for none of them.
struct conditional_operator {
    template <dsl_operand... Operands>
    requires(sizeof...(Operands) >= 3 && sizeof...(Operands) % 2 == 1) constexpr auto
    operator()(const Operands&... given) const {
        return named_operator<op::conditional, sizeof...(Operands)>{}(given...);
    }
};

} // namespace detail
} // namespace dialex
