#include <dialex/table/formats.hpp>

#include "helpers/catch.hpp"
#include "table/record_files.hpp"

#include <string>

using namespace table_test;

namespace {

std::string read_as_gslib(const std::string& file, const csv_options& options = {}) {
    return outcome([&] { return values_and_warnings(gslib_reader(bytes(file), options)); });
}

} // namespace

TEST_CASE("a GSLIB file has a title, a count, names and rows") {
    const std::string file = "Samples, 2024\n 3  10 10 1\nX\nAu, \"g/t\" \nHole\n"
                             " 1.5\t.40  A1\n\n3.5 1.0D+02 \"B 2\"\n5.5, 2.2, C3";
    CHECK(read_as_gslib(file) == "1.5|0.4|'A1';3.5|100|'B 2';5.5|2.2|'C3';");
    CHECK(names(gslib_reader(bytes(file))).starts_with("X Au, \"g/t\" Hole #record "));
    CHECK(read_as_gslib("t\r\n2\r\nX\r\nY\r\n1 2\r\n3 4\r\n\x1A") == "1|2;3|4;");
    CHECK(read_as_gslib("t\r2\rX\rY\r1,5 2\r3,25 4\r") == "1.5|2;3.25|4;");
}

TEST_CASE("a GSLIB code for a missing value is reported") {
    CHECK(
        read_as_gslib("t\n2\nX\nY\n-99.5 2\n3 -999.00\n1.0E21 -999\n") ==
        "-99.5|2;3|-999;1e+21|-999;"
        "[line 6, column Y: \"-999.00\" is read as a number, but often stands for a missing value]"
        "[line 7, column X: \"1.0E21\" is read as a number, but often stands for a missing value]");
}

TEST_CASE("a GSLIB code that is named as a null word is missing, with no warning") {
    CHECK(read_as_gslib("t\n2\nX\nY\n1.0E21 2\n3 -999.00\n", {.null_words = {"-999", "1e21"}}) ==
          "null|2;3|null;");
}

TEST_CASE("a GSLIB file that is inconsistent or too large is refused with its line") {
    CHECK(read_as_gslib("t\n2\nX\nY\n1 2\n3\n5 6\n").starts_with("1|2;<row 2 (line 6)"));
    CHECK(read_as_gslib("t\n3\nX\nY\n") == "<line 4: the file ends after 2 of its 3 names>");
    CHECK(read_as_gslib("a,b\n1,2\n").starts_with("<this is not a GSLIB file"));
    CHECK(read_as_gslib("t\n3\nX\nY\nZ\n", {.limits = {.columns = 2}}) ==
          "<line 2: there are more columns than the limit of 2>");
    CHECK_THAT(read_as_gslib("t\n1\nX\n" + std::string(101, '1'), {.limits = {.row_size = 100}}),
               Catch::Matchers::EndsWith("a line is longer than the limit of 100 bytes>"));
}

TEST_CASE("a long GSLIB file arrives whole, across batches and reads") {
    std::string file = "t\r\n2\r\nX\r\nY\r\n";
    std::string expected;
    for (int i = 10001; i < 15000; ++i) {
        file += padded(std::to_string(i), 100, ' ') + "7\r\n";
        expected += std::to_string(i) + "|7;";
    }
    CHECK(read_as_gslib(file + "1 -999\r\n", {.sample_size = 4096}) ==
          expected + "1|-999;[line 5004, column Y: \"-999\" is read as a number, but often stands "
                     "for a missing value]");
}

TEST_CASE("each format is known by its content") {
    CHECK(format_of(padded("Advantage Table", 400)) == format::adt);
    CHECK(format_of(dbf(descriptor("N", 'N', 1), {" 1"})) == format::dbf);
    CHECK(format_of("THIS IS MICROMINE EXTENDED DATA FILE!\x07") == format::dat);
    CHECK(format_of("1   VARIABLES\r\nAU        N  6  2\r\n") == format::dat);
    for (const char* const file :
         {"t\n2\nX\nY\n1 2\n", "\n2 variables\nX\nY\n\n1 2 3\n", "t\n2\nHole\nY\nA1 2\n",
          "SGSIM realizations\n1\nvalue\n0.5\n", "grid\n1 50 50 1\nvalue\n0.5\n",
          "No samples\n2\nX\nY\n", "t\t\n2\t\nX\t\nY\t\n1\t2\n"}) {
        INFO(file);
        CHECK(format_of(file) == format::gslib);
    }
    for (const char* const file :
         {"", "a,b\n1,2\n", "qty\n1\n2\n3\n", "qty\n1\npending\n3\n", "unit price\n1\nNA\n3\n",
          "qty\n2\nNA\nNA\n5\n", "n\tv\n1\t2\nNA\t3\n4\t5\n", "2 VARIABLES\na\nb\nc\n",
          "address\n2 Elm St\nThe Mill\nThe Barn\n12 Broadway\n"}) {
        INFO(file);
        CHECK(format_of(file) == format::csv);
    }
}

TEST_CASE("open_records gives the reader of a format") {
    CHECK(values(std::move(
              *open_records(format::dbf, bytes(dbf(descriptor("N", 'N', 1), {" 1"}))))) == "1;");
    CHECK(values(std::move(
              *open_records(format::dat, bytes("1 VARIABLES\nN         N  1\n2\n")))) == "2;");
    CHECK_THROWS_AS(open_records(format::csv, bytes("a\n")), read_error);
}
