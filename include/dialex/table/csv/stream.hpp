#pragma once

#include <dialex/table/column.hpp>
#include <dialex/table/csv/layout.hpp>
#include <dialex/table/csv/sample.hpp>
#include <dialex/table/csv/splitter.hpp>
#include <dialex/table/source.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace dialex::table::detail {

/// A source as lines and rows, within the limits.
class csv_stream {
public:
    /// Skips a byte-order mark.
    csv_stream(std::unique_ptr<source> input, const limits& bounds, std::size_t sample_size)
        : input_(std::move(input)), limits_(bounds), sample_size_(sample_size) {
        fill(std::max<std::size_t>(sample_size_, 16));
        input_.consume(input_.bytes().size() - without_utf8_mark(input_.bytes()).size());
        check_is_text(input_.bytes());
    }

    /// It has no source, and reads what `start_over` gives it.
    explicit csv_stream(const limits& bounds) : input_(nullptr), limits_(bounds), sample_size_(0) {}

    [[nodiscard]] std::uint64_t line() const noexcept { return line_; }

    /// What has been read, and not passed.
    [[nodiscard]] std::string_view bytes() const noexcept { return input_.bytes(); }

    void start_over(std::string_view bytes) noexcept {
        input_.borrow(bytes);
        line_ = 1;
        is_stopped_ = false;
    }

    /// Whether `peek` has found that no whole row is left.
    [[nodiscard]] bool is_stopped() const noexcept { return is_stopped_; }

    /// Whether `read_more` is due, and would ask for `read_size` bytes.
    [[nodiscard]] bool wants_piece() const noexcept {
        return is_stopped_ && !input_.is_last() &&
               bytes().size() <= (std::min)(read_size, limits_.row_size);
    }

    /// `other` has read on from here.
    void go_on_after(const csv_stream& other) {
        input_.hold(other.bytes());
        line_ += other.line_ - 1;
    }

    /// Doubling what is held keeps the rescanning of a long row linear.
    void read_more() {
        const std::size_t held = input_.bytes().size();
        check_sizes(held, {});
        is_stopped_ = false;
        fill(held + (std::max)((std::min)(held, limits_.row_size - held + 2), read_size));
    }

    /// What lies ahead. Earlier views are invalidated.
    [[nodiscard]] csv_sample sample() {
        fill(sample_size_);
        return {input_.bytes(), input_.is_last(), line_, limits_.columns};
    }

    void set_syntax(csv_syntax syntax) noexcept {
        splitter_ = csv_splitter(syntax.delimiter, limits_.columns, syntax.quotes);
    }

    /// `goal` names that line, should the file end before it.
    void skip_to_line(std::uint64_t line, const std::string& goal) {
        for (; line_ < line; ++line_) {
            std::size_t end = input_.bytes().find_first_of("\r\n");
            for (; end == npos || (end + 1 == input_.bytes().size() && !input_.is_last());
                 end = input_.bytes().find_first_of("\r\n")) {
                if (input_.is_last()) {
                    refuse(fault::damaged, line_, "the file ends before " + goal);
                }
                read_more();
            }
            input_.consume(end + (input_.bytes().substr(end).starts_with("\r\n") ? 2 : 1));
        }
    }

    /// Appends the cells of the next row that is not empty, and stops in front of that row.
    /// Nothing at the end, or if more must be read and `may_read` is false.
    std::optional<split_result> peek(std::vector<csv_cell>& cells, bool may_read) {
        const std::size_t first = cells.size();
        for (; !is_at_end(); cells.resize(first)) {
            const split_result row = splitter_.split(input_.bytes(), input_.is_last(), cells);
            if (row.outcome == split_result::complete) {
                const auto added = std::span(cells).subspan(first);
                if (row.size > (std::min)(limits_.cell_size, limits_.row_size)) {
                    check_sizes(row.size, added);
                }
                if (!is_empty_row(added)) {
                    return row;
                }
                pass(row);
            } else if (row.outcome != split_result::needs_more) {
                refuse(row, cells.size() - first);
            } else if (may_read) {
                read_more();
            } else {
                cells.resize(first);
                is_stopped_ = true;
                break;
            }
        }
        return std::nullopt;
    }

    void pass(const split_result& row) noexcept {
        input_.consume(row.size);
        line_ += row.lines;
    }

    [[nodiscard]] bool is_at_end() const noexcept {
        return input_.bytes().empty() && input_.is_last();
    }

    /// False if a row that is not empty surely follows.
    [[nodiscard]] bool may_end_here() const noexcept {
        return input_.bytes().empty() ||
               !(is_digit(input_.bytes()[0]) || is_letter(input_.bytes()[0]));
    }

private:
    [[noreturn]] static void refuse(fault cause, std::uint64_t line, const std::string& why) {
        throw read_error(cause, "line " + std::to_string(line) + ": " + why);
    }

    [[noreturn]] void refuse(const split_result& row, std::size_t cells) const {
        if (row.outcome == split_result::unclosed_quote) {
            refuse(fault::damaged, line_,
                   "the quote that opens cell " + std::to_string(cells + 1) + " does not close it");
        }
        refuse(fault::limit, line_,
               "the row has more than the limit of " + std::to_string(limits_.columns) + " cells");
    }

    /// DOS ended a file with Ctrl-Z, and CP/M padded it with them.
    void fill(std::size_t count) {
        try {
            input_.fill(count);
        } catch (const read_error& failure) {
            if (line_ == 1) {
                check_is_text(input_.bytes());
            }
            refuse(failure.cause(), line_ + count_line_ends(input_.bytes()), failure.what());
        }
        const std::string_view bytes = input_.bytes();
        const std::size_t end =
            input_.is_last() ? bytes.find('\x1A', bytes.find_last_not_of("\x1A\r\n") + 1) : npos;
        input_.keep_first((std::min)(end, bytes.size()));
    }

    void check_sizes(std::size_t row_size, std::span<const csv_cell> cells) const {
        if (row_size > limits_.row_size) {
            refuse(fault::limit, line_,
                   "the row is longer than the limit of " + std::to_string(limits_.row_size) +
                       " bytes; is a quote left open?");
        }
        for (std::size_t i = 0; i < cells.size(); ++i) {
            if (cells[i].bytes.size() > limits_.cell_size) {
                refuse(fault::limit, line_,
                       "cell " + std::to_string(i + 1) + " is longer than the limit of " +
                           std::to_string(limits_.cell_size) + " bytes");
            }
        }
    }

    window input_;
    limits limits_;
    std::size_t sample_size_;
    csv_splitter splitter_{',', 0, quoting::double_quotes};
    std::uint64_t line_ = 1;
    bool is_stopped_ = false;
};

} // namespace dialex::table::detail
