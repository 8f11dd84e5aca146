#pragma once

#include <dialex/mvbasic/shortcuts/loose_numbers.hpp>
#include <dialex/mvbasic/shortcuts/short_lane.hpp>
#include <dialex/optimise/rewriter.hpp>
#include <dialex/support/platform.hpp>

#include <span>

/// The shortcuts of the rules on numbers. A decimal's form is seen by the host, so they start only
/// where its value alone counts: at a comparison, a truth or a double.
namespace dialex::mvbasic::detail {

using input_ids = std::span<const value_id>;

/// Of a double that is admitted. One that is fixed is better converted once, whatever its digits.
[[DIALEX_DETAIL_COLD]] constexpr stand_in admission_shortcut(rewriter& out, stand_in_kind wanted,
                                                             input_ids in) {
    if (wanted == stand_in_kind::loose_number) {
        return {always, {in[0]}};
    }
    if (!out.in_bulk() || out.is_fixed(in[0])) {
        return {};
    }
    if (wanted == stand_in_kind::nearest_double) {
        const value_id usual = out.call<options>(lane::usual_double, in[0]);
        return {lane::is_number(out, usual), {usual}};
    }
    return wanted == stand_in_kind::short_fraction
               ? lane::exactly(out, out.call<options>(lane::of_double, in[0]))
               : stand_in{};
}

/// Text that may be worth a notice is no plain number, and so reaches the rule.
[[DIALEX_DETAIL_COLD]] constexpr stand_in
text_to_number_shortcut(rewriter& out, stand_in_kind wanted, input_ids in) {
    if (wanted != stand_in_kind::short_fraction) {
        return {};
    }
    const stand_in found = out.stand_in_for(in[0], wanted);
    return found ? found
                 : lane::exactly(out, out.call<options>(lane::of_text, in[0], out.constant(0.0)));
}

template <op Operation>
[[DIALEX_DETAIL_COLD]] constexpr stand_in arithmetic_shortcut(rewriter& out, stand_in_kind wanted,
                                                              input_ids in) {
    if (wanted == stand_in_kind::short_fraction) {
        const stand_in a = lane::fraction_for(out, in[0]);
        const stand_in b = lane::fraction_for(out, in[1]);
        return Operation == op::multiply ? lane::product(out, a, b)
                                         : lane::sum(out, a, b, Operation == op::add ? 1 : -1);
    }
    if (wanted != stand_in_kind::loose_number) {
        return {};
    }
    const value_id a = loose::number_for(out, in[0]);
    const value_id b = loose::number_for(out, in[1]);
    return a == in[0] && b == in[1] ? stand_in{} : loose::computed(out, Operation, a, b);
}

/// One over a constant, if that is exact and short, as for 100 or 4. Else `no_value`.
[[DIALEX_DETAIL_COLD]] constexpr value_id reciprocal_of(rewriter& out, value_id divisor) {
    const decimal constant = out.is_constant(divisor) ? out.constant_of<decimal>(divisor) : 0;
    if (is_zero(constant) || is_nan(short_of(constant))) {
        return no_value;
    }
    const decimal inverse = divide(1, constant);
    return is_nan(short_of(inverse)) ? no_value : out.constant(inverse);
}

[[DIALEX_DETAIL_COLD]] constexpr stand_in division_shortcut(rewriter& out, stand_in_kind wanted,
                                                            input_ids in) {
    const value_id factor = wanted == stand_in_kind::result ? no_value : reciprocal_of(out, in[1]);
    if (wanted == stand_in_kind::short_fraction) {
        const stand_in a = lane::fraction_for(out, in[0]);
        return factor != no_value ? lane::product(out, a, lane::fraction_for(out, factor))
                                  : lane::quotient(out, a, lane::fraction_for(out, in[1]));
    }
    const bool as_double =
        wanted == stand_in_kind::nearest_double && !out.in_bulk() && factor == no_value;
    if (wanted != stand_in_kind::loose_number && !as_double) {
        return {};
    }
    value_id a = loose::number_for(out, in[0]);
    if (factor != no_value) {
        return {always, {out.call_overload("(loose *)", {factor, a})}};
    }
    value_id b = loose::number_for(out, in[1]);
    if (!as_double && a == in[0] && b == in[1]) {
        return {};
    }
    if (!as_double || !loose::is_double(out, a) || !loose::is_double(out, b)) {
        a = loose::as_decimal(out, a);
        b = loose::as_decimal(out, b);
    }
    return {always,
            {as_double ? out.call_overload("(loose /)", {a, b})
                       : out.call_overload(op::divide, {a, b})}};
}

/// The loose number for a function of one decimal that cannot fail.
[[DIALEX_DETAIL_COLD]] constexpr stand_in on_loose_number(rewriter& out, value_id given) {
    const value_id n = loose::number_for(out, given);
    return n == given ? stand_in{}
                      : stand_in{always, {out.same_call_on(loose::as_decimal(out, n))}};
}

/// Of negation, or else of ABS.
template <bool Negates>
[[DIALEX_DETAIL_COLD]] constexpr stand_in sign_shortcut(rewriter& out, stand_in_kind wanted,
                                                        input_ids in) {
    if (wanted == stand_in_kind::loose_number) {
        return on_loose_number(out, in[0]);
    }
    stand_in n =
        wanted == stand_in_kind::short_fraction ? lane::fraction_for(out, in[0]) : stand_in{};
    if (n && Negates) {
        n.parts[lane::numerator] = lane::times(out, n.parts[lane::numerator], out.constant(-1.0));
    } else if (n) {
        for (const std::size_t part : {lane::numerator, lane::denominator}) {
            n.parts[part] = out.call<options>(lane::magnitude_of, n.parts[part]);
        }
    }
    return n;
}

[[DIALEX_DETAIL_COLD]] constexpr stand_in int_shortcut(rewriter& out, stand_in_kind wanted,
                                                       input_ids in) {
    if (wanted == stand_in_kind::loose_number) {
        return on_loose_number(out, in[0]);
    }
    if (wanted != stand_in_kind::short_fraction) {
        return {};
    }
    const stand_in n = lane::fraction_for(out, in[0]);
    return lane::whole_part(out, n, out.constant(0.0), n.fact <= 1);
}

/// Of MOD, or else of DIV.
template <bool Remains>
[[DIALEX_DETAIL_COLD]] constexpr stand_in
whole_division_shortcut(rewriter& out, stand_in_kind wanted, input_ids in) {
    if (wanted != stand_in_kind::short_fraction) {
        return {};
    }
    const stand_in a = lane::fraction_for(out, in[0]);
    const stand_in b = lane::fraction_for(out, in[1]);
    const stand_in ratio = a.fact == 0 ? lane::quotient(out, a, b) : stand_in{};
    if (!Remains || !ratio) {
        return lane::whole_part(out, ratio, out.constant(0.0), true);
    }
    return lane::exactly(out,
                         out.call<options>(lane::remainder_of, ratio.parts[lane::numerator],
                                           ratio.parts[lane::denominator]),
                         ratio.valid);
}

/// For places that are given, so that the PRECISION has no say.
[[DIALEX_DETAIL_COLD]] constexpr stand_in fix_shortcut(rewriter& out, stand_in_kind wanted,
                                                       input_ids in) {
    if (wanted == stand_in_kind::loose_number && in.size() == 2 && out.is_constant(in[1]) &&
        out.constant_of<decimal>(in[1]) >= 1) {
        const value_id n = loose::as_decimal(out, loose::number_for(out, in[0]));
        return {always, {out.call_overload("(loose rounding)", {n, in[1]})}};
    }
    if (wanted != stand_in_kind::short_fraction || in.size() < 2) {
        return {};
    }
    const auto unit = [&](double sign) {
        return lane::exactly(out, out.call<options>(lane::unit_of, in[1], out.constant(sign)));
    };
    const value_id none = out.constant(0.0);
    const value_id bias = out.select(in.size() > 2 ? in[2] : never, none, out.constant(0.5));
    const stand_in n = lane::fraction_for(out, in[0]);
    const stand_in units = lane::whole_part(out, lane::product(out, n, unit(1)), bias, n.fact <= 1);
    return lane::product(out, units, unit(-1));
}

/// A decimal as a double, row by row. Each branch of a choice is converted in its own way.
[[DIALEX_DETAIL_COLD]] constexpr stand_in loose_double_for(rewriter& out, value_id id) {
    if (out.is_constant(id)) {
        return {always, {out.constant(out.constant_of<decimal>(id).to_double())}};
    }
    const stand_in found = out.is_choice(id) ? out.through_choice(id, loose_double_for)
                                             : out.stand_in_for(id, stand_in_kind::nearest_double);
    if (found) {
        return found;
    }
    const value_id number = loose::as_decimal(out, loose::number_for(out, id));
    return {always, {out.call_overload("(loose to double)", {number})}};
}

[[DIALEX_DETAIL_COLD]] constexpr stand_in to_double_shortcut(rewriter& out, stand_in_kind wanted,
                                                             input_ids in) {
    if (wanted != stand_in_kind::result) {
        return {};
    }
    if (!out.in_bulk()) {
        return loose_double_for(out, in[0]);
    }
    return out.is_choice(in[0])
               ? lane::nearest_for<false>(out, in[0])
               : lane::nearest(out, out.stand_in_for(in[0], stand_in_kind::short_fraction), 0x1p53);
}

[[DIALEX_DETAIL_COLD]] constexpr stand_in truth_shortcut(rewriter& out, stand_in_kind wanted,
                                                         input_ids in) {
    const stand_in n = wanted == stand_in_kind::result && out.in_bulk()
                           ? lane::nearest_for<false>(out, in[0])
                           : stand_in{};
    return n ? stand_in{n.valid, {out.compare(op::not_equal, n.parts[0], out.constant(0.0))}} : n;
}

/// A loose number as a double, if it is one or is a constant that one stands for.
[[DIALEX_DETAIL_COLD]] constexpr value_id as_double_if_exact(rewriter& out, value_id id) {
    if (loose::is_double(out, id) || !out.is_constant(id)) {
        return id;
    }
    const auto constant = out.constant_of<decimal>(id);
    const double nearest = constant.to_double();
    return is_usual_number(nearest) && to_decimal(nearest) == constant ? out.constant(nearest) : id;
}

/// A loose number for a decimal or for a constant text that is numeric. Else `no_value`.
[[DIALEX_DETAIL_COLD]] constexpr value_id loose_operand(rewriter& out, value_id id) {
    if (out.at(id).type != data_type::text) {
        return loose::number_for(out, id);
    }
    decimal number;
    return out.is_constant(id) && read_plain_decimal(out.constant_of<std::string_view>(id), number)
               ? out.constant(number)
               : no_value;
}

[[DIALEX_DETAIL_COLD]] constexpr stand_in compared_by_row(rewriter& out, op relation, value_id left,
                                                          value_id right) {
    const auto is_varying_text = [&](value_id id) {
        return out.at(id).type == data_type::text &&
               (!out.is_constant(id) || loose_operand(out, id) == no_value);
    };
    if (is_varying_text(left) || is_varying_text(right)) {
        return {};
    }
    const value_id a = loose_operand(out, left);
    const value_id b = loose_operand(out, right);
    if (a == left && b == right) {
        return {};
    }
    value_id x = as_double_if_exact(out, a);
    value_id y = as_double_if_exact(out, b);
    if (!loose::is_double(out, x) || !loose::is_double(out, y)) {
        x = loose::as_decimal(out, a);
        y = loose::as_decimal(out, b);
        if (out.at(left).type == out.at(right).type) {
            return {always, {out.call_overload(relation, {x, y})}};
        }
    }
    const value_id order = out.call_overload("(loose order)", {x, y});
    return {always, {out.compare(relation, order, out.constant(0.0))}};
}

/// Of two numbers, or of a number and a text. In bulk, of two texts too.
[[DIALEX_DETAIL_NOINLINE, DIALEX_DETAIL_COLD]] constexpr stand_in
compared_numbers(rewriter& out, op relation, input_ids in) {
    if (!out.in_bulk()) {
        return compared_by_row(out, relation, in[0], in[1]);
    }
    const auto nearest = [&](value_id id) {
        return out.at(id).type == data_type::text ? lane::nearest_for_text(out, id)
                                                  : lane::nearest_for<true>(out, id);
    };
    const stand_in left = nearest(in[0]);
    return lane::compared(out, relation, left, nearest(in[1]));
}

template <op Relation>
[[DIALEX_DETAIL_COLD]] constexpr stand_in comparison_shortcut(rewriter& out, stand_in_kind wanted,
                                                              input_ids in) {
    return wanted == stand_in_kind::result ? compared_numbers(out, Relation, in) : stand_in{};
}

} // namespace dialex::mvbasic::detail
