#pragma once

#include <dialex/table/reader.hpp>

#include <string>
#include <vector>

namespace dialex::table {

/// For DBF, ADT and Micromine files.
struct record_options {
    table::dialect dialect = table::dialect::advantage;
    bool keep_deleted = false;
    table::limits limits{};
    /// In the Micromine dialect, read <x as x/2 and >x as 1.01x in a Micromine file's N fields.
    bool out_of_range = false;
    /// Cells that expressions take for missing. A number stands for any spelling of its value.
    std::vector<std::string> null_words{};
};

} // namespace dialex::table
