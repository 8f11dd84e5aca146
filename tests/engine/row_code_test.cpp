#include "helpers/agreement.hpp"
#include "helpers/catch.hpp"
#include "helpers/generator.hpp"
#include "helpers/sample_table.hpp"

#include <string>
#include <vector>

namespace {

using helpers::dialect;

/// Draws formulas that fill the row evaluator's stack, and that use their parts again.
class formula_drawer {
public:
    formula_drawer(helpers::generator& random, dialect which)
        : random_(random), is_advantage_(which == dialect::advantage) {}

    std::string number(std::size_t size) {
        if (size == 0) {
            return leaf();
        }
        const std::size_t left = random_.one_in(2) ? random_.below(size) : (size > 1 ? 1 : 0);
        const std::string first = number(left);
        const std::string second = number(size - 1 - left);
        if (random_.one_in(12)) {
            return made_.emplace_back("ABS(" + first + " - " + second + ")");
        }
        if (!random_.one_in(5)) {
            return made_.emplace_back("(" + first + "++--**/"[random_.below(7)] + second + ")");
        }
        const std::string asked = condition(random_.below(3));
        return made_.emplace_back(
            is_advantage_ ? "IIF(" + asked + ", " + first + ", " + second + ")"
                          : "(if " + asked + " then " + first + " else " + second + " fi)");
    }

    std::string condition(std::size_t size) {
        static const std::vector<std::string> relations{" < ", " <= ", " = ", " >= ", " > "};
        std::string made = "(" + number(random_.below(size + 1));
        made += random_.pick(relations);
        made += number(random_.below(size + 1)) + ")";
        if (random_.one_in(4)) {
            const bool both = random_.one_in(2);
            made += is_advantage_ ? (both ? " .AND. " : " .OR. ") : (both ? " & " : " | ");
            made += condition(size);
        }
        return made;
    }

private:
    std::string leaf() {
        static const std::vector<std::string> fields{"A", "B", "C", "A", "B", "C", "I", "F", "OA"};
        if (!made_.empty() && random_.one_in(8)) {
            if (const std::string& earlier = random_.pick(made_); earlier.size() < 60) {
                return earlier;
            }
        }
        if (random_.one_in(4)) {
            return std::to_string(random_.below(4)) + (random_.one_in(2) ? ".7" : "");
        }
        const std::string& name = random_.pick(fields);
        return is_advantage_ ? name : "[" + name + "]";
    }

    helpers::generator& random_;
    bool is_advantage_;
    std::vector<std::string> made_;
};

} // namespace

TEST_CASE("row code keeps its numbers, however deep or shared they are") {
    using helpers::strategy;
    for (const dialect which : {dialect::advantage, dialect::micromine}) {
        for (std::size_t seed = 0; seed < helpers::rounds(600); ++seed) {
            helpers::generator random(seed);
            formula_drawer drawer(random, which);
            const bool filter = seed % 4 == 3;
            const std::size_t size = seed % 100 == 0 ? 150 : 1 + seed % 17;
            const std::string text = filter ? drawer.condition(size) : drawer.number(size);
            const auto program = helpers::language{which}.compile(text);
            const auto rows = rows_of(random, 12, true);
            const auto outcomes = [&](strategy how) {
                return helpers::bulk_outcomes(helpers::executable_of(program),
                                              helpers::source_of(rows), filter, how);
            };
            const auto wanted = outcomes(strategy::interpreter);
            INFO(text);
            REQUIRE(outcomes(strategy::rows) == wanted);
            std::vector<std::string> by_calls;
            by_calls.reserve(rows.size());
            for (const helpers::sample& row : rows) {
                by_calls.push_back(filter ? helpers::outcome([&] { return program.test(row); })
                                          : helpers::outcome([&] { return program.number(row); }));
            }
            REQUIRE(by_calls == wanted);
        }
    }
}

TEST_CASE("a long filter keeps its flag wherever the row code pauses") {
    const helpers::language advantage{dialect::advantage};
    helpers::sample row{};
    row.A = 1;
    for (std::size_t shift = 0; shift < 8; ++shift) {
        std::string text = "B" + helpers::repeated(" + B", shift) + " = 0";
        for (int term = 1; term < 120; ++term) {
            text += " .AND. A * " + std::to_string(term) + " > 0";
        }
        INFO(text);
        CHECK(advantage.compile(text).test(row));
        row.B = 1;
        CHECK_FALSE(advantage.compile(text).test(row));
        row.B = 0;
    }
}
