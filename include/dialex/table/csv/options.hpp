#pragma once

#include <dialex/table/dates.hpp>
#include <dialex/table/reader.hpp>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace dialex::table {

/// How a cell that holds a delimiter, a quote or a line end is written.
enum class quoting : std::uint8_t {
    double_quotes, ///< "a ""b""", as in RFC 4180
    backslash,     ///< "a \"b\""
    single_quotes, ///< 'a ''b'''
    none,          ///< a quote is an ordinary character
};

/// What is left unset is worked out from the first `sample_size` bytes.
struct csv_options {
    table::dialect dialect = table::dialect::advantage;
    std::optional<char> delimiter{};
    /// The line, from 1, on which the header starts; 0 for a file that has none.
    std::optional<std::uint64_t> header_line{};
    /// '.' or ','.
    std::optional<char> decimal_mark{};
    std::optional<table::date_order> date_order{};
    /// A two-digit year lies in epoch..epoch+99. Unset, such a year is a fault.
    std::optional<int> epoch{};
    /// Let expressions see the spaces round an unquoted cell.
    bool keep_spaces = false;
    /// Take the cells that a short row lacks for blank ones.
    bool pad_rows = false;
    std::size_t sample_size = std::size_t{1} << 20;
    table::limits limits{};
    /// The line, from 1, on which the rows start. Lines between the header and it are skipped.
    std::optional<std::uint64_t> data_line{};
    std::optional<table::quoting> quoting{};
    /// Cells that stand for a missing value, such as NA or -999. Expressions see them as blank.
    std::vector<std::string> null_words{};
    /// Micromine: read <x as x / 2 and >x as 1.01 x, and not as NIL.
    bool out_of_range = false;
};

} // namespace dialex::table
