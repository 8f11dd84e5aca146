#pragma once

#include <dialex/check/checker.hpp>
#include <dialex/micromine/guarded_names.hpp>
#include <dialex/micromine/operators.hpp>
#include <dialex/micromine/scanner.hpp>

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace dialex::micromine::detail {

/// Marks a function whose argument may be a name that does not exist.
inline constexpr std::uint8_t asks_about_name = 1;

/// Literals, names and the host's values as operands, and their conversions. No operand is ever
/// NULL here: NIL is a number.
class operand_checker : public dialex::detail::checker {
public:
    constexpr explicit operand_checker(const check_request& request)
        : dialex::detail::checker(request, {operator_table}), guarded_(request.syntax->nodes) {}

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

    constexpr operand& null_as_nil(operand& filled) {
        return filled.defined == always ? filled
                                        : steps.fill_null(filled, data_type::number, nil_step());
    }

protected:
    // An operand's tag.
    static constexpr std::uint32_t is_literal = 1;
    static constexpr std::uint32_t is_variable = 2;
    /// A cell of an untyped column. Whichever it is, both its number and its text are at hand.
    static constexpr std::uint32_t is_cell = 4;
    /// A field whose type has no NaN and no missing value.
    static constexpr std::uint32_t is_never_nil = 8;
    /// A text or a Boolean that is NIL only where an arithmetic operator passes one on. It keeps
    /// its type in C++, as a number does.
    static constexpr std::uint32_t passes_nil_on = 16;
    /// The bits above these hold a field's `written_field`.
    static constexpr std::uint32_t flag_bits = 5;

    constexpr operand nil() { return {data_type::number, nil_step()}; }

    /// True of a text or a Boolean that may be NIL.
    [[nodiscard]] constexpr bool has_no_number_but_nil(const operand& tested) const noexcept {
        return tested.types.has(data_type::number) && tested[data_type::number].value == nil_;
    }

    [[nodiscard]] constexpr bool is_always_nil(const operand& tested) const noexcept {
        return !tested.types.several() && has_no_number_but_nil(tested);
    }

    constexpr operand admit(operand given) {
        return null_as_nil(recast_all(steps, given, steps.rule("(admit)")));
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
        if (held.present == never || (tested.tag & is_never_nil) != 0 ||
            steps.is_known_finite(held.value)) {
            return never;
        }
        if (has_no_number_but_nil(tested)) {
            return held.present;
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

private:
    constexpr step_id nil_step() {
        nil_ = nil_ == never ? steps.number(nil_number) : nil_;
        return nil_;
    }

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

    constexpr operand named_constant(std::string_view name) {
        const auto is = [name](std::string_view known) { return equal_ignoring_case(name, known); };
        if (is("ALWAYS") || is("TRUE") || is("FALSE")) {
            return logical(is("FALSE") ? never : always);
        }
        if (is("PI") || is("E")) {
            return {data_type::number,
                    steps.number(is("E") ? 2.718281828459045 : 3.141592653589793)};
        }
        if (!is("NIL") && !is("BLANK")) {
            report(error_kind::unknown_name)
                << "there is no constant " << quoted{name}
                << "; there are TRUE, FALSE, ALWAYS, NIL, BLANK, Pi and e";
        }
        return nil();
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
            return absent_field(form.text);
        }
        if (fields.is_parameter(index)) {
            return argument(load(index));
        }
        const field_traits& traits = fields[index].traits;
        operand made = admit_cell(load(index));
        if (made.types == data_type::text && traits.untyped) {
            return cell(made);
        }
        made.width = traits.width;
        made.tag = form.kind == leaf_kind::name || traits.inferred ? is_variable : 0;
        made.tag |= fields[index].type == data_type::decimal && !traits.nullable ? is_never_nil : 0;
        if (!fields.is_parameter(traits.written_field) &&
            fields[traits.written_field].type == data_type::text) {
            made.tag |= traits.written_field << flag_bits;
        }
        return made;
    }

    /// The product looks a name up when it is reached. So do we, where DEFINED may prevent that.
    constexpr operand absent_field(std::string_view name) {
        if (is_argument_of(asks_about_name)) {
            guarded_.add(name, node_index());
        } else if (guarded_.covers(name, node_index())) {
            steps.raise(always, error_kind::unknown_name,
                        (words() << "there is no field " << quoted{name}
                                 << ", and the test with DEFINED does not keep it from being read")
                            .view());
        } else {
            return unknown_field(name);
        }
        return nil();
    }

    guarded_names guarded_;
    /// The one constant that stands for NIL, once there is a use for it.
    step_id nil_ = never;
};

} // namespace dialex::micromine::detail
