#pragma once

#include <dialex/syntax/diagnostic.hpp>
#include <dialex/syntax/nodes.hpp>
#include <dialex/syntax/scanner.hpp>
#include <dialex/values/printing.hpp>
#include <dialex/values/value.hpp>

#include <charconv>
#include <string>
#include <string_view>

/// Writes values and names in a dialect, which its `Language` describes. What the dialect has no
/// way to write is an error, never other text.
namespace dialex::detail {

inline std::string signed_number(const std::string& digits) {
    return digits.starts_with('-') ? '(' + digits + ')' : digits;
}

/// `declared` is the type that a NULL would have had.
template <class Language>
std::string spell_value(const value& held, data_type declared = data_type::any) {
    switch (held.type()) {
    case data_type::null: return Language::null_literal(declared);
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

/// Fails unless `spelt` starts with a token of this kind and content.
template <class Language>
void require_token(std::string_view spelt, token_kind kind, const leaf_form& meant) {
    const field_description field{meant.text};
    const typename Language::scanner scanned(spelt, {},
                                             {{&field, meant.is_name() ? 1U : 0U}, false});
    const token& first = scanned.tokens[0];
    if (first.kind != kind || first.text != meant.text ||
        (kind == token_kind::leaf && leaf_of(first) != meant)) {
        fail(error_kind::syntax, (words() << Language::name << " has no way to write the "
                                          << (meant.kind == leaf_kind::number ? "number " : "name ")
                                          << quoted{meant.text})
                                     .view());
    }
}

template <class Language>
std::string spell_leaf(leaf_form leaf) {
    std::string spelt(leaf.text);
    switch (leaf.kind) {
    case leaf_kind::text: return Language::text_literal(leaf.text);
    case leaf_kind::null: return std::string(Language::null_word);
    case leaf_kind::true_value: return std::string(Language::true_word);
    case leaf_kind::false_value: return std::string(Language::false_word);
    case leaf_kind::constant:
    case leaf_kind::bracketed_name:
        if (Language::brackets_fields) {
            spelt = leaf.kind == leaf_kind::constant ? '{' + spelt + '}' : '[' + spelt + ']';
        } else {
            leaf.kind = leaf_kind::name;
        }
        break;
    default: break;
    }
    if (!leaf.alias.empty()) {
        spelt.insert(0, std::string(leaf.alias).append("->"));
    }
    require_token<Language>(spelt, token_kind::leaf, leaf);
    return spelt;
}

} // namespace dialex::detail
