#pragma once

#include <dialex/check/wildcards.hpp>
#include <dialex/micromine/operand_checker.hpp>
#include <dialex/micromine/options.hpp>

#include <cstddef>

namespace dialex::micromine::detail {

/// The operators and calls: the context type, and what NIL does in each.
class checker : public operand_checker {
public:
    static constexpr foreign_habit absent[]{
        {"IIF", "write if c then a else b endif"},
        {"NOT", "write !x"},
        {"MOD", "write a % b"},
        {"POW", "write a ^ b"},
        {"LOG", "use LN, or LG for base 10"},
    };

    constexpr checker(const check_request& request, const options& /*settings*/)
        : operand_checker(request) {}

    constexpr operand operation(const operation_form& form, operands arguments) {
        const auto truth = [this](const operand& tested) { return as(data_type::logical, tested); };
        if (form.meaning == op::conditional) {
            bool keeps_type = has_one_type(arguments.back());
            for (std::size_t i = 1; i < arguments.size(); i += 2) {
                keeps_type = keeps_type && has_one_type(arguments[i]);
            }
            return keeping_type(keeps_type, steps.first_that_holds(arguments, truth));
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
        return called.host ? admit(made) : null_as_nil(made);
    }

    constexpr operand finish(sink wanted, operand result) {
        switch (wanted) {
        case sink::test: return logical(as(data_type::logical, result));
        case sink::number: return {data_type::number, as(data_type::number, result)};
        case sink::text: return {data_type::text, as(data_type::text, result)};
        default: steps.keep_when(steps.negation(is_nil(result)), result);
        }
        return (result.tag & passes_nil_on) != 0 ? result.only(type_beside_nil(result)) : result;
    }

    /// A NIL that is passed on is "" or false there.
    constexpr operand static_result(const operand& result) {
        if ((result.tag & passes_nil_on) == 0) {
            return result;
        }
        const data_type type = type_beside_nil(result);
        return steps.or_else(type, result, steps.zero(type));
    }

    /// Works the operator out in each type that the deciding operand may have.
    constexpr operand infix(const operation_form& form, operands arguments) {
        warn_of_wildcards(steps, form.meaning, arguments[0], arguments[1],
                          "use LEFT, MID or RIGHT to compare a part");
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
        const bool computes = !is_comparison(form.meaning);
        if (computes && (is_always_nil(arguments[0]) || is_always_nil(arguments[1]))) {
            return nil();
        }
        operand made;
        bool can_work = !computes;
        for (const data_type type : decider.types) {
            if (computes && type == data_type::number && has_no_number_but_nil(decider)) {
                made = made.types.empty() ? nil() : steps.merge(decider[type].present, nil(), made);
                continue;
            }
            const step_id applies = decider[type].present;
            steps.begin_when(applies);
            operand typed[3];
            for (std::size_t i = 0; i < arguments.size(); ++i) {
                typed[i] = &arguments[i] == &decider ? operand(type, decider[type].value)
                                                     : operand(type, as(type, arguments[i]));
                typed[i].origin = type == data_type::number ? arguments[i].origin : origin{};
            }
            const operand& other = arguments[&decider == arguments.data() ? 1 : 0];
            const operand result = computes ? arithmetic(form.meaning, {typed, 2}, other, can_work)
                                            : logical(compare(form, type, arguments, typed));
            steps.end_when(applies);
            if (!result.types.empty()) {
                made = made.types.empty() ? result : steps.merge(applies, result, made);
            }
        }
        if (!can_work && request().strict) {
            report(error_kind::type) << describe_mismatch(form.meaning, arguments).view();
        } else if (!can_work) {
            steps.warn(
                (describe_mismatch(form.meaning, arguments) << ", so this fails if it is reached")
                    .view());
        }
        return made.types.empty() ? nil() : keeping_type(has_one_type(decider), made);
    }

private:
    /// Whether it is a text or a Boolean, but for a NIL that is passed on.
    static constexpr bool has_one_type(const operand& tested) noexcept {
        return !tested.types.has(data_type::number) || (tested.tag & passes_nil_on) != 0;
    }

    static constexpr operand keeping_type(bool keeps, operand made) noexcept {
        const bool has_nil = made.types.size() == 2 && made.types.has(data_type::number);
        made.tag |= keeps && has_nil ? passes_nil_on : 0;
        return made;
    }

    static constexpr data_type type_beside_nil(const operand& held) noexcept {
        return held.types.has(data_type::text) ? data_type::text : data_type::logical;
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

    /// `other` is the operand that does not decide, before its conversion. An operator that the
    /// context type lacks fails only when it is reached without a NIL.
    constexpr operand arithmetic(op meaning, operands typed, const operand& other, bool& can_work) {
        // Among numbers NIL is NaN, which passes itself on.
        const step_id defined =
            typed[0].types == data_type::number ? always : steps.negation(is_nil(other));
        steps.keep_when(defined, typed[1]);
        lowering::dispatched made = steps.dispatch(steps.rule(meaning), typed);
        if (made.matches != 0) {
            can_work = true;
            return null_as_nil(made.result);
        }
        steps.raise(defined, error_kind::type, describe_mismatch(meaning, typed).view());
        return defined == always ? operand() : nil();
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
