#pragma once

#include <dialex/advantage/shape.hpp>
#include <dialex/check/checker.hpp>
#include <dialex/core/buffer.hpp>

#include <cstddef>
#include <span>
#include <string_view>
#include <variant>

namespace dialex::advantage::detail {

/// Works out the `number_shape` of each subexpression, as its note. Only those inside a call that
/// may ask for one (STR without a length, say) get any steps for it.
class shape_checker : public dialex::detail::checker {
public:
    constexpr shape_checker(const check_request& request, const dialect_facts& facts)
        : checker(request, facts), wanted_(request.syntax->nodes.size(), false) {
        // Backwards, each node comes just before its operands.
        const buffer<node>& nodes = request.syntax->nodes;
        std::size_t operands_due = 0;
        for (std::size_t i = nodes.size(); i-- > 0;) {
            wanted_[i] = operands_due > 0;
            if (wanted_[i]) {
                operands_due = operands_due - 1 + nodes[i].operand_count;
            } else if (asks_for_shape(nodes[i])) {
                operands_due = nodes[i].operand_count;
            }
        }
    }

protected:
    constexpr void shape_by_default(operand& made) {
        if (made.note == never) {
            fix_shape(made, {});
        }
    }

    constexpr void shape_literal(operand& made, std::string_view digits) {
        const std::size_t point = find_byte(digits, '.');
        fix_shape(made, {.scale = point == npos ? 0 : static_cast<int>(digits.size() - point - 1)});
    }

    /// The declared size, or with none, the digits that the value needs.
    constexpr void shape_from_value(operand& made, int width, int decimals) {
        if (width > 0) {
            fix_shape(made, {width - (decimals > 0 ? decimals + 1 : 0), decimals});
        } else if (wanted()) {
            operand shortest = made;
            derive_shape(made, "(shape of value)", shorten_float(*this, shortest));
        }
    }

    constexpr void shape_operation(operand& made, op meaning, operands arguments) {
        if (!wanted() || !made.types.has(data_type::number)) {
            return;
        }
        if (arguments.size() == 1) {
            derive_shape(made, "(shape of sign)", shape_of(arguments[0]));
        } else if (meaning == op::add || meaning == op::subtract || meaning == op::multiply) {
            const callee combine =
                rule(meaning == op::multiply ? "(shape of product)" : "(shape of sum)");
            made.note =
                apply(combine, shape_of(arguments[0]), shape_of(arguments[1]))[data_type::number]
                    .value;
        } else {
            fix_shape(made, {.scale = 2});
        }
    }

    constexpr void shape_function(operand& made, std::string_view name, operands arguments) {
        if (!wanted() || !made.types.has(data_type::number)) {
            return;
        }
        if (name == "DAY" || name == "MONTH") {
            fix_shape(made, {.width = 3});
        } else if (name == "YEAR") {
            fix_shape(made, {.width = 5});
        } else if (name == "RECNO") {
            fix_shape(made, {.width = 7});
        } else if (name == "VAL") {
            derive_shape(made, "(shape of val)", arguments[0]);
        } else if (name == "ROUND") {
            derive_shape(made, "(shape of round)", arguments[1]);
        } else if (name == "ABS") {
            derive_shape(made, "(shape of sign)", shape_of(arguments[0]));
        } else if (name == "MIN" || name == "MAX") {
            made.note = select(is_true(apply(rule(op::equal), made, arguments[0])),
                               arguments[0].note, arguments[1].note);
        }
    }

private:
    [[nodiscard]] constexpr bool wanted() const noexcept { return wanted_[node_index()]; }

    [[nodiscard]] constexpr bool asks_for_shape(const node& tested) const noexcept {
        if (const call_form* const form = std::get_if<call_form>(&tested.form)) {
            for (const overload_info& candidate : rule(form->name)) {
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

    constexpr void fix_shape(operand& made, number_shape shape) {
        if (wanted()) {
            made.note = number(shape.pack());
        }
    }

    constexpr void derive_shape(operand& made, std::string_view by, const operand& from) {
        if (wanted()) {
            const operand derived = apply(rule(by), from);
            made.note =
                or_else(data_type::number, derived, zero(data_type::number))[data_type::number]
                    .value;
        }
    }

    buffer<bool> wanted_;
};

} // namespace dialex::advantage::detail
