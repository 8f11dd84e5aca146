// What the CSV reader guesses, and what it reports.

#include <dialex/table/csv.hpp>

#include "helpers/catch.hpp"
#include "table/support.hpp"

#include <initializer_list>
#include <random>
#include <string>
#include <vector>

using namespace table_test;

namespace {

using causes = std::vector<concern>;

struct doubtful_file {
    std::string file;
    std::string values;
    causes reported{};
    csv_options options{};
};

void check_doubts(const std::vector<doubtful_file>& examples) {
    for (const doubtful_file& each : examples) {
        INFO(each.file);
        csv_reader table(bytes(each.file), each.options);
        CHECK(values(table, all_columns(table)) == each.values);
        causes reported;
        for (const read_warning& warning : table.warnings()) {
            reported.push_back(warning.cause);
        }
        CHECK(reported == each.reported);
    }
}

constexpr std::initializer_list<dialect> dialects{dialect::advantage, dialect::micromine,
                                                  dialect::mvbasic};

} // namespace

TEST_CASE("a CSV column has the same type in every dialect") {
    const std::vector<std::pair<std::string, data_type>> examples{
        {"5\nNA\nNA\n", data_type::number},
        {"5\n6\npending\n", data_type::number},
        {"<5\nIS\nN.S.\n-\n", data_type::number},
        {"0.5\nLOST\nLOST\nLOST\n", data_type::number},
        {"950\n12 480\n", data_type::number},
        {"5\nred\nblue\n", data_type::text},
        {"34873\n34874\nB1-001\n", data_type::text},
        {"0071\n72\n", data_type::text},
        {"+447700900123\n", data_type::text},
        {"555 123 456\n555 123 457\n", data_type::text},
        {"EUR 5\nEUR 6\n", data_type::text},
        {"25/01/2024\nTBC\nTBC\n", data_type::date},
        {"true\nNULL\n", data_type::logical}};
    for (const auto& [cells, type] : examples) {
        for (const dialect reading : dialects) {
            INFO(cells);
            CHECK(csv_reader(bytes("v\n" + cells), {.dialect = reading}).header()[0].type == type);
        }
    }
}

TEST_CASE("odd cells are counted, in the sample or after it, and only where they are read") {
    for (const dialect reading : dialects) {
        for (const std::size_t sample_size : {16U, 4096U}) {
            csv_reader table(bytes("a,b\n1,1\n2,2\n3,3\n4,4\n5,5\nTBC,?\n7,7\nNA,8\n"),
                             {.dialect = reading, .sample_size = sample_size});
            static_cast<void>(values(table, {0}));
            const std::vector<read_warning> warnings = table.warnings();
            REQUIRE(warnings.size() == 1);
            CHECK(warnings[0].column == 0U);
            CHECK(warnings[0].count == 2);
            CHECK(warnings[0].message.starts_with(
                "row 6 (line 7), column a: \"TBC\" is not a number"));
            CHECK(warnings[0].message.ends_with("(the first of 2 such cells)"));
        }
    }
}

TEST_CASE("a cell that is unlike its column is read rightly or reported") {
    const std::string blanks = "v,n\n,1\n,2\n,3\n,4\n,5\n,6\n";
    const std::string seen = "''|'1';''|'2';''|'3';''|'4';''|'5';''|'6';";
    const csv_options short_sample{.dialect = dialect::mvbasic, .sample_size = 16};
    check_doubts({
        {"v\n5\nNA\n", "5;null;", {concern::odd_cell}},
        {"v\n5\nNA\n-99.0\n", "5;null;null;", {}, {.null_words = {"NA", "-99"}}},
        {"v\n5\n<1\n", "5;null;", {concern::odd_cell}},
        {"v\n5\n<1\n", "5;null;", {}, {.dialect = dialect::micromine}},
        {"v\n5\n1\xFD"
         "2\n6\n0.5\n",
         "'5';'1\xFD"
         "2';'6';'0.5';",
         {},
         {.dialect = dialect::mvbasic}},
        {"v\n950\n12 480\n", "'950';'12480';", {}, {.dialect = dialect::mvbasic}},
        {"v\n$5\n$6\n", "'$5';'$6';", {concern::column_type}},
        {"v\n2024-01-31\n25/01/2024\n", "{2024-01-31};{2024-01-25};", {}, {.sample_size = 12}},
        {"v\n2024-01-31\n01/02/2024\n",
         "{2024-01-31};{};",
         {concern::date_order},
         {.sample_size = 12}},
        {blanks + "25/01/2024,7\n",
         seen + "'25/01/2024'|'7';",
         {concern::column_type},
         short_sample},
        {blanks + "5,7\nsoon,8\n", seen + "'5'|'7';'soon'|'8';", {concern::odd_cell}, short_sample},
        {blanks + "soon,7\n5,8\n", seen + "'soon'|'7';'5'|'8';", {}, short_sample},
        {"v\n8944500102198304826\n", "8944500102198304826m;", {}, {.dialect = dialect::micromine}},
        {"v\n89445001021983048261\n",
         "'89445001021983048261';",
         {concern::digits},
         {.dialect = dialect::mvbasic}},
        {"a,b\n1,2\n\xEF\xBB\xBF"
         "A,B\n3,4\n",
         "1|2;3|4;",
         {concern::format}},
        {"a,b\nx,2\nTotal,2\n", "'x'|2;'Total'|2;", {concern::format}},
    });
}

TEST_CASE("a declared column of numbers may carry one unit") {
    csv_reader table(bytes("v\n$5\n($7)\n8-\nEUR 9\n"));
    table.set_type(0, data_type::number);
    CHECK(values(table, {0}) == "5;-7;-8;<row 4 (line 5), column v: \"EUR 9\" is not a number>");
}

TEST_CASE("a decimal mark or a date order with little evidence is reported") {
    const causes mark{concern::decimal_mark};
    const causes order{concern::date_order};
    check_doubts({
        {"a;b\nx;12.480\ny;950\n", "'x'|12480;'y'|950;", mark},
        {"a;b\nx;12.481\n", "'x'|12.481;", mark},
        {"a;b\nx;12.481\n", "'x'|12.481;", {}, {.decimal_mark = '.'}},
        {"a,b\nx,12.481\n", "'x'|12.481;"},
        {"a;b\n0.5;12.481\n", "0.5|12.481;"},
        {"a;b\n0,5;12.481\n", "0.5|12481;"},
        {"a;b\n1.1;1,250\n1.2;2,375\n", "1.1|1.25;1.2|2.375;", mark},
        {"a\tb\n1.1\t1,250\n1.2\t2,375\n", "1.1|1250;1.2|2375;", mark},
        {"a\tb\n12.50\t1,250\n", "12.5|1250;"},
        {"a\n1,5\n2\n", "1.5;2;"},
        {"d\n24/01/31\n24/02/15\n", "{2024-01-31};{2024-02-15};", order, {.epoch = 1950}},
        {"d\n31/01/24\n15/02/24\n", "{2024-01-31};{2024-02-15};", order, {.epoch = 1950}},
        {"d\n31.01.24\n15.02.24\n", "{2024-01-31};{2024-02-15};", {}, {.epoch = 1950}},
        {"d\n99/12/31\n", "{1999-12-31};", {}, {.epoch = 1950}},
    });
}

TEST_CASE("no row is taken for a header, or dropped as a title, unannounced") {
    const causes header{concern::header};
    check_doubts({
        {"1,bolt\n2,nut\n", "2|'nut';", header},
        {"bolt,2000\nnut,5\n", "'nut'|5;", header},
        {"A001,Ayr\nA002,Hull\n", "'A002'|'Hull';", header},
        {"land,2019,2020\nUK,1,2\n", "'UK'|1|2;"},
        {"Stock,2024-03-01,\nitem,qty,bin\nbolt,4,A\n", "'bolt'|4|'A';", header},
        {"Stock,March,\nitem,town,bin\n", "'item'|'town'|'bin';", header},
        {"id,n,,\np,q,,\nw,see,it,here\nr,s,,\n",
         "'p'|'q'|''|'';'w'|'see'|'it'|'here';'r'|'s'|''|'';"},
        {"tag\nred\nblue;green\n", "'red';'blue;green';"},
        {"tag\na;b\nc;d\n", "'a;b';'c;d';", {concern::delimiter}},
        {"Title\na;b\n1;2\n", "1|2;", header},
        {"id,tags,ok\n1,\"a;b\"\n2,\"c;d\"\n", "1|'a;b'|'';2|'c;d'|'';", {}, {.pad_rows = true}},
        {"H,AU\n,g/t\nA,1\n", "''|null;'A'|1;", {concern::data_line, concern::odd_cell}},
        {"H,AU\n,g/t\nLOD,0.1\nA,1\n", "'A'|1;", {}, {.data_line = 4}},
        {"junk\nA,1\n", "'A'|1;", {}, {.header_line = 0, .data_line = 2}},
    });
}

TEST_CASE("another way of quoting needs evidence, and is reported") {
    const causes quotes{concern::quoting};
    check_doubts({
        {"a\tb\tc\nx\t\"\t1\ny\t\"\t2\n", "'x'|'\"'|1;'y'|'\"'|2;", quotes},
        {"a,b\nx,\"\n", "'x'|'\"';", quotes},
        {"a,b\nx,\"\n", "'x'|'\"';", {}, {.quoting = quoting::none}},
        {"a,b,c\n1,\"5,x\n2,y\",z\n", "1|'5,x\n2,y'|'z';", quotes},
        {"a,b\n1,\"p\\\",q\\\\\"\n", "1|'p\",q\\';", quotes},
        {"a,b\n1,'p, ''q'''\n", "1|'p, 'q'';", quotes},
        {"a,b\n\"C:\\\",1\n", "'C:\\'|1;"},
        {"a,b\n1,'tis\n2,it's\n", "1|''tis';2|'it's';"},
        {"a,b\n1,\"Main St\nAyr, UK\"\n", "1|'Main St\nAyr, UK';"},
        {"a,b\r\n1,200\x1A\x1A", "1|200;"},
    });
}

TEST_CASE("a cell ends in the same place wherever it lies among the words of memory") {
    for (std::size_t size = 0; size < 20; ++size) {
        for (const std::string tail : {"", "\t", "\xAC", "\x8D-", "\"\"", "\n"}) {
            const std::string cell = 'x' + std::string(size, '-') + tail + 'y';
            const std::string plain = tail == "\n" ? "z" : cell;
            const std::string read = tail == "\"\"" ? 'x' + std::string(size, '-') + "\"y" : cell;
            std::string file = "a,b\n";
            file.append(plain).append(",\"").append(cell).append("\"\rlast,row of all");
            std::string expected = plain;
            expected.append("|").append(read).append(";last|row of all;");
            CHECK(texts(csv_reader(bytes(file))) == expected);
        }
    }
}

TEST_CASE("the quick reading of a number agrees with the full one") {
    std::mt19937 random(5);
    int read = 0;
    for (int i = 0; i < 20000; ++i) {
        std::string text;
        for (auto length = random() % 18; length > 0; --length) {
            text += "0123456789012345678901234567890123456789..-"[random() % 43];
        }
        if (const auto quick = table::detail::read_short_number(text, '.')) {
            ++read;
            if (quick != table::detail::read_plain_number(text)) {
                FAIL(text);
            }
        }
    }
    CHECK(read > 10000);
}
