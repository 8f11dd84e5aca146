#pragma once

#include <dialex/table/csv/decoder.hpp>
#include <dialex/table/csv/header.hpp>
#include <dialex/table/csv/layout.hpp>
#include <dialex/table/csv/opening.hpp>
#include <dialex/table/csv/options.hpp>
#include <dialex/table/csv/stream.hpp>
#include <dialex/table/dates.hpp>
#include <dialex/table/numbers.hpp>
#include <dialex/table/reader.hpp>
#include <dialex/table/source.hpp>

#include <algorithm>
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
        detail::csv_opening found(input_, options());
        define_columns(std::move(found.header), std::move(found.notations));
        for (read_warning& each : found.warnings) {
            warn(each.cause, std::move(each.message));
        }
        shape_ = static_cast<const detail::csv_shape&>(found);
    }

    [[nodiscard]] char delimiter() const noexcept { return shape_.syntax.delimiter; }

    /// The line on which the header starts, or 0 if there is none.
    [[nodiscard]] std::uint64_t header_line() const noexcept { return shape_.header_line; }

    /// Whether the header is a guess: rows above it were taken for titles, or it looks like data.
    [[nodiscard]] bool header_is_doubtful() const noexcept { return shape_.header_is_doubtful; }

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
        const bool spaced =
            shape_.space_after_delimiter && !cell.quoted && cell.bytes.starts_with(' ');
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
        return as_written(cells_[row * header().size() + column], column);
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
            is_header = shape_.repeats(header(), cells);
            if (is_header) {
                warn_of_row(where.line, concern::format, "repeats the header, and is skipped");
            } else if (split->lines > 1 || split->has_stray_quote) {
                check_quotes(where.line, cells);
            }
        }
        ++rows_read_;
        total_line_ =
            input_.may_end_here() && detail::is_total(cells_[first].bytes) ? where.line : 0;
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
        if (cells.size() > width && cells.size() <= shape_.most_cells &&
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
    detail::csv_shape shape_;
    std::uint64_t rows_read_ = 0;
    /// That of the last row read, if it looks like a total.
    std::uint64_t total_line_ = 0;
    /// The batch, row by row.
    std::vector<detail::csv_cell> cells_;
    std::string unescaped_;
};

} // namespace dialex::table
