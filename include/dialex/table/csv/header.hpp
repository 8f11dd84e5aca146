#pragma once

#include <dialex/table/csv/number_spellings.hpp>
#include <dialex/table/csv/sample.hpp>
#include <dialex/table/dates.hpp>
#include <dialex/table/lab_codes.hpp>
#include <dialex/table/numbers.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

/// Tells a CSV file's header from titles, units and data. The evidence is a name that stands
/// above a column of numbers or dates.
namespace dialex::table::detail {

using sampled_rows = std::span<const sampled_row>;

enum class cell_kind : std::uint8_t { blank, name, number, date };

/// A placeholder counts as blank, unless it is as likely a name, as X is.
inline cell_kind kind_of(std::string_view text) {
    if (text.empty()) {
        return cell_kind::blank;
    }
    const auto limit = scan_limit(text);
    const std::string_view number = limit ? limit->number : text;
    if (has_digit(text) &&
        (plain_spaced_number(number, '.') || parse_number(number, ',') || is_near_number(number))) {
        return cell_kind::number;
    }
    if (const auto date = scan_date(text); date && has_digit(text)) {
        const bool is_real = date->resolve(date_order::day_month_year, 2000) ||
                             date->resolve(date_order::month_day_year, 2000);
        return is_real ? cell_kind::date : cell_kind::name;
    }
    const bool is_initial = text.size() == 1 && is_letter(text[0]);
    return !is_initial && is_placeholder(text) ? cell_kind::blank : cell_kind::name;
}

inline bool is_value(std::string_view text) {
    return kind_of(text) >= cell_kind::number;
}

inline bool is_year(std::string_view text) noexcept {
    return text.size() == 4 && (text.starts_with("19") || text.starts_with("20")) &&
           is_all_digits(text);
}

/// The commonest kind in each column, over the first few of `rows`.
inline std::vector<cell_kind> column_kinds(sampled_rows rows, std::size_t width) {
    std::vector<cell_kind> kinds;
    for (std::size_t i = 0; i < width; ++i) {
        std::array<std::size_t, 4> counts{};
        for (const sampled_row& row : rows.first(std::min<std::size_t>(rows.size(), 12))) {
            ++counts[static_cast<std::size_t>(kind_of(row.text(i)))];
        }
        const auto& [blanks, names, numbers, dates] = counts;
        kinds.push_back(names + numbers + dates == 0 ? cell_kind::blank
                        : names > numbers + dates    ? cell_kind::name
                        : numbers >= dates           ? cell_kind::number
                                                     : cell_kind::date);
    }
    return kinds;
}

/// A row's cells in the columns that hold numbers or dates.
struct row_evidence {
    std::size_t columns = 0;
    std::size_t names = 0;
    /// Those of their column's kind.
    std::size_t values = 0;

    row_evidence(const sampled_row& row, std::span<const cell_kind> kinds) {
        for (std::size_t i = 0; i < kinds.size(); ++i) {
            const cell_kind kind = kind_of(row.text(i));
            if (kinds[i] >= cell_kind::number) {
                ++columns;
                values += kind == kinds[i] ? 1U : 0U;
                names += kind != kinds[i] && kind != cell_kind::blank ? 1U : 0U;
            }
        }
    }
};

/// Whether a row could name the columns: it holds no value, unless that is a year.
inline bool could_be_header(const sampled_row& row) {
    return std::none_of(row.cells.begin(), row.cells.end(), [](const csv_cell& cell) {
        return !is_year(cell.bytes) && is_value(trimmed(cell.bytes));
    });
}

/// Whether the first of `rows` could be a header, and has a name above numbers or dates.
inline bool heads_values(sampled_rows rows) {
    const std::vector<cell_kind> kinds = column_kinds(rows.subspan(1), rows[0].cells.size());
    const row_evidence found(rows[0], kinds);
    return could_be_header(rows[0]) && found.names + found.values > 0;
}

/// The first row that is no comment, is not far emptier than the table's rows, and is not in a
/// block that a blank line sets apart. 0 if there is none.
inline std::size_t first_table_row(sampled_rows rows, std::size_t width, std::size_t fullest) {
    std::size_t block_end = 0;
    for (std::size_t i = 0; i + 1 < rows.size() && rows[i].filled() < fullest; ++i) {
        const bool is_apart = rows[i + 1].line > rows[i].next_line;
        block_end = is_apart && rows[i].cells.size() != width ? i + 1 : block_end;
    }
    for (std::size_t i = block_end; i < rows.size(); ++i) {
        const sampled_row& row = rows[i];
        const bool is_comment = row.cells[0].bytes.starts_with('#') && row.cells.size() != width;
        const bool names_all_but_index = row.cells[0].is_blank() && row.filled() + 1 == width;
        if (!is_comment && (row.filled() * 2 > fullest || names_all_but_index)) {
            return i;
        }
    }
    return 0;
}

/// Whether the rows above `index` are of a piece with those below it, and so no titles.
inline bool is_amid_data(sampled_rows rows, std::size_t index) {
    const sampled_row& last_above = rows[index - 1];
    const bool is_apart =
        rows[index].line > last_above.next_line || last_above.cells[0].bytes.starts_with('#');
    if (is_apart) {
        return false;
    }
    const sampled_rows below = rows.subspan(index + 1);
    const auto is_fuller = [&](const sampled_row& row) {
        return row.filled() > last_above.filled();
    };
    if (std::none_of(below.begin(), below.end(), is_fuller)) {
        return true;
    }
    // A report's details are labels and values too, but none of them starts with a value.
    const auto starts_with_value = [](const sampled_row& row) {
        return row.filled() > 1 && is_value(row.text(0));
    };
    const sampled_rows above = rows.subspan(1, index - 1);
    return std::any_of(above.begin(), above.end(), starts_with_value);
}

/// Whether the second row would make a better header than the first, which holds a value or leaves
/// the last column without a name.
inline bool may_be_title(sampled_rows rows) {
    const bool is_short =
        rows[0].cells.back().is_blank() && rows[1].filled() == rows[0].cells.size();
    return (is_short && could_be_header(rows[1])) ||
           (!could_be_header(rows[0]) && heads_values(rows.subspan(1)) && rows[1].filled() > 1);
}

struct header_choice {
    std::size_t index = 0;
    /// A later row that was nearly chosen, or 0.
    std::size_t rival = 0;
};

/// The first row, unless emptier rows lead to a full row of names.
inline header_choice find_header(sampled_rows rows) {
    constexpr std::size_t most_wide_titles = 8;
    const std::size_t width = usual_width(rows).first;
    std::size_t fullest = 0;
    for (const sampled_row& row : rows) {
        fullest = (std::max)(fullest, row.cells.size() == width ? row.filled() : 0);
    }
    std::size_t index = first_table_row(rows, width, fullest);
    for (std::size_t i = index; i < (std::min)(rows.size(), index + most_wide_titles); ++i) {
        if (rows[i].cells.size() == width && rows[i].filled() == fullest) {
            const bool are_units =
                rows[index].cells.size() == width && could_be_header(rows[index]) &&
                rows[index].filled() + 1 == width && rows[index].cells[0].is_blank();
            index = i > index && !are_units && heads_values(rows.subspan(i)) ? i : index;
            break;
        }
    }
    if (index == 0) {
        return {.rival = rows.size() > 1 && may_be_title(rows) ? 1U : 0U};
    }
    if (rows[index].cells.size() != width || !could_be_header(rows[index])) {
        return {};
    }
    if (is_amid_data(rows, index)) {
        return {.rival = index == 1 || heads_values(rows.subspan(index)) ? index : 0};
    }
    return {.index = index};
}

/// What cells such as A001 and A002, two mail addresses, or true and false have in common; or "".
inline std::string shape_of(std::string_view text) {
    if (text.find('@', 1) != npos || equal_ignoring_case(text, "true") ||
        equal_ignoring_case(text, "false")) {
        return text.find('@') != npos ? "@" : "true";
    }
    std::string shape;
    for (const char c : has_digit(text) ? text : "") {
        if (!is_digit(c) || !shape.ends_with('0')) {
            shape += is_digit(c) ? '0' : c;
        }
    }
    return shape;
}

/// Whether a cell of the first row comes again in its column, or has the shape of most cells there.
inline bool is_like_its_column(sampled_rows rows, std::size_t column) {
    const sampled_row& first = rows[0];
    const std::string shape = shape_of(first.text(column));
    std::size_t alike = 0;
    for (const sampled_row& row : rows.subspan(1)) {
        // A header that comes again is no evidence.
        if (row.text(0).ends_with(first.text(0)) && row.text(1) == first.text(1)) {
            continue;
        }
        if (row.text(column) == first.text(column)) {
            return !first.text(column).empty();
        }
        alike += !shape.empty() && shape_of(row.text(column)) == shape ? 1U : 0U;
    }
    return alike * 2 >= rows.size();
}

/// Whether the first of `rows` is as like the others as it is like a header.
inline bool looks_like_data(sampled_rows rows) {
    const sampled_row& first = rows[0];
    const sampled_rows below = rows.subspan(1);
    const std::vector<cell_kind> kinds = column_kinds(below, first.cells.size());
    const row_evidence found(first, kinds);
    std::size_t years = 0;
    std::size_t lookalikes = 0;
    std::size_t values = 0;
    for (std::size_t i = 0; i < kinds.size(); ++i) {
        const std::string_view cell = first.text(i);
        years +=
            kinds[i] == cell_kind::number && is_year(cell) && !is_year(below[0].text(i)) ? 1U : 0U;
        lookalikes += kinds[i] == cell_kind::name && is_like_its_column(rows, i) ? 1U : 0U;
        values += is_value(cell) ? 1U : 0U;
    }
    // Several years above other numbers name the columns of a cross table.
    const std::size_t alike = found.values + lookalikes - (years > 1 ? years : 0);
    return values == kinds.size() || (alike > 0 && alike >= found.names);
}

/// Whether the first of `rows` has words above numbers or dates, and no value of its own. A word
/// that has digits (m3 aside), or that comes again below, is rather an odd cell.
inline bool holds_units(sampled_rows rows, std::size_t width) {
    const std::vector<cell_kind> kinds = column_kinds(rows.subspan(1), width);
    std::size_t units = 0;
    for (std::size_t i = 0; i < width; ++i) {
        const std::string_view cell = rows[0].text(i);
        const bool is_word = cell.size() > 1 && (!has_digit(cell) || cell.find("m3") != npos ||
                                                 cell.find("m2") != npos);
        const auto is_same = [&](const sampled_row& row) { return row.text(i) == cell; };
        units += kinds[i] >= cell_kind::number &&
                         ((is_word && !is_placeholder(cell)) || is_unit(cell)) &&
                         std::none_of(rows.begin() + 1, rows.end(), is_same)
                     ? 1U
                     : 0U;
    }
    const row_evidence found(rows[0], kinds);
    return found.values == 0 && units > 0 && units * 4 >= found.columns;
}

/// How many of `rows`, which follow the header, hold units, more names or detection limits.
inline std::size_t count_unit_rows(sampled_rows rows, std::size_t width) {
    constexpr std::size_t most = 6;
    constexpr std::array<std::string_view, 8> labels{"UNITS",       "METHOD",     "LOD",
                                                     "LOR",         "DETECTION",  "DETECTION LIMIT",
                                                     "LOWER LIMIT", "UPPER LIMIT"};
    std::size_t count = 0;
    for (; count < most && count + 1 < rows.size(); ++count) {
        const std::string_view first = rows[count].text(0);
        const auto is_label = [first](std::string_view label) {
            return equal_ignoring_case(first, label);
        };
        const bool lacks_key = count > 0 && first.empty() && !rows.back().text(0).empty();
        if (!lacks_key && std::none_of(labels.begin(), labels.end(), is_label) &&
            !holds_units(rows.subspan(count), width)) {
            break;
        }
    }
    return count;
}

/// Whether a row that starts with this cell sums up the others.
inline bool is_total(std::string_view cell) noexcept {
    constexpr std::array<std::string_view, 6> labels{"TOTAL", "TOTALS", "GRAND TOTAL",
                                                     "SUM",   "SUMME",  "GESAMT"};
    cell.remove_suffix(cell.ends_with(':') ? 1 : 0);
    return std::any_of(labels.begin(), labels.end(),
                       [cell](std::string_view label) { return equal_ignoring_case(cell, label); });
}

} // namespace dialex::table::detail
