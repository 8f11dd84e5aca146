#pragma once

#include <dialex/check/policy.hpp>
#include <dialex/dsl/define.hpp>
#include <dialex/dsl/host_function.hpp>
#include <dialex/dsl/operators.hpp>
#include <dialex/dsl/parameter.hpp>
#include <dialex/dsl/sources.hpp>
#include <dialex/dsl/static_plan.hpp>
#include <dialex/dsl/typed_program.hpp>
#include <dialex/rows/members.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/values/printing.hpp>
#include <dialex/values/report.hpp>
#include <dialex/values/result.hpp>

#include <boost/hana/unpack.hpp>

#include <cstddef>
#include <utility>

namespace dialex {
namespace detail {

template <class Policy, class Capture>
using kept_capture =
    decltype(in_dialect<typename Policy::language::number>(std::declval<Capture>()));

template <class Policy, class Row, typename Policy::options Options, class Expression>
struct source_for;

template <class Policy, class Row, typename Policy::options Options, class Shape, class... Captures>
struct source_for<Policy, Row, Options, expression<Shape, Captures...>> {
    using type = operator_source<Policy, Row, Options, Shape, kept_capture<Policy, Captures>...>;
};

/// Clang cuts a longer text in a template argument short, so it is given the cause in pieces.
inline constexpr std::size_t longest_shown = is_clang ? 32 : 4096;

template <class Source, bool Failed = static_plan<Source>::find().failed>
struct checked {
    using program = typed_program<Source>;
};

template <class Source>
struct checked<Source, true> {
    static constexpr const auto& fault = static_plan<Source>::find();
    template <std::size_t... Pieces>
    static auto in_pieces(std::index_sequence<Pieces...>)
        -> invalid_expression<fixed_copy<(fault.text_size - Pieces * longest_shown < longest_shown
                                              ? fault.text_size - Pieces * longest_shown
                                              : longest_shown)>(fault.texts +
                                                                Pieces * longest_shown)...>;

    using program =
        decltype(in_pieces(std::make_index_sequence<(fault.text_size - 1) / longest_shown + 1>{}));
};

} // namespace detail

/// What a text literal may be given: a `host_function` or a `parameter`.
template <class T>
concept named_extension = named_function<T> || named_parameter<T>;

/// Whether `compile` would take this expression: for asking without stopping the build.
template <class Policy, class Row, class Expression,
          typename Policy::options Options = typename Policy::options{}>
concept valid_expression =
    typed_expression<Expression> &&
    !detail::static_plan<typename detail::source_for<Policy, Row, Options,
                                                     std::remove_cvref_t<Expression>>::type>::find()
        .failed;

/// Whether `compile` would take this text literal.
template <class Policy, class Row, fixed_string Text,
          typename Policy::options Options = typename Policy::options{}>
concept valid_literal =
    !detail::static_plan<detail::literal_source<Policy, Row, Options, Text>>::find().failed;

/// A dialect's `compile` for an expression written with C++ operators, under any policy.
template <semantics_policy Policy, adapted_struct Row,
          typename Policy::options Options = typename Policy::options{},
          typed_expression Expression>
[[nodiscard]] constexpr auto compile(Expression written) {
    using written_as = typename detail::source_for<Policy, Row, Options, Expression>::type;
    return typename detail::checked<written_as>::program(
        boost::hana::unpack(written.captures, [](auto&... each) {
            using number = typename Policy::language::number;
            return typename written_as::captures(detail::in_dialect<number>(std::move(each))...);
        }));
}

/// A dialect's `compile` for a text literal, under any policy.
template <semantics_policy Policy, adapted_struct Row, fixed_string Text,
          typename Policy::options Options = typename Policy::options{}, named_extension... Hosts>
[[nodiscard]] constexpr auto compile(Hosts... hosts) {
    using written_as = detail::literal_source<Policy, Row, Options, Text, Hosts...>;
    return typename detail::checked<written_as>::program(
        typename written_as::captures(std::move(hosts)...));
}

} // namespace dialex
