// One rule, written with C++ operators and as a text literal. The C++ compiler checks and inlines
// both: a misspelt field or a wrong type stops the build.

#include <dialex/advantage/dsl.hpp>

#include <iostream>
#include <string_view>

namespace adv = dialex::advantage;
using dialex::field;

struct customer {
    std::string_view name;
    double balance;
};
BOOST_HANA_ADAPT_STRUCT(customer, name, balance);

constexpr auto typed =
    adv::compile<customer>(adv::eq(field<"name">, "Sm") && field < "balance" >> 100);
constexpr auto literal = adv::compile<customer, "name = 'Sm' .AND. balance > 100">();

static_assert(typed({"Smith", 120}) && !typed({"Jones", 120}));
static_assert(literal({"Smith", 120}) && !literal({"Smith", 80}));

// Options are constants too. With `exact`, `=` no longer accepts a prefix.
constexpr auto exact = adv::compile<customer, "name = 'Sm'", adv::options{.exact = true}>();
static_assert(!exact({"Smith", 120}));

int main() {
    constexpr auto label = adv::compile<customer, "UPPER(name) + STR(balance, 8, 2)">();
    std::cout << typed.to_string() << '\n' << label({"Smith", 120.5}) << '\n';
}
