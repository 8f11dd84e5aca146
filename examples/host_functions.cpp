// Offers users a function of the host's, and keeps one of the dialect's from them.

#include <dialex/advantage.hpp>

#include <iostream>
#include <map>
#include <string>

namespace adv = dialex::advantage;
using dialex::field;

struct payment {
    std::string currency;
    double amount;
};
BOOST_HANA_ADAPT_STRUCT(payment, currency, amount);

int main() {
    const std::map<std::string, double> rates{{"EUR", 1.25}, {"GBP", 1.5}};
    const auto rate = dialex::host_function<"RATE">([&rates](const std::string& currency) {
        if (!rates.contains(currency)) {
            dialex::fail(dialex::error_kind::illegal_value, "there is no rate for " + currency);
        }
        return rates.at(currency);
    });

    dialex::functions offered;
    offered.add(rate).withhold("REPEAT");

    const auto typed = adv::compile<payment>(field<"amount"> * rate(field<"currency">));
    const auto literal = adv::compile<payment, "amount * RATE(currency)">(rate);
    const auto parsed = adv::compile<payment>("amount * RATE(currency)", {}, offered);

    const payment row{"EUR", 80};
    std::cout << typed(row) << ' ' << literal(row) << ' ' << parsed.number(row) << '\n';

    for (const char* text : {"RATE()", "REPEAT(currency, 1000)"}) {
        std::cout << adv::try_compile<payment>(text, {}, offered).error().what() << '\n';
    }
}
