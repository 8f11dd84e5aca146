#pragma once

#include <dialex/advantage/keys.hpp>
#include <dialex/advantage/scanner.hpp>
#include <dialex/advantage/shape_checker.hpp>
#include <dialex/core/math.hpp>

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace dialex::advantage::detail {

/// Strict types, three-valued logic, and text that may ignore case.
class checker : public shape_checker {
public:
    static constexpr foreign_habit absent[]{
        {"CONTAINS", "full-text search is not provided; use `$` or AT"},
        {"MOD", "write a % b"},
        {"POWER", "write a ^ b"},
        {"SQRT", "write x ^ 0.5"},
        {"INT", "use FLOOR or CEILING"},
        {"ASC", "use ASCII"},
        {"DOW", "use DAYOFWEEK"},
        {"CDOW", "use DAYNAME"},
        {"CMONTH", "use MONTHNAME"},
        {"REPLICATE", "use REPEAT"},
        {"SUBSTRING", "use SUBSTR"},
        {"UCASE", "use UPPER"},
        {"LCASE", "use LOWER"},
        {"IFNULL", "use COALESCE"},
    };

    constexpr checker(const check_request& request, const options& settings)
        : shape_checker(request, {operator_table}), options_(&settings) {}

    constexpr operand leaf(const leaf_form& form) {
        switch (form.kind) {
        case leaf_kind::number: return number_literal(form.text);
        case leaf_kind::text: return {data_type::text, text(form.text)};
        case leaf_kind::true_value: return logical(always);
        case leaf_kind::false_value: return logical(never);
        case leaf_kind::null: return null_keyword();
        default: return field(form);
        }
    }

    constexpr operand argument(operand given) {
        recast(given, data_type::decimal, rule("(from decimal)"));
        shape_from_value(given, 0, 0);
        return given;
    }

    constexpr operand operation(const operation_form& form, operands arguments) {
        const op meaning = form.meaning;
        if (meaning == op::logical_and || meaning == op::logical_or) {
            return connect(meaning == op::logical_and, arguments[0], arguments[1]);
        }
        take(arguments);
        if (meaning == op::join) {
            return join(arguments);
        }
        if (is_comparison(meaning) || meaning == op::contains) {
            return compare(meaning, arguments[0], arguments[1]);
        }
        operand made = call(meaning, arguments);
        made.tag = leading_collation(arguments);
        shape_operation(made, meaning, arguments);
        return made;
    }

    constexpr operand function(const callee& called, const call_form& /*form*/,
                               operands arguments) {
        if (called.traits.special) {
            return special_function(called.name, arguments);
        }
        take(arguments);
        if (!called.host && called.name == "EMPTY") {
            return adt() ? is_null(arguments[0]) : logical(is_true(call(called, arguments)));
        }
        if ((called.traits.marks & searches_text) != 0) {
            read_letters(*this, called, arguments);
            agree_on_case(arguments[0], arguments[1]);
        }
        if (called.host) {
            return argument(call(called, arguments));
        }
        operand made = call(called, arguments);
        made.tag = leading_collation(arguments);
        shape_function(made, called.name, arguments);
        return made;
    }

    /// In an ADT table an empty date or timestamp is NULL at once.
    constexpr void complete(operand& made) {
        for (const data_type type : {data_type::date, data_type::timestamp}) {
            if (adt() && made.types.has(type)) {
                const operand held(type, made[type].value, made[type].present);
                keep_when(negation(is_true(apply(rule("EMPTY"), held))), made);
            }
        }
        shape_by_default(made);
    }

    constexpr operand finish(sink wanted, operand result) {
        switch (wanted) {
        case sink::test: return filter_result(result);
        case sink::number:
            recast(result, data_type::logical, rule("(number result)"));
            raise_unless(data_type::number, result, "the result");
            return or_else(data_type::number, result, number(not_a_number));
        case sink::text:
            recast_all(result, rule("(text result)"));
            return or_else(data_type::text, result, text(""));
        default: return result;
        }
    }

private:
    // An operand's tag: its collation's rank, whether that ignores case, or the NULL keyword.
    static constexpr std::uint32_t ignores_case = 1;
    static constexpr std::uint32_t field_rank = 2;
    static constexpr std::uint32_t collate_rank = 4;
    static constexpr std::uint32_t is_null_keyword = 8;

    static constexpr std::uint32_t rank_of(std::uint32_t tag) noexcept {
        return tag & (field_rank | collate_rank);
    }

    [[nodiscard]] constexpr bool adt() const noexcept { return options_->table == table_type::adt; }

    static constexpr operand null_keyword() noexcept {
        operand made;
        made.tag = is_null_keyword;
        return made;
    }

    constexpr operand number_literal(std::string_view digits) {
        operand made = double_literal(digits);
        shape_literal(made, digits);
        return made;
    }

    constexpr operand field(const leaf_form& form) {
        if (!form.alias.empty() && !equal_ignoring_case(form.alias, options_->alias.view())) {
            words& message = report(error_kind::unknown_name)
                             << "there is no alias " << quoted{form.alias};
            if (options_->alias.size != 0) {
                message << "; the table's is " << quoted{options_->alias.view()};
            }
            return {};
        }
        const std::size_t index = find_field(form.text, name_match::any_case);
        if (index == npos) {
            return unknown_field(form.text);
        }
        if (fields_.is_parameter(index)) {
            return argument(load(index));
        }
        const field_traits& traits = fields_[index].traits;
        operand made = load(index);
        made.tag = field_rank | (traits.case_insensitive ? ignores_case : 0);
        shape_from_value(made, traits.width, traits.decimals);
        return made;
    }

    /// A field that describes the row, or zero where the host supplies none.
    constexpr operand row_property(std::string_view name, data_type type) {
        const std::size_t index = find_field(name, name_match::exact);
        operand made = index == npos ? operand(type, zero(type)) : load(index);
        require(type, made, name);
        return made;
    }

    /// The tag of the first text operand of the highest rank.
    static constexpr std::uint32_t leading_collation(operands arguments) noexcept {
        std::uint32_t tag = 0;
        for (const operand& argument : arguments) {
            if (argument.types.has(data_type::text) && rank_of(argument.tag) > rank_of(tag)) {
                tag = argument.tag;
            }
        }
        return tag;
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
            recast(a, data_type::text, rule("UPPER"));
            recast(b, data_type::text, rule("UPPER"));
        }
    }

    constexpr operand is_null(const operand& tested) { return logical(negation(tested.defined)); }

    constexpr step_id is_false(const operand& tested) {
        const alternative& held = tested[data_type::logical];
        return both(held.present, negation(held.value));
    }

    /// True, false, or NULL where it is neither.
    constexpr operand three_valued(step_id yes, step_id no) {
        return {data_type::logical, yes, either(yes, no)};
    }

    constexpr operand compare(op relation, const operand& left, const operand& right) {
        if (relation <= op::not_equal && ((left.tag | right.tag) & is_null_keyword) != 0) {
            const step_id defined = either(left.defined, right.defined);
            return logical(relation == op::not_equal ? defined : negation(defined));
        }
        operand sides[]{left, right};
        warn_of_fixed_comparison(relation, left, right);
        read_letters(*this, rule(relation), sides);
        agree_on_case(sides[0], sides[1]);
        return call(relation, sides);
    }

    /// Comparisons whose result does not depend on the row.
    constexpr void warn_of_fixed_comparison(op relation, const operand& left,
                                            const operand& right) {
        const step_id sought = right[data_type::text].value;
        if (((left.tag | right.tag) & is_null_keyword) != 0) {
            warn("this comparison with NULL is always NULL; only `=` and `<>` test for it");
        } else if ((relation == op::equal || relation == op::not_equal) && !options_->exact &&
                   right.types == data_type::text && is_constant(sought) &&
                   constant<std::string_view>(sought).empty() &&
                   !is_constant(left[data_type::text].value)) {
            warn("without `exact`, every text is `=` the empty text; use EMPTY or `==`");
        }
    }

    /// AND or OR. The right side runs only where the left does not decide.
    constexpr operand connect(bool conjunction, operand& left, operand& right) {
        const std::string_view user = conjunction ? "each side of `.AND.`" : "each side of `.OR.`";
        require(data_type::logical, take(left), user);
        const step_id decides = conjunction ? is_false(left) : is_true(left);
        const step_id goes_on = negation(decides);
        begin_when(goes_on);
        require(data_type::logical, take(right), user);
        end_when(goes_on);
        const step_id yes =
            conjunction ? both(is_true(left), is_true(right)) : either(decides, is_true(right));
        if (left.defined == always && right.defined == always) {
            return logical(yes);
        }
        return three_valued(yes, conjunction ? either(decides, is_false(right))
                                             : both(is_false(left), is_false(right)));
    }

    constexpr operand join(operands parts) {
        if (!adt()) {
            report(error_kind::syntax) << join_needs_adt;
        }
        has_join_ = true;
        join_place_ = where_;
        for (operand& part : parts) {
            const bool typed = part.defined != always && part.types.size() == 1;
            const std::size_t null_size =
                !typed ? 0
                : part.types == data_type::text
                    ? static_cast<std::size_t>(part.width < 0 ? 0 : part.width)
                    : key_size(*part.types);
            recast_all(part, rule("(key)"));
            part = or_else(data_type::raw, part, zero_bytes(null_size));
        }
        return call(op::join, parts);
    }

    constexpr operand special_function(std::string_view name, operands arguments) {
        if (name == "IIF" || name == "IF") {
            return choose(arguments);
        }
        if (name == "COALESCE") {
            return first_defined(arguments);
        }
        if (name == "INLIST") {
            return in_list(arguments);
        }
        take(arguments);
        if (name == "ISNULL") {
            return is_null(arguments[0]);
        }
        if (name == "COLLATE") {
            return with_collation(arguments[0], arguments[1]);
        }
        operand made = name == "RECNO" ? row_property(record_number_field, data_type::number)
                                       : row_property(deleted_field, data_type::logical);
        shape_function(made, name, arguments);
        return made;
    }

    constexpr operand choose(operands arguments) {
        operand& condition = take(arguments[0]);
        require(data_type::logical, condition, "the condition of IIF");
        const step_id yes = is_true(condition);
        take_when(yes, arguments[1]);
        take_when(is_false(condition), arguments[2]);
        operand made = merge(yes, arguments[1], arguments[2]);
        keep_when(condition.defined, made);
        made.tag = leading_collation(arguments);
        return made;
    }

    constexpr operand first_defined(operands arguments) {
        operand made = load_exact(take(arguments[0]));
        for (operand& next : arguments.subspan(1)) {
            read_as_letter(made, next.types == data_type::text ? always : never);
            const bool typed = made.types.size() == 1;
            const step_id missing = negation(made.defined);
            begin_when(missing);
            read_as_letter(load_exact(take(next)), made.types == data_type::text ? always : never);
            if (typed) {
                require(*made.types, next, "each argument of COALESCE");
            }
            end_when(missing);
            made = merge(made.defined, made, next);
        }
        made.tag = leading_collation(arguments);
        made.width = 0;
        return made;
    }

    constexpr operand in_list(operands arguments) {
        operand& sought = take(arguments[0]);
        sought.tag &= ~is_null_keyword;
        step_id found = never;
        step_id all_differ = always;
        for (operand& candidate : arguments.subspan(1)) {
            candidate.tag &= ~is_null_keyword;
            const step_id goes_on = negation(found);
            begin_when(goes_on);
            const operand same = compare(op::equal, sought, take(candidate));
            end_when(goes_on);
            found = either(found, is_true(same));
            all_differ = both(all_differ, same.defined);
        }
        return {data_type::logical, found, either(found, all_differ)};
    }

    constexpr operand with_collation(operand made, operand& name) {
        require(data_type::text, made, "the first argument of COLLATE");
        require(data_type::text, name, "the name of a collation");
        const step_id spelt = name[data_type::text].value;
        const std::string_view given =
            name.defined == always && is_constant(spelt) ? constant<std::string_view>(spelt) : "";
        const bool insensitive = equal_ignoring_case(given, "ads_default_ci");
        if (!insensitive && !equal_ignoring_case(given, "ads_default_cs")) {
            report(error_kind::illegal_value)
                << "COLLATE takes the literal 'ads_default_ci' or 'ads_default_cs'";
        }
        made.tag = collate_rank | (insensitive ? ignores_case : 0);
        return made;
    }

    constexpr operand filter_result(const operand& result) {
        if (has_join_) {
            where_ = join_place_;
            plan_.outline.filter_refusal = raise(always, error_kind::syntax,
                                                 "the `;` join is for index keys, not for filters");
        } else if (result.types.empty() || result.types.has(data_type::logical)) {
            raise_unless(data_type::logical, result, "a filter");
        } else {
            plan_.outline.filter_refusal =
                raise(always, error_kind::type,
                      wrong_type(data_type::logical, result, "a filter").view());
        }
        return logical(is_true(result));
    }

    const options* options_;
    bool has_join_ = false;
    place join_place_;
};

} // namespace dialex::advantage::detail
