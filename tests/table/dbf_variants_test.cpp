#include <dialex/table/dbf.hpp>

#include "helpers/catch.hpp"
#include "table/record_files.hpp"

#include <bit>
#include <cstdint>
#include <cstdlib>
#include <random>
#include <string>
#include <utility>
#include <vector>

using namespace table_test;

namespace {

std::string read_noted(const std::string& file, const dbf_options& options = {}) {
    return outcome([&] { return values_and_warnings(dbf_reader(bytes(file), options)); });
}

std::string one_cell(char type, const std::string& cell, int decimals = 0, char version = 3) {
    return dbf(descriptor("X", type, static_cast<int>(cell.size()), decimals), {' ' + cell},
               version);
}

std::string level_7_descriptor(const std::string& name, char type, int width) {
    return padded(padded(name, 32) + type + little(width, 1), 48);
}

std::string level_7(const std::string& driver, const std::string& descriptors,
                    const std::vector<std::string>& records, char version = 4) {
    return dbf(padded(driver, 36) + descriptors, records, version, 16);
}

/// A Visual FoxPro memo file with one memo, at block 8.
std::string foxpro_memos(const std::string& content, int type = 1) {
    return padded(padded("", 6) + big(64, 2), 512) + big(type, 4) +
           big(static_cast<std::int64_t>(content.size()), 4) + content;
}

std::string read_with_memos(const std::string& table, const std::string& memo_name,
                            const std::string& memos) {
    const folder files;
    files.write(memo_name, memos);
    return values_and_warnings(dbf_reader(files.write("t.dbf", table)));
}

} // namespace

TEST_CASE("dBASE 7 has long names, sortable numbers and a language driver") {
    const std::string fields = level_7_descriptor("A NAME OF MORE THAN TEN", 'C', 2) +
                               level_7_descriptor("I", 'I', 4) + level_7_descriptor("ID", '+', 4) +
                               level_7_descriptor("O", 'O', 8) + level_7_descriptor("AT", '@', 8);
    const auto bits = [](double number) { return std::bit_cast<std::int64_t>(number); };
    // 2000-01-01 is day 730120, where 0001-01-01 is day 1.
    const double noon = 730120.5 * 86'400'000;
    const std::string file =
        level_7("db866ru0", fields,
                {" ab\x80\0\x01\x02\x80\0\0\x01"s + big(bits(-2.5), 8) + big(bits(noon), 8),
                 " cd\x7F\xFF\xFF\xFE\x80\0\0\x02"s + big(~bits(-0.25), 8) + little(2451545, 4) +
                     little(1000, 4),
                 " ef" + std::string(24, '\0')});
    CHECK(read_noted(file) == "'ab'|258|1|2.5|{2000-01-01T12:00:00.000};"
                              "'cd'|-2|2|-0.25|{2000-01-01T00:00:01.000};'ef'|0|0|0|{};");
    CHECK(texts(dbf_reader(bytes(file))).ends_with("ef|null|null|null|null;"));
    const dbf_reader table(bytes(file));
    CHECK(table.header()[0].name == "A NAME OF MORE THAN TEN");
    CHECK(table.code_page() == 866);
    CHECK(dbf_reader(bytes(level_7("DBWINUS0", fields, {padded(" ", 27)}))).code_page() == 1252);
    CHECK(read_noted(one_cell('N', "7", 0, 4)) == "7;");

    CHECK(read_with_memos(level_7("", level_7_descriptor("M", 'M', 10), {" 0000000001"}, '\x8C'),
                          "t.dbt",
                          padded(padded("", 20) + little(1024, 2), 1024) + "\xFF\xFF\x08\0"s +
                              little(10, 4) + "hi") == "'hi';");
}

TEST_CASE("the extended field types of Advantage and Harbour") {
    const std::string moment = little(2460341, 4) + little(999, 4);
    const std::vector<std::pair<std::string, std::string>> cases{
        {one_cell('D', little(2460341, 3)), "{2024-01-31};"},
        {one_cell('D', little(2460341, 4)), "{2024-01-31};"},
        {one_cell('D', little(0, 3)), "{};"},
        {one_cell('T', little(3'723'004, 4)), "{01:02:03.004};"},
        {one_cell('@', moment), "{2024-01-31T00:00:00.999};"},
        {one_cell('=', moment), "{2024-01-31T00:00:00.999};"},
        {one_cell('I', little(1995, 4), 2), "19.95;"},
        {one_cell('I', little(-5, 2), 3), "-0.005;"},
        {one_cell('I', little(-5, 3)), "-5;"},
        {one_cell('2', little(-5, 2)), "-5;"},
        {one_cell('4', little(70000, 4)), "70000;"},
        {one_cell('V', little(70000, 4)), "70000;"},
        {one_cell('8', double_bytes(1.5)), "1.5;"},
        {one_cell('Z', double_bytes(1.5), 2), "1.5;"},
        {one_cell('Y', little(15000, 8)), "1.5;"},
        {one_cell('^', little(9'007'199'254'740'993, 8)), "9007199254740993m;"},
        {one_cell('I', little(-9'007'199'254'740'993, 8)), "-9007199254740993m;"},
        {one_cell('N', "8944500102198304826"), "8944500102198304826m;"},
        {one_cell('Q', "abc"), "'abc';"},
        {one_cell('V', big(2024 * 512 + 12 * 32 + 31, 3)), "{2024-12-31};"},
        {one_cell('\x01', "abc"), "<column X has the type 0x01(3), which is not supported>"},
    };
    for (const auto& [file, expected] : cases) {
        CHECK(read_noted(file) == expected);
    }
    CHECK(texts(dbf_reader(bytes(one_cell('B', double_bytes(200000))))) == "200000;");
}

TEST_CASE("Unicode fields come as UTF-8, and bypass the code page") {
    std::string omega = "\xA9\x03\x3D\xD8\x00\xDE"s;
    while (omega.size() < 300) {
        omega += " \0"s;
    }
    const std::string file =
        dbf(descriptor("W", '\x1A', 44, 1) + descriptor("V", '\x1B', 8) + descriptor("C", 'C', 1),
            {' ' + omega + "\xE9\0\0\xD8x\0\x02\0\xE9"s}, 0x30);
    dbf_reader table(bytes(file), {.dialect = dialect::micromine});
    table.convert_text([](std::string_view) { return "converted"; });
    CHECK(values(table, {0, 1, 2}) == "'Ω😀'|'é\xEF\xBF\xBD'|'converted';");
    CHECK((table.is_utf8(0) && table.is_utf8(1) && !table.is_utf8(2)));
    CHECK(read_noted(file).starts_with("'Ω😀" + std::string(147, ' ') + "'|"));
    CHECK(dbf_reader(bytes(file)).text_sample() == "W\nV\nC\n\xE9\n");
    CHECK(read_noted(one_cell('\x1B', "a\0\x02\0"s)) ==
          "<record 1, column X: its length is more than its width>");
    CHECK(read_with_memos(one_cell('\x1C', little(8, 4), 0, 0x30), "t.fpt",
                          foxpro_memos("\xA9\x03!\0"s)) == "'Ω!';");
}

TEST_CASE("a FoxPro time that is a millisecond short is the whole second") {
    const auto at = [](int time) {
        return read_noted(one_cell('T', little(2460341, 4) + little(time, 4), 0, 0x30));
    };
    CHECK(at(32'399'999) == "{2024-01-31T09:00:00.000};");
    CHECK(at(86'399'999) == "{2024-02-01T00:00:00.000};");
    CHECK(at(32'399'500) == "{2024-01-31T08:59:59.500};");
}

TEST_CASE("a NUL ends a cell") {
    const std::string file =
        dbf(descriptor("T", 'C', 6) + descriptor("N", 'N', 6, 2),
            {" Ayr\0in7.25\0Q"s, " Oban\0\0\0\0\0"s + "1.5", " \0ull  \0 1.50"s});
    const std::string warning = "[record 1, column T: \"Ayr\" ends at a NUL byte, and what follows "
                                "that is left out (the first of 2 such cells)]";
    CHECK(read_noted(file) == "'Ayr   '|7.25;'Oban  '|1.5;'      '|0;" + warning);
    CHECK(read_noted(file, {.dialect = dialect::micromine}) ==
          "'Ayr'|7.25;'Oban'|1.5;''|null;" + warning);

    CHECK(texts(dbf_reader(bytes(file))) == "Ayr|7.25;Oban|1.5;|null;");
}

TEST_CASE("a cell that is both decoded and written counts once") {
    dbf_reader table(bytes(one_cell('C', "a\0b"s)));
    table.select(all_columns(table));
    REQUIRE(table.next() != nullptr);
    CHECK(table.text(0, 0) == "a");
    CHECK(table.warnings().at(0).count == 1);
}

TEST_CASE("numbers and logicals as odd writers spell them") {
    const std::vector<std::pair<std::string, std::string>> cases{
        {"0   . ", "0;"},
        {"-  5.5", "-5.5;"},
        {"  .   ", "0;"},
        {"1.5D+2", "150;"},
        {"1,234.5", "1234.5;"},
        {"1.234,5", "1234.5;"},
        {"12. 5", "<record 1, column X: \"12. 5\" is not a number>"},
        {"1.#QNAN", "0;[record 1, column X: \"1.#QNAN\" is not a number, and is read as blank]"},
    };
    for (const auto& [cell, expected] : cases) {
        CHECK(read_noted(one_cell('N', cell, 2)) == expected);
    }
    CHECK(texts(dbf_reader(bytes(one_cell('N', " 1,500", 3)))) == "1.500;");
    CHECK(read_noted(one_cell('L', "\x01")) == "T;");
    CHECK(read_noted(one_cell('L', "J")) ==
          "F;[record 1, column X: \"J\" is not a logical, and is read as blank]");
}

TEST_CASE("a plain number is read as the nearest double") {
    std::mt19937_64 random(3);
    std::vector<std::string> records;
    std::string expected;
    for (int i = 0; i < 2000; ++i) {
        std::string digits = std::to_string(random() >> (random() % 64));
        digits.insert(random() % (digits.size() + 1), ".").insert(0, i % 3 == 0 ? "-" : "");
        records.push_back(std::string(24 - digits.size(), ' ') + digits);
        expected += show(std::strtod(digits.c_str(), nullptr)) + ';';
    }
    CHECK(read_noted(dbf(descriptor("N", 'N', 23, 5), records)) == expected);
}

TEST_CASE("null words name missing values in a table with declared types") {
    const std::string file =
        dbf(descriptor("N", 'N', 7, 2) + descriptor("C", 'C', 3), {" -999.00NA ", "      NAx  "});
    CHECK(read_noted(file, {.null_words = {"-999", "NA"}}) == "null|null;null|'x  ';");

    dbf_reader table(bytes(file), {.null_words = {"-999"}});
    REQUIRE(table.next() != nullptr);
    CHECK(table.text(0, 0) == "-999.00");
    CHECK(table.is_missing(0, 0));
    CHECK_FALSE(table.number_text(0, 0));
    CHECK_FALSE(table.is_missing(0, 1));
}

TEST_CASE("binary data in a text field is given in hexadecimal, with a warning") {
    const auto is_hex = [](const std::string& result, const std::string& digits) {
        return result == '\'' + digits + "';[record 1, column X: \"" + digits +
                             "\" stands for binary data, which is given in hexadecimal]";
    };
    const std::string plain = one_cell('M', little(8, 4), 0, 0x30);
    const std::string flagged = patched(plain, 50, "\x04");
    CHECK(is_hex(read_with_memos(plain, "t.fpt", foxpro_memos("\xDE\xAD", 0)), "DEAD"));
    CHECK(is_hex(read_with_memos(plain, "t.fpt", foxpro_memos("a\0b"s)), "610062"));
    CHECK(is_hex(read_with_memos(flagged, "t.fpt", foxpro_memos("\x01\xFF")), "01FF"));
    CHECK(read_with_memos(flagged, "t.fpt", foxpro_memos("caf\xE9\r\n")) == "'caf\xE9\r\n';");
    CHECK(is_hex(read_noted(patched(one_cell('C', "a\0b"s, 0, 0x30), 50, "\x04")), "610062"));
}

TEST_CASE("a memo file's form is known by its content") {
    const std::string pointer = "         8";
    CHECK(read_with_memos(one_cell('M', pointer, 0, '\xF5'), "t.dbt", foxpro_memos("fox")) ==
          "'fox';[t.dbt is read as a FoxPro memo file, which its content shows it to be]");
    // Here the first block is free, and only the header tells.
    CHECK(read_with_memos(one_cell('M', "         9", 0, '\xF5'), "t.dbt",
                          patched(foxpro_memos("fox"), 0, big(10, 4)).insert(512, 64, 'x'))
              .starts_with("'fox';["));
    CHECK(read_with_memos(one_cell('M', pointer, 0, '\x83'), "t.fpt", foxpro_memos("fox")) ==
          "'fox';");
    CHECK(read_with_memos(one_cell('M', "         1", 0, '\xF5'), "t.fpt",
                          padded("\x02", 512) + "three\x1A") ==
          "'three';[t.fpt is read as a dBASE memo file, which its content shows it to be]");
    CHECK(read_with_memos(one_cell('M', "         1", 0, '\x83'), "t.dbt",
                          padded(padded("", 20) + little(1024, 2), 1024) + "\xFF\xFF\x08\0"s +
                              little(12, 4) + "four") == "'four';");
    CHECK(read_with_memos(one_cell('M', little(1, 2) + little(3, 4) + little(16, 4), 0, '\xE5'),
                          "t.smt", padded(little(17, 4) + little(32, 4), 512) + "six") == "'six';");
}

TEST_CASE("a header's slips are mended where the records bear that out") {
    const std::string good = dbf(descriptor("N", 'N', 2), {" 10", " 20", " 30"});
    const auto mended = [](int size, int start, int true_start = 65) {
        return "10;20;30;[the header declares records of " + std::to_string(size) +
               " bytes from byte " + std::to_string(start) + ", but they have 3 from byte " +
               std::to_string(true_start) + ", and are read so]";
    };
    CHECK(read_noted(patched(good, 10, "\x02")) == "10;20;30;");
    CHECK(read_noted(patched(good, 10, "\0"s)) == mended(0, 65));
    CHECK(read_noted(patched(good, 10, "\x04")) == mended(4, 65));
    CHECK(read_noted(patched(good, 8, "\x40")) == mended(3, 64));
    CHECK(read_noted(patched(good, 8, "\x42")) == mended(3, 66));
    CHECK(read_noted(std::string(good).insert(65, 263, '\0').replace(65, 1, "\r")) ==
          mended(3, 65, 328));
    CHECK(read_noted(patched(good, 64, " ")) == "10;20;30;");
    CHECK(read_noted(patched(good, 4, "\0"s)) ==
          "10;20;30;[the header counts 0 records, but some follow, and are read]");

    const std::string odd_version = patched(good, 0, "\x07\xFF\xFF\xFF");
    CHECK(looks_like_dbf(odd_version));
    CHECK(read_noted(odd_version) == "10;20;30;");
    CHECK(dbf_reader(bytes(patched(good, 29, "\x98"))).code_page() == 10006);
}
