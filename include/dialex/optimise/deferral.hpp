#pragma once

#include <dialex/check/plan/plan.hpp>
#include <dialex/check/rules/signature.hpp>
#include <dialex/support/buffer.hpp>

#include <cstddef>
#include <cstdint>

namespace dialex::detail {

/// When a number is tested for being finite.
enum class testing : std::uint8_t {
    as_written,
    /// Not here: it is a branch of a choice, or part of one, and runs only where that is chosen.
    after_choice,
    /// It is that choice.
    for_branches,
};

/// Moves the overflow tests of a choice's branches after the choice. The branches can then run in
/// every row, even a division that the choice is there to keep from a zero.
template <class Program>
class deferral {
public:
    constexpr deferral(const Program& program, const plan_view& checked)
        : program_(program), plan_(checked) {
        if (plan_.outline->has_effects || !survey()) {
            return;
        }
        for (std::size_t position = plan_.outline->body_end; position-- > 0;) {
            const step_id id = plan_.order[position];
            if (is_choice(id)) {
                defer_branches(id);
            } else if (is_tested(id)) {
                pass_on(id);
            }
        }
    }

    [[nodiscard]] constexpr testing operator[](step_id id) const noexcept {
        return facts_.empty() ? testing::as_written : facts_[id].when;
    }

private:
    struct facts {
        /// The `when` that it stands in, or `never`.
        step_id region = never;
        std::uint32_t uses = 0;
        testing when = testing::as_written;
        /// Its user fails unless it is finite.
        bool is_needed_finite = false;
    };

    /// False if there is nothing to defer, or the host's code might run before a deferred test.
    constexpr bool survey() {
        bool chooses = false;
        for (const step_id id : plan_.order) {
            const step& at = plan_.steps[id];
            if (at.kind == step_kind::host_call ||
                (at.kind == step_kind::load && plan_.request_of(at).is_computed)) {
                return false;
            }
            chooses = chooses || is_choice(id);
        }
        if (!chooses) {
            return false;
        }
        facts_ = buffer<facts>(plan_.steps.size(), {});
        ++facts_[plan_.outline->result[data_type::number].value].uses;
        step_id open = never;
        for (const step_id id : plan_.order) {
            const step& at = plan_.steps[id];
            facts_[id].region = open;
            open = at.kind == step_kind::when  ? id
                   : at.kind == step_kind::end ? facts_[open].region
                                               : open;
            for (std::size_t i = 0; i < at.operand_count; ++i) {
                ++facts_[input(id, i)].uses;
            }
        }
        return true;
    }

    [[nodiscard]] constexpr step_id input(step_id id, std::size_t index) const noexcept {
        return plan_.operands[plan_.steps[id].first_operand + index];
    }

    [[nodiscard]] constexpr bool is_choice(step_id id) const noexcept {
        return plan_.steps[id].kind == step_kind::select &&
               plan_.steps[id].type == data_type::number;
    }

    [[nodiscard]] constexpr bool is_tested(step_id id) const noexcept {
        if (plan_.steps[id].kind != step_kind::call) {
            return false;
        }
        const overload_info& called = program_.overload_of(plan_.steps[id]);
        return called.ieee != op::none && called.can_fail;
    }

    [[nodiscard]] constexpr bool can_defer(step_id id) const noexcept {
        return facts_[id].uses == 1 && (is_tested(id) || is_choice(id));
    }

    constexpr void pass_on(step_id user) noexcept {
        for (std::size_t i = 0; i < plan_.steps[user].operand_count; ++i) {
            facts& used = facts_[input(user, i)];
            if (can_defer(input(user, i)) && used.region == facts_[user].region) {
                used.is_needed_finite = true;
                used.when = facts_[user].when;
            }
        }
    }

    /// Whether operand `side` of a choice runs just where it is chosen.
    [[nodiscard]] constexpr bool is_branch(step_id choice, std::size_t side) const noexcept {
        const step_id region = facts_[input(choice, side)].region;
        if (!can_defer(input(choice, side)) || region == never ||
            facts_[region].region != facts_[choice].region) {
            return false;
        }
        const step_id guard = input(region, 0);
        return side == 1 ? guard == input(choice, 0)
                         : plan_.steps[guard].kind == step_kind::negation &&
                               input(guard, 0) == input(choice, 0);
    }

    /// Whether a test after the choice refuses nothing of this side that the plan would accept.
    [[nodiscard]] constexpr bool bears_test(step_id choice, std::size_t side) const noexcept {
        const step_id id = input(choice, side);
        return facts_[choice].is_needed_finite || plan_.steps[id].is_known_finite() ||
               (is_branch(choice, side) && is_tested(id));
    }

    constexpr void defer_branches(step_id choice) noexcept {
        if (!bears_test(choice, 1) || !bears_test(choice, 2)) {
            return;
        }
        for (std::size_t side = 1; side <= 2; ++side) {
            if (is_branch(choice, side)) {
                facts_[input(choice, side)].when = testing::after_choice;
                facts_[input(choice, side)].is_needed_finite = true;
                if (facts_[choice].when == testing::as_written) {
                    facts_[choice].when = testing::for_branches;
                }
            }
        }
    }

    const Program& program_;
    plan_view plan_;
    /// By step.
    buffer<facts> facts_;
};

} // namespace dialex::detail
