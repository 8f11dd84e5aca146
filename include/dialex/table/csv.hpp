#pragma once

#include <dialex/support/platform.hpp>
#include <dialex/table/csv/line.hpp>
#include <dialex/table/csv/options.hpp>
#include <dialex/table/csv/rows.hpp>
#include <dialex/table/dates.hpp>
#include <dialex/table/numbers.hpp>
#include <dialex/table/reader.hpp>
#include <dialex/table/source.hpp>

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace dialex::table {

/// Reads delimited text in UTF-8 or in any single-byte extension of ASCII, and leaves its bytes
/// as they are. Empty rows and repeats of the header are skipped and not counted.
class csv_reader : public detail::csv_rows {
public:
    explicit csv_reader(const std::filesystem::path& path, const csv_options& given = {})
        : csv_reader(std::make_unique<file_source>(path), given) {}

    explicit csv_reader(std::unique_ptr<source> input, const csv_options& given = {})
        : csv_rows(std::move(input), given) {}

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

    [[DIALEX_DETAIL_FLATTEN]] std::optional<std::string_view> text(std::size_t row,
                                                                   std::size_t column) final {
        const detail::csv_cell cell = cell_of(row, column);
        if (cell.escape != 0) {
            return cell.unescape(unescaped_);
        }
        const bool spaced =
            shape_.space_after_delimiter && !cell.quoted && cell.bytes.starts_with(' ');
        return detail::skip_bytes(cell.bytes, spaced ? 1 : 0);
    }

    [[DIALEX_DETAIL_FLATTEN]] bool is_missing(std::size_t row, std::size_t column) override {
        const std::string_view bare = detail::trimmed(cell_of(row, column).bytes);
        return is_null(bare, column) || (bare.empty() && header()[column].type != data_type::text);
    }

    [[DIALEX_DETAIL_FLATTEN]] std::optional<std::string> number_text(std::size_t row,
                                                                     std::size_t column) override {
        const std::string_view bare = detail::trimmed(cell_of(row, column).bytes);
        return header()[column].type == data_type::number ? spell_number(bare, column, row)
                                                          : std::nullopt;
    }

    /// A row of the batch whose cells stand in the file just as `text` gives them, for copying many
    /// at once. Nothing if it has a quoted cell or a `"`, and for some other rows.
    [[nodiscard]] std::optional<csv_line> plain_line(std::size_t row) const {
        const detail::regular_rows found = regular_row(row);
        const auto lacks = [&](char quote) {
            return found.written(0, 0, found.width - 1).find(quote) == detail::npos;
        };
        const bool is_plain = found.count > 0 && !shape_.space_after_delimiter &&
                              (found.quote == 0 || lacks(found.quote)) &&
                              (shape_.syntax.quotes == quoting::double_quotes || lacks('"'));
        return is_plain ? std::optional(csv_line(found)) : std::nullopt;
    }

    // The rest lets a host share a file among its own threads. docs/tables.md has the steps.

    /// How much is read from the source at a time.
    static constexpr std::size_t piece_size = detail::read_size;

    /// As `next`, but null also where more of the source is needed.
    const columns* next_held() {
        struct restorer {
            bool& flag;
            bool old;
            ~restorer() { flag = old; }
        };
        const restorer at_end{may_read_, std::exchange(may_read_, false)};
        return next();
    }

    /// Once `next_held` is null: the start of a row that the next piece continues. Nothing if the
    /// source has ended, or the row is longer than a piece.
    [[nodiscard]] std::optional<std::string_view> unfinished_row() const noexcept {
        return input_.wants_piece() ? std::optional(input_.bytes()) : std::nullopt;
    }

    /// Reads the next piece from the source. There must be an `unfinished_row`.
    void read_piece() { input_.read_more(); }

    /// Not if `#record` is selected.
    [[nodiscard]] bool can_have_helpers() const { return !is_selected(header().size()); }

    /// A reader with the same types and selection but no source, which another thread can use. It
    /// counts rows and lines from the start of each piece.
    [[nodiscard]] std::unique_ptr<csv_reader> make_helper() const {
        if (!can_have_helpers()) {
            fail(error_kind::illegal_value, "a helper cannot know the numbers of its rows");
        }
        return std::unique_ptr<csv_reader>(new csv_reader(*this));
    }

    /// What `unfinished_row` will probably be after this piece.
    [[nodiscard]] std::string_view guess_unfinished_row(std::string_view piece) const {
        return detail::guess_last_row(piece, shape_.syntax, shape_.most_cells);
    }

    /// Has a helper read `bytes`: an unfinished row and the piece after it. They are not copied.
    void start_piece(std::string_view bytes) {
        forget_warnings_and_fault();
        input_.start_over(bytes);
        rows_read_ = total_line_ = 0;
        piece_ = bytes;
        settled_at_start_ = count_settled();
    }

    /// Goes on as if it had itself read the piece that `helper` has read to the end. It refuses if
    /// it would have read it otherwise, or if the piece has the first warning of a kind.
    [[nodiscard]] bool adopt_piece(csv_reader& helper) {
        if (helper.settled_at_start_ != count_settled() || !helper.is_settled_as(*this)) {
            helper.settle_as(*this);
            return false;
        }
        if (!input_.wants_piece() || helper.piece_.size() != input_.bytes().size() + piece_size ||
            !helper.input_.is_stopped() || !add_counts_of(helper)) {
            return false;
        }
        if (helper.rows_read_ > 0) {
            total_line_ = helper.total_line_ == 0 ? 0 : input_.line() + helper.total_line_ - 1;
        }
        rows_read_ += helper.rows_read_;
        input_.go_on_after(helper.input_);
        return true;
    }

private:
    csv_reader(const csv_reader& model) : csv_rows(model) {}

    std::string unescaped_;
    std::string_view piece_;
    std::size_t settled_at_start_ = 0;
};

} // namespace dialex::table
