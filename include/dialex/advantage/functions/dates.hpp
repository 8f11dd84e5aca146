#pragma once

#include <dialex/advantage/dates/date_text.hpp>
#include <dialex/advantage/numbers/number_text.hpp>
#include <dialex/advantage/options.hpp>
#include <dialex/dsl/define.hpp>
#include <dialex/optimise/text_shortcuts.hpp>
#include <dialex/support/math.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/values/calendar.hpp>
#include <dialex/values/error.hpp>

#include <cstdint>
#include <span>
#include <string_view>

namespace dialex::advantage {
namespace detail {

inline constexpr auto local_date = [](context work) { return work.local_time().date; };

/// The head of what DTOS gives, which is `blank` for the empty date.
inline constexpr auto date_head =
    helper<"(date head)">(heavy([](calendar_date when, double blank) noexcept {
        const auto year = static_cast<std::uint32_t>(when.year());
        const auto rest = static_cast<std::uint32_t>(when.month() * 100 + when.day());
        const std::uint64_t digits = (std::uint64_t{four_digit_bytes(year)} << 32U |
                                      four_digit_bytes(rest) | '0' * in_each_byte) >>
                                     8U;
        return pick(when.empty(), blank, text_head::of(digits, 8).unless(year - 1 >= 9999));
    }));

[[DIALEX_DETAIL_COLD]] constexpr stand_in dtos_shortcut(rewriter& out, stand_in_kind wanted,
                                                        std::span<const value_id> in) {
    if (!is_for_head(wanted)) {
        return {};
    }
    const text_head blank = text_head::of(wanted == stand_in_kind::head ? "        " : "");
    return built_head(out, always,
                      out.call<options>(date_head, in[0], out.constant(blank.number())), 8);
}

} // namespace detail

/// The local date.
inline constexpr auto date = define<"DATE", effect::reads_clock>(detail::local_date);
inline constexpr auto today = define<"TODAY", effect::reads_clock>(detail::local_date);

/// The date that a text starts with, as YYYYMMDD, or the empty date.
inline constexpr auto stod = define<"STOD">(
    [](std::string_view text) noexcept { return detail::read_sortable_date(text).found; });

/// YYYYMMDD, or eight spaces for the empty date.
inline constexpr auto dtos = define<"DTOS">(detail::with_shortcut<detail::dtos_shortcut>(
    [](context work, calendar_date when) { return detail::sortable_date_text(work, when); }));

/// The date in a text, read in the order of `date_format`, or the empty date.
inline constexpr auto ctod =
    define<"CTOD">([](const options& settings, std::string_view text) noexcept {
        return detail::read_date(settings, text).found;
    });

/// A date in `date_format`, or as DTOS gives it when the style is 1.
inline constexpr auto dtoc = define<"DTOC">([](context work, calendar_date when, double style = 0) {
    return detail::to_count(style) == 1 ? detail::sortable_date_text(work, when)
                                        : detail::date_text(work, when);
});

/// SYS(11, d) is the Julian day number as text. There is no other code.
inline constexpr auto sys = define<"SYS">([](context work, double code, calendar_date when) {
    if (detail::to_count(code) != 11) {
        fail(error_kind::illegal_value, "the first argument of SYS must be 11");
    }
    return detail::plain_number_text(work, when.julian_day);
});

namespace detail {
using date_functions = rules<date, today, stod, dtos, ctod, dtoc, sys, date_head>;
} // namespace detail

} // namespace dialex::advantage
