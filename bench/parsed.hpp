#pragma once

#include "engines.hpp"

#include <dialex/engine/program.hpp>

namespace bench {

template <class Row>
engine row_at_a_time(const dialex::program<Row>& program, const std::vector<Row>& rows,
                     bool is_filter) {
    return [program, &rows, is_filter](answers& out) {
        double* next = out.numbers.data();
        if (is_filter) {
            for (const Row& row : rows) {
                *next++ = static_cast<double>(program.test(row));
            }
        } else {
            for (const Row& row : rows) {
                *next++ = program.number(row);
            }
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
