#pragma once

#include <dialex/advantage/numbers/number_text.hpp>
#include <dialex/advantage/options.hpp>
#include <dialex/dsl/define.hpp>
#include <dialex/values/iso_text.hpp>

#include <string_view>

/// The rules between the dialect's values and the host's.
namespace dialex::advantage::detail {

/// What a host gets when it asks for the result as a number or as text.
inline constexpr auto number_result =
    define<"(number result)">([](bool truth) noexcept { return truth ? 1.0 : 0.0; });
inline constexpr auto text_result = define<"(text result)">(
    [](context building, double number) { return plain_number_text(building, number); },
    [](bool truth) noexcept { return std::string_view(truth ? "T" : "F"); },
    [](raw_view raw) noexcept { return raw.bytes; }, iso_conversion<options, calendar_date>{},
    iso_conversion<options, timestamp>{}, iso_conversion<options, time_of_day>{});

/// An exact number from the host.
inline constexpr auto from_decimal =
    define<"(from decimal)">([](decimal exact) noexcept { return exact.to_double(); });

using result_rules = rules<number_result, text_result, from_decimal>;

} // namespace dialex::advantage::detail
