#pragma once

#include <dialex/check/plan/plan.hpp>
#include <dialex/check/rules/rule_table.hpp>
#include <dialex/dsl/sources.hpp>
#include <dialex/dsl/static_plan.hpp>
#include <dialex/rows/members.hpp>
#include <dialex/values/evaluation/workspace.hpp>

#include <boost/hana/at.hpp>

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <span>
#include <type_traits>
#include <utility>

namespace dialex::detail {

template <std::size_t Id, class T>
struct typed_slot {
    T held{};
};

template <class Plan, class Ids>
struct typed_slots;

template <class Plan, std::size_t... Ids>
struct typed_slots<Plan, std::index_sequence<Ids...>>
    : typed_slot<Ids, scalar_of<Plan::data.steps[Ids].type>>... {};

/// A source's plan, with what the evaluator derives from it.
template <class Source>
struct typed_plan {
    static constexpr const auto& data = static_plan<Source>::find();
    /// Apart from the rest, which then takes no room in the program.
    static constexpr auto texts = fixed_copy<data.text_size>(data.texts);

    static constexpr std::span<const step> steps() noexcept {
        return {data.steps, data.step_count};
    }

    /// The position after the step at `position` and all that it guards.
    static constexpr std::uint32_t after(std::uint32_t position) noexcept {
        const step& at = data.steps[data.order[position]];
        return (at.kind == step_kind::when ? at.id : position) + 1;
    }

    /// The position of the nth unguarded step from `begin`.
    static constexpr std::uint32_t nth(std::uint32_t begin, std::size_t n) noexcept {
        for (; n > 0; --n) {
            begin = after(begin);
        }
        return begin;
    }

    static constexpr std::size_t count(std::uint32_t begin, std::uint32_t end) noexcept {
        std::size_t n = 0;
        for (; begin < end; begin = after(begin)) {
            ++n;
        }
        return n;
    }

    /// Whether a step is a constant, or a short run of pure calls on constants that builds no text.
    static constexpr bool may_fold(step_id id, int depth = 8) noexcept {
        const step& at = data.steps[id];
        if (at.kind != step_kind::call || depth == 0) {
            return at.kind == step_kind::constant;
        }
        const overload_info& called = rule_table_of<typename Source::policy>.overloads[at.id];
        bool constant = called.effect == effect::none && called.lead != lead::context;
        for (std::size_t i = 0; constant && i < at.operand_count; ++i) {
            constant = may_fold(data.operands[at.first_operand + i], depth - 1);
        }
        return constant;
    }

    static constexpr bool needs_workspace(std::uint32_t begin, std::uint32_t end,
                                          bool any_text_may) noexcept {
        for (; begin < end; ++begin) {
            const step& at = data.steps[data.order[begin]];
            if (at.kind == step_kind::host_call ||
                (at.kind == step_kind::load &&
                 (at.type == data_type::text || at.type == data_type::raw) &&
                 (any_text_may || at.request().is_computed)) ||
                (at.kind == step_kind::call &&
                 rule_table_of<typename Source::policy>.overloads[at.id].lead == lead::context)) {
                return true;
            }
        }
        return false;
    }
};

/// The value of a step that is known at compile time. The optimiser would not find them all.
template <class Source, step_id Id,
          class Inputs = std::make_index_sequence<typed_plan<Source>::data.steps[Id].operand_count>>
struct known_step;

template <class Source, step_id Id>
concept is_known = typed_plan<Source>::may_fold(Id) && requires {
    typename std::bool_constant<(known_step<Source, Id>::compute(), true)>;
};

template <class Source, step_id Id>
inline constexpr auto known_value = known_step<Source, Id>::compute();

template <class Source, step_id Id, std::size_t... I>
struct known_step<Source, Id, std::index_sequence<I...>> {
    using plan = typed_plan<Source>;
    static constexpr step at = plan::data.steps[Id];

    /// Not a constant expression if the call fails. It is then left to fail if it is reached.
    static constexpr auto
    compute() requires(is_known<Source, plan::data.operands[at.first_operand + I]>&&...) {
        if constexpr (at.kind == step_kind::constant) {
            return at.constant<scalar_of<at.type>>(plan::texts.chars);
        } else {
            return detail::invoke<typename overload_at<typename Source::policy, at.id>::type>(
                nullptr, Source::options,
                known_value<Source, plan::data.operands[at.first_operand + I]>...);
        }
    }
};

/// Runs a constant plan. Each step is a statement on local variables of its own static type, so
/// the optimiser is left with the code that one would write by hand.
template <class Source, class Access>
struct inlined_evaluator {
    using plan = typed_plan<Source>;

    Access row;
    const typename Source::captures& captures;
    workspace* space;
    /// The place of the last step that can fail.
    place current{};
    typed_slots<plan, std::make_index_sequence<plan::data.step_count>> values{};

    template <step_id Id>
    [[nodiscard, gnu::always_inline]] constexpr auto get() const {
        constexpr step at = plan::data.steps[Id];
        using type = scalar_of<at.type>;
        if constexpr (at.kind == step_kind::constant) {
            constexpr type held = at.constant<type>(plan::texts.chars);
            return held;
        } else if constexpr (at.kind == step_kind::argument) {
            return read<at.id, at.small>();
        } else {
            return values.typed_slot<Id, type>::held;
        }
    }

    template <std::uint32_t Begin, std::uint32_t End>
    [[gnu::always_inline]] constexpr void run() {
        run_each<Begin>(std::make_index_sequence<plan::count(Begin, End)>{});
    }

private:
    template <std::uint32_t Begin, std::size_t... N>
    [[gnu::always_inline]] constexpr void run_each(std::index_sequence<N...> /*unguarded*/) {
        // A list, because clang limits the length of a fold expression.
        [[maybe_unused]] const bool in_order[]{
            true,
            (run_step<plan::nth(Begin, N)>(
                 std::make_index_sequence<
                     plan::data.steps[plan::data.order[plan::nth(Begin, N)]].operand_count>{}),
             true)...};
    }

    template <std::uint32_t Position, std::size_t... I>
    [[gnu::always_inline]] constexpr void run_step(std::index_sequence<I...> /*operands*/) {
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
            values.typed_slot<id, type>::held = read<at.id, at.small>();
        } else {
            current = at.where;
            constexpr step_id self = at.kind == step_kind::raise ? id : never;
            values.typed_slot<id, type>::held =
                perform<at.kind, at.id, self>(get<plan::data.operands[at.first_operand + I]>()...);
        }
    }

    template <std::uint32_t Id, std::int32_t Request>
    [[gnu::always_inline]] constexpr auto read() const {
        constexpr cell_request request = step{.small = Request}.request();
        if constexpr (request.is_parameter) {
            const auto& cell = boost::hana::at_c<Id>(captures);
            using reader = reader_of<std::remove_cvref_t<decltype(cell)>>;
            return read_cell<reader, request.type, request.aspect>(cell, space);
        } else {
            return row.template read<Id, request.type, request.aspect>(space);
        }
    }

    template <step_kind Kind, std::uint32_t Id, step_id Self, class... Operands>
    [[gnu::always_inline]] constexpr auto perform(Operands... given) const {
        if constexpr (Kind == step_kind::call) {
            using body = typename overload_at<typename Source::policy, Id>::type;
            return detail::invoke<body>(space, Source::options, given...);
        } else if constexpr (Kind == step_kind::host_call) {
            const auto& function = boost::hana::at_c<Id>(captures);
            using signature = typename std::remove_cvref_t<decltype(function)>::signature;
            return signature::call(function.callable, *space, given...);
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
    [[gnu::always_inline]] static constexpr T choose(bool condition, T yes, T no) noexcept {
        return condition ? yes : no;
    }
};

} // namespace dialex::detail
