#pragma once

#include <dialex/advantage/numbers/finite.hpp>
#include <dialex/advantage/options.hpp>
#include <dialex/check/rules/comparison.hpp>
#include <dialex/check/rules/ieee.hpp>
#include <dialex/dsl/define.hpp>
#include <dialex/optimise/number_shortcuts.hpp>
#include <dialex/optimise/text_shortcuts.hpp>
#include <dialex/support/math.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/support/text.hpp>

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

namespace dialex::advantage::detail {

[[noreturn, DIALEX_DETAIL_COLD]] inline void fail_zero_divisor() {
    fail(error_kind::divide, "division by zero");
}

constexpr double settle(op operation, double result, double right) {
    if (operation == op::divide && right == 0) {
        fail_zero_divisor();
    }
    return finite(result);
}

/// The fraction is dropped first. A day outside the calendar is the empty date.
constexpr calendar_date add_days(calendar_date date, double days) noexcept {
    const bool is_near = absolute(days) < 0x1p30;
    const auto whole = static_cast<std::int32_t>(is_near ? days : 0.0);
    const std::uint32_t day =
        static_cast<std::uint32_t>(date.julian_day) + static_cast<std::uint32_t>(whole);
    return calendar_date::from_julian_day(is_near ? day : 0);
}

constexpr raw_view join_bytes(context building, std::string_view left, std::string_view right) {
    return {building.concatenate(left, right)};
}

inline constexpr auto add_operator = define<op::add>(
    ieee_arithmetic<op::add, settle>{},
    with_shortcut<join_shortcut<options>>(
        [](context building, std::string_view a, std::string_view b) {
            return building.concatenate(a, b);
        }),
    [](calendar_date date, double days) noexcept { return add_days(date, days); },
    [](double days, calendar_date date) noexcept { return add_days(date, days); },
    [](context building, raw_view a, raw_view b) { return join_bytes(building, a.bytes, b.bytes); },
    [](context building, raw_view a, std::string_view b) {
        return join_bytes(building, a.bytes, b);
    },
    [](context building, std::string_view a, raw_view b) {
        return join_bytes(building, a, b.bytes);
    });

inline constexpr auto subtract_operator = define<op::subtract>(
    ieee_arithmetic<op::subtract, settle>{},
    // The left text's trailing spaces move to the end.
    [](context building, std::string_view a, std::string_view b) {
        const std::string_view kept = without_trailing(a);
        return building.concatenate(building.concatenate(kept, b), skip_bytes(a, kept.size()));
    },
    [](calendar_date date, double days) noexcept { return add_days(date, -days); },
    [](calendar_date a, calendar_date b) noexcept {
        return static_cast<double>(a.julian_day) - b.julian_day;
    });

inline constexpr auto multiply_operator =
    define<op::multiply>(ieee_arithmetic<op::multiply, settle>{});

inline constexpr auto divide_operator = define<op::divide>(ieee_arithmetic<op::divide, settle>{});

inline constexpr auto modulo_operator = define<op::modulo>(
    with_shortcut<remainder_shortcut<options, unless_finite::fails>>([](double a, double b) {
        if (b == 0) {
            fail_zero_divisor();
        }
        return finite(remainder_of(a, b));
    }));

inline constexpr auto power_operator = define<op::power>([](double base, double exponent) {
    if (base == 0 && exponent < 0) {
        fail(error_kind::divide, "zero cannot be raised to a negative power");
    }
    return finite(raise_to(base, exponent));
});

inline constexpr auto negate_operator = define<op::negate>([](double n) noexcept { return -n; });
inline constexpr auto plus_operator = define<op::unary_plus>([](double n) noexcept { return n; });
inline constexpr auto not_operator = define<op::logical_not>([](bool b) noexcept { return !b; });

[[DIALEX_DETAIL_COLD]] constexpr stand_in contains_shortcut(rewriter& out, stand_in_kind wanted,
                                                            std::span<const value_id> in) {
    const stand_in found =
        wanted == stand_in_kind::result ? position_in<options>(out, in[0], in[1]) : stand_in{};
    return found ? stand_in{found.valid,
                            {out.compare(op::greater, found.parts[0], out.constant(0.0))}}
                 : found;
}

/// The empty text occurs nowhere.
inline constexpr auto contains_operator = define<op::contains>(
    with_shortcut<contains_shortcut>([](std::string_view part, std::string_view whole) noexcept {
        return !part.empty() && find_bytes(whole, part) != npos;
    }));

[[DIALEX_DETAIL_NOINLINE]] constexpr int compare_ranks(const collation& ranks, std::string_view a,
                                                       std::string_view b) noexcept {
    for (std::size_t i = 0; i < a.size() && i < b.size(); ++i) {
        if (const int gap = ranks.order[byte_of(a[i])] - ranks.order[byte_of(b[i])]; gap != 0) {
            return gap;
        }
    }
    return a.size() < b.size() ? -1 : a.size() > b.size() ? 1 : 0;
}

/// `==` takes the texts as they are. For the rest, exact mode drops the trailing spaces of both,
/// and the other cuts the left to the length of the right.
template <op Relation>
struct text_comparison {
    constexpr bool operator()(const options& settings, std::string_view a,
                              std::string_view b) const noexcept {
        if (Relation != op::exactly_equal && settings.exact) {
            a = without_trailing(a);
            b = without_trailing(b);
        } else if (Relation != op::exactly_equal) {
            a = first_bytes(a, b.size());
        }
        if (!is_none(settings.collation)) [[unlikely]] {
            return related<Relation>(compare_ranks(*settings.collation, a, b), 0);
        }
        return related_bytes<Relation>(a, b);
    }

    [[DIALEX_DETAIL_COLD]] static constexpr stand_in shortcut(rewriter& out, stand_in_kind wanted,
                                                              std::span<const value_id> in) {
        const auto& settings = out.options<options>();
        if (wanted != stand_in_kind::result || !is_none(settings.collation)) {
            return {};
        }
        return compare_heads<options>(out, Relation, in[0], in[1],
                                      Relation == op::exactly_equal ? text_match::whole
                                      : settings.exact              ? text_match::trimmed
                                                                    : text_match::prefix);
    }
};

template <op Relation>
struct raw_comparison {
    constexpr bool operator()(raw_view a, raw_view b) const noexcept {
        return related_bytes<Relation>(a.bytes, b.bytes);
    }
};

/// A time compares with a timestamp's time of day.
template <op Relation, class A, class B>
struct time_comparison {
    static constexpr time_of_day time_of(time_of_day time) noexcept { return time; }
    static constexpr time_of_day time_of(timestamp moment) noexcept { return moment.time; }

    constexpr bool operator()(A a, B b) const noexcept {
        return related<Relation>(time_of(a), time_of(b));
    }
};

template <op Relation>
inline constexpr auto comparison = define<Relation>(
    ieee_comparison<Relation>{}, text_comparison<Relation>{},
    natural_comparison<Relation, calendar_date>{}, natural_comparison<Relation, bool>{},
    natural_comparison<Relation, timestamp>{}, natural_comparison<Relation, time_of_day>{},
    time_comparison<Relation, time_of_day, timestamp>{},
    time_comparison<Relation, timestamp, time_of_day>{}, raw_comparison<Relation>{});

/// For every other type it is `=`, as `<>` is the negation of that.
inline constexpr auto exact_comparison =
    define<op::exactly_equal>(text_comparison<op::exactly_equal>{});

using operator_rules =
    rules<add_operator, subtract_operator, multiply_operator, divide_operator, modulo_operator,
          power_operator, negate_operator, plus_operator, not_operator, contains_operator,
          comparison<op::equal>, exact_comparison, comparison<op::less>, comparison<op::less_equal>,
          comparison<op::greater>, comparison<op::greater_equal>>;

/// What the shortcuts call.
using helper_rules = joined_rules<
    text_helpers::common, text_helpers::for_parts, number_helpers::common,
    rules<text_helpers::trimmed_head, text_helpers::last_extension, text_helpers::position>>;

} // namespace dialex::advantage::detail
