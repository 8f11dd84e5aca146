#pragma once

#include <dialex/rows/columns.hpp>
#include <dialex/rows/schema.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/table/column.hpp>
#include <dialex/table/error.hpp>
#include <dialex/table/field_buffer.hpp>
#include <dialex/table/lab_codes.hpp>
#include <dialex/table/warning.hpp>
#include <dialex/values/data_type.hpp>
#include <dialex/values/value.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <functional>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace dialex::table {

/// A table read once, front to back, in batches of bounded size.
class reader {
public:
    reader& operator=(const reader&) = delete;
    virtual ~reader() = default;

    [[nodiscard]] std::span<const column> header() const noexcept { return header_; }

    /// A field for each column, under a distinct name, and then `#record` and (DBF) `#deleted`.
    /// Last comes a text field for each column that `keeps_spelling`, under that column's name.
    [[nodiscard]] const dialex::schema& schema() const noexcept { return batch_.schema(); }

    /// Adds to the fields that `next` decodes, which are none at first. Throws `read_error` if one
    /// cannot be decoded: its memo file is missing, say, or its dates are ambiguous.
    void select(std::span<const std::size_t> fields) {
        for (const std::size_t field : fields) {
            if (field >= schema().fields().size()) {
                fail(error_kind::unknown_name, "the table has no field " + std::to_string(field));
            }
            if (field < header_.size()) {
                check_values(field);
                review(field);
            }
            if (field < selected_.size() && !selected_[field]) {
                selected_[field] = true;
                (field < header_.size() ? buffers_ : extras_)
                    .emplace_back(field, schema().fields()[field], batch_rows());
            }
        }
    }

    /// The column that a field shows; nothing for `#record` and the like.
    [[nodiscard]] std::optional<std::size_t> column_of(std::size_t field) const noexcept {
        if (field >= first_spelling_ && field < selected_.size()) {
            return spelt_columns_[field - first_spelling_];
        }
        return field < header_.size() ? std::optional(field) : std::nullopt;
    }

    /// Gives a field another name, for expressions that are compiled afterwards.
    void rename(std::size_t field, const std::string& name) {
        dialex::schema layout;
        for (const field_info& each : schema().fields()) {
            const std::size_t index = layout.fields().size();
            layout.add(column_of(index).value_or(index) == field ? name : each.name, each.type,
                       each.traits);
        }
        batch_ = columns(std::move(layout), 0);
    }

    /// Appends a field of the host's own, such as a computed column, and returns its index. The
    /// host binds it in a copy of each batch. Setting a column's type removes it.
    std::size_t add_field(const field_info& field) { return add_fields({&field, 1}); }

    /// The same for many. Returns the index of the first.
    std::size_t add_fields(std::span<const field_info> fields) {
        dialex::schema layout = schema();
        for (const field_info& field : fields) {
            layout.add(field.name, field.type, field.traits);
        }
        batch_ = columns(std::move(layout), 0);
        return schema().fields().size() - fields.size();
    }

    /// Passes every selected text through `convert`, as for a change of character set.
    void convert_text(std::function<std::string(std::string_view)> convert) {
        convert_ = std::move(convert);
    }

    /// The next rows, valid until the next call; null at the end. A fault is thrown only once the
    /// rows before it have been returned. After a `skippable` one, the next call goes on.
    const columns* next() {
        places_.clear();
        kept_.clear();
        kept_size_ = 0;
        if (!pending_) {
            fill_batch();
        }
        if (places_.empty() && pending_) {
            const read_error failure = *pending_;
            if (failure.skippable()) {
                pending_.reset();
            }
            throw read_error(failure);
        }
        batch_.reset(places_.size());
        for (auto* const group : {&buffers_, &extras_}) {
            for (detail::field_buffer& buffer : *group) {
                buffer.bind_to(batch_);
            }
        }
        return places_.empty() ? nullptr : &batch_;
    }

    /// Makes `into`, which has this schema, hold these rows of the current batch. It is valid until
    /// the next call of this or of `next`.
    void gather(std::span<const std::size_t> rows, columns& into) {
        const auto is_outside = [this](std::size_t row) { return row >= places_.size(); };
        if (rows.size() > places_.size() || std::any_of(rows.begin(), rows.end(), is_outside)) {
            fail(error_kind::illegal_value, "the batch has no such rows");
        }
        into.reset(rows.size());
        for (auto* const group : {&buffers_, &extras_}) {
            for (detail::field_buffer& buffer : *group) {
                const std::size_t field = buffer.field();
                detail::field_buffer& copy =
                    gathered_.try_emplace(field, field, schema().fields()[field], batch_rows())
                        .first->second;
                copy.gather(buffer, rows);
                copy.bind_to(into);
            }
        }
    }

    /// Any cell of the current batch, selected or not: in the file's own bytes and without a DBF's
    /// padding. Binary values are spelt out. Nothing for NULL. The view lasts until the next call.
    [[nodiscard]] virtual std::optional<std::string_view> text(std::size_t row,
                                                               std::size_t column) = 0;

    /// What expressions see in a selected field of the current batch.
    [[nodiscard]] value cell_value(std::size_t row, std::size_t field) const {
        if (field >= selected_.size() || !selected_[field] || row >= batch_.size()) {
            fail(error_kind::illegal_value, "the batch has no such row or selected field");
        }
        const dialex::detail::column_view view = views_of(batch_)[field];
        const data_type type = view.format->type;
        return dialex::detail::visit_type(type, [&]<class T>(T cell) {
            bool present = false;
            view.format->reader({type, dialex::detail::aspect::presence})(view, row, 1, &present,
                                                                          nullptr);
            view.format->reader({type})(view, row, 1, &cell, nullptr);
            return present ? value(cell) : value();
        });
    }

    /// Whether a cell of the current batch is NULL, or stands for no value.
    [[nodiscard]] virtual bool is_missing(std::size_t row, std::size_t column) {
        return !text(row, column);
    }

    /// The number that expressions see in a cell, as C spells it and with the cell's own digits.
    /// Nothing for any other cell, or if that spelling would lose something, as of 0071.
    [[nodiscard]] virtual std::optional<std::string> number_text(std::size_t row,
                                                                 std::size_t column) {
        const auto cell =
            header_.at(column).type == data_type::number ? text(row, column) : std::nullopt;
        return cell ? plain_number(*cell, header_[column].decimal_mark) : std::nullopt;
    }

    /// Throws now the `read_error` that `text` would throw for every cell of this column.
    virtual void check_text(std::size_t /*column*/) const {}

    /// Names a row of the current batch for a message: "record 5" or "row 5 (line 7)".
    [[nodiscard]] std::string place(std::size_t row) const { return describe(places_.at(row)); }

    /// What has been guessed, or could not be read as it stands, so far. Cells count only in
    /// selected fields, so ask again after the last batch.
    [[nodiscard]] std::vector<read_warning> warnings() const { return log_.entries(); }

protected:
    struct position {
        std::uint64_t record = 0;
        /// 0 in a file that has no lines.
        std::uint64_t line = 0;
        bool deleted = false;
    };

    reader() = default;
    reader(const reader&) = default;

    /// May add up to `most` rows at once, each with `add_row`. If not, `read_row` is called.
    virtual bool read_rows(std::size_t /*first*/, std::size_t /*most*/) { return false; }

    /// Decodes one more row into `buffers()`. Nothing at the end, or if the batch has rows and
    /// reading on would move their bytes.
    virtual std::optional<position> read_row(std::size_t row) = 0;
    virtual void check_values(std::size_t column) const = 0;

    /// Notes that a column is about to be read, for warnings that concern it as a whole.
    virtual void review(std::size_t /*column*/) {}

    /// A cell as it was written, valid until the next batch.
    virtual std::string_view spelling(std::size_t row, std::size_t column) {
        return keep(std::string(text(row, column).value_or("")));
    }

    /// `fields` has one for each column. Any selection is forgotten.
    void define(std::vector<column> header, const dialex::schema& fields, bool has_deleted) {
        first_spelling_ = header.size() + (has_deleted ? 2 : 1);
        dialex::schema layout;
        spelt_columns_.clear();
        for (std::size_t i = 0; i < header.size(); ++i) {
            field_info field = fields.fields()[i];
            if (header[i].keeps_spelling) {
                field.traits.written_field =
                    static_cast<std::uint32_t>(first_spelling_ + spelt_columns_.size());
                spelt_columns_.push_back(i);
            }
            layout.add(std::move(field.name), field.type, field.traits);
        }
        layout.add(std::string(record_number_field), data_type::number);
        if (has_deleted) {
            layout.add(std::string(deleted_field), data_type::logical);
        }
        for (const std::size_t i : spelt_columns_) {
            layout.add(fields.fields()[i].name, data_type::text);
        }
        header_ = std::move(header);
        selected_.assign(layout.fields().size(), false);
        buffers_.clear();
        extras_.clear();
        gathered_.clear();
        batch_ = columns(std::move(layout), 0);
    }

    [[nodiscard]] std::span<detail::field_buffer> buffers() noexcept { return buffers_; }
    [[nodiscard]] bool is_selected(std::size_t field) const { return selected_.at(field); }
    [[nodiscard]] position position_of(std::size_t row) const { return places_.at(row); }
    [[nodiscard]] std::size_t kept_size() const noexcept { return kept_size_; }

    [[nodiscard]] bool has_kept_enough() const noexcept {
        return kept_size_ >= std::size_t{1} << 20;
    }
    [[nodiscard]] bool converts_text() const noexcept { return static_cast<bool>(convert_); }

    /// Ends a row whose `buffers()` are filled.
    void add_row(position where) {
        if (has_extras()) {
            fill_extras(where);
        }
        position& added = places_.emplace_back();
        added.record = where.record;
        added.line = where.line;
        added.deleted = where.deleted;
    }

    /// Whether a field is selected that `add_row` fills.
    [[nodiscard]] bool has_extras() const noexcept { return !extras_.empty(); }

    /// Ends rows of one line each, where there are no such fields.
    void add_rows(position first, std::size_t count) {
        places_.resize(places_.size() + count);
        for (position& added : std::span(places_).last(count)) {
            added.record = first.record++;
            added.line = first.line++;
        }
    }

    void forget_warnings_and_fault() {
        log_ = {};
        pending_.reset();
    }

    [[nodiscard]] bool add_counts_of(const reader& later) { return log_.add_counts_of(later.log_); }

    /// Holds `text` until the next batch.
    std::string_view keep(std::string text) {
        kept_size_ += text.size();
        return kept_.emplace_back(std::move(text));
    }

    [[nodiscard]] std::string converted(std::string_view text) const {
        return convert_ ? convert_(text) : std::string(text);
    }

    void put_text(detail::field_buffer& buffer, std::size_t row, std::string_view text) {
        const std::string_view seen = convert_ ? keep(convert_(text)) : text;
        buffer.with_cells<std::string_view>(
            [&]<class Cell>(Cell* cells) { ::new (cells + row) Cell(seen); });
    }

    static std::string describe(position where) {
        const std::string number = std::to_string(where.record);
        return where.line == 0 ? "record " + number
                               : "row " + number + " (line " + std::to_string(where.line) + ")";
    }

    [[nodiscard]] std::string describe(std::size_t column) const {
        const std::string& name = header_[column].name;
        return "column " + (name.empty() ? std::to_string(column + 1) : name);
    }

    [[noreturn]] void refuse_cell(position where, std::size_t column, fault cause,
                                  const std::string& why) const {
        throw read_error(cause, describe(where) + ", " + describe(column) + ": " + why, true);
    }

    /// About the file, or a column as a whole. The same message is recorded once.
    void warn(concern cause, std::string message, std::optional<std::size_t> column = {}) {
        log_.add({cause, std::move(message), column});
    }

    /// Counts a cell. Only the first of each column and cause is described: `why` follows the cell
    /// in the message, as in "is not a number".
    void warn_of_cell(position where, std::size_t column, concern cause, std::string_view cell,
                      std::string_view why) {
        log_.count(column, cause, [&] {
            return describe(where) + ", " + describe(column) + ": " + detail::excerpt(cell) + ' ' +
                   std::string(why);
        });
    }

    /// Counts a row, in the same way.
    void warn_of_row(std::uint64_t line, concern cause, std::string_view why) {
        log_.count(std::nullopt, cause,
                   [&] { return "line " + std::to_string(line) + ' ' + std::string(why); });
    }

    /// What Micromine makes of a cell that is neither blank nor a number in a numeric column.
    std::optional<double> read_code(position where, std::size_t column, std::string_view cell,
                                    bool out_of_range) {
        if (!detail::is_lab_code(cell)) {
            warn_of_cell(where, column, concern::odd_cell, cell,
                         "is not a number, and is read as NIL");
        }
        return out_of_range ? detail::out_of_range_value(cell, header_[column].decimal_mark)
                            : std::nullopt;
    }

private:
    [[nodiscard]] std::size_t batch_rows() const noexcept {
        constexpr std::size_t most_cells = std::size_t{1} << 17;
        return std::clamp<std::size_t>(most_cells / (header_.size() + 1), 1, 1024);
    }

    void fill_batch() {
        const std::size_t most_rows = batch_rows();
        try {
            while (places_.size() < most_rows && !has_kept_enough()) {
                const std::size_t row = places_.size();
                if (read_rows(row, most_rows - row)) {
                    continue;
                }
                const auto where = read_row(row);
                if (!where) {
                    break;
                }
                add_row(*where);
            }
        } catch (const read_error& failure) {
            pending_ = failure;
        }
    }

    [[DIALEX_DETAIL_NOINLINE]] void fill_extras(position where) {
        const std::size_t row = places_.size();
        for (detail::field_buffer& extra : extras_) {
            if (extra.type() == data_type::text) {
                put_text(extra, row,
                         spelling(row, spelt_columns_[extra.field() - first_spelling_]));
            } else if (extra.type() == data_type::number) {
                extra.put<double>(row, static_cast<double>(where.record));
            } else {
                extra.put<bool>(row, where.deleted);
            }
        }
    }

    std::vector<column> header_;
    columns batch_{{}, 0};
    /// For each of the reader's own fields.
    std::vector<bool> selected_;
    std::vector<std::size_t> spelt_columns_;
    std::size_t first_spelling_ = 0;
    std::vector<detail::field_buffer> buffers_;
    std::vector<detail::field_buffer> extras_;
    std::map<std::size_t, detail::field_buffer> gathered_;
    std::vector<position> places_;
    std::deque<std::string> kept_;
    std::size_t kept_size_ = 0;
    std::function<std::string(std::string_view)> convert_;
    std::optional<read_error> pending_;
    detail::warning_log log_;
};

} // namespace dialex::table
