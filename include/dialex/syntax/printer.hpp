#pragma once

#include <dialex/core/buffer.hpp>
#include <dialex/core/text.hpp>
#include <dialex/syntax/token.hpp>
#include <dialex/syntax/tree.hpp>

#include <cstddef>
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
    std::string_view conditional[5]{};
    /// Whether a function's last argument may follow a semicolon. Null for none.
    bool (*takes_semicolon)(std::string_view function) = nullptr;
};

/// Writes a tree with every operator in brackets, so that it parses back to the same tree.
/// `Spell` gives the text of a node that has no operands and is not a call.
template <class Spell>
class printer {
public:
    printer(const tree& syntax, const print_style& style, Spell spell)
        : nodes_(syntax.nodes), style_(style), spell_(spell), first_operand_(nodes_.size(), 0) {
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

    std::string print() && {
        struct visit {
            std::size_t node;
            std::size_t done;
        };
        buffer<visit> stack;
        for (stack.push_back({nodes_.size() - 1, 0}); !stack.empty();) {
            const visit top = stack.back();
            write_gap(top.node, top.done);
            if (top.done == nodes_[top.node].operand_count) {
                stack.pop_back();
            } else {
                ++stack.back().done;
                stack.push_back({operands_[first_operand_[top.node] + top.done], 0});
            }
        }
        return std::move(out_);
    }

private:
    /// What comes before operand `gap` of a node, or after the last.
    void write_gap(std::size_t index, std::size_t gap) {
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
                out_ += style_.conditional[gap == 0           ? 0
                                           : gap == count     ? 4
                                           : gap + 1 == count ? 3
                                                              : 2 - gap % 2];
            } else if (operation->meaning == op::substring || operation->meaning == op::extract) {
                write_postfix(index, operation->meaning == op::extract, gap);
            } else {
                write_operator(gap < 2 ? operation->meaning : operation->second, gap, count);
            }
        } else {
            out_ += spell_(current);
        }
    }

    void write_postfix(std::size_t index, bool extract, std::size_t gap) {
        // After a literal, `<` would be less-than.
        const node& subject = nodes_[operands_[first_operand_[index]]];
        const auto* const leaf = std::get_if<leaf_form>(&subject.form);
        const bool literal = leaf != nullptr ? !leaf->is_name()
                                             : std::holds_alternative<argument_form>(subject.form);
        if (gap < 2 && extract && literal) {
            out_ += gap == 0 ? "(" : ")";
        }
        if (gap == 1) {
            out_ += extract ? "<" : "[";
        } else if (gap != 0) {
            out_ += gap < nodes_[index].operand_count ? ", " : extract ? ">" : "]";
        }
    }

    void write_operator(op meaning, std::size_t gap, std::size_t count) {
        if (gap == count) {
            out_ += ")";
            return;
        }
        const operator_entry* const entry = entry_of(style_.operators, meaning);
        if (count == 1) {
            // A dialect without the prefix has the function.
            out_.append(entry == nullptr ? "NOT(" : "(")
                .append(entry == nullptr ? "" : entry->spelling);
            out_ += entry != nullptr && entry->spelling.size() > 1 ? " " : "";
        } else if (gap == 0) {
            out_ += "(";
        } else {
            out_.append(" ").append(entry->spelling).append(" ");
        }
    }

    const buffer<node>& nodes_;
    const print_style& style_;
    Spell spell_;
    buffer<std::size_t> first_operand_;
    buffer<std::size_t> operands_;
    std::string out_;
};

/// A tree that was parsed from `source`, whose leaves keep their spelling.
inline std::string print_parsed(const tree& syntax, const print_style& style,
                                std::string_view source) {
    const auto spell = [source](const node& leaf) {
        // Only a branch that was left out takes no room in the text.
        const std::size_t size = leaf.where.end - leaf.where.begin;
        return size == 0 ? "NULL" : source.substr(leaf.where.begin, size);
    };
    const std::string heading =
        syntax.output_name.empty() ? "" : "?[" + std::string(syntax.output_name) + "] ";
    return heading + printer(syntax, style, spell).print();
}

} // namespace dialex::detail
