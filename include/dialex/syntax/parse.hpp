#pragma once

#include <dialex/core/diagnostic.hpp>
#include <dialex/core/limits.hpp>
#include <dialex/core/pointer.hpp>
#include <dialex/core/schema.hpp>
#include <dialex/syntax/scanner.hpp>
#include <dialex/syntax/token.hpp>
#include <dialex/syntax/tree.hpp>
#include <dialex/syntax/tree_builder.hpp>

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

namespace dialex::detail {

/// What may come after an operand, inside the construct that `innermost` opened or divided.
constexpr std::string_view expected_after_operand(const token* innermost) noexcept {
    switch (is_none(innermost) ? token_kind::end : innermost->kind) {
    case token_kind::open:
    case token_kind::last_comma: return "an operator or `)`";
    case token_kind::call: return "an operator, `,` or `)`";

    case token_kind::open_substring: return "an operator, `,` or `]`";
    case token_kind::open_extract: return "an operator, `,` or `>`";
    case token_kind::closed_if:
    case token_kind::elif_word: return "an operator or `then`";
    case token_kind::open_if: return "an operator, `THEN` or `ELSE`";
    case token_kind::then_word: return "an operator, `elseif` or `else`";
    case token_kind::else_word: return "an operator, `endif` or `fi`";
    default: return "an operator or the end";
    }
}

/// The advice for a habit that the text shows at `where`, or in the operator just before it.
constexpr std::string_view advice_at(std::span<const foreign_habit> habits, std::string_view source,
                                     place where) noexcept {
    for (const foreign_habit& habit : habits) {
        const std::size_t size = habit.spelling.size();
        const bool word = is_letter(habit.spelling[0]);
        const auto shows_at = [&](std::size_t at) {
            return starts_with_word(skip_bytes(source, at), habit.spelling);
        };
        if (word ? where.end - where.begin == size && shows_at(where.begin)
                 : shows_at(where.begin) ||
                       (size > 1 && where.begin > 0 && shows_at(where.begin - 1))) {
            return habit.advice;
        }
    }
    return {};
}

/// Reports the token at which a grammar stopped.
[[gnu::cold]] constexpr void report_unexpected(const tree_builder& builder, const token* first,
                                               std::span<const foreign_habit> habits,
                                               std::string_view source, diagnostic& fault) {
    const token& found = *builder.cursor();
    words& message = fault.report(error_kind::syntax, found.where);
    if (found.kind == token_kind::invalid) {
        message << found.text;
    } else {
        const bool operand_due = &found == first || !ends_operand((&found - 1)->kind);
        message << "expected "
                << (operand_due ? "a value" : expected_after_operand(builder.innermost()))
                << ", found ";
        if (found.kind == token_kind::end) {
            message << "the end of the text";
        } else if (found.kind == token_kind::statement_end) {
            message << "the end of the statement";
        } else {
            message << quoted{
                source.substr(found.where.begin, found.where.end - found.where.begin)};
        }
    }
    if (const std::string_view advice = advice_at(habits, source, found.where); !advice.empty()) {
        message << "; " << advice;
    }
}

/// Scans `source` with a dialect's Scanner and has a Grammar read the tokens. A fault goes to
/// `fault`, and leaves the tree unusable.
template <class Scanner, class Grammar, class Options>
constexpr tree parse(std::string_view source, const Options& options,
                     std::span<const field_description> fields, Grammar grammar,
                     diagnostic& fault) {
    const std::size_t longest =
        options.limits.source_size < INT32_MAX ? options.limits.source_size : INT32_MAX;
    if (source.size() > longest) {
        const auto at = static_cast<std::uint32_t>(longest);
        fault.report(error_kind::limit, {at, at + 1})
            << "the expression is longer than the limit of " << longest << " bytes";
        return {};
    }
    const Scanner scanned(source, options, fields);
    tree_builder builder(scanned.tokens, options.limits.nesting, fault);
    if (!grammar(builder, scanned.tokens.end()) && !fault.failed) {
        report_unexpected(builder, scanned.tokens.data(), Scanner::habits, source, fault);
    }
    return {builder.release(), scanned.output_name};
}

} // namespace dialex::detail
