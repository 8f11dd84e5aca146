#pragma once

#include <dialex/check/checker.hpp>
#include <dialex/micromine/operators.hpp>
#include <dialex/micromine/scanner.hpp>

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace dialex::micromine::detail {

/// Marks a function whose argument may be a name that does not exist.
inline constexpr std::uint8_t asks_about_name = 1;

/// The context type, and what NIL does in comparisons. No operand is ever NULL here: NIL is a
/// number.
class checker : public dialex::detail::checker {
public:
    static constexpr foreign_habit absent[]{
        {"IIF", "write if c then a else b endif"},
        {"NOT", "write !x"},
        {"MOD", "write a % b"},
        {"POW", "write a ^ b"},
        {"LOG", "use LN, or LG for base 10"},
    };

    constexpr checker(const check_request& request, const options& /*settings*/)
        : dialex::detail::checker(request, {operator_table}) {}

    constexpr operand leaf(const leaf_form& form) {
        switch (form.kind) {
        case leaf_kind::number: return as_literal(double_literal(form.text));
        case leaf_kind::text: return as_literal({data_type::text, text_literal(form)});
        case leaf_kind::true_value: return as_literal(logical(always));
        case leaf_kind::false_value: return as_literal(logical(never));
        case leaf_kind::null: return nil();
        case leaf_kind::constant: return named_constant(form.text);
        default: return field(form);
        }
    }

    constexpr operand argument(operand given) {
        const bool ready = given.types == data_type::number &&
                           steps.is_known_finite(given[data_type::number].value);
        return as_literal(ready ? given : admit_cell(given));
    }

    constexpr operand operation(const operation_form& form, operands arguments) {
        const auto truth = [this](const operand& tested) { return as(data_type::logical, tested); };
        if (form.meaning == op::conditional) {
            return steps.first_that_holds(arguments, truth);
        }
        if (form.meaning == op::logical_and || form.meaning == op::logical_or) {
            return steps.connective(form.meaning, arguments, true, truth);
        }
        steps.take(arguments);
        return arguments.size() == 1 ? prefix(form.meaning, arguments[0]) : infix(form, arguments);
    }

    constexpr operand function(const callee& called, const call_form& /*form*/,
                               operands arguments) {
        steps.take(arguments);
        read_letters(steps, called, arguments);
        for (std::size_t i = 0; i < arguments.size(); ++i) {
            operand& given = arguments[i];
            const step_id missing = called.takes_optional(i) ? is_blank(given) : never;
            const type_set wanted = called.parameter_types(arguments.size(), i);
            if (wanted == data_type::number || wanted == data_type::text) {
                given = in_type(*wanted, given);
            }
            // The dialect's numeric functions see NIL. To the others it is NULL.
            if (called.host || (*called.begin()).result != data_type::number) {
                steps.keep_when(steps.negation(steps.either(missing, is_nil(given))), given);
            }
        }
        operand made = call(called, arguments);
        return called.host ? admit(made)
                           : steps.fill_null(made, data_type::number, steps.number(nil_number));
    }

    constexpr operand finish(sink wanted, operand result) {
        switch (wanted) {
        case sink::test: return logical(as(data_type::logical, result));
        case sink::number: return {data_type::number, as(data_type::number, result)};
        case sink::text: return {data_type::text, as(data_type::text, result)};
        default: steps.keep_when(steps.negation(is_nil(result)), result); return result;
        }
    }

    constexpr step_id as(data_type type, const operand& source) {
        if (type == data_type::text && has_spelling(source)) {
            return spelling(source)[type].value;
        }
        return (source.tag & is_cell) != 0 && source.types.has(type)
                   ? source[type].value
                   : converted(steps, source, type);
    }

    constexpr step_id is_blank(const operand& tested) {
        const step_id undefined = is_nil(tested);
        return steps.either(undefined, is_empty(tested));
    }

    /// Works the operator out in each type that the deciding operand may have.
    constexpr operand infix(const operation_form& form, operands arguments) {
        for (operand& given : arguments) {
            if (given.origin.is_letter &&
                steps.rule(form.meaning).parameter_types(2, 0).has(data_type::text)) {
                letters_beside_text(steps, given, arguments);
            }
        }
        const operand& decider = deciding_operand(arguments);
        // Beside text, a cell such as <0.01 is what was written, and only a blank one is NIL.
        for (operand& each : arguments) {
            if (decider.types == data_type::text && &each != &decider && has_spelling(each)) {
                each = cell(spelling(each));
            }
        }
        operand made;
        for (const data_type type : decider.types) {
            const step_id applies = decider[type].present;
            steps.begin_when(applies);
            operand typed[3];
            for (std::size_t i = 0; i < arguments.size(); ++i) {
                typed[i] = &arguments[i] == &decider ? operand(type, decider[type].value)
                                                     : operand(type, as(type, arguments[i]));
                typed[i].origin = type == data_type::number ? arguments[i].origin : origin{};
            }
            const operand result = is_comparison(form.meaning)
                                       ? logical(compare(form, type, arguments, typed))
                                       : arithmetic(form.meaning, {typed, 2});
            steps.end_when(applies);
            if (!result.types.empty()) {
                made = made.types.empty() ? result : steps.merge(applies, result, made);
            }
        }
        if (made.types.empty() && request().strict) {
            report(error_kind::type) << describe_mismatch(form.meaning, arguments).view();
        } else if (made.types.empty()) {
            steps.warn(
                (describe_mismatch(form.meaning, arguments) << ", so this fails if it is reached")
                    .view());
        }
        return made.types.empty() ? nil() : made;
    }

private:
    // An operand's tag.
    static constexpr std::uint32_t is_literal = 1;
    static constexpr std::uint32_t is_variable = 2;
    /// A cell of an untyped column. Whichever it is, both its number and its text are at hand.
    static constexpr std::uint32_t is_cell = 4;
    /// The bits above these hold a field's `written_field`.
    static constexpr std::uint32_t flag_bits = 3;

    static constexpr operand as_literal(operand made) noexcept {
        made.tag = is_literal;
        made.origin.is_literal = true;
        return made;
    }

    /// Only the DSL gives a text with no place, and there a doubled quote is two.
    constexpr step_id text_literal(const leaf_form& form) {
        return steps.where.end == 0 ? steps.text(form.text)
                                    : steps.text(without_doubled_quotes(form.text).view());
    }

    constexpr operand nil() { return {data_type::number, steps.number(nil_number)}; }

    constexpr operand named_constant(std::string_view name) {
        const auto is = [name](std::string_view known) { return equal_ignoring_case(name, known); };
        if (is("ALWAYS")) {
            return logical(always);
        }
        if (is("PI") || is("E")) {
            return {data_type::number,
                    steps.number(is("E") ? 2.718281828459045 : 3.141592653589793)};
        }
        if (!is("NIL") && !is("BLANK")) {
            report(error_kind::unknown_name) << "there is no constant " << quoted{name}
                                             << "; there are ALWAYS, NIL, BLANK, Pi and e";
        }
        return nil();
    }

    constexpr operand admit(operand given) {
        recast_all(steps, given, steps.rule("(admit)"));
        return given.defined == always
                   ? given
                   : steps.fill_null(given, data_type::number, steps.number(nil_number));
    }

    /// A missing text is loaded as "".
    constexpr operand admit_cell(const operand& loaded) {
        return loaded.types == data_type::text
                   ? operand(data_type::text, loaded[data_type::text].value)
                   : admit(loaded);
    }

    constexpr operand field(const leaf_form& form) {
        const std::size_t index = find_field(form.text, name_match::any_case);
        if (index == npos) {
            return is_argument_of(asks_about_name) ? nil() : unknown_field(form.text);
        }
        if (fields.is_parameter(index)) {
            return argument(load(index));
        }
        const field_traits& traits = fields[index].traits;
        operand made = admit_cell(load(index));
        if (made.types == data_type::text && traits.untyped) {
            return cell(made);
        }
        made.tag = form.kind == leaf_kind::name || traits.inferred ? is_variable : 0;
        if (!fields.is_parameter(traits.written_field) &&
            fields[traits.written_field].type == data_type::text) {
            made.tag |= traits.written_field << flag_bits;
        }
        return made;
    }

    static constexpr bool has_spelling(const operand& source) noexcept {
        return source.tag >> flag_bits != 0;
    }

    constexpr operand spelling(const operand& source) {
        return {data_type::text, load(source.tag >> flag_bits)[data_type::text].value};
    }

    constexpr operand cell(const operand& written) {
        const operand as_text = steps.apply(steps.rule("(cell text)"), written);
        operand made(data_type::number, converted(steps, written, data_type::number));
        const step_id is_word = steps.both(is_nil(made), steps.negation(is_empty(as_text)));
        made[data_type::number].present = steps.negation(is_word);
        steps.include(made, data_type::text, is_word, as_text[data_type::text].value);
        made.tag = is_variable | is_cell;
        return made;
    }

    constexpr operand in_type(data_type type, const operand& source) {
        operand made(type, as(type, source));
        made.origin = type == data_type::number ? source.origin : origin{};
        return made;
    }

    constexpr step_id is_nil(const operand& tested) {
        const alternative& held = tested[data_type::number];
        if (held.present == never || steps.is_known_finite(held.value)) {
            return never;
        }
        return steps.is_true(
            steps.apply(steps.rule("(is nil)"), {data_type::number, held.value, held.present}));
    }

    constexpr step_id is_empty(const operand& tested) {
        const alternative& held = tested[data_type::text];
        if (held.present == never || (steps.is_constant(held.value) &&
                                      !steps.constant<std::string_view>(held.value).empty())) {
            return never;
        }
        return steps.is_true(
            steps.apply(steps.rule("(is empty)"), {data_type::text, held.value, held.present}));
    }

    constexpr operand prefix(op meaning, const operand& source) {
        const data_type type = meaning == op::to_text       ? data_type::text
                               : meaning == op::logical_not ? data_type::logical
                                                            : data_type::number;
        operand given = in_type(type, source);
        operand made = call(meaning, {&given, 1});
        // A signed number is still a literal.
        made.tag = type == data_type::number && source.types == type ? source.tag & is_literal : 0;
        return made;
    }

    /// The first operand, unless it is a variable and a later one is a literal.
    static constexpr const operand& deciding_operand(operands arguments) noexcept {
        for (const operand& later : arguments.subspan(1)) {
            if ((arguments[0].tag & is_variable) != 0 && (later.tag & is_literal) != 0) {
                return later;
            }
        }
        return arguments[0];
    }

    /// An operator that the context type lacks fails only when it is reached, and has no type.
    constexpr operand arithmetic(op meaning, operands typed) {
        const lowering::dispatched made = steps.dispatch(steps.rule(meaning), typed);
        if (made.matches != 0) {
            return made.result;
        }
        steps.raise(always, error_kind::type, describe_mismatch(meaning, typed).view());
        return {};
    }

    constexpr step_id compare(const operation_form& form, data_type type, operands given,
                              const operand* typed) {
        // Among numbers NIL is NaN, which already makes every comparison but `!=` false.
        step_id any_nil = never;
        for (std::size_t i = 0; i < given.size() && type != data_type::number; ++i) {
            any_nil = steps.either(any_nil, is_nil(given[i]));
        }
        step_id holds = steps.is_true(call(form.meaning, typed[0], typed[1]));
        if (form.second != op::none) {
            holds = steps.both(holds, steps.is_true(call(form.second, typed[1], typed[2])));
        }
        if (form.meaning >= op::less) {
            return steps.both(steps.negation(any_nil), holds);
        }
        const step_id nil_equal = nil_equals(given[0], given[1]);
        return form.meaning == op::not_equal
                   ? steps.both(steps.negation(nil_equal), steps.either(any_nil, holds))
                   : steps.either(nil_equal, steps.both(steps.negation(any_nil), holds));
    }

    /// NIL equals NIL and "".
    constexpr step_id nil_equals(const operand& a, const operand& b) {
        const step_id right_blank = is_blank(b);
        if (right_blank == never) {
            return never;
        }
        const step_id left_nil = steps.both(right_blank, is_nil(a));
        const step_id right_nil = is_nil(b);
        return steps.either(left_nil, steps.both(right_nil, is_empty(a)));
    }
};

} // namespace dialex::micromine::detail
