#pragma once

#include <dialex/table/csv_options.hpp>
#include <dialex/table/dates.hpp>
#include <dialex/table/detail/csv_layout.hpp>
#include <dialex/table/detail/csv_splitter.hpp>
#include <dialex/table/detail/csv_survey.hpp>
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
/// as they are. Empty rows are skipped and not counted.
class csv_reader : public reader {
public:
    explicit csv_reader(const std::filesystem::path& path, const csv_options& options = {})
        : csv_reader(std::make_unique<file_source>(path), options) {}

    explicit csv_reader(std::unique_ptr<source> input, const csv_options& options = {})
        : options_(options), input_(std::move(input)) {
        fill(std::max<std::size_t>(options_.sample_size, 16));
        skip_preamble();
        delimiter_ = options_.delimiter ? *options_.delimiter : detail::find_delimiter(sample());
        splitter_ = detail::csv_splitter(delimiter_, options_.limits.columns);
        survey(read_header());
    }

    [[nodiscard]] char delimiter() const noexcept { return delimiter_; }

    /// The line on which the header starts, or 0 if there is none.
    [[nodiscard]] std::uint64_t header_line() const noexcept { return header_line_; }

    /// Whether the header is a guess: rows above it were taken for titles, or it is all values.
    [[nodiscard]] bool header_is_doubtful() const noexcept { return header_is_doubtful_; }

    /// Declares a column to be text, number, logical, date, timestamp or time. Every cell must then
    /// fit. Micromine gets text and numbers as such, and the others spelt in a standard way, as
    /// MVBasic gets them all. Numbers declared as dates are YYYYMMDD or a spreadsheet's day counts.
    /// Call it before `select`, which it undoes.
    void set_type(std::size_t index, data_type type) {
        if (type == data_type::decimal || type == data_type::raw || type >= data_type::null) {
            fail(error_kind::type, "a CSV column cannot have that type");
        }
        std::vector<column> changed(header().begin(), header().end());
        changed.at(index).type = type;
        changed[index].other_types.clear();
        changed[index].misleading_as_text = false;
        declared_[index] = true;
        notations_[index].has_serial_dates = header()[index].type == data_type::number;
        std::vector<std::string> names;
        for (const field_info& field : schema().fields()) {
            names.push_back(field.name);
        }
        define_fields(std::move(changed), std::move(names));
    }

    std::optional<std::string_view> text(std::size_t row, std::size_t column) override {
        if (column >= header().size()) {
            throw std::out_of_range("the table has no such column");
        }
        const detail::csv_cell& cell = cells_.at(row * header().size() + column);
        if (cell.has_doubled_quotes) {
            return spelling_ = cell.unescaped();
        }
        const bool spaced = space_after_delimiter_ && !cell.quoted && cell.bytes.starts_with(' ');
        return cell.bytes.substr(spaced ? 1 : 0);
    }

private:
    using outcome = detail::split_result;

    [[nodiscard]] detail::csv_sample sample() const noexcept {
        return {input_.bytes(), input_.is_last(), line_, options_.limits.columns};
    }

    [[noreturn]] static void refuse_line(fault cause, std::uint64_t line, const std::string& why) {
        throw read_error(cause, "line " + std::to_string(line) + ": " + why);
    }

    void fill(std::size_t count) {
        try {
            input_.fill(count);
        } catch (const read_error& failure) {
            if (line_ == 1) {
                detail::check_is_text(input_.bytes());
            }
            refuse_line(failure.cause(), line_ + detail::count_line_ends(input_.bytes()),
                        failure.what());
        }
    }

    /// Skips a byte-order mark, Excel's "sep=;" and the lines above a stated header.
    void skip_preamble() {
        input_.consume(input_.bytes().starts_with("\xEF\xBB\xBF") ? 3 : 0);
        const std::string_view head = input_.bytes();
        detail::check_is_text(head);
        std::uint64_t first_line = options_.header_line.value_or(0);
        if (head.starts_with("sep=") && head.find_first_of("\r\n") == 5) {
            options_.delimiter = options_.delimiter.value_or(head[4]);
            first_line = std::max<std::uint64_t>(first_line, 2);
        }
        for (; line_ < first_line; ++line_) {
            std::size_t end = input_.bytes().find_first_of("\r\n");
            for (; end >= input_.bytes().size() - 1 || input_.bytes().empty();
                 end = input_.bytes().find_first_of("\r\n")) {
                if (input_.is_last()) {
                    refuse_line(fault::damaged, line_, "the file ends before its header");
                }
                read_more();
            }
            input_.consume(end + (input_.bytes().substr(end).starts_with("\r\n") ? 2 : 1));
        }
        fill(options_.sample_size);
    }

    std::vector<column> read_header() {
        const bool has_header = options_.header_line != 0U;
        const std::vector<detail::sampled_row> rows = detail::first_rows(sample(), delimiter_);
        const std::size_t titles = options_.header_line ? 0 : detail::find_header(rows);
        if (titles > 0) {
            input_.consume(rows[titles - 1].end);
            line_ = rows[titles - 1].next_line;
        }
        const auto row = split_row(true);
        if (!row) {
            throw read_error(fault::damaged, "the file is empty: it has no header");
        }
        std::vector<column> header;
        for (const detail::csv_cell& cell : cells_) {
            header.push_back({has_header ? std::string(detail::trimmed(cell.unescaped())) : ""});
        }
        const auto is_spaced = [](const auto& cell) { return cell.bytes.starts_with(' '); };
        space_after_delimiter_ = cells_.size() > 1 && !options_.keep_spaces &&
                                 std::all_of(cells_.begin() + 1, cells_.end(), is_spaced);
        header_is_doubtful_ =
            titles > 0 ||
            (!options_.header_line && std::all_of(cells_.begin(), cells_.end(), detail::is_value));
        if (has_header) {
            header_line_ = line_;
            pass(*row);
        }
        return header;
    }

    void survey(std::vector<column> header) {
        fill(options_.sample_size);
        // One more, for a delimiter that ends every row but the header.
        std::vector<detail::column_survey> surveys(header.size() + 1);
        bool all_longer = true;
        bool any = false;
        detail::for_each_row(sample(), delimiter_, [&](const detail::sampled_row& row) {
            const std::size_t width = row.cells.size();
            any = true;
            all_longer = all_longer && width == surveys.size();
            if (width == header.size() || all_longer ||
                (options_.pad_rows && width < header.size())) {
                for (std::size_t i = 0; i < width; ++i) {
                    surveys[i].add(detail::trimmed(row.cells[i].bytes), row.line);
                }
            }
            return true;
        });
        most_cells_ = header.size() + (any && all_longer ? 1 : 0);
        while (header.size() > 1 && header_line_ != 0 && header.back().name.empty() &&
               surveys[header.size() - 1].is_blank()) {
            header.pop_back();
        }
        const char file_mark = detail::agreed_mark(surveys, delimiter_);
        for (std::size_t i = 0; i < header.size(); ++i) {
            notations_.push_back(surveys[i].conclude(header[i], options_, delimiter_, file_mark));
        }
        declared_.assign(header.size(), options_.dialect == dialect::advantage);
        std::vector<std::string> names = detail::distinct_names(header, options_.dialect);
        define_fields(std::move(header), std::move(names));
    }

    void define_fields(std::vector<column> header, std::vector<std::string> names) {
        const bool micromine = options_.dialect == dialect::micromine;
        dialex::schema layout;
        for (std::size_t i = 0; i < header.size(); ++i) {
            const bool typed = options_.dialect == dialect::advantage ||
                               (micromine && declared_[i] && header[i].type == data_type::number);
            const data_type type = typed ? header[i].type : data_type::text;
            layout.add(std::move(names[i]), type,
                       {.nullable = type == data_type::number || type == data_type::logical,
                        .untyped = micromine && !declared_[i]});
        }
        define(std::move(header), std::move(layout), false);
    }

    void check_values(std::size_t column) const override {
        const detail::csv_notation& notation = notations_[column];
        const data_type type = declared_[column] ? header()[column].type : data_type::number;
        if (type == data_type::number && notation.number_doubt) {
            throw read_error(*notation.number_doubt);
        }
        if ((type == data_type::date || type == data_type::timestamp) && notation.date_doubt) {
            throw read_error(*notation.date_doubt);
        }
    }

    void check_row_size(std::size_t size) const {
        if (size > options_.limits.row_size) {
            refuse_line(fault::limit, line_,
                        "the row is longer than the limit of " +
                            std::to_string(options_.limits.row_size) +
                            " bytes; is a quote left open?");
        }
    }

    /// Doubling what is held keeps the rescanning of a long row linear.
    void read_more() {
        const std::size_t held = input_.bytes().size();
        check_row_size(held);
        fill(held +
             std::max(std::min(held, options_.limits.row_size - held + 2), detail::read_size));
    }

    void pass(const outcome& row) noexcept {
        input_.consume(row.size);
        line_ += row.lines;
    }

    /// Appends the cells of the next row that is not empty, and stops in front of that row.
    std::optional<outcome> split_row(bool may_read) {
        const std::size_t first = cells_.size();
        for (; !input_.bytes().empty() || !input_.is_last(); cells_.resize(first)) {
            const outcome row = splitter_.split(input_.bytes(), input_.is_last(), cells_);
            if (row.outcome == outcome::unclosed_quote) {
                refuse_line(fault::damaged, line_,
                            "the quote that opens cell " +
                                std::to_string(cells_.size() - first + 1) + " does not close it");
            }
            if (row.outcome == outcome::too_many_cells) {
                refuse_line(fault::limit, line_,
                            "the row has more than the limit of " +
                                std::to_string(options_.limits.columns) + " cells");
            }
            if (row.outcome == outcome::needs_more) {
                if (!may_read) {
                    break;
                }
                read_more();
                continue;
            }
            const auto cells = std::span(cells_).subspan(first);
            check_row_size(row.size);
            if (row.size > options_.limits.cell_size) {
                check_cell_sizes(cells);
            }
            if (!detail::is_empty_row(cells)) {
                return row;
            }
            pass(row);
        }
        return std::nullopt;
    }

    void check_cell_sizes(std::span<const detail::csv_cell> cells) const {
        for (std::size_t i = 0; i < cells.size(); ++i) {
            if (cells[i].bytes.size() > options_.limits.cell_size) {
                refuse_line(fault::limit, line_,
                            "cell " + std::to_string(i + 1) + " is longer than the limit of " +
                                std::to_string(options_.limits.cell_size) + " bytes");
            }
        }
    }

    std::optional<position> read_row(std::size_t row) override {
        const std::size_t first = row * header().size();
        cells_.resize(first);
        const auto split = split_row(row == 0);
        if (!split) {
            return std::nullopt;
        }
        const position where{.record = ++rows_read_, .line = line_};
        pass(*split);
        if (options_.pad_rows && cells_.size() - first < header().size()) {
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

    void decode(detail::field_buffer& buffer, std::size_t row, const detail::csv_cell& cell,
                position where) {
        const std::size_t index = buffer.field();
        const column& about = header()[index];
        const std::string_view bytes =
            cell.has_doubled_quotes ? keep(cell.unescaped()) : cell.bytes;
        const std::string_view bare = detail::trimmed(bytes);
        if (!declared_[index] || about.type == data_type::text) {
            const bool as_written = cell.quoted || options_.keep_spaces;
            const auto number = declared_[index] ? std::nullopt : respelt(bare, index, where);
            return put_text(buffer, row, number ? *number : as_written ? bytes : bare);
        }
        if (bare.empty()) {
            return buffer.put_blank(row, true);
        }
        const auto put = [&]<class T>(std::optional<T> parsed, auto spell) {
            if (!parsed) {
                refuse_cell(where, index, fault::bad_cell,
                            detail::excerpt(bare) + " is not a " +
                                std::string(name_of(about.type)));
            }
            buffer.type() == data_type::text ? put_text(buffer, row, keep(spell(*parsed)))
                                             : buffer.put<T>(row, parsed);
        };
        const auto iso = [](auto parsed) { return iso_text(parsed); };
        switch (about.type) {
        case data_type::number:
            return put(parse_number(bare, about.decimal_mark),
                       [&](double) { return plain_number(bare, about.decimal_mark).value_or(""); });
        case data_type::logical:
            return put(parse_logical(bare), [&](bool truth) {
                const bool digit = options_.dialect == dialect::mvbasic;
                return truth ? (digit ? "1" : "true") : (digit ? "0" : "false");
            });
        case data_type::time: return put(parse_time(bare), iso);
        case data_type::timestamp: return put(moment_in(bare, index, where), iso);
        default: {
            const auto moment = moment_in(bare, index, where);
            const bool whole_day = moment && moment->time == time_of_day{};
            return put(whole_day ? std::optional(moment->date) : std::nullopt, iso);
        }
        }
    }

    /// A number with a decimal comma or thousands separators, as the dialects spell it.
    std::optional<std::string_view> respelt(std::string_view text, std::size_t index,
                                            position where) {
        const char mark = header()[index].decimal_mark;
        const auto is_foreign = [mark](char c) {
            return c == ',' || c == '\'' || !detail::is_ascii(c) ||
                   (mark == ',' && (c == '.' || c == ' '));
        };
        if (!notations_[index].has_numbers || std::none_of(text.begin(), text.end(), is_foreign)) {
            return std::nullopt;
        }
        if (auto plain = plain_number(text, mark)) {
            return keep(*std::move(plain));
        }
        if (mark == '.' && delimiter_ != ',' && !options_.decimal_mark && plain_number(text, ',')) {
            refuse_cell(where, index, fault::decimal_mark,
                        detail::excerpt(text) +
                            " has a decimal comma, unlike the numbers before it");
        }
        return std::nullopt;
    }

    [[nodiscard]] std::optional<timestamp> moment_in(std::string_view text, std::size_t index,
                                                     position where) const {
        const auto date = detail::scan_date(text);
        const auto order = notations_[index].order;
        if (!date) {
            return notations_[index].has_serial_dates
                       ? detail::spreadsheet_date(parse_number(text, header()[index].decimal_mark))
                       : std::nullopt;
        }
        const int epoch = options_.epoch.value_or(0);
        if (date->has_short_year() && !options_.epoch) {
            refuse_cell(where, index, fault::century, detail::excerpt(text) + " has no century");
        }
        const auto moment = date->resolve(order.value_or(date_order::day_month_year), epoch);
        if (!order && !date->order && moment != date->resolve(date_order::month_day_year, epoch)) {
            refuse_cell(where, index, fault::date_order,
                        detail::excerpt(text) + " is not spelt like the dates before it");
        }
        return moment;
    }

    csv_options options_;
    detail::window input_;
    char delimiter_ = ',';
    detail::csv_splitter splitter_{',', 0};
    std::uint64_t line_ = 1;
    std::uint64_t header_line_ = 0;
    std::uint64_t rows_read_ = 0;
    std::size_t most_cells_ = 0;
    bool header_is_doubtful_ = false;
    bool space_after_delimiter_ = false;
    std::vector<detail::csv_notation> notations_;
    /// Whether every cell of a column must fit its type.
    std::vector<bool> declared_;
    /// The batch, row by row.
    std::vector<detail::csv_cell> cells_;
    std::string spelling_;
};

} // namespace dialex::table
