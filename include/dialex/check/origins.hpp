#pragma once

#include <dialex/check/lowering.hpp>
#include <dialex/check/operand.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/syntax/operators.hpp>
#include <dialex/values/numbers/exact_number.hpp>

#include <cstdint>
#include <optional>
#include <string_view>

/// What a `char`, a `float` and a 64-bit integer do beyond being numbers. Every operand here has
/// been taken.
namespace dialex::detail {

/// Of a number literal, which keeps its digits if they may be more than the dialect's number holds.
constexpr origin literal_origin(lowering& steps, std::string_view digits, bool is_long) {
    origin made{.is_literal = true};
    if (const std::optional<exact_number> exact =
            is_long ? exact_number::parse(digits) : std::nullopt) {
        made.nearest = steps.exact_constant(exact->nearest);
        made.excess = steps.number(exact->excess);
        made.exactness = exactness::written;
    }
    return made;
}

/// Of a number with a sign before it.
[[DIALEX_DETAIL_NOINLINE]] constexpr origin signed_origin(lowering& steps, op sign,
                                                          const origin& bare) {
    origin made{.single = bare.single, .is_literal = bare.is_literal};
    if (bare.exactness == exactness::written && bare.loaded == never &&
        steps.is_constant(bare.nearest)) {
        const auto nearest = steps.constant<decimal>(bare.nearest);
        const auto excess = steps.constant<double>(bare.excess);
        made.nearest =
            steps.exact_constant(sign == op::negate ? decimal_negation(nearest) : nearest);
        made.excess = steps.number(sign == op::negate ? -excess : excess);
        made.exactness = exactness::written;
    }
    return made;
}

/// Of a result that is one of its arguments, but for its sign.
constexpr origin picked_origin(lowering& steps, const operand& result, operands arguments) {
    for (const operand& argument : arguments) {
        if (argument.origin.single != never && result.types.has(data_type::number)) {
            return {.single = steps.is_true(
                        steps.apply(steps.rule("(is float)"), result.only(data_type::number)))};
        }
    }
    return {};
}

/// Makes each `char` its letter where another of the operands is text.
[[DIALEX_DETAIL_NOINLINE]] constexpr void letters_beside_text(lowering& steps, operand& letter,
                                                              operands all) {
    step_id beside = never;
    for (std::size_t i = 0; i < all.size() && letter.origin.is_letter; ++i) {
        if (&all[i] != &letter && all[i].types.has(data_type::text)) {
            beside = steps.either(beside, all[i].types.several() ? all[i][data_type::text].present
                                                                 : always);
        }
    }
    steps.read_as_letter(letter, beside);
}

/// Makes each `char` its letter where `called` wants text, or takes both and has text beside it.
[[DIALEX_DETAIL_NOINLINE]] constexpr void read_letters(lowering& steps, const callee& called,
                                                       operands arguments) {
    for (std::size_t i = 0; i < arguments.size(); ++i) {
        const type_set wanted = arguments[i].origin.is_letter
                                    ? called.parameter_types(arguments.size(), i)
                                    : type_set();
        if (!wanted.has(data_type::text)) {
            continue;
        }
        if ((wanted.has(data_type::number) || wanted.has(data_type::decimal)) && !called.packs &&
            called.traits.numbers != number_use::spells) {
            letters_beside_text(steps, arguments[i], arguments);
        } else {
            steps.read_as_letter(arguments[i], always);
        }
    }
}

/// Puts a number through a rule where `condition` is true.
[[DIALEX_DETAIL_NOINLINE]] constexpr void adjust_number(lowering& steps, operand& changed,
                                                        step_id condition, std::string_view by) {
    const data_type type = changed.number_type();
    const step_id applies = steps.both(changed[type].present, condition);
    const step_id adjusted =
        steps.apply(steps.rule(by), {type, changed[type].value, applies})[type].value;
    changed[type].value =
        condition == always ? adjusted : steps.select(applies, adjusted, changed[type].value);
}

/// A widened float becomes the double that has its shortest digits.
constexpr operand& shorten_float(lowering& steps, operand& changed) {
    if (changed.origin.single != never && changed.types.has(data_type::number)) {
        adjust_number(steps, changed, std::exchange(changed.origin.single, never),
                      "(shortest float)");
    }
    return changed;
}

/// A literal becomes the nearest float where it is compared with a float.
constexpr void round_to_meet(lowering& steps, operand& literal, const operand& other) {
    if (other.origin.single != never && other.has_number() && literal.origin.is_literal &&
        literal.origin.single == never && literal.has_number()) {
        const step_id meets =
            other.origin.single == always && !other.types.several()
                ? always
                : steps.both(other[other.number_type()].present, other.origin.single);
        adjust_number(steps, literal, meets, "(nearest float)");
    }
}

/// Where an operand is a whole number of the host's that is at least `least` in size.
[[DIALEX_DETAIL_NOINLINE]] constexpr step_id is_long(lowering& steps, operand& tested,
                                                     decimal least) {
    if (tested.origin.exactness <= exactness::written || !tested.has_number()) {
        return never;
    }
    const step_id present = tested[tested.number_type()].present;
    steps.load_exact(tested);
    return steps.is_true(steps.apply(steps.rule("(is long)"),
                                     {data_type::decimal, tested.origin.nearest, present},
                                     {data_type::decimal, steps.exact_constant(least)}));
}

/// Every digit of a whole number that has more than a double is sure to show, and else NULL.
[[DIALEX_DETAIL_NOINLINE]] constexpr operand long_digits_of(lowering& steps, operand spelt) {
    const step_id applies = is_long(steps, spelt, decimal::from_parts(1, 15));
    return applies == never ? operand()
                            : steps.apply(steps.rule("(long digits)"),
                                          {data_type::decimal, spelt.origin.nearest, applies},
                                          {data_type::number, spelt.origin.excess});
}

/// A value as the host should get it: a float in its shortest form, and a long number as a decimal.
[[DIALEX_DETAIL_NOINLINE]] constexpr operand for_host(lowering& steps, operand given) {
    const step_id exact = is_long(steps, shorten_float(steps, given), least_long_number);
    if (exact != never) {
        step_id& rounded = given[given.number_type()].present;
        rounded = steps.both(rounded, steps.negation(exact));
        steps.include(given, data_type::decimal, exact, given.origin.nearest);
    }
    given.origin = {};
    return given;
}

/// Corrects a comparison of two numbers that are equal only because they were rounded.
[[DIALEX_DETAIL_NOINLINE]] constexpr void break_tie(lowering& steps, op relation, operand a,
                                                    operand b, operand& holds) {
    const exactness left = a.origin.exactness;
    const exactness right = b.origin.exactness;
    if (left == exactness::none || right == exactness::none ||
        (left == right && left != exactness::certain) || !a.has_number() || !b.has_number() ||
        holds.types != data_type::logical) {
        return;
    }
    const step_id tie = steps.is_true(
        steps.apply(steps.rule(op::equal), a.only(a.number_type()), b.only(b.number_type())));
    const auto is_above = [&steps](const origin& high, const origin& low) {
        operand parts[]{{data_type::decimal, high.nearest},
                        {data_type::number, high.excess},
                        {data_type::decimal, low.nearest},
                        {data_type::number, low.excess}};
        return steps.is_true(steps.dispatch(steps.rule("(exactly above)"), parts).result);
    };
    steps.begin_when(tie);
    steps.load_exact(a);
    steps.load_exact(b);
    const step_id above = is_above(a.origin, b.origin);
    const step_id below = is_above(b.origin, a.origin);
    steps.end_when(tie);

    step_id& verdict = holds[data_type::logical].value;
    for (const int direction : {-1, 1}) {
        const bool is_so = relation == op::not_equal || direction_of(relation) == direction;
        verdict = steps.select(steps.both(tie, direction < 0 ? above : below),
                               is_so ? always : never, verdict);
    }
}

} // namespace dialex::detail
