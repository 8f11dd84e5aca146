#pragma once

#include "binding.hpp"
#include "commands.hpp"
#include "csv_writer.hpp"
#include "json_writer.hpp"
#include "number_text.hpp"
#include "plan.hpp"
#include "system.hpp"
#include "writer.hpp"

#include <cstddef>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

namespace cli {

/// Turns the cells and results of a row into a row of the output.
class row_output {
public:
    /// Writes the heading.
    row_output(const query_settings& asked, const bound_table& table, const query_plan& plan)
        : table_(table), rows_(table.rows()), csv_(table.file().csv()), plan_(plan),
          is_json_(asked.format == "jsonl") {
        if (is_json_) {
            writer_ = std::make_unique<json_lines_writer>();
        } else if (asked.format == "table") {
            writer_ = std::make_unique<table_writer>();
        } else {
            writer_ = std::make_unique<csv_writer>(asked.spreadsheet);
            streams_ = is_valid_utf8_ && find_stretches();
        }
        write_heading();
    }

    /// For a helper.
    row_output(const row_output& main, table::csv_reader& rows)
        : table_(main.table_), rows_(rows), csv_(&rows), plan_(main.plan_), is_json_(main.is_json_),
          streams_(main.streams_), stretches_(main.stretches_), row_(main.row_.size()) {
        catch_up_with(main);
    }

    [[nodiscard]] writer& out() const noexcept { return *writer_; }

    void catch_up_with(const row_output& main) { writer_ = main.writer_->make_helper(); }

    /// `fill(cell, output)` sets each cell that is not a column's. False if the row is too long.
    template <class Fill>
    [[nodiscard]] bool write(std::size_t row, Fill fill) {
        if (is_json_) {
            return write_json(row, fill);
        }
        std::size_t size = 0;
        for (const stretch& part : stretches_) {
            const output& each = plan_.outputs[part.position];
            if (each.from != output::origin::column) {
                fill(row_[part.position], each);
            } else if (!streams_) {
                copy(row_[part.position], each.index, row);
            }
            size += row_[part.position].text.size();
            if (size > longest_written - longest_read &&
                size + streamed_size(row, part) > longest_written) {
                return false;
            }
        }
        streams_ ? stream(row) : writer_->write(row_);
        return true;
    }

    void show(cell& to, const dialex::value& result) const {
        const language& words = table_.words();
        to.type = result.holds<double>() ? data_type::number : result.type();
        if (result.type() == data_type::number) {
            to.text = number_spelling(result.get<double>()).view();
        } else if (to.type == data_type::text && is_ascii(result.get<std::string_view>())) {
            to.text = result.get<std::string_view>();
        } else {
            to.text = table_.text().written_result(result);
        }
        if (words.is(dialect::advantage) && csv_ == nullptr) {
            to.text.erase(to.text.find_last_not_of(' ') + 1);
        } else if (words.is(dialect::micromine) && to.type == data_type::logical && !is_json_) {
            to = {result.get<bool>() ? "1" : "0", data_type::number};
        }
    }

private:
    static constexpr std::size_t longest_read = table::limits{}.row_size;
    static constexpr std::size_t longest_written = 4 * longest_read;

    /// One output, or if they are streamed, any that are neighbours in the file too.
    struct stretch {
        std::size_t position = 0;
        std::size_t count = 1;
    };

    /// False if a column is written twice, so that the size of a row read does not bound theirs.
    bool find_stretches() {
        std::set<std::size_t> seen;
        std::optional<std::size_t> next_column;
        for (std::size_t i = 0; i < plan_.outputs.size(); ++i) {
            const output& each = plan_.outputs[i];
            const bool is_column = each.from == output::origin::column;
            if (is_column && !seen.insert(each.index).second) {
                stretches_.clear();
                return false;
            }
            if (is_column && each.index == next_column) {
                ++stretches_.back().count;
            } else {
                stretches_.push_back({i});
            }
            next_column = is_column ? std::optional(each.index + 1) : std::nullopt;
        }
        return true;
    }

    void write_heading() {
        std::set<std::string> keys;
        std::vector<cell> heading;
        for (const output& each : plan_.outputs) {
            const bool is_unfit_key =
                is_json_ && (!keys.insert(each.name).second || each.name.empty());
            if (!streams_) {
                stretches_.push_back({heading.size()});
            }
            if (each.from != output::origin::column) {
                heading.push_back({table_.text().written_name(each.name)});
            } else if (is_unfit_key) {
                heading.push_back({table_.field_name(each.index)});
            } else {
                heading.push_back({table_.text().written_heading(rows_.header()[each.index].name)});
            }
        }
        writer_->write(heading);
        row_.resize(heading.size());
    }

    /// A column's cell in the output's encoding. `store` may hold it.
    [[nodiscard]] std::string_view text_of(std::size_t index, std::size_t row,
                                           std::string& store) const {
        if (is_valid_utf8_) {
            return *csv_->text(row, index);
        }
        const std::string_view text = rows_.text(row, index).value_or("");
        return is_ascii(text) ? text
                              : std::string_view(store = table_.text().written_cell(text, index));
    }

    void copy(cell& to, std::size_t index, std::size_t row) const {
        to.type = rows_.header()[index].type;
        to.text = text_of(index, row, to.text);
    }

    /// JSON gets the number that expressions see, and the other formats the cell's own text.
    template <class Fill>
    [[nodiscard]] bool write_json(std::size_t row, Fill& fill) {
        auto& to = static_cast<json_lines_writer&>(*writer_);
        const std::size_t start = to.start_row();
        std::size_t size = 0;
        try {
            for (std::size_t i = 0; i < row_.size() && size <= longest_written; ++i) {
                const auto put = [&](std::string_view text, data_type type) {
                    if ((size += text.size()) <= longest_written) {
                        to.put(i, text, type);
                    }
                };
                const output& each = plan_.outputs[i];
                if (each.from != output::origin::column) {
                    fill(row_[i], each);
                    put(row_[i].text, row_[i].type);
                    continue;
                }
                const data_type type = rows_.header()[each.index].type;
                if (const auto number = type == data_type::number
                                            ? rows_.number_text(row, each.index)
                                            : std::nullopt) {
                    put(*number, type);
                    continue;
                }
                const data_type shown = rows_.is_missing(row, each.index) ? data_type::null
                                        : type == data_type::number       ? data_type::text
                                                                          : type;
                put(text_of(each.index, row, row_[i].text), shown);
            }
        } catch (...) {
            to.drop_row(start);
            throw;
        }
        size <= longest_written ? to.end_row() : to.drop_row(start);
        to.pass_on();
        return size <= longest_written;
    }

    /// Of the columns up to the end of `last`.
    [[nodiscard]] std::size_t streamed_size(std::size_t row, const stretch& last) const {
        std::size_t size = 0;
        for (std::size_t i = 0; streams_ && i < last.position + last.count; ++i) {
            const output& each = plan_.outputs[i];
            size += each.from == output::origin::column ? csv_->text(row, each.index)->size() : 0;
        }
        return size;
    }

    CLI_FLATTEN void stream(std::size_t row) {
        auto& to = static_cast<csv_writer&>(*writer_);
        const std::optional<table::csv_line> line = csv_->plain_line(row);
        const std::size_t start = to.start_row();
        for (const stretch& part : stretches_) {
            const output& each = plan_.outputs[part.position];
            const std::size_t last = each.index + part.count - 1;
            if (each.from != output::origin::column) {
                to.put(row_[part.position].text);
            } else if (!line || !to.put_plain(*line, each.index, last, csv_->delimiter())) {
                for (std::size_t i = each.index; i <= last; ++i) {
                    to.put(line ? line->cells(i, i) : *csv_->text(row, i));
                }
            }
        }
        to.end_row(start);
        to.pass_on();
    }

    const bound_table& table_;
    table::reader& rows_;
    table::csv_reader* csv_;
    const query_plan& plan_;
    bool is_json_;
    bool is_valid_utf8_ = table_.file().gives_valid_utf8();
    /// Whether columns go from a CSV file's own bytes to CSV output, and not through `row_`.
    bool streams_ = false;
    std::vector<stretch> stretches_;
    std::unique_ptr<writer> writer_;
    std::vector<cell> row_;
};

} // namespace cli
