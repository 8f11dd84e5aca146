#pragma once

#include <dialex/dsl/compile.hpp>
#include <dialex/mvbasic/policy.hpp>

#include <cstdint>
#include <utility>

/// The typed paths of MVBasic, without Spirit.
namespace dialex::mvbasic {

inline constexpr detail::named_operator<op::equal> eq{};
inline constexpr detail::named_operator<op::power> pow{};
/// The `:` operator.
inline constexpr detail::named_operator<op::concatenate> cat{};
inline constexpr detail::named_operator<op::matches> matches{};
/// `substring(x, start, length)` is `x[start,length]`; likewise `x[n]` and `x[d,n,c]`.
inline constexpr detail::named_operator<op::substring, 2, 4> substring{};
/// `element(x, f, v, s)` is `x<f,v,s>`.
inline constexpr detail::named_operator<op::extract, 2, 4> element{};
/// `if_(c1, a, c2, b, otherwise)`, with any number of pairs.
inline constexpr detail::conditional_operator if_{};
/// `compound(a, b, c)` is `a; b; c`, in which `dialex::field<"@1">` is the value of `a`.
inline constexpr detail::named_operator<op::sequence, 2, SIZE_MAX> compound{};

inline constexpr auto im = dialex::field<"@IM">;
inline constexpr auto fm = dialex::field<"@FM">;
inline constexpr auto vm = dialex::field<"@VM">;
inline constexpr auto sm = dialex::field<"@SM">;
inline constexpr auto tm = dialex::field<"@TM">;

#include <dialex/dsl/entry_points.ipp>

} // namespace dialex::mvbasic
