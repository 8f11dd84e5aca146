#pragma once

#include <dialex/check/plan/plan.hpp>
#include <dialex/support/buffer.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/values/error.hpp>

#include <bit>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <span>
#include <string_view>
#include <utility>

namespace dialex::detail {

/// A run of steps, linked in the order in which they will run.
struct fragment {
    step_id first = never;
    step_id last = never;
};

/// Emits steps. Operands are checked before their operator, each into a fragment of its own; the
/// operator then splices them in where they are to run, perhaps under a `when`.
class plan_builder {
public:
    /// A value whose type varies takes hundreds of steps an operator, so a plan has a bound of its
    /// own: far above what any text of fixed types needs, and still a modest amount of memory.
    static constexpr std::size_t most_steps(std::size_t node_count) noexcept {
        return (std::size_t{1} << 21) + 32 * node_count;
    }

    constexpr explicit plan_builder(std::size_t node_count) : most_steps_(most_steps(node_count)) {
        const std::size_t expected = node_count * 2 + 12;
        plan_.steps.reserve(expected);
        plan_.operands.reserve(expected);
        next_.reserve(expected);
        add({});
        add({.wide_part = 1});
        plan_.texts.push_back('\0');
    }

    [[DIALEX_DETAIL_NOINLINE]] constexpr step_id number(double number) {
        return add({.type = data_type::number, .wide_part = std::bit_cast<std::int64_t>(number)});
    }

    constexpr step_id exact_constant(decimal number) {
        return add({.type = data_type::decimal,
                    .narrow_part = number.exponent(),
                    .wide_part = number.significand()});
    }

    [[DIALEX_DETAIL_NOINLINE]] constexpr step_id text(std::string_view content) {
        return add(with_text({.type = data_type::text}, content));
    }

    /// Raw bytes, all zero.
    constexpr step_id zero_bytes(std::size_t count) {
        if (count > zero_count_) {
            zeros_at_ = plan_.texts.size();
            for (zero_count_ = 0; zero_count_ < count; ++zero_count_) {
                plan_.texts.push_back('\0');
            }
        }
        return add({.type = data_type::raw,
                    .narrow_part = static_cast<std::int32_t>(count),
                    .wide_part = static_cast<std::int64_t>(zeros_at_)});
    }

    /// False, 0 or the empty value of a type.
    [[DIALEX_DETAIL_NOINLINE]] constexpr step_id zero(data_type type) {
        return add({.type = type});
    }

    [[nodiscard]] constexpr bool is_constant(step_id id) const noexcept {
        return plan_.steps[id].kind == step_kind::constant;
    }

    [[nodiscard]] constexpr bool is_known_finite(step_id id) const noexcept {
        return plan_.steps[id].is_known_finite();
    }

    template <scalar T>
    [[nodiscard]] constexpr T constant(step_id id) const noexcept {
        return plan_.steps[id].template constant<T>(plan_.texts.data());
    }

    /// `b` need have a value only where `a` is true.
    [[DIALEX_DETAIL_NOINLINE]] constexpr step_id both(step_id a, step_id b) {
        if (a == never || b == always || a == b) {
            return a;
        }
        if (a == always || b == never || (kind_of(a) == step_kind::either && input(a, 0) == b)) {
            return b;
        }
        return add_step({step_kind::both}, {a, b});
    }

    /// `b` need have a value only where `a` is false.
    [[DIALEX_DETAIL_NOINLINE]] constexpr step_id either(step_id a, step_id b) {
        if (a == always || b == never || a == b) {
            return a;
        }
        return a == never || b == always ? b : add_step({step_kind::either}, {a, b});
    }

    [[DIALEX_DETAIL_NOINLINE]] constexpr step_id negation(step_id a) {
        if (a <= always) {
            return a == never ? always : never;
        }
        return kind_of(a) == step_kind::negation ? input(a, 0)
                                                 : add_step({step_kind::negation}, {a});
    }

    [[DIALEX_DETAIL_NOINLINE]] constexpr step_id select(step_id condition, step_id yes,
                                                        step_id no) {
        if (condition <= always || yes == no) {
            return condition == never ? no : yes;
        }
        if (no <= always) {
            return no == never ? both(condition, yes) : either(negation(condition), yes);
        }
        if (yes <= always) {
            return yes == never ? both(negation(condition), no) : either(condition, no);
        }
        const step made{step_kind::select, plan_.steps[yes].type};
        return kind_of(condition) == step_kind::negation
                   ? add_step(made, {input(condition, 0), no, yes})
                   : add_step(made, {condition, yes, no});
    }

    /// Steps emitted from here to `end_when(condition)` run only where `condition` is true.
    [[DIALEX_DETAIL_NOINLINE]] constexpr void begin_when(step_id condition) {
        if (condition != always) {
            add_step({step_kind::when}, {condition});
        }
    }

    [[DIALEX_DETAIL_NOINLINE]] constexpr void end_when(step_id condition) {
        if (condition != always) {
            add_step({step_kind::end});
        }
    }

    /// A load, or an argument.
    [[DIALEX_DETAIL_NOINLINE]] constexpr step_id read(step made, cell_request request) {
        made.type = request.answer_type();
        made.narrow_part = std::bit_cast<std::int32_t>(request);
        return made.kind == step_kind::argument ? add(made) : add_step(made);
    }

    /// Asks something else of the cell that a step read.
    constexpr step_id read_again(step_id loaded, data_type type, aspect asked) {
        cell_request request = plan_.steps[loaded].request();
        request.type = type;
        request.aspect = asked;
        return read(plan_.steps[loaded], request);
    }

    /// Notes the cells that a `char` may have come from, for whoever prints the expression.
    [[DIALEX_DETAIL_NOINLINE]] constexpr void mark_letters(step_id code) {
        buffer<step_id> due(1, code);
        while (!due.empty()) {
            const step_id id = due.back();
            due.pop_back();
            if (!std::exchange(plan_.steps[id].reads_letter, true)) {
                const bool chooses = kind_of(id) == step_kind::select;
                for (std::size_t i = chooses ? 1 : 0; i < plan_.steps[id].operand_count &&
                                                      (chooses || kind_of(id) == step_kind::call);
                     ++i) {
                    due.push_back(input(id, i));
                }
            }
        }
    }

    /// Says that the text at the current place is probably not meant.
    [[DIALEX_DETAIL_COLD, DIALEX_DETAIL_NOINLINE]] constexpr void warn(std::string_view message) {
        add(with_text({.kind = step_kind::warning, .where = where}, message));
    }

    /// Fails the evaluation where `condition` is true.
    [[DIALEX_DETAIL_NOINLINE]] constexpr step_id raise(step_id condition, error_kind kind,
                                                       std::string_view message,
                                                       std::span<const step_id> fillings = {}) {
        if (condition == never) {
            return never;
        }
        begin_when(condition);
        const step_id made = add_step(
            with_text({.kind = step_kind::raise, .id = static_cast<std::uint32_t>(kind)}, message),
            fillings.data(), fillings.size());
        end_when(condition);
        return made;
    }

    /// Once it is, the plan is unusable.
    [[nodiscard]] constexpr bool is_full() const noexcept { return next_.size() == most_steps_; }

    /// A step with no place in the order: a constant or an argument.
    [[DIALEX_DETAIL_NOINLINE]] constexpr step_id add(const step& made) {
        if (is_full()) {
            return never;
        }
        plan_.steps.push_back(made);
        next_.push_back(never);
        return static_cast<step_id>(next_.size() - 1);
    }

    [[DIALEX_DETAIL_NOINLINE]] constexpr step_id
    add_step(step made, const step_id* operands = nullptr, std::size_t count = 0) {
        made.first_operand = static_cast<std::uint32_t>(plan_.operands.size());
        made.operand_count = static_cast<std::uint8_t>(count);
        made.where = where;
        for (std::size_t i = 0; i < count; ++i) {
            plan_.operands.push_back(operands[i]);
        }
        const step_id id = add(made);
        splice({id, id});
        return id;
    }

    constexpr step_id add_step(const step& made, std::initializer_list<step_id> operands) {
        return add_step(made, operands.begin(), operands.size());
    }

    /// Appends `code` to the steps being emitted.
    constexpr void splice(fragment code) noexcept {
        if (code.first != never) {
            (current_.first == never ? current_.first : next_[current_.last]) = code.first;
            current_.last = code.last;
        }
    }

    /// The steps emitted since the last cut.
    constexpr fragment cut() noexcept { return std::exchange(current_, {}); }

    /// Gives the steps emitted so far their final positions, and returns the next position.
    constexpr std::uint32_t settle_order() {
        constexpr std::uint32_t outermost = UINT32_MAX;
        plan_.order.reserve(plan_.steps.size());
        // While a `when` is open, its id links to the one around it.
        std::uint32_t open = outermost;
        for (step_id id = cut().first; id != never; id = next_[id]) {
            step& placed = plan_.steps[id];
            if (placed.kind == step_kind::when) {
                placed.id = std::exchange(open, id);
            } else if (placed.kind == step_kind::end) {
                open = std::exchange(plan_.steps[open].id,
                                     static_cast<std::uint32_t>(plan_.order.size()));
            }
            plan_.order.push_back(id);
        }
        return static_cast<std::uint32_t>(plan_.order.size());
    }

    [[nodiscard]] constexpr plan& built() noexcept { return plan_; }

    /// The place that new steps, and faults, point at.
    place where;

private:
    [[nodiscard]] constexpr step_kind kind_of(step_id id) const noexcept {
        return plan_.steps[id].kind;
    }

    [[nodiscard]] constexpr step_id input(step_id id, std::size_t index) const noexcept {
        return plan_.operands[plan_.steps[id].first_operand + index];
    }

    [[DIALEX_DETAIL_NOINLINE]] constexpr step with_text(step made, std::string_view content) {
        made.wide_part = static_cast<std::int64_t>(plan_.texts.size());
        made.narrow_part = static_cast<std::int32_t>(content.size());
        for (const char c : content) {
            plan_.texts.push_back(c);
        }
        return made;
    }

    plan plan_;
    std::size_t most_steps_;
    buffer<step_id> next_;
    fragment current_;
    std::size_t zeros_at_ = 0;
    std::size_t zero_count_ = 0;
};

} // namespace dialex::detail
