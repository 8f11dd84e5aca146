#pragma once

#include <dialex/core/columns.hpp>
#include <dialex/core/data_type.hpp>
#include <dialex/core/schema.hpp>
#include <dialex/table/detail/field_buffer.hpp>
#include <dialex/table/detail/lab_codes.hpp>
#include <dialex/table/error.hpp>
#include <dialex/table/warning.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

namespace dialex::table {

/// The dialect that will read the cells, which decides how they are typed, padded and left blank.
enum class dialect : std::uint8_t { advantage, micromine, mvbasic };

/// What a table may cost. Past any of these the fault is `limit`.
struct limits {
    /// Bytes in a CSV cell or a memo.
    std::size_t cell_size = std::size_t{16} << 20;
    /// Bytes in a CSV row, or in the memos read for one record.
    std::size_t row_size = std::size_t{64} << 20;
    /// Cells in a CSV row.
    std::size_t columns = 65536;
};

/// One column of the file. The schema's field of the same index is what expressions see.
struct column {
    /// As the file spells it, so it may be empty or repeated.
    std::string name;
    /// What the cells hold, as the file declares it or as the first rows suggest.
    data_type type = data_type::text;
    /// Types that suit the first rows just as well, as for 0071, Y, or no value at all.
    std::vector<data_type> other_types{};
    /// For people: the declaration, such as "N(9,2)", or what was noticed about the cells.
    std::string remark{};
    char decimal_mark = '.';
    /// Dates that are not spelt YYYY-MM-DD, or numbers with units, brackets or the like: as text
    /// they do not compare as their values do.
    bool misleading_as_text = false;
    /// Expressions can also see each cell as it was written, where its field holds a number.
    bool keeps_spelling = false;
};

/// Two capital hexadecimal digits a byte.
inline std::string hex_text(raw_view raw) {
    constexpr std::string_view digits = "0123456789ABCDEF";
    std::string text;
    for (const char c : raw.bytes) {
        text += digits[detail::byte_of(c) / 16];
        text += digits[detail::byte_of(c) % 16];
    }
    return text;
}

namespace detail {

/// A name for each column that the dialect can tell from the others: a second X is X_2, and a
/// nameless third column is column3.
inline std::vector<std::string> distinct_names(std::span<const column> header, dialect reading) {
    const auto key = [reading](std::string name) {
        if (reading == dialect::advantage) {
            std::transform(name.begin(), name.end(), name.begin(), to_upper);
        }
        return name;
    };
    std::unordered_map<std::string, std::size_t> uses;
    for (const column& each : header) {
        uses.emplace(key(each.name), 0);
    }
    std::vector<std::string> names;
    for (const column& each : header) {
        const std::string stem =
            each.name.empty() ? "column" + std::to_string(names.size() + 1) : each.name;
        const bool is_taken = each.name.empty() && uses.contains(key(stem));
        std::size_t& count = uses[key(stem)];
        std::string name = stem;
        if (++count > 1 || is_taken) {
            for (count = std::max<std::size_t>(count, 2) - 1; uses.contains(key(name));) {
                name = stem + '_' + std::to_string(++count);
            }
            uses.emplace(key(name), 1);
        }
        names.push_back(std::move(name));
    }
    return names;
}

} // namespace detail

/// A table read once, front to back, in batches of bounded size.
class reader {
public:
    reader(const reader&) = delete;
    reader& operator=(const reader&) = delete;
    virtual ~reader() = default;

    [[nodiscard]] std::span<const column> header() const noexcept { return header_; }

    /// A field for each column, under a distinct name, and then `#record` and (DBF) `#deleted`.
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
            }
            if (!selected_[field]) {
                selected_[field] = true;
                (field < header_.size() ? buffers_ : extras_)
                    .emplace_back(field, schema().fields()[field], batch_rows());
            }
        }
    }

    /// Gives a field another name, for expressions that are compiled afterwards.
    void rename(std::size_t field, const std::string& name) {
        dialex::schema layout;
        for (const field_info& each : schema().fields()) {
            layout.add(layout.fields().size() == field ? name : each.name, each.type, each.traits);
        }
        batch_ = columns(std::move(layout), 0);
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

    /// Any cell of the current batch, selected or not: in the file's own bytes and without a DBF's
    /// padding. Binary values are spelt out. Nothing for NULL. The view lasts until the next call.
    [[nodiscard]] virtual std::optional<std::string_view> text(std::size_t row,
                                                               std::size_t column) = 0;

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

    /// Decodes one more row into `buffers()`. Nothing at the end, or if the batch has rows and
    /// reading on would move their bytes.
    virtual std::optional<position> read_row(std::size_t row) = 0;
    virtual void check_values(std::size_t column) const = 0;

    /// `layout` has a field for each column. Any selection is forgotten.
    void define(std::vector<column> header, dialex::schema layout, bool has_deleted) {
        layout.add(std::string(record_number_field), data_type::number);
        if (has_deleted) {
            layout.add(std::string(deleted_field), data_type::logical);
        }
        header_ = std::move(header);
        selected_.assign(layout.fields().size(), false);
        buffers_.clear();
        extras_.clear();
        batch_ = columns(std::move(layout), 0);
    }

    [[nodiscard]] std::span<detail::field_buffer> buffers() noexcept { return buffers_; }
    [[nodiscard]] std::size_t kept_size() const noexcept { return kept_size_; }

    /// Holds `text` until the next batch.
    std::string_view keep(std::string text) {
        kept_size_ += text.size();
        return kept_.emplace_back(std::move(text));
    }

    void put_text(detail::field_buffer& buffer, std::size_t row, std::string_view text) {
        buffer.put<std::string_view>(row, convert_ ? keep(convert_(text)) : text);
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
        constexpr std::size_t most_kept = std::size_t{1} << 20;
        const std::size_t most_rows = batch_rows();
        try {
            while (places_.size() < most_rows && kept_size_ < most_kept) {
                const std::size_t row = places_.size();
                const auto where = read_row(row);
                if (!where) {
                    break;
                }
                for (detail::field_buffer& extra : extras_) {
                    extra.type() == data_type::number
                        ? extra.put<double>(row, static_cast<double>(where->record))
                        : extra.put<bool>(row, where->deleted);
                }
                places_.push_back(*where);
            }
        } catch (const read_error& failure) {
            pending_ = failure;
        }
    }

    std::vector<column> header_;
    columns batch_{{}, 0};
    std::vector<bool> selected_;
    std::vector<detail::field_buffer> buffers_;
    std::vector<detail::field_buffer> extras_;
    std::vector<position> places_;
    std::deque<std::string> kept_;
    std::size_t kept_size_ = 0;
    std::function<std::string(std::string_view)> convert_;
    std::optional<read_error> pending_;
    detail::warning_log log_;
};

} // namespace dialex::table
