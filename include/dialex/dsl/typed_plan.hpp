#pragma once

#include <dialex/check/plan/plan.hpp>
#include <dialex/check/rules/rule_table.hpp>
#include <dialex/dsl/id_list.hpp>
#include <dialex/dsl/sources.hpp>
#include <dialex/dsl/static_plan.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>
#include <utility>

namespace dialex::detail {

/// A source's plan, with what the evaluators derive from it.
template <class Source>
struct typed_plan {
    static constexpr const auto& data = static_plan<Source>::find();
    /// Apart from the rest, which then takes no room in the program.
    static constexpr auto texts = fixed_copy<data.text_size>(data.texts);

    /// Those that it reads.
    static constexpr auto fields = [] {
        std::array<std::uint32_t, data.field_count> used{};
        for (std::size_t i = 0; i < used.size(); ++i) {
            used[i] = data.fields[i];
        }
        return used;
    }();

    static constexpr std::span<const step> steps() noexcept {
        return {data.steps, data.step_count};
    }

    /// The positions from `Begin` to `End`, but for those that a `when` among them guards.
    template <std::uint32_t Begin, std::uint32_t End>
    static constexpr auto statements = [] {
        id_list<End - Begin + 1> found;
        for (std::uint32_t position = Begin; position < End; ++position) {
            found.add(position);
            const step& at = data.steps[data.order[position]];
            position = at.kind == step_kind::when ? at.id : position;
        }
        return found;
    }();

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
                (at.kind == step_kind::load && is_byte_string(at.type) &&
                 (any_text_may || at.request().is_computed)) ||
                (at.kind == step_kind::call &&
                 rule_table_of<typename Source::policy>.overloads[at.id].lead == lead::context)) {
                return true;
            }
        }
        return false;
    }
};

/// The value of a step that is known at compile time.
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

/// What follows the body, and the form of the result: a sink's, or the static type's.
template <class Source, sink Sink, bool IsStatic = false>
struct plan_ending {
    using source = Source;
    static constexpr const plan_outline& outline = typed_plan<Source>::data.outline;
    static constexpr plan_tail tail =
        IsStatic ? plan_tail{0, 0, outline.result} : outline.tail(Sink);
};

} // namespace dialex::detail
