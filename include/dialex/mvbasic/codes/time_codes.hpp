#pragma once

#include <dialex/mvbasic/codes/code_reader.hpp>
#include <dialex/mvbasic/numbers.hpp>
#include <dialex/mvbasic/text/pieces.hpp>
#include <dialex/support/text.hpp>
#include <dialex/values/decimal.hpp>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

/// The conversion codes that start with MT.
namespace dialex::mvbasic::detail {

inline constexpr std::int64_t seconds_per_hour = 3600;

/// Writes all the hours in `digits` seconds, by long division: they need not fit an integer.
constexpr void write_hours(builder& out, std::string_view digits) {
    constexpr std::size_t fewest_digits = 2;
    out.append(digits.size() < fewest_digits ? fewest_digits - digits.size() : 0, '0');
    std::int64_t rest = 0;
    bool started = false;
    for (std::size_t i = 0; i < digits.size(); ++i) {
        rest = rest * 10 + (digits[i] - '0');
        started = started || rest >= seconds_per_hour || digits.size() - i <= fewest_digits;
        write_digits(out, rest / seconds_per_hour, started ? 1 : 0);
        rest %= seconds_per_hour;
    }
}

/// The seconds in `[-]h[:m[:s[.f]]][AM|PM]`, where any byte but a digit may stand for a colon.
constexpr std::optional<decimal> read_time(const options& settings, std::string_view text) {
    const bool morning = equal_ignoring_case(last_bytes(text, 2), "AM");
    const bool afternoon = equal_ignoring_case(last_bytes(text, 2), "PM");
    code_reader reader(morning || afternoon ? without_trailing(first_bytes(text, text.size() - 2))
                                            : text);
    const bool negative = reader.take("-");
    const std::string_view hours = reader.take_while(is_digit);
    std::int64_t seconds = 0;
    for (std::int64_t unit = 60; unit > 0 && !reader.take_bytes(1).empty(); unit /= 60) {
        const std::optional<std::int64_t> part = reader.take_number();
        if (!part || *part > 59) {
            return std::nullopt;
        }
        seconds += *part * unit;
    }
    const std::string_view fraction = reader.rest();
    if (hours.empty() ||
        !(reader.done() || (reader.take(".") && reader.take_number() && reader.done()))) {
        return std::nullopt;
    }
    if (morning && value_of_digits(hours) == 12) {
        seconds -= 12 * seconds_per_hour;
    } else if (afternoon && value_of_digits(hours) < 12) {
        seconds += 12 * seconds_per_hour;
    }
    const decimal total = add(add(multiply(to_number(settings, hours), seconds_per_hour), seconds),
                              to_number(settings, fraction));
    return negative ? decimal_negation(total) : total;
}

struct time_code {
    bool twelve_hours = false;
    bool seconds = false;
    char separator = ':';

    /// Reads what follows the MT.
    static constexpr std::optional<time_code> parse(code_reader code) noexcept {
        time_code made;
        made.twelve_hours = code.take("H");
        made.seconds = code.take("S");
        if (!code.done()) {
            made.separator = code.take_bytes(1).front();
        }
        return code.whole(made);
    }

    constexpr bool write(builder& out, context ctx, std::string_view text, direction way) const {
        const std::optional<decimal> time = way == direction::input
                                                ? read_time(ctx.options(), text)
                                                : numeric_value(ctx.options(), text);
        if (!time || (way == direction::output && to_count(*time) < 0)) {
            return write_unchanged(out, text);
        }
        if (way == direction::input) {
            out.append(decimal_text(*time).view());
        } else {
            write_time(out, *time);
        }
        return true;
    }

    /// `time` is a count of seconds above -1. Its fraction is dropped.
    constexpr void write_time(builder& out, decimal time) const {
        const decimal_text text(time);
        const std::string_view digits = code_reader(text.view()).take_while(is_digit);
        std::int64_t within_day = 0;
        for (const char c : digits) {
            within_day = (within_day * 10 + (c - '0')) % (24 * seconds_per_hour);
        }
        const std::int64_t hour = within_day / seconds_per_hour;
        if (twelve_hours) {
            write_digits(out, (hour + 11) % 12 + 1, 2);
        } else {
            write_hours(out, digits);
        }
        out.append(separator);
        write_digits(out, within_day / 60 % 60, 2);
        if (seconds) {
            out.append(separator);
            write_digits(out, within_day % 60, 2);
        }
        if (twelve_hours) {
            out.append(hour < 12 ? "AM" : "PM");
        }
    }
};

} // namespace dialex::mvbasic::detail
