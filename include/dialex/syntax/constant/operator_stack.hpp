#pragma once

#include <dialex/support/buffer.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/syntax/diagnostic.hpp>
#include <dialex/syntax/nodes.hpp>
#include <dialex/syntax/token.hpp>
#include <dialex/syntax/token_stream.hpp>

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <utility>

namespace dialex::detail {

/// Makes a tree of the tokens that the `constant_parser` accepts. It finds their grouping from the
/// ranks in the operator table, on a stack, so that the compiler recurses only where the text
/// nests.
class operator_stack {
public:
    constexpr explicit operator_stack(const token_stream& tokens)
        : tokens_(&tokens), cursor_(tokens.first), fault_(tokens.fault) {
        nodes_.reserve(tokens.count);
    }

    /// The first token not yet accepted.
    [[nodiscard]] constexpr const token* cursor() const noexcept { return cursor_; }

    /// Takes the next token if it is of this kind and no fault has been found.
    constexpr bool accept(token_kind kind) { return cursor_->kind == kind && take(); }

    /// Ends an open conditional, which has no closing token.
    constexpr bool end_open_conditional() {
        if (fault_->failed) {
            return false;
        }
        close_conditional();
        return true;
    }

    /// The token that last opened or divided the innermost unclosed construct, or null.
    [[nodiscard]] constexpr const token* innermost() const noexcept {
        for (std::size_t i = stack_.size(); i-- > 0;) {
            const pending& open = stack_[i];
            const bool may_end =
                open.opener->kind == token_kind::open_if && open.divider != open.opener;
            if (!open.is_operator() && !may_end) {
                return open.divider->kind == token_kind::comma ? open.opener : open.divider;
            }
        }
        return nullptr;
    }

    [[nodiscard]] constexpr buffer<node> release() noexcept { return std::move(nodes_); }

private:
    /// An operator that waits for its right operand, or an unclosed bracket or conditional.
    struct pending {
        const token* opener = nullptr;
        /// The latest comma or keyword, or the second comparison of a range.
        const token* divider = nullptr;
        std::uint32_t count = 0;
        bool nests = false;
        assignment_form target;

        [[nodiscard]] constexpr bool is_operator() const noexcept {
            return opener->kind == token_kind::prefix || opener->kind == token_kind::infix;
        }
    };

    [[DIALEX_DETAIL_NOINLINE]] constexpr bool take() {
        if (fault_->failed) {
            return false;
        }
        const token& next = *cursor_++;
        switch (next.kind) {
        case token_kind::leaf: nodes_.push_back({leaf_of(next), next.where}); break;
        case token_kind::prefix: add_prefix(next); break;
        case token_kind::infix: add_infix(next); break;
        case token_kind::open:
        case token_kind::call:
        case token_kind::open_substring:
        case token_kind::open_extract:
        case token_kind::closed_if:
        case token_kind::open_if: push({&next, &next, 0, true, {}}); break;
        case token_kind::close: close_parenthesis(next); break;
        case token_kind::close_substring: close_postfix(op::substring, next); break;
        case token_kind::close_extract: close_postfix(op::extract, next); break;
        case token_kind::end_if_word: close_conditional(); break;
        case token_kind::statement_end:
        case token_kind::end: end_statement(next); break;
        default: divide(next); break;
        }
        return !fault_->failed;
    }

    constexpr void push(const pending& entry) {
        stack_.push_back(entry);
        if (entry.nests && ++depth_ > tokens_->nesting_limit) {
            tokens_->report_nesting(*entry.opener);
        }
    }

    constexpr pending pop() noexcept {
        const pending top = stack_.back();
        stack_.pop_back();
        depth_ -= top.nests ? 1 : 0;
        return top;
    }

    [[nodiscard]] constexpr const operator_entry* waiting_operator() const noexcept {
        return !stack_.empty() && stack_.back().is_operator() ? stack_.back().opener->entry
                                                              : nullptr;
    }

    constexpr void add_prefix(const token& prefix) {
        const operator_entry* const before = waiting_operator();
        if (prefix.entry->grouping == grouping::loose && !is_none(before) &&
            before->level > prefix.entry->level) {
            fault_->report(error_kind::syntax, prefix.where)
                << quoted{prefix.text} << " cannot follow " << quoted{before->spelling}
                << bracket_advice;
        }
        push({&prefix, &prefix, 1, prefix.entry->level > 1, {}});
    }

    constexpr void add_infix(const token& infix) {
        const operator_entry& entry = *infix.entry;
        if (entry.meaning == op::assign) {
            begin_assignment(infix);
            return;
        }
        reduce_down_to(entry.level + (entry.grouping == grouping::left ? 0 : 1));
        const operator_entry* const before = waiting_operator();
        if (entry.grouping == grouping::range && !is_none(before) && before->level == entry.level) {
            extend_to_range(infix);
        } else {
            push({&infix, &infix, 2, entry.grouping == grouping::right, {}});
        }
    }

    constexpr void extend_to_range(const token& second) {
        const int direction = direction_of(second.entry->meaning);
        pending& first = stack_.back();
        if (first.count != 2 || direction == 0 ||
            direction != direction_of(first.opener->entry->meaning)) {
            fault_->report(error_kind::syntax, second.where) << range_advice;
        }
        first.divider = &second;
        ++first.count;
    }

    /// The target was parsed as a value. Its parts become the assignment's own operands.
    constexpr void begin_assignment(const token& infix) {
        pending entry{&infix, &infix, 2, false, {infix.entry->compound}};
        for (; !target_parts_.empty(); target_parts_.pop_back()) {
            const node& part = nodes_[target_parts_.back()];
            if (std::get<operation_form>(part.form).meaning == op::substring) {
                entry.target.substring = true;
            } else {
                entry.target.index_count = static_cast<std::uint8_t>(part.operand_count - 1);
            }
            entry.count += part.operand_count - 1;
            nodes_.erase(target_parts_.back());
        }
        push(entry);
    }

    /// Gives their operands to the waiting operators of this level and tighter.
    constexpr void reduce_down_to(int level) {
        for (const operator_entry* entry = waiting_operator();
             !is_none(entry) && entry->level >= level; entry = waiting_operator()) {
            const pending done = pop();
            const op second = done.divider == done.opener ? op::none : done.divider->entry->meaning;
            nodes_.push_back(entry->meaning == op::assign
                                 ? node{done.target, done.opener->where, done.count}
                                 : node{form_of(*entry, second), done.opener->where, done.count});
        }
    }

    constexpr void end_operand() {
        reduce_down_to(0);
        ++stack_.back().count;
    }

    constexpr void omit_branch() {
        const std::uint32_t at = stack_.back().opener->where.begin;
        nodes_.push_back({leaf_form{}, {at, at}});
        ++stack_.back().count;
    }

    constexpr void divide(const token& divider) {
        end_operand();
        if (divider.kind == token_kind::else_word && stack_.back().count == 1) {
            omit_branch();
        }
        stack_.back().divider = &divider;
    }

    constexpr void close(const node_form& form, place where, std::uint32_t earlier_operands) {
        nodes_.push_back({form, where, pop().count + earlier_operands});
    }

    constexpr void close_conditional() {
        end_operand();
        if (stack_.back().count % 2 == 0) {
            omit_branch();
        }
        close(operation_form{op::conditional}, stack_.back().opener->where, 0);
    }

    constexpr void close_parenthesis(const token& closer) {
        if ((&closer - 1)->kind != token_kind::call) {
            end_operand();
        }
        const pending& open = stack_.back();
        if (open.opener->kind == token_kind::call) {
            close(call_form{open.opener->text, open.divider->kind == token_kind::last_comma},
                  {open.opener->where.begin, closer.where.end}, 0);
        } else {
            pop();
        }
    }

    constexpr void close_postfix(op meaning, const token& closer) {
        end_operand();
        const place where{stack_.back().opener->where.begin, closer.where.end};
        if (stack_.back().count > 3) {
            fault_->report(error_kind::syntax, where) << bracket_count_advice;
        }
        close(operation_form{meaning}, where, 1);
        if (stack_.empty()) {
            target_parts_.push_back(nodes_.size() - 1);
        }
    }

    constexpr void end_statement(const token& closer) {
        reduce_down_to(0);
        if (++statements_ > 1 && closer.kind == token_kind::end) {
            nodes_.push_back({operation_form{op::sequence}, closer.where, statements_});
        }
        target_parts_.truncate(0);
    }

    const token_stream* tokens_;
    const token* cursor_;
    diagnostic* fault_;
    buffer<node> nodes_;
    buffer<pending> stack_;
    /// The postfix nodes of the statement's first operand.
    buffer<std::size_t> target_parts_;
    std::size_t depth_ = 0;
    std::uint32_t statements_ = 0;
};

} // namespace dialex::detail
