#pragma once

#include <dialex/support/float_text.hpp>
#include <dialex/support/text_taking.hpp>
#include <dialex/table/error.hpp>

#include <array>
#include <charconv>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>

namespace dialex::table {
namespace detail {

/// Less the spaces, tabs and NULs at either end.
inline std::string_view trimmed(std::string_view text) noexcept {
    const auto is_padding = [](char c) { return c == ' ' || c == '\t' || c == '\0'; };
    take_while(text, is_padding);
    while (!text.empty() && is_padding(text.back())) {
        text.remove_suffix(1);
    }
    return text;
}

/// A finite number as C writes it, in full.
inline std::optional<double> read_plain_number(std::string_view text) noexcept {
    const std::size_t first = text.starts_with('-') ? 1 : 0;
    if (first == text.size() || !(is_digit(text[first]) || text[first] == '.')) {
        return std::nullopt;
    }
    const std::optional<double> size = dialex::detail::read_whole_double(text.substr(first));
    return size && first != 0 ? -*size : size;
}

/// The usual number, quickly: a minus, up to 15 digits and a decimal mark. Both the digits and the
/// power of ten are exact doubles, so their quotient is rounded correctly.
inline std::optional<double> read_short_number(std::string_view text, char decimal_mark) noexcept {
    static constexpr std::array<double, 15> scales{1,   1e1, 1e2,  1e3,  1e4,  1e5,  1e6, 1e7,
                                                   1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14};
    const bool negative = take(text, "-");
    if (text.empty() || text.size() > scales.size()) {
        return std::nullopt;
    }
    std::int64_t digits = 0;
    std::size_t mark = npos;
    for (std::size_t i = 0; i < text.size(); ++i) {
        if (is_digit(text[i])) {
            digits = digits * 10 + (text[i] - '0');
        } else if (text[i] == decimal_mark && mark == npos && text.size() > 1) {
            mark = i;
        } else {
            return std::nullopt;
        }
    }
    const auto whole = static_cast<double>(digits);
    const double size = mark == npos ? whole : whole / scales[text.size() - 1 - mark];
    return negative ? -size : size;
}

inline bool has_digit(std::string_view text) noexcept {
    take_while(text, [](char c) { return !is_digit(c); });
    return !text.empty();
}

inline bool is_all_digits(std::string_view text) noexcept {
    return !take_while(text, is_digit).empty() && text.empty();
}

/// Moves the groups of three digits at the start of `text` to `plain`.
inline void take_thousands(std::string_view& text, char decimal_mark, std::string& plain) {
    const bool comma = decimal_mark == ',';
    // Beside decimal points, digits split by a plain space are more often a code than a number.
    const std::array<std::string_view, 5> separators{comma ? "." : ",", comma ? " " : "'",
                                                     "\xC2\xA0", "\xE2\x80\xAF", "\xE2\x80\x99"};
    for (const std::string_view separator : separators) {
        if (!text.starts_with(separator)) {
            continue;
        }
        for (std::string_view rest = text; take(rest, separator); text = rest) {
            const std::string_view group = take_while(rest, is_digit);
            if (group.size() != 3) {
                break;
            }
            plain += group;
        }
        return;
    }
}

} // namespace detail

/// A number as C writes it, from one that may have a plus or a typographic minus, thousands
/// separators and `decimal_mark` ('.' or ','). The digits are kept: "1.234,50" gives "1234.50".
inline std::optional<std::string> plain_number(std::string_view text, char decimal_mark = '.') {
    std::string plain;
    if (detail::take(text, "-") || detail::take(text, "\xE2\x88\x92")) {
        plain += '-';
    } else {
        detail::take(text, "+");
    }
    const std::string_view whole = detail::take_while(text, detail::is_digit);
    plain += whole;
    if (!whole.empty() && whole.size() <= 3 && whole.front() != '0') {
        detail::take_thousands(text, decimal_mark, plain);
    }
    if (detail::take(text, {&decimal_mark, 1})) {
        plain += '.';
    } else if (!text.empty() && detail::to_upper(text.front()) != 'E') {
        return std::nullopt;
    }
    plain += text;
    if (!detail::read_plain_number(plain)) {
        return std::nullopt;
    }
    return plain;
}

/// The value of what `plain_number` accepts. Leading zeros mean nothing: "010" is ten.
inline std::optional<double> parse_number(std::string_view text, char decimal_mark = '.') {
    if (decimal_mark == '.') {
        if (const auto number = detail::read_plain_number(text)) {
            return number;
        }
    }
    const auto plain = plain_number(text, decimal_mark);
    return plain ? detail::read_plain_number(*plain) : std::nullopt;
}

/// true, yes, t, y, .t. or 1, or their opposites, in any case.
inline std::optional<bool> parse_logical(std::string_view text) noexcept {
    constexpr std::array<std::string_view, 12> words{"false", "true", "no",  "yes", "f", "t",
                                                     "n",     "y",    ".f.", ".t.", "0", "1"};
    for (std::size_t i = 0; i < words.size(); ++i) {
        if (detail::equal_ignoring_case(text, words[i])) {
            return i % 2 == 1;
        }
    }
    return std::nullopt;
}

} // namespace dialex::table
