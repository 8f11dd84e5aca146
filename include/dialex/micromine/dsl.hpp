#pragma once

#include <dialex/dsl/compile.hpp>
#include <dialex/micromine/policy.hpp>

#include <utility>

/// The typed paths of Micromine, without Spirit.
namespace dialex::micromine {
namespace detail {

struct optional_else {
    template <dsl_operand... Operands>
    requires(sizeof...(Operands) >= 2) constexpr auto operator()(const Operands&... given) const {
        if constexpr (sizeof...(Operands) % 2 == 0) {
            return conditional_operator{}(given..., nullptr);
        } else {
            return conditional_operator{}(given...);
        }
    }
};

} // namespace detail

/// A bare name, which yields its type to a literal. `field<"A">` is `[A]`, which does not.
template <fixed_string Name>
inline constexpr detail::expression<detail::leaf_shape<detail::leaf_kind::name, Name>> variable{};

/// `constant<"Pi">` is `{Pi}`.
template <fixed_string Name>
inline constexpr detail::expression<detail::leaf_shape<detail::leaf_kind::constant, Name>>
    constant{};
inline constexpr auto nil = constant<"NIL">;

inline constexpr detail::named_operator<op::equal> eq{};
inline constexpr detail::named_operator<op::power> pow{};
/// The `#` operator.
inline constexpr detail::named_operator<op::to_text, 1> to_text{};
/// `if_(c1, a, c2, b, otherwise)`, with any number of pairs. `otherwise` is NIL if left out.
inline constexpr detail::optional_else if_{};

/// `range<op::less_equal, op::less>(a, x, b)` is `a <= x < b`. Both must point the same way.
template <op First, op Second>
requires(detail::direction_of(First) != 0 &&
         detail::direction_of(First) ==
             detail::direction_of(
                 Second)) inline constexpr detail::named_operator<First, 3, 3, Second> range{};

#include <dialex/dsl/entry_points.ipp>

} // namespace dialex::micromine
