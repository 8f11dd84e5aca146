#pragma once

#include <dialex/dsl/define.hpp>
#include <dialex/mvbasic/numbers.hpp>
#include <dialex/mvbasic/options.hpp>
#include <dialex/optimise/rewriter.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/values/numbers/short_decimal.hpp>

#include <concepts>
#include <string_view>
#include <utility>

/// Numbers row by row, where only their value is wanted: stand-ins of the kind `loose_number`. A
/// double is admitted by the operation that uses it, and keeps the zeros that end its four places.
/// So exponents are the same from row to row, and branches on them are predicted.
namespace dialex::mvbasic::detail::loose {

template <class Number>
[[DIALEX_DETAIL_INLINE]] constexpr decimal value_of(Number n) {
    if constexpr (std::same_as<Number, double>) {
        return to_padded_decimal(n);
    } else {
        return n;
    }
}

template <decimal (&Operation)(decimal, decimal), class Left, class Right>
struct step {
    [[DIALEX_DETAIL_INLINE]] constexpr decimal operator()(Left a, Right b) const {
        return Operation(value_of(a), value_of(b));
    }
};

[[DIALEX_DETAIL_NOINLINE]] constexpr double rounded_twice(decimal a, decimal b) {
    return divide(a, b).to_double();
}

template <class Number>
struct quotient_as_double {
    [[DIALEX_DETAIL_INLINE]] constexpr double operator()(Number dividend, Number divisor) const {
        const decimal a = value_of(dividend);
        const decimal b = value_of(divisor);
        const aligned_pair pair = align_decimals(a, b);
        const auto left = static_cast<double>(pair.left);
        const auto right = static_cast<double>(pair.right);
        return pair.fits && pair.right != 0 && absolute(left) + absolute(right) < 0x1p53 &&
                       is_settled(left, right, decimal_rounding)
                   ? left / right + 0.0
                   : rounded_twice(a, b);
    }
};

inline constexpr auto decimal_of = define<"(loose)">([](double x) { return value_of(x); });

inline constexpr auto sum_of =
    define<"(loose +)">(step<add, double, double>{}, step<add, decimal, double>{});

inline constexpr auto difference_of =
    define<"(loose -)">(step<subtract, double, double>{}, step<subtract, decimal, double>{},
                        step<subtract, double, decimal>{});

inline constexpr auto product_of =
    define<"(loose *)">(step<multiply, double, double>{}, step<multiply, decimal, double>{},
                        step<multiply, decimal, decimal>{});

inline constexpr auto quotient_of =
    define<"(loose /)">(quotient_as_double<double>{}, quotient_as_double<decimal>{});

/// Has the sign of `a - b`.
inline constexpr auto order_of = define<"(loose order)">(
    [](double a, double b) {
        return is_usual_number(a) && is_usual_number(b)
                   ? a - b
                   : compare_numbers(to_long_decimal(a), to_long_decimal(b));
    },
    [](decimal a, decimal b) noexcept { return static_cast<double>(compare_numbers(a, b)); });

/// FIX, for places above 0.
inline constexpr auto rounding_of = define<"(loose rounding)">(
    [](decimal n, decimal places) noexcept { return round_to_places(n, to_count(places)); });

/// Many places make long digits, in most rows but not in all.
inline constexpr auto double_of = define<"(loose to double)">([](decimal n) noexcept {
    constexpr int many_places = 10;
    return n.exponent() > -many_places ? n.to_double()
                                       : long_to_double(n.significand(), n.exponent());
});

using helpers = rules<decimal_of, sum_of, difference_of, product_of, quotient_of, order_of,
                      rounding_of, double_of>;

constexpr bool is_double(const rewriter& out, value_id id) noexcept {
    return out.at(id).type == data_type::number;
}

[[DIALEX_DETAIL_COLD]] constexpr value_id as_decimal(rewriter& out, value_id id) {
    return is_double(out, id) ? out.call_overload("(loose)", {id}) : id;
}

/// A loose number for a decimal, which may be that itself.
[[DIALEX_DETAIL_NOINLINE, DIALEX_DETAIL_COLD]] constexpr value_id number_for(rewriter& out,
                                                                             value_id id) {
    const auto of_branch = [](rewriter& inner, value_id branch) {
        return stand_in{always, {as_decimal(inner, number_for(inner, branch))}};
    };
    const stand_in found = out.is_choice(id) ? out.through_choice(id, of_branch)
                                             : out.stand_in_for(id, stand_in_kind::loose_number);
    return found ? found.parts[0] : id;
}

/// `+`, `-` or `*` of loose numbers. Two decimals go to the operator's own rule.
[[DIALEX_DETAIL_COLD]] constexpr stand_in computed(rewriter& out, op operation, value_id a,
                                                   value_id b) {
    if (operation != op::subtract && is_double(out, a)) {
        std::swap(a, b);
    }
    const std::string_view helper = operation == op::add        ? "(loose +)"
                                    : operation == op::subtract ? "(loose -)"
                                                                : "(loose *)";
    return {always,
            {is_double(out, a) || is_double(out, b) ? out.call_overload(helper, {a, b})
                                                    : out.call_overload(operation, {a, b})}};
}

} // namespace dialex::mvbasic::detail::loose
