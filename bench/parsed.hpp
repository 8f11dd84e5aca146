#pragma once

#include "harness.hpp"

#include <span>
#include <string>
#include <vector>

namespace bench {

template <class Program, class Row>
engine row_at_a_time(const Program& program, const std::vector<Row>& rows, bool is_filter) {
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
template <class Program, class Rows>
engine in_blocks(const Program& program, const Rows& rows, bool is_filter) {
    return [program, rows, is_filter](answers& out) {
        if (is_filter) {
            out.kept = program.filter(rows);
        } else {
            program.evaluate(rows, out.numbers);
        }
    };
}

/// Enters a program as "`name` rows", "`name` structs" and "`name` columns".
template <class Program, class Table>
void enter_program(const workload& work, const std::string& name, const Program& program,
                   Table& data) {
    const auto& rows = data.rows;
    enter(work, name + " rows", data.as_structs(), row_at_a_time(program, rows, work.is_filter));
    enter(work, name + " structs", data.as_structs(),
          in_blocks(program, std::span(rows), work.is_filter));
    enter(work, name + " columns", data.as_columns(),
          in_blocks(program, data.bound(), work.is_filter));
}

} // namespace bench
