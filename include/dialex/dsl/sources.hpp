#pragma once

#include <dialex/check/policy.hpp>
#include <dialex/dsl/host_function.hpp>
#include <dialex/dsl/nodes.hpp>
#include <dialex/dsl/parameter.hpp>
#include <dialex/rows/members.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/syntax/constant/parser.hpp>
#include <dialex/syntax/nodes.hpp>
#include <dialex/syntax/parse.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <type_traits>

/// The two ways to write a typed expression. Each yields the tree that the run-time parser would,
/// for the same checker.
namespace dialex::detail {

/// What the checker needs to know of each capture.
template <std::size_t Count>
struct capture_table {
    field_description parameters[Count + 1]{};
    std::string_view names[Count + 1]{};
    overload_info overloads[Count + 1]{};
    std::uint16_t size = 0;

    template <class Capture>
    constexpr void add() noexcept {
        if constexpr (named_function<Capture>) {
            names[size] = Capture::name;
            overloads[size] = Capture::signature::describe(Capture::what);
        } else {
            parameters[size] = describe_capture<Capture>();
        }
        if constexpr (named_parameter<Capture>) {
            parameters[size].name = Capture::name;
        }
        ++size;
    }

    /// Makes functions of one name overloads of each other.
    constexpr void link_names() noexcept {
        for (std::uint16_t later = 0; later < size; ++later) {
            std::uint16_t first = 0;
            while (!equal_ignoring_case(names[first], names[later])) {
                ++first;
            }
            link_overload(overloads, first, later, false);
        }
    }

    [[nodiscard]] constexpr host_catalogue hosts() const noexcept {
        return {{names, size}, overloads, {}, {parameters, size}};
    }
};

template <class... Captures>
constexpr auto describe_captures() noexcept {
    capture_table<sizeof...(Captures)> table;
    (table.template add<Captures>(), ...);
    return table;
}

/// Writes a shape out as tree nodes.
struct shape_writer {
    const std::string_view* names;
    bool has_exact_equality;
    node_array made{};
    std::uint32_t captures = 0;

    template <leaf_kind Kind, fixed_string Text>
    constexpr void write(leaf_shape<Kind, Text> /*shape*/) {
        made.nodes.push_back({leaf_form{Kind, Text.view(), {}}, {}});
    }

    constexpr void write(argument_shape /*shape*/) {
        made.nodes.push_back({argument_form{captures}, {}});
        ++captures;
    }

    template <op Meaning, op Second, class... Operands>
    constexpr void write(operation_shape<Meaning, Second, Operands...> /*shape*/) {
        (write(Operands{}), ...);
        const op meaning =
            Meaning == op::exactly_equal && !has_exact_equality ? op::equal : Meaning;
        made.nodes.push_back({operation_form{meaning, Second}, {}, sizeof...(Operands)});
    }

    template <fixed_string Name, class... Operands>
    constexpr void write(call_shape<Name, Operands...> /*shape*/) {
        (write(Operands{}), ...);
        made.nodes.push_back(
            {call_form{Name.view(), true, call_form::built_in}, {}, sizeof...(Operands)});
    }

    template <class... Operands>
    constexpr void write(host_call_shape<Operands...> /*shape*/) {
        (write(Operands{}), ...);
        made.nodes.push_back(
            {call_form{names[captures], false, static_cast<std::int32_t>(captures)},
             {},
             sizeof...(Operands)});
        ++captures;
    }
};

/// An expression written with C++ operators.
template <class Policy, class Row, typename Policy::options Options, class Shape, class... Captures>
struct operator_source {
    using policy = Policy;
    using row = Row;
    using captures = boost::hana::basic_tuple<Captures...>;
    /// The same, had no `const char*` in it a way to be null.
    using without_nulls = operator_source<
        Policy, Row, Options, Shape,
        std::conditional_t<std::same_as<Captures, pointed_text>, owned_text, Captures>...>;
    static constexpr typename Policy::options options = Options;
    static constexpr auto table = describe_captures<Captures...>();
    static constexpr std::string_view text{};

    static constexpr node_array syntax(diagnostic& /*fault*/) {
        shape_writer writer{
            table.names, !is_none(entry_of(Policy::language::style.operators, op::exactly_equal))};
        writer.write(Shape{});
        return std::move(writer.made);
    }
};

/// An expression written as a text literal, with the host functions and parameters that it may use.
template <class Policy, class Row, typename Policy::options Options, fixed_string Text,
          class... Hosts>
struct literal_source {
    using policy = Policy;
    using row = Row;
    using captures = boost::hana::basic_tuple<Hosts...>;
    using without_nulls = literal_source;
    static constexpr typename Policy::options options = Options;
    static constexpr auto table = [] {
        auto described = describe_captures<Hosts...>();
        described.link_names();
        return described;
    }();
    static constexpr std::string_view text = Text.view();

    static constexpr node_array syntax(diagnostic& fault) {
        return parse<typename Policy::language::scanner, constant_parser>(text, options,
                                                                          {fields_of<Row>}, fault);
    }
};

} // namespace dialex::detail
