#pragma once

#include <dialex/mvbasic/codes/code_reader.hpp>
#include <dialex/mvbasic/codes/date_codes.hpp>
#include <dialex/mvbasic/codes/masked_decimal.hpp>
#include <dialex/mvbasic/codes/text_codes.hpp>
#include <dialex/mvbasic/codes/time_codes.hpp>
#include <dialex/mvbasic/numbers.hpp>
#include <dialex/mvbasic/text/pieces.hpp>
#include <dialex/values/calendar.hpp>
#include <dialex/values/decimal.hpp>

#include <cstdint>
#include <optional>
#include <string_view>

namespace dialex::mvbasic::detail {

/// A code of OCONV and ICONV, read once for any number of values. It holds at most one kind;
/// an unknown code holds none, and changes nothing.
class conversion_code {
public:
    constexpr explicit conversion_code(std::string_view text) noexcept {
        code_reader code(text);
        if (code.take("D")) {
            date_ = parse_date_code(code);
        } else if (code.take("MD") || code.take("MR")) {
            amount_ = parse_decimal_code(code, true);
        } else if (code.take("ML")) {
            amount_ = parse_decimal_code(code, false);
        } else if (code.take("MT")) {
            time_ = parse_time_code(code);
        } else if (code.take("MC")) {
            characters_ = parse_character_code(code);
        } else if (code.take("G")) {
            excerpt_ = parse_group_code(code);
        } else if (code.take("T")) {
            excerpt_ = parse_substring_code(code);
        }
    }

    /// Whether it rounds or truncates a number by a rule of its own.
    [[nodiscard]] constexpr bool computes() const noexcept { return date_ || time_ || amount_; }

    /// From the stored form to the one that people read.
    constexpr void write_output(builder& out, context ctx, std::string_view text) const {
        const std::optional<decimal> number =
            computes() ? numeric_value(ctx.options(), text) : std::nullopt;
        if (number && amount_) {
            write_amount(out, *amount_, *number);
        } else if (number && time_ && to_count(*number) >= 0) {
            write_time(out, *time_, *number);
        } else if (number && date_ && !date_of_day(to_count(*number)).empty()) {
            write_date(out, *date_, date_of_day(to_count(*number)));
        } else {
            write_as_text(out, text);
        }
    }

    /// From the form that people write to the stored one.
    constexpr void write_input(builder& out, context ctx, std::string_view text) const {
        if (text.empty()) {
            return;
        }
        if (amount_) {
            write_stored_amount(out, ctx.options(), *amount_, text);
        } else if (date_ && date_->part == date_part::whole) {
            if (const std::optional<std::int64_t> day = read_date(ctx, text, date_->order)) {
                out.append(decimal_text(*day).view());
            }
        } else if (const auto seconds = time_ ? read_time(ctx.options(), text) : std::nullopt) {
            out.append(decimal_text(*seconds).view());
        } else {
            write_as_text(out, text);
        }
    }

private:
    constexpr void write_as_text(builder& out, std::string_view text) const {
        if (characters_) {
            write_characters(out, *characters_, text);
        } else {
            out.append(excerpt_ ? excerpt_->of(text) : text);
        }
    }

    std::optional<date_code> date_;
    std::optional<time_code> time_;
    std::optional<decimal_code> amount_;
    std::optional<character_code> characters_;
    std::optional<excerpt_code> excerpt_;
};

} // namespace dialex::mvbasic::detail
