#pragma once

#include <dialex/support/platform.hpp>
#include <dialex/table/csv/columns.hpp>
#include <dialex/table/csv/header.hpp>
#include <dialex/table/csv/number_spellings.hpp>
#include <dialex/table/csv/options.hpp>
#include <dialex/table/csv/quick_cells.hpp>
#include <dialex/table/csv/splitter.hpp>
#include <dialex/table/dates.hpp>
#include <dialex/table/lab_codes.hpp>
#include <dialex/table/reader.hpp>
#include <dialex/values/decimal.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace dialex::table::detail {

/// The part of `csv_reader` that turns cells into what a dialect sees, and reports those that are
/// unlike their column.
class csv_decoder : public csv_columns {
protected:
    using csv_columns::csv_columns;

    /// Valid until the next batch.
    std::string_view as_written(const csv_cell& cell, std::size_t index) {
        return is_ready(cell) ? cell.bytes : tidied(cell, index);
    }

    /// Decodes most cells of a field as `decode` would, from row `first` of the batch on. Sets
    /// `left` to 1 for the others, and returns whether there are any.
    [[DIALEX_DETAIL_NOINLINE]] bool decode_quickly(const regular_rows& rows, field_buffer& buffer,
                                                   std::size_t first, std::uint8_t* left) {
        const column_state& column = state(buffer.field());
        const quick_column cells(rows, buffer, first, left);
        const data_type type = buffer.type();
        const bool is_text = type == data_type::text && !converts_text();
        const bool has_dates =
            column.content == data_type::date || column.content == data_type::timestamp;
        bool any_left = true;
        if (type == data_type::number) {
            any_left = cells.read_numbers(column.numbers);
        } else if (type == data_type::date) {
            any_left = cells.read_dates(column.dates);
        } else if (type == data_type::timestamp) {
            any_left = cells.read_timestamps(column.dates);
        } else if (is_text && column.content == data_type::text) {
            any_left = cells.read_texts();
        } else if (is_text && column.content == data_type::number) {
            any_left = cells.read_number_texts(column.numbers);
        } else if (is_text && has_dates && column.source == origin::inferred) {
            any_left = cells.read_iso_texts();
        } else {
            std::fill_n(left, rows.count, 1);
        }
        for (std::size_t row = 0; !options().null_words.empty() && row < rows.count; ++row) {
            if (is_null(trimmed(rows.cell(row, buffer.field()).bytes), buffer.field())) {
                left[row] = 1;
                any_left = true;
            }
        }
        return any_left;
    }

    /// Text and plain numbers, which are most cells, take the short way.
    [[DIALEX_DETAIL_NOINLINE]] void decode(field_buffer& buffer, std::size_t row,
                                           const csv_cell& cell, position where) {
        const column_state& column = state(buffer.field());
        const bool is_text = buffer.type() == data_type::text;
        if (is_ready(cell) && (column.content == data_type::text ||
                               (is_text && is_fit_as_text(cell.bytes, column)))) {
            return put_text(buffer, row, cell.bytes);
        }
        if (buffer.type() == data_type::number && options().null_words.empty()) {
            const auto number = column.numbers.read_quickly(cell.bytes);
            if (number || cell.bytes.empty()) {
                return buffer.put(row, number);
            }
        }
        const std::string_view written = as_written(cell, buffer.field());
        decode_slowly({buffer, row, buffer.field(), written, trimmed(written), where});
    }

    /// As `number_text`, for a cell of a column of numbers. One that is selected has been counted.
    std::optional<std::string> spell_number(std::string_view bare, std::size_t index,
                                            std::size_t row) {
        if (bare.empty() || is_code(bare) || is_null(bare, index)) {
            return std::nullopt;
        }
        if (state(index).numbers.read_quickly(bare)) {
            return state(index).numbers.mark == '.' ? std::string(bare) : with_point(bare);
        }
        return spell_slowly(bare, index, row);
    }

private:
    [[DIALEX_DETAIL_NOINLINE]] std::optional<std::string>
    spell_slowly(std::string_view bare, std::size_t index, std::size_t row) {
        objection said;
        auto plain = plain_cell(bare, index, said);
        if (!plain && said.why.empty() && !is_expected(bare)) {
            said = {concern::odd_cell, "is not a number, and is left as text"};
        }
        note(is_selected(index) ? objection{} : said, bare, index, position_of(row));
        return plain;
    }

    struct cell_at {
        field_buffer& buffer;
        std::size_t row;
        std::size_t index;
        std::string_view written;
        std::string_view bare;
        position where;
    };

    [[nodiscard]] bool is_ready(const csv_cell& cell) const noexcept {
        return (cell.is_bare() || cell.bytes.empty()) && options().null_words.empty();
    }

    std::string_view tidied(const csv_cell& cell, std::size_t index) {
        const std::string_view bytes = cell.escape != 0 ? keep(cell.unescaped()) : cell.bytes;
        const std::string_view bare = trimmed(bytes);
        return is_null(bare, index) ? "" : cell.quoted || options().keep_spaces ? bytes : bare;
    }

    /// Whether a dialect that sees text needs nothing done to a number or a date.
    static bool is_fit_as_text(std::string_view bare, const column_state& column) noexcept {
        if (column.content == data_type::number) {
            return bare.empty() || column.numbers.is_plain(bare);
        }
        return bare.empty() || (column.content != data_type::any &&
                                column.source == origin::inferred && has_iso_shape(bare));
    }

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
        column_state& column = state(index);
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

    [[DIALEX_DETAIL_NOINLINE]] void decode_slowly(const cell_at& cell) {
        column_state& column = state(cell.index);
        if (cell.bare.empty()) {
            return cell.buffer.type() == data_type::text
                       ? put_text(cell.buffer, cell.row, cell.written)
                       : cell.buffer.put_blank(cell.row, true);
        }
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
        const auto quick = type == data_type::decimal
                               ? std::nullopt
                               : state(cell.index).numbers.read_quickly(cell.bare);
        if (quick && type == data_type::number) {
            return cell.buffer.put(cell.row, quick);
        }
        if (quick) {
            const bool has_comma = cell.bare.find(',') != npos;
            return put_text(cell.buffer, cell.row,
                            has_comma ? keep(with_point(cell.bare)) : cell.written);
        }
        objection said;
        std::optional<std::string> plain = plain_cell(cell.bare, cell.index, said);
        note(said, cell.bare, cell.index, cell.where);
        if (!plain && is(dialect::micromine) && options().out_of_range) {
            plain = limit_text(cell.bare, state(cell.index).numbers.mark);
        }
        if (!plain) {
            return put_odd(cell);
        }
        const std::string_view digits =
            std::string_view(*plain).substr(plain->starts_with('-') ? 1 : 0);
        const bool is_exact = type == data_type::decimal || is(dialect::mvbasic);
        const std::string_view most = is_exact ? "9223372036854775807" : "9007199254740992";
        const std::string_view size =
            digits.substr((std::min)(digits.find_first_not_of('0'), digits.size()));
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
        column_state& column = state(cell.index);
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
        const column_state& column = state(cell.index);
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
};

} // namespace dialex::table::detail
