// Runs a filter that a user typed over the program's own structs.
// Usage: filter_structs [FILTER]

#include <dialex/advantage.hpp>

#include <chrono>
#include <cstddef>
#include <iostream>
#include <string>
#include <string_view>
#include <vector>

namespace adv = dialex::advantage;
using namespace std::chrono_literals;

struct customer {
    std::string name;
    double balance;
    std::chrono::year_month_day since;
};
BOOST_HANA_ADAPT_STRUCT(customer, name, balance, since);

int main(int argc, char** argv) {
    const std::vector<customer> customers{
        {"Smith", 120.5, 2019y / 1 / 31},
        {"Jones", 480, 2021y / 6 / 5},
        {"Smart", 35, 2020y / 11 / 17},
        {"smythe", 910, 2022y / 3 / 9},
    };
    // In Advantage, `=` between texts means "starts with".
    const std::string_view text = argc > 1 ? argv[1] : "UPPER(name) = 'SM' .AND. balance > 100";

    try {
        const auto filter = adv::compile<customer>(text);
        std::cout << filter.to_string() << '\n';
        for (const std::size_t row : filter.filter(customers)) {
            std::cout << customers[row].name << ' ' << customers[row].balance << '\n';
        }
    } catch (const dialex::error& fault) {
        std::cerr << dialex::render(fault, text) << '\n';
        return 1;
    }
}
