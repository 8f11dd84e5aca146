#pragma once

#include <dialex/advantage/keys.hpp>
#include <dialex/advantage/nodes_under.hpp>
#include <dialex/advantage/text/width_rules.hpp>
#include <dialex/check/checker.hpp>
#include <dialex/support/buffer.hpp>
#include <dialex/support/platform.hpp>

#include <cstddef>
#include <initializer_list>
#include <span>
#include <string_view>
#include <variant>

namespace dialex::advantage::detail {

/// Works out how many bytes each subexpression of a `;` takes, NULL or not. A width is a step, not
/// a constant, because a count may be a C++ value.
class widths {
public:
    constexpr widths(dialex::detail::checker& owner, const buffer<node>& nodes, bool has_keys)
        : owner_(owner), steps_(owner.steps), nodes_(nodes) {
        if (has_keys) {
            wanted_ = nodes_under(nodes, is_join);
        }
    }

    /// Call it for every node, in order.
    constexpr void note(const operand& made) {
        if (wanted_.empty() || !wanted_[owner_.node_index()]) {
            return stack_.truncate(0);
        }
        const node& current = nodes_[owner_.node_index()];
        const std::size_t rest = stack_.size() - current.operand_count;
        const step_id width = measure(current, made, {stack_.data() + rest, current.operand_count});
        stack_.truncate(rest);
        stack_.push_back({made, width});
    }

    /// The zeros that stand for the left (0) or the right (1) part of this `;`, where it is NULL.
    [[DIALEX_DETAIL_COLD]] constexpr step_id null_key(std::size_t side) {
        const auto& [part, width] = stack_[stack_.size() - 2 + side];
        if (part.defined == always || part.types.size() != 1 || part.types == data_type::raw) {
            return steps_.zero_bytes(0);
        }
        if (part.types != data_type::text || steps_.is_constant(width)) {
            return steps_.zero_bytes(part.types == data_type::text
                                         ? to_size(steps_.constant<double>(width))
                                         : key_size(*part.types));
        }
        const operand count(data_type::number, width, steps_.negation(part.defined));
        return steps_.apply(steps_.rule("(zeros)"), count)[data_type::raw].value;
    }

private:
    struct measured {
        operand held;
        step_id width = never;
    };
    using arguments = std::span<const measured>;

    static constexpr bool is_join(const node& tested) noexcept {
        const auto* const operation = std::get_if<operation_form>(&tested.form);
        return operation != nullptr && operation->meaning == op::join;
    }

    [[DIALEX_DETAIL_COLD]] constexpr step_id measure(const node& current, const operand& made,
                                                     arguments given) {
        if (!made.types.has(data_type::text) && !made.types.has(data_type::raw)) {
            return amount(made.origin.is_letter    ? 1
                          : made.types.size() == 1 ? static_cast<double>(key_size(*made.types))
                                                   : 0);
        }
        if (std::holds_alternative<operation_form>(current.form)) {
            return given.size() == 2 ? by(width_rule::sum, given[0].width, given[1].width)
                                     : own_width(made);
        }
        if (const auto* const call = std::get_if<call_form>(&current.form)) {
            return of_call(width_of_function(call->name), made, given);
        }
        const auto* const leaf = std::get_if<leaf_form>(&current.form);
        const bool is_field = leaf != nullptr && leaf->is_name() && !made.origin.is_literal;
        return is_field || made.width > 0 ? amount(bounded_width(to_size(made.width)))
                                          : own_width(made);
    }

    constexpr step_id of_call(function_width function, const operand& made, arguments given) {
        if (function.rule == width_rule::fixed) {
            return amount(function.fixed);
        }
        switch (given.empty() ? width_rule::own : function.rule) {
        case width_rule::own: return own_width(made);
        case width_rule::same: return given[0].width;
        case width_rule::widest: return widest(given.subspan(function.name == "COALESCE" ? 0 : 1));
        case width_rule::spaces: return by(function.rule, given[0].width, count_at(given, 0));
        case width_rule::picture: return pictured(given[0], given.back().held);
        case width_rule::middle:
            return by(function.rule, given[0].width, count_at(given, 1),
                      given.size() > 2 ? count_at(given, 2) : amount(longest_text));
        default:
            return function.rule == width_rule::number && given.size() == 1
                       ? shaped_width(given[0].held)
                       : by(function.rule, given[0].width, count_at(given, 1));
        }
    }

    constexpr step_id own_width(const operand& made) {
        const data_type type = made.types.has(data_type::text) ? data_type::text : data_type::raw;
        return number_from("(width)", {steps_.or_else(type, made, steps_.zero(type))});
    }

    constexpr step_id shaped_width(const operand& number) {
        const step_id shape = number.note != never ? number.note : amount(number_shape{}.pack());
        return number_from("(width of shape)", {{data_type::number, shape}});
    }

    [[DIALEX_DETAIL_COLD]] constexpr step_id pictured(const measured& subject,
                                                      const operand& form) {
        const type_set types = subject.held.types;
        if (types == data_type::date) {
            return by(width_rule::date, subject.width, amount(0));
        }
        const bool is_text = types.has(data_type::text);
        if (!is_text && !types.has(data_type::number)) {
            return subject.width;
        }
        return number_from(
            "(width of picture)",
            {{data_type::number, is_text ? subject.width : shaped_width(subject.held)},
             logical(is_text ? always : never),
             steps_.or_else(data_type::text, form, steps_.zero(data_type::text))});
    }

    constexpr step_id widest(arguments branches) {
        step_id found = amount(0);
        for (const measured& branch : branches) {
            found = by(width_rule::widest, found, restated(branch.width));
        }
        return found;
    }

    /// A branch need not have run, so this works its width out again. It is 0 if it needs the row.
    [[DIALEX_DETAIL_COLD]] constexpr step_id restated(step_id width) {
        const plan& built = steps_.built();
        const auto is_given = [](const step& tested) { return tested.kind <= step_kind::argument; };
        buffer<step_id> due(1, width);
        for (std::size_t i = 0; i < due.size(); ++i) {
            const step& needed = built.steps[due[i]];
            if (needed.kind == step_kind::load || needed.kind == step_kind::host_call ||
                (needed.kind == step_kind::call && steps_.rules().overloads[needed.id].can_fail) ||
                due.size() > 16 * nodes_.size()) {
                return amount(0);
            }
            for (std::size_t at = 0; at < needed.operand_count; ++at) {
                due.push_back(built.operands[needed.first_operand + at]);
            }
        }
        // Backwards, each step's operands are the last that have not been used.
        std::size_t unused = due.size();
        for (std::size_t i = due.size(); i-- > 0;) {
            if (const step copy = built.steps[due[i]]; !is_given(copy)) {
                unused -= copy.operand_count;
                due[i] = steps_.add_step(copy, due.data() + unused, copy.operand_count);
            }
        }
        return due[0];
    }

    /// 0 if it is NULL or left out.
    constexpr step_id count_at(arguments given, std::size_t position) {
        const alternative count =
            position < given.size() ? given[position].held[data_type::number] : alternative{};
        return steps_.select(count.present, count.value, amount(0));
    }

    constexpr step_id by(width_rule rule, step_id first, step_id a, step_id b = never) {
        return number_from("(width)", {{data_type::number, amount(static_cast<int>(rule))},
                                       {data_type::number, first},
                                       {data_type::number, a},
                                       {data_type::number, b == never ? amount(0) : b}});
    }

    [[DIALEX_DETAIL_COLD]] constexpr step_id number_from(std::string_view rule,
                                                         std::initializer_list<operand> given) {
        operand inputs[4];
        std::size_t count = 0;
        for (const operand& each : given) {
            inputs[count++] = each;
        }
        return steps_.dispatch(steps_.rule(rule), {inputs, count}).result[data_type::number].value;
    }

    constexpr step_id amount(double size) { return steps_.number(size); }

    const dialex::detail::checker& owner_;
    lowering& steps_;
    const buffer<node>& nodes_;
    buffer<bool> wanted_;
    /// The operands of the nodes to come, within one key.
    buffer<measured> stack_;
};

} // namespace dialex::advantage::detail
