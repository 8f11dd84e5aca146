#include <dialex/advantage/prebuilt.hpp>
#include <dialex/micromine/prebuilt.hpp>
#include <dialex/mvbasic/prebuilt.hpp>
#include <dialex/table/csv.hpp>

#include "support/catch.hpp"
#include "table/support.hpp"

#include <string>
#include <string_view>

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

TEST_CASE("pitfall 26: a misspelt column fails before the first row, in every dialect") {
    for (const dialect reading : {dialect::advantage, dialect::micromine, dialect::mvbasic}) {
        CHECK(matches(reading, "AU > 0.25") == "row 1 (line 2);row 2 (line 4);");
        CHECK_THAT(matches(reading, "AUU > 1"), Catch::Matchers::EndsWith("did you mean `AU`?"));
    }
}
