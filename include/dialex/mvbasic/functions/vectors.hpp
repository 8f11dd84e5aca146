#pragma once

#include <dialex/dsl/define.hpp>
#include <dialex/mvbasic/arrays/elements.hpp>
#include <dialex/mvbasic/arrays/marks.hpp>
#include <dialex/mvbasic/arrays/pairing.hpp>
#include <dialex/mvbasic/checker.hpp>
#include <dialex/mvbasic/numbers.hpp>
#include <dialex/mvbasic/options.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/syntax/operators.hpp>
#include <dialex/values/decimal.hpp>

#include <optional>
#include <string_view>

/// Functions that pair the elements of arrays. Where one array lacks an element it counts as 0 or
/// "", unless the function says otherwise or the array is written as REUSE(x).
namespace dialex::mvbasic {
namespace detail {

template <auto Operation>
constexpr decimal of_numbers(const options& settings, paired_element a, paired_element b) {
    const decimal first = element_number(settings, a.text);
    return Operation(first, element_number(settings, b.text));
}

template <pair_formula Division>
constexpr decimal by_one_if_missing(const options& settings, paired_element a, paired_element b) {
    return Division(settings, a, b.present ? b : paired_element{"1", true});
}

constexpr decimal quotient_or_zero(decimal a, decimal b) {
    return is_zero(b) ? b : divide(a, b);
}

constexpr decimal modulo_or_zero(decimal a, decimal b) {
    return is_zero(b) ? b : modulo(a, b);
}

constexpr decimal element_power(const options& settings, paired_element a, paired_element b) {
    const decimal base = element_number(settings, a.text);
    return power(base, number_or(settings, b.text, 1));
}

/// By value, with 0 for what is not a number. Two present elements compare as text if neither is
/// a number, or if one is beyond the range of numbers.
constexpr int compare_elements(const options& settings, paired_element a, paired_element b) {
    const std::optional<decimal> x = numeric_value(settings, a.text);
    const std::optional<decimal> y = numeric_value(settings, b.text);
    const bool too_large =
        (!x && is_beyond_range(settings, a.text)) || (!y && is_beyond_range(settings, b.text));
    if (too_large || (a.present && b.present && !x && !y)) {
        return compare_bytes(a.text, b.text);
    }
    return compare_numbers(x.value_or(0), y.value_or(0));
}

/// A missing element equals nothing, but takes its place in the order as 0.
template <op Relation>
constexpr bool elements_related(const options& settings, paired_element a, paired_element b) {
    if ((Relation == op::equal || Relation == op::not_equal) && !(a.present && b.present)) {
        return Relation == op::not_equal;
    }
    return related<Relation>(compare_elements(settings, a, b), 0);
}

/// ANDS and ORS take for true only a number other than 0, with at most one sign.
constexpr bool is_plainly_true(const options& settings, std::string_view text) {
    const decimal_prefix prefix = scan_decimal(text);
    return is_numeric_string(settings, text, prefix) && !prefix.several_signs &&
           (prefix.too_large || !is_zero(prefix.value));
}

constexpr bool both_true(const options& settings, paired_element a, paired_element b) {
    return is_plainly_true(settings, a.text) && is_plainly_true(settings, b.text);
}

constexpr bool either_true(const options& settings, paired_element a, paired_element b) {
    return is_plainly_true(settings, a.text) || is_plainly_true(settings, b.text);
}

[[DIALEX_DETAIL_NOINLINE]] constexpr std::string_view chosen_elements(context ctx,
                                                                      std::string_view conditions,
                                                                      paired_array if_true,
                                                                      paired_array if_false) {
    builder out(ctx, 2 * conditions.size() + 16);
    auto& work = workspace_of(ctx);
    for (element_cursor condition(conditions);; condition.advance(out)) {
        out.append((is_true(ctx.options(), condition.text()) ? if_true : if_false).current().text);
        if (condition.followed_by() == boundary::end) {
            return out.finish();
        }
        if_true.cross(condition.followed_by(), work);
        if_false.cross(condition.followed_by(), work);
    }
}

/// A function that applies a `pair_formula` or a `pair_test` to two arrays.
template <fixed_string Name, auto Compute>
constexpr auto define_pairwise() noexcept {
    return define<Name, marked(computes_with_elements)>(
        [](context ctx, std::string_view a, reused repeat_a, std::string_view b, reused repeat_b) {
            return compute_pairs(ctx, a, repeat_a, b, repeat_b, Compute);
        });
}

template <fixed_string Name, op Relation>
constexpr auto define_comparison() noexcept {
    return define_pairwise<Name, &elements_related<Relation>>();
}

} // namespace detail

/// Sums, differences and products of paired elements.
inline constexpr auto adds = detail::define_pairwise<"ADDS", &detail::of_numbers<detail::add>>();
inline constexpr auto subs =
    detail::define_pairwise<"SUBS", &detail::of_numbers<detail::subtract>>();
inline constexpr auto muls =
    detail::define_pairwise<"MULS", &detail::of_numbers<detail::multiply>>();

/// Quotients. A missing divisor is 1; one that is 0 fails in DIVS and gives 0 in DIVSZ.
inline constexpr auto divs =
    detail::define_pairwise<"DIVS",
                            &detail::by_one_if_missing<detail::of_numbers<detail::divide>>>();
inline constexpr auto divsz = detail::define_pairwise<
    "DIVSZ", &detail::by_one_if_missing<detail::of_numbers<detail::quotient_or_zero>>>();

/// Remainders. A divisor that is missing or 0 fails in MODS and gives 0 in MODSZ.
inline constexpr auto mods = detail::define_pairwise<"MODS", &detail::of_numbers<detail::modulo>>();
inline constexpr auto modsz =
    detail::define_pairwise<"MODSZ", &detail::of_numbers<detail::modulo_or_zero>>();

/// Powers. An exponent that is missing or not a number is 1.
inline constexpr auto pwrs = detail::define_pairwise<"PWRS", &detail::element_power>();

/// 1 or 0 for each pair, by its comparison.
inline constexpr auto eqs = detail::define_comparison<"EQS", op::equal>();
inline constexpr auto nes = detail::define_comparison<"NES", op::not_equal>();
inline constexpr auto lts = detail::define_comparison<"LTS", op::less>();
inline constexpr auto les = detail::define_comparison<"LES", op::less_equal>();
inline constexpr auto gts = detail::define_comparison<"GTS", op::greater>();
inline constexpr auto ges = detail::define_comparison<"GES", op::greater_equal>();

/// 1 or 0 for each pair: whether both elements, or either, are numbers other than 0.
inline constexpr auto ands = detail::define_pairwise<"ANDS", &detail::both_true>();
inline constexpr auto ors = detail::define_pairwise<"ORS", &detail::either_true>();

/// In the shape of the conditions, the paired element of the second or the third array.
inline constexpr auto ifs = define<"IFS">(
    [](context ctx, std::string_view conditions, detail::reused /*never lacks an element*/,
       std::string_view if_true, detail::reused repeat_true, std::string_view if_false,
       detail::reused repeat_false) {
        return detail::chosen_elements(ctx, conditions, {if_true, repeat_true},
                                       {if_false, repeat_false});
    });

/// Each pair concatenated.
inline constexpr auto cats = define<"CATS">(
    [](context ctx, std::string_view a, detail::reused repeat_a, std::string_view b,
       detail::reused repeat_b) { return detail::join_pairs(ctx, a, repeat_a, {}, b, repeat_b); });

/// Each pair concatenated, with `joint` between its elements.
inline constexpr auto splice =
    define<"SPLICE">([](context ctx, std::string_view a, detail::reused repeat_a,
                        std::string_view joint, std::string_view b, detail::reused repeat_b) {
        return detail::join_pairs(ctx, a, repeat_a, joint, b, repeat_b);
    });

namespace detail {
[[DIALEX_DETAIL_COLD]] constexpr operand lending(checker& dialect, const callee& /*called*/,
                                                 operands arguments) {
    operand given = dialect.steps.take(arguments[0]);
    given.note = always;
    return given;
}
} // namespace detail

/// As an operand of vector arithmetic, lends its last element where it runs short.
inline constexpr auto reuse =
    detail::define_form<"REUSE", detail::lending, detail::special_form(1, 1)>();

namespace detail {
using vector_functions = rules<reuse, adds, subs, muls, divs, divsz, mods, modsz, pwrs, eqs, nes,
                               lts, les, gts, ges, ands, ors, ifs, cats, splice>;
}

} // namespace dialex::mvbasic
