#pragma once

#include "workloads.hpp"

#include <string>
#include <vector>

namespace bench {

struct table;

/// Each enters its engines for the drawn workloads. `large` does not fit in the cache.
void enter_by_hand(table& data);
void enter_native(table& data, const table& large);
void enter_typed(table& data);
void enter_parsed_and_peers(table& data, const table& large);

/// These have workloads of their own.
void enter_mvbasic(const table& data);
void enter_scaling(const table& data);

engine muparser_rows(const table& data, const std::string& text);
engine muparser_bulk(const table& data, const std::string& text);
/// Compiles the text afresh, on a parser that is kept, and evaluates it once.
engine muparser_compile(const table& data, const std::string& text);
engine luajit_rows(const table& data, const std::string& text);
/// `SELECT total(text)`, or `count(*) WHERE text`, over an in-memory copy of the table. That keeps
/// one order, which can only help SQLite.
/// A text that starts with "ta " runs over a second table, whose ta, tb and tc hold a, b and c as
/// text.
engine sqlite_scan(const table& data, const std::string& text, bool is_filter);

/// A row's value or truth, through `evaluate`, into `numbers`.
template <class Row, class Evaluate>
[[gnu::noinline]] void each_row(const std::vector<Row>& rows, answers& out,
                                const Evaluate& evaluate) {
    double* next = out.numbers.data();
    for (const Row& row : rows) {
        *next++ = static_cast<double>(evaluate(row));
    }
}

} // namespace bench
