#pragma once

#include <dialex/advantage/dates/date_text.hpp>
#include <dialex/advantage/dates/time_text.hpp>
#include <dialex/advantage/options.hpp>
#include <dialex/dsl/define.hpp>
#include <dialex/support/math.hpp>
#include <dialex/values/calendar.hpp>
#include <dialex/values/error.hpp>

#include <string_view>

namespace dialex::advantage {

/// The local date and time.
inline constexpr auto now =
    define<"NOW", effect::reads_clock>([](context work) { return work.local_time(); });

/// The date and time in UTC.
inline constexpr auto now_utc =
    define<"NOW_UTC", effect::reads_clock>([](context work) { return work.utc_time(); });

/// The local time as text, hh:mm:ss.
inline constexpr auto time = define<"TIME", effect::reads_clock>(
    [](context work) { return detail::timestamp_text(work, work.local_time(), "hh:mm:ss"); });

/// The time in a text such as "17:08" or "5:08:09.25 pm", or the empty time, which is midnight.
inline constexpr auto ctot = define<"CTOT">(
    [](std::string_view text) noexcept { return detail::read_time(text).value_or(time_of_day{}); });

/// A date as CTOD reads it and an optional time, or the empty timestamp.
inline constexpr auto ctots =
    define<"CTOTS">([](const options& settings, std::string_view text) noexcept {
        return detail::read_timestamp(detail::read_date(settings, text));
    });

/// A date as STOD reads it and an optional time, or the empty timestamp.
inline constexpr auto stots = define<"STOTS">([](std::string_view text) noexcept {
    return detail::read_timestamp(detail::read_sortable_date(text));
});

/// From year, month, day, hour, minute, second and millisecond. Empty if one is out of range.
inline constexpr auto createtimestamp = define<"CREATETIMESTAMP">(
    [](double y, double m, double d, double h, double mi, double s, double ms) noexcept {
        using detail::to_count;
        return detail::timestamp_of(
            calendar_date::from_parts(to_count(y), to_count(m), to_count(d)),
            detail::time_from_parts(to_count(h), to_count(mi), to_count(s), to_count(ms)));
    });

/// The date of a timestamp.
inline constexpr auto tstod = define<"TSTOD">([](timestamp when) noexcept { return when.date; });

/// A timestamp as text in one of three styles. The empty one gives as many spaces.
inline constexpr auto ttoc = define<"TTOC">([](context work, timestamp when, double style) {
    switch (detail::to_count(style)) {
    case 1: return detail::timestamp_text(work, when, "YYYYMMDDhhmmss");
    case 2: return detail::timestamp_text(work, when, "hhmmss");
    case 3: return detail::timestamp_text(work, when, "YYYY-MM-DDThh:mm:ss");
    default: fail(error_kind::illegal_value, "the format code of TTOC must be 1, 2 or 3");
    }
});

/// 0 to 23.
inline constexpr auto hour =
    define<"HOUR">([](time_of_day when) noexcept -> double { return detail::hour_of(when); },
                   [](timestamp when) noexcept -> double { return detail::hour_of(when.time); });

/// 0 to 59.
inline constexpr auto minute = define<"MINUTE">(
    [](time_of_day when) noexcept -> double { return detail::minute_of(when); },
    [](timestamp when) noexcept -> double { return detail::minute_of(when.time); });

/// 0 to 59.
inline constexpr auto second = define<"SECOND">(
    [](time_of_day when) noexcept -> double { return detail::second_of(when); },
    [](timestamp when) noexcept -> double { return detail::second_of(when.time); });

/// The milliseconds, 0 to 999.
inline constexpr auto frac_second = define<"FRAC_SECOND">(
    [](time_of_day when) noexcept -> double { return detail::millisecond_of(when); },
    [](timestamp when) noexcept -> double { return detail::millisecond_of(when.time); });

namespace detail {
using time_functions = rules<now, now_utc, time, ctot, ctots, stots, createtimestamp, tstod, ttoc,
                             hour, minute, second, frac_second>;
} // namespace detail

} // namespace dialex::advantage
