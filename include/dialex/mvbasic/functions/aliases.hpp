#pragma once

#include <dialex/dsl/define.hpp>
#include <dialex/mvbasic/checker.hpp>
#include <dialex/support/platform.hpp>

#include <cstdint>

/// Other names for operators and functions. Each follows whatever a policy makes of its original.
namespace dialex::mvbasic {
namespace detail {

template <op Meaning>
[[DIALEX_DETAIL_COLD]] constexpr operand as_operator(checker& dialect, const callee& /*called*/,
                                                     operands arguments) {
    dialect.steps.take(arguments);
    return dialect.call(Meaning, arguments.first(2));
}

template <fixed_string Name, op Meaning, std::uint16_t Most = 2>
constexpr auto define_as() noexcept {
    return define_form<Name, as_operator<Meaning>, special_form(2, Most)>();
}

template <fixed_string Original>
[[DIALEX_DETAIL_COLD]] constexpr operand as_function(checker& dialect, const callee& /*called*/,
                                                     operands arguments) {
    return dialect.call_own(dialect.steps.rule(Original.view()), arguments);
}

} // namespace detail

/// The four operators on single values. SDIV ignores a third argument.
inline constexpr auto sadd = detail::define_as<"SADD", op::add>();
inline constexpr auto ssub = detail::define_as<"SSUB", op::subtract>();
inline constexpr auto smul = detail::define_as<"SMUL", op::multiply>();
inline constexpr auto sdiv = detail::define_as<"SDIV", op::divide, 3>();
inline constexpr auto fadd = detail::define_as<"FADD", op::add>();
inline constexpr auto fsub = detail::define_as<"FSUB", op::subtract>();
inline constexpr auto fmul = detail::define_as<"FMUL", op::multiply>();
inline constexpr auto fdiv = detail::define_as<"FDIV", op::divide>();

inline constexpr auto quote =
    detail::define_form<"QUOTE", detail::as_function<"DQUOTE">, detail::special_form(1, 1)>();
inline constexpr auto swap_ =
    detail::define_form<"SWAP", detail::as_function<"CHANGE">, detail::special_form(3, 5)>();
inline constexpr auto idiv =
    detail::define_form<"IDIV", detail::as_function<"DIV">, detail::special_form(2, 2)>();

namespace detail {
using alias_functions = rules<sadd, ssub, smul, sdiv, fadd, fsub, fmul, fdiv, quote, swap_, idiv>;
} // namespace detail

} // namespace dialex::mvbasic
