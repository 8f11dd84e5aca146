#pragma once

#include <dialex/dsl/define.hpp>
#include <dialex/mvbasic/codes/conversion_code.hpp>
#include <dialex/mvbasic/codes/format.hpp>
#include <dialex/mvbasic/codes/quick_code.hpp>
#include <dialex/mvbasic/options.hpp>
#include <dialex/mvbasic/shortcuts/short_lane.hpp>
#include <dialex/optimise/rewriter.hpp>
#include <dialex/optimise/text_shortcuts.hpp>
#include <dialex/support/platform.hpp>

#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

/// OCONV, ICONV and FMT, with a code that is the same for every row.
namespace dialex::mvbasic::detail {

/// More than the rule charges for a value that a quick code takes.
inline constexpr usage quick_code_usage{.memory = 512};

constexpr std::uint64_t part_of(calendar_date date, char letter) noexcept {
    return static_cast<std::uint64_t>(letter == 'Y'   ? date.year()
                                      : letter == 'M' ? date.month()
                                                      : date.day());
}

constexpr std::string_view quick_date(context ctx, calendar_date date, const quick_code& code) {
    char text[16];
    char* end = text;
    for (std::size_t i = 0; i < code.letters.size() && code.letters[i] != '\0'; ++i) {
        *end = code.filler;
        end += i == 0 ? 0 : 1;
        const char letter = code.letters[i];
        if (letter == 'N') {
            for (const char c : month_names[before_nth(date.month())].substr(0, 3)) {
                *end++ = to_upper(c);
            }
        } else {
            end = write_last_digits(part_of(date, letter), letter == 'Y' ? code.digits : 2, end);
        }
    }
    return ctx.copy({text, static_cast<std::size_t>(end - text)});
}

constexpr bool suits(const quick_code& code, decimal number) noexcept {
    return code.kind != quick_code::kinds::none && number.exponent() <= 0 &&
           number.exponent() >= -18;
}

constexpr decimal amount_of(const quick_code& code, decimal stored) noexcept {
    return decimal::from_parts(stored.significand(), stored.exponent() + code.power);
}

/// What the code makes of a number, or "" to leave it to the rule.
[[DIALEX_DETAIL_NOINLINE, DIALEX_DETAIL_FLATTEN]] constexpr std::string_view
quickly_converted(context ctx, decimal number, const quick_code& code) {
    if (!suits(code, number)) {
        return {};
    }
    if (code.kind == quick_code::kinds::date) {
        const calendar_date date = date_of_day(to_count(number));
        return date.empty() ? "" : quick_date(ctx, date, code);
    }
    const amount_text amount(amount_of(code, number),
                             {code.digits, code.letters[0] != '\0', code.letters[1] != '\0'});
    const std::string_view text = amount.view();
    if (text.size() >= code.width) {
        return text.size() == code.width || code.width == 0 ? ctx.copy(text) : "";
    }
    char* const start = ctx.allocate(code.width);
    for (std::size_t i = 0; i < code.width; ++i) {
        start[i] = code.filler;
    }
    copy_bytes(text, start + (code.letters[2] != '\0' ? code.width - text.size() : 0));
    return {start, code.width};
}

/// Whether what the code writes is a plain number: one part of a date, or an amount as it is.
constexpr bool writes_number(const quick_code& code) noexcept {
    return code.kind != quick_code::kinds::none && code.letters[1] == '\0' && code.width == 0 &&
           code.letters[0] != ',' && code.letters[0] != 'N';
}

/// That number, as a short decimal.
[[DIALEX_DETAIL_NOINLINE, DIALEX_DETAIL_FLATTEN]] constexpr double
coded_number(decimal number, const quick_code& code) noexcept {
    if (!suits(code, number) || !writes_number(code)) {
        return not_a_number;
    }
    if (code.kind == quick_code::kinds::amount) {
        return short_of(round_to_places(amount_of(code, number), code.digits));
    }
    const calendar_date date = date_of_day(to_count(number));
    const std::uint64_t part = part_of(date, code.letters[0]);
    const bool is_cut = code.letters[0] == 'Y' && code.digits < 4;
    return date.empty() ? not_a_number
                        : static_cast<int>(is_cut ? part % powers_of_ten[code.digits] : part);
}

inline constexpr auto coded_number_rule = define<"(coded number)">(
    [](decimal number, double code) noexcept {
        return coded_number(number, std::bit_cast<quick_code>(code));
    },
    [](std::string_view text, double code) noexcept {
        decimal number;
        return read_plain_decimal(text, number)
                   ? coded_number(number, std::bit_cast<quick_code>(code))
                   : not_a_number;
    });

[[DIALEX_DETAIL_COLD]] constexpr stand_in coded_number_shortcut(rewriter& out, stand_in_kind wanted,
                                                                std::span<const value_id> in) {
    if (wanted != stand_in_kind::short_fraction ||
        (out.is_constant(in[2]) &&
         !writes_number(std::bit_cast<quick_code>(out.at(in[2]).number())))) {
        return {};
    }
    return lane::exactly(out, out.call_overload("(coded number)", {in[0], in[2]}));
}

/// `Plain`, an overload of OCONV or FMT, given also its code as a `quick_code`.
template <class Plain, class Value>
struct quick_conversion {
    static constexpr auto shortcut = coded_number_shortcut;

    constexpr std::string_view operator()(context ctx, Value given, std::string_view code,
                                          double prepared) const {
        std::string_view made;
        if constexpr (std::same_as<Value, decimal>) {
            made = quickly_converted(ctx, given, std::bit_cast<quick_code>(prepared));
        } else if (decimal number; read_plain_decimal(given, number)) {
            made = quickly_converted(ctx, number, std::bit_cast<quick_code>(prepared));
        }
        return made.empty() ? Plain{}(ctx, given, code) : made;
    }
};

inline constexpr auto code_preparation =
    define<"(prepare code)">([](std::string_view code, bool is_format) noexcept {
        return std::bit_cast<double>(is_format ? text_format(code).quick()
                                               : conversion_code(code).quick());
    });

/// A written date with its year is the same whenever it is read.
[[DIALEX_DETAIL_COLD]] constexpr stand_in constant_date(rewriter& out,
                                                        std::span<const value_id> in) {
    if (out.at(in[0]).type != data_type::text || !out.is_constant(in[0]) ||
        !out.is_constant(in[1])) {
        return {};
    }
    const auto text = out.constant_of<std::string_view>(in[0]);
    const std::optional<std::int64_t> day =
        conversion_code(out.constant_of<std::string_view>(in[1])).day_without_clock(text);
    return day && out.spare({.memory = text.size() + quick_code_usage.memory})
               ? stand_in{always, {out.constant(decimal_text(*day).view())}}
               : stand_in{};
}

/// MCU and MCL are UPCASE and DOWNCASE.
[[DIALEX_DETAIL_COLD]] constexpr stand_in by_case_code(rewriter& out, stand_in_kind wanted,
                                                       std::span<const value_id> in) {
    if (out.at(in[0]).type != data_type::text || !out.is_constant(in[1])) {
        return {};
    }
    const auto code = out.constant_of<std::string_view>(in[1]);
    return code == "MCU"   ? case_shortcut<options, case_change::to_upper>(out, wanted, in)
           : code == "MCL" ? case_shortcut<options, case_change::to_lower>(out, wanted, in)
                           : stand_in{};
}

/// The result, by the `quick_conversion` that is named `helper`.
[[DIALEX_DETAIL_COLD]] constexpr stand_in by_quick_code(rewriter& out, std::string_view helper,
                                                        bool is_format,
                                                        std::span<const value_id> in) {
    if (!out.is_fixed(in[1])) {
        return {};
    }
    const value_id code = out.call<options>(code_preparation, in[1], out.constant(is_format));
    const bool is_other =
        out.is_constant(code) &&
        std::bit_cast<quick_code>(out.at(code).number()).kind == quick_code::kinds::none;
    return is_other || !out.spare(quick_code_usage)
               ? stand_in{}
               : stand_in{always, {out.call_overload(helper, {in[0], in[1], code})}};
}

} // namespace dialex::mvbasic::detail
