#pragma once

#include <dialex/advantage/dates/date_text.hpp>
#include <dialex/advantage/dates/digit_runs.hpp>
#include <dialex/advantage/options.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/support/text.hpp>
#include <dialex/values/calendar.hpp>
#include <dialex/values/evaluation/text_builder.hpp>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

namespace dialex::advantage::detail {

constexpr int hour_of(time_of_day when) noexcept {
    return when.milliseconds / 3'600'000;
}
constexpr int minute_of(time_of_day when) noexcept {
    return when.milliseconds / 60'000 % 60;
}
constexpr int second_of(time_of_day when) noexcept {
    return when.milliseconds / 1000 % 60;
}
constexpr int millisecond_of(time_of_day when) noexcept {
    return when.milliseconds % 1000;
}

/// Nothing when a part is out of range.
constexpr std::optional<time_of_day> time_from_parts(std::int64_t hours, std::int64_t minutes,
                                                     std::int64_t seconds,
                                                     std::int64_t thousandths) noexcept {
    const auto below = [](std::int64_t part, std::int64_t end) { return part >= 0 && part < end; };
    if (!below(hours, 24) || !below(minutes, 60) || !below(seconds, 60) ||
        !below(thousandths, 1000)) {
        return std::nullopt;
    }
    return time_of_day{
        static_cast<std::int32_t>(((hours * 60 + minutes) * 60 + seconds) * 1000 + thousandths)};
}

/// The empty timestamp unless both parts are valid.
constexpr timestamp timestamp_of(calendar_date on, std::optional<time_of_day> clock) noexcept {
    return on.empty() || !clock ? timestamp{} : timestamp{on, *clock};
}

/// The whole milliseconds in the digits after a point.
constexpr int thousandths_in(std::string_view fraction) noexcept {
    char digits[] = "000";
    copy_bytes(first_bytes(fraction, 3), digits);
    return run_value({digits, 3});
}

/// CTOT: up to four runs of digits, then perhaps am or pm, with only spaces around the whole.
[[DIALEX_DETAIL_NOINLINE]] constexpr std::optional<time_of_day>
read_time(std::string_view text) noexcept {
    text = without_leading(without_trailing(text));
    const bool afternoon = equal_ignoring_case(last_bytes(text, 2), "pm");
    const bool twelve_hour = afternoon || equal_ignoring_case(last_bytes(text, 2), "am");
    if (twelve_hour) {
        text = without_trailing(first_bytes(text, text.size() - 2));
    }
    if (text.empty() || !is_digit(text.front()) || !is_digit(text.back())) {
        return std::nullopt;
    }
    const int hours = run_value(take_digit_run(text));
    const int minutes = run_value(take_digit_run(text));
    const int seconds = run_value(take_digit_run(text));
    const int thousandths = thousandths_in(take_digit_run(text));
    if (!text.empty() || (twelve_hour && (hours < 1 || hours > 12))) {
        return std::nullopt;
    }
    return time_from_parts(twelve_hour ? hours % 12 + (afternoon ? 12 : 0) : hours, minutes,
                           seconds, thousandths);
}

/// A date with the time that follows it, or with midnight if only spaces do.
[[DIALEX_DETAIL_NOINLINE]] constexpr timestamp read_timestamp(leading_date start) noexcept {
    const bool has_time = !without_leading(start.rest).empty();
    return timestamp_of(start.found, has_time ? read_time(start.rest) : time_of_day{});
}

/// `layout` with each run of Y, M, D, h, m or s changed to that part. Blank for an empty date.
[[DIALEX_DETAIL_NOINLINE]] constexpr std::string_view timestamp_text(context work, timestamp when,
                                                                     std::string_view layout) {
    if (when.date.empty()) {
        return repeat_bytes(work, " ", layout.size());
    }
    constexpr std::string_view letters = "YMDhms";
    const int parts[] = {when.date.year(),   when.date.month(),    when.date.day(),
                         hour_of(when.time), minute_of(when.time), second_of(when.time)};
    char* const start = work.allocate(layout.size());
    char* to = start;
    for (std::string_view rest = layout; !rest.empty();) {
        const std::size_t part = find_byte(letters, rest.front());
        const std::size_t width = rest.size() - without_leading(rest, rest.front()).size();
        to = part == npos ? copy_bytes(first_bytes(rest, width), to)
                          : write_digits(to, parts[part], width);
        rest.remove_prefix(width);
    }
    return {start, layout.size()};
}

} // namespace dialex::advantage::detail
