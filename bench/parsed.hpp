#pragma once

#include "engines.hpp"

#include <dialex/engine/program.hpp>

namespace bench {

template <class Row>
engine row_at_a_time(const dialex::program<Row>& program, const std::vector<Row>& rows,
                     bool is_filter) {
    return [program, &rows, is_filter](answers& out) {
        if (is_filter) {
            each_row(rows, out, [&](const Row& row) { return program.test(row); });
        } else {
            each_row(rows, out, [&](const Row& row) { return program.number(row); });
        }
    };
}

/// `rows` is a span of structs, or columns.
template <class Row, class Rows>
engine in_blocks(const dialex::program<Row>& program, const Rows& rows, bool is_filter) {
    return [program, rows, is_filter](answers& out) {
        if (is_filter) {
            out.kept = program.filter(rows);
        } else {
            program.evaluate(rows, out.numbers);
        }
    };
}

} // namespace bench
