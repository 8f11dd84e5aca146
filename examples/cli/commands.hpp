#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

/// What the command line and `batch` requests can ask for. All text is UTF-8.
namespace cli {

struct dialect_settings {
    std::string name;
    bool exact = false;
    std::optional<std::string> alias;
    std::optional<std::string> table;
    std::optional<std::string> date_format;
    std::optional<int> epoch;
    std::optional<std::string> emulation;
    std::vector<std::string> set;
    std::optional<int> precision;
    bool conventional_order = false;
    std::optional<std::string> marks;
};

struct table_settings {
    std::string file;
    std::optional<std::string> encoding;
    bool deleted = false;
    /// It is a dump of items, whatever it looks like.
    bool items = false;
    /// It has a dictionary, is one, or is looked up by key, so it is no table of one column.
    bool has_fields = false;
    std::optional<std::string> delimiter;
    std::optional<std::string> decimal;
    std::optional<std::string> date_order;
    std::optional<std::uint64_t> header_line;
    std::optional<std::uint64_t> data_line;
    std::optional<std::string> quote;
    std::vector<std::string> null_words;
    bool out_of_range = false;
    bool keep_spaces = false;
    bool pad_rows = false;
    /// NAME=TYPE
    std::vector<std::string> types;
};

struct query_settings {
    std::optional<std::string> where;
    std::vector<std::pair<std::string, std::string>> additions;
    /// How many of them stand before --where on the command line.
    std::size_t additions_before_where = 0;
    bool in_order = false;
    std::optional<std::string> columns;
    bool count = false;
    bool skip_errors = false;
    bool spreadsheet = false;
    std::string format = "csv";
    /// 0 is the default too.
    std::optional<std::size_t> threads;
};

struct settings {
    dialect_settings dialect;
    table_settings table;
    query_settings query;
    std::string expression;
    /// NAME=VALUE
    std::vector<std::string> variables;
    std::optional<std::string> dictionary;
    /// NAME=PATH
    std::vector<std::string> files;
};

// Each command reports a fault by throwing `failure`.
void run_eval(const settings& given);
void run_explain(const settings& given);
void run_query(const settings& given);
void run_schema(const settings& given);
void run_batch();

} // namespace cli
