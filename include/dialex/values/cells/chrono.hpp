#pragma once

#include <dialex/support/digits.hpp>
#include <dialex/support/math.hpp>
#include <dialex/values/calendar.hpp>

#include <concepts>
#include <cstdint>
#include <ratio>

/// The std::chrono types are recognised by their members, which spares every user that header.
namespace dialex::detail {

template <class T>
concept chrono_date = requires(const T& date) {
    static_cast<unsigned>(date.month());
    static_cast<unsigned>(date.day());
    date.ok();
};

template <class T>
concept chrono_time_point = requires(const T& point) {
    point.time_since_epoch().count();
    T::period::num;
    typename T::clock;
};

template <class Clock>
concept tells_time = requires {
    Clock::now();
};

/// The system clock's, or a local time.
template <class T>
concept counts_from_1970 = chrono_time_point<T> &&
    (!tells_time<typename T::clock> || requires { T::clock::from_time_t(0); });

template <class T>
concept converts_to_system_time = requires(const T& point) {
    T::clock::to_sys(point);
};

/// A time point that says what day it is, which a steady clock's does not.
template <class T>
concept chrono_moment = chrono_time_point<T> &&
    (counts_from_1970<T> || converts_to_system_time<T> ||
     requires(const T& point) { T::clock::to_utc(point); });

template <chrono_date T>
constexpr calendar_date from_chrono(const T& date) noexcept {
    return calendar_date::from_parts(static_cast<int>(date.year()),
                                     static_cast<unsigned>(date.month()),
                                     static_cast<unsigned>(date.day()));
}

/// A whole count is cut to the millisecond before it. A floating one is inexact, and so rounded.
template <class Period, class Count>
constexpr timestamp moment_after_1970(Count ticks) noexcept {
    using milliseconds = std::ratio_multiply<Period, std::kilo>;
    constexpr std::int64_t beyond_calendar = std::int64_t{1} << 50;
    if constexpr (std::floating_point<Count>) {
        const double count = static_cast<double>(ticks) * milliseconds::num / milliseconds::den;
        return absolute(count) < beyond_calendar
                   ? timestamp::from_unix_milliseconds(to_count(round_down(count + 0.5)))
                   : timestamp{};
    } else if constexpr (milliseconds::den == 1 && std::signed_integral<Count>) {
        constexpr std::int64_t most = beyond_calendar / milliseconds::num;
        return ticks >= -most && ticks <= most
                   ? timestamp::from_unix_milliseconds(static_cast<std::int64_t>(ticks) *
                                                       milliseconds::num)
                   : timestamp{};
    } else {
        using wide = std::conditional_t<milliseconds::num == 1 && std::signed_integral<Count>,
                                        std::int64_t, int128>;
        const wide scaled = static_cast<wide>(ticks) * milliseconds::num;
        const wide count = scaled / milliseconds::den - (scaled % milliseconds::den < 0 ? 1 : 0);
        return count > -beyond_calendar && count < beyond_calendar
                   ? timestamp::from_unix_milliseconds(static_cast<std::int64_t>(count))
                   : timestamp{};
    }
}

/// A date if it counts whole days, and else a timestamp.
template <chrono_moment T>
constexpr auto from_chrono(const T& point) noexcept {
    using period = typename T::period;
    if constexpr (converts_to_system_time<T>) {
        return from_chrono(T::clock::to_sys(point));
    } else if constexpr (!counts_from_1970<T>) {
        return from_chrono(T::clock::to_utc(point));
    } else if constexpr (std::integral<typename T::rep> && period::den == 1 &&
                         period::num == 86400) {
        return calendar_date::from_unix_day(
            static_cast<std::int64_t>(point.time_since_epoch().count()));
    } else {
        return moment_after_1970<period>(point.time_since_epoch().count());
    }
}

template <chrono_date T>
constexpr T to_chrono(calendar_date date) noexcept {
    return {decltype(T{}.year())(date.year()),
            decltype(T{}.month())(static_cast<unsigned>(date.month())),
            decltype(T{}.day())(static_cast<unsigned>(date.day()))};
}

template <counts_from_1970 T>
constexpr T to_chrono(calendar_date date) noexcept {
    return T(typename T::duration(date.julian_day - calendar_date::from_unix_day(0).julian_day));
}

} // namespace dialex::detail
