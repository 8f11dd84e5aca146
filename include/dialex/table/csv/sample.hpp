#pragma once

#include <dialex/table/csv/options.hpp>
#include <dialex/table/csv/splitter.hpp>
#include <dialex/table/error.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

/// The first bytes of a CSV file, from which everything that it does not declare is judged.
namespace dialex::table::detail {

struct csv_syntax {
    char delimiter = ',';
    quoting quotes = quoting::double_quotes;
};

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
    bool has_stray_quote = false;

    [[nodiscard]] std::size_t filled() const noexcept {
        return static_cast<std::size_t>(std::count_if(
            cells.begin(), cells.end(), [](const csv_cell& cell) { return !cell.is_blank(); }));
    }

    /// Trimmed; blank past the row's end.
    [[nodiscard]] std::string_view text(std::size_t column) const noexcept {
        return column < cells.size() ? trimmed(cells[column].bytes) : std::string_view();
    }
};

/// Calls `visit` with each whole row that is not empty, while it returns true. False if a row
/// cannot be split.
template <class Visitor>
bool for_each_row(const csv_sample& sample, csv_syntax syntax, Visitor visit) {
    const csv_splitter splitter(syntax.delimiter, sample.most_cells, syntax.quotes);
    sampled_row row;
    row.next_line = sample.first_line;
    while (row.end < sample.bytes.size()) {
        row.cells.clear();
        const split_result split =
            splitter.split(sample.bytes.substr(row.end), sample.is_last, row.cells);
        if (split.outcome != split_result::complete) {
            return split.outcome == split_result::needs_more;
        }
        row.line = std::exchange(row.next_line, row.next_line + split.lines);
        row.end += split.size;
        row.has_stray_quote = split.has_stray_quote;
        if (!is_empty_row(row.cells) && !visit(std::as_const(row))) {
            break;
        }
    }
    return true;
}

inline std::vector<sampled_row> first_rows(const csv_sample& sample, csv_syntax syntax) {
    constexpr std::size_t enough = 200;
    std::vector<sampled_row> rows;
    for_each_row(sample, syntax, [&](const sampled_row& row) {
        rows.push_back(row);
        return rows.size() < enough;
    });
    return rows;
}

/// What follows the last whole row of a text that starts anywhere in a file. A line end in quotes
/// can mislead, so it starts from one after which there are two rows or more, all of `width`.
inline std::string_view guess_last_row(std::string_view text, csv_syntax syntax,
                                       std::size_t width) {
    constexpr int most_tries = 32;
    const char line_end = text.find('\n') == npos ? '\r' : '\n';
    const std::size_t last = text.rfind(line_end);
    std::size_t at = last;
    for (int tries = 0; tries < most_tries && at != npos && at > 0; ++tries) {
        at = text.rfind(line_end, at - 1);
        const std::string_view rest = text.substr(at + 1);
        std::size_t rows = 0;
        std::size_t end = 0;
        const bool splits = for_each_row({rest, false, 1, width}, syntax, [&](const auto& row) {
            rows = row.cells.size() == width && !row.has_stray_quote ? rows + 1 : 0;
            end = row.end;
            return rows > 0;
        });
        if (splits && rows >= 2) {
            // Blank lines are whole rows too.
            const std::size_t start = (std::min)(rest.find_first_not_of("\r\n", end), rest.size());
            return rest.substr(start == rest.size() && rest.ends_with('\r') ? start - 1 : start);
        }
    }
    return text.substr(last + 1);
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

/// How many cells were of some kind, and the first of them.
struct sighting {
    std::size_t count = 0;
    std::string_view cell;
    std::uint64_t line = 0;

    void add(std::string_view text, std::uint64_t at) noexcept {
        if (count++ == 0) {
            cell = text;
            line = at;
        }
    }
    [[nodiscard]] std::string describe() const {
        return "line " + std::to_string(line) + " holds " + excerpt(cell);
    }
    [[nodiscard]] read_error doubt(fault cause, const column& about, const std::string& why) const {
        return {cause, "column " + about.name + ": " + describe() + ", " + why};
    }
};

/// What there is to say against a cell's reading; nothing if `why` is empty.
struct objection {
    concern cause = concern::odd_cell;
    std::string_view why;
};

} // namespace dialex::table::detail
