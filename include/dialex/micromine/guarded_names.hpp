#pragma once

#include <dialex/check/name_index.hpp>
#include <dialex/micromine/options.hpp>
#include <dialex/support/buffer.hpp>
#include <dialex/syntax/nodes.hpp>

#include <cstddef>
#include <string_view>
#include <variant>

namespace dialex::micromine::detail {

/// The absent names that DEFINED has asked about, as the checker passes through the nodes. From a
/// condition of an `if`, or the left side of `&` or `|`, a name is covered to the end of that form.
class guarded_names {
public:
    constexpr explicit guarded_names(const buffer<node>& nodes) : nodes_(&nodes) {}

    /// `at` is the number of the node that has the name.
    constexpr void add(std::string_view name, std::size_t at) {
        if (reach_of_node_.empty()) {
            measure_reaches();
            names_ = name_index(nodes_->size());
        }
        const std::size_t known = names_.find(name, name_match::any_case);
        if (known == npos) {
            names_.add(name);
            reach_of_name_.push_back(reach_of_node_[at]);
        } else if (reach_of_name_[known] < reach_of_node_[at]) {
            reach_of_name_[known] = reach_of_node_[at];
        }
    }

    [[nodiscard]] constexpr bool covers(std::string_view name, std::size_t at) const noexcept {
        const std::size_t known = names_.find(name, name_match::any_case);
        return known != npos && at < reach_of_name_[known];
    }

private:
    /// Whether this operand of a node settles which of the later ones run.
    static constexpr bool is_condition(const node& parent, std::size_t position) noexcept {
        const auto* const form = std::get_if<operation_form>(&parent.form);
        return form != nullptr && position % 2 == 0 && position + 1 < parent.operand_count &&
               (form->meaning == op::conditional || form->meaning == op::logical_and ||
                form->meaning == op::logical_or);
    }

    /// Goes from the root down, so it meets each node's operands last first.
    constexpr void measure_reaches() {
        buffer<std::size_t> due(1, 0);
        reach_of_node_ = buffer<std::size_t>(nodes_->size(), 0);
        for (std::size_t at = nodes_->size(); at-- > 0;) {
            const std::size_t reach = reach_of_node_[at] = due.back();
            due.pop_back();
            const node& parent = (*nodes_)[at];
            for (std::size_t i = 0; i < parent.operand_count; ++i) {
                due.push_back(reach == 0 && is_condition(parent, i) ? at : reach);
            }
        }
    }

    const buffer<node>* nodes_;
    /// The outermost node that has this one within a condition, or 0.
    buffer<std::size_t> reach_of_node_;
    name_index names_{0};
    buffer<std::size_t> reach_of_name_;
};

} // namespace dialex::micromine::detail
