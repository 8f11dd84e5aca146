#pragma once

#include <dialex/optimise/fast_plan.hpp>
#include <dialex/support/buffer.hpp>

#include <cstddef>
#include <cstdint>

namespace dialex::detail {

/// What an operation's users need of it.
enum class demand : std::uint8_t {
    none,
    /// Its value. If that is not finite theirs will not be either, and they get the same treatment.
    passed_on,
    /// Its value, after its treatment.
    treated,
};

/// What `user` needs of its input `used`.
///
/// An infinity or a NaN survives `+ - *`, and the fast evaluators' `/`, so a run of arithmetic is
/// tested once, at its end.
constexpr demand demand_on(const fast_operation& used, const fast_operation& user) noexcept {
    if (user.treatment != treatment::none && user.treatment == used.treatment) {
        // A failure must not be lost in a region that is skipped.
        return used.treatment == treatment::to_nan || used.region == user.region ? demand::passed_on
                                                                                 : demand::treated;
    }
    if (used.treatment == treatment::to_nan && user.opcode == opcode::within) {
        return demand::passed_on;
    }
    return demand::treated;
}

/// Drops what nothing needs: operations, empty regions, and treatments that a later one covers.
constexpr void prune(fast_plan& pruned) {
    const buffer<fast_operation>& all = pruned.operations;
    buffer<demand> demands(all.size(), demand::none);
    for (const fast_output& output : pruned.outputs) {
        demands[output.present] = demands[output.value] = demand::treated;
    }
    // The host's code must not run for a row that has already failed.
    buffer<value_id> last_host_code(all.size(), 0);
    for (value_id at = 2; at < all.size(); ++at) {
        last_host_code[at] = all[at].runs_host_code() ? at : last_host_code[at - 1];
    }
    for (std::size_t at = all.size(); at-- > 2;) {
        fast_operation& current = all[at];
        if (current.opcode == opcode::end) {
            continue;
        }
        if (demands[at] == demand::none && !current.can_fail) {
            if (current.opcode == opcode::when) {
                all[current.id].opcode = opcode::nothing;
            }
            current = {};
            continue;
        }
        demands[current.region] = demand::treated;
        for (std::size_t i = 0; i < current.count; ++i) {
            const value_id input = current.in[i];
            const bool comes_first = all[input].can_fail && input < last_host_code[at];
            const demand needed = comes_first ? demand::treated : demand_on(all[input], current);
            demands[input] = needed > demands[input] ? needed : demands[input];
        }
        if (demands[at] == demand::passed_on) {
            current.treatment = treatment::none;
        }
    }
    const auto is_copy = [](const fast_operation& tested) {
        return tested.ieee == op::unary_plus && tested.treatment == treatment::none;
    };
    for (fast_operation& user : all) {
        for (std::size_t i = 0; i < user.count; ++i) {
            user.in[i] = is_copy(all[user.in[i]]) ? all[user.in[i]].in[0] : user.in[i];
        }
    }
    for (fast_operation& copy : all) {
        if (is_copy(copy)) {
            copy = {};
        }
    }
    pruned.count_uses();
}

} // namespace dialex::detail
