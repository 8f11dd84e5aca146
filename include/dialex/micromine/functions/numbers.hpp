#pragma once

#include <dialex/dsl/define.hpp>
#include <dialex/micromine/checker.hpp>
#include <dialex/micromine/operators.hpp>
#include <dialex/optimise/number_shortcuts.hpp>
#include <dialex/support/float_text.hpp>
#include <dialex/support/math.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/values/evaluation/text_builder.hpp>

#include <cstddef>
#include <cstdint>
#include <string_view>

/// A NIL argument, or one outside the domain, gives NIL unless the function says otherwise.
namespace dialex::micromine {
namespace detail {

/// Halves go away from zero, judged on the first 15 digits.
constexpr double round_places(double number, double places) noexcept {
    if (!is_finite(number) || is_nan(places)) {
        return nil_number;
    }
    const double quick = round_without_digits(number, places);
    return is_nan(quick)
               ? finite_or_nil(to_double(round_digits(fifteen_digits(number), to_count(places))))
               : quick;
}

constexpr double round_significant(double number, double count) noexcept {
    if (!is_finite(number) || !(count >= 1)) {
        return nil_number;
    }
    const float_digits all = fifteen_digits(number);
    std::int64_t places = to_count(count) - all.exponent;
    for (std::uint64_t rest = all.digits; rest != 0; rest /= 10) {
        --places;
    }
    return finite_or_nil(to_double(round_digits(all, places)));
}

/// `all` has the digits of a whole number that is too long for a double.
[[DIALEX_DETAIL_NOINLINE]] constexpr std::string_view
fixed_text(context building, double number, std::string_view all, double places) {
    text_builder<options> out(building);
    const std::size_t decimals = to_size(places);
    std::string_view fraction;
    // Room for every place of the least double.
    char digits[352]{};
    if (!all.empty() && places > -1) {
        out.append(all);
    } else {
        const float_digits rounded = round_digits(fifteen_digits(number), to_count(places));
        const char* const end = write_positional(rounded.digits, rounded.exponent, digits);
        const std::string_view written(digits, static_cast<std::size_t>(end - digits));
        fraction = last_bytes(written, to_size(-rounded.exponent));
        const std::string_view whole =
            first_bytes(written, written.size() - (fraction.empty() ? 0 : fraction.size() + 1));
        out.append(rounded.negative ? "-" : "");
        out.append(whole.empty() ? "0" : whole);
    }
    if (decimals != 0) {
        out.append('.');
        out.append(fraction);
        out.append(decimals - fraction.size(), '0');
    }
    return out.finish();
}

inline constexpr auto rounded_up =
    helper<"(rounded up)">([](double x) noexcept { return -round_down_in_lanes(-x); });
inline constexpr auto truncated =
    helper<"(truncated)">([](double x) noexcept { return truncate_in_lanes(x); });

/// A body that a helper restates for every number.
template <const auto& Helper>
constexpr auto restated_by(overload auto body) noexcept {
    return with_shortcut<whole_shortcut<options, unless_finite::goes_on, Helper>>(body);
}

constexpr double colour_part(double part) noexcept {
    return part > -1 && part < 256 ? absolute(truncate(part)) : nil_number;
}

/// Puts any number of arguments through an overload that picks one of two.
[[DIALEX_DETAIL_COLD]] constexpr operand two_at_a_time(checker& dialect, const callee& called,
                                                       operands arguments) {
    dialect.steps.take(arguments);
    operand made(data_type::number, dialect.as(data_type::number, arguments[0]));
    for (const operand& next : arguments.subspan(1)) {
        made = dialect.steps.apply(called, made,
                                   {data_type::number, dialect.as(data_type::number, next)});
    }
    made.origin = picked_origin(dialect.steps, made, arguments);
    return made;
}

inline double random_between(context asking, double low, double high) {
    if (!(low <= high)) {
        return nil_number;
    }
    const double share = static_cast<double>(asking.random_bits() >> 11) * 0x1p-53;
    const double drawn = low * (1 - share) + high * share;
    return drawn < low ? low : drawn > high ? high : drawn;
}

} // namespace detail

inline constexpr auto abs =
    define<"ABS", detail::number_use::picks>([](double x) noexcept { return detail::absolute(x); });

/// Toward zero.
inline constexpr auto int_ = define<"INT">(
    detail::restated_by<detail::truncated>([](double x) noexcept { return detail::truncate(x); }));
inline constexpr auto floor =
    define<"FLOOR">(detail::restated_by<detail::number_helpers::rounded_down>(
        [](double x) noexcept { return detail::round_down(x); }));
inline constexpr auto ceil = define<"CEIL">(
    detail::restated_by<detail::rounded_up>([](double x) noexcept { return detail::round_up(x); }));

inline constexpr auto sqrt = define<"SQRT">(
    [](double x) noexcept { return x >= 0 ? detail::square_root(x) : detail::nil_number; });

inline constexpr auto exp =
    define<"EXP">([](double x) noexcept { return detail::finite_or_nil(detail::c_math::exp(x)); });
inline constexpr auto exp10 = define<"EXP10">(
    [](double x) noexcept { return detail::finite_or_nil(detail::raise_to(10, x)); });

/// To base e, and to base 10.
inline constexpr auto ln = define<"LN">(
    [](double x) noexcept { return x > 0 ? detail::c_math::log(x) : detail::nil_number; });
inline constexpr auto lg = define<"LG">(
    [](double x) noexcept { return x > 0 ? detail::c_math::log10(x) : detail::nil_number; });

/// Over any number of arguments, leaving out those that are NIL.
inline constexpr auto min =
    detail::define_form<"MIN", detail::two_at_a_time, detail::special_form(1, detail::any_count)>(
        [](double a, double b) noexcept { return detail::is_nan(a) ? b
                                                 : b < a           ? b
                                                                   : a; });
inline constexpr auto max =
    detail::define_form<"MAX", detail::two_at_a_time, detail::special_form(1, detail::any_count)>(
        [](double a, double b) noexcept { return detail::is_nan(a) ? b
                                                 : b > a           ? b
                                                                   : a; });

/// A grade, capped at `top`. A NIL top caps nothing.
inline constexpr auto cuthighs = define<"CUTHIGHS", detail::number_use::picks>(
    [](double grade, double top) noexcept { return top < grade ? top : grade; });

inline constexpr auto round = define<"ROUND", detail::number_use::spells>(
    detail::with_shortcut<detail::round_shortcut<options, detail::unless_finite::goes_on>>(
        [](double x, double places) noexcept { return detail::round_places(x, places); }));
inline constexpr auto roundsig = define<"ROUNDSIG", detail::number_use::spells>(
    [](double x, double digits) noexcept { return detail::round_significant(x, digits); });

/// Text with just so many decimals, rounded as by ROUND.
inline constexpr auto fixed = define<"FIXED", detail::number_use::spells>(
    [](context building, double x, detail::long_digits all, double places) {
        return detail::fixed_text(building, x, all.text, places);
    });

/// Each part is 0 to 255.
inline constexpr auto rgb = define<"RGB">([](double red, double green, double blue) noexcept {
    return detail::colour_part(red) + 256 * detail::colour_part(green) +
           65536 * detail::colour_part(blue);
});

/// Uniform in [0, 1], [0, high] or [low, high].
inline constexpr auto random = define<"RANDOM", effect::any>(
    [](context asking, double high = 1) { return detail::random_between(asking, 0, high); },
    [](context asking, double low, double high) {
        return detail::random_between(asking, low, high);
    });

namespace detail {
using number_functions = rules<abs, int_, floor, ceil, sqrt, exp, exp10, ln, lg, min, max, cuthighs,
                               round, roundsig, fixed, rgb, random, rounded_up, truncated>;
} // namespace detail

} // namespace dialex::micromine
