#pragma once

#include <dialex/dsl/define.hpp>
#include <dialex/mvbasic/codes/day_numbers.hpp>
#include <dialex/mvbasic/numbers.hpp>
#include <dialex/mvbasic/options.hpp>
#include <dialex/mvbasic/shortcuts/numbers.hpp>
#include <dialex/values/iso_text.hpp>

#include <string_view>

/// The rules that the checker applies by itself.
namespace dialex::mvbasic::detail {

/// What the host's values are to this dialect. A time is seconds since midnight.
inline constexpr auto admission = define<"(admit)">(
    with_shortcut<admission_shortcut>([](double number) { return to_decimal(number); }),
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

using admission_rules = rules<admission, rereading, empty_test>;

} // namespace dialex::mvbasic::detail
