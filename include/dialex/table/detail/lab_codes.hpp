#pragma once

#include <dialex/table/numbers.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <string>
#include <string_view>

/// What a laboratory writes in a column of numbers where it has no number to give.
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

} // namespace dialex::table::detail
