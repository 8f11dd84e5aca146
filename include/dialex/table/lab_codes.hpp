#pragma once

#include <dialex/support/platform.hpp>
#include <dialex/table/numbers.hpp>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <optional>
#include <span>
#include <string>
#include <string_view>

/// What a laboratory, or anyone else, writes in a column where there is no value to give.
namespace dialex::table::detail {

/// A result such as <0.01 or >10.
struct detection_limit {
    bool is_upper = false;
    std::string_view number;
};

inline std::optional<detection_limit> scan_limit(std::string_view text) noexcept {
    const bool upper = take(text, ">") || take(text, "\xE2\x89\xA5");
    if (!upper && !take(text, "<") && !take(text, "\xE2\x89\xA4")) {
        return std::nullopt;
    }
    take(text, "=");
    return detection_limit{upper, trimmed(text)};
}

/// Micromine's reading of a limit: half of a lower one, and 1% more than an upper one.
inline std::optional<double> out_of_range_value(std::string_view text, char decimal_mark = '.') {
    const auto limit = scan_limit(text);
    const auto number = limit ? parse_number(limit->number, decimal_mark) : std::nullopt;
    if (!limit || !number) {
        return std::nullopt;
    }
    const double value = limit->is_upper ? *number * 1.01 : *number / 2;
    return std::isfinite(value) ? std::optional(value) : std::nullopt;
}

/// The same, as C spells it.
inline std::optional<std::string> limit_text(std::string_view text, char decimal_mark) {
    const auto value = out_of_range_value(text, decimal_mark);
    std::array<char, 32> digits{};
    char* const first = digits.data();
    return value ? std::optional(
                       std::string(first, std::to_chars(first, first + digits.size(), *value).ptr))
                 : std::nullopt;
}

/// A limit, a dash, or an abbreviation such as N.S. (no sample) or BDL (below detection limit).
inline bool is_lab_code(std::string_view text) {
    constexpr std::array<std::string_view, 22> codes{
        "",    "X",   "NS",  "NSS", "IS", "INS", "ISS", "LNR", "SNR", "NR",    "ND",
        "BDL", "BLD", "LOD", "LOR", "DL", "BD",  "TR",  "DTF", "NSR", "TRACE", "LOQ"};
    if (const auto limit = scan_limit(text)) {
        text = limit->number;
        if (parse_number(text, '.') || parse_number(text, ',')) {
            return true;
        }
    }
    std::string letters(text.substr(0, 12));
    std::erase_if(letters, [](char c) { return c == '.' || c == '/' || c == '-' || c == '*'; });
    return text.size() <= 12 && std::any_of(codes.begin(), codes.end(), [&](auto code) {
               return equal_ignoring_case(letters, code);
           });
}

/// A laboratory code, or a word that programs and people put for a value that is not known.
inline bool is_placeholder(std::string_view text) {
    constexpr std::array<std::string_view, 26> words{
        "NA",           "N/A",         "N.A.", "N.A",  "NAN",  "NAT", "NULL",     "(NULL)",
        "NIL",          "\\N",         "?",    "TBC",  "TBD",  "TBA", "<NA>",     "NONE",
        "UNKNOWN",      "MISSING",     "INF",  "-INF", "K.A.", "I/S", "INFINITY", "0000-00-00",
        "\xE2\x80\x93", "\xE2\x80\x94"};
    const auto is = [text](std::string_view word) { return equal_ignoring_case(text, word); };
    const bool is_spreadsheet_error =
        text.starts_with('#') && (text.ends_with('!') || text.ends_with('?') || is("#N/A"));
    return is_spreadsheet_error || std::any_of(words.begin(), words.end(), is) || is_lab_code(text);
}

/// Whether `cell` is one of `words`. Numbers match by value, so -999 finds -999.00.
[[DIALEX_DETAIL_NOINLINE]] inline bool
is_null_word(std::span<const std::string> words, std::string_view cell, char decimal_mark = '.') {
    return std::any_of(words.begin(), words.end(), [&](const std::string& word) {
        const auto number = read_plain_number(word);
        return word == cell || (number && number == parse_number(cell, decimal_mark));
    });
}

} // namespace dialex::table::detail
