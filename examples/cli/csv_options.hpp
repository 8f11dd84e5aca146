#pragma once

#include "commands.hpp"
#include "console.hpp"
#include "language.hpp"

#include <dialex/table/csv.hpp>

#include <cstddef>
#include <string>

namespace cli {

namespace table = dialex::table;

inline table::csv_options csv_options_of(const settings& given) {
    const table_settings& file = given.table;
    table::csv_options options{.dialect = dialect_named(given.dialect.name),
                               .header_line = file.header_line,
                               .epoch = given.dialect.epoch,
                               .keep_spaces = file.keep_spaces,
                               .pad_rows = file.pad_rows,
                               .data_line = file.data_line,
                               .null_words = file.null_words,
                               .out_of_range = file.out_of_range};
    if (file.delimiter) {
        const bool tab = *file.delimiter == "tab" || *file.delimiter == "\\t";
        if (!tab && (file.delimiter->size() != 1 ||
                     file.delimiter->find_first_of("\"\r\n") != std::string::npos)) {
            wrong_call("--delimiter takes one ASCII character, or 'tab'");
        }
        options.delimiter = tab ? '\t' : file.delimiter->front();
    }
    if (file.data_line && *file.data_line <= file.header_line.value_or(1)) {
        wrong_call(
            "--data-line must be below the header; --header-line 0 means that there is none");
    }
    if (file.quote) {
        options.quoting = file.quote == "double"   ? table::quoting::double_quotes
                          : file.quote == "single" ? table::quoting::single_quotes
                          : file.quote == "none"   ? table::quoting::none
                                                   : table::quoting::backslash;
    }
    if (file.decimal) {
        options.decimal_mark = file.decimal->front();
    }
    const std::string order =
        change_case(file.date_order.value_or(given.dialect.date_format.value_or("")), false);
    if (const std::size_t first = order.find_first_of("dmy"); first != order.npos) {
        options.date_order = order[first] == 'd'   ? table::date_order::day_month_year
                             : order[first] == 'm' ? table::date_order::month_day_year
                                                   : table::date_order::year_month_day;
    }
    return options;
}

} // namespace cli
