#pragma once

#include <dialex/advantage/dates/digit_runs.hpp>
#include <dialex/advantage/options.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/support/text.hpp>
#include <dialex/values/calendar.hpp>
#include <dialex/values/evaluation/text_builder.hpp>

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace dialex::advantage::detail {

/// One step of a date format: a field, or a character that stands for itself.
struct format_item {
    enum part_type : std::uint8_t { day_part, month_part, year_part, literal };

    part_type part = literal;
    std::size_t width = 1;

    /// The item at the start of `format`, which must not be empty.
    static constexpr format_item first_of(std::string_view format) noexcept {
        const auto starts = [format](std::string_view field) {
            return equal_ignoring_case(first_bytes(format, field.size()), field);
        };
        switch (to_upper(format.front())) {
        case 'D': return starts("DD") ? format_item{day_part, 2} : format_item{};
        case 'M': return starts("MM") ? format_item{month_part, 2} : format_item{};
        case 'C': return starts("CCYY") ? format_item{year_part, 4} : format_item{};
        case 'Y':
            return starts("YY") ? format_item{year_part, starts("YYYY") ? 4U : 2U} : format_item{};
        default: return {};
        }
    }
};

/// Calls `visitor(item, first character)` for each item of a date format.
template <class Visitor>
constexpr void visit_format(std::string_view format, Visitor visitor) {
    while (!format.empty()) {
        const format_item item = format_item::first_of(format);
        visitor(item, format.front());
        format.remove_prefix(item.width);
    }
}

/// DTOC: a text as long as the format, and blank for the empty date.
[[DIALEX_DETAIL_NOINLINE]] constexpr std::string_view date_text(context work, calendar_date when,
                                                                std::string_view format) {
    if (when.empty()) {
        return repeat_bytes(work, " ", format.size());
    }
    const int parts[] = {when.day(), when.month(), when.year()};
    char* const start = work.allocate(format.size());
    char* to = start;
    visit_format(format, [&](format_item item, char c) {
        if (item.part == format_item::literal) {
            *to++ = c;
        } else {
            to = write_digits(to, parts[item.part], item.width);
        }
    });
    return {start, format.size()};
}

constexpr std::string_view date_text(context work, calendar_date when) {
    return date_text(work, when, work.options().date_format.view());
}

/// `format` with its first three fields changed to day, month and year.
[[DIALEX_DETAIL_NOINLINE]] constexpr std::string_view day_first_format(context work,
                                                                       std::string_view format) {
    std::string_view fields[] = {"DD", "MM", "CCYY"};
    text_builder result(work);
    visit_format(format, [&](format_item item, char /*c*/) {
        if (item.part == format_item::year_part) {
            fields[item.part] = last_bytes("CCYY", item.width);
        }
    });
    std::size_t seen = 0;
    visit_format(format, [&](format_item item, char c) {
        if (item.part == format_item::literal) {
            result.append(c);
        } else {
            result.append(fields[seen < 3 ? seen++ : std::size_t{item.part}]);
        }
    });
    return result.finish();
}

/// DTOS.
[[DIALEX_DETAIL_NOINLINE]] constexpr std::string_view sortable_date_text(context work,
                                                                         calendar_date when) {
    if (when.empty()) {
        return "        ";
    }
    char* const start = work.allocate(8);
    write_digits(start, when.year(), 4);
    write_digits(start + 4, when.month(), 2);
    write_digits(start + 6, when.day(), 2);
    return {start, 8};
}

/// A date, which is empty if the text held none, and the text after it.
struct leading_date {
    calendar_date found;
    std::string_view rest;
};

/// STOD.
[[DIALEX_DETAIL_NOINLINE]] constexpr leading_date
read_sortable_date(std::string_view text) noexcept {
    if (text.size() < 8) {
        return {};
    }
    std::uint32_t number = 0;
    bool all_digits = true;
    for (std::size_t i = 0; i < 8; ++i) {
        all_digits &= is_digit(text[i]);
        number = number * 10 + (byte_of(text[i]) & 0xFU);
    }
    if (!all_digits) {
        return {};
    }
    return {calendar_date::from_parts(number / 10000, number / 100 % 100, number % 100),
            skip_bytes(text, 8)};
}

/// The year that a run of digits means.
constexpr std::int64_t full_year(std::string_view run, std::int64_t epoch) noexcept {
    if (run.size() > 2) {
        return run_value(run);
    }
    return epoch + ((run_value(run) - epoch) % 100 + 100) % 100;
}

/// Whether a date is to be cut by the widths of its format: one without separators, when the first
/// run of digits is a whole date or there are fewer than three runs.
constexpr bool is_unseparated(std::string_view text, std::string_view format) noexcept {
    const bool whole = take_digit_run(text).size() >= format.size();
    if (!whole && !take_digit_run(text).empty() && !from_first_digit(text).empty()) {
        return false;
    }
    bool separators = false;
    visit_format(format, [&](format_item item, char /*c*/) {
        separators |= item.part == format_item::literal;
    });
    return !separators;
}

/// CTOD.
[[DIALEX_DETAIL_NOINLINE]] constexpr leading_date read_date(const options& settings,
                                                            std::string_view text) noexcept {
    const std::string_view format = settings.date_format.view();
    const bool cut = is_unseparated(text, format);
    std::string_view runs[3];
    visit_format(format, [&](format_item item, char /*c*/) {
        if (item.part != format_item::literal) {
            text = from_first_digit(text);
            runs[item.part] = leading_digits(cut ? first_bytes(text, item.width) : text);
            text.remove_prefix(runs[item.part].size());
        }
    });
    if (runs[format_item::year_part].empty()) {
        return {};
    }
    return {calendar_date::from_parts(full_year(runs[format_item::year_part], settings.epoch),
                                      run_value(runs[format_item::month_part]),
                                      run_value(runs[format_item::day_part])),
            text};
}

} // namespace dialex::advantage::detail
