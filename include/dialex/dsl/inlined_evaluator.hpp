#pragma once

#include <dialex/check/plan/plan.hpp>
#include <dialex/dsl/typed_inputs.hpp>
#include <dialex/dsl/typed_plan.hpp>
#include <dialex/support/platform.hpp>

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <string_view>
#include <utility>

namespace dialex::detail {

template <class Plan, class Ids>
struct typed_slots;

template <class Plan, std::size_t... Ids>
struct typed_slots<Plan, std::index_sequence<Ids...>>
    : typed_slot<Ids, scalar_of<Plan::data.steps[Ids].type>>... {};

/// Runs a constant plan as it stands, which makes it the reference of the typed paths. Each step is
/// a statement on a local variable of its own static type.
template <class Source, class Access>
struct inlined_evaluator {
    using plan = typed_plan<Source>;

    typed_inputs<Source, Access> inputs;
    /// The place of the last step that can fail.
    place current{};
    typed_slots<plan, std::make_index_sequence<plan::data.step_count>> values{};

    template <step_id Id>
    [[nodiscard, DIALEX_DETAIL_INLINE]] constexpr auto get() const {
        constexpr step at = plan::data.steps[Id];
        using type = scalar_of<at.type>;
        if constexpr (at.kind == step_kind::constant) {
            constexpr type held = at.constant<type>(plan::texts.chars);
            return held;
        } else if constexpr (at.kind == step_kind::argument) {
            return inputs.template read<at.id, at.narrow_part>();
        } else {
            return values.typed_slot<Id, type>::held;
        }
    }

    template <std::uint32_t Begin, std::uint32_t End>
    [[DIALEX_DETAIL_INLINE]] constexpr void run() {
        run_each(ids_in<plan::template statements<Begin, End>>{});
    }

private:
    template <std::size_t... Positions>
    [[DIALEX_DETAIL_INLINE]] constexpr void
    run_each(std::index_sequence<Positions...> /*statements*/) {
        // A list, because clang limits the length of a fold expression.
        [[maybe_unused]] const bool in_order[]{
            true,
            (run_step<Positions>(std::make_index_sequence<
                                 plan::data.steps[plan::data.order[Positions]].operand_count>{}),
             true)...};
    }

    template <std::uint32_t Position, std::size_t... I>
    [[DIALEX_DETAIL_INLINE]] constexpr void run_step(std::index_sequence<I...> /*operands*/) {
        constexpr step_id id = plan::data.order[Position];
        constexpr step at = plan::data.steps[id];
        using type = scalar_of<at.type>;
        if constexpr (at.kind == step_kind::when) {
            if (get<plan::data.operands[at.first_operand]>()) {
                run<Position + 1, at.id>();
            }
        } else if constexpr (is_known<Source, id>) {
            constexpr type held = known_value<Source, id>;
            values.typed_slot<id, type>::held = held;
        } else if constexpr (at.kind == step_kind::load) {
            if constexpr (at.request().is_computed) {
                current = at.where;
            }
            values.typed_slot<id, type>::held = inputs.template read<at.id, at.narrow_part>();
        } else {
            current = at.where;
            constexpr step_id self = at.kind == step_kind::raise ? id : never;
            values.typed_slot<id, type>::held =
                perform<at.kind, at.id, self>(get<plan::data.operands[at.first_operand + I]>()...);
        }
    }

    template <step_kind Kind, std::uint32_t Id, step_id Self, class... Operands>
    [[DIALEX_DETAIL_INLINE]] constexpr auto perform(Operands... given) const {
        if constexpr (Kind == step_kind::call || Kind == step_kind::host_call) {
            return inputs.template call<Kind == step_kind::host_call, Id>(given...);
        } else if constexpr (Kind == step_kind::raise) {
            constexpr auto message =
                plan::data.steps[Self].template constant<std::string_view>(plan::texts.chars);
            return raise(static_cast<error_kind>(Id), message, {given...});
        } else if constexpr (Kind == step_kind::select) {
            return choose(given...);
        } else if constexpr (Kind == step_kind::both) {
            return (given && ...);
        } else if constexpr (Kind == step_kind::either) {
            return (given || ...);
        } else {
            return !(given && ...);
        }
    }

    [[noreturn]] static bool raise(error_kind kind, std::string_view message,
                                   std::initializer_list<std::string_view> fillings) {
        raise_error(kind, message, {fillings.begin(), fillings.size()});
    }

    template <class T>
    [[DIALEX_DETAIL_INLINE]] static constexpr T choose(bool condition, T yes, T no) noexcept {
        return condition ? yes : no;
    }
};

/// An evaluator that has run, seen through the form of its result.
template <class Ending, class Evaluator>
struct inlined_result {
    const Evaluator& done;

    template <data_type Type>
    [[nodiscard, DIALEX_DETAIL_INLINE]] constexpr bool has() const {
        return done.template get<Ending::tail.result[Type].present>();
    }

    template <data_type Type>
    [[nodiscard, DIALEX_DETAIL_INLINE]] constexpr auto get() const {
        return done.template get<Ending::tail.result[Type].value>();
    }
};

} // namespace dialex::detail
