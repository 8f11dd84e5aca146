#pragma once

#include <dialex/values/calendar.hpp>
#include <dialex/values/cells/multivalue.hpp>

#include <cstdint>

/// A date is stored as a count of days from 31 December 1967.
namespace dialex::mvbasic::detail {

using namespace dialex::detail;

/// The empty date for a day before 31 December 1840 or after 31 December 9999.
constexpr calendar_date date_of_day(std::int64_t day) noexcept {
    return day < -46385 ? calendar_date{} : calendar_date::from_julian_day(julian_day_zero + day);
}

} // namespace dialex::mvbasic::detail
