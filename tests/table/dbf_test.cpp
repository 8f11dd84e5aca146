#include <dialex/table/dbf.hpp>

#include "helpers/catch.hpp"
#include "table/record_files.hpp"

#include <bit>
#include <cstdint>
#include <random>
#include <string>
#include <utility>
#include <vector>

using namespace table_test;
using namespace std::string_literals;

namespace {

std::string read_as(const std::string& file, dialect reading = dialect::advantage) {
    return outcome([&] { return values(dbf_reader(bytes(file), {.dialect = reading})); });
}

std::string four_records() {
    return dbf(descriptor("ID", 'N', 2), {" 10", "*20", " 30", " 40"});
}

std::string foxpro_types() {
    return dbf(
        descriptor("I", 'I', 4) + descriptor("Y", 'Y', 8, 4) + descriptor("B", 'B', 8) +
            descriptor("T", 'T', 8) + descriptor("Q", 'Q', 3) + descriptor("V", 'V', 4, 0, true) +
            descriptor("N", 'N', 3, 0, true) + descriptor("_NullFlags", '0', 1),
        {" " + little(-7, 4) + little(-5001, 8) + little(std::bit_cast<std::int64_t>(0.1), 8) +
             little(2451545, 4) + little(3'723'004, 4) + "\xAB \x01" + "hi \x02" + "   \x03",
         " " + std::string(28, '\0') + "abcfull  5\x0C"},
        0x32, 263);
}

std::string memo_table(char version, const std::string& first, const std::string& second) {
    return dbf(descriptor("ID", 'C', 1) + descriptor("NOTE", 'M', static_cast<int>(first.size())),
               {" a" + first, " b" + second}, version);
}

} // namespace

TEST_CASE("dBASE fields are typed for each dialect") {
    const std::string file =
        dbf(descriptor("NAME", 'C', 4) + descriptor("N", 'N', 6, 2) + descriptor("F", 'F', 7, 1) +
                descriptor("D", 'D', 8) + descriptor("L", 'L', 1),
            {" ab    1.50 1.5e+220240229Y", " c\0\0\0 -2,25     +32024 1 5n"s});
    CHECK(read_as(file) == "'ab  '|1.5|150|{2024-02-29}|T;'c   '|-2.25|3|{2024-01-05}|F;");
    CHECK(read_as(file, dialect::micromine) ==
          "'ab'|1.5|150|'2024-02-29'|T;'c'|-2.25|3|'2024-01-05'|F;");
    CHECK(read_as(file, dialect::mvbasic) ==
          "'ab'|1.5m|150m|{2024-02-29}|T;'c'|-2.25m|3m|{2024-01-05}|F;");
    CHECK(texts(dbf_reader(bytes(file))) ==
          "ab|1.50|1.5e+2|2024-02-29|true;c|-2.25|+3|2024-01-05|false;");

    const dbf_reader table(bytes(file));
    CHECK(names(table) == "NAME N F D L #record #deleted ");
    CHECK(table.schema().fields()[1].traits.width == 6);
    CHECK(table.schema().fields()[1].traits.decimals == 2);
    CHECK(table.header()[1].remark == "N(6,2)");
}

TEST_CASE("pitfall 23: Visual FoxPro types, lengths and NULL flags") {
    CHECK(read_as(foxpro_types()) ==
          "-7|-0.5001|0.1|{2000-01-01T01:02:03.004}|xAB|'hi'|0;0|0|0|{}|x616263|null|null;");
    CHECK(read_as(foxpro_types(), dialect::mvbasic) ==
          "-7m|-.5001m|.1m|'2000-01-01T01:02:03.004'|'AB'|'hi'|null;0m|0m|0m|''|'616263'|''|null;");
    CHECK(texts(dbf_reader(bytes(foxpro_types()))) ==
          "-7|-0.5001|0.1|2000-01-01T01:02:03.004|AB|hi|null;0|0.0000|0|null|616263|null|null;");
}

TEST_CASE("pitfall 20: stars, zeros and blanks are missing values") {
    const std::string file =
        dbf(descriptor("N", 'N', 6, 1) + descriptor("D", 'D', 8) + descriptor("L", 'L', 1),
            {" ******00000000?", "              0 ", " " + std::string(15, '\0')});
    CHECK(read_as(file) == "0|{}|F;0|{}|F;0|{}|F;");
    CHECK(read_as(file, dialect::micromine) == "null|''|null;null|''|null;null|''|null;");
}

TEST_CASE("pitfall 21: deleted records are skipped but counted") {
    dbf_reader skipping(bytes(four_records()));
    CHECK(values(skipping, {1}) == "1;3;4;");
    dbf_reader keeping(bytes(four_records()), {.keep_deleted = true});
    CHECK(values(keeping, {0, 1, 2}) == "10|1|F;20|2|T;30|3|F;40|4|F;");
}

TEST_CASE("pitfall 22: declared lengths rule, and a cut file is an error") {
    const std::string long_text(300, 'x');
    const std::string last = descriptor("N", 'N', 1);
    CHECK(read_as(dbf(descriptor("C", 'C', 44, 1) + last, {" " + long_text + "7"})) ==
          "'" + long_text + "'|7;");
    CHECK(read_as(dbf(descriptor("C", 'C', 2, 1) + last, {" ab7"})) == "'ab'|7;");
    CHECK(read_as(dbf(last, {" 1..", " 2.."}, 3, 5)) == "1;2;");
    CHECK(read_as(four_records().substr(0, 73)) ==
          "10;<record 3, at byte 71: the file is cut short: the header counts 4 records>");
}

TEST_CASE("a DBF that is inconsistent or of another kind is refused with its place") {
    const std::string good = four_records();
    const std::vector<std::pair<std::string, std::string>> cases{
        {good.substr(0, good.size() - 1), "10;30;40;"},
        {good + "litter after the end mark", "10;30;40;"},
        {patched(good, 4, "\x05"),
         "10;30;40;<record 5, at byte 77: the file is cut short: the header counts 5 records>"},
        {patched(good, 4, "\x01"),
         "10;<the header counts 1 records, but another follows at byte 68>"},
        {patched(good, 48, "\x04"),
         "<the header gives a record 3 bytes (at byte 10), but its fields need 5>"},
        {patched(good, 68, "2"), "10;<record 2, at byte 68: it starts with 0x32, which is no "
                                 "deletion mark: the header's sizes do not fit the data>"},
        {patched(good, 0, "\x06"), "<the table is encrypted, which is not supported>"},
        {patched(good, 8, "\x30"), "<the header gives its own size as 48 (at byte 8), which is not "
                                   "where its fields end>"},
        {patched(good, 66, "1x"), "<record 1, column ID: \"1x\" is not a number>30;40;"},
        {patched(good, 43, "Z"), "<column ID has the type Z(2), which is not supported>"},
        {patched(good, 15, "\x01"), "<the table is encrypted, which is not supported>"},
        {good.substr(0, 50), "<the header is cut short: it needs 65 bytes, but the file has 50>"},
        {"", "<the header is cut short: the file has 0 bytes>"},
        {padded(padded("\x02\x01", 8) + padded("EMPNO", 11) + "N\x03", 600),
         "<this is a dBASE II table, which is not supported>"},
        {padded("a,b\n", 200),
         "<this is not a DBF table: byte 0 is not a dBASE or FoxPro version>"},
        {padded("Advantage Table", 400), "<this is an Advantage ADT table, not a DBF>"},
        {dbf(descriptor("D", 'D', 8), {" 20230231"}),
         "<record 1, column D: \"20230231\" is not a date>"},
    };
    for (const auto& [file, expected] : cases) {
        CHECK(read_as(file) == expected);
    }
}

TEST_CASE("memos come from .dbt and .fpt files, named in any case") {
    const folder files;
    const auto read = [&](const std::string& table, const std::string& memo_name,
                          const std::string& memos, table::limits bounds = {}) {
        const auto memo_path = files.write(memo_name, memos);
        const auto path = files.write("Stock.DBF", table).replace_filename("stock.dbf");
        std::string result = values(dbf_reader(path, {.limits = bounds}));
        std::filesystem::remove(memo_path);
        return result;
    };
    const std::string none(10, ' ');
    const std::string long_note(600, 'n');
    const std::string third = memo_table('\x83', "         1", none);
    const std::string third_memos = padded("", 512) + long_note + "\x1A\x1A";
    CHECK(read(third, "STOCK.dbt", third_memos) == "'a'|'" + long_note + "';'b'|'';");
    CHECK(read(third, "stock.dbt", third_memos.substr(0, 700)) ==
          "<record 1, column NOTE: block 1 of stock.dbt runs past the end of the file>'b'|'';");
    CHECK(read(third, "stock.dbt", third_memos, {.cell_size = 600}).starts_with("'a'"));
    CHECK(read(third, "stock.dbt", third_memos, {.cell_size = 599}) ==
          "<record 1, column NOTE: block 1 of stock.dbt is longer than the limit of 599 "
          "bytes>'b'|'';");
    CHECK(read(memo_table('\x8B', "0000000001", "         9"), "stock.DBT",
               padded(padded("", 20) + little(1024, 2), 1024) + "\xFF\xFF\x08\0"s + little(12, 4) +
                   "fourth") ==
          "'a'|'four';<record 2, column NOTE: block 9 of stock.DBT lies past the end of the file>");
    const std::string foxpro_memos = padded(padded("", 6) + big(64, 2), 512) + big(1, 4);
    CHECK(read(memo_table(0x30, little(8, 4), little(0, 4)), "stock.FPT",
               foxpro_memos + big(3, 4) + "foxes") == "'a'|'fox';'b'|'';");
    CHECK(read(memo_table('\xF5', "         8", none), "stock.fpt", foxpro_memos + big(-1, 4)) ==
          "<record 1, column NOTE: block 8 of stock.fpt runs past the end of the file>'b'|'';");
}

TEST_CASE("pitfall 23: a missing memo file matters only when a memo is used") {
    const folder files;
    dbf_reader table(files.write("t.dbf", memo_table(0x30, little(8, 4), little(0, 4))));
    CHECK(outcome([&] { return values(table, {1}); }) ==
          "<column NOTE is a memo, but its file t.fpt is missing>");
    CHECK(values(table, {0}) == "'a';'b';");
}

TEST_CASE("pitfall 19: the reader reports what the .cpg file and the header declare") {
    const folder files;
    const dbf_reader table(files.write("t.dbf", patched(four_records(), 29, "\xC9")));
    CHECK(table.code_page() == 1251);
    CHECK(table.cpg_encoding().empty());
    files.write("T.CPG", "\xEF\xBB\xBFUTF-8 \r\n");
    CHECK(table.cpg_encoding() == "UTF-8");
    CHECK(dbf_reader(bytes(four_records())).code_page() == 0);
}

TEST_CASE("a long DBF arrives whole, across batches and reads") {
    std::vector<std::string> records;
    std::string expected;
    for (int i = 10000; i < 15000; ++i) {
        records.push_back(padded((i % 7 == 0 ? "*" : " ") + std::to_string(i), 131, ' '));
        expected += i % 7 == 0 ? "" : show(static_cast<double>(i)) + ";";
    }
    CHECK(read_as(dbf(descriptor("N", 'N', 5), records)) == expected);
}

TEST_CASE("a DBF with any byte changed or cut off is read or refused") {
    std::mt19937 random(5);
    const std::string good = foxpro_types();
    for (std::size_t at = 0; at < good.size() - 1; ++at) {
        const std::string file = patched(good, at, little(static_cast<int>(random() % 256), 1));
        const std::string results = read_as(file, static_cast<dialect>(at % 3)) + '\n' +
                                    outcome([&] { return texts(dbf_reader(bytes(file))); }) + '\n' +
                                    read_as(good.substr(0, at));
        REQUIRE(results.ends_with('>'));
    }
}
