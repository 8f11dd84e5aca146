#pragma once

#include <dialex/advantage/dates/date_text.hpp>
#include <dialex/advantage/numbers/finite.hpp>
#include <dialex/advantage/numbers/number_text.hpp>
#include <dialex/advantage/numbers/rounding.hpp>
#include <dialex/advantage/numbers/shape.hpp>
#include <dialex/advantage/options.hpp>
#include <dialex/advantage/text/letter_case.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/support/text.hpp>
#include <dialex/values/evaluation/text_builder.hpp>

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

namespace dialex::advantage::detail {

constexpr bool is_one_of(char c, std::string_view set) noexcept {
    return find_byte(set, c) != npos;
}

/// The second argument of TRANSFORM: function letters after an `@`, one space, then a template.
struct picture {
    std::string_view functions;
    std::string_view layout;

    constexpr explicit picture(std::string_view text) noexcept : layout(text) {
        if (text.starts_with('@')) {
            functions = first_bytes(text, find_byte(text, ' '));
            layout = skip_bytes(text, functions.size() + 1);
        }
    }

    /// Whether the function `letter` is there, in either case.
    [[nodiscard]] constexpr bool has(char letter) const noexcept {
        return is_one_of(letter, functions) || is_one_of(to_lower(letter), functions);
    }
};

[[DIALEX_DETAIL_NOINLINE]] constexpr std::string_view
pictured_text(context work, std::string_view text, picture form) {
    const bool capitals = form.has('!');
    if (form.layout.empty()) {
        return capitals ? upper_case(work, text) : text;
    }
    const bool inserts = form.has('R');
    const std::string_view layout = inserts ? form.layout : first_bytes(form.layout, text.size());
    std::size_t next = 0;
    return map_bytes(work, layout, [&](char place) {
        if (!is_one_of(to_upper(place), "ANX9#L!Y")) {
            next += inserts ? 0 : 1;
            return place;
        }
        if (next == text.size()) {
            return ' ';
        }
        const char c = text[next++];
        if (to_upper(place) == 'Y') {
            return is_one_of(c, "TtYy") ? 'Y' : 'N';
        }
        return capitals || place == '!' ? upper_case(work.options(), c) : c;
    });
}

constexpr bool is_digit_place(char c) noexcept {
    return c == '9' || c == '#' || c == '$' || c == '*';
}

constexpr std::int64_t count_digit_places(std::string_view layout) noexcept {
    std::int64_t count = 0;
    for (const char c : layout) {
        count += is_digit_place(c) ? 1 : 0;
    }
    return count;
}

/// Writes `number` into the digit places of a template.
constexpr void fill_digit_places(std::span<char> text, spelt_number number) {
    const std::string_view layout(text.data(), text.size());
    const std::int64_t room = count_digit_places(first_bytes(layout, find_byte(layout, '.')));
    const decimal_digits digits(number, count_digit_places(layout) - room);
    const auto whole = static_cast<std::int64_t>(digits.whole_digits());
    const std::int64_t shown = whole == 0 && room != 0 ? 1 : whole;
    const bool fits = shown + (digits.negative() ? 1 : 0) <= room;
    std::int64_t power = room;
    for (char& place : text) {
        if (!is_digit_place(place)) {
            continue;
        }
        --power;
        if (!fits) {
            place = '*';
        } else if (power < shown) {
            place = digits.digit(power);
        } else if (power == shown && digits.negative()) {
            place = '-';
        } else if (place == '9' || place == '#') {
            place = ' ';
        }
    }
}

/// Overwrites each comma that does not follow a digit.
constexpr void settle_commas(std::span<char> text) noexcept {
    for (std::size_t i = 1; i < text.size(); ++i) {
        if (text[i] != ',' || is_digit(text[i - 1])) {
            continue;
        }
        text[i] = text[i - 1];
        if (text[i] == '-') {
            // The place that the sign leaves takes the fill before it, unless that is a dollar.
            text[i - 1] = i > 1 && text[i - 2] != '$' ? text[i - 2] : ' ';
        }
    }
}

constexpr void swap_points_and_commas(std::span<char> text) noexcept {
    for (char& c : text) {
        c = c == '.' ? ',' : c == ',' ? '.' : c;
    }
}

/// Puts `(` first. A number that loses a significant digit to it shows asterisks.
constexpr void open_bracket(std::span<char> text) noexcept {
    if (is_digit(text.front()) && text.front() != '0') {
        for (char& c : text) {
            c = is_digit(c) ? '*' : c;
        }
    }
    text.front() = '(';
}

/// Moves leading spaces to the end.
constexpr void align_left(std::span<char> text) noexcept {
    const std::string_view rest = without_leading({text.data(), text.size()});
    for (std::size_t i = 0; i < text.size(); ++i) {
        text[i] = i < rest.size() ? rest[i] : ' ';
    }
}

[[DIALEX_DETAIL_NOINLINE]] constexpr std::string_view
pictured_number(context work, spelt_number given, number_shape shape, picture form) {
    const double number = given.value;
    const bool bracketed = number < 0 && form.has('(');
    const bool debit = number < 0 && form.has('X');
    const spelt_number shown = bracketed || debit ? given.negated() : given;
    const std::string_view layout =
        form.layout.empty() ? shaped_number_text(work, shown, shape) : form.layout;
    const std::string_view closing = bracketed ? ")" : "";
    const std::string_view account = debit ? " DB" : number > 0 && form.has('C') ? " CR" : "";
    if (number == 0 && form.has('Z')) {
        return repeat_bytes(work, " ", layout.size());
    }

    const std::size_t size = layout.size() + closing.size() + account.size();
    char* const start = work.allocate(size);
    copy_bytes(account, copy_bytes(closing, copy_bytes(layout, start)));
    const std::span<char> body(start, layout.size());
    if (!form.layout.empty()) {
        fill_digit_places(body, shown);
        settle_commas(body);
    }
    if (form.has('E')) {
        swap_points_and_commas(body);
    }
    if (bracketed) {
        open_bracket(body);
    }
    if (form.has('B')) {
        align_left(std::span(start, size).subspan(bracketed ? 1 : 0));
    }
    return {start, size};
}

constexpr std::string_view pictured_date(context work, calendar_date when, picture form) {
    const std::string_view format = work.options().date_format.view();
    return date_text(work, when, form.has('E') ? day_first_format(work, format) : format);
}

constexpr std::string_view pictured_logical(bool truth, picture form) noexcept {
    if (equal_ignoring_case(form.layout, "Y")) {
        return truth ? "Y" : "N";
    }
    return truth ? "T" : "F";
}

} // namespace dialex::advantage::detail
