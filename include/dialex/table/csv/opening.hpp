#pragma once

#include <dialex/table/column.hpp>
#include <dialex/table/csv/header.hpp>
#include <dialex/table/csv/layout.hpp>
#include <dialex/table/csv/options.hpp>
#include <dialex/table/csv/stream.hpp>
#include <dialex/table/csv/survey.hpp>
#include <dialex/table/warning.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace dialex::table::detail {

/// What the start of a CSV file shows of its rows.
struct csv_shape {
    csv_syntax syntax;
    std::uint64_t header_line = 0;
    /// With any blank ones past the named columns.
    std::size_t most_cells = 0;
    bool header_is_doubtful = false;
    bool may_repeat_header = false;
    bool space_after_delimiter = false;

    /// Whether a row is the header again, as where files were joined. One letter rules out most
    /// rows. The first name may follow a byte-order mark.
    template <class Cells>
    [[nodiscard]] bool repeats(std::span<const column> names, const Cells& row) const noexcept {
        if (!may_repeat_header || row.size() < names.size()) {
            return false;
        }
        const auto differs = [&](std::size_t i) {
            const std::string_view cell = row[i].bytes;
            const char initial = names[i].name[0];
            return cell.empty()
                       ? initial != 0
                       : cell[0] > ' ' && is_ascii(cell[0]) && ((cell[0] ^ initial) & ~0x20) != 0;
        };
        if (differs(0) || differs(names.size() - 1)) {
            return false;
        }
        for (std::size_t i = names.size(); i-- > 1;) {
            if (!equal_ignoring_case(trimmed(row[i].bytes), names[i].name)) {
                return false;
            }
        }
        const std::string_view marked = trimmed(row[0].bytes);
        std::string_view first = without_utf8_mark(marked);
        if (first.size() < marked.size() && first.size() > 1 && take(first, "\"")) {
            first.remove_suffix(1);
        }
        return equal_ignoring_case(first, names[0].name);
    }
};

/// Reads a stream up to its first row, and judges from the sample whatever the options leave open.
class csv_opening : public csv_shape {
public:
    std::vector<column> header;
    std::vector<csv_notation> notations;
    std::vector<read_warning> warnings;

    csv_opening(csv_stream& input, const csv_options& options) : input_(input), options_(options) {
        choose_syntax();
        read_header();
        survey();
    }

private:
    void warn(concern cause, std::string message) {
        warnings.push_back({cause, std::move(message)});
    }

    /// Also skips Excel's "sep=;" and the lines above a stated header.
    void choose_syntax() {
        const std::string_view head = input_.sample().bytes;
        const bool has_sep = head.starts_with("sep=") && head.find_first_of("\r\n") == 5;
        const auto stated = has_sep && !options_.delimiter ? head[4] : options_.delimiter;
        input_.skip_to_line(has_sep ? 2 : 0, "its header");
        if (options_.header_line == 0U) {
            input_.skip_to_line(options_.data_line.value_or(0), "its first line of data");
        }
        input_.skip_to_line(options_.header_line.value_or(0), "its header");
        const csv_sample sample = input_.sample();
        if (sample.bytes.empty() && options_.header_line > 1U) {
            throw read_error(fault::damaged, "the file ends before its header");
        }
        const auto [found, rival] =
            stated ? delimiter_choice{*stated}
                   : find_delimiter(sample, options_.quoting.value_or(quoting::double_quotes));
        syntax = {found, options_.quoting ? *options_.quoting : find_quoting(sample, found)};
        input_.set_syntax(syntax);
        if (rival != 0) {
            warn(concern::delimiter, std::string("the file is read as one column, since '") +
                                         rival + "' splits most lines but not the first");
        }
        constexpr std::array<const char*, 4> guesses{
            "", "a backslash is taken to escape the quote after it",
            "single quotes are taken to enclose cells",
            "a quote that stands alone is taken for a ditto mark, and is read as text"};
        if (!options_.quoting && syntax.quotes != quoting::double_quotes) {
            warn(concern::quoting, guesses.at(static_cast<std::size_t>(syntax.quotes)));
        }
    }

    /// Skips any titles, and says so.
    void skip_titles() {
        const std::vector<sampled_row> rows = first_rows(input_.sample(), syntax);
        auto [index, rival] = find_header(rows);
        if (rows.empty()) {
            return;
        }
        index = rows[index].line < options_.data_line.value_or(rows[index].line + 1) ? index : 0;
        const bool is_data = looks_like_data(std::span(rows).subspan(index));
        header_is_doubtful = index > 0 || rival > 0 || is_data;
        may_repeat_header = !is_data;
        const std::string taken =
            "line " + std::to_string(rows[index].line) + " is taken for the header";
        if (index > 0) {
            warn(concern::header, taken + ", and what stands above it is skipped");
        } else if (header_is_doubtful) {
            warn(concern::header,
                 taken + (is_data ? ", though it looks like data"
                                  : ", though line " + std::to_string(rows[rival].line) +
                                        " looks like one"));
        }
        input_.skip_to_line(rows[index].line, "its header");
    }

    void read_header() {
        const bool has_header = options_.header_line != 0U;
        may_repeat_header = has_header;
        if (!options_.header_line) {
            skip_titles();
        }
        std::vector<csv_cell> cells;
        const auto row = input_.peek(cells, true);
        if (!row) {
            throw read_error(fault::damaged, "the file is empty: it has no header");
        }
        for (const csv_cell& cell : cells) {
            header.push_back({has_header ? std::string(trimmed(cell.unescaped())) : ""});
        }
        const auto is_spaced = [](const auto& cell) { return cell.bytes.starts_with(' '); };
        space_after_delimiter = cells.size() > 1 && !options_.keep_spaces &&
                                std::all_of(cells.begin() + 1, cells.end(), is_spaced);
        may_repeat_header = may_repeat_header && header.size() > 1;
        if (has_header) {
            header_line = input_.line();
            input_.pass(*row);
        }
        if (has_header && options_.data_line) {
            if (*options_.data_line < input_.line()) {
                throw read_error(
                    fault::damaged,
                    "the first line of data must be below the header, which is on line " +
                        std::to_string(header_line));
            }
            input_.skip_to_line(*options_.data_line, "its first line of data");
        }
    }

    /// The first line after any units, which are reported.
    std::uint64_t find_data(const csv_sample& sample, std::size_t width) {
        const std::vector<sampled_row> rows = first_rows(sample, syntax);
        const std::size_t units = options_.data_line ? 0 : count_unit_rows(rows, width);
        if (units == 0) {
            return 0;
        }
        warn(
            concern::data_line,
            "line " + std::to_string(rows[0].line) +
                " looks like units or a header, but is read as a row; the data may start on line " +
                std::to_string(rows[units].line));
        return rows[units].line;
    }

    void survey() {
        const csv_sample sample = input_.sample();
        const std::uint64_t first_line = find_data(sample, header.size());
        // One more, for a delimiter that ends every row but the header.
        std::vector<column_survey> surveys(header.size() + 1);
        const char mark = options_.decimal_mark.value_or('.');
        bool all_longer = true;
        bool any = false;
        for_each_row(sample, syntax, [&](const sampled_row& row) {
            const std::size_t width = row.cells.size();
            if (repeats(header, row.cells)) {
                return true;
            }
            any = true;
            all_longer = all_longer && width == surveys.size();
            const bool fits = width == header.size() || all_longer ||
                              (options_.pad_rows && width < header.size());
            for (std::size_t i = 0; i < width && fits; ++i) {
                if (!is_null_word(options_.null_words, row.text(i), mark)) {
                    row.line < first_line ? surveys[i].add_unit(row.text(i), row.line)
                                          : surveys[i].add(row.text(i), row.line);
                }
            }
            return true;
        });
        most_cells = header.size() + (any && all_longer ? 1 : 0);
        while (header.size() > 1 && header_line != 0 && header.back().name.empty() &&
               surveys[header.size() - 1].is_blank()) {
            header.pop_back();
        }
        const borrowed_mark others = agreed_mark(surveys, syntax.delimiter);
        for (std::size_t i = 0; i < header.size(); ++i) {
            notations.push_back(surveys[i].conclude(header[i], options_, syntax.delimiter, others));
        }
    }

    csv_stream& input_;
    const csv_options& options_;
};

} // namespace dialex::table::detail
