#include <dialex/table/dat.hpp>

#include "helpers/catch.hpp"
#include "table/record_files.hpp"

#include <bit>
#include <cstdint>
#include <limits>
#include <string>
#include <vector>

using namespace table_test;

namespace {

std::string standard(const std::vector<std::string>& fields,
                     const std::vector<std::string>& records, const std::string& end = "\r\n") {
    std::string file = padded(std::to_string(fields.size()), 4, ' ') + "VARIABLES" + end;
    for (const auto* const lines : {&fields, &records}) {
        for (const std::string& line : *lines) {
            file += line + end;
        }
    }
    return file;
}

std::string pages(const std::string& code_page, std::size_t count = 1) {
    const std::string xml = "<metadata>" + std::string(4096 * (count - 1), ' ') +
                            "<data codepage=\"" + code_page + "\"/></metadata>";
    return padded("THIS IS MICROMINE EXTENDED DATA FILE!\x07\x1A\x01\r\n" + xml, 4096 * count);
}

std::string read_as_dat(const std::string& file,
                        const record_options& options = {.dialect = dialect::micromine}) {
    return outcome([&] { return values_and_warnings(dat_reader(bytes(file), options)); });
}

std::string two_holes(const std::string& end = "\r\n") {
    return standard({"HOLE      C  3  0", "AU        N  4  2"}, {"A1 0.20", "A2     "}, end);
}

} // namespace

TEST_CASE("a Micromine file may be standard or extended, and have a title") {
    const std::string whole = two_holes();
    for (const std::string& file :
         {whole, pages("UTF-8") + whole, pages("UTF-8", 70) + whole, "Collars   \r\n" + whole,
          two_holes("\n"), whole + '\x1A', whole + "\r\n", whole.substr(0, whole.size() - 2)}) {
        CHECK(read_as_dat(file) == "'A1'|0.2;'A2'|null;");
    }
    CHECK(read_as_dat(whole, {}) == "'A1 '|0.2;'A2 '|null;");
    CHECK(read_as_dat(whole, {.dialect = dialect::mvbasic}) == "'A1'|.2m;'A2'|null;");
    CHECK(texts(dat_reader(bytes(whole))) == "A1|0.20;A2|null;");
    CHECK(names(dat_reader(bytes(whole))) == "HOLE AU #record ");
}

TEST_CASE("Micromine's binary fields may hold line ends, and each has a blank") {
    const std::string file =
        standard({"R         R  8   ", "F         F  4 -2", "L         L  4  0",
                  "S         S  2  0", "B         B  1  0"},
                 {double_bytes(-2.5) + little(std::bit_cast<std::int32_t>(0.1F), 4) +
                      little(-70000, 4) + "\r\n\xFF",
                  double_bytes(std::numeric_limits<double>::quiet_NaN()) + little(-1, 4) +
                      "\0\0\0\x80\0\x80\0"s});
    CHECK(read_as_dat(file) == "-2.5|0.1|-70000|2573|255;null|null|null|null|0;");
}

TEST_CASE("a Micromine field's full name follows a bar") {
    const dat_reader table(
        bytes(standard({"LITHOLOGY_C  1  0|" + padded("LITHOLOGY_CODE", 255, ' '),
                        "AU        N  1  0|Gold, in g/t", "TEN_LETTERC255  0"},
                       {})));
    CHECK(names(table) == "LITHOLOGY_CODE AU TEN_LETTER #record ");
    CHECK(table.header()[2].remark == "C(255)");
}

TEST_CASE("laboratory codes in a Micromine number field are NIL, and other words are reported") {
    const std::string file =
        standard({"AU        N  5  2"}, {"<0.02", ">10  ", "N.S. ", "<0,04", "1,5  ", "lost "});
    const std::string warning =
        "[record 6, column AU: \"lost\" is not a number, and is read as NIL]";
    CHECK(read_as_dat(file) == "null;null;null;null;1.5;null;" + warning);
    CHECK(read_as_dat(file, {.dialect = dialect::micromine, .out_of_range = true}) ==
          "0.01;10.1;null;0.02;1.5;null;" + warning);
    CHECK(read_as_dat(file, {}) ==
          "null;null;null;null;1.5;null;[record 1, column AU: \"<0.02\" is "
          "not a number, and is read as blank (the first of 5 such cells)]");
    CHECK(texts(dat_reader(bytes(file))) == "<0.02;>10;N.S.;<0,04;1.5;lost;");
}

TEST_CASE("an extended Micromine file names its code page as ICU does") {
    const auto page = [](const std::string& name) {
        return dat_reader(bytes(pages(name) + two_holes())).code_page();
    };
    CHECK(page("ibm-5347_P100-1998") == 1251);
    CHECK(page("ibm-5348_P100-1997") == 1252);
    CHECK(page("windows-936-2000") == 936);
    CHECK(page("ibm-866_P100-1995") == 866);
    CHECK(page("UTF-8") == 65001);
    CHECK(dat_reader(bytes(pages("ISO-8859-1") + two_holes())).cpg_encoding() == "ISO-8859-1");
    CHECK(read_as_dat(pages("BOCU-1") + two_holes()) ==
          "<the file's text is in BOCU-1, which is not supported; export it as CSV>");
}

TEST_CASE("a Micromine file that is inconsistent or too large is refused with its place") {
    const std::string good = two_holes();
    CHECK(read_as_dat(good.substr(0, good.size() - 3)) ==
          "'A1'|0.2;<record 2, at byte 62: the file is cut short>");
    CHECK(read_as_dat(std::string(good).erase(54, 1)) ==
          "<record 1, at byte 53: its line does not end after the 7 bytes that the fields take>");
    CHECK(read_as_dat(patched(good, 0, "3")) ==
          "<the header counts 3 fields, but field 3, at byte 53, has no name, type and width>");
    CHECK(read_as_dat(patched(good, 44, "X")) ==
          "<column AU has the type X(4,2), which is not supported>");
    CHECK(read_as_dat(pages("UTF-8")) ==
          "<the header is cut short: it has no line that counts the VARIABLES>");
    CHECK(read_as_dat("a,b\n").starts_with("<this is not a Micromine file"));
    CHECK(read_as_dat(good, {.limits = {.columns = 1}}) ==
          "<the header declares 2 fields, more than the limit of 1>");
    CHECK(read_as_dat(pages("UTF-8", 70) + good, {.limits = {.row_size = 1}}) ==
          "<the header is longer than the limit of 262144 bytes>");
}

TEST_CASE("a long Micromine file arrives whole, across batches and reads") {
    std::vector<std::string> records;
    std::string expected;
    for (int i = 10001; i < 15000; ++i) {
        records.push_back(padded(std::to_string(i), 126, ' '));
        expected += std::to_string(i) + ';';
    }
    CHECK(read_as_dat(standard({"N         N126  0"}, records)) == expected);
}
