#pragma once

#include <dialex/table/numbers.hpp>
#include <dialex/values/calendar.hpp>
#include <dialex/values/iso_text.hpp>
#include <dialex/values/written_date.hpp>

#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace dialex::table {

/// `day_month_year`, `month_day_year` or `year_month_day`: how to read a date that has neither a
/// month's name nor a four-digit year in front.
using dialex::detail::date_order;

namespace detail {

/// Days and their fraction since 1899-12-30, as spreadsheets count them from March 1900.
inline std::optional<timestamp> spreadsheet_date(std::optional<double> days) noexcept {
    constexpr double unix_epoch = 25569;
    if (!days || *days < 61 || *days > 2'958'465) {
        return std::nullopt;
    }
    return timestamp::from_unix_milliseconds(std::llround((*days - unix_epoch) * 86400) * 1000);
}

} // namespace detail

/// A date such as 2024-01-31, 20240131, 31/1/2024, 31-Jan-24 or "Jan 31, 2024", with an optional
/// time. One with an offset from UTC gives the time in UTC. A two-digit year lies in
/// epoch..epoch+99.
inline std::optional<timestamp> parse_timestamp(std::string_view text,
                                                date_order order = date_order::year_month_day,
                                                int epoch = 1900) noexcept {
    const auto date = detail::scan_date(text);
    return date ? date->resolve(order, epoch) : std::nullopt;
}

/// h:mm[:ss[.fff]], with an optional am or pm.
inline std::optional<time_of_day> parse_time(std::string_view text) noexcept {
    const auto time = detail::take_time(text);
    return text.empty() ? time : std::nullopt;
}

/// YYYY-MM-DD, hh:mm:ss.mmm, or both with a T between. The empty date and timestamp are "".
template <class Calendar>
requires std::constructible_from<dialex::detail::iso_spelling, Calendar> std::string
iso_text(Calendar held) {
    return std::string(dialex::detail::iso_spelling(held).view());
}

} // namespace dialex::table
