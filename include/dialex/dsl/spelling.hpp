#pragma once

#include <dialex/core/printing.hpp>
#include <dialex/dsl/inlined_evaluator.hpp>
#include <dialex/dsl/sources.hpp>
#include <dialex/syntax/printer.hpp>

#include <boost/hana/unpack.hpp>

#include <charconv>
#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <variant>

/// Prints a typed expression in its dialect, C++ values included. What the dialect has no way to
/// write is an error.
namespace dialex::detail {

inline std::string signed_number(const std::string& digits) {
    return digits.starts_with('-') ? '(' + digits + ')' : digits;
}

template <class Language>
std::string spell_value(const value& held) {
    switch (held.type()) {
    case data_type::null: return std::string(Language::null_word);
    case data_type::logical:
        return std::string(held.get<bool>() ? Language::true_word : Language::false_word);
    case data_type::decimal: return signed_number(to_string(held));
    case data_type::number: break;
    case data_type::text: return Language::text_literal(held.get<std::string_view>());
    default: return Language::other_literal(held);
    }
    if (!is_finite(held.get<double>())) {
        return Language::other_literal(held);
    }
    char digits[352];
    return signed_number({digits, std::to_chars(digits, digits + sizeof digits, held.get<double>(),
                                                std::chars_format::fixed)
                                      .ptr});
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

/// A parameter is spelt as the value that it has now.
template <class Language, class Capture>
std::string spell_capture(const Capture& held, bool as_letter) {
    if constexpr (named_function<Capture>) {
        return {};
    } else {
        const value content = held;
        if (content.is_null()) {
            return Language::null_literal(reader_of<Capture>::described.type);
        }
        if (as_letter && reader_of<Capture>::described.traits.letter) {
            return Language::text_literal(std::string(1, content.get<char>()));
        }
        const bool is_widened = reader_of<Capture>::described.traits.single_precision &&
                                std::same_as<typename Language::number, double>;
        return spell_value<Language>(is_widened ? nearest_float(content.get<double>()) : content);
    }
}

/// A name, after checking that it reads back as itself.
template <class Policy>
std::string spell_name(const leaf_form& leaf, std::span<const field_description> fields) {
    using language = typename Policy::language;
    const bool bracketed = leaf.kind == leaf_kind::bracketed_name && language::brackets_fields;
    const std::string spelt =
        bracketed ? std::string("[").append(leaf.text).append("]") : std::string(leaf.text);
    const typename language::scanner scanned(spelt, {}, fields);
    const token& first = scanned.tokens[0];
    if (first.kind != token_kind::leaf || first.leaf < leaf_kind::name || first.text != leaf.text) {
        fail(error_kind::syntax,
             (words() << language::name << " has no way to write the name " << quoted{leaf.text})
                 .view());
    }
    return spelt;
}

template <class Policy>
std::string spell_leaf(const leaf_form& leaf, std::span<const field_description> fields) {
    switch (leaf.kind) {
    case leaf_kind::text: return Policy::language::text_literal(leaf.text);
    case leaf_kind::null: return std::string(Policy::language::null_word);
    case leaf_kind::constant: return std::string("{").append(leaf.text).append("}");
    default: return spell_name<Policy>(leaf, fields);
    }
}

template <class Source>
std::string print_typed(const typename Source::captures& captures) {
    using policy = typename Source::policy;
    using language = typename policy::language;
    diagnostic none;
    const tree syntax = Source::syntax(none);
    if constexpr (!Source::text.empty()) {
        return print_parsed(syntax, language::style, Source::text);
    } else {
        return boost::hana::unpack(captures, [&](const auto&... each) {
            [[maybe_unused]] std::size_t number = 0;
            const std::string spelt[]{
                spell_capture<language>(
                    each, is_read_as_letter(typed_plan<Source>::steps(), number++))...,
                {}};
            const auto spell = [&](const node& leaf) {
                const auto* const argument = std::get_if<argument_form>(&leaf.form);
                return argument != nullptr ? spelt[argument->index]
                                           : spell_leaf<policy>(std::get<leaf_form>(leaf.form),
                                                                fields_of<typename Source::row>);
            };
            return printer(syntax, language::style, spell).print();
        });
    }
}

} // namespace dialex::detail
