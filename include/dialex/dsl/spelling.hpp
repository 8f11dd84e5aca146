#pragma once

#include <dialex/dsl/sources.hpp>
#include <dialex/dsl/typed_plan.hpp>
#include <dialex/syntax/printing/literals.hpp>
#include <dialex/syntax/printing/printer.hpp>

#include <boost/hana/unpack.hpp>

#include <cstddef>
#include <span>
#include <string>
#include <variant>

/// Prints a typed expression in its dialect, C++ values included.
namespace dialex::detail {

/// A parameter is spelt as the value that it has now.
template <class Language, class Capture>
std::string spell_capture(const Capture& held, bool as_letter) {
    if constexpr (named_function<Capture>) {
        return {};
    } else {
        constexpr field_description described = reader_of<Capture>::described;
        value content = held;
        if (!content.is_null() && described.traits.letter && as_letter) {
            content = std::string(1, content.get<char>());
        } else if (!content.is_null() && described.traits.single_precision &&
                   std::same_as<typename Language::number, double>) {
            content = nearest_float(content.get<double>());
        }
        return spell_value<Language>(content, described.type);
    }
}

/// `is_letter(n)` says whether capture n, if it is a `char`, stands for its letter.
template <class Language, class Captures, class IsLetter>
std::string print_written(const node_array& syntax, const Captures& captures,
                          const IsLetter& is_letter) {
    return boost::hana::unpack(captures, [&](const auto&... each) {
        [[maybe_unused]] std::size_t number = 0;
        const std::string spelt[]{spell_capture<Language>(each, is_letter(number++))..., {}};
        const auto spell = [&](std::size_t index) {
            const node_form& leaf = syntax.nodes[index].form;
            const auto* const argument = std::get_if<argument_form>(&leaf);
            return argument != nullptr ? spelt[argument->index]
                                       : spell_leaf<Language>(std::get<leaf_form>(leaf));
        };
        return printer(syntax.nodes, Language::style, brackets::round_every_operator, spell)
            .print();
    });
}

/// Whether a capture is an operand of arithmetic that takes no text.
inline bool is_counted_with(const node_array& syntax, std::size_t capture) {
    buffer<bool> is_it;
    for (const node& each : syntax.nodes) {
        const auto* const operation = std::get_if<operation_form>(&each.form);
        for (std::size_t i = 0; i < each.operand_count; ++i, is_it.pop_back()) {
            if (is_it.back()) {
                return operation != nullptr && operation->meaning > op::add &&
                       operation->meaning <= op::unary_plus;
            }
        }
        const auto* const argument = std::get_if<argument_form>(&each.form);
        is_it.push_back(argument != nullptr && argument->index == capture);
    }
    return false;
}

/// Whether the plan uses a `char` parameter as a letter.
inline bool is_read_as_letter(std::span<const step> steps, std::size_t parameter) noexcept {
    for (const step& each : steps) {
        if (each.reads_letter &&
            (each.kind == step_kind::argument || each.kind == step_kind::load) &&
            each.request().is_parameter && each.id == parameter) {
            return true;
        }
    }
    return false;
}

template <class Source>
std::string print_typed(const typename Source::captures& captures) {
    using language = typename Source::policy::language;
    diagnostic none;
    const node_array syntax = Source::syntax(none);
    if constexpr (!Source::text.empty()) {
        return print_parsed(syntax, language::style, Source::text);
    } else {
        return print_written<language>(syntax, captures, [](std::size_t number) {
            return is_read_as_letter(typed_plan<Source>::steps(), number);
        });
    }
}

} // namespace dialex::detail
