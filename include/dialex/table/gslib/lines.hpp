#pragma once

#include <dialex/table/dates.hpp>
#include <dialex/table/lab_codes.hpp>
#include <dialex/table/numbers.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

/// The lines of a GSLIB file: a title, a count of columns, their names, and rows of numbers.
namespace dialex::table::detail {

/// Removes a line and its end, which is LF, CR LF or CR.
inline std::string_view take_line(std::string_view& text) noexcept {
    const std::string_view line = take_while(text, [](char c) { return c != '\r' && c != '\n'; });
    take(text, "\r");
    take(text, "\n");
    return line;
}

/// Blanks divide the words, and so do commas if `at_commas`. Quotes keep a word together.
inline void split_words(std::string_view line, bool at_commas,
                        std::vector<std::string_view>& words) {
    const auto is_blank = [](char c) { return c == ' ' || c == '\t' || c == '\x1A'; };
    words.clear();
    for (take_while(line, is_blank); !line.empty(); take_while(line, is_blank)) {
        const std::size_t closing = line.front() == '"' ? line.find('"', 1) : npos;
        if (closing != npos) {
            words.push_back(line.substr(1, closing - 1));
            line.remove_prefix(closing + 1);
        } else {
            words.push_back(
                take_while(line, [&](char c) { return !is_blank(c) && !(at_commas && c == ','); }));
        }
        take_while(line, is_blank);
        take(line, at_commas ? "," : "");
    }
}

/// Fortran also takes commas between numbers, so they divide a row that then has its `count` cells.
inline void split_gslib_row(std::string_view line, std::size_t count,
                            std::vector<std::string_view>& cells) {
    if (line.find(',') != npos) {
        split_words(line, true, cells);
        if (cells.size() == count) {
            return;
        }
    }
    split_words(line, false, cells);
}

/// A number whose exponent Fortran has written with a D, as C writes it.
inline std::optional<std::string> with_c_exponent(std::string_view word) {
    const std::size_t at = word.size() - std::min<std::size_t>(word.size(), 4);
    if (at == 0 || to_upper(word[at]) != 'D' || (word[at + 1] != '+' && word[at + 1] != '-')) {
        return std::nullopt;
    }
    std::string text(word);
    text[at] = 'E';
    return read_plain_number(text) ? std::optional(text) : std::nullopt;
}

inline bool is_gslib_number(std::string_view word) {
    return parse_number(word) || parse_number(word, ',') || with_c_exponent(word);
}

/// The format has no blank, so writers put -99, -999 and so on, 1e21, or SGeMS's -9966699.
inline bool is_missing_value_code(std::string_view word) noexcept {
    if (!word.starts_with("-9") && word.size() < 20 && word.find_first_of("eE") == npos) {
        return false;
    }
    const double number = read_plain_number(word).value_or(0);
    return std::abs(number) >= 1e20 || number == -99 || number == -999 || number == -9999 ||
           number == -99999 || number == -999999 || number == -999.25 || number == -999.99 ||
           number == -9966699;
}

/// The count that the second line starts with, or 0.
inline std::size_t gslib_count(std::string_view line) noexcept {
    line = trimmed(line);
    const int count = take_integer(line, 1, 9);
    const bool ends = line.empty() || line.front() == ' ' || line.front() == '\t';
    return count > 0 && ends ? static_cast<std::size_t>(count) : 0;
}

/// A CSV file of one column, with a word among its numbers, must not pass for GSLIB.
inline bool is_gslib(std::string_view head) {
    const std::string_view title = trimmed(take_line(head));
    const std::string_view count_line = take_line(head);
    const std::size_t count = gslib_count(count_line);
    // A spreadsheet ends the short lines with tabs; inside both, they mean a table of its own.
    if (count == 0 || (title.find('\t') != npos && trimmed(count_line).find('\t') != npos)) {
        return false;
    }
    std::vector<std::string_view> words;
    std::string_view name;
    for (std::size_t i = 0; i < count; ++i) {
        name = trimmed(take_line(head));
        if (name.empty() || is_gslib_number(name)) {
            return false;
        }
    }
    const auto numbers = [&] {
        return static_cast<std::size_t>(std::count_if(words.begin(), words.end(), is_gslib_number));
    };
    split_words(count_line, false, words);
    const bool has_remark = numbers() < words.size();
    const bool is_marked =
        count_line.starts_with(' ') || words.size() > 1 || title.find(' ') != npos;
    for (words.clear(); words.empty() && !head.empty();) {
        split_gslib_row(take_line(head), count, words);
    }
    if (count == 1 || words.empty()) {
        return is_marked && !is_placeholder(name) && !has_remark && numbers() == words.size();
    }
    return words.size() > 1 && (numbers() == words.size() ||
                                (words.size() == count && !has_remark && 2 * numbers() >= count));
}

} // namespace dialex::table::detail
