#pragma once

#include <dialex/advantage/options.hpp>
#include <dialex/support/buffer.hpp>
#include <dialex/syntax/nodes.hpp>

#include <cstddef>

namespace dialex::advantage::detail {

/// For each node, whether it is among the operands, at any depth, of one that passes `test`.
template <class Test>
constexpr buffer<bool> nodes_under(const buffer<node>& nodes, Test test) {
    buffer<bool> under(nodes.size(), false);
    // Backwards, each node comes just before its operands.
    std::size_t operands_due = 0;
    for (std::size_t i = nodes.size(); i-- > 0;) {
        under[i] = operands_due > 0;
        if (under[i]) {
            operands_due = operands_due - 1 + nodes[i].operand_count;
        } else if (test(nodes[i])) {
            operands_due = nodes[i].operand_count;
        }
    }
    return under;
}

} // namespace dialex::advantage::detail
