// Changes one rule of a dialect without touching the library. Every path follows.

#include <dialex/advantage.hpp>

#include <iostream>

namespace adv = dialex::advantage;
using dialex::field;

/// Dividing by zero gives zero, not an error.
inline constexpr auto lenient_divide = dialex::define<dialex::op::divide>(
    [](double dividend, double divisor) noexcept { return divisor == 0 ? 0 : dividend / divisor; });

struct lenient : adv::policy {
    using rules = adv::policy::rules::with<lenient_divide>;
};

struct district {
    double people;
    double homes;
};
BOOST_HANA_ADAPT_STRUCT(district, people, homes);

int main() {
    constexpr auto typed = dialex::compile<lenient, district>(field<"people"> / field<"homes">);
    constexpr auto literal = dialex::compile<lenient, district, "people / homes">();
    const auto parsed = dialex::compile<lenient, district>("people / homes");

    for (const district row : {district{12, 4}, district{12, 0}}) {
        std::cout << typed(row) << ' ' << literal(row) << ' ' << parsed.number(row) << '\n';
    }

    constexpr auto strict = adv::compile<district, "people / homes">();
    std::cout << dialex::attempt([&] { return strict({12, 0}); }).error().what() << '\n';
}
