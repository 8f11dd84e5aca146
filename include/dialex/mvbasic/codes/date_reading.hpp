#pragma once

#include <dialex/mvbasic/codes/code_reader.hpp>
#include <dialex/mvbasic/codes/day_numbers.hpp>
#include <dialex/support/text.hpp>
#include <dialex/values/calendar.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

/// Dates as people write them.
namespace dialex::mvbasic::detail {

inline constexpr std::array<std::string_view, 12> month_names{
    "January", "February", "March",     "April",   "May",      "June",
    "July",    "August",   "September", "October", "November", "December"};

/// Where the year stands, from 0, and which of the other two comes first.
struct date_order {
    std::size_t year_at = 2;
    bool day_first = false;
};

constexpr bool is_date_separator(char c) noexcept {
    return !is_digit(c) && !is_letter(c);
}

/// The runs of digits or letters that stand for the parts of a date. The year may be empty.
struct date_words {
    std::string_view year;
    std::string_view month;
    std::string_view day;
};

constexpr date_words in_order(std::string_view first, std::string_view second,
                              std::string_view third, date_order order) noexcept {
    const std::string_view earlier = order.year_at == 0 ? second : first;
    const std::string_view later = order.year_at == 2 ? second : third;
    return {std::array{first, second, third}[order.year_at], order.day_first ? later : earlier,
            order.day_first ? earlier : later};
}

/// Digits with no separator: six are YYMMDD, and eight follow `order`.
constexpr date_words cut_up(std::string_view digits, date_order order) noexcept {
    if (digits.size() != 6 && digits.size() != 8) {
        return {};
    }
    order = digits.size() == 6 ? date_order{0} : order;
    code_reader parts(digits);
    const std::string_view first = parts.take_bytes(order.year_at == 0 ? digits.size() - 4 : 2);
    const std::string_view second = parts.take_bytes(order.year_at == 1 ? 4 : 2);
    return in_order(first, second, parts.rest(), order);
}

/// A month's name, or a year of more than two digits, shows where it stands; `order` decides the
/// rest.
constexpr date_words arranged(std::string_view first, std::string_view second,
                              std::string_view third, date_order order) noexcept {
    if (second.empty()) {
        return first.empty() || is_letter(first.front()) ? date_words{} : cut_up(first, order);
    }
    if (is_letter(first.front())) {
        return in_order(first, second, third, {order.year_at == 1 && third.size() <= 2 ? 1U : 2U});
    }
    if (!third.empty() && first.size() > 2) {
        order = {0, order.year_at == 0 && order.day_first};
    } else if (third.empty() || (third.size() > 2 && is_digit(third.front()))) {
        order.year_at = 2;
    }
    if (is_letter(second.front())) {
        order.day_first = order.year_at != 0;
    }
    return in_order(first, second, third, order);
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

/// Of a word that is not empty.
constexpr std::int64_t year_in(std::string_view word) noexcept {
    const std::int64_t year = number_in(word);
    if (word.size() > 2 || !is_digit(word.front())) {
        return year;
    }
    return year + (year < 30 ? 2000 : 1900);
}

/// There is no day if the text is no date.
constexpr date_words words_of_date(std::string_view text, date_order order) noexcept {
    code_reader reader(text);
    std::array<std::string_view, 4> runs{};
    for (std::string_view& run : runs) {
        reader.take_while(is_date_separator);
        run = reader.take_while(is_digit);
        run = run.empty() ? reader.take_while(is_letter) : run;
    }
    return runs[3].empty() ? arranged(runs[0], runs[1], runs[2], order) : date_words{};
}

constexpr std::optional<std::int64_t> day_of(const date_words& words, std::int64_t year) noexcept {
    const calendar_date date =
        calendar_date::from_parts(year, month_in(words.month), number_in(words.day));
    const std::int64_t day = day_number_of(date);
    return date.empty() || date_of_day(day).empty() ? std::nullopt : std::optional(day);
}

/// The day number of a written date, if it is valid and in range.
constexpr std::optional<std::int64_t> read_date(context ctx, std::string_view text,
                                                date_order order) {
    const date_words words = words_of_date(text, order);
    if (words.day.empty()) {
        return std::nullopt;
    }
    return day_of(words, words.year.empty() ? ctx.local_time().date.year() : year_in(words.year));
}

} // namespace dialex::mvbasic::detail
