#pragma once

#include <dialex/mvbasic/codes/code_reader.hpp>
#include <dialex/mvbasic/codes/date_reading.hpp>
#include <dialex/mvbasic/codes/day_numbers.hpp>
#include <dialex/mvbasic/codes/quick_code.hpp>
#include <dialex/mvbasic/numbers.hpp>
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

inline constexpr std::array<std::string_view, 7> weekday_names{
    "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"};

/// One part of a date, and how it is shown.
struct date_part {
    /// D, M, Y, J, Q or W.
    char letter = 'D';
    bool named = false;
    /// Without one, a name is whole and a number as long as usual.
    std::size_t width = 0;
    bool drops_zeros = false;
    /// What follows it in place of the separator.
    std::optional<std::string_view> ending{};

    [[nodiscard]] constexpr bool has_name() const noexcept {
        return letter == 'M' || letter == 'W';
    }

    /// Takes the next modifier, if it is one that suits this part.
    constexpr bool take_modifier(code_reader& code) noexcept {
        constexpr std::int64_t widest = 32;
        if (has_name() && code.take("A")) {
            named = true;
        } else if (code.take("Z")) {
            drops_zeros = true;
        } else if (const std::optional<std::string_view> text = code.take_quoted()) {
            ending = text;
        } else {
            code_reader rest = code;
            const std::int64_t wanted = rest.take_number().value_or(0);
            if (wanted < 1 || wanted > widest) {
                return false;
            }
            width = clamped_size(wanted);
            code = rest;
        }
        return true;
    }

    constexpr void write(builder& out, calendar_date date, bool mixed_case) const {
        const std::size_t start = out.size();
        const int number = number_in(date);
        if (named) {
            const std::size_t index = before_nth(number);
            const std::string_view name = letter == 'M' ? month_names[index] : weekday_names[index];
            for (const char c : first_bytes(name, width == 0 ? npos : width)) {
                out.append(mixed_case ? c : to_upper(c));
            }
        } else if (drops_zeros) {
            const decimal_text digits(number);
            const std::size_t shown = letter == 'Y' ? width : npos;
            return out.append(
                decimal_text(value_of_digits(last_bytes(digits.view(), shown))).view());
        } else {
            write_digits(out, number, digits_for(number));
        }
        out.append(start + width > out.size() ? start + width - out.size() : 0, ' ');
    }

private:
    [[nodiscard]] constexpr int number_in(calendar_date date) const noexcept {
        switch (letter) {
        case 'D': return date.day();
        case 'M': return date.month();
        case 'Y': return date.year();
        case 'Q': return (date.month() + 2) / 3;
        case 'W': return date.iso_weekday();
        default:
            return 1 + date.julian_day - calendar_date::from_parts(date.year(), 1, 1).julian_day;
        }
    }

    /// Only a year is ever cut.
    [[nodiscard]] constexpr std::size_t digits_for(int number) const noexcept {
        if (letter == 'Y' || (letter == 'J' && width > 2)) {
            return width;
        }
        return letter == 'Q' || letter == 'W' ? 1 : number < 100 ? 2 : 3;
    }
};

/// `D[year digits][separator][E][parts][L][[modifiers]]`, or `DI`, which is `D` the other way
/// round.
class date_code {
public:
    /// Reads what follows the D.
    static constexpr std::optional<date_code> parse(code_reader code) noexcept {
        date_code made;
        made.inverse_ = code.rest().size() == 1 && code.take("I");
        made.year_digits_ = clamped_size(code.take_number(1).value_or(4));
        const std::string_view separator =
            code.take_while([](char c) { return is_date_separator(c) && c != '['; }, 1);
        made.separator_ = separator.empty() ? ' ' : separator.front();
        made.order_.day_first = code.take("E");
        made.take_parts(code);
        if (made.count_ != 0) {
            made.order_ = made.order_of_parts();
        } else if (separator.empty()) {
            made.add({'D'}).add({'M', true, 3}).add({'Y'});
        } else {
            made.add({made.order_.day_first ? 'D' : 'M'})
                .add({made.order_.day_first ? 'M' : 'D'})
                .add({'Y'});
        }
        return made.take_modifiers(code) && made.year_digits_ <= 4 ? code.whole(made)
                                                                   : std::nullopt;
    }

    /// Whether a date can be read back from the parts that it names.
    [[nodiscard]] constexpr bool can_read() const noexcept {
        return position_of('D') != npos && position_of('M') != npos;
    }

    constexpr bool write(builder& out, context ctx, std::string_view text, direction way) const {
        if ((way == direction::input) != inverse_) {
            const std::optional<std::int64_t> day = read_date(ctx, text, order_);
            out.append(day ? decimal_text(*day).view() : "");
            return day || text.empty();
        }
        const std::optional<decimal> day = numeric_value(ctx.options(), text);
        const calendar_date date = day ? date_of_day(to_count(*day)) : calendar_date{};
        if (date.empty()) {
            return write_unchanged(out, text);
        }
        std::string_view between;
        for (std::size_t i = 0; i < count_; ++i) {
            const date_part& part = parts_[i];
            if (part.letter != 'Y' || part.width != 0) {
                out.append(between);
                part.write(out, date, mixed_case_);
                out.append(part.ending.value_or(""));
                between = part.ending ? ""
                          : part.letter == 'Q' || part.letter == 'W'
                              ? " "
                              : std::string_view(&separator_, 1);
            }
        }
        return true;
    }

    [[nodiscard]] constexpr quick_code quick() const noexcept {
        quick_code made{.kind = quick_code::kinds::date, .filler = separator_};
        bool is_usual = !inverse_ && !mixed_case_ && count_ <= made.letters.size();
        for (std::size_t i = 0; is_usual && i < count_; ++i) {
            const date_part& part = parts_[i];
            const std::size_t width = part.letter == 'Y' ? year_digits_ : part.named ? 3 : 0;
            is_usual = find_byte("DMY", part.letter) != npos && part.width == width &&
                       year_digits_ != 0 && !part.drops_zeros && !part.ending;
            made.letters[i] = part.named ? 'N' : part.letter;
        }
        made.digits = static_cast<std::uint8_t>(year_digits_);
        return is_usual ? made : quick_code{};
    }

    [[nodiscard]] constexpr std::optional<std::int64_t>
    day_without_clock(std::string_view text) const noexcept {
        const date_words words = words_of_date(text, order_);
        return inverse_ || !can_read() || words.year.empty() ? std::nullopt
                                                             : day_of(words, year_in(words.year));
    }

private:
    constexpr date_code& add(date_part part) noexcept {
        part.width = part.letter == 'Y' ? year_digits_ : part.width;
        parts_[count_++] = part;
        return *this;
    }

    constexpr void take_parts(code_reader& code) noexcept {
        constexpr auto is_part = [](char c) { return find_byte("DMYJQW", to_upper(c)) != npos; };
        for (;;) {
            mixed_case_ = code.take("L") || mixed_case_;
            const std::string_view letter =
                code.take_while(is_part, count_ < parts_.size() ? 1 : 0);
            if (letter.empty()) {
                return;
            }
            date_part part{to_upper(letter.front())};
            part.named = part.has_name() && code.take("A");
            add(part);
        }
    }

    constexpr bool take_modifiers(code_reader& code) noexcept {
        if (!code.take("[")) {
            return true;
        }
        for (std::size_t i = 0; i < count_ && (i == 0 || code.take(",")); ++i) {
            while (parts_[i].take_modifier(code)) {
            }
        }
        return code.take("]");
    }

    [[nodiscard]] constexpr std::size_t position_of(char letter) const noexcept {
        for (std::size_t i = 0; i < count_; ++i) {
            if (parts_[i].letter == letter) {
                return i;
            }
        }
        return npos;
    }

    [[nodiscard]] constexpr date_order order_of_parts() const noexcept {
        const std::size_t day = position_of('D');
        const std::size_t month = position_of('M');
        const std::size_t year = position_of('Y');
        return {(day < year ? 1U : 0U) + (month < year ? 1U : 0U), day < month};
    }

    std::array<date_part, 5> parts_{};
    std::size_t count_ = 0;
    std::size_t year_digits_ = 4;
    date_order order_;
    char separator_ = ' ';
    bool mixed_case_ = false;
    bool inverse_ = false;
};

} // namespace dialex::mvbasic::detail
