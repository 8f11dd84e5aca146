#pragma once

#include <dialex/table/dates.hpp>
#include <dialex/table/detail/csv_splitter.hpp>
#include <dialex/table/error.hpp>
#include <dialex/table/numbers.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

/// Finds a CSV file's delimiter and header in a sample of its first bytes.
namespace dialex::table::detail {

struct csv_sample {
    std::string_view bytes;
    bool is_last = false;
    std::uint64_t first_line = 1;
    std::size_t most_cells = 0;
};

struct sampled_row {
    std::vector<csv_cell> cells;
    std::uint64_t line = 0;
    std::uint64_t next_line = 0;
    /// Where the next row starts in the sample.
    std::size_t end = 0;

    [[nodiscard]] std::size_t filled() const noexcept {
        return static_cast<std::size_t>(std::count_if(
            cells.begin(), cells.end(), [](const csv_cell& cell) { return !cell.is_blank(); }));
    }
};

/// Calls `visit` with each whole row that is not empty, while it returns true.
template <class Visitor>
void for_each_row(const csv_sample& sample, char delimiter, Visitor visit) {
    const csv_splitter splitter(delimiter, sample.most_cells);
    sampled_row row;
    row.next_line = sample.first_line;
    while (row.end < sample.bytes.size()) {
        row.cells.clear();
        const split_result split =
            splitter.split(sample.bytes.substr(row.end), sample.is_last, row.cells);
        if (split.outcome != split_result::complete) {
            return;
        }
        row.line = std::exchange(row.next_line, row.next_line + split.lines);
        row.end += split.size;
        if (!is_empty_row(row.cells) && !visit(std::as_const(row))) {
            return;
        }
    }
}

inline std::vector<sampled_row> first_rows(const csv_sample& sample, char delimiter) {
    constexpr std::size_t enough = 200;
    std::vector<sampled_row> rows;
    for_each_row(sample, delimiter, [&](const sampled_row& row) {
        rows.push_back(row);
        return rows.size() < enough;
    });
    return rows;
}

/// The commonest count of cells above one (or else 1), and the number of rows that have it.
inline std::pair<std::size_t, std::size_t> usual_width(std::span<const sampled_row> rows) {
    std::map<std::size_t, std::size_t> counts;
    for (const sampled_row& row : rows) {
        ++counts[row.cells.size()];
    }
    std::pair<std::size_t, std::size_t> usual{1, 0};
    for (const auto& [width, count] : counts) {
        if (width > 1 && count >= usual.second) {
            usual = {width, count};
        }
    }
    return usual;
}

/// The delimiter that splits the most rows alike; a comma if none splits them.
inline char find_delimiter(const csv_sample& sample) {
    char best = ',';
    char rival = 0;
    std::pair<std::size_t, bool> best_score{0, false};
    for (const char candidate : {'\t', ';', ',', '|'}) {
        const std::vector<sampled_row> rows = first_rows(sample, candidate);
        const auto [width, count] = usual_width(rows);
        const bool splits_first = count > 0 && rows.front().cells.size() == width;
        if (!splits_first && count * 4 <= rows.size()) {
            continue;
        }
        const std::pair score{count, splits_first};
        if (score > best_score) {
            std::tie(best, best_score, rival) = std::tuple(candidate, score, '\0');
        } else if (score == best_score && best == ';' && candidate == ',') {
            rival = candidate;
        }
    }
    if (rival != 0) {
        throw read_error(fault::delimiter, "commas and semicolons split the rows equally well");
    }
    return best;
}

inline bool is_value(const csv_cell& cell) {
    const std::string_view text = trimmed(cell.bytes);
    return parse_number(text, '.') || parse_number(text, ',') || scan_date(text);
}

/// Whether a row could name the columns: it holds no value, unless that is a year.
inline bool could_be_header(const sampled_row& row) {
    const auto is_data = [](const csv_cell& cell) {
        const bool year = cell.bytes.size() == 4 &&
                          (cell.bytes.starts_with("19") || cell.bytes.starts_with("20"));
        return !year && is_value(cell);
    };
    return std::none_of(row.cells.begin(), row.cells.end(), is_data);
}

/// The index of the header: the first row, unless sparse rows lead to a full row of names.
inline std::size_t find_header(std::span<const sampled_row> rows) {
    const std::size_t width = usual_width(rows).first;
    std::size_t fullest = 0;
    for (const sampled_row& row : rows) {
        fullest = std::max(fullest, row.cells.size() == width ? row.filled() : 0);
    }
    // Rows down to a blank line are a block of their own if none of them is as full as the table.
    std::size_t block_end = 0;
    for (std::size_t i = 0; i + 1 < rows.size() && rows[i].filled() < fullest; ++i) {
        const bool is_apart = rows[i + 1].line > rows[i].next_line;
        block_end = is_apart && rows[i].cells.size() != width ? i + 1 : block_end;
    }
    for (std::size_t i = 0; i < rows.size(); ++i) {
        const sampled_row& row = rows[i];
        const bool is_comment = row.cells[0].bytes.starts_with('#') && row.cells.size() != width;
        const bool names_all_but_index = row.cells[0].is_blank() && row.filled() + 1 == width;
        const bool is_sparse = row.filled() * 2 <= fullest && !names_all_but_index;
        if (i >= block_end && !is_comment && !is_sparse) {
            return row.cells.size() == width && could_be_header(row) ? i : 0;
        }
    }
    return 0;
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
