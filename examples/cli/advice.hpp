#pragma once

#include <dialex/table/error.hpp>
#include <dialex/table/warning.hpp>

#include <string>
#include <string_view>

/// The flags that settle what the readers refuse or report. Each is "" if there is none.
namespace cli {

inline std::string remedy_for(dialex::table::concern cause) {
    using dialex::table::concern;
    switch (cause) {
    case concern::odd_cell: return "--null WORD names a missing value";
    case concern::column_type: return "--type NAME=TYPE sets a column's type";
    case concern::encoding:
        return "name the file's encoding, as in --encoding windows-1252 (Western), windows-1251 "
               "(Cyrillic) or gbk";
    case concern::delimiter: return "--delimiter CHAR names the delimiter";
    case concern::quoting: return "say --quote double, single, backslash or none";
    case concern::header: return "--header-line N names the header's line, and 0 means none";
    case concern::data_line:
        return "--data-line N skips to that line, and --header-line N moves the header";
    case concern::decimal_mark: return "say --decimal ',' or --decimal '.'";
    case concern::date_order: return "say --date-order dmy, mdy or ymd";
    case concern::century: return "say --epoch 1950 for the years 1950 to 2049, or the like";
    default: return {};
    }
}

inline std::string remedy_for(const dialex::table::read_error& failed) {
    using dialex::table::concern;
    using dialex::table::fault;
    switch (failed.cause()) {
    case fault::missing_memo:
        return "put the memo file beside the table, or leave the column out with --columns";
    case fault::ragged_row:
        return "check --delimiter and --header-line; --pad-rows fills short rows with blanks";
    case fault::bad_cell:
        return "--null WORD names a missing value, and --type NAME=text reads a column as text";
    case fault::encoding: return remedy_for(concern::encoding);
    case fault::delimiter: return "say --delimiter ',' or --delimiter ';'";
    case fault::decimal_mark: return remedy_for(concern::decimal_mark);
    case fault::date_order: return remedy_for(concern::date_order);
    case fault::century: return remedy_for(concern::century);
    default: break;
    }
    const bool is_open_quote = std::string_view(failed.what()).find(" quote ") != std::string::npos;
    return is_open_quote
               ? "--quote none reads quotes as text, and --quote backslash reads \\\" as a quote"
               : "";
}

} // namespace cli
