#pragma once

#include <dialex/micromine/options.hpp>
#include <dialex/rows/schema.hpp>
#include <dialex/syntax/scanner.hpp>

#include <cstddef>
#include <span>
#include <string_view>

namespace dialex::micromine::detail {

inline constexpr operator_entry operator_table[]{
    {"|", op::logical_or, 2},
    {"&", op::logical_and, 3},
    {"=", op::equal, 4, grouping::range},
    {"!=", op::not_equal, 4, grouping::range},
    {"<", op::less, 4, grouping::range},
    {"<=", op::less_equal, 4, grouping::range},
    {">", op::greater, 4, grouping::range},
    {">=", op::greater_equal, 4, grouping::range},
    {"+", op::add, 5},
    {"-", op::subtract, 5},
    {"*", op::multiply, 6},
    {"/", op::divide, 6},
    {"%", op::modulo, 6},
    {"-", op::negate, 7, grouping::right, fixity::prefix},
    {"+", op::unary_plus, 7, grouping::right, fixity::prefix},
    {"!", op::logical_not, 7, grouping::right, fixity::prefix},
    {"#", op::to_text, 7, grouping::right, fixity::prefix},
    {"^", op::power, 8, grouping::right},
};

/// The length of the straight or curly double quote that `text` starts with, or 0.
constexpr std::size_t leading_quote_size(std::string_view text) noexcept {
    if (text.empty() || (text.front() != '"' && text.front() != '\xE2')) {
        return 0;
    }
    return text.front() == '"'                                                    ? 1
           : text.starts_with("\xE2\x80\x9C") || text.starts_with("\xE2\x80\x9D") ? 3
                                                                                  : 0;
}

/// What a text literal holds. Inside one, a quote that is written twice stands for itself.
constexpr words without_doubled_quotes(std::string_view written) {
    words content;
    while (!written.empty()) {
        const std::size_t quote = leading_quote_size(written);
        content << first_bytes(written, quote == 0 ? 1 : quote);
        written = skip_bytes(written, quote == 0 ? 1 : 2 * quote);
    }
    return content;
}

class scanner : public dialex::detail::scanner {
public:
    static constexpr foreign_habit habits[]{
        {"==", "write `=` to compare"},
        {"<>", "write `!=` for \"not equal\""},
        {"&&", "write a single `&`"},
        {"||", "write a single `|`"},
        {"**", "write `^` for a power"},
        {"=<", "write `<=`"},
        {"=>", "write `>=`"},
        {"AND", "write `&`"},
        {".AND.", "write `&`"},
        {"OR", "write `|`"},
        {".OR.", "write `|`"},
        {"'", "text goes in double quotes"},
        {"//", "Micromine has no comments"},
        {"/*", "Micromine has no comments"},
    };

    constexpr scanner(std::string_view source, const options& /*settings*/, known_names /*names*/)
        : dialex::detail::scanner(source) {
        scan_heading();
        while (!stopped()) {
            skip(after_blanks(0));
            if (at_end()) {
                add_token(token_kind::end, 0);
            } else if (!scan_punctuation() && !scan_token()) {
                emit_stray();
            }
        }
    }

private:
    static constexpr keyword keywords[]{
        {"IF", token_kind::closed_if},
        {"THEN", token_kind::then_word},
        {"ELSEIF", token_kind::elif_word},
        {"ELSIF", token_kind::elif_word},
        {"ELIF", token_kind::elif_word},
        {"ELSE", token_kind::else_word},
        {"ENDIF", token_kind::end_if_word},
        {"FI", token_kind::end_if_word},
        {"TRUE", token_kind::leaf, leaf_kind::true_value},
        {"FALSE", token_kind::leaf, leaf_kind::false_value},
        {"ALWAYS", token_kind::leaf, leaf_kind::constant},
        {"NIL", token_kind::leaf, leaf_kind::constant},
        {"BLANK", token_kind::leaf, leaf_kind::constant},
    };

    /// The length of a space, tab, line break or no-break space here, or 0.
    [[nodiscard]] constexpr std::size_t blank_size(std::size_t ahead) const noexcept {
        return is_space(peek(ahead))                                ? 1
               : peek(ahead) == '\xC2' && peek(ahead + 1) == '\xA0' ? 2
                                                                    : 0;
    }

    [[nodiscard]] constexpr std::size_t quote_size(std::size_t ahead) const noexcept {
        return leading_quote_size(rest(ahead));
    }

    [[nodiscard]] constexpr std::size_t after_blanks(std::size_t from) const noexcept {
        while (const std::size_t size = blank_size(from)) {
            from += size;
        }
        return from;
    }

    [[nodiscard]] constexpr std::size_t name_size() const noexcept {
        std::size_t size = 0;
        while (is_word_character(peek(size)) ||
               (!is_ascii(peek(size)) && blank_size(size) == 0 && quote_size(size) == 0)) {
            ++size;
        }
        return is_digit(peek()) ? 0 : size;
    }

    /// The optional `=`, then the optional `?[OUTPUT]`.
    constexpr void scan_heading() {
        skip(after_blanks(0));
        skip(peek() == '=' ? after_blanks(1) : 0);
        if (peek() == '?' && peek(after_blanks(1)) == '[') {
            skip(after_blanks(1));
            if (const std::size_t size = enclosed_size(']')) {
                output_name = next(size - 2, 1);
                skip(size);
            }
        }
    }

    /// The length of the name here with its brackets, or 0 after reporting why there is none.
    constexpr std::size_t enclosed_size(char closer) {
        const std::size_t closing = span_of([closer](char c) { return c != closer; });
        if (at_end(closing)) {
            emit_invalid(closing, closer == ']' ? "this name has no closing `]`"
                                                : "this constant has no closing `}`");
        } else if (closing == 1) {
            emit_invalid(2, "expected a name between the brackets");
        }
        return stopped() ? 0 : closing + 1;
    }

    constexpr bool scan_token() {
        if (const std::size_t word = name_size()) {
            if (scan_keyword(keywords, word)) {
                return true;
            }
            if (after_operand()) {
                add_token(token_kind::stray, word);
            } else {
                emit_name_or_call(word, after_blanks(word));
            }
        } else if (peek() == '[' || peek() == '{') {
            const bool field = peek() == '[';
            if (const std::size_t size = enclosed_size(field ? ']' : '}')) {
                emit_leaf(field ? leaf_kind::bracketed_name : leaf_kind::constant, size, 1, 1);
            }
        } else if (const std::size_t opening = quote_size(0)) {
            scan_text(opening);
        } else {
            return scan_operator(operator_table, 0) || scan_number(true);
        }
        return true;
    }

    constexpr void scan_text(std::size_t opening) {
        std::size_t size = opening;
        while (!at_end(size)) {
            const std::size_t quote = quote_size(size);
            if (quote != 0 && !rest(size + quote).starts_with(next(quote, size))) {
                break;
            }
            size += quote == 0 ? 1 : 2 * quote;
        }
        if (at_end(size)) {
            emit_invalid(size, unclosed_text);
        } else {
            emit_leaf(leaf_kind::text, size + quote_size(size), opening, quote_size(size));
        }
    }
};

} // namespace dialex::micromine::detail
