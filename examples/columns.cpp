// Evaluates a Micromine formula, block by block, over columns that the host owns.

#include <dialex/micromine.hpp>

#include <cstddef>
#include <iostream>
#include <vector>

namespace mm = dialex::micromine;

int main() {
    const std::vector<double> copper{0.25, 0.75, 0.04, 1.5};
    const std::vector<double> nickel{0.1, 0.2, 0.01, 0.5};

    dialex::schema layout;
    layout.add("CU", dialex::data_type::number).add("NI", dialex::data_type::number);
    dialex::columns assays(layout, copper.size());
    assays.bind("CU", copper).bind("NI", nickel);

    std::vector<double> grades(assays.size());
    mm::compile(layout, "=if [CU] < 0.1 then 0 else [CU] + 2.5 * [NI] endif")
        .evaluate(assays, grades);

    for (const std::size_t row : mm::compile(layout, "=0.2 <= [CU] < 1").filter(assays)) {
        std::cout << "row " << row << " grades " << grades[row] << '\n';
    }
}
