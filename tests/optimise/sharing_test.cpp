#include "helpers/catch.hpp"

#include <dialex/advantage/prebuilt.hpp>

#include <string>
#include <vector>

TEST_CASE("a block computes each repeated term once, however many there are") {
    constexpr std::size_t terms = 60;
    std::size_t calls = 0;
    dialex::functions hosted;
    hosted.add(
        "COUNTED",
        [&calls](double n) noexcept {
            ++calls;
            return n;
        },
        dialex::effect::none);
    std::string text = "0";
    for (std::size_t i = 0; i < 2 * terms; ++i) {
        text += " + COUNTED(A + " + std::to_string(i % terms + 1) + ")";
    }
    const auto layout = dialex::schema().add("A", dialex::data_type::number);
    const std::vector<double> cells(1024, 0);
    dialex::columns rows(layout, cells.size());
    rows.bind("A", cells);
    std::vector<double> sums(cells.size());
    dialex::advantage::compile(layout, text, {}, hosted).evaluate(rows, sums);
    CHECK(sums.back() == terms * (terms + 1));
    CHECK(calls == terms * cells.size());
}
