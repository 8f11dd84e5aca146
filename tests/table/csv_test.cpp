#include <dialex/table/csv.hpp>

#include "helpers/catch.hpp"
#include "table/support.hpp"

#include <random>
#include <string>
#include <utility>
#include <vector>

using namespace table_test;
using namespace std::string_literals;

namespace {

struct example {
    std::string file;
    std::string expected;
    csv_options options{};
};

std::string read(const std::string& file, const csv_options& options = {}) {
    return outcome([&] { return values(csv_reader(bytes(file), options)); });
}

void check(const std::vector<example>& examples) {
    for (const example& each : examples) {
        INFO(each.file.substr(0, 200));
        CHECK(read(each.file, each.options) == each.expected);
    }
}

constexpr csv_options as_micromine{.dialect = dialect::micromine};

/// Hands over a few bytes at a time, as a pipe may.
class trickle final : public source {
public:
    explicit trickle(std::string content) : content_(std::move(content)) {}

    std::size_t read(std::span<char> buffer) override {
        return content_.read(buffer.first(std::min<std::size_t>(buffer.size(), 7)));
    }

private:
    memory_source content_;
};

} // namespace

TEST_CASE("every ordinary form of a CSV file reads as the clean one") {
    for (const std::string file : {
             "HOLE,AU,LAB\nA1,1.5,x\nB2,20,y\n",
             "HOLE,AU,LAB\r\nA1,1.5,x\rB2,20,y",
             "HOLE;AU;LAB\nA1;1,5;x\nB2;20;y\n",
             "HOLE\tAU\tLAB\nA1\t1.5\tx\nB2\t2E+01\ty\n",
             "HOLE|AU|LAB\nA1|1.5|x\nB2|20|y\n\x1A",
             "sep=:\r\nHOLE:AU:LAB\nA1:1.5:x\nB2:20:y\n",
             "\"HOLE\",\"AU\",\"LAB\"\n\"A1\",\"1,5\",\"x\"\n\"B2\", \"20\" ,\"y\"\n",
             "HOLE , AU , LAB \n A1 , 1.5, x\nB2, 20, y\n",
             "\nHOLE,AU,LAB\n\nA1,1.5,x\n   \nB2,20,y\n,,\n,,\n\n",
             "HOLE,AU,LAB,\nA1,1.5,x,\nB2,20,y,\n",
             "HOLE,AU,LAB\nA1,1.5,x,\nB2,20,y,\n",
             "Assays,,\n,,\nHOLE,AU,LAB\nA1,1.5,x\nB2,20,y\n",
             "Assays, first half\n\nHOLE,AU,LAB\nA1,1.5,x\nB2,20,y\n",
             "# Exported: 2024-01-31\n# By: A, B\nHOLE,AU,LAB\nA1,1.5,x\nB2,20,y\n",
         }) {
        INFO(file);
        CHECK(names(csv_reader(bytes(file))) == "HOLE AU LAB #record ");
        CHECK(read(file) == "'A1'|1.5|'x';'B2'|20|'y';");
    }
}

TEST_CASE("CSV quotes, headers and delimiters") {
    check({
        {"a,b\n\"x,\"\"y\"\"\r\nz\",\" q \"\n", "'x,\"y\"\r\nz'|' q ';"},
        {"a,b\n5\" pipe,\"Big\" Joe\n", "'5\" pipe'|'\"Big\" Joe';"},
        {"a\nx\n\n\"\"\n", "'x';'';"},
        {"a,b\n x ,y\n", "' x '|'y';", {.keep_spaces = true}},
        {"a,b\n", ""},
        {",a\nx,y\n", "'x'|'y';"},
        {"1,2\n3,4\n", "1|2;3|4;", {.header_line = 0}},
        {"x,y\n\"\na,b\n1,2\n", "1|2;", {.header_line = 3}},
        {"a,b\n", "<line 2: the file ends before its header>", {.header_line = 9}},
        {"a;b,c\n1;2,3\n", "<commas and semicolons split the rows equally well>"},
        {"a;b,c\n1;2,3\n", "1|2.3;", {.delimiter = ';'}},
        {"a,b\n1,2\n3,\"open\n4,5\n",
         "1|2;<line 3: the quote that opens cell 2 does not close it>"},
        {"a,b\n3,\"open\n4,\"x\"\n", "<line 2: the quote that opens cell 2 does not close it>"},
        {"\n\n", "<the file is empty: it has no header>"},
        {"PK\x03\x04", "<this is a workbook or an archive, not CSV text; save it as CSV>"},
        {"\xFF\xFEx\0"s, "<the file is UTF-16, and must be converted first>"},
    });
    CHECK(names(csv_reader(bytes("X,X,,X_2,X\n1,2,3,4,5\n"))) == "X X_3 column3 X_2 X_4 #record ");
}

TEST_CASE("CSV numbers in any notation, unless it is ambiguous") {
    check({
        {"a,b\n\"1,234.5\",+2\n\xE2\x88\x92"
         "3,\n",
         "1234.5|2;-3|null;"},
        {"a;b\n1.234,5;1.000\n2\xC2\xA0"
         "000;7\n",
         "1234.5|1000;2000|7;"},
        {"a;b\n1.234;x\n", "1.234|'x';"},
        {"a;b\n1,234;x\n",
         "<column a: line 2 holds \"1,234\", whose comma may mark decimals or thousands>"},
        {"a;b\n1,234;x\n", "1.234|'x';", {.decimal_mark = ','}},
        {"a;b\n1,234;x\n", "1234|'x';", {.decimal_mark = '.'}},
        {"a,b\nnan,1e999\n1,2\n", "null|'1e999';1|'2';"},
        {"a;b\n0,50;007\n<0,01;y\n", "0.5|'007';null|'y';", as_micromine},
        {"a,b\n\"1,5\",192.168.100.200\ny,\n", "'1,5'|'192.168.100.200';'y'|'';", as_micromine},
        {"a;b\n1.5;x\n2,5;y\n", "1.5|'x';2.5|'y';", as_micromine},
    });
}

TEST_CASE("CSV dates in the usual spellings, unless they are ambiguous") {
    for (const std::string date :
         {"2024-01-31", "2024/1/31", "31/01/2024", "1/31/2024", "31.01.2024", "31 Jan 2024",
          "31-JAN-2024", "\"January 31, 2024\""}) {
        CHECK(read("d,n\n" + date + ",1\n,2\n") == "{2024-01-31}|1;{}|2;");
    }
    check({
        {"d\n01/02/2024\n13/02/2024\n", "{2024-02-01};{2024-02-13};"},
        {"d\n01.02.2024\n", "{2024-02-01};"},
        {"d\n01/02/2024\n",
         "<column d: line 2 holds \"01/02/2024\", which may start with the day or the month>"},
        {"d\n01/02/2024\n", "{2024-01-02};", {.date_order = date_order::month_day_year}},
        {"d\n13/02/2024\n02/13/2024\n", "<column d: line 2 holds \"13/02/2024\", with the day "
                                        "first, but line 3 holds \"02/13/2024\">"},
        {"d\n31-Jan-24\n", "<column d: line 2 holds \"31-Jan-24\", whose year has no century>"},
        {"d\n31-Jan-24\n1-Feb-50\n", "{2024-01-31};{1950-02-01};", {.epoch = 1950}},
        {"d\n2024-01-31 1:02 PM\n2024-01-31T01:00:00.5+05:30\n2024-02-01\n",
         "{2024-01-31T13:02:00.000};{2024-01-30T19:30:00.500};{2024-02-01T00:00:00.000};"},
        {"d\n2023-02-29\n", "'2023-02-29';"},
        {"d\n2024-01-31\n01/02/2024\n", "{2024-01-31};{};", {.sample_size = 12}},
    });
}

TEST_CASE("a cell that does not fit a declared type is an error, not a zero") {
    csv_reader table(bytes("n,t\n1,true\n2,FALSE\nn/a,true\n4,\n"));
    table.set_type(0, data_type::number);
    CHECK(values(table, {0, 1}) ==
          "1|T;2|F;<row 3 (line 4), column n: \"n/a\" is not a number>4|null;");
}

TEST_CASE("pitfall 24: cells keep their bytes, and a column's type can be set") {
    const std::string file = "ZIP,PRICE,DAY\n00420,1.50,20240131\n010,2,45323\n";
    CHECK(texts(csv_reader(bytes(file))) == "00420|1.50|20240131;010|2|45323;");
    CHECK(read(file) == "'00420'|1.5|20240131;'010'|2|45323;");
    for (const auto& [reading, expected] : {
             std::pair{dialect::advantage, "420|'1.50'|{2024-01-31};10|'2'|{2024-02-01};"},
             std::pair{dialect::micromine, "420|'1.50'|'2024-01-31';10|'2'|'2024-02-01';"},
             std::pair{dialect::mvbasic, "'00420'|'1.50'|'2024-01-31';'010'|'2'|'2024-02-01';"},
         }) {
        csv_reader table(bytes(file), {.dialect = reading});
        CHECK(table.schema().fields()[1].traits.inferred == (reading == dialect::micromine));
        table.set_type(0, data_type::number);
        table.set_type(1, data_type::text);
        table.set_type(2, data_type::date);
        CHECK(values(table, {0, 1, 2}) == expected);
    }
}

TEST_CASE("pitfall 25: a byte-order mark does not hide a quoted first column") {
    CHECK(names(csv_reader(bytes("\xEF\xBB\xBF\"HOLE\",AU\nA,1\n"))) == "HOLE AU #record ");
}

TEST_CASE("pitfall 27: a ragged row names its line and column, and reading can go on") {
    check({
        {"a,b,c\n1,2,3\n4,5\n6,7,8\n", "1|2|3;<row 2 (line 3): column c is missing: the row has 2 "
                                       "cells and the header has 3>6|7|8;"},
        {"a,b\n\"x\ny\",2\n3,4,\n", "'x\ny'|2;<row 2 (line 4): column 3 has no name: the row has 3 "
                                    "cells and the header has 2>"},
        {"a,b,c\n1,x\n2\n", "1|'x'|'';2|''|'';", {.pad_rows = true}},
        {"a,b\n1,2,3\n",
         "<row 1 (line 2): column 3 has no name: the row has 3 cells and the header has 2>"},
    });
}

TEST_CASE("pitfall 28: neither the last line nor the edge of a read changes a row") {
    CHECK(read("k,v\n7,") == "7|'';");
    const std::string tail = "\"p\"\"\r\nq\",z\r\nlast,\"\"";
    for (std::size_t sample_size = 16; sample_size < 40; ++sample_size) {
        CHECK(values(csv_reader(std::make_unique<trickle>("k,v\r\nfirst,row\r\n" + tail),
                                {.sample_size = sample_size})) ==
              "'first'|'row';'p\"\r\nq'|'z';'last'|'';");
    }
    const std::string cell = std::string(65536, 'x') + "\n" + std::string(600000, ',');
    CHECK(read("k,v\n\"" + cell + "\",b\n", {.sample_size = 65536}) == "'" + cell + "'|'b';");
}

TEST_CASE("CSV limits hold at N and refuse N + 1") {
    const std::string file = "a,b,c\nxxxxx,y,z\n";
    check({
        {file, "'xxxxx'|'y'|'z';", {.limits = {.cell_size = 5, .row_size = 10, .columns = 3}}},
        {file,
         "<line 2: cell 1 is longer than the limit of 4 bytes>",
         {.limits = {.cell_size = 4}}},
        {file,
         "<line 2: the row is longer than the limit of 9 bytes; is a quote left open?>",
         {.limits = {.row_size = 9}}},
        {file, "<line 1: the row has more than the limit of 2 cells>", {.limits = {.columns = 2}}},
    });
}

TEST_CASE("random cells survive being written as CSV and read back") {
    std::mt19937 random(11);
    std::string file = "a,b,c\n";
    std::string expected;
    for (int cell = 0; cell < 90000; ++cell) {
        std::string text = "x";
        std::string escaped = text;
        for (auto length = random() % 12; length > 0; --length) {
            text += "ab ,;\"\r\n"[random() % 8];
            escaped.append(text.back() == '"' ? 2 : 1, text.back());
        }
        file += text.find_first_of(",\r\n") == std::string::npos ? text : '"' + escaped + '"';
        file += cell % 3 < 2 ? "," : cell % 2 == 0 ? "\r\n" : "\n";
        expected += text + (cell % 3 < 2 ? "|" : ";");
    }
    const bool same = texts(csv_reader(bytes(file), {.sample_size = 4096})) == expected;
    CHECK(same);
}
