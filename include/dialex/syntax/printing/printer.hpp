#pragma once

#include <dialex/support/buffer.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/support/text.hpp>
#include <dialex/syntax/nodes.hpp>
#include <dialex/syntax/token.hpp>

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <variant>

namespace dialex::detail {

/// How a dialect writes what is not in its operator table.
struct print_style {
    std::span<const operator_entry> operators;
    /// Before the first condition, its result, a later condition, the last result, and at the end.
    /// With nothing at the end, the last result reaches as far as it can.
    std::string_view conditional[5]{};
    /// Whether a function's last argument may follow a semicolon. Null for none.
    bool (*takes_semicolon)(std::string_view function) = nullptr;
    /// Whether it has substrings, elements and compound expressions.
    bool has_parts = false;
    /// Whether a bare name is text as this argument of a function, from 0. Null for never.
    bool (*takes_bare_text)(std::string_view function, std::size_t position) = nullptr;
    /// Entries that replace those of `operators`.
    std::span<const operator_entry> replaced{};

    [[nodiscard]] constexpr const operator_entry* entry(op meaning) const noexcept {
        const operator_entry* const other = entry_of(replaced, meaning);
        return other != nullptr ? other : entry_of(operators, meaning);
    }
};

enum class brackets : std::uint8_t { round_every_operator, only_where_needed };

/// Writes nodes so that they parse back to the same tree. `Spell` gives the text of a node, by its
/// index, that has no operands and is not a call.
template <class Spell>
class printer {
public:
    [[DIALEX_DETAIL_COLD]] printer(const buffer<node>& nodes, const print_style& style,
                                   brackets wanted, Spell spell)
        : nodes_(nodes), style_(style), wanted_(wanted), spell_(spell),
          first_operand_(nodes_.size(), 0) {
        buffer<std::size_t> stack;
        for (std::size_t i = 0; i < nodes_.size(); ++i) {
            const std::size_t rest = stack.size() - nodes_[i].operand_count;
            first_operand_[i] = operands_.size();
            for (std::size_t at = rest; at < stack.size(); ++at) {
                operands_.push_back(stack[at]);
            }
            stack.truncate(rest);
            stack.push_back(i);
        }
    }

    [[DIALEX_DETAIL_COLD]] std::string print() && {
        for (enter({nodes_.size() - 1}, false); !open_.empty();) {
            const visit top = open_.back();
            write_gap(top.node, top.done);
            if (top.done == operands_written(top.node)) {
                out_ += top.bracketed ? ")" : "";
                open_.pop_back();
            } else {
                ++open_.back().done;
                const visit next{operands_[first_operand_[top.node] + top.done], 0, false,
                                 is_followed(top),
                                 meaning_of(top.node) == op::extract
                                     ? top.done > 0
                                     : top.in_index && operator_of(top.node) != nullptr};
                enter(next, needs_brackets(top, next));
            }
        }
        return std::move(out_);
    }

private:
    struct visit {
        std::size_t node = 0;
        /// The operands that have been begun.
        std::size_t done = 0;
        bool bracketed = false;
        /// Whether an operator comes after it, before any closing bracket or keyword.
        bool followed = false;
        /// Whether only operators lie between it and the index of an element.
        bool in_index = false;
    };

    [[nodiscard]] op meaning_of(std::size_t index) const noexcept {
        const auto* const operation = std::get_if<operation_form>(&nodes_[index].form);
        return operation == nullptr ? op::none : operation->meaning;
    }

    /// Null for all that is not written with an operator of the table.
    [[nodiscard]] const operator_entry* operator_of(std::size_t index) const noexcept {
        return style_.entry(meaning_of(index));
    }

    [[nodiscard]] bool is_postfix(std::size_t index) const noexcept {
        return meaning_of(index) == op::substring || meaning_of(index) == op::extract;
    }

    [[nodiscard]] bool is_open_ended(std::size_t index) const noexcept {
        return meaning_of(index) == op::conditional && style_.conditional[4].empty();
    }

    /// A conditional that has a closing word leaves out a last result that is null.
    [[nodiscard]] std::size_t operands_written(std::size_t index) const noexcept {
        const bool is_closed = meaning_of(index) == op::conditional && !is_open_ended(index);
        const auto* const last =
            is_closed ? std::get_if<leaf_form>(&nodes_[index - 1].form) : nullptr;
        return nodes_[index].operand_count -
               (last != nullptr && last->kind == leaf_kind::null ? 1 : 0);
    }

    void enter(visit next, bool bracketed) {
        next.bracketed =
            bracketed || (wanted_ == brackets::round_every_operator &&
                          (operator_of(next.node) != nullptr || is_open_ended(next.node)));
        next.followed = next.followed && !next.bracketed;
        next.in_index = next.in_index && !next.bracketed;
        out_ += next.bracketed ? "(" : "";
        open_.push_back(next);
    }

    /// Of the operand that `parent` begins next.
    [[nodiscard]] bool is_followed(const visit& parent) const noexcept {
        if (is_postfix(parent.node)) {
            return parent.done == 0;
        }
        return operator_of(parent.node) != nullptr &&
               (parent.followed || parent.done + 1 < nodes_[parent.node].operand_count);
    }

    [[nodiscard, DIALEX_DETAIL_COLD]] bool needs_brackets(const visit& parent,
                                                          const visit& operand) const noexcept {
        const operator_entry* const inner = operator_of(operand.node);
        if (is_postfix(parent.node)) {
            return parent.done == 0
                       ? inner != nullptr || is_open_ended(operand.node) ||
                             (meaning_of(parent.node) == op::extract && is_literal(operand.node))
                       : meaning_of(parent.node) == op::extract && is_unfit_index(operand.node);
        }
        if (const auto* const call = std::get_if<call_form>(&nodes_[parent.node].form)) {
            return is_name(operand.node) && style_.takes_bare_text != nullptr &&
                   style_.takes_bare_text(call->name, parent.done);
        }
        if (is_open_ended(operand.node)) {
            return operand.followed || operand.in_index;
        }
        const operator_entry* const outer = operator_of(parent.node);
        if (inner == nullptr || outer == nullptr || inner->level > outer->level) {
            return false;
        }
        const bool is_last = parent.done + 1 == nodes_[parent.node].operand_count;
        if (inner->fixity == fixity::prefix) {
            return !is_last || (inner->grouping == grouping::loose && inner->level < outer->level);
        }
        return inner->level < outer->level ||
               outer->grouping != (is_last ? grouping::right : grouping::left);
    }

    [[nodiscard]] bool is_name(std::size_t index) const noexcept {
        const auto* const leaf = std::get_if<leaf_form>(&nodes_[index].form);
        return leaf != nullptr && leaf->is_name();
    }

    /// After a literal, `<` would be less-than.
    [[nodiscard]] bool is_literal(std::size_t index) const noexcept {
        const auto* const leaf = std::get_if<leaf_form>(&nodes_[index].form);
        return leaf != nullptr ? leaf->kind < leaf_kind::constant
                               : std::holds_alternative<argument_form>(nodes_[index].form);
    }

    /// These would show that the `<` before them was less-than.
    [[nodiscard]] bool is_unfit_index(std::size_t index) const noexcept {
        const operator_entry* const entry = operator_of(index);
        return is_open_ended(index) ||
               (entry != nullptr && entry->level <= style_.entry(op::less)->level);
    }

    /// What comes before operand `gap` of a node, or after the last.
    [[DIALEX_DETAIL_COLD]] void write_gap(std::size_t index, std::size_t gap) {
        const node& current = nodes_[index];
        const std::size_t count = current.operand_count;
        if (const auto* const call = std::get_if<call_form>(&current.form)) {
            if (gap == 0) {
                out_.append(call->name).append("(");
            }
            const bool semicolon = call->semicolon && gap + 1 == count &&
                                   style_.takes_semicolon != nullptr &&
                                   style_.takes_semicolon(call->name);
            out_ += gap == count ? ")" : gap == 0 ? "" : semicolon ? "; " : ", ";
        } else if (const auto* const operation = std::get_if<operation_form>(&current.form)) {
            if (operation->meaning == op::conditional) {
                out_ += style_.conditional[gap == 0                         ? 0
                                           : gap == operands_written(index) ? 4
                                           : gap + 1 == count               ? 3
                                                                            : 2 - gap % 2];
            } else if (operation->meaning == op::sequence) {
                out_ += gap == 0 || gap == count ? "" : "; ";
            } else if (is_postfix(index)) {
                const std::string_view pair = operation->meaning == op::extract ? "<>" : "[]";
                out_ += gap == 0      ? ""
                        : gap == 1    ? pair.substr(0, 1)
                        : gap < count ? ", "
                                      : pair.substr(1);
            } else {
                write_operator(gap < 2 ? operation->meaning : operation->second, gap, count);
            }
        } else {
            out_ += spell_(index);
        }
    }

    [[DIALEX_DETAIL_COLD]] void write_operator(op meaning, std::size_t gap, std::size_t count) {
        const operator_entry* const entry = style_.entry(meaning);
        if (count == 1 && entry == nullptr) {
            out_ += gap == 0 ? "NOT(" : ")"; // A dialect without the prefix has the function.
        } else if (count == 1 && gap == 0) {
            out_.append(entry->spelling).append(entry->spelling.size() > 1 ? " " : "");
        } else if (gap != 0 && gap != count) {
            out_.append(" ").append(entry->spelling).append(" ");
        }
    }

    const buffer<node>& nodes_;
    const print_style& style_;
    brackets wanted_;
    Spell spell_;
    buffer<std::size_t> first_operand_;
    buffer<std::size_t> operands_;
    buffer<visit> open_;
    std::string out_;
};

[[DIALEX_DETAIL_COLD]] inline std::string heading_for(std::string_view output_name) {
    return output_name.empty() ? "" : std::string("?[").append(output_name).append("] ");
}

/// Nodes that were parsed from `source`, whose leaves keep their spelling.
[[DIALEX_DETAIL_COLD]] inline std::string
print_parsed(const node_array& syntax, const print_style& style, std::string_view source) {
    const auto spell = [&](std::size_t index) {
        // Only a branch that was left out takes no room in the text.
        const place leaf = syntax.nodes[index].where;
        return leaf.end == leaf.begin ? "NULL" : source.substr(leaf.begin, leaf.end - leaf.begin);
    };
    return heading_for(syntax.output_name) +
           printer(syntax.nodes, style, brackets::round_every_operator, spell).print();
}

} // namespace dialex::detail
