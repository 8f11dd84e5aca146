#include <dialex/table/adt.hpp>

#include "helpers/catch.hpp"
#include "table/record_files.hpp"

#include <cstdint>
#include <limits>
#include <string>
#include <vector>

using namespace table_test;

namespace {

struct adt_field {
    std::string name;
    int type;
    int width;
    int decimals = 0;
};

std::string live(const std::string& cells) {
    return padded("\x04", 5) + cells;
}

std::string deleted(const std::string& cells) {
    return padded("\x05", 5) + cells;
}

std::string adt(const std::vector<adt_field>& fields, const std::vector<std::string>& records) {
    std::string descriptors;
    int offset = 5;
    for (const adt_field& field : fields) {
        descriptors += padded(padded(field.name, 129) + little(field.type, 2) + little(offset, 4) +
                                  little(field.width, 4) + little(field.decimals, 2),
                              200);
        offset += field.width;
    }
    std::string file = padded("Advantage Table", 24) + little(std::ssize(records), 8) +
                       little(400 + std::ssize(descriptors), 4) + little(offset, 4);
    file = padded(padded(file, 358) + little(std::ssize(fields), 2), 400) + descriptors;
    for (const std::string& record : records) {
        file += record;
    }
    return file;
}

std::string read_as_adt(const std::string& file, const record_options& options = {}) {
    return outcome([&] { return values_and_warnings(adt_reader(bytes(file), options)); });
}

std::string three_records() {
    return adt({{"N", 12, 2}}, {live(little(1, 2)), deleted(little(2, 2)), live(little(3, 2))});
}

} // namespace

TEST_CASE("every ADT type has a value and a NULL") {
    const std::string day = little(2460341, 4);
    const std::string least = little(std::numeric_limits<std::int64_t>::min(), 8);
    const std::string file =
        adt({{"Is Due", 1, 1},
             {"N", 2, 5, 1},
             {"D", 3, 4},
             {"C", 4, 3},
             {"F", 10, 8},
             {"I", 11, 4},
             {"S", 12, 2},
             {"T", 13, 4},
             {"TS", 14, 8},
             {"M", 18, 8}},
            {live("T -1.5" + day + "ab " + double_bytes(0.25) + little(-7, 4) + little(-32767, 2) +
                  little(0, 4) + day + little(999, 4) + little(-5001, 8)),
             live("      " + little(0, 7) + "\x20\0\0\0\0\0\0\x80"s + least.substr(4) +
                  least.substr(6) + little(-1, 4) + little(0, 4) + little(-1, 4) + least)});
    const std::string nulls = "null|null|null|null|null|null|null|null|null|null;";
    CHECK(read_as_adt(file) == "T|-1.5|{2024-01-31}|'ab '|0.25|-7|-32767|{00:00:00.000}|"
                               "{2024-01-31T00:00:00.999}|-0.5001;" +
                                   nulls);
    CHECK(read_as_adt(file, {.dialect = dialect::micromine}) ==
          "T|-1.5|'2024-01-31'|'ab'|0.25|-7|-32767|'00:00:00.000'|'2024-01-31T00:00:00.999'|"
          "-0.5001;null|null|''|''|null|null|null|''|''|null;");
    CHECK(texts(adt_reader(bytes(file))) == "true|-1.5|2024-01-31|ab|0.25|-7|-32767|00:00:00.000|"
                                            "2024-01-31T00:00:00.999|-0.5001;" +
                                                nulls);
    CHECK(names(adt_reader(bytes(file))) == "Is Due N D C F I S T TS M #record #deleted ");
}

TEST_CASE("ADT counters are unsigned and exact, and CICharacter ignores case") {
    const std::string file = adt({{"A", 15, 4}, {"V", 21, 8}, {"CI", 20, 2}, {"C", 4, 1}},
                                 {live(little(-1, 4) + little(9'007'199'254'740'993, 8) + "Ab ")});
    CHECK(read_as_adt(file) == "4294967295|9007199254740993m|'Ab'|' ';");
    const adt_reader table(bytes(file));
    CHECK(table.schema().fields()[2].traits.case_insensitive);
    CHECK_FALSE(table.schema().fields()[3].traits.case_insensitive);
    CHECK(table.header()[2].remark == "CICharacter(2)");
}

TEST_CASE("ADT memos come from the .adm file") {
    const folder files;
    const auto pointer = [](int block, int length) { return little(block, 4) + little(length, 5); };
    const auto path = files.write(
        "T.ADT", adt({{"Note", 5, 9}, {"Photo", 7, 9}},
                     {live(pointer(2, 5) + pointer(3, 2)), live(pointer(0, 0) + pointer(0, 0)),
                      live(pointer(3, 3) + pointer(0, 0))}));
    CHECK(outcome([&] { return values(adt_reader(path)); }) ==
          "<column Note is a memo, but its file T.adm is missing>");
    files.write("t.Adm", padded(padded("", 6) + big(8, 2), 16) + "hello...\xAB\xCD");
    CHECK(values(adt_reader(path)) ==
          "'hello'|xABCD;null|null;"
          "<record 3, column Note: block 3 of t.Adm runs past the end of the file>");
    CHECK(values(adt_reader(path, {.limits = {.cell_size = 4}}))
              .starts_with("<record 1, column Note: block 2 of t.Adm is longer than the limit"));
}

TEST_CASE("an ADT type of unknown layout is refused by name, and only if it is used") {
    const std::string file =
        adt({{"N", 12, 2}, {"U", 26, 4}, {"Z", 5, 16}, {"Q", 77, 1}}, {live(padded("\x07", 23))});
    const auto column = [&](std::size_t index) {
        adt_reader table(bytes(file));
        return outcome([&] { return values(table, {index}); });
    };
    CHECK(column(0) == "7;");
    CHECK(column(1) == "<column U has the type NChar(4), which is not supported>");
    CHECK(column(2) == "<column Z has the type Memo (compressed), which is not supported>");
    CHECK(column(3) == "<column Q has the type number 77, which is not supported>");
}

TEST_CASE("deleted ADT records are skipped, whether or not the header counts them") {
    for (const std::string& file : {three_records(), patched(three_records(), 24, "\x02")}) {
        CHECK(read_as_adt(file) == "1;3;");
        adt_reader keeping(bytes(file), {.keep_deleted = true});
        CHECK(values(keeping, {0, 1, 2}) == "1|1|F;2|2|T;3|3|F;");
    }
}

TEST_CASE("an ADT that is inconsistent or too large is refused with its place") {
    const std::string good = three_records();
    const std::string suspicion = ": the table is damaged, or encrypted, which is not supported>";
    CHECK(read_as_adt(good + std::string(20, '\0')) == "1;3;");
    CHECK(read_as_adt(good.substr(0, good.size() - 1)) ==
          "1;<record 3, at byte 614: the file is cut short: the header counts 3 records>");
    CHECK(read_as_adt(patched(good, 24, "\x01")) ==
          "1;<the header counts 1 records, but another follows at byte 614>");
    CHECK(read_as_adt(patched(good, 600, "\x9C")) ==
          "<record 1, at byte 600: it starts with 0x9C, which is no deletion mark" + suspicion);
    CHECK(read_as_adt(patched(good, 531, "\x06")) ==
          "<the header puts field 1 outside its record of 7 bytes" + suspicion);
    CHECK(read_as_adt(patched(good, 358, "\x02")) ==
          "<the header gives 2 fields in 600 bytes" + suspicion);
    CHECK(read_as_adt(good.substr(0, 500)) ==
          "<the header is cut short: it needs 600 bytes, but the file has 500>");
    CHECK(read_as_adt("a,b\n").starts_with("<this is not an ADT table"));
    CHECK(read_as_adt(patched(good, 36, little(1 << 30, 4))) ==
          "<the header declares 1073741824 bytes in a record, more than the limit of 67108864>");
    CHECK(read_as_adt(good, {.limits = {.columns = 0}}) ==
          "<the header declares 1 fields, more than the limit of 0>");
}

TEST_CASE("an ADT's header and records may be longer than one read") {
    const std::vector<adt_field> fields(1500, {"C", 4, 200});
    const auto record = [](char last) {
        return live(std::string(299'800, 'x') + padded({last}, 200));
    };
    adt_reader table(bytes(adt(fields, {record('a'), record('b'), record('c')})),
                     {.dialect = dialect::micromine});
    CHECK(values(table, {1499}) == "'a';'b';'c';");
}
