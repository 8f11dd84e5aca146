#pragma once

#include <dialex/mvbasic/operators/table.hpp>
#include <dialex/support/buffer.hpp>
#include <dialex/syntax/token.hpp>

#include <cstddef>

/// What needs all the tokens, with every `<` settled. The warnings cannot wait for the tree, which
/// keeps no brackets and no spellings.
namespace dialex::mvbasic::detail {

/// Makes operators of the commas between the items of each PRINT.
constexpr void mark_tabs(const buffer<token>& tokens) noexcept {
    std::size_t depth = 0;
    bool printing = false;
    for (token& each : tokens) {
        depth += opens_brackets(each.kind) ? 1U : 0U;
        depth -= closes_brackets(each.kind) ? 1U : 0U;
        printing = (printing && each.kind != token_kind::statement_end) ||
                   (each.kind == token_kind::prefix && each.entry->meaning == op::print);
        if (printing && depth == 0 && each.kind == token_kind::comma) {
            each.kind = token_kind::infix;
            each.entry = print_operators;
        }
    }
}

/// Each `/` that follows a `*` with no bracket to say which comes first.
constexpr void doubt_order(const buffer<token>& tokens, buffer<doubt>& doubts) {
    buffer<bool> in_product(1, false);
    for (const token& each : tokens) {
        if (opens_brackets(each.kind)) {
            in_product.push_back(false);
        } else if (closes_brackets(each.kind) && in_product.size() > 1) {
            in_product.pop_back();
        } else if (each.kind != token_kind::leaf && each.kind != token_kind::prefix) {
            const op meaning = each.kind == token_kind::infix ? each.entry->meaning : op::none;
            if (meaning == op::divide && in_product.back()) {
                doubts.push_back({each.where, "this divides before the `*` multiplies, where other "
                                              "MultiValue systems go from left to right; add "
                                              "parentheses, or set conventional_order"});
            }
            in_product.back() =
                meaning == op::multiply || (meaning == op::power && in_product.back());
        }
    }
}

constexpr bool is_format_sign(const token& sign) noexcept {
    return sign.kind == token_kind::infix && sign.entry->meaning == op::format;
}

/// Formats by juxtaposition that look more like a missing or misspelt operator.
constexpr void doubt_formats(const buffer<token>& tokens, buffer<doubt>& doubts) {
    for (std::size_t i = 1; i + 1 < tokens.size(); ++i) {
        const token& format = tokens[i];
        if (!is_format_sign(tokens[i - 1])) {
            continue;
        }
        if (format.kind == token_kind::leaf && format.leaf == leaf_kind::number) {
            doubts.push_back({format.where, "this number is read as a format for the value before "
                                            "it; put an operator between them, or quote it"});
        } else if (format.leaf == leaf_kind::name && is_format_sign(tokens[i + 1])) {
            doubts.push_back({format.where, "this name is not an operator, and is read as a format "
                                            "for the value before it"});
        }
    }
}

} // namespace dialex::mvbasic::detail
