#pragma once

#include <dialex/optimise/fast_plan.hpp>
#include <dialex/support/buffer.hpp>
#include <dialex/support/platform.hpp>

#include <cstddef>
#include <cstdint>

namespace dialex::detail {

/// Gives the treatment `to_nan` to each comparison whose operands both have it. Such a comparison
/// is false unless both are finite, so they need the treatment only for their other users.
[[DIALEX_DETAIL_NOINLINE]] inline void use_finite_comparisons(fast_plan& plan) {
    const buffer<fast_operation>& all = plan.operations;
    const auto becomes_nan = [&](value_id id) {
        return all[id].opcode == opcode::arithmetic && all[id].treatment == treatment::to_nan;
    };
    bool found = false;
    for (fast_operation& each : all) {
        if (each.opcode == opcode::compare && becomes_nan(each.in[0]) && becomes_nan(each.in[1])) {
            each.treatment = treatment::to_nan;
            found = true;
        }
    }
    if (!found) {
        return;
    }
    // By value: its uses that take an infinity as they would NaN.
    buffer<std::uint32_t> lenient(all.size(), 0);
    for (const fast_operation& user : all) {
        if (user.opcode == opcode::arithmetic || user.opcode == opcode::within ||
            (user.opcode == opcode::compare && user.treatment == treatment::to_nan)) {
            for (const value_id input : user.inputs()) {
                ++lenient[input];
            }
        }
    }
    for (value_id id = 0; id < all.size(); ++id) {
        fast_operation& each = all[id];
        for (std::size_t i = 0; i < each.count; ++i) {
            const fast_operation& used = all[each.in[i]];
            each.in[i] =
                used.opcode == opcode::nothing && used.count == 1 ? used.in[0] : each.in[i];
        }
        if (becomes_nan(id) && lenient[id] == each.uses) {
            each.treatment = treatment::none;
            // A copy that does nothing else stands for its operand.
            each.opcode = each.count == 1 ? opcode::nothing : each.opcode;
        }
    }
    for (fast_operation& each : all) {
        each.count = each.opcode == opcode::nothing ? 0 : each.count;
    }
    plan.count_uses();
}

} // namespace dialex::detail
