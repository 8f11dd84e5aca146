#pragma once

// The generated files enter each typed program through these. `Make` is a lambda that compiles it.

#include "customers.hpp"
#include "data.hpp"
#include "engines.hpp"

#include <span>

namespace bench {

inline constexpr auto audit_function =
    dialex::host_function<"AUDIT">([](double number) { return audit(number); });

template <bool IsFilter, class Make>
struct typed_passes {
    /// A constant, as users write it.
    static constexpr auto program = Make{}();

    static void by_rows(const std::vector<record>& rows, answers& out) {
        each_row(rows, out, [](const record& row) {
            if constexpr (IsFilter) {
                return program.test(row);
            } else {
                return program.number(row);
            }
        });
    }

    template <class Rows>
    static void in_bulk(const Rows& rows, answers& out) {
        if constexpr (IsFilter) {
            out.kept = program.filter(rows);
        } else {
            program.evaluate(rows, out.numbers);
        }
    }
};

template <class Rows>
using typed_pass = void (*)(const Rows&, answers&);

/// It takes pointers so that it is built once, and not for each program.
template <class Table>
[[gnu::noinline]] void enter_passes(const workload& work, const char* form, Table& data,
                                    typed_pass<decltype(Table::rows)> by_rows,
                                    typed_pass<decltype(Table::rows)> structs,
                                    typed_pass<dialex::columns> columns) {
    const std::string name = form;
    if (by_rows != nullptr) {
        enter(work, name + " rows", data.as_structs(),
              [by_rows, &data](answers& out) { by_rows(data.rows, out); });
    }
    enter(work, name + " structs", data.as_structs(),
          [structs, &data](answers& out) { structs(data.rows, out); });
    enter(work, name + " columns", data.as_columns(),
          [columns, bound = data.bound()](answers& out) { columns(bound, out); });
}

template <bool IsFilter, class Make>
void enter_typed_formula(table& data, const workload& work, const char* form, Make /*make*/) {
    using passes = typed_passes<IsFilter, Make>;
    enter_passes(work, form, data, passes::by_rows, passes::in_bulk, passes::in_bulk);
}

template <class Make>
void enter_typed_filter(const workload& work, const char* form, Make /*make*/) {
    using passes = typed_passes<true, Make>;
    enter_passes(work, form, business::customers(), nullptr, passes::in_bulk, passes::in_bulk);
}

} // namespace bench
