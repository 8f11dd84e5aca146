#pragma once

#include "data.hpp"

#include <functional>
#include <span>
#include <string>
#include <vector>

namespace bench {

/// One pass over a table's rows.
using engine = std::function<void(answers&)>;
using pass = void (*)(const table&, answers&);

/// An engine that cannot run a workload has an empty text.
struct workload {
    std::string family;
    bool is_filter;
    std::string advantage, micromine, muparser, sql, lua;
};

struct typed_passes {
    pass by_hand, dsl, literal;
};

struct native_passes {
    pass structs, columns;
};

/// All three are in the order of the generated workloads.
std::span<const workload> workloads();
std::span<const typed_passes> typed();
std::span<const native_passes> native();

engine muparser_rows(const table& data, const std::string& text);
engine muparser_bulk(const table& data, const std::string& text);
/// Compiles the text afresh, on a parser that is kept, and evaluates it once.
engine muparser_compile(const table& data, const std::string& text);
engine luajit_rows(const table& data, const std::string& text);
/// `SELECT total(text)`, or `count(*) WHERE text`, over an in-memory copy of the table.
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
