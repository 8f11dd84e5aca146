#include "helpers/catch.hpp"

#include <dialex/optimise/simplifier.hpp>

#include <cstdint>

TEST_CASE("each field is loaded once, however many are read in between") {
    namespace detail = dialex::detail;
    struct loader : detail::simplifier {
        using simplifier::simplifier;

        detail::value_id load(std::uint32_t field) {
            return shared(
                {.opcode = detail::opcode::load, .type = dialex::data_type::number, .id = field});
        }
    };
    for (std::uint32_t fields = 2; fields < 60; ++fields) {
        loader made(2 * std::size_t{fields});
        const detail::value_id first = made.load(0);
        std::uint32_t repeated = 0;
        for (std::uint32_t i = 1; i < 2 * fields; ++i) {
            repeated += made.load(i % fields) == first + i % fields ? 0U : 1U;
        }
        CHECK(repeated == 0);
    }
}
