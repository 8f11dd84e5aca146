#pragma once

#include <dialex/core/iso_text.hpp>
#include <dialex/dsl/define.hpp>
#include <dialex/mvbasic/day_numbers.hpp>
#include <dialex/mvbasic/numbers.hpp>
#include <dialex/mvbasic/options.hpp>

#include <string_view>

/// The functions that look at how their argument is written. The checker lays them out.
namespace dialex::mvbasic {

/// Whether a variable has a value. "" counts as one.
inline constexpr auto assigned = define<"ASSIGNED", detail::special_form(1, 1)>();
inline constexpr auto unassigned = define<"UNASSIGNED", detail::special_form(1, 1)>();
/// As an operand of vector arithmetic, lends its last element where it runs short.
inline constexpr auto reuse = define<"REUSE", detail::special_form(1, 1)>();

namespace detail {

/// What the host's values are to this dialect. A time is seconds since midnight.
inline constexpr auto admission =
    define<"(admit)">([](double number) { return to_decimal(number); },
                      [](raw_view raw) noexcept { return raw.bytes; },
                      [](calendar_date date) noexcept { return decimal(day_number_of(date)); },
                      iso_conversion<options, timestamp>{},
                      [](time_of_day time) noexcept { return seconds_of(time); });

/// Charges for a text that may be about to be read whole once more, though nothing was built.
inline constexpr auto rereading = define<"(reread)">([](context here, std::string_view text) {
    workspace_of(here).spend(text.size() / 2);
    return true;
});

inline constexpr auto empty_test =
    define<"(is empty)">([](std::string_view text) noexcept { return text.empty(); });

using form_rules = rules<assigned, unassigned, reuse, admission, rereading, empty_test>;

} // namespace detail
} // namespace dialex::mvbasic
