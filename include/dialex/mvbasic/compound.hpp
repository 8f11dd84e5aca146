#pragma once

#include <dialex/check/checker.hpp>
#include <dialex/mvbasic/codes/code_reader.hpp>
#include <dialex/support/buffer.hpp>
#include <dialex/syntax/nodes.hpp>

#include <cstddef>
#include <string_view>

namespace dialex::mvbasic::detail {

/// The parts of `e1; e2; ...` that have been checked. Each runs before the next, so a later one can
/// simply use its steps.
class compound_parts {
public:
    constexpr explicit compound_parts(const buffer<node>& nodes) {
        if (nodes.back().form != node_form(operation_form{op::sequence})) {
            return;
        }
        for (std::size_t at = nodes.size() - 1, due = 0; at-- > 0;) {
            if (due == 0) {
                ends_.push_back(at);
                ++due;
            }
            due = due - 1 + nodes[at].operand_count;
        }
    }

    /// Is told of every node.
    constexpr void note(std::size_t index, const operand& made) {
        if (!ends_.empty() && ends_.back() == index) {
            ends_.pop_back();
            operand& kept = values_.push_back({});
            static_cast<alternatives&>(kept) = made;
            kept.origin = made.origin;
        }
    }

    /// What `@n` or `@` stands for.
    constexpr operand named(dialex::detail::checker& dialect, std::string_view name) const {
        const std::size_t number =
            name.size() == 1 ? values_.size() : clamped_size(value_of_digits(name.substr(1)));
        if (number == 0 || number > values_.size()) {
            dialect.report(error_kind::unknown_name)
                << quoted{name} << " stands for an earlier part of a compound expression, but "
                << (values_.empty() ? "none comes before it" : "not one of those before it");
            return {};
        }
        return values_[number - 1];
    }

private:
    /// The last node of each part that is still to come, the next one last.
    buffer<std::size_t> ends_;
    buffer<operand> values_;
};

} // namespace dialex::mvbasic::detail
