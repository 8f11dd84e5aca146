#include "engines.hpp"

#include <algorithm>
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
        made.n = n.emplace_back(random() % 5 == 0 ? std::nullopt : std::optional(number()));
        made.hired = hired.emplace_back(dialex::calendar_date::from_unix_day(
            static_cast<std::int64_t>(7000 + random() % 13'000)));
        padded(made.name, names);
        padded(made.state, states);
        name.push_back(made.name);
        state.push_back(made.state);
    }
}

std::span<const workload> workloads() {
    static const workload all[]{
#define WORKLOAD(family, is_filter, advantage, micromine, muparser, sql, lua, dsl, checked, plain) \
    {family, is_filter, advantage, micromine, muparser, sql, lua},
#include "workloads.inc"
#undef WORKLOAD
    };
    return all;
}

} // namespace bench
