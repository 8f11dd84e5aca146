#pragma once

#include <dialex/table/error.hpp>
#include <dialex/table/gslib/lines.hpp>
#include <dialex/table/lab_codes.hpp>
#include <dialex/table/reader.hpp>
#include <dialex/table/source.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace dialex::table::detail {

/// A GSLIB file as CSV. Each line keeps its number, so the names come on the last of their lines.
class gslib_source final : public source {
public:
    /// The first cell of a column that looks like a code for a missing value.
    struct sighting {
        std::uint64_t line = 0;
        std::size_t column = 0;
        std::string cell;
    };

    gslib_source(std::unique_ptr<source> input, const limits& most,
                 std::vector<std::string> null_words)
        : input_(std::move(input)), longest_(most.row_size), null_words_(std::move(null_words)) {
        next_line();
        const std::size_t count = gslib_count(next_line().value_or(""));
        if (count == 0) {
            throw read_error(fault::unsupported, "this is not a GSLIB file: its second line does "
                                                 "not start with a count of columns");
        }
        if (count > most.columns) {
            refuse(fault::limit,
                   "there are more columns than the limit of " + std::to_string(most.columns));
        }
        read_names(count);
    }

    [[nodiscard]] std::uint64_t header_line() const noexcept { return has_code_.size() + 2; }

    /// Calls `listener` with the sightings so far, and with each later one.
    void listen(std::function<void(const sighting&)> listener) {
        listener_ = std::move(listener);
        std::for_each(unheard_.begin(), unheard_.end(), listener_);
    }

    std::size_t read(std::span<char> buffer) override {
        if (sent_ == text_.size()) {
            text_.clear();
            sent_ = 0;
            for (auto line = next_line(); line; line = next_line(false)) {
                append_row(*line);
            }
        }
        const std::size_t count = text_.copy(buffer.data(), buffer.size(), sent_);
        sent_ += count;
        return count;
    }

private:
    [[noreturn]] void refuse(fault cause, const std::string& why) const {
        throw read_error(cause, "line " + std::to_string(line_) + ": " + why);
    }

    /// Nothing at the end, or if the line has yet to be read and `may_read` is false.
    std::optional<std::string_view> next_line(bool may_read = true) {
        for (;;) {
            std::string_view rest = input_.bytes();
            const std::string_view line = take_line(rest);
            const bool is_whole = !rest.empty() || input_.is_last();
            if (input_.bytes().empty() && is_whole) {
                return std::nullopt;
            }
            if (is_whole && line.size() <= longest_) {
                input_.consume(input_.bytes().size() - rest.size());
                ++line_;
                return line;
            }
            if (!may_read) {
                return std::nullopt;
            }
            if (line.size() > longest_) {
                throw read_error(fault::limit, "a line is longer than the limit of " +
                                                   std::to_string(longest_) + " bytes");
            }
            input_.fill((std::max)(read_size, 2 * input_.bytes().size()));
        }
    }

    void read_names(std::size_t count) {
        text_.assign(count + 1, '\n');
        for (std::size_t i = 0; i < count; ++i) {
            const auto name = next_line();
            if (!name) {
                refuse(fault::damaged, "the file ends after " + std::to_string(i) + " of its " +
                                           std::to_string(count) + " names");
            }
            append_cell(trimmed(*name), true);
            if (text_.size() - count > longest_) {
                refuse(fault::limit, "the names are longer than the limit of " +
                                         std::to_string(longest_) + " bytes");
            }
        }
        text_.back() = '\n';
        has_code_.assign(count, false);
    }

    void append_row(std::string_view line) {
        split_gslib_row(line, has_code_.size(), cells_);
        for (std::size_t i = 0; i < cells_.size(); ++i) {
            const auto respelt = with_c_exponent(cells_[i]);
            const std::string_view cell = respelt ? *respelt : cells_[i];
            append_cell(cell, false);
            if (i < has_code_.size() && !has_code_[i]) {
                look_for_code(i, cell);
            }
        }
        text_.resize(text_.size() - (cells_.empty() ? 0 : 1));
        text_ += '\n';
    }

    void append_cell(std::string_view cell, bool is_name) {
        const auto is_special = [](char c) { return c == ',' || c == '"'; };
        if (!is_name && std::none_of(cell.begin(), cell.end(), is_special)) {
            text_.append(cell) += ',';
            return;
        }
        text_ += '"';
        for (const char c : cell) {
            text_.append(c == '"' ? 2 : 1, c);
        }
        text_ += "\",";
    }

    void look_for_code(std::size_t column, std::string_view cell) {
        if (is_missing_value_code(cell) && !is_null_word(null_words_, cell)) {
            has_code_[column] = true;
            const sighting seen{line_, column, std::string(cell)};
            listener_ ? listener_(seen) : unheard_.push_back(seen);
        }
    }

    window input_;
    std::size_t longest_;
    std::vector<std::string> null_words_;
    std::uint64_t line_ = 0;
    std::vector<std::string_view> cells_;
    std::string text_;
    std::size_t sent_ = 0;
    /// One for each column.
    std::vector<bool> has_code_;
    std::vector<sighting> unheard_;
    std::function<void(const sighting&)> listener_;
};

} // namespace dialex::table::detail
