#pragma once

#include <dialex/table/csv/header.hpp>
#include <dialex/table/csv/options.hpp>
#include <dialex/table/csv/sample.hpp>
#include <dialex/table/error.hpp>
#include <dialex/table/numbers.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

/// Finds a CSV file's delimiter and its way of quoting.
namespace dialex::table::detail {

/// Whether a table starts below first rows that the delimiter does not split. `has_rival` if
/// another delimiter splits the first row and most of the rest.
inline bool starts_below_title(sampled_rows rows, std::size_t width, bool has_rival) {
    const auto is_split = [width](const sampled_row& row) { return row.cells.size() == width; };
    const auto first = std::find_if(rows.begin(), rows.end(), is_split);
    const sampled_rows table(first, rows.end());
    const auto has_half_a_quote = [](const csv_cell& cell) {
        return !cell.quoted && std::count(cell.bytes.begin(), cell.bytes.end(), '"') % 2 == 1;
    };
    if (table.empty() || std::any_of(first->cells.begin(), first->cells.end(), has_half_a_quote)) {
        return false;
    }
    const sampled_row& title = *(first - 1);
    const auto split = static_cast<std::size_t>(std::count_if(first, rows.end(), is_split));
    const auto is_phrase = [](const sampled_row& row) { return row.text(0).find(' ') != npos; };
    const bool reads_as_title = std::all_of(rows.begin(), first, is_phrase) && split > 1 &&
                                split * 10 >= table.size() * 9 && could_be_header(*first);
    const std::size_t header = find_header(rows).index;
    const bool has_named_values = header > 0 && heads_values(rows.subspan(header));
    return first->line > title.next_line || title.text(0).starts_with('#') || has_named_values ||
           (reads_as_title && !has_rival);
}

struct delimiter_choice {
    char delimiter = ',';
    /// One that splits most rows alike, though not the first; or 0.
    char rival = 0;
};

/// The delimiter that splits the most rows alike; a comma if none splits them.
inline delimiter_choice find_delimiter(const csv_sample& sample, quoting quotes) {
    struct candidate {
        char delimiter;
        std::vector<sampled_row> rows;
    };
    std::vector<candidate> candidates;
    bool some_splits_all = false;
    for (const char each : {'\t', ';', ',', '|'}) {
        const auto& rows =
            candidates.emplace_back(candidate{each, first_rows(sample, {each, quotes})}).rows;
        some_splits_all = some_splits_all ||
                          (usual_width(rows).second * 2 > rows.size() && rows[0].cells.size() > 1);
    }
    delimiter_choice best;
    bool is_tied = false;
    std::pair<std::size_t, bool> best_score{0, false};
    for (const auto& [each, rows] : candidates) {
        const auto [width, count] = usual_width(rows);
        const bool splits_first = count > 0 && rows[0].cells.size() == width;
        if (!splits_first && count * 4 <= rows.size()) {
            continue;
        }
        if (rows[0].cells.size() == 1 && !starts_below_title(rows, width, some_splits_all)) {
            best.rival =
                count > 1 && count * 2 > rows.size() && !some_splits_all ? each : best.rival;
            continue;
        }
        const std::pair score{count, splits_first};
        if (score > best_score) {
            std::tie(best.delimiter, best_score, is_tied) = std::tuple(each, score, false);
        } else if (score == best_score && best.delimiter == ';' && each == ',') {
            is_tied = true;
        }
    }
    if (is_tied) {
        throw read_error(fault::delimiter, "commas and semicolons split the rows equally well");
    }
    if (best_score.first > 0) {
        return {best.delimiter};
    }
    // One column, whose commas can only be decimal marks.
    const sampled_rows whole = candidates[1].rows;
    const auto is_number = [](const sampled_row& row) {
        return row.cells.size() == 1 && parse_number(row.text(0), ',');
    };
    if (usual_width(candidates[2].rows).second > 0 && whole.size() > 1 &&
        std::all_of(whole.begin() + 1, whole.end(), is_number)) {
        return {';'};
    }
    return {',', best.rival == ',' ? '\0' : best.rival};
}

/// Whether each line of a row that has several would be a whole row if quotes meant nothing.
inline bool swallows_rows(std::span<const csv_cell> row, char delimiter) {
    for (std::size_t i = 0; i < row.size(); ++i) {
        const std::string_view bytes = row[i].bytes;
        const std::size_t first_end = (std::min)(bytes.find('\r'), bytes.find('\n'));
        if (first_end == npos) {
            continue;
        }
        const auto delimiters = [delimiter](std::string_view text) {
            return static_cast<std::size_t>(std::count(text.begin(), text.end(), delimiter));
        };
        const std::string_view first = bytes.substr(0, first_end);
        if (i + delimiters(first) + 1 != row.size() ||
            delimiters(bytes) != count_line_ends(bytes) * (row.size() - 1)) {
            return false;
        }
        const std::string_view last = bytes.substr(bytes.find_last_of("\r\n") + 1);
        // One comma on each line is too often an address.
        const bool is_telling =
            row.size() > 2 || delimiter != ',' || first.empty() || first[0] == ',' ||
            (has_digit(row[0].bytes.substr(0, 1)) && has_digit(last.substr(0, 1)));
        return row.size() > 1 && is_telling;
    }
    return false;
}

/// How well one way of quoting suits the sample.
struct quoting_trial {
    /// Rows that cannot be split, or have a stray quote, or have swallowed others.
    std::size_t faults = 0;
    /// Rows that are not as wide as the one before.
    std::size_t ragged = 0;
    /// Cells that start with a quote and keep it, other than lone ones.
    std::size_t kept_quotes = 0;
    std::size_t lone_quotes = 0;

    quoting_trial(const csv_sample& sample, csv_syntax syntax) {
        std::size_t width = 0;
        const bool splits = for_each_row(sample, syntax, [&](const sampled_row& row) {
            const bool swallows =
                row.next_line > row.line + 1 && swallows_rows(row.cells, syntax.delimiter);
            faults += row.has_stray_quote || swallows ? 1U : 0U;
            ragged += width != 0 && width != row.cells.size() ? 1U : 0U;
            width = row.cells.size();
            for (std::size_t i = 0; i < width; ++i) {
                if (!row.cells[i].quoted && row.text(i).starts_with('"')) {
                    ++(row.text(i).size() == 1 ? lone_quotes : kept_quotes);
                }
            }
            return true;
        });
        faults += splits ? 0 : 1;
    }

    [[nodiscard]] std::size_t flaws() const noexcept { return faults + ragged; }
};

/// Whether some column's cells are in single quotes, or those keep a row from being ragged.
inline bool has_single_quotes(const csv_sample& sample, char delimiter, sampled_rows as_usual) {
    const auto starts_quoted = [](const csv_cell& cell) {
        return !cell.quoted && trimmed(cell.bytes).starts_with('\'');
    };
    const auto has_quoted = [&](const sampled_row& row) {
        return std::any_of(row.cells.begin(), row.cells.end(), starts_quoted);
    };
    if (std::none_of(as_usual.begin(), as_usual.end(), has_quoted)) {
        return false;
    }
    const quoting_trial usual(sample, {delimiter, quoting::double_quotes});
    const quoting_trial single(sample, {delimiter, quoting::single_quotes});
    if (single.kept_quotes > usual.kept_quotes || single.ragged > usual.ragged) {
        return false;
    }
    const std::vector<sampled_row> rows = first_rows(sample, {delimiter, quoting::single_quotes});
    if (rows.size() < as_usual.size()) {
        return false;
    }
    const std::size_t width = usual_width(rows).first;
    for (std::size_t i = 0; i < width; ++i) {
        std::size_t quoted = 0;
        std::size_t filled = 0;
        for (const sampled_row& row : std::span(rows).subspan(1)) {
            filled += row.text(i).empty() ? 0U : 1U;
            quoted += !row.text(i).empty() && row.cells[i].quoted ? 1U : 0U;
        }
        if (quoted * 2 > filled) {
            return true;
        }
    }
    return single.ragged < usual.ragged;
}

/// RFC 4180, unless the sample shows signs of another way and is split better by it.
inline quoting find_quoting(const csv_sample& sample, char delimiter) {
    const std::string_view bytes = sample.bytes;
    const auto ends_cell = [&](std::size_t at) {
        return at >= bytes.size() || bytes[at] == delimiter || bytes[at] == '\n' ||
               bytes[at] == '\r';
    };
    bool has_lone_quote = false;
    bool has_backslash = false;
    for (std::size_t at = bytes.find('"', 1); at != npos; at = bytes.find('"', at + 1)) {
        has_lone_quote = has_lone_quote || (ends_cell(at - 1) && ends_cell(at + 1));
        has_backslash = has_backslash || bytes[at - 1] == '\\';
    }
    const std::size_t flaws =
        has_lone_quote || has_backslash ? quoting_trial(sample, {delimiter}).flaws() : 0;
    if (has_backslash && flaws > 0) {
        const quoting_trial escaped(sample, {delimiter, quoting::backslash});
        if (escaped.faults == 0 && escaped.flaws() < flaws) {
            return quoting::backslash;
        }
    }
    if (has_lone_quote && flaws > 0) {
        const quoting_trial literal(sample, {delimiter, quoting::none});
        if (literal.lone_quotes > 0 && literal.kept_quotes == 0 && literal.flaws() < flaws) {
            return quoting::none;
        }
    }
    return has_single_quotes(sample, delimiter, first_rows(sample, {delimiter}))
               ? quoting::single_quotes
               : quoting::double_quotes;
}

/// Refuses the files that are most often mistaken for CSV.
inline void check_is_text(std::string_view head) {
    if (head.starts_with("PK\x03\x04") || head.starts_with("\xD0\xCF\x11\xE0")) {
        throw read_error(fault::unsupported,
                         "this is a workbook or an archive, not CSV text; save it as CSV");
    }
    if (head.starts_with("\x1F\x8B")) {
        throw read_error(fault::unsupported, "the file is compressed; pipe it through zcat");
    }
    if (head.starts_with("\xFF\xFE") || head.starts_with("\xFE\xFF")) {
        throw read_error(fault::encoding, "the file is UTF-16, and must be converted first");
    }
    if (head.substr(0, head.find_first_of("\r\n")).find('\0') != npos) {
        throw read_error(fault::unsupported, "line 1 holds a NUL byte, so this is not CSV text");
    }
}

} // namespace dialex::table::detail
