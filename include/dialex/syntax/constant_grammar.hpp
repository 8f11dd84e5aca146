#pragma once

#include <dialex/syntax/token.hpp>
#include <dialex/syntax/tree_builder.hpp>

namespace dialex::detail {

/// The grammar of x3_grammar.hpp by recursive descent, for text that the C++ compiler parses.
class constant_grammar {
public:
    constexpr bool operator()(tree_builder& builder, const token* /*end*/) {
        builder_ = &builder;
        do {
            if (!expression()) {
                return false;
            }
        } while (accept(statement_end));
        return accept(end);
    }

private:
    using enum token_kind;

    constexpr bool accept(token_kind kind) { return builder_->accept(kind); }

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
            return branches() && accept(else_word) && expression() && accept(end_if_word);
        }
        return accept(open_if) && expression() && open_branches() &&
               builder_->end_open_conditional();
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

    tree_builder* builder_ = nullptr;
};

} // namespace dialex::detail
