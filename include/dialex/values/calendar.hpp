#pragma once

#include <dialex/support/branchless.hpp>

#include <compare>
#include <cstdint>
#include <string_view>

namespace dialex {

/// A day of the proleptic Gregorian calendar from 0001-01-01 to 9999-12-31, or the empty date.
struct calendar_date {
    /// The Julian day number: 2000-01-01 is 2451545. The empty date is 0 and sorts first.
    std::int32_t julian_day = 0;

    /// The empty date when the number is outside the calendar.
    static constexpr calendar_date from_julian_day(std::int64_t day) noexcept {
        const bool is_inside = static_cast<std::uint64_t>(day) - first_day <= last_day - first_day;
        return {is_inside ? static_cast<std::int32_t>(day) : 0};
    }

    /// Day 0 is 1970-01-01.
    static constexpr calendar_date from_unix_day(std::int64_t day) noexcept {
        return day > INT32_MAX ? calendar_date{} : from_julian_day(day + 2440588);
    }

    /// The empty date when there is no such day.
    static constexpr calendar_date from_parts(std::int64_t year, std::int64_t month,
                                              std::int64_t day) noexcept {
        if (year < 1 || year > 9999 || month < 1 || month > 12 || day < 1 ||
            (day > usual_days[month] && !(month == 2 && day == 29 && is_leap(year)))) {
            return {};
        }
        const auto y = static_cast<std::uint32_t>(year) - (month <= 2 ? 1U : 0U);
        return {static_cast<std::int32_t>(first_of_march + y * 1461 / 4 - y / 100 + y / 400 +
                                          days_after_march[month] +
                                          static_cast<std::uint32_t>(day) - 1)};
    }

    [[nodiscard]] constexpr bool empty() const noexcept { return julian_day == 0; }

    /// Each part of the empty date is 0.
    [[nodiscard]] constexpr int year() const noexcept {
        return part(march_year() + (days_since_march() >= 306 ? 1 : 0));
    }
    [[nodiscard]] constexpr int month() const noexcept {
        const std::uint32_t since_march = (5 * days_since_march() + 2) / 153;
        return part(since_march + 3 - (12 & detail::word_of<std::uint32_t>(since_march >= 10)));
    }
    [[nodiscard]] constexpr int day() const noexcept {
        return part((5 * days_since_march() + 2) % 153 / 5 + 1);
    }
    /// 1 is Monday and 7 is Sunday.
    [[nodiscard]] constexpr int iso_weekday() const noexcept {
        return part(static_cast<std::uint32_t>(julian_day) % 7 + 1);
    }

    friend constexpr auto operator<=>(calendar_date, calendar_date) = default;

private:
    // Years are counted from 1 March of year 0, which puts each leap day last. The arithmetic is
    // unsigned and branch-free, so that it is defined for any day number and vectorises.
    static constexpr std::uint32_t first_of_march = 1721120;

    static constexpr std::uint32_t first_day = 1721426;
    static constexpr std::uint32_t last_day = 5373484;

    /// By month: its days in a common year, and those from 1 March to its first.
    static constexpr std::uint8_t usual_days[]{0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    static constexpr std::uint16_t days_after_march[]{0,   306, 337, 0,   31,  61, 92,
                                                      122, 153, 184, 214, 245, 275};

    static constexpr bool is_leap(std::int64_t year) noexcept {
        return year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    }
    [[nodiscard]] constexpr std::uint32_t quarter_days() const noexcept {
        return 4 * (static_cast<std::uint32_t>(julian_day) - first_of_march) + 3;
    }
    [[nodiscard]] constexpr std::uint32_t quarter_days_of_century() const noexcept {
        return quarter_days() % 146097 | 3U;
    }
    [[nodiscard]] constexpr std::uint32_t march_year() const noexcept {
        return quarter_days() / 146097 * 100 + quarter_days_of_century() / 1461;
    }
    [[nodiscard]] constexpr std::uint32_t days_since_march() const noexcept {
        return quarter_days_of_century() % 1461 / 4;
    }
    [[nodiscard]] constexpr int part(std::uint32_t value) const noexcept {
        return static_cast<int>(value & detail::word_of<std::uint32_t>(!empty()));
    }
};

/// Milliseconds since midnight.
struct time_of_day {
    std::int32_t milliseconds = 0;

    friend constexpr auto operator<=>(time_of_day, time_of_day) = default;
};

/// A date and a time, in no particular zone. The empty timestamp is all zero.
struct timestamp {
    calendar_date date;
    time_of_day time;

    static constexpr timestamp from_unix_milliseconds(std::int64_t milliseconds) noexcept {
        constexpr std::uint64_t per_day = 86'400'000;
        // A moment before the first Julian day wraps round to far beyond the calendar.
        const std::uint64_t elapsed = static_cast<std::uint64_t>(milliseconds) + 2440588 * per_day;
        const auto date =
            calendar_date::from_julian_day(static_cast<std::int64_t>(elapsed / per_day));
        return {date, {date.empty() ? 0 : static_cast<std::int32_t>(elapsed % per_day)}};
    }

    friend constexpr auto operator<=>(timestamp, timestamp) = default;
};

namespace detail {

/// In English, by number. That of the empty date is "".
inline constexpr std::string_view month_names[] = {
    "",     "January", "February",  "March",   "April",    "May",     "June",
    "July", "August",  "September", "October", "November", "December"};

} // namespace detail

} // namespace dialex
