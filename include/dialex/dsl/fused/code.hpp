#pragma once

#include <dialex/dsl/typed_plan.hpp>
#include <dialex/optimise/fast_plan.hpp>
#include <dialex/optimise/optimiser.hpp>
#include <dialex/support/platform.hpp>

#include <array>
#include <cstddef>
#include <span>
#include <string_view>
#include <type_traits>
#include <utility>

/// Runs the optimiser inside the C++ compiler, and keeps its fast plan as a constant.
namespace dialex::detail {

/// A constant plan, as the optimiser asks for it.
struct constant_program {
    /// The value of a call that `is_known`.
    struct known_call {
        step_id id = never;
        encoded content{};
        std::string_view bytes{};
    };

    plan_view checked;
    plan_semantics policy;
    const overload_info* hosts = nullptr;
    std::span<const known_call> known;

    [[nodiscard]] constexpr plan_view view() const noexcept { return checked; }
    [[nodiscard]] constexpr plan_semantics semantics() const noexcept { return policy; }

    [[nodiscard]] constexpr const overload_info& overload_of(const step& call) const noexcept {
        return (call.kind == step_kind::host_call ? hosts : policy.rules->overloads)[call.id];
    }

    /// A constant expression cannot try a call, so only those that were tried before are folded.
    constexpr value_id fold(step_id id, const fast_operation& call, rewriter& out) const {
        for (const known_call& each : known) {
            if (each.id == id) {
                return call.type == data_type::text  ? out.constant(each.bytes)
                       : call.type == data_type::raw ? out.constant(raw_view{each.bytes})
                                                     : out.constant(call.type, each.content);
            }
        }
        return no_value;
    }
};

template <class Source>
class known_calls {
    using plan = typed_plan<Source>;

    static constexpr auto candidates = [] {
        id_list<plan::data.step_count> found;
        for (step_id id = 0; id < plan::data.step_count; ++id) {
            if (plan::data.steps[id].kind == step_kind::call && plan::may_fold(id)) {
                found.add(id);
            }
        }
        return found;
    }();

    template <step_id Id>
    static constexpr constant_program::known_call describe() noexcept {
        if constexpr (!is_known<Source, Id>) {
            return {};
        } else if constexpr (is_byte_string(plan::data.steps[Id].type)) {
            return {Id, {}, bytes_in(known_value<Source, Id>)};
        } else {
            return {Id, encoded::of(known_value<Source, Id>)};
        }
    }

    template <std::size_t... Ids>
    static constexpr auto describe_each(std::index_sequence<Ids...> /*candidates*/) noexcept {
        return std::array<constant_program::known_call, sizeof...(Ids)>{describe<Ids>()...};
    }

public:
    static constexpr auto all = describe_each(ids_in<candidates>{});
};

template <class Ending, engine_kind Engine>
constexpr fast_plan optimise_typed() {
    using written = typename Ending::source;
    const held_options<typename written::policy::options> options{{}, written::options};
    const constant_program program{typed_plan<written>::data.view(),
                                   {&rule_table_of<typename written::policy>, &options,
                                    &options.held.limits, fields_of<typename written::row>},
                                   written::table.overloads,
                                   known_calls<written>::all};
    return optimiser<constant_program>::run(program, Ending::tail, Engine);
}

/// What must be known of a fast plan before it can be kept. There is none if it has no operations.
struct fast_plan_size {
    std::size_t operations = 0;
    std::size_t texts = 0;
    bool takes_shortcuts = false;
};

template <class Ending, engine_kind Engine>
constexpr fast_plan_size measure() {
    // Named, since clang 14 does not destroy a temporary in a template argument.
    const fast_plan made = optimise_typed<Ending, Engine>();
    // As many steps as keeping it will take, so that this passes the compiler's limits first.
    const buffer<fast_operation> operations(made.operations.size(), {});
    const buffer<char> texts(made.texts.size(), {});
    made.operations.copy_to(operations.data());
    made.texts.copy_to(texts.data());
    return {made.operations.size(), made.texts.size(), made.takes_shortcuts};
}

template <fast_plan_size Size>
struct known_size {
    static constexpr fast_plan_size size = Size;
};

/// Past this, inlining a plan twice takes more building than it is worth.
inline constexpr std::size_t most_fused_steps = 600;

template <class Ending>
concept may_be_fused = !Ending::outline.has_effects &&
                       typed_plan<typename Ending::source>::data.step_count <= most_fused_steps;

template <may_be_fused Ending, engine_kind Engine>
known_size<measure<Ending, Engine>()> try_measuring(int /*preferred*/);

/// Also where making it would pass the compiler's limits for a constant expression.
template <class Ending, engine_kind Engine>
known_size<fast_plan_size{}> try_measuring(long /*otherwise*/);

template <class Ending, engine_kind Engine>
inline constexpr fast_plan_size fused_size = decltype(try_measuring<Ending, Engine>(0))::size;

template <class Ending, engine_kind Engine>
concept has_fused_code = fused_size<Ending, Engine>
.operations != 0;

template <std::size_t Operations, std::size_t Texts>
struct frozen_fast_plan {
    fast_operation operations[Operations]{};
    /// By type. One that the result never has is `never` present.
    fast_output outputs[scalar_type_count]{};
    char texts[Texts]{};
    usage spared;

    constexpr explicit frozen_fast_plan(const fast_plan& made) noexcept : spared(made.spared) {
        made.operations.copy_to(operations);
        made.texts.copy_to(texts);
        for (const fast_output& output : made.outputs) {
            outputs[static_cast<std::size_t>(output.type)] = output;
        }
    }
};

/// What the typed evaluators need to know of a fast plan's operations.
struct fused_view {
    std::span<const fast_operation> all;
    const overload_info* overloads = nullptr;
    std::span<const field_description> fields;

    /// Whether it takes no statement of its own.
    [[nodiscard]] constexpr bool is_inert(value_id id) const noexcept {
        return all[id].opcode <= opcode::constant || all[id].opcode == opcode::end;
    }

    /// Whether it is to run for any row, wanted or not, and in a vector register.
    [[nodiscard]] constexpr bool is_lanewise(value_id id) const noexcept {
        const fast_operation& at = all[id];
        if (at.opcode == opcode::call) {
            return !at.is_fallback && detail::is_lanewise(overloads[at.id], true);
        }
        return at.opcode != opcode::host_call && at.opcode != opcode::load && fits_lane(at.type);
    }

    /// The width of the member that a call can read in place, or 0.
    [[nodiscard]] constexpr std::size_t width_in_place(value_id id) const noexcept {
        const std::size_t widest =
            all[id].opcode == opcode::call ? overloads[all[id].id].widest_member : 0U;
        const std::size_t width = array_width(all[all[id].in[0]], fields);
        return width <= widest ? width : 0;
    }

    /// Those that fail only by arithmetic or a `give_up` raise nothing.
    [[nodiscard]] constexpr bool may_raise() const noexcept {
        bool found = false;
        for (const fast_operation& at : all) {
            found = found || at.runs_host_code() ||
                    (at.opcode == opcode::call && overloads[at.id].can_fail);
        }
        return found;
    }

    [[nodiscard]] constexpr bool needs_workspace() const noexcept {
        bool found = false;
        for (const fast_operation& at : all) {
            found = found || at.opcode == opcode::host_call ||
                    (at.request.is_computed && is_byte_string(at.type)) ||
                    (at.opcode == opcode::call && overloads[at.id].lead == lead::context);
        }
        return found;
    }
};

/// The fast plan of a typed expression.
template <class Ending, engine_kind Engine>
struct fused_code {
    using source = typename Ending::source;

    static constexpr fast_plan_size size = fused_size<Ending, Engine>;
    static constexpr frozen_fast_plan<size.operations, size.texts> data{
        optimise_typed<Ending, Engine>()};
    /// Apart from the rest, which then takes no room in the program.
    static constexpr auto texts = fixed_copy<size.texts>(data.texts);
    static constexpr fused_view view{data.operations,
                                     rule_table_of<typename source::policy>.overloads,
                                     fields_of<typename source::row>};

    template <value_id Id>
    using type = scalar_of<data.operations[Id].type>;

    template <value_id Id>
    using inputs = std::make_index_sequence<data.operations[Id].count>;

    static constexpr fast_output output(data_type type) noexcept {
        return data.outputs[static_cast<std::size_t>(type)];
    }
};

} // namespace dialex::detail
