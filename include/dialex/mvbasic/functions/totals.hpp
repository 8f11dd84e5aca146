#pragma once

#include <dialex/dsl/define.hpp>
#include <dialex/mvbasic/arrays/elements.hpp>
#include <dialex/mvbasic/arrays/marks.hpp>
#include <dialex/mvbasic/numbers.hpp>
#include <dialex/mvbasic/options.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/values/decimal.hpp>

#include <string_view>

/// Functions that reduce the elements of an array. One that is not a number counts as 0.
namespace dialex::mvbasic {
namespace detail {

/// Combines the elements from the cursor on, and stops on the first that is followed by a stronger
/// boundary than `within`.
template <auto Combine>
[[DIALEX_DETAIL_NOINLINE]] constexpr decimal reduce_group(const options& settings,
                                                          element_cursor& cursor, boundary within) {
    decimal total = number_or(settings, cursor.text(), 0);
    while (cursor.followed_by() <= within && cursor.advance()) {
        total = Combine(total, number_or(settings, cursor.text(), 0));
    }
    return total;
}

[[DIALEX_DETAIL_NOINLINE]] constexpr std::string_view group_sums(context ctx,
                                                                 std::string_view array) {
    const boundary within = weakest_boundary(array);
    builder out(ctx);
    element_cursor cursor(array);
    do {
        write_number(out, ctx, reduce_group<add>(ctx.options(), cursor, within));
    } while (cursor.advance(out));
    return out.finish();
}

constexpr decimal larger_of(decimal a, decimal b) noexcept {
    return a < b ? b : a;
}

constexpr decimal smaller_of(decimal a, decimal b) noexcept {
    return b < a ? b : a;
}

template <fixed_string Name, auto Combine>
constexpr auto define_reduction() noexcept {
    return define<Name, marked(computes_with_elements)>(
        [](const options& settings, std::string_view array) {
            element_cursor cursor(array);
            return reduce_group<Combine>(settings, cursor, boundary::end);
        });
}

} // namespace detail

/// The array with its lowest level added up: the levels above it are kept.
inline constexpr auto sum = define<"SUM", detail::marked(detail::computes_with_elements)>(
    [](context ctx, std::string_view array) { return detail::group_sums(ctx, array); });

/// The total, the largest and the smallest of all elements, at any level.
inline constexpr auto summation = detail::define_reduction<"SUMMATION", detail::add>();
inline constexpr auto maximum = detail::define_reduction<"MAXIMUM", detail::larger_of>();
inline constexpr auto minimum = detail::define_reduction<"MINIMUM", detail::smaller_of>();

namespace detail {
using total_functions = rules<sum, summation, maximum, minimum>;
}

} // namespace dialex::mvbasic
