#pragma once

#include <dialex/advantage/numbers/shape.hpp>
#include <dialex/advantage/options.hpp>
#include <dialex/check/rules/shortcut.hpp>
#include <dialex/dsl/define.hpp>
#include <dialex/values/calendar.hpp>

#include <cstdint>
#include <string_view>

/// The parts of a date or of a timestamp's date. Those of the empty date are 0 or "".
namespace dialex::advantage {
namespace detail {

// As in calendar_date, the arithmetic is defined for any day number and has no branches.

constexpr int quarter_of(calendar_date when) noexcept {
    return (when.month() + 2) / 3;
}

constexpr int weekday_of(calendar_date when) noexcept {
    return pick(when.empty(), 0, when.iso_weekday() % 7 + 1);
}

constexpr int day_of_year(calendar_date when) noexcept {
    constexpr std::uint32_t before_year_one = 1'721'425;
    const std::uint32_t past = static_cast<std::uint32_t>(when.year()) - 1;
    const std::uint32_t eve = before_year_one + past * 365 + past / 4 - past / 100 + past / 400;
    const auto days = static_cast<std::uint16_t>(static_cast<std::uint32_t>(when.julian_day) - eve);
    return pick<int>(when.empty(), 0, days);
}

constexpr int week_of(calendar_date when) noexcept {
    return (day_of_year(when) + 6) / 7;
}

/// A week belongs to the year of its Thursday.
constexpr int iso_week_of(calendar_date when) noexcept {
    const auto thursday = static_cast<std::uint32_t>(when.julian_day) / 7 * 7 + 3;
    return pick(when.empty(), 0, week_of({static_cast<std::int32_t>(thursday)}));
}

inline constexpr std::string_view weekday_names[] = {"",          "Sunday",   "Monday", "Tuesday",
                                                     "Wednesday", "Thursday", "Friday", "Saturday"};

constexpr std::string_view weekday_name(calendar_date when) noexcept {
    return weekday_names[weekday_of(when)];
}

constexpr std::string_view month_name(calendar_date when) noexcept {
    return month_names[when.month()];
}

} // namespace detail

/// 1 to 9999.
inline constexpr auto year = define<"YEAR", detail::shaped(detail::result_shape::year)>(
    detail::heavy([](calendar_date when) noexcept -> double { return when.year(); }),
    [](timestamp when) noexcept -> double { return when.date.year(); });

/// 1 to 12.
inline constexpr auto month = define<"MONTH", detail::shaped(detail::result_shape::day_or_month)>(
    detail::heavy([](calendar_date when) noexcept -> double { return when.month(); }),
    [](timestamp when) noexcept -> double { return when.date.month(); });

/// The day of the month.
inline constexpr auto day = define<"DAY", detail::shaped(detail::result_shape::day_or_month)>(
    detail::heavy([](calendar_date when) noexcept -> double { return when.day(); }),
    [](timestamp when) noexcept -> double { return when.date.day(); });

/// 1 to 4.
inline constexpr auto quarter = define<"QUARTER">(
    [](calendar_date when) noexcept -> double { return detail::quarter_of(when); },
    [](timestamp when) noexcept -> double { return detail::quarter_of(when.date); });

/// 1 is Sunday.
inline constexpr auto dayofweek = define<"DAYOFWEEK">(
    [](calendar_date when) noexcept -> double { return detail::weekday_of(when); },
    [](timestamp when) noexcept -> double { return detail::weekday_of(when.date); });

/// 1 to 366.
inline constexpr auto dayofyear = define<"DAYOFYEAR">(
    [](calendar_date when) noexcept -> double { return detail::day_of_year(when); },
    [](timestamp when) noexcept -> double { return detail::day_of_year(when.date); });

/// 1 to 53, counting whole weeks from 1 January.
inline constexpr auto week =
    define<"WEEK">([](calendar_date when) noexcept -> double { return detail::week_of(when); },
                   [](timestamp when) noexcept -> double { return detail::week_of(when.date); });

/// The week by ISO 8601.
inline constexpr auto isoweek = define<"ISOWEEK">(
    [](calendar_date when) noexcept -> double { return detail::iso_week_of(when); },
    [](timestamp when) noexcept -> double { return detail::iso_week_of(when.date); });

/// In English, such as "Monday".
inline constexpr auto dayname =
    define<"DAYNAME">([](calendar_date when) noexcept { return detail::weekday_name(when); },
                      [](timestamp when) noexcept { return detail::weekday_name(when.date); });

/// In English, such as "March".
inline constexpr auto monthname =
    define<"MONTHNAME">([](calendar_date when) noexcept { return detail::month_name(when); },
                        [](timestamp when) noexcept { return detail::month_name(when.date); });

namespace detail {
using date_part_functions =
    rules<year, month, day, quarter, dayofweek, dayofyear, week, isoweek, dayname, monthname>;
} // namespace detail

} // namespace dialex::advantage
