#pragma once

#include <dialex/support/text.hpp>
#include <dialex/support/text_taking.hpp>
#include <dialex/values/calendar.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

/// Reads dates and times that come without a format.
namespace dialex::detail {

/// How to read a date that has neither a month's name nor a four-digit year in front.
enum class date_order : std::uint8_t { day_month_year, month_day_year, year_month_day };

inline constexpr std::int64_t milliseconds_per_day = 86'400'000;

/// 1 to 12 for three or more letters of an English month's name, else 0.
constexpr int month_named(std::string_view word) noexcept {
    for (int month = 1; month <= 12 && word.size() >= 3; ++month) {
        if (equal_ignoring_case(word, first_bytes(month_names[month], word.size()))) {
            return month;
        }
    }
    return 0;
}

/// Takes h:mm[:ss[.fff]] [am|pm].
constexpr std::optional<time_of_day> take_time(std::string_view& text) noexcept {
    int hour = take_integer(text, 1, 2);
    const int minute = take(text, ":") ? take_integer(text, 2, 2) : -1;
    const int second = take(text, ":") ? take_integer(text, 2, 2) : 0;
    int fraction = 0;
    if (take(text, ".") || take(text, ",")) {
        const std::string_view digits = take_while(text, is_digit);
        for (std::size_t i = 0; i < 3; ++i) {
            fraction = fraction * 10 + (i < digits.size() ? digits[i] - '0' : 0);
        }
    }
    take(text, " ");
    const bool afternoon = equal_ignoring_case(text.substr(0, 2), "pm");
    if (afternoon || equal_ignoring_case(text.substr(0, 2), "am")) {
        hour = hour < 1 || hour > 12 ? -1 : hour % 12 + (afternoon ? 12 : 0);
        text.remove_prefix(2);
    }
    if (hour < 0 || hour > 23 || minute < 0 || minute > 59 || second < 0 || second > 59) {
        return std::nullopt;
    }
    return time_of_day{((hour * 60 + minute) * 60 + second) * 1000 + fraction};
}

/// Minutes east of UTC, for all of "", "Z", "UTC", +hh, +hhmm or +hh:mm.
constexpr std::optional<int> zone_offset(std::string_view text) noexcept {
    if (text.empty() || text == "Z" || text == "UTC") {
        return 0;
    }
    const bool west = take(text, "-");
    const int hours = west || take(text, "+") ? take_integer(text, 2, 2) : -1;
    const int minutes = take(text, ":") || !text.empty() ? take_integer(text, 2, 2) : 0;
    if (hours < 0 || hours > 23 || minutes < 0 || minutes > 59 || !text.empty()) {
        return std::nullopt;
    }
    return (west ? -1 : 1) * (hours * 60 + minutes);
}

/// The year in epoch..epoch+99 that ends in these two digits.
constexpr std::int64_t year_from(int epoch, std::int64_t ending) noexcept {
    return epoch + ((ending - epoch) % 100 + 100) % 100;
}

/// A date as it is spelt, before its order and century are chosen.
struct written_date {
    std::array<int, 3> parts{};
    std::array<std::size_t, 3> digits{};
    /// Set when the spelling itself shows it.
    std::optional<date_order> order;
    bool has_time = false;
    /// The time, less any offset from UTC.
    std::int64_t milliseconds = 0;

    [[nodiscard]] constexpr bool has_short_year() const noexcept {
        return digits[0] != 4 && digits[2] != 4;
    }

    [[nodiscard]] constexpr std::optional<timestamp> resolve(date_order fallback,
                                                             int epoch) const noexcept {
        constexpr std::array<std::array<std::size_t, 3>, 3> year_month_day{
            {{2, 1, 0}, {2, 0, 1}, {0, 1, 2}}};
        const auto at = year_month_day[static_cast<std::size_t>(order.value_or(fallback))];
        std::int64_t year = parts[at[0]];
        if (digits[at[0]] == 2) {
            year = year_from(epoch, year);
        } else if (digits[at[0]] != 4) {
            return std::nullopt;
        }
        const auto date = calendar_date::from_parts(year, parts[at[1]], parts[at[2]]);
        const std::int64_t days = date.julian_day - calendar_date::from_unix_day(0).julian_day;
        const auto moment =
            timestamp::from_unix_milliseconds(days * milliseconds_per_day + milliseconds);
        return date.empty() || moment.date.empty() ? std::nullopt : std::optional(moment);
    }
};

/// Takes three parts with like separators, one of which may be a month's name; or YYYYMMDD.
constexpr bool take_date(std::string_view& text, written_date& date) noexcept {
    if (std::string_view rest = text; take_while(rest, is_digit).size() == 8) {
        date.parts = {take_integer(text, 4, 4), take_integer(text, 2, 2), take_integer(text, 2, 2)};
        date.digits = {4, 2, 2};
        return true;
    }
    std::array<std::string_view, 2> separators;
    for (std::size_t i = 0; i < 3; ++i) {
        const std::size_t before = text.size();
        if (i < 2 && !date.order && !text.empty() && is_letter(text.front())) {
            date.parts[i] = month_named(take_while(text, is_letter));
            date.order = i == 0 ? date_order::month_day_year : date_order::day_month_year;
        } else {
            date.parts[i] = take_integer(text, 1, 4);
            date.digits[i] = before - text.size();
        }
        if (i < 2) {
            separators[i] = take_while(text, [](char c) {
                return std::string_view("-/., ").find(c) != std::string_view::npos;
            });
        }
        if (date.parts[i] < 0) {
            return false;
        }
    }
    return date.order || (separators[0] == separators[1] && !separators[0].empty() &&
                          separators[0].front() != ' ' && separators[0].front() != ',');
}

constexpr std::optional<written_date> scan_date(std::string_view text) noexcept {
    written_date date;
    if (!take_date(text, date)) {
        return std::nullopt;
    }
    if (date.digits[0] == 4) {
        date.order = date_order::year_month_day;
    }
    if (text.empty()) {
        return date;
    }
    const bool separated = take(text, "T") || take(text, ", ") || take(text, " ");
    const auto time = take_time(text);
    const auto offset = zone_offset(text);
    if (!separated || !time || !offset) {
        return std::nullopt;
    }
    date.has_time = true;
    date.milliseconds = time->milliseconds - std::int64_t{*offset} * 60'000;
    return date;
}

} // namespace dialex::detail
