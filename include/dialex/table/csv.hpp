#pragma once

#include <dialex/table/csv_options.hpp>
#include <dialex/table/dates.hpp>
#include <dialex/table/detail/csv_decoder.hpp>
#include <dialex/table/detail/csv_header.hpp>
#include <dialex/table/detail/csv_layout.hpp>
#include <dialex/table/detail/csv_stream.hpp>
#include <dialex/table/detail/csv_survey.hpp>
#include <dialex/table/numbers.hpp>
#include <dialex/table/reader.hpp>
#include <dialex/table/source.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace dialex::table {

/// Reads delimited text in UTF-8 or in any single-byte extension of ASCII, and leaves its bytes
/// as they are. Empty rows and repeats of the header are skipped and not counted.
class csv_reader : public detail::csv_decoder {
public:
    explicit csv_reader(const std::filesystem::path& path, const csv_options& given = {})
        : csv_reader(std::make_unique<file_source>(path), given) {}

    explicit csv_reader(std::unique_ptr<source> input, const csv_options& given = {})
        : csv_decoder(given), input_(std::move(input), given.limits, given.sample_size) {
        choose_syntax();
        survey(read_header());
    }

    [[nodiscard]] char delimiter() const noexcept { return syntax_.delimiter; }

    /// The line on which the header starts, or 0 if there is none.
    [[nodiscard]] std::uint64_t header_line() const noexcept { return header_line_; }

    /// Whether the header is a guess: rows above it were taken for titles, or it looks like data.
    [[nodiscard]] bool header_is_doubtful() const noexcept { return header_is_doubtful_; }

    /// Declares a column to be text, number, logical, date, timestamp or time. Every cell must then
    /// fit. Micromine gets text and numbers as such, and the others spelt in a standard way, as
    /// MVBasic gets them all. Numbers declared as dates are YYYYMMDD or a spreadsheet's day counts.
    /// Call it before `select`, which it undoes.
    void set_type(std::size_t index, data_type type) { retype(index, type, origin::declared); }

    /// As `set_type`, but a cell that does not fit draws a warning, as where the type is inferred.
    void prefer_type(std::size_t index, data_type type) { retype(index, type, origin::chosen); }

    std::optional<std::string_view> text(std::size_t row, std::size_t column) override {
        const detail::csv_cell& cell = cell_at(row, column);
        if (cell.escape != 0) {
            return unescaped_ = cell.unescaped();
        }
        const bool spaced = space_after_delimiter_ && !cell.quoted && cell.bytes.starts_with(' ');
        return cell.bytes.substr(spaced ? 1 : 0);
    }

    bool is_missing(std::size_t row, std::size_t column) override {
        const std::string_view bare = detail::trimmed(cell_at(row, column).bytes);
        return is_null(bare, column) || (bare.empty() && header()[column].type != data_type::text);
    }

    std::optional<std::string> number_text(std::size_t row, std::size_t column) override {
        const std::string_view bare = detail::trimmed(cell_at(row, column).bytes);
        return header()[column].type == data_type::number ? spell_number(bare, column, row)
                                                          : std::nullopt;
    }

private:
    [[nodiscard]] const detail::csv_cell& cell_at(std::size_t row, std::size_t column) const {
        if (column >= header().size()) {
            throw std::out_of_range("the table has no such column");
        }
        return cells_.at(row * header().size() + column);
    }

    std::string_view spelling(std::size_t row, std::size_t column) override {
        return as_written(cell_at(row, column), column);
    }

    /// Also skips Excel's "sep=;" and the lines above a stated header.
    void choose_syntax() {
        const csv_options& given = options();
        const std::string_view head = input_.sample().bytes;
        const bool has_sep = head.starts_with("sep=") && head.find_first_of("\r\n") == 5;
        const auto stated = has_sep && !given.delimiter ? head[4] : given.delimiter;
        input_.skip_to_line(has_sep ? 2 : 0, "its header");
        if (given.header_line == 0U) {
            input_.skip_to_line(given.data_line.value_or(0), "its first line of data");
        }
        input_.skip_to_line(given.header_line.value_or(0), "its header");
        const detail::csv_sample sample = input_.sample();
        if (sample.bytes.empty() && given.header_line > 1U) {
            throw read_error(fault::damaged, "the file ends before its header");
        }
        const auto [found, rival] =
            stated ? detail::delimiter_choice{*stated}
                   : detail::find_delimiter(sample, given.quoting.value_or(quoting::double_quotes));
        syntax_ = {found, given.quoting ? *given.quoting : detail::find_quoting(sample, found)};
        input_.set_syntax(syntax_);
        if (rival != 0) {
            warn(concern::delimiter, std::string("the file is read as one column, since '") +
                                         rival + "' splits most lines but not the first");
        }
        constexpr std::array<const char*, 4> guesses{
            "", "a backslash is taken to escape the quote after it",
            "single quotes are taken to enclose cells",
            "a quote that stands alone is taken for a ditto mark, and is read as text"};
        if (!given.quoting && syntax_.quotes != quoting::double_quotes) {
            warn(concern::quoting, guesses.at(static_cast<std::size_t>(syntax_.quotes)));
        }
    }

    /// Skips any titles, and says so.
    void find_header() {
        const std::vector<detail::sampled_row> rows = detail::first_rows(input_.sample(), syntax_);
        auto [index, rival] = detail::find_header(rows);
        if (rows.empty()) {
            return;
        }
        index = rows[index].line < options().data_line.value_or(rows[index].line + 1) ? index : 0;
        const bool is_data = detail::looks_like_data(std::span(rows).subspan(index));
        header_is_doubtful_ = index > 0 || rival > 0 || is_data;
        may_repeat_header_ = !is_data;
        const std::string taken =
            "line " + std::to_string(rows[index].line) + " is taken for the header";
        if (index > 0) {
            warn(concern::header, taken + ", and what stands above it is skipped");
        } else if (header_is_doubtful_) {
            warn(concern::header,
                 taken + (is_data ? ", though it looks like data"
                                  : ", though line " + std::to_string(rows[rival].line) +
                                        " looks like one"));
        }
        input_.skip_to_line(rows[index].line, "its header");
    }

    std::vector<column> read_header() {
        const bool has_header = options().header_line != 0U;
        may_repeat_header_ = has_header;
        if (!options().header_line) {
            find_header();
        }
        const auto row = input_.peek(cells_, true);
        if (!row) {
            throw read_error(fault::damaged, "the file is empty: it has no header");
        }
        std::vector<column> header;
        for (const detail::csv_cell& cell : cells_) {
            header.push_back({has_header ? std::string(detail::trimmed(cell.unescaped())) : ""});
        }
        const auto is_spaced = [](const auto& cell) { return cell.bytes.starts_with(' '); };
        space_after_delimiter_ = cells_.size() > 1 && !options().keep_spaces &&
                                 std::all_of(cells_.begin() + 1, cells_.end(), is_spaced);
        may_repeat_header_ = may_repeat_header_ && header.size() > 1;
        if (has_header) {
            header_line_ = input_.line();
            input_.pass(*row);
        }
        if (has_header && options().data_line) {
            if (*options().data_line < input_.line()) {
                throw read_error(
                    fault::damaged,
                    "the first line of data must be below the header, which is on line " +
                        std::to_string(header_line_));
            }
            input_.skip_to_line(*options().data_line, "its first line of data");
        }
        return header;
    }

    /// The first line after any units, which are reported.
    std::uint64_t find_data(const detail::csv_sample& sample, std::size_t width) {
        const std::vector<detail::sampled_row> rows = detail::first_rows(sample, syntax_);
        const std::size_t units = options().data_line ? 0 : detail::count_unit_rows(rows, width);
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

    void survey(std::vector<column> header) {
        const detail::csv_sample sample = input_.sample();
        const std::uint64_t first_line = find_data(sample, header.size());
        // One more, for a delimiter that ends every row but the header.
        std::vector<detail::column_survey> surveys(header.size() + 1);
        const char mark = options().decimal_mark.value_or('.');
        bool all_longer = true;
        bool any = false;
        detail::for_each_row(sample, syntax_, [&](const detail::sampled_row& row) {
            const std::size_t width = row.cells.size();
            if (repeats(header, row.cells)) {
                return true;
            }
            any = true;
            all_longer = all_longer && width == surveys.size();
            const bool fits = width == header.size() || all_longer ||
                              (options().pad_rows && width < header.size());
            for (std::size_t i = 0; i < width && fits; ++i) {
                if (!detail::is_null_word(options().null_words, row.text(i), mark)) {
                    row.line < first_line ? surveys[i].add_unit(row.text(i), row.line)
                                          : surveys[i].add(row.text(i), row.line);
                }
            }
            return true;
        });
        most_cells_ = header.size() + (any && all_longer ? 1 : 0);
        while (header.size() > 1 && header_line_ != 0 && header.back().name.empty() &&
               surveys[header.size() - 1].is_blank()) {
            header.pop_back();
        }
        const detail::borrowed_mark others = detail::agreed_mark(surveys, delimiter());
        std::vector<detail::csv_notation> notations;
        for (std::size_t i = 0; i < header.size(); ++i) {
            notations.push_back(surveys[i].conclude(header[i], options(), delimiter(), others));
        }
        define_columns(std::move(header), std::move(notations));
    }

    /// Whether a row is the header again, as where files were joined. The last name is tried first,
    /// since the first may follow a byte-order mark.
    [[nodiscard]] bool repeats(std::span<const column> names,
                               std::span<const detail::csv_cell> row) const noexcept {
        if (!may_repeat_header_ || row.size() < names.size()) {
            return false;
        }
        for (std::size_t i = names.size(); i-- > 1;) {
            if (row[i].bytes.size() < names[i].name.size() ||
                !detail::equal_ignoring_case(detail::trimmed(row[i].bytes), names[i].name)) {
                return false;
            }
        }
        std::string_view first = detail::trimmed(row[0].bytes);
        if (detail::take(first, "\xEF\xBB\xBF") && first.size() > 1 && detail::take(first, "\"")) {
            first.remove_suffix(1);
        }
        return detail::equal_ignoring_case(first, names[0].name);
    }

    std::optional<position> read_row(std::size_t row) override {
        const std::size_t first = row * header().size();
        position where;
        for (bool is_header = true; is_header;) {
            cells_.resize(first);
            const auto split = input_.peek(cells_, row == 0);
            if (!split) {
                warn_of_total();
                return std::nullopt;
            }
            where = {.record = rows_read_ + 1, .line = input_.line()};
            input_.pass(*split);
            const auto cells = std::span(cells_).subspan(first);
            is_header = repeats(header(), cells);
            if (is_header) {
                warn_of_row(where.line, concern::format, "repeats the header, and is skipped");
            } else if (split->lines > 1 || split->has_stray_quote) {
                check_quotes(where.line, cells);
            }
        }
        ++rows_read_;
        total_line_ = detail::is_total(cells_[first].bytes) ? where.line : 0;
        if (options().pad_rows && cells_.size() - first < header().size()) {
            cells_.resize(first + header().size());
        }
        if (cells_.size() - first != header().size()) {
            check_ragged(where, std::span(cells_).subspan(first));
        }
        for (detail::field_buffer& buffer : buffers()) {
            decode(buffer, row, cells_[first + buffer.field()], where);
        }
        return where;
    }

    void warn_of_total() {
        if (total_line_ != 0 && rows_read_ > 1 && input_.is_at_end()) {
            warn(concern::format,
                 "line " + std::to_string(total_line_) +
                     ", the last row, looks like a total, and is read as any other row");
        }
    }

    void check_quotes(std::uint64_t line, std::span<const detail::csv_cell> cells) {
        const auto has_backslash = [](const detail::csv_cell& cell) {
            return !cell.quoted && cell.bytes.find(R"(\")") != detail::npos;
        };
        if (options().quoting) {
            return;
        }
        if (detail::swallows_rows(cells, delimiter())) {
            warn_of_row(line, concern::quoting,
                        "has a quote that joins what look like whole rows into one cell");
        } else if (std::any_of(cells.begin(), cells.end(), has_backslash)) {
            warn_of_row(line, concern::quoting,
                        "has a backslash before a quote, and both are read as text");
        }
    }

    /// Blank cells past the named columns pass only if the file's first rows had them: elsewhere
    /// they are the sign of a stray delimiter that has shifted the row.
    void check_ragged(position where, std::span<const detail::csv_cell> cells) const {
        const std::size_t width = header().size();
        const auto is_blank = [](const detail::csv_cell& cell) { return cell.is_blank(); };
        if (cells.size() > width && cells.size() <= most_cells_ &&
            std::all_of(cells.begin() + static_cast<std::ptrdiff_t>(width), cells.end(),
                        is_blank)) {
            return;
        }
        const std::string which = cells.size() > width
                                      ? "column " + std::to_string(width + 1) + " has no name"
                                      : describe(cells.size()) + " is missing";
        throw read_error(fault::ragged_row,
                         describe(where) + ": " + which + ": the row has " +
                             std::to_string(cells.size()) +
                             (cells.size() == 1 ? " cell" : " cells") + " and the header has " +
                             std::to_string(width),
                         true);
    }

    detail::csv_stream input_;
    detail::csv_syntax syntax_;
    std::uint64_t header_line_ = 0;
    std::uint64_t rows_read_ = 0;
    /// That of the last row read, if it looks like a total.
    std::uint64_t total_line_ = 0;
    std::size_t most_cells_ = 0;
    bool header_is_doubtful_ = false;
    bool may_repeat_header_ = false;
    bool space_after_delimiter_ = false;
    /// The batch, row by row.
    std::vector<detail::csv_cell> cells_;
    std::string unescaped_;
};

} // namespace dialex::table
