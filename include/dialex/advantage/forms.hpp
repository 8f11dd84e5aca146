#pragma once

#include <dialex/advantage/functions.hpp>
#include <dialex/advantage/options.hpp>
#include <dialex/core/iso_text.hpp>
#include <dialex/dsl/define.hpp>

#include <string_view>

/// The functions that are lazy, see NULL or read the row. The checker lays them out.
namespace dialex::advantage {

/// Evaluates one branch. The two may differ in type.
inline constexpr auto iif = define<"IIF", detail::special_form(3, 3)>();
inline constexpr auto if_ = define<"IF", detail::special_form(3, 3)>();
inline constexpr auto isnull = define<"ISNULL", detail::special_form(1, 1)>();
/// The first argument that is not NULL. Those after it are not evaluated.
inline constexpr auto coalesce = define<"COALESCE", detail::special_form(1, detail::any_count)>();
/// Whether the first argument `=` one of up to 25 others.
inline constexpr auto inlist = define<"INLIST", detail::special_form(2, 26)>();
/// The name must be known at compile time: `collate(x, literal<"ads_default_ci">)`.
inline constexpr auto collate = define<"COLLATE", detail::special_form(2, 2)>();
inline constexpr auto deleted = define<"DELETED", detail::special_form(0, 0)>();
inline constexpr auto recno = define<"RECNO", detail::special_form(0, 0)>();

namespace detail {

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

using form_rules = rules<iif, if_, isnull, coalesce, inlist, collate, deleted, recno, number_result,
                         text_result, from_decimal>;

} // namespace detail
} // namespace dialex::advantage
