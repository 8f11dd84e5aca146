#pragma once

#include <dialex/advantage/nodes_under.hpp>
#include <dialex/advantage/numbers/shape.hpp>
#include <dialex/check/checker.hpp>
#include <dialex/support/buffer.hpp>
#include <dialex/support/platform.hpp>

#include <cstddef>
#include <span>
#include <string_view>
#include <variant>

namespace dialex::advantage::detail {

/// Works out the `number_shape` of each subexpression, as its note. Only those inside a call that
/// may ask for one (STR without a length, say) get any steps for it.
class shapes {
public:
    constexpr shapes(dialex::detail::checker& owner, const buffer<node>& nodes)
        : owner_(owner), steps_(owner.steps),
          wanted_(
              nodes_under(nodes, [this](const node& tested) { return asks_for_shape(tested); })) {}

    constexpr void by_default(operand& made) {
        if (made.note == never) {
            fix(made, {});
        }
    }

    constexpr void of_literal(operand& made, std::string_view digits) {
        const std::size_t point = find_byte(digits, '.');
        fix(made, {.scale = point == npos ? 0 : static_cast<int>(digits.size() - point - 1)});
    }

    /// The declared size, or with none, the digits that the value needs.
    constexpr void of_value(operand& made, int width, int decimals) {
        if (width > 0) {
            fix(made, {width - (decimals > 0 ? decimals + 1 : 0), decimals});
        } else if (wanted()) {
            operand shortest = made;
            derive(made, "(shape of value)", shorten_float(steps_, shortest));
        }
    }

    constexpr void of_operation(operand& made, op meaning, operands arguments) {
        if (!wanted() || !made.types.has(data_type::number)) {
            return;
        }
        if (arguments.size() == 1) {
            derive(made, "(shape of sign)", shape_of(arguments[0]));
        } else if (meaning == op::add || meaning == op::subtract || meaning == op::multiply) {
            const callee combine =
                steps_.rule(meaning == op::multiply ? "(shape of product)" : "(shape of sum)");
            const operand shape =
                steps_.apply(combine, shape_of(arguments[0]), shape_of(arguments[1]));
            made.note = shape[data_type::number].value;
        } else {
            fix(made, {.scale = 2});
        }
    }

    constexpr void of_function(operand& made, result_shape shape, operands arguments) {
        if (!wanted() || !made.types.has(data_type::number)) {
            return;
        }
        // A policy's own overload may take fewer arguments than the dialect's.
        const std::size_t needed =
            shape == result_shape::of_places || shape == result_shape::of_choice ? 2 : 1;
        switch (arguments.size() < needed ? result_shape::usual : shape) {
        case result_shape::usual: return;
        case result_shape::day_or_month: return fix(made, {.width = 3});
        case result_shape::year: return fix(made, {.width = 5});
        case result_shape::of_text:
            return derive(made, "(shape of val)", arguments[0], {.width = 3});
        case result_shape::of_places: return derive(made, "(shape of round)", arguments[1]);
        case result_shape::of_magnitude:
            return derive(made, "(shape of sign)", shape_of(arguments[0]));
        case result_shape::of_choice:
            const operand is_first = steps_.apply(steps_.rule(op::equal), made, arguments[0]);
            made.note =
                steps_.select(steps_.is_true(is_first), arguments[0].note, arguments[1].note);
        }
    }

    /// Where no branch has run, none has a shape.
    constexpr void of_branches(operand& made, step_id has_run) {
        if (made.note != never && has_run != always) {
            made.note = steps_.select(has_run, made.note, steps_.number(number_shape{}.pack()));
        }
    }

    constexpr void fix(operand& made, number_shape shape) {
        if (wanted()) {
            made.note = steps_.number(shape.pack());
        }
    }

private:
    [[nodiscard]] constexpr bool wanted() const noexcept { return wanted_[owner_.node_index()]; }

    [[nodiscard]] constexpr bool asks_for_shape(const node& tested) const noexcept {
        if (const call_form* const form = std::get_if<call_form>(&tested.form)) {
            for (const overload_info& candidate : steps_.rule(form->name)) {
                if (candidate.annotated != 0 && candidate.arity == tested.operand_count) {
                    return true;
                }
            }
        }
        return false;
    }

    static constexpr operand shape_of(const operand& shaped) noexcept {
        return {data_type::number, shaped.note};
    }

    [[DIALEX_DETAIL_NOINLINE]] constexpr void
    derive(operand& made, std::string_view by, const operand& from, number_shape of_null = {}) {
        if (wanted()) {
            const operand derived = steps_.apply(steps_.rule(by), from);
            const alternative found = derived[data_type::number];
            made.note = steps_.select(found.present, found.value, steps_.number(of_null.pack()));
        }
    }

    const dialex::detail::checker& owner_;
    lowering& steps_;
    buffer<bool> wanted_;
};

} // namespace dialex::advantage::detail
