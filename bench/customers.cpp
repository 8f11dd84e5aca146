#include "customers.hpp"
#include "workloads.hpp"

#include <algorithm>
#include <random>

namespace bench::business {

customer_table::customer_table(std::size_t count) {
    std::mt19937_64 random(2);
    const auto up_to = [&](std::uint64_t most) { return static_cast<int>(random() % most + 1); };
    const auto among = [&](const auto& words) { return words.at(random() % words.size()); };
    const auto date = [&] { return dialex::calendar_date::from_unix_day(7000 + up_to(13'000)); };
    const auto drawn = [&](std::string_view pattern) {
        std::string text;
        for (const char each : pattern) {
            text += each == 'A'   ? static_cast<char>('A' - 1 + up_to(26))
                    : each == '9' ? static_cast<char>('0' - 1 + up_to(10))
                                  : each;
        }
        return text;
    };
    const auto padded = [&](auto& into, const auto& words) {
        into.fill(' ');
        std::ranges::copy(among(words), into.begin());
    };
    constexpr std::array codes{"AA-9999", "AA-9999", "A99", "AAA-99", "A99999"};
    for (std::size_t i = 0; i < count; ++i) {
        customer& made = rows.emplace_back();
        price.push_back(made.price = up_to(100'000) / 100.0);
        rate.push_back(made.rate = up_to(100'000) / 1000.0);
        units.push_back(made.units = up_to(9'999));
        qty.push_back(made.qty = up_to(100));
        hired.push_back(made.hired = date());
        due.push_back(made.due = date());
        padded(made.name, surnames);
        name.push_back(made.name);
        padded(made.state, states);
        state.push_back(made.state);
        made.city = up_to(20) == 1 ? " " : "";
        made.city += among(cities);
        city.push_back(made.city += up_to(10) == 1 ? "  " : "");
        made.person = among(forenames);
        made.person += ' ';
        person.push_back(made.person += among(surnames));
        code.push_back(made.code = drawn(among(codes)));
        made.cost = std::to_string(up_to(999));
        cost.push_back(made.cost += drawn(".99"));
        stock.push_back(made.stock = std::to_string(up_to(999)));
    }
}

input customer_table::as_columns() {
    return shuffled(price, rate, units, qty, hired, due, name, state, city, person, code, cost,
                    stock);
}

dialex::columns customer_table::bound() const {
    dialex::columns made(dialex::schema_of<customer>(), rows.size());
    made.bind("price", price).bind("rate", rate).bind("units", units).bind("qty", qty);
    made.bind("hired", hired).bind("due", due).bind("name", name).bind("state", state);
    made.bind("city", city).bind("person", person).bind("code", code);
    return made.bind("cost", cost).bind("stock", stock);
}

customer_table& customers() {
    static customer_table all(2'048);
    return all;
}

} // namespace bench::business
