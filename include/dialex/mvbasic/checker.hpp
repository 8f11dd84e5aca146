#pragma once

#include <dialex/check/checker.hpp>
#include <dialex/mvbasic/arrays/marks.hpp>
#include <dialex/mvbasic/compound.hpp>
#include <dialex/mvbasic/operators/table.hpp>
#include <dialex/mvbasic/system_names.hpp>
#include <dialex/mvbasic/words.hpp>
#include <dialex/support/platform.hpp>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <variant>

namespace dialex::mvbasic::detail {

/// Every value converts to what is wanted, so nothing is a type error and nothing is NULL. A
/// logical stands for 1 or 0 until a number is needed.
class checker : public dialex::detail::checker {
public:
    static constexpr foreign_habit absent[]{
        {"IIF", "write IF c THEN a ELSE b"},
        {"UPPER", "use UPCASE"},
        {"SUBSTR", "write x[start,length]"},
        {"ROUND", "use FIX, or OCONV with an MD code"},
        {"SYSTEM", "it reads the state of a session; the host can add one"},
        {"REMOVE", "it keeps a cursor; write x<n>, or use FIELD"},
    };

    constexpr checker(const check_request& request, const options& settings)
        : dialex::detail::checker(request, {operator_table, data_type::decimal, true}),
          options_(&settings), parts_(request.syntax->nodes) {}

    constexpr void complete(const operand& made) { parts_.note(node_index(), made); }

    constexpr operand leaf(const leaf_form& form) {
        switch (form.kind) {
        case leaf_kind::number: return number_literal(form.text);
        case leaf_kind::text: return text_literal(form.text);
        case leaf_kind::null: return {data_type::text, steps.text("")};
        default: return name(form.text);
        }
    }

    constexpr operand argument(operand given) {
        const step_id single = given.origin.single;
        recast_all(steps, shorten_float(steps, given), steps.rule("(admit)"));
        given.origin.single = single;
        return given.defined == always ? given
                                       : steps.fill_null(given, data_type::text, steps.text(""));
    }

    constexpr operand operation(const operation_form& form, operands arguments) {
        const auto truth = [this](const operand& tested) {
            return converted(steps, tested, data_type::logical);
        };
        switch (form.meaning) {
        case op::conditional: return steps.first_that_holds(arguments, truth);
        case op::logical_and:
        case op::logical_or:
            return steps.connective(form.meaning, arguments,
                                    !options_->has(flag::full_logical_evaluation), truth);
        default: steps.take(arguments); break;
        }
        switch (form.meaning) {
        case op::sequence:
            if (node_index() + 1 != request().syntax->nodes.size()) {
                report(error_kind::syntax) << nested_sequence_advice;
            }
            return arguments.back();
        case op::print: return arguments.back();
        case op::logical_not: return call(steps.rule("NOT"), arguments);
        case op::extract:
        case op::substring: return part_of(form.meaning, arguments);
        default: return eager(form.meaning, arguments);
        }
    }

    constexpr operand function(const callee& called, const call_form& form, operands arguments) {
        steps.take(arguments);
        if (!called.host && takes_semicolon(called.name) && !form.semicolon &&
            arguments.size() != 5) {
            report(error_kind::arity) << "write " << called.name << "(x, f[, v[, s]]; new), with a "
                                      << "semicolon, unless all three indexes are given";
        }
        return called.host ? call_host(called, arguments) : call_own(called, arguments);
    }

    constexpr operand finish(sink wanted, operand result) {
        switch (wanted) {
        case sink::test: return logical(converted(steps, result, data_type::logical));
        case sink::text: return {data_type::text, converted(steps, result, data_type::text)};
        case sink::number:
            return {data_type::number, converted(steps, as_value(result), data_type::number)};
        default: return as_value(result);
        }
    }

    /// Calls an overload of one of the dialect's functions.
    [[DIALEX_DETAIL_NOINLINE]] constexpr operand call_own(const callee& called,
                                                          operands arguments) {
        steps.take(arguments);
        if ((called.traits.marks & computes_with_elements) != 0) {
            for (operand& array : arguments) {
                array.origin.is_letter = false;
                recast(steps, array, data_type::decimal, steps.rule("(exact text)"));
            }
        }
        return call(called, arguments);
    }

    [[nodiscard]] constexpr const options& settings() const noexcept { return *options_; }

    /// Whether the text calls a function with this mark, anywhere.
    [[DIALEX_DETAIL_NOINLINE]] constexpr bool calls_any(std::uint8_t mark) {
        if (!called_marks_) {
            called_marks_ = 0U;
            for (const node& each : request().syntax->nodes) {
                const auto* const call = std::get_if<call_form>(&each.form);
                *called_marks_ |= call == nullptr ? 0U : steps.rule(call->name).traits.marks;
            }
        }
        return (*called_marks_ & mark) != 0;
    }

    /// Lets COL1 and COL2 see a FIELD that was just called on these arguments.
    constexpr void note_columns(operands arguments) {
        if (calls_any(reads_columns)) {
            call(steps.rule("(note columns)"), arguments);
        }
    }

    constexpr step_id is_empty(const operand& tested) {
        return steps.is_true(steps.apply(steps.rule("(is empty)"), tested));
    }

    /// The name of the statements' variable that an operand is, or "".
    [[nodiscard]] constexpr std::string_view variable_name(const operand& held) const noexcept {
        return held.tag != 0 && held.tag < is_bare_text ? fields[held.tag - 1].name : "";
    }

    /// The tag of a name that ASSIGNED or UNASSIGNED asks about. Its value is the answer.
    static constexpr std::uint32_t is_name_test = UINT32_MAX;

protected:
    /// The tag of an element or a substring.
    static constexpr std::uint32_t is_part = UINT32_MAX - 1;
    /// The tag of a name that the scanner took for text.
    static constexpr std::uint32_t is_bare_text = UINT32_MAX - 2;

    constexpr void reread(const operand& held) { steps.apply(steps.rule("(reread)"), held); }

    [[nodiscard]] constexpr bool is_asked_about() const noexcept {
        return is_argument_of(asks_about_name);
    }

    static constexpr operand name_test(step_id has_value) noexcept {
        operand made = logical(has_value);
        made.tag = is_name_test;
        return made;
    }

    [[nodiscard]] constexpr std::size_t find_name(std::string_view spelt) {
        return find_field(spelt, matching_of(spelt, *options_));
    }

    constexpr operand default_of(const system_variable& variable) {
        if (variable.clock.empty()) {
            return {data_type::text, steps.text("")};
        }
        operand given[]{call(steps.rule(variable.clock), {}),
                        {data_type::text, steps.text(variable.code)}};
        return variable.code.empty() ? call(steps.rule("INT"), {given, 1})
                                     : call(steps.rule("OCONV"), given);
    }

    /// A number or a text, as the host sees it.
    constexpr operand as_value(operand held) {
        recast(steps, held, data_type::logical, steps.rule(op::convert), data_type::decimal);
        return held;
    }

    /// An operator whose operands have been taken.
    constexpr operand eager(op meaning, operands arguments) {
        const std::string_view over_arrays = vector_function(meaning);
        step_id has_marks = never;
        for (std::size_t i = 0; i < 2 && !over_arrays.empty() && options_->has(flag::vec_math);
             ++i) {
            has_marks = steps.either(
                has_marks, steps.is_true(steps.apply(steps.rule("(has marks)"), arguments[i])));
        }
        if (has_marks == never) {
            return call(meaning, arguments);
        }
        operand arrays[]{arguments[0], arguments[1]};
        steps.begin_when(has_marks);
        const operand paired = call_own(steps.rule(over_arrays), arrays);
        steps.end_when(has_marks);
        const step_id scalars = steps.negation(has_marks);
        steps.begin_when(scalars);
        const operand plain = call(meaning, arguments);
        steps.end_when(scalars);
        return steps.merge(has_marks, paired, plain);
    }

private:
    static constexpr std::string_view vector_function(op meaning) noexcept {
        switch (meaning) {
        case op::add: return "ADDS";
        case op::subtract: return "SUBS";
        case op::multiply: return "MULS";
        case op::divide: return "DIVS";
        case op::power: return "PWRS";
        default: return {};
        }
    }

    /// These chain without nesting, so a search of what the one before found counts as work.
    constexpr operand part_of(op meaning, operands arguments) {
        const bool searches = meaning == op::extract || arguments.size() == 4;
        if (searches && arguments[0].tag == is_part) {
            reread(arguments[0]);
        }
        operand made = call(meaning, arguments);
        if (meaning == op::substring && searches) {
            note_columns(arguments);
        }
        made.tag = is_part;
        return made;
    }

    constexpr operand text_literal(std::string_view content) {
        operand made(data_type::text, steps.text(content));
        const bool has_no_quotes =
            !content.empty() && steps.where.end - steps.where.begin == content.size();
        made.tag = has_no_quotes ? is_bare_text : 0;
        return made;
    }

    constexpr operand number_literal(std::string_view digits) {
        const std::optional<decimal> value = decimal::parse(digits);
        require_in_range(value.has_value());
        operand made(data_type::decimal, steps.exact_constant(value.value_or(0)));
        made.origin = literal_origin(steps, digits, value >= least_long_number);
        return made;
    }

    constexpr operand name(std::string_view spelt) {
        const bool constant = is_system_constant(spelt);
        const std::size_t index = constant ? npos : find_name(spelt);
        if (is_asked_about()) {
            return name_test(constant || index != npos ? always : never);
        }
        if (names_a_part(spelt)) {
            const operand earlier = parts_.named(*this, spelt);
            reread(earlier);
            return earlier;
        }
        if (constant) {
            const named_mark* const known = find_named(named_marks, spelt);
            return !is_none(known) ? operand(data_type::text, steps.text({&known->mark, 1}))
                                   : logical(equal_ignoring_case(spelt, "@TRUE") ? always : never);
        }
        if (index != npos) {
            return argument(load(index));
        }
        if (const system_variable* const known = find_named(system_variables, spelt);
            !is_none(known)) {
            if (known->clock.empty()) {
                steps.warn(
                    (words() << "nothing sets " << quoted{spelt} << ", so it is \"\"").view());
            }
            return default_of(*known);
        }
        return options_->allow_unassigned && !spelt.starts_with('@')
                   ? operand(data_type::text, steps.text(""))
                   : unknown_field(spelt);
    }

    /// To a std::optional parameter, "" is NULL. To a host's own TRANS, a field's name is the
    /// field.
    constexpr operand call_host(const callee& called, operands arguments) {
        for (operand& given : arguments) {
            if (given.tag == is_bare_text) {
                const std::size_t index =
                    find_name(steps.constant<std::string_view>(given[data_type::text].value));
                given = index == npos ? given : argument(load(index));
            }
        }
        for (std::size_t i = 0; i < arguments.size() && called.packs; ++i) {
            if (called.takes_optional(i)) {
                steps.keep_when(steps.negation(is_empty(arguments[i])), arguments[i]);
            } else if ((*called.begin()).types_at(i).several()) {
                arguments[i] = as_value(arguments[i]);
            }
        }
        return argument(call(called, arguments));
    }

    const options* options_;
    compound_parts parts_;
    std::optional<unsigned> called_marks_;
};

} // namespace dialex::mvbasic::detail
