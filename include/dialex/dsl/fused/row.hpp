#pragma once

#include <dialex/dsl/fused/code.hpp>
#include <dialex/dsl/fused/operations.hpp>
#include <dialex/dsl/typed_inputs.hpp>
#include <dialex/support/platform.hpp>

#include <cstddef>
#include <cstdint>
#include <utility>

namespace dialex::detail {

/// What a fast plan may save in one row.
enum class saving : std::uint8_t { nothing, by_shortcuts, tests_or_branches };

constexpr saving saving_by_row(const plan_view& checked, const plan_tail& tail,
                               const overload_info* overloads) noexcept {
    saving found = saving::nothing;
    std::size_t tested = 0;
    for (const plan_tail& run : {plan_tail{0, checked.outline->body_end, {}}, tail}) {
        for (std::size_t position = run.begin; position < run.end; ++position) {
            const step& at = checked.steps[checked.order[position]];
            if (at.kind == step_kind::call) {
                const overload_info& called = overloads[at.id];
                found = is_none(called.shortcut) ? found : saving::by_shortcuts;
                tested += called.ieee != op::none && !is_comparison(called.ieee) ? 1U : 0U;
            }
            if (at.kind == step_kind::when || tested > 1) {
                return saving::tests_or_branches;
            }
        }
    }
    return found;
}

/// Whether to build a second evaluator for one row.
template <class Ending>
constexpr bool gains_by_row() noexcept {
    using written = typename Ending::source;
    constexpr saving most = saving_by_row(typed_plan<written>::data.view(), Ending::tail,
                                          rule_table_of<typename written::policy>.overloads);
    if constexpr (most == saving::nothing) {
        return false;
    } else {
        constexpr fast_plan_size size = fused_size<Ending, engine_kind::inlined_row>;
        return most == saving::by_shortcuts ? size.takes_shortcuts : size.operations != 0;
    }
}

/// In arithmetic operations. A region that costs no more runs always, without a branch.
inline constexpr std::size_t cost_of_branch = 32;

/// A region in it that costs more keeps its own branch, and does not count.
constexpr std::size_t cost_of_region(const fused_view& code, value_id when) noexcept {
    std::size_t cost = 0;
    for (value_id id = when + 1; id < code.all[when].id && cost <= cost_of_branch; ++id) {
        const fast_operation& at = code.all[id];
        if (at.opcode == opcode::when) {
            const std::size_t inner = cost_of_region(code, id);
            cost += inner <= cost_of_branch ? inner + 1 : 0;
            id = at.id;
        } else if (code.width_in_place(id) != 0) {
            cost += 12;
        } else if (at.runs_host_code() || (at.opcode == opcode::call && !code.is_lanewise(id))) {
            return SIZE_MAX;
        } else if (!code.is_inert(id)) {
            cost += at.opcode == opcode::call || at.ieee == op::divide ? 4U : 1U;
        }
    }
    return cost;
}

/// Runs a constant fast plan on one row. Each operation is a statement on a local variable, so the
/// compiler is left with the code that one would write by hand.
template <class Code, class Access>
struct fused_row {
    static constexpr bool is_scalar = true;
    static constexpr bool has_avx512 = false;

    typed_inputs<typename Code::source, Access> inputs;
    fused_slots<Code, std::make_index_sequence<Code::size.operations>> values{};

    /// False if it gave up.
    [[nodiscard, DIALEX_DETAIL_INLINE]] bool run() { return run<0, Code::size.operations>(true); }

    template <value_id Id>
    [[nodiscard, DIALEX_DETAIL_INLINE]] auto get() {
        if constexpr (Code::data.operations[Id].opcode <= opcode::constant) {
            return fused_leaf<Code, Id>(inputs);
        } else {
            return values.template at<Id>();
        }
    }

    template <data_type Type>
    [[nodiscard, DIALEX_DETAIL_INLINE]] bool has() {
        return get<Code::output(Type).present>();
    }

    template <data_type Type>
    [[nodiscard, DIALEX_DETAIL_INLINE]] auto get() {
        return get<Code::output(Type).value>();
    }

private:
    /// The operations from `Begin` to `End`, but for those in regions among them.
    template <value_id Begin, value_id End>
    static constexpr auto statements = [] {
        id_list<End - Begin + 1> found;
        for (value_id id = Begin; id < End; ++id) {
            if (!Code::view.is_inert(id)) {
                found.add(id);
            }
            id = Code::data.operations[id].opcode == opcode::when ? Code::data.operations[id].id
                                                                  : id;
        }
        return found;
    }();

    /// `wanted` is false in a region that runs though the row does not reach it, which cannot be if
    /// it `IsSure`.
    template <value_id Begin, value_id End, bool IsSure = true>
    [[DIALEX_DETAIL_INLINE]] bool run(bool wanted) {
        return run_each<IsSure>(wanted, ids_in<statements<Begin, End>>{});
    }

    template <bool IsSure, std::size_t... Ids>
    [[DIALEX_DETAIL_INLINE]] bool run_each([[maybe_unused]] bool wanted,
                                           std::index_sequence<Ids...> /*statements*/) {
        bool sound = true;
        // A list, because clang limits the length of a fold expression.
        [[maybe_unused]] const bool in_order[]{true,
                                               (sound = sound && perform<Ids, IsSure>(wanted))...};
        return sound;
    }

    template <value_id Id, bool IsSure>
    [[DIALEX_DETAIL_INLINE]] bool perform([[maybe_unused]] bool wanted) {
        constexpr const fast_operation& at = Code::data.operations[Id];
        if constexpr (at.opcode == opcode::give_up) {
            return !wanted;
        } else if constexpr (at.opcode != opcode::when) {
            values.template at<Id>() = fused_value<Code, Id>(*this);
            if constexpr (at.opcode == opcode::arithmetic && at.treatment == treatment::give_up) {
                // One test, since a branch on `wanted` would mispredict.
                const double result = values.template at<Id>();
                if (!is_finite(IsSure ? result : pick_one(wanted, result, 0.0))) [[unlikely]] {
                    return false;
                }
            }
            return true;
        } else if constexpr (cost_of_region(Code::view, Id) <= cost_of_branch) {
            return run<Id + 1, at.id, false>(both_hold(wanted, fused_value<Code, Id>(*this)));
        } else {
            return !both_hold(wanted, fused_value<Code, Id>(*this)) || run<Id + 1, at.id>(true);
        }
    }
};

} // namespace dialex::detail
