// Shows users their mistakes: in the text when it is compiled, and in a row when it runs.

#include <dialex/advantage.hpp>

#include <cstddef>
#include <iostream>
#include <string_view>
#include <vector>

namespace adv = dialex::advantage;

struct sale {
    double qty;
    double price;
};
BOOST_HANA_ADAPT_STRUCT(sale, qty, price);

int main() {
    for (const std::string_view text : {"qty * prise > 10", "qty > 'ten'", "(qty > 1"}) {
        if (const auto compiled = adv::try_compile<sale>(text); !compiled) {
            std::cout << dialex::render(compiled.error(), text) << '\n';
        }
    }

    // `filter` throws the first row's error, unless it has a handler: then it leaves the row out.
    const std::string_view text = "price / qty > 2";
    const auto report = [text](const dialex::error& fault) {
        std::cout << "row " << fault.row().value() << ", " << dialex::render(fault, text) << '\n';
    };
    const std::vector<sale> sales{{2, 9}, {0, 5}, {1, 3}};
    for (const std::size_t row : adv::compile<sale>(text).filter(sales, report)) {
        std::cout << "row " << row << " passes\n";
    }
}
