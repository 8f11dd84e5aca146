// Filters a table batch by batch, decoding only the fields that the filter reads.
// Given a DBF file and a filter it uses those; otherwise a small CSV of its own.

#include <dialex/advantage/prebuilt.hpp>
#include <dialex/table/csv.hpp>
#include <dialex/table/dbf.hpp>

#include <cstddef>
#include <iostream>
#include <memory>
#include <string_view>

namespace table = dialex::table;

namespace {

void print_matches(table::reader& rows, std::string_view condition) {
    const auto filter = dialex::advantage::compile(rows.schema(), condition);
    rows.select(filter.field_indexes());
    while (const dialex::columns* batch = rows.next()) {
        for (const std::size_t row : filter.filter(*batch)) {
            std::cout << rows.place(row) << ": " << rows.text(row, 0).value_or("NULL") << '\n';
        }
    }
    for (const table::read_warning& warning : rows.warnings()) {
        std::cout << "warning: " << warning.message << '\n';
    }
}

} // namespace

int main(int argc, char** argv) {
    try {
        if (argc == 3) {
            table::dbf_reader rows(argv[1]);
            print_matches(rows, argv[2]);
        } else {
            table::csv_reader rows(
                std::make_unique<table::memory_source>("NAME;BALANCE;SINCE\n"
                                                       "Smith;120,50;31.01.2019\n"
                                                       "Jones;n/a;05.06.2021\n"
                                                       "Smart;300;17.11.2022\n"));
            print_matches(rows, "BALANCE > 100 .AND. YEAR(SINCE) < 2020");
        }
    } catch (const dialex::error& fault) {
        std::cerr << fault.what() << '\n';
        return 1;
    }
}
