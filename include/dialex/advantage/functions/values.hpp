#pragma once

#include <dialex/advantage/checker.hpp>
#include <dialex/advantage/options.hpp>
#include <dialex/dsl/define.hpp>
#include <dialex/optimise/text_lanes.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/support/text.hpp>
#include <dialex/values/calendar.hpp>
#include <dialex/values/data_type.hpp>
#include <dialex/values/evaluation/text_builder.hpp>

#include <cstdint>
#include <string_view>

/// The functions that take a value of any type.
namespace dialex::advantage {
namespace detail {

constexpr bool is_blank(std::string_view text) noexcept {
    for (const char c : text) {
        if (c != ' ' && c != '\t' && c != '\r' && c != '\n') {
            return false;
        }
    }
    return true;
}

constexpr std::string_view negated_bytes(context work, std::string_view bytes) {
    return map_bytes(work, bytes, [](char c) { return static_cast<char>(256 - byte_of(c)); });
}

/// `sum - count`, defined for every count.
constexpr std::int32_t mirrored(std::int32_t count, std::uint32_t sum) noexcept {
    return static_cast<std::int32_t>(sum - static_cast<std::uint32_t>(count));
}

constexpr time_of_day mirrored(time_of_day when) noexcept {
    return {mirrored(when.milliseconds, 86'399'999)};
}

/// The first day of the calendar changes places with the last.
constexpr timestamp mirrored(timestamp when) noexcept {
    return {{mirrored(when.date.julian_day, 7'094'910)}, mirrored(when.time)};
}

[[DIALEX_DETAIL_COLD]] constexpr operand null_test(checker& dialect, const callee& /*called*/,
                                                   operands arguments) {
    return logical(dialect.steps.negation(dialect.steps.take(arguments[0]).defined));
}

[[DIALEX_DETAIL_COLD]] constexpr operand empty_test(checker& dialect, const callee& called,
                                                    operands arguments) {
    dialect.steps.take(arguments);
    return dialect.adt() && arguments.size() == 1
               ? null_test(dialect, called, arguments)
               : logical(dialect.steps.is_true(dialect.call(called, arguments)));
}

} // namespace detail

inline constexpr auto isnull =
    detail::define_form<"ISNULL", detail::null_test, detail::special_form(1, 1)>();

/// Whether a value is blank, zero or false. On an `adt` table only NULL is empty.
inline constexpr auto empty = detail::define_form<"EMPTY", detail::empty_test>(
    detail::with_avx512<detail::text_lanes::is_blank<' ', '\t', '\r', '\n'>>(
        [](std::string_view text) noexcept { return detail::is_blank(text); }),
    [](double n) noexcept { return n == 0; },
    [](calendar_date when) noexcept { return when.empty(); },
    [](bool truth) noexcept { return !truth; },
    [](timestamp when) noexcept { return when == timestamp{}; },
    [](time_of_day when) noexcept { return when == time_of_day{}; },
    [](raw_view raw) noexcept { return raw.bytes.empty(); });

/// A value that sorts the other way round, for index keys. A date gives a number.
inline constexpr auto descend =
    define<"DESCEND", detail::shaped(detail::result_shape::of_magnitude)>(
        [](context work, std::string_view text) { return detail::negated_bytes(work, text); },
        [](double n) noexcept { return 0 - n; },
        [](calendar_date when) noexcept { return 5'231'808.0 - when.julian_day; },
        [](bool truth) noexcept { return !truth; },
        [](timestamp when) noexcept { return detail::mirrored(when); },
        [](time_of_day when) noexcept { return detail::mirrored(when); },
        [](context work, raw_view raw) {
            return raw_view{detail::negated_bytes(work, raw.bytes)};
        });

namespace detail {
using value_functions = rules<isnull, empty, descend>;
} // namespace detail

} // namespace dialex::advantage
