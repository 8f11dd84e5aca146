#pragma once

#include <dialex/core/decimal.hpp>
#include <dialex/table/csv_options.hpp>
#include <dialex/table/dates.hpp>
#include <dialex/table/detail/csv_header.hpp>
#include <dialex/table/detail/csv_splitter.hpp>
#include <dialex/table/detail/csv_survey.hpp>
#include <dialex/table/detail/lab_codes.hpp>
#include <dialex/table/detail/number_spellings.hpp>
#include <dialex/table/reader.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace dialex::table::detail {

/// The half of `csv_reader` that turns cells into what a dialect sees, and reports those that are
/// unlike their column.
class csv_decoder : public reader {
protected:
    /// Who gave a column its type. Only a declared type refuses a cell.
    enum class origin : std::uint8_t { inferred, chosen, declared };

    explicit csv_decoder(csv_options options) : options_(std::move(options)) {}

    [[nodiscard]] const csv_options& options() const noexcept { return options_; }

    void define_columns(std::vector<column> header, std::vector<csv_notation> notations) {
        for (std::size_t i = 0; i < header.size(); ++i) {
            columns_.push_back({std::move(notations[i]), header[i].content});
        }
        std::vector<std::string> names = distinct_names(header, options_.dialect);
        define_fields(std::move(header), std::move(names));
    }

    void retype(std::size_t index, data_type type, origin source) {
        if (type == data_type::decimal || type == data_type::raw || type >= data_type::null) {
            fail(error_kind::type, "a CSV column cannot have that type");
        }
        std::vector<column> changed(header().begin(), header().end());
        changed.at(index).type = type;
        changed[index].other_types.clear();
        changed[index].misleading_as_text = false;
        columns_[index].source = source;
        columns_[index].content = changed[index].content = type;
        columns_[index].has_serial_dates = header()[index].type == data_type::number;
        std::vector<std::string> names;
        for (const field_info& field : schema().fields()) {
            names.push_back(field.name);
        }
        define_fields(std::move(changed), std::move(names));
    }

    [[nodiscard]] bool is_null(std::string_view bare, std::size_t index) const {
        return !options_.null_words.empty() &&
               is_null_word(options_.null_words, bare, columns_[index].numbers.mark);
    }

    /// Valid until the next batch.
    std::string_view as_written(const csv_cell& cell, std::size_t index) {
        const std::string_view bytes = cell.escape != 0 ? keep(cell.unescaped()) : cell.bytes;
        const std::string_view bare = trimmed(bytes);
        return is_null(bare, index) ? "" : cell.quoted || options_.keep_spaces ? bytes : bare;
    }

    void decode(field_buffer& buffer, std::size_t row, const csv_cell& cell, position where) {
        const std::size_t index = buffer.field();
        const std::string_view written = as_written(cell, index);
        const std::string_view bare =
            cell.quoted || options_.keep_spaces ? trimmed(written) : written;
        const column_state& column = columns_[index];
        if (column.content == data_type::text ||
            (bare.empty() && buffer.type() == data_type::text)) {
            return put_text(buffer, row, written);
        }
        if (bare.empty()) {
            return buffer.put_blank(row, true);
        }
        if (column.content == data_type::number && buffer.type() != data_type::decimal) {
            const auto number = column.numbers.read_quickly(bare);
            if (number && buffer.type() == data_type::number) {
                return buffer.put(row, number);
            }
            if (number) {
                const bool has_comma = column.numbers.mark == ',' && bare.find(',') != npos;
                return put_text(buffer, row, has_comma ? keep(with_point(bare)) : written);
            }
        }
        decode_slowly({buffer, row, index, written, bare, where});
    }

    /// As `number_text`, for a cell of a column of numbers. One that is selected has been counted.
    std::optional<std::string> spell_number(std::string_view bare, std::size_t index,
                                            std::size_t row) {
        if (bare.empty() || is_code(bare) || is_null(bare, index)) {
            return std::nullopt;
        }
        if (columns_[index].numbers.read_quickly(bare)) {
            return with_point(bare);
        }
        objection said;
        auto plain = plain_cell(bare, index, said);
        if (!plain && said.why.empty() && !is_expected(bare)) {
            said = {concern::odd_cell, "is not a number, and is left as text"};
        }
        note(is_selected(index) ? objection{} : said, bare, index, position_of(row));
        return plain;
    }

private:
    /// Of a number that `read_quickly` accepts.
    static std::string with_point(std::string_view number) {
        std::string plain(number);
        std::replace(plain.begin(), plain.end(), ',', '.');
        return plain;
    }

    /// Whether the dialect has its own meaning for a cell that is unlike its column.
    [[nodiscard]] bool is_expected(std::string_view bare) const {
        return is(dialect::micromine)
                   ? is_lab_code(bare)
                   : is(dialect::mvbasic) &&
                         converted(bare).find_first_of("\xFB\xFC\xFD\xFE") != npos;
    }

    /// A cell of a column of numbers, as C spells it.
    std::optional<std::string> plain_cell(std::string_view bare, std::size_t index,
                                          objection& said) {
        column_state& column = columns_[index];
        auto plain = column.numbers.plain(bare, said);
        if (plain && column.numbers.doubt && ambiguous_mark(bare) == ',') {
            said = {concern::decimal_mark, "may have decimals or thousands, and is left as text"};
            plain.reset();
        }
        if (!plain && column.source == origin::declared) {
            plain = without_unit(bare, column, said);
        }
        return plain;
    }

    struct column_state : csv_notation {
        /// What its cells are read as.
        data_type content = data_type::text;
        origin source = origin::inferred;
        bool has_serial_dates = false;
        bool was_blank = content == data_type::any;
        /// The one that a declared column's numbers carry, once it has been seen.
        std::string unit{};
    };

    struct cell_at {
        field_buffer& buffer;
        std::size_t row;
        std::size_t index;
        std::string_view written;
        std::string_view bare;
        position where;
    };

    [[nodiscard]] bool is(dialect wanted) const noexcept { return options_.dialect == wanted; }

    /// Advantage has every type, Micromine numbers and text, and MVBasic only text.
    void define_fields(std::vector<column> header, std::vector<std::string> names) {
        dialex::schema layout;
        for (std::size_t i = 0; i < header.size(); ++i) {
            column_state& column = columns_[i];
            const bool is_assay = is(dialect::micromine) && column.content == data_type::number;
            data_type type = is(dialect::advantage) ? header[i].type
                             : is_assay             ? data_type::number
                                                    : data_type::text;
            if (is(dialect::advantage) && column.content != data_type::any) {
                column.content = type;
            }
            const bool nullable = type == data_type::number || type == data_type::logical;
            type = type == data_type::number && column.has_long_digits ? data_type::decimal : type;
            header[i].keeps_spelling = is_assay;
            layout.add(std::move(names[i]), type,
                       {.nullable = nullable,
                        .untyped = is(dialect::micromine) && column.content == data_type::any,
                        .inferred = is(dialect::micromine) && column.source != origin::declared});
        }
        define(std::move(header), layout, false);
    }

    /// Whether expressions get the column's dates as values or in ISO form, and not as written.
    [[nodiscard]] bool reads_dates(std::size_t index) const noexcept {
        const data_type content = columns_[index].content;
        return (content == data_type::date || content == data_type::timestamp) &&
               (is(dialect::advantage) || !header()[index].misleading_as_text);
    }

    void check_values(std::size_t index) const override {
        const column_state& column = columns_[index];
        if (column.content == data_type::number && column.numbers.doubt) {
            throw read_error(*column.numbers.doubt);
        }
        if (reads_dates(index) && column.dates.doubt) {
            throw read_error(*column.dates.doubt);
        }
    }

    void review(std::size_t index) override {
        const column& about = header()[index];
        if (about.misleading_as_text && schema().fields()[index].type == data_type::text) {
            warn(concern::column_type, describe(index) + " is read as text: " + about.remark,
                 index);
        }
    }

    void decode_slowly(const cell_at& cell) {
        column_state& column = columns_[cell.index];
        if (column.content == data_type::any) {
            settle(column, cell);
        }
        const auto iso = [](auto parsed) { return iso_text(parsed); };
        const bool digit = is(dialect::mvbasic);
        switch (column.content) {
        case data_type::number: return decode_number(cell);
        case data_type::date:
        case data_type::timestamp: return decode_date(cell);
        case data_type::time: return put(cell, parse_time(cell.bare), iso);
        case data_type::logical:
            return put(cell, parse_logical(cell.bare), [digit](bool truth) {
                return truth ? (digit ? "1" : "true") : (digit ? "0" : "false");
            });
        default: return put_text(cell.buffer, cell.row, cell.written);
        }
    }

    /// The first value of a column that was blank in the sample. Its field is text already.
    void settle(column_state& column, const cell_at& cell) {
        const cell_kind kind = kind_of(cell.bare);
        const bool is_near = is_near_number(cell.bare);
        const bool is_number = kind == cell_kind::number && !is_near;
        if (kind == cell_kind::blank) {
            return;
        }
        const bool misleads = is_number ? is(dialect::advantage) && !is_code(cell.bare)
                              : kind == cell_kind::date
                                  ? is(dialect::advantage) && !has_iso_shape(cell.bare)
                                  : is_near;
        if (misleads) {
            note({concern::column_type, "is read as text, since the column's first rows are blank"},
                 cell.bare, cell.index, cell.where);
        }
        column.content = is(dialect::advantage) || kind == cell_kind::name || is_near
                             ? data_type::text
                         : is_number ? data_type::number
                                     : data_type::date;
    }

    /// 12 for "12 kg", so long as every cell has the same unit.
    static std::optional<std::string> without_unit(std::string_view bare, column_state& column,
                                                   objection& said) {
        const auto found = scan_decorated(bare);
        if (!found ||
            (!found->unit.empty() && !column.unit.empty() && found->unit != column.unit)) {
            return std::nullopt;
        }
        const auto plain = column.numbers.plain(found->number, said);
        column.unit = plain && column.unit.empty() ? found->unit : column.unit;
        return plain && found->is_negative ? '-' + *plain : plain;
    }

    void decode_number(const cell_at& cell) {
        const data_type type = cell.buffer.type();
        objection said;
        std::optional<std::string> plain = plain_cell(cell.bare, cell.index, said);
        note(said, cell.bare, cell.index, cell.where);
        if (!plain && is(dialect::micromine) && options_.out_of_range) {
            plain = limit_text(cell.bare, columns_[cell.index].numbers.mark);
        }
        if (!plain) {
            return put_odd(cell);
        }
        const std::string_view digits =
            std::string_view(*plain).substr(plain->starts_with('-') ? 1 : 0);
        const bool is_exact = type == data_type::decimal || is(dialect::mvbasic);
        const std::string_view most = is_exact ? "9223372036854775807" : "9007199254740992";
        const std::string_view size =
            digits.substr(std::min(digits.find_first_not_of('0'), digits.size()));
        if (is_all_digits(size) && std::pair(size.size(), size) > std::pair(most.size(), most)) {
            note({concern::digits, "has more digits than a number keeps"}, cell.bare, cell.index,
                 cell.where);
        }
        if (type == data_type::number) {
            cell.buffer.put(cell.row, read_plain_number(*plain));
        } else if (type == data_type::decimal) {
            const auto exact = decimal::parse(*plain);
            exact ? cell.buffer.put(cell.row, exact) : put_odd(cell);
        } else {
            const bool is_same = cell.bare == *plain || cell.bare == '+' + *plain;
            put_text(cell.buffer, cell.row, is_same ? cell.written : keep(*std::move(plain)));
        }
    }

    void decode_date(const cell_at& cell) {
        column_state& column = columns_[cell.index];
        if (cell.buffer.type() == data_type::text && column.source == origin::inferred) {
            if (has_iso_shape(cell.bare) || (!reads_dates(cell.index) && scan_date(cell.bare))) {
                return put_text(cell.buffer, cell.row, cell.written);
            }
            if (column.was_blank && scan_date(cell.bare)) {
                note({concern::column_type,
                      "is read as text, since the column's first rows are blank"},
                     cell.bare, cell.index, cell.where);
                return put_text(cell.buffer, cell.row, cell.written);
            }
        }
        objection said;
        std::optional<timestamp> moment = column.dates.read(cell.bare, said);
        if (!moment && column.has_serial_dates) {
            moment = spreadsheet_date(parse_number(cell.bare, column.numbers.mark));
        }
        const auto iso = [](auto parsed) { return iso_text(parsed); };
        if (!moment) {
            return put_odd(cell, said);
        }
        note(said, cell.bare, cell.index, cell.where);
        if (column.content == data_type::timestamp) {
            return put(cell, moment, iso);
        }
        if (moment->time != time_of_day{}) {
            if (column.source == origin::declared) {
                return put_odd(cell);
            }
            note({concern::odd_cell, "is read without its time"}, cell.bare, cell.index,
                 cell.where);
        }
        put(cell, std::optional(moment->date), iso);
    }

    template <class T, class Spell>
    void put(const cell_at& cell, std::optional<T> parsed, Spell spell) {
        if (!parsed) {
            put_odd(cell);
        } else if (cell.buffer.type() == data_type::text) {
            put_text(cell.buffer, cell.row, keep(spell(*parsed)));
        } else {
            cell.buffer.put(cell.row, parsed);
        }
    }

    /// A cell that is not of its column's type: blank where the field has that type, and as written
    /// where the field is text.
    void put_odd(const cell_at& cell, objection said = {}) {
        const column_state& column = columns_[cell.index];
        const auto what = [&] {
            return said.why.empty() ? "is not a " + std::string(name_of(column.content))
                                    : std::string(said.why);
        };
        if (column.source == origin::declared) {
            refuse_cell(cell.where, cell.index,
                        said.cause == concern::century      ? fault::century
                        : said.cause == concern::date_order ? fault::date_order
                                                            : fault::bad_cell,
                        excerpt(cell.bare) + ' ' + what());
        }
        const bool is_text = cell.buffer.type() == data_type::text;
        if ((is_text && is(dialect::micromine)) || !is_expected(cell.bare)) {
            const char* const result = is_text ? "text" : is(dialect::micromine) ? "NIL" : "blank";
            note({said.cause, what() + ", and is read as " + result}, cell.bare, cell.index,
                 cell.where);
        }
        is_text ? put_text(cell.buffer, cell.row, cell.written)
                : cell.buffer.put_blank(cell.row, true);
    }

    void note(objection said, std::string_view bare, std::size_t index, position where) {
        if (!said.why.empty()) {
            warn_of_cell(where, index, said.cause, bare, said.why);
        }
    }

    csv_options options_;
    std::vector<column_state> columns_;
};

} // namespace dialex::table::detail
