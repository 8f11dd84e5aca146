#pragma once

#include <dialex/advantage/keys.hpp>
#include <dialex/advantage/numbers/shapes.hpp>
#include <dialex/advantage/scanner.hpp>
#include <dialex/advantage/text/letter_case.hpp>
#include <dialex/advantage/text/widths.hpp>
#include <dialex/check/wildcards.hpp>
#include <dialex/support/math.hpp>

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace dialex::advantage::detail {

// An operand's tag: its collation's rank, whether that ignores case, or the NULL keyword or `*`.
inline constexpr std::uint32_t ignores_case = 1;
inline constexpr std::uint32_t field_rank = 2;
inline constexpr std::uint32_t collate_rank = 4;
inline constexpr std::uint32_t is_null_keyword = 8;
inline constexpr std::uint32_t is_every_field = 16;

constexpr std::uint32_t rank_of(std::uint32_t tag) noexcept {
    return tag & (field_rank | collate_rank);
}

/// The tag of the first text operand of the highest rank.
constexpr std::uint32_t leading_collation(operands arguments) noexcept {
    std::uint32_t tag = 0;
    for (const operand& argument : arguments) {
        if (argument.types.has(data_type::text) && rank_of(argument.tag) > rank_of(tag)) {
            tag = argument.tag;
        }
    }
    return tag;
}

/// Strict types, three-valued logic, and text that may ignore case.
class checker : public dialex::detail::checker {
public:
    static constexpr foreign_habit absent[]{
        {"MOD", "write a % b"},          {"POWER", "write a ^ b"},    {"SQRT", "write x ^ 0.5"},
        {"INT", "use FLOOR or CEILING"}, {"ASC", "use ASCII"},        {"DOW", "use DAYOFWEEK"},
        {"CDOW", "use DAYNAME"},         {"CMONTH", "use MONTHNAME"}, {"REPLICATE", "use REPEAT"},
        {"SUBSTRING", "use SUBSTR"},     {"UCASE", "use UPPER"},      {"LCASE", "use LOWER"},
        {"IFNULL", "use COALESCE"},
    };

    constexpr checker(const check_request& request, const options& settings)
        : dialex::detail::checker(request, {operator_table}), shape(*this, request.syntax->nodes),
          options_(&settings), widths_(*this, request.syntax->nodes, adt()) {}

    constexpr operand leaf(const leaf_form& form) {
        switch (form.kind) {
        case leaf_kind::number: return number_literal(form.text);
        case leaf_kind::text: return {data_type::text, steps.text(form.text)};
        case leaf_kind::true_value: return logical(always);
        case leaf_kind::false_value: return logical(never);
        case leaf_kind::null: return null_keyword();
        default: return form.text == every_field_sign ? every_field() : field(form);
        }
    }

    constexpr operand argument(operand given) {
        recast(steps, given, data_type::decimal, steps.rule("(from decimal)"));
        shape.of_value(given, 0, 0);
        return given;
    }

    constexpr operand operation(const operation_form& form, operands arguments) {
        const op meaning = form.meaning;
        if (meaning == op::logical_and || meaning == op::logical_or) {
            return connect(meaning == op::logical_and, arguments[0], arguments[1]);
        }
        steps.take(arguments);
        if (meaning == op::join) {
            return join(arguments);
        }
        if (is_comparison(meaning) || meaning == op::contains) {
            warn_of_wildcards(steps, meaning, arguments[0], arguments[1],
                              options_->exact
                                  ? "use LEFT or `$` to match a part, or `==` if this is meant"
                                  : "`=` alone means \"starts with\" and `$` \"occurs in\"; write "
                                    "`==` if this is meant");
            return compare(meaning, arguments[0], arguments[1]);
        }
        operand made = call(meaning, arguments);
        made.tag = leading_collation(arguments);
        shape.of_operation(made, meaning, arguments);
        return made;
    }

    constexpr operand function(const callee& called, const call_form& /*form*/,
                               operands arguments) {
        steps.take(arguments);
        if ((called.traits.marks & searches_text) != 0) {
            read_letters(steps, called, arguments);
            agree_on_case(arguments[0], arguments[1]);
        }
        if (called.host) {
            return argument(call(called, arguments));
        }
        operand made = call(called, arguments);
        made.tag = leading_collation(arguments);
        shape.of_function(made, shape_in(called.traits), arguments);
        return made;
    }

    /// In an ADT table an empty date or timestamp is NULL at once.
    constexpr void complete(operand& made) {
        for (const data_type type : {data_type::date, data_type::timestamp}) {
            if (adt() && made.types.has(type)) {
                const operand held(type, made[type].value, made[type].present);
                const step_id is_empty = steps.is_true(steps.apply(steps.rule("EMPTY"), held));
                steps.keep_when(steps.negation(is_empty), made);
            }
        }
        shape.by_default(made);
        widths_.note(made);
    }

    constexpr operand finish(sink wanted, operand result) {
        if (unclaimed_signs_ != 0) {
            steps.where = sign_place_;
            report(error_kind::syntax)
                << "`*` can only be the first argument of the built-in CONTAINS";
        }
        switch (wanted) {
        case sink::test: return filter_result(result);
        case sink::number:
            recast(steps, result, data_type::logical, steps.rule("(number result)"));
            raise_unless(data_type::number, result, "the result");
            return steps.or_else(data_type::number, result, steps.number(not_a_number));
        case sink::text:
            recast_all(steps, result, steps.rule("(text result)"));
            return steps.or_else(data_type::text, result, steps.text(""));
        default: return result;
        }
    }

    [[nodiscard]] constexpr const options& settings() const noexcept { return *options_; }
    [[nodiscard]] constexpr bool adt() const noexcept { return options_->table == table_type::adt; }

    /// Whether an argument is `*`. One that no function claims is an error.
    constexpr bool claim_every_field(const operand& tested) noexcept {
        unclaimed_signs_ -= tested.tag == is_every_field ? 1U : 0U;
        return tested.tag == is_every_field;
    }

    constexpr step_id is_false(const operand& tested) {
        const alternative& held = tested[data_type::logical];
        return steps.both(held.present, steps.negation(held.value));
    }

    constexpr operand compare(op relation, const operand& left, const operand& right) {
        if (relation <= op::not_equal && ((left.tag | right.tag) & is_null_keyword) != 0) {
            const step_id defined = steps.either(left.defined, right.defined);
            return logical(relation == op::not_equal ? defined : steps.negation(defined));
        }
        operand sides[]{left, right};
        warn_of_fixed_comparison(relation, left, right);
        read_letters(steps, steps.rule(relation), sides);
        agree_on_case(sides[0], sides[1]);
        return call(relation, sides);
    }

    shapes shape;

private:
    static constexpr operand null_keyword() noexcept {
        operand made;
        made.tag = is_null_keyword;
        return made;
    }

    constexpr operand every_field() noexcept {
        ++unclaimed_signs_;
        sign_place_ = steps.where;
        operand made;
        made.tag = is_every_field;
        return made;
    }

    constexpr operand number_literal(std::string_view digits) {
        operand made = double_literal(digits);
        shape.of_literal(made, digits);
        return made;
    }

    [[nodiscard]] constexpr bool is_this_table(std::string_view alias) const noexcept {
        return equal_ignoring_case(alias, "FIELD") || equal_ignoring_case(alias, "_FIELD") ||
               folding_of(*options_).same(alias, options_->alias.view());
    }

    constexpr operand field(const leaf_form& form) {
        if (!form.alias.empty() && !is_this_table(form.alias)) {
            words& message = report(error_kind::unknown_name)
                             << "there is no alias " << quoted{form.alias};
            if (options_->alias.size != 0) {
                message << "; the table's is " << quoted{options_->alias.view()};
            }
            return {};
        }
        if (has_accents(form.text)) {
            fields.fold_accents(folding_of(*options_));
        }
        const std::size_t index = find_field(form.text, name_match::any_case);
        if (index == npos) {
            return unknown_field(form.text);
        }
        if (fields.is_parameter(index)) {
            return argument(load(index));
        }
        const field_traits& traits = fields[index].traits;
        operand made = load(index);
        made.tag = field_rank | (traits.case_insensitive ? ignores_case : 0);
        shape.of_value(made, traits.width, traits.decimals);
        return made;
    }

    /// Folds both texts to upper case if the collation that outranks the other ignores case.
    constexpr void agree_on_case(operand& a, operand& b) {
        if (!a.types.has(data_type::text) || !b.types.has(data_type::text)) {
            return;
        }
        if (rank_of(a.tag) == rank_of(b.tag) && ((a.tag ^ b.tag) & ignores_case) != 0) {
            report(error_kind::type) << "one text ignores case and the other does not; "
                                        "put COLLATE round one of them";
        }
        if (((rank_of(a.tag) > rank_of(b.tag) ? a.tag : b.tag) & ignores_case) != 0) {
            recast(steps, a, data_type::text, steps.rule("UPPER"));
            recast(steps, b, data_type::text, steps.rule("UPPER"));
        }
    }

    /// True, false, or NULL where it is neither.
    constexpr operand three_valued(step_id yes, step_id no) {
        return {data_type::logical, yes, steps.either(yes, no)};
    }

    /// Comparisons whose result does not depend on the row.
    constexpr void warn_of_fixed_comparison(op relation, const operand& left,
                                            const operand& right) {
        const step_id sought = right[data_type::text].value;
        if (((left.tag | right.tag) & is_null_keyword) != 0) {
            steps.warn("this comparison with NULL is always NULL; only `=` and `<>` test for it");
        } else if ((relation == op::equal || relation == op::not_equal) && !options_->exact &&
                   right.types == data_type::text && steps.is_constant(sought) &&
                   steps.constant<std::string_view>(sought).empty() &&
                   !steps.is_constant(left[data_type::text].value)) {
            steps.warn("without `exact`, every text is `=` the empty text; use EMPTY or `==`");
        }
    }

    /// AND or OR. The right side runs only where the left does not decide.
    constexpr operand connect(bool conjunction, operand& left, operand& right) {
        const std::string_view user = conjunction ? "each side of `.AND.`" : "each side of `.OR.`";
        require(data_type::logical, steps.take(left), user);
        const step_id decides = conjunction ? is_false(left) : steps.is_true(left);
        const step_id goes_on = steps.negation(decides);
        steps.begin_when(goes_on);
        require(data_type::logical, steps.take(right), user);
        steps.end_when(goes_on);
        const step_id yes = conjunction ? steps.both(steps.is_true(left), steps.is_true(right))
                                        : steps.either(decides, steps.is_true(right));
        if (left.defined == always && right.defined == always) {
            return logical(yes);
        }
        return three_valued(yes, conjunction ? steps.either(decides, is_false(right))
                                             : steps.both(is_false(left), is_false(right)));
    }

    constexpr operand join(operands parts) {
        if (!adt()) {
            report(error_kind::syntax) << join_needs_adt;
            return {};
        }
        has_join_ = true;
        join_place_ = steps.where;
        for (std::size_t side = 0; side < parts.size(); ++side) {
            const step_id if_null = widths_.null_key(side);
            recast_all(steps, parts[side], steps.rule("(key)"));
            parts[side] = steps.or_else(data_type::raw, parts[side], if_null);
        }
        return call(op::join, parts);
    }

    constexpr operand filter_result(const operand& result) {
        if (has_join_) {
            steps.where = join_place_;
            steps.built().outline.filter_refusal = steps.raise(
                always, error_kind::syntax, "the `;` join is for index keys, not for filters");
        } else if (result.types.empty() || result.types.has(data_type::logical)) {
            raise_unless(data_type::logical, result, "a filter");
        } else {
            steps.built().outline.filter_refusal =
                steps.raise(always, error_kind::type,
                            wrong_type(data_type::logical, result, "a filter").view());
        }
        return logical(steps.is_true(result));
    }

    const options* options_;
    widths widths_;
    bool has_join_ = false;
    place join_place_;
    std::size_t unclaimed_signs_ = 0;
    place sign_place_;
};

} // namespace dialex::advantage::detail
