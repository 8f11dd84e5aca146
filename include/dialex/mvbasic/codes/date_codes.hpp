#pragma once

#include <dialex/mvbasic/codes/code_reader.hpp>
#include <dialex/mvbasic/codes/day_numbers.hpp>
#include <dialex/mvbasic/text/pieces.hpp>
#include <dialex/support/text.hpp>
#include <dialex/values/calendar.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

/// The conversion codes that start with D.
namespace dialex::mvbasic::detail {

inline constexpr std::array<std::string_view, 12> month_names{
    "JANUARY", "FEBRUARY", "MARCH",     "APRIL",   "MAY",      "JUNE",
    "JULY",    "AUGUST",   "SEPTEMBER", "OCTOBER", "NOVEMBER", "DECEMBER"};

inline constexpr std::array<std::string_view, 7> weekday_names{
    "MONDAY", "TUESDAY", "WEDNESDAY", "THURSDAY", "FRIDAY", "SATURDAY", "SUNDAY"};

enum class date_part : std::uint8_t {
    year,
    month,
    day,
    quarter,
    weekday,
    weekday_name,
    month_name,
    whole,
};

/// What follows the D, in the order of `date_part`.
inline constexpr std::array<std::string_view, 7> date_part_codes{"Y", "M",  "D", "Q",
                                                                 "W", "WA", "MA"};

enum class date_order : std::uint8_t { month_first, day_first, year_first };

struct date_code {
    date_part part = date_part::whole;
    std::size_t year_digits = 4;
    /// Empty for the layout with the month's name.
    std::string_view separator{};
    date_order order = date_order::month_first;
};

constexpr bool is_date_separator(char c) noexcept {
    return !is_digit(c) && !is_letter(c);
}

/// Reads what follows the D.
constexpr std::optional<date_code> parse_date_code(code_reader code) noexcept {
    for (std::size_t i = 0; i < date_part_codes.size(); ++i) {
        if (equal_ignoring_case(code.rest(), date_part_codes[i])) {
            return date_code{static_cast<date_part>(i)};
        }
    }
    date_code result;
    result.year_digits = clamped_size(code.take_number(1).value_or(4));
    result.separator = code.take_while(is_date_separator, 1);
    if (code.take("E")) {
        result.order = date_order::day_first;
    } else if (!result.separator.empty() && code.take("YMD")) {
        result.order = date_order::year_first;
    }
    const bool valid = code.done() && result.year_digits >= 1 && result.year_digits <= 4;
    return valid ? std::optional(result) : std::nullopt;
}

constexpr std::string_view month_name_of(calendar_date date) noexcept {
    return month_names[before_nth(date.month())];
}

constexpr void write_whole_date(builder& out, const date_code& code, calendar_date date) {
    if (code.separator.empty()) {
        write_digits(out, date.day(), 2);
        out.append(' ');
        out.append(first_bytes(month_name_of(date), 3));
        out.append(' ');
        write_digits(out, date.year(), code.year_digits);
        return;
    }
    if (code.order == date_order::year_first) {
        write_digits(out, date.year(), code.year_digits);
        out.append(code.separator);
    }
    const bool day_first = code.order == date_order::day_first;
    write_digits(out, day_first ? date.day() : date.month(), 2);
    out.append(code.separator);
    write_digits(out, day_first ? date.month() : date.day(), 2);
    if (code.order != date_order::year_first) {
        out.append(code.separator);
        write_digits(out, date.year(), code.year_digits);
    }
}

constexpr void write_date(builder& out, const date_code& code, calendar_date date) {
    switch (code.part) {
    case date_part::year: return write_digits(out, date.year(), 4);
    case date_part::month: return write_digits(out, date.month(), 2);
    case date_part::day: return write_digits(out, date.day(), 2);
    case date_part::quarter: return write_digits(out, (date.month() + 2) / 3, 1);
    case date_part::weekday: return write_digits(out, date.iso_weekday(), 1);
    case date_part::weekday_name: return out.append(weekday_names[before_nth(date.iso_weekday())]);
    case date_part::month_name: return out.append(month_name_of(date));
    case date_part::whole: return write_whole_date(out, code, date);
    }
}

/// The runs of digits or letters that stand for the parts of a date. The year may be empty.
struct date_words {
    std::string_view year;
    std::string_view month;
    std::string_view day;
};

/// Digits with no separator: six are YYMMDD, and eight follow `order`.
constexpr date_words cut_up(std::string_view digits, date_order order) noexcept {
    if (digits.size() != 6 && digits.size() != 8) {
        return {};
    }
    const std::size_t year_size = digits.size() - 4;
    if (year_size == 2 || order == date_order::year_first) {
        return {first_bytes(digits, year_size), digits.substr(year_size, 2), last_bytes(digits, 2)};
    }
    const std::size_t month_at = order == date_order::day_first ? 2 : 0;
    return {last_bytes(digits, 4), digits.substr(month_at, 2), digits.substr(2 - month_at, 2)};
}

/// A month's name, or a year of more than two digits, shows where it stands; `order` decides the
/// rest.
constexpr date_words arranged(std::string_view first, std::string_view second,
                              std::string_view third, date_order order) noexcept {
    if (second.empty()) {
        return first.empty() || is_letter(first.front()) ? date_words{} : cut_up(first, order);
    }
    if (is_letter(first.front())) {
        return {third, first, second};
    }
    if (!third.empty() &&
        (first.size() > 2 || (order == date_order::year_first && third.size() <= 2))) {
        return {first, second, third};
    }
    if (is_letter(second.front()) || order == date_order::day_first) {
        return {third, second, first};
    }
    return {third, first, second};
}

/// 0 for a word of letters.
constexpr std::int64_t number_in(std::string_view word) noexcept {
    return code_reader(word).take_number().value_or(0);
}

/// A name may be cut down to three letters. 0 for any other word of letters.
constexpr std::int64_t month_in(std::string_view word) noexcept {
    for (std::size_t i = 0; i < month_names.size() && word.size() >= 3; ++i) {
        if (code_reader(month_names[i]).take(word)) {
            return static_cast<std::int64_t>(i) + 1;
        }
    }
    return number_in(word);
}

constexpr std::int64_t year_in(context ctx, std::string_view word) {
    if (word.empty()) {
        return ctx.local_time().date.year();
    }
    const std::int64_t year = number_in(word);
    if (word.size() > 2 || !is_digit(word.front())) {
        return year;
    }
    return year + (year < 30 ? 2000 : 1900);
}

/// The day number of a written date, if it is valid and in range.
constexpr std::optional<std::int64_t> read_date(context ctx, std::string_view text,
                                                date_order order) {
    code_reader reader(text);
    std::array<std::string_view, 4> runs{};
    for (std::string_view& run : runs) {
        reader.take_while(is_date_separator);
        run = reader.take_while(is_digit);
        run = run.empty() ? reader.take_while(is_letter) : run;
    }
    const date_words words = arranged(runs[0], runs[1], runs[2], order);
    if (words.day.empty() || !runs[3].empty()) {
        return std::nullopt;
    }
    const calendar_date date = calendar_date::from_parts(
        year_in(ctx, words.year), month_in(words.month), number_in(words.day));
    const std::int64_t day = day_number_of(date);
    return date.empty() || date_of_day(day).empty() ? std::nullopt : std::optional(day);
}

} // namespace dialex::mvbasic::detail
