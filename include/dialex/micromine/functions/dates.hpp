#pragma once

#include <dialex/dsl/define.hpp>
#include <dialex/micromine/checker.hpp>
#include <dialex/micromine/operators.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/support/text.hpp>
#include <dialex/support/text_taking.hpp>
#include <dialex/values/calendar.hpp>
#include <dialex/values/iso_text.hpp>
#include <dialex/values/written_date.hpp>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

/// A date is its ISO 8601 text.
namespace dialex::micromine {
namespace detail {

enum class date_part : std::uint8_t {
    year,
    month,
    day,
    hour,
    sixtieths,
    fraction,
    half_day,
    literal
};

/// Divides a format such as `dd/MM/yyyy HH:mm` into its fields and the text between them.
class date_format {
public:
    struct item {
        date_part part;
        std::string_view letters;
    };

    constexpr explicit date_format(std::string_view format) noexcept
        : rest_(without_outer_blanks(format)) {}

    [[nodiscard]] constexpr bool at_end() const noexcept { return rest_.empty(); }

    constexpr item next() noexcept {
        if (take(rest_, "'")) {
            const std::string_view content = take_while(rest_, [](char c) { return c != '\''; });
            take(rest_, "'");
            return {date_part::literal, content};
        }
        const char letter = rest_.front();
        const date_part part = part_for(letter);
        last_field_ = part == date_part::literal ? last_field_ : part;
        return {part, take_while(rest_, [letter](char c) { return c == letter; })};
    }

    /// Whether it has a year, a month and a day, once each and of widths that have a meaning.
    [[nodiscard]] constexpr bool is_complete() const noexcept {
        std::size_t counts[3]{};
        for (date_format left = *this; !left.at_end();) {
            const item each = left.next();
            const std::size_t width = each.letters.size();
            if (each.part == date_part::year ? width != 2 && width != 4
                                             : each.part == date_part::day && width > 2) {
                return false;
            }
            if (each.part <= date_part::day) {
                ++counts[static_cast<std::size_t>(each.part)];
            }
        }
        return counts[0] == 1 && counts[1] == 1 && counts[2] == 1;
    }

private:
    /// Formats are written in either case, so it is its place that makes an M the minutes.
    [[nodiscard]] constexpr date_part part_for(char letter) const noexcept {
        switch (to_lower(letter)) {
        case 'y': return date_part::year;
        case 'm': return last_field_ == date_part::hour ? date_part::sixtieths : date_part::month;
        case 'd': return date_part::day;
        case 'h': return date_part::hour;
        case 's': return date_part::sixtieths;
        case 'f': return date_part::fraction;
        default: return letter == 't' ? date_part::half_day : date_part::literal;
        }
    }

    std::string_view rest_;
    date_part last_field_ = date_part::literal;
};

/// The value of a field at the start of `text`, or -1. Straight after a digit, a field of one digit
/// could be read in two ways.
constexpr std::int64_t take_field(std::string_view& text, date_format::item field,
                                  bool after_digit) noexcept {
    constexpr int epoch = 1950;
    const std::size_t width = field.letters.size();
    switch (field.part) {
    case date_part::literal: return take(text, field.letters) ? 0 : -1;
    case date_part::fraction: return take_while(text, is_digit).empty() ? -1 : 0;
    case date_part::half_day: {
        const std::string_view word = take_while(text, is_letter);
        return equal_ignoring_case(word, "am") || equal_ignoring_case(word, "pm") ? 0 : -1;
    }
    case date_part::year: {
        const int year = take_integer(text, width, width);
        return width == 2 && year >= 0 ? year_from(epoch, year) : year;
    }
    default: break;
    }
    if (field.part == date_part::month && width > 2) {
        return month_named(take_while(text, is_letter));
    }
    const int number = take_integer(text, after_digit ? 2 : 1, 2);
    return number < (field.part == date_part::hour ? 24 : 60) ? number : -1;
}

/// Empty unless all of the text fits the format.
constexpr calendar_date date_by_format(std::string_view text, date_format format) noexcept {
    if (!format.is_complete()) {
        return {};
    }
    std::int64_t parts[3]{};
    std::string_view rest = text;
    while (!format.at_end()) {
        const date_format::item field = format.next();
        const std::size_t done = text.size() - rest.size();
        const std::int64_t number = take_field(rest, field, done != 0 && is_digit(text[done - 1]));
        if (number < 0) {
            return {};
        }
        if (field.part <= date_part::day) {
            parts[static_cast<std::size_t>(field.part)] = number;
        }
    }
    return rest.empty() ? calendar_date::from_parts(parts[0], parts[1], parts[2]) : calendar_date{};
}

/// Empty if the order of the day and the month, or the century, is in doubt.
constexpr calendar_date date_by_looks(std::string_view text) noexcept {
    std::optional<written_date> written = scan_date(text);
    if (!written || written->has_short_year()) {
        return {};
    }
    // The day is the one that is written, whatever the zone.
    written->milliseconds = 0;
    const auto in_order = [&](date_order order) {
        return written->resolve(order, 0).value_or(timestamp{}).date;
    };
    const calendar_date day_first = in_order(date_order::day_month_year);
    const calendar_date month_first = in_order(date_order::month_day_year);
    if (day_first.empty() || month_first.empty()) {
        return day_first.empty() ? month_first : day_first;
    }
    return day_first == month_first ? day_first : calendar_date{};
}

/// "" for no date.
[[DIALEX_DETAIL_NOINLINE]] constexpr std::string_view
iso_date_of(context building, std::string_view text, date_format format) {
    text = without_outer_blanks(text);
    return building.copy(
        iso_spelling(format.at_end() ? date_by_looks(text) : date_by_format(text, format)).view());
}

[[DIALEX_DETAIL_COLD]] constexpr operand date_or_nil(checker& dialect, const callee& called,
                                                     operands arguments) {
    lowering& steps = dialect.steps;
    if (const step_id held = arguments.back()[data_type::text].value;
        arguments.size() == 2 && arguments[1].types == data_type::text && steps.is_constant(held)) {
        const auto literal = steps.constant<std::string_view>(held);
        if (const date_format format(literal); !format.at_end() && !format.is_complete()) {
            steps.warn(
                (words() << "no date fits the format " << quoted{literal}
                         << ", so this is NIL; it needs one each of yyyy or yy, MM or MMM, and dd")
                    .view());
        }
    }
    operand made = dialect.function(called, {}, arguments);
    steps.keep_when(steps.negation(dialect.is_blank(made)), made);
    return dialect.null_as_nil(made);
}

} // namespace detail

/// The date in a text, by a format or else by its looks. NIL if it is no date, or could be two.
inline constexpr auto todate = detail::define_form<"TODATE", detail::date_or_nil>(
    [](context building, std::string_view text, std::string_view format = {}) {
        return detail::iso_date_of(building, text, detail::date_format(format));
    });

} // namespace dialex::micromine
