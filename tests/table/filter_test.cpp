#include <dialex/advantage/prebuilt.hpp>
#include <dialex/micromine/prebuilt.hpp>
#include <dialex/mvbasic/prebuilt.hpp>
#include <dialex/table/csv.hpp>

#include "helpers/catch.hpp"
#include "table/support.hpp"

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

using namespace table_test;

namespace {

/// The places of the rows that pass, or the compiler's message.
std::string matches(dialect reading, std::string_view condition) {
    csv_reader table(bytes("HOLE;AU\nA;0,5\n\nB;10\nC;\n"), {.dialect = reading});
    try {
        const auto filter =
            reading == dialect::advantage   ? advantage::compile(table.schema(), condition)
            : reading == dialect::micromine ? micromine::compile(table.schema(), condition)
                                            : mvbasic::compile(table.schema(), condition);
        table.select(filter.field_indexes());
        std::string places;
        while (const columns* batch = table.next()) {
            for (const std::size_t row : filter.filter(*batch)) {
                places += table.place(row) + ";";
            }
        }
        return places;
    } catch (const error& fault) {
        return fault.what();
    }
}

} // namespace

TEST_CASE("in Micromine a laboratory code is NIL as a number, and what was written as text") {
    const auto results = [](std::string_view formula, bool out_of_range = false) {
        csv_reader table(bytes("AU;AG;ID\n<0,01;8;7\n2,50;4;B1\nN.S.;007;B2\n;1;\n>10;1;10\n"),
                         {.dialect = dialect::micromine, .out_of_range = out_of_range});
        const auto program = micromine::compile(table.schema(), formula);
        table.select(program.field_indexes());
        const columns& batch = *table.next();
        const std::vector<std::size_t> kept = program.filter(batch);
        std::string text;
        for (std::size_t row = 0; row < batch.size(); ++row) {
            CHECK(program.test(batch[row]) == (std::count(kept.begin(), kept.end(), row) == 1));
            text += program.text(batch[row]) + '|';
        }
        CHECK(table.warnings().empty());
        return text;
    };
    CHECK(results("[AU] + [AG]") == "|6.5||||");
    CHECK(results("[AU] + [AG]", true) == "8.005|6.5|||11.1|");
    CHECK(results("0 + ([AU] > 1/2)") == "0|1|0|0|0|");
    CHECK(results("0 + (DEFINED([AU]))") == "0|1|0|0|0|");
    CHECK(results("#[AU]", true) == "<0,01|2,50|N.S.||>10|");
    CHECK(results("LEFT([AU], 1)") == "<|2|N||>|");
    CHECK(results(R"-(0 + (IN([AU], "N.S.", 2.5)))-") == "0|1|1|0|0|");
    CHECK(results(R"-(0 + ([AU] = ""))-") == "0|0|0|1|0|");
    CHECK(results(R"-(0 + ([AG] = "007" & [AG] = 7))-") == "0|0|1|0|0|");
    CHECK(results("[ID] + [AG]") == "78|B14|B2007|1|101|");
    CHECK(results("0 + ([ID] > 8)") == "0|0|0|0|1|");
}

TEST_CASE("pitfall 26: a misspelt column fails before the first row, in every dialect") {
    for (const dialect reading : {dialect::advantage, dialect::micromine, dialect::mvbasic}) {
        CHECK(matches(reading, "AU > 0.25") == "row 1 (line 2);row 2 (line 4);");
        CHECK_THAT(matches(reading, "AUU > 1"), Catch::Matchers::EndsWith("did you mean `AU`?"));
    }
}
