#pragma once

#include <dialex/syntax/constant/operator_stack.hpp>
#include <dialex/syntax/token.hpp>

#include <string_view>

namespace dialex::detail {

/// The parser for text that the C++ compiler reads. It shares no logic with the X3 grammars, and a
/// test requires the same tree or error of each. The scanner decides which forms a text can have.
class constant_parser {
public:
    static constexpr node_array read(const token_stream& tokens) {
        constant_parser self(tokens);
        if (!self.statements() && !tokens.fault->failed) {
            const token* const found = self.stack_.cursor();
            const bool operand_due = found == tokens.first || !ends_operand((found - 1)->kind);
            tokens.report_unexpected(*found,
                                     operand_due ? "a value" : self.expected_after_operand());
        }
        return {self.stack_.release(), {}, {}};
    }

private:
    using enum token_kind;

    constexpr explicit constant_parser(const token_stream& tokens) : stack_(tokens) {}

    constexpr bool accept(token_kind kind) { return stack_.accept(kind); }

    [[nodiscard]] constexpr std::string_view expected_after_operand() const noexcept {
        const token* const innermost = stack_.innermost();
        switch (is_none(innermost) ? end : innermost->kind) {
        case open:
        case last_comma: return "an operator or `)`";
        case call: return "an operator, `,` or `)`";
        case open_substring: return "an operator, `,` or `]`";
        case open_extract: return "an operator, `,` or `>`";
        case closed_if:
        case elif_word: return "an operator or `then`";
        case open_if: return "an operator, `THEN` or `ELSE`";
        case then_word: return "an operator, `elseif`, `else` or `endif`";
        case else_word: return "an operator, `endif` or `fi`";
        default: return "an operator or the end";
        }
    }

    constexpr bool statements() {
        do {
            if (!expression()) {
                return false;
            }
        } while (accept(statement_end));
        return accept(end);
    }

    constexpr bool expression() {
        do {
            while (accept(prefix)) {
            }
            if (!accept(leaf) && !nested()) {
                return false;
            }
            if (!postfixes()) {
                return false;
            }
        } while (accept(infix));
        return true;
    }

    constexpr bool nested() {
        if (accept(open)) {
            return expression() && accept(close);
        }
        if (accept(call)) {
            return accept(close) ||
                   (list() && (!accept(last_comma) || expression()) && accept(close));
        }
        if (accept(closed_if)) {
            return branches() && (!accept(else_word) || expression()) && accept(end_if_word);
        }
        return accept(open_if) && expression() && open_branches() && stack_.end_open_conditional();
    }

    constexpr bool postfixes() {
        while (true) {
            const bool substring = accept(open_substring);
            if (!substring && !accept(open_extract)) {
                return true;
            }
            if (!list() || !accept(substring ? close_substring : close_extract)) {
                return false;
            }
        }
    }

    constexpr bool list() {
        do {
            if (!expression()) {
                return false;
            }
        } while (accept(comma));
        return true;
    }

    constexpr bool branches() {
        do {
            if (!expression() || !accept(then_word) || !expression()) {
                return false;
            }
        } while (accept(elif_word));
        return true;
    }

    constexpr bool open_branches() {
        if (accept(then_word)) {
            return expression() && (!accept(else_word) || expression());
        }
        return accept(else_word) && expression();
    }

    operator_stack stack_;
};

} // namespace dialex::detail
