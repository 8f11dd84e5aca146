#pragma once

#include <dialex/check/rules/comparison.hpp>
#include <dialex/check/rules/rule.hpp>
#include <dialex/dsl/define.hpp>
#include <dialex/mvbasic/codes/day_numbers.hpp>
#include <dialex/mvbasic/numbers.hpp>
#include <dialex/mvbasic/options.hpp>
#include <dialex/mvbasic/shortcuts/numbers.hpp>
#include <dialex/mvbasic/shortcuts/texts.hpp>
#include <dialex/syntax/operators.hpp>
#include <dialex/values/calendar.hpp>
#include <dialex/values/decimal.hpp>
#include <dialex/values/error.hpp>

#include <climits>
#include <cstdint>
#include <string_view>

/// Implicit conversions, scalar arithmetic, comparison and PRECISION.
namespace dialex::mvbasic::detail {

/// Every digit held, as a text value.
constexpr std::string_view text_of_number(context here, decimal n) {
    return here.copy(decimal_text(n).view());
}

inline constexpr auto convert_rule = define<op::convert>(
    with_shortcut<text_to_number_shortcut>(
        [](const options& settings, std::string_view text) { return to_number(settings, text); }),
    [](context here, decimal n) { return text_of_number(here, shown(here, n)); },
    [](bool truth) noexcept { return decimal(truth); },
    [](bool truth) noexcept { return std::string_view(truth ? "1" : "0", 1); },
    [](const options& settings, std::string_view text) noexcept { return is_true(settings, text); },
    with_shortcut<truth_shortcut>([](decimal n) noexcept { return !is_zero(n); }),
    [](double x) { return to_decimal(x); },
    with_shortcut<to_double_shortcut>([](decimal n) noexcept { return n.to_double(); }),
    [](const options& settings, std::string_view text) {
        return to_number(settings, text).to_double();
    },
    [](calendar_date date) noexcept { return decimal(day_number_of(date)); });

inline constexpr auto exact_text_rule =
    define<"(exact text)">([](context here, decimal n) { return text_of_number(here, n); });

inline constexpr auto add_rule = define<op::add>(
    with_shortcut<arithmetic_shortcut<op::add>>([](decimal a, decimal b) { return add(a, b); }));

inline constexpr auto subtract_rule =
    define<op::subtract>(with_shortcut<arithmetic_shortcut<op::subtract>>(
        [](decimal a, decimal b) { return subtract(a, b); }));

inline constexpr auto multiply_rule =
    define<op::multiply>(with_shortcut<arithmetic_shortcut<op::multiply>>(
        [](decimal a, decimal b) { return multiply(a, b); }));

inline constexpr auto divide_rule = define<op::divide>(
    with_shortcut<division_shortcut>([](decimal a, decimal b) { return divide(a, b); }));

inline constexpr auto power_rule =
    define<op::power>([](decimal x, decimal y) { return power(x, y); });

inline constexpr auto negate_rule = define<op::negate>(
    with_shortcut<sign_shortcut<true>>([](decimal n) noexcept { return decimal_negation(n); }));

inline constexpr auto unary_plus_rule =
    define<op::unary_plus>([](decimal n) noexcept { return n; });

template <op Relation, class Left>
struct relates_to_text {
    constexpr bool operator()(const options& settings, Left a, std::string_view b) const noexcept {
        return related<Relation>(compare_values(settings, a, b), 0);
    }
};

template <op Relation>
struct relates_text_to_number {
    constexpr bool operator()(const options& settings, std::string_view a,
                              decimal b) const noexcept {
        return related<Relation>(0, compare_values(settings, b, a));
    }
};

template <op Relation>
inline constexpr auto comparison_rule = define<Relation>(
    with_shortcut<comparison_shortcut<Relation>>(natural_comparison<Relation, decimal>{}),
    with_shortcut<comparison_shortcut<Relation>>(relates_to_text<Relation, decimal>{}),
    with_shortcut<comparison_shortcut<Relation>>(relates_text_to_number<Relation>{}),
    with_shortcut<text_comparison_shortcut<Relation>>(
        relates_to_text<Relation, std::string_view>{}));

/// Its value is the count of digits.
inline constexpr auto set_precision_rule =
    define<op::set_precision, effect::any>([](context here, decimal n) {
        const std::int64_t places = to_count(n);
        if (places < 0) {
            fail(error_kind::illegal_value, "PRECISION cannot be negative");
        }
        workspace_of(here).precision = places < INT_MAX ? static_cast<int>(places) : INT_MAX;
        return truncate_to_places(n, 0);
    });

using number_operators =
    rules<convert_rule, exact_text_rule, add_rule, subtract_rule, multiply_rule, divide_rule,
          power_rule, negate_rule, unary_plus_rule, comparison_rule<op::equal>,
          comparison_rule<op::less>, comparison_rule<op::less_equal>, comparison_rule<op::greater>,
          comparison_rule<op::greater_equal>, set_precision_rule>;

} // namespace dialex::mvbasic::detail
