#pragma once

#include <dialex/values/calendar.hpp>
#include <dialex/values/data_type.hpp>
#include <dialex/values/decimal.hpp>
#include <dialex/values/evaluation/workspace.hpp>
#include <dialex/values/iso_text.hpp>
#include <dialex/values/numbers/decimal_arithmetic.hpp>
#include <dialex/values/numbers/exact_number.hpp>

#include <cstdint>
#include <string_view>

/// How MultiValue data is stored: a list is one text with marks between its elements, and dates and
/// times are counts.
namespace dialex::detail {

/// The mark of a list, of a list in that, and of a list in that.
inline constexpr std::string_view list_marks = "\xFD\xFC\xFB";

inline constexpr std::int64_t julian_day_zero = calendar_date::from_parts(1967, 12, 31).julian_day;

/// The empty date counts as 0, as "" does.
constexpr std::int64_t day_number_of(calendar_date date) noexcept {
    return date.empty() ? 0 : date.julian_day - julian_day_zero;
}

constexpr decimal seconds_of(time_of_day time) noexcept {
    return decimal::from_parts(time.milliseconds, -3);
}

constexpr std::string_view element_text(workspace& /*space*/, std::string_view text) noexcept {
    return text;
}
constexpr std::string_view element_text(workspace& /*space*/, raw_view raw) noexcept {
    return raw.bytes;
}
constexpr std::string_view element_text(workspace& space, exact_number number) {
    return space.copy(exact_text(number).view());
}
constexpr std::string_view element_text(workspace& /*space*/, bool truth) noexcept {
    return truth ? "1" : "0";
}
constexpr std::string_view element_text(workspace& space, double number) {
    return element_text(space, exact_number{to_decimal(number)});
}
constexpr std::string_view element_text(workspace& space, calendar_date date) {
    return element_text(space, exact_number{day_number_of(date)});
}
constexpr std::string_view element_text(workspace& space, time_of_day time) {
    return element_text(space, exact_number{seconds_of(time)});
}
constexpr std::string_view element_text(workspace& space, timestamp moment) {
    return space.copy(iso_spelling(moment).view());
}

} // namespace dialex::detail
