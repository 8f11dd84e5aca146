#pragma once

#include <dialex/core/iso_text.hpp>
#include <dialex/dsl/sources.hpp>
#include <dialex/syntax/printer.hpp>

#include <boost/hana/unpack.hpp>

#include <charconv>
#include <concepts>
#include <string>
#include <string_view>
#include <variant>

/// Prints a typed expression in its dialect, C++ values included.
namespace dialex::detail {

/// In the first of `quotes` that the text does not hold.
inline std::string in_quotes(std::string_view text, std::string_view quotes) {
    const std::size_t unused = quotes.find_first_not_of(text);
    const char quote = quotes[unused == npos ? 0 : unused];
    return std::string(1, quote).append(text).append(1, quote);
}

template <class Policy, class Capture>
std::string spell_capture(const Capture& held) {
    using language = typename Policy::language;
    const auto signed_number = [](const std::string& digits) {
        return digits.starts_with('-') ? '(' + digits + ')' : digits;
    };
    if constexpr (named_function<Capture>) {
        return {};
    } else if constexpr (std::same_as<Capture, bool>) {
        return std::string(held ? language::true_word : language::false_word);
    } else if constexpr (std::same_as<Capture, finite_number>) {
        return spell_capture<Policy>(held.view());
    } else if constexpr (std::same_as<Capture, double>) {
        char digits[352];
        return signed_number(
            {digits,
             std::to_chars(digits, digits + sizeof digits, held, std::chars_format::fixed).ptr});
    } else if constexpr (std::same_as<Capture, decimal>) {
        return signed_number(held.to_string());
    } else if constexpr (std::same_as<Capture, owned_raw>) {
        return in_quotes(held.view().bytes, language::quotes);
    } else if constexpr (scalar<Capture>) {
        return language::calendar_literal(type_of<Capture>, std::string(iso_spelling(held).view()));
    } else {
        return in_quotes(held.view(), language::quotes);
    }
}

template <class Language>
std::string spell_leaf(const leaf_form& leaf) {
    switch (leaf.kind) {
    case leaf_kind::text: return in_quotes(leaf.text, Language::quotes);
    case leaf_kind::null: return std::string(Language::null_word);
    case leaf_kind::constant: return std::string("{").append(leaf.text).append("}");
    case leaf_kind::bracketed_name:
        return Language::brackets_fields ? std::string("[").append(leaf.text).append("]")
                                         : std::string(leaf.text);
    default: return std::string(leaf.text);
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
            const std::string spelt[]{spell_capture<policy>(each)..., {}};
            const auto spell = [&](const node& leaf) {
                const auto* const argument = std::get_if<argument_form>(&leaf.form);
                return argument != nullptr ? spelt[argument->index]
                                           : spell_leaf<language>(std::get<leaf_form>(leaf.form));
            };
            return printer(syntax, language::style, spell).print();
        });
    }
}

} // namespace dialex::detail
