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

#include <dialex/dsl/entry_points.ipp>

} // namespace dialex::advantage
