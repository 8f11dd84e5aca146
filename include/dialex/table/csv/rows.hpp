#pragma once

#include <dialex/support/platform.hpp>
#include <dialex/table/csv/decoder.hpp>
#include <dialex/table/csv/header.hpp>
#include <dialex/table/csv/layout.hpp>
#include <dialex/table/csv/opening.hpp>
#include <dialex/table/csv/row_index.hpp>
#include <dialex/table/csv/stream.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace dialex::table::detail {

/// The part of `csv_reader` that fills a batch: with runs of regular rows, and one at a time with
/// those of which there may be something to say.
class csv_rows : public csv_decoder {
protected:
    csv_rows(std::unique_ptr<source> input, const csv_options& given)
        : csv_decoder(given), input_(std::move(input), given.limits, given.sample_size) {
        csv_opening found(input_, options());
        define_columns(std::move(found.header), std::move(found.notations));
        for (read_warning& each : found.warnings) {
            warn(each.cause, std::move(each.message));
        }
        shape_ = static_cast<const csv_shape&>(found);
        index_ = row_index(shape_.syntax, shape_.most_cells);
        for (char c = '!'; c <= '~'; ++c) {
            starts_data_[byte_of(c)] = c != shape_.syntax.delimiter && c != '"' && c != '\'' &&
                                       to_upper(c) != to_upper(header()[0].name[0]);
        }
    }

    /// It has no source.
    csv_rows(const csv_rows& model)
        : csv_decoder(model), input_(options().limits), shape_(model.shape_),
          index_(shape_.syntax, shape_.most_cells), may_read_(false),
          starts_data_(model.starts_data_) {
        input_.set_syntax(shape_.syntax);
    }

    /// Of a row of the batch. Its `count` is 0 if it was not read as a regular one.
    [[nodiscard]] regular_rows regular_row(std::size_t row) const {
        const row_cells& found = rows_.at(row);
        return found.is_regular ? index_.at(found.first, found.has_quotes, found.has_escapes)
                                : regular_rows{};
    }

    [[nodiscard]] csv_cell cell_of(std::size_t row, std::size_t column) const {
        if (column >= header().size()) {
            throw std::out_of_range("the table has no such column");
        }
        const regular_rows regular = regular_row(row);
        return regular.count > 0 ? regular.cell(0, column) : cells_[rows_[row].first + column];
    }

    csv_stream input_;
    csv_shape shape_;
    row_index index_;
    /// Whether a batch may start by reading the source.
    bool may_read_ = true;
    std::uint64_t rows_read_ = 0;
    /// That of the last row read, if it looks like a total.
    std::uint64_t total_line_ = 0;

private:
    struct row_cells {
        /// In `index_` if it is regular, and else in `cells_`.
        std::uint32_t first;
        bool is_regular;
        bool has_quotes;
        bool has_escapes;
    };

    /// The cells of a regular row, for `csv_shape::repeats`.
    struct row_view {
        const regular_rows& rows;
        std::size_t row;

        [[nodiscard]] std::size_t size() const noexcept { return rows.width; }
        csv_cell operator[](std::size_t column) const noexcept { return rows.cell(row, column); }
    };

    static constexpr std::size_t longest_run = 256;

    std::string_view spelling(std::size_t row, std::size_t column) override {
        return as_written(cell_of(row, column), column);
    }

    bool read_rows(std::size_t first, std::size_t most) override {
        rows_.resize(first);
        if (first == 0) {
            cells_.clear();
            index_.clear();
        }
        if (pause_ > 0) {
            --pause_;
            return false;
        }
        const std::size_t wanted = (std::min)(most, run_);
        regular_rows run = index_.add(input_.bytes(), wanted);
        run.count = count_ordinary(run);
        // Where regular rows are rare, little is spent on looking for them.
        run_ = std::clamp<std::size_t>(run.count == wanted ? 2 * run_ : run_ / 2, 1, longest_run);
        pause_ = misses_ / 2;
        misses_ = run.count == 0 ? std::min<std::size_t>(misses_ + 1, 64) : 0;
        if (run.count > 0) {
            pause_ = 0;
            take_run(run, first);
        }
        return run.count > 0;
    }

    /// How many of the first rows are neither empty, too long, ragged nor the header again.
    [[nodiscard, DIALEX_DETAIL_FLATTEN]] std::size_t
    count_ordinary(const regular_rows& run) const noexcept {
        const std::span<const column> names = header();
        const std::size_t longest =
            (std::min)(options().limits.cell_size, options().limits.row_size);
        const bool are_fit = run.count > 0 && run.width == names.size() &&
                             run.starts[run.count * run.width] - run.starts[0] <= longest;
        for (std::size_t row = 0; row < run.count; ++row) {
            const char* const start = run.text + run.starts[row * run.width];
            if (are_fit &&
                starts_data_[byte_of(start[run.quote != 0 && start[0] == run.quote ? 1 : 0])]) {
                continue;
            }
            const auto is_filled = [&](std::size_t column) {
                const std::string_view bytes = run.cell(row, column).bytes;
                return !bytes.empty() && byte_of(bytes[0]) > ' ';
            };
            std::size_t filled = 0;
            while (filled < names.size() && !is_filled(filled)) {
                ++filled;
            }
            bool is_ordinary = filled < names.size() && run.size_of(row) <= longest &&
                               !shape_.repeats(names, row_view{run, row});
            for (std::size_t extra = names.size(); extra < run.width; ++extra) {
                is_ordinary = is_ordinary && run.cell(row, extra).bytes.empty();
            }
            if (!is_ordinary) {
                return row;
            }
        }
        return run.count;
    }

    /// What `decode_quickly` leaves is decoded in the file's order, as are its warnings and faults.
    [[DIALEX_DETAIL_FLATTEN]] void take_run(const regular_rows& run, std::size_t first) {
        const std::span<field_buffer> fields = buffers();
        left_.resize((std::max)(left_.size(), fields.size() * run.count));
        unfinished_.clear();
        for (std::size_t i = 0; i < fields.size(); ++i) {
            if (decode_quickly(run, fields[i], first, &left_[i * run.count])) {
                unfinished_.push_back(i);
            }
        }
        rows_.resize(first + run.count);
        const std::size_t start = index_.position_of(run);
        for (std::size_t i = 0; i < run.count; ++i) {
            row_cells& each = rows_[first + i];
            each.first = static_cast<std::uint32_t>(start + i * run.width);
            each.is_regular = true;
            each.has_quotes = run.quote != 0;
            each.has_escapes = run.has_escapes;
        }
        std::size_t row = 0;
        if (unfinished_.empty() && !has_extras()) {
            row = run.count - 1;
            add_rows({.record = rows_read_ + 1, .line = input_.line()}, row);
            rows_read_ += row;
            input_.pass({.size = run.starts[row * run.width] - run.starts[0], .lines = row});
        }
        for (; row < run.count && !has_kept_enough(); ++row) {
            const position where{.record = ++rows_read_, .line = input_.line()};
            input_.pass({.size = run.size_of(row)});
            if (row + 1 == run.count) {
                note_last_row(run.cell(row, 0), where);
            }
            for (const std::size_t i : unfinished_) {
                if (left_[i * run.count + row] != 0) {
                    decode(fields[i], first + row, run.cell(row, fields[i].field()), where);
                }
            }
            add_row(where);
        }
    }

    std::optional<position> read_row(std::size_t row) override {
        const std::size_t first = cells_.size();
        position where;
        for (bool is_header = true; is_header;) {
            cells_.resize(first);
            const auto split = input_.peek(cells_, row == 0 && may_read_);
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
        note_last_row(cells_[first], where);
        if (options().pad_rows && cells_.size() - first < header().size()) {
            cells_.resize(first + header().size());
        }
        if (cells_.size() - first != header().size()) {
            check_ragged(where, std::span(cells_).subspan(first));
            cells_.resize(first + header().size());
        }
        rows_.resize(row);
        rows_.emplace_back().first = static_cast<std::uint32_t>(first);
        for (field_buffer& buffer : buffers()) {
            decode(buffer, row, cells_[first + buffer.field()], where);
        }
        return where;
    }

    void note_last_row(const csv_cell& first, position where) noexcept {
        total_line_ = input_.may_end_here() && is_total(first.bytes) ? where.line : 0;
    }

    void warn_of_total() {
        if (total_line_ != 0 && rows_read_ > 1 && input_.is_at_end()) {
            warn(concern::format,
                 "line " + std::to_string(total_line_) +
                     ", the last row, looks like a total, and is read as any other row");
        }
    }

    void check_quotes(std::uint64_t line, std::span<const csv_cell> cells) {
        const auto has_backslash = [](const csv_cell& cell) {
            return !cell.quoted && cell.bytes.find(R"(\")") != npos;
        };
        if (options().quoting) {
            return;
        }
        if (swallows_rows(cells, shape_.syntax.delimiter)) {
            warn_of_row(line, concern::quoting,
                        "has a quote that joins what look like whole rows into one cell");
        } else if (std::any_of(cells.begin(), cells.end(), has_backslash)) {
            warn_of_row(line, concern::quoting,
                        "has a backslash before a quote, and both are read as text");
        }
    }

    /// Blank cells past the named columns pass only if the file's first rows had them: elsewhere
    /// they are the sign of a stray delimiter that has shifted the row.
    void check_ragged(position where, std::span<const csv_cell> cells) const {
        const std::size_t width = header().size();
        const auto is_blank = [](const csv_cell& cell) { return cell.is_blank(); };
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

    /// Whether a first cell that starts so shows that its row is neither empty nor the header.
    std::array<bool, 256> starts_data_{};
    /// The batch, row by row.
    std::vector<row_cells> rows_;
    std::vector<csv_cell> cells_;
    /// How many regular rows to look for next.
    std::size_t run_ = longest_run;
    /// How often in a row none was found, and for how many rows not to look.
    std::size_t misses_ = 0;
    std::size_t pause_ = 0;
    /// For each field and row of a run, whether its cell is still to be decoded.
    std::vector<std::uint8_t> left_;
    /// The fields that have such cells.
    std::vector<std::size_t> unfinished_;
};

} // namespace dialex::table::detail
