#pragma once

#include <dialex/mvbasic/checker.hpp>
#include <dialex/support/buffer.hpp>

#include <cstddef>
#include <cstdint>

namespace dialex::mvbasic::detail {

/// Statements run in a straight line, so each variable simply stands for the steps that were last
/// assigned to it. The fields are the variables: each a number, a text, or unassigned.
class statement_checker : public checker {
public:
    constexpr statement_checker(const check_request& request, const options& settings)
        : checker(request, settings), assignment_of_(request.fields.size(), npos) {}

    constexpr operand leaf(const leaf_form& form) {
        if (!form.is_name() || is_system_constant(form.text)) {
            return checker::leaf(form);
        }
        const std::size_t index = find_name(form.text);
        if (fields.is_parameter(index)) {
            return checker::leaf(form);
        }
        operand made;
        if (assignment_of_[index] != npos) {
            static_cast<alternatives&>(made) =
                steps.built().assignments[assignment_of_[index]].content;
        } else {
            type_set held = data_type::decimal;
            held.add(data_type::text);
            made = load(index, held);
        }
        if (is_asked_about()) {
            return name_test(made.defined);
        }
        if (const system_variable* const known = find_named(system_variables, form.text);
            !is_none(known)) {
            const step_id unset = steps.negation(made.defined);
            steps.begin_when(unset);
            const operand otherwise = default_of(*known);
            steps.end_when(unset);
            made = steps.merge(unset, otherwise, made);
            made.defined = always;
        }
        made = argument(made);
        if (!form.is_target) {
            reread(made);
        }
        made.tag = static_cast<std::uint32_t>(index + 1);
        return made;
    }

    /// Its value is the whole variable afterwards.
    constexpr operand assign(const assignment_form& form, operands arguments) {
        if (arguments[0].tag == 0) {
            report(error_kind::syntax)
                << (arguments[0].origin.is_literal ? "a parameter" : "a system constant")
                << " cannot be assigned to";
            return {};
        }
        steps.take(arguments);
        const operands indexes = arguments.subspan(1, form.index_count);
        const operands span = arguments.subspan(1 + indexes.size(), form.substring ? 2 : 0);
        const operand& variable = arguments[0];
        operand content = arguments.back();
        if (form.substring || form.compound != op::none) {
            if (form.compound != op::concatenate || arguments.size() > 2) {
                reread(variable);
            }
            const operand element =
                indexes.empty() ? variable : part(op::extract, variable, indexes);
            if (form.compound != op::none) {
                operand sides[]{span.empty() ? element : part(op::substring, element, span),
                                content};
                content = eager(form.compound, sides);
            }
            if (form.substring) {
                content = with_part(steps.rule("(overlay)"), element, span, content);
            }
        }
        if (!indexes.empty()) {
            content = with_part(steps.rule("REPLACE"), variable, indexes, content);
        }
        return store(variable.tag - 1, for_host(steps, as_value(content)));
    }

private:
    /// `whole`, then up to three positions, then room for one more.
    struct argument_list {
        operand items[5];
        std::size_t size = 0;

        constexpr argument_list(const operand& whole, operands positions) {
            items[size++] = whole;
            for (const operand& position : positions) {
                items[size++] = position;
            }
        }
    };

    constexpr operand part(op how, const operand& whole, operands positions) {
        argument_list list(whole, positions);
        return call(how, {list.items, list.size});
    }

    constexpr operand with_part(const callee& how, const operand& whole, operands positions,
                                const operand& content) {
        argument_list list(whole, positions);
        list.items[list.size] = content;
        return call(how, {list.items, list.size + 1});
    }

    constexpr operand store(std::uint32_t field, const operand& content) {
        if (assignment_of_[field] == npos) {
            assignment_of_[field] = steps.built().assignments.size();
            steps.built().assignments.push_back({field, content});
        }
        steps.built().assignments[assignment_of_[field]].content = content;
        return content;
    }

    buffer<std::size_t> assignment_of_;
};

} // namespace dialex::mvbasic::detail
