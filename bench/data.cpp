#include "data.hpp"

#include <algorithm>
#include <charconv>
#include <random>

namespace bench {

table::table(std::size_t count) {
    constexpr std::array<std::string_view, 12> names{
        "Smith", "Johnson", "Williams", "Brown",    "Jones",  "Miller",
        "Davis", "Wilson",  "Anderson", "smithers", "Taylor", "Robertson"};
    constexpr std::array<std::string_view, 8> states{"CA", "NY", "TX", "FL",
                                                     "WA", "OR", "CO", "NV"};
    std::mt19937_64 random(1);
    const auto number = [&] { return static_cast<double>(random() % 100'000 + 1) / 1000; };
    const auto padded = [&](auto& into, const auto& choices) {
        into.fill(' ');
        std::ranges::copy(choices.at(random() % choices.size()), into.begin());
    };
    for (std::size_t i = 0; i < count; ++i) {
        record& made = rows.emplace_back();
        made.a = a.emplace_back(number());
        made.b = b.emplace_back(number());
        made.c = c.emplace_back(number());
        const bool is_null = random() % 5 == 0;
        made.n = is_null ? 0 : number();
        if (is_null) {
            made.n.reset(); // which leaves a plain number for `held` to read
        }
        n.push_back(made.n);
        made.hired = hired.emplace_back(dialex::calendar_date::from_unix_day(
            static_cast<std::int64_t>(7000 + random() % 13'000)));
        auto& digits = hired_digits.emplace_back();
        std::to_chars(digits.begin(), digits.end(),
                      made.hired.year() * 10000 + made.hired.month() * 100 + made.hired.day());
        padded(made.name, names);
        padded(made.state, states);
        name.push_back(made.name);
        state.push_back(made.state);
    }
}

dialex::columns table::bound() const {
    dialex::columns made(dialex::schema_of<record>(), rows.size());
    made.bind("a", a).bind("b", b).bind("c", c).bind("n", n);
    return made.bind("hired", hired).bind("name", name).bind("state", state);
}

} // namespace bench
