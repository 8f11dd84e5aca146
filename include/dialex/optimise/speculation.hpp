#pragma once

#include <dialex/check/plan/plan.hpp>
#include <dialex/optimise/deferral.hpp>
#include <dialex/optimise/fast_plan.hpp>
#include <dialex/support/buffer.hpp>

#include <cstddef>
#include <cstdint>

namespace dialex::detail {

/// Decides which guarded regions simply run always. That spares the row evaluator a branch that
/// may mispredict, and the block evaluator a mask. A region qualifies when it is cheap, cannot
/// fail but by overflow, and reads nothing that a skipped region may have left unset.
template <class Program>
class speculation {
public:
    constexpr speculation(const Program& program, const plan_view& checked,
                          const deferral<Program>& deferred, engine_kind engine)
        : program_(program), deferred_(deferred), plan_(checked), engine_(engine),
          marks_(plan_.steps.size(), false) {
        buffer<open_region> open;
        for (std::uint32_t position = 0; position < plan_.order.size(); ++position) {
            const step_id id = plan_.order[position];
            const step& current = plan_.steps[id];
            std::size_t cost = 0;
            if (current.kind == step_kind::when) {
                open.push_back({position, 0});
            } else if (current.kind == step_kind::end) {
                cost = close(open.back(), position);
                open.pop_back();
            } else {
                cost = weigh(id, current);
            }
            if (!open.empty()) {
                open.back().cost += cost;
            }
        }
    }

    [[nodiscard]] constexpr bool always_runs(step_id when) const noexcept { return marks_[when]; }

private:
    /// In arithmetic operations.
    static constexpr std::size_t misprediction = 10;
    static constexpr std::size_t worth_a_mask = 40;
    static constexpr std::size_t prohibitive = 1000;

    struct open_region {
        std::uint32_t position = 0;
        std::size_t cost = 0;
    };

    /// Returns what the region adds to the one around it.
    constexpr std::size_t close(const open_region& region, std::uint32_t end) {
        if (region.cost <= (engine_ == engine_kind::block ? worth_a_mask : misprediction)) {
            marks_[plan_.order[region.position]] = true;
            return region.cost;
        }
        for (std::uint32_t at = region.position + 1; at < end; ++at) {
            const step& inside = plan_.steps[plan_.order[at]];
            if (inside.kind != step_kind::when) {
                marks_[plan_.order[at]] = inside.type != data_type::logical;
            } else if (!marks_[plan_.order[at]]) {
                at = inside.id;
            }
        }
        return prohibitive;
    }

    constexpr std::size_t weigh(step_id id, const step& current) {
        const step_id* const in = plan_.operands + current.first_operand;
        bool reads_unset = false;
        for (std::size_t i = 0; i < current.operand_count; ++i) {
            reads_unset = reads_unset || marks_[in[i]];
        }
        switch (current.kind) {
        case step_kind::select: marks_[id] = reads_unset; return 1;
        case step_kind::load: return weigh_load(plan_.request_of(current));
        case step_kind::both:
        case step_kind::either:
        case step_kind::negation: return 0;
        case step_kind::call:
            return reads_unset ? prohibitive : weigh_call(id, program_.overload_of(current), in);
        default: return prohibitive;
        }
    }

    static constexpr std::size_t weigh_load(cell_request request) noexcept {
        if (request.is_computed) {
            return prohibitive;
        }
        return request.aspect == aspect::presence ? 1 : request.type == data_type::number ? 0 : 2;
    }

    [[nodiscard]] constexpr std::size_t weigh_call(step_id id, const overload_info& called,
                                                   const step_id* in) const {
        if (called.ieee == op::divide && called.can_fail) {
            // Guards are often there to keep a zero from a division.
            const step& divisor = plan_.steps[in[1]];
            const bool safe =
                divisor.kind == step_kind::constant && divisor.constant<double>(nullptr) != 0;
            return safe || deferred_[id] == testing::after_choice ? 2 : prohibitive;
        }
        if (called.ieee != op::none) {
            return called.ieee == op::unary_plus ? 0 : 1;
        }
        if (called.can_fail || called.lead == lead::context || called.effect == effect::any) {
            return prohibitive;
        }
        // A block spends time on only the guarded lanes of what is not lanewise.
        const bool by_rows = engine_ == engine_kind::row || engine_ == engine_kind::inlined_row;
        const bool quick = called.operation == op::logical_not || is_lanewise(called) ||
                           (by_rows && is_comparison(called.operation));
        return quick ? 3 : prohibitive;
    }

    const Program& program_;
    const deferral<Program>& deferred_;
    plan_view plan_;
    engine_kind engine_;
    /// Of a `when`, that it always runs. Of another step, that it may have been left unset.
    buffer<bool> marks_;
};

} // namespace dialex::detail
