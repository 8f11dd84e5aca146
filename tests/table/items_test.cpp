#include <dialex/table/formats.hpp>

#include "helpers/catch.hpp"
#include "table/record_files.hpp"

#include <algorithm>
#include <filesystem>
#include <string>

using namespace table_test;

namespace {

/// With the marks that `_`, `^` and `]` stand for.
std::string marked(std::string text) {
    std::replace(text.begin(), text.end(), '_', '\xFF');
    std::replace(text.begin(), text.end(), '^', '\xFE');
    std::replace(text.begin(), text.end(), ']', '\xFD');
    return text;
}

std::string dump(const std::string& file, const item_options& options = {}) {
    return values(item_reader(bytes(marked(file)), options));
}

bool is_dump(const std::string& head) {
    return format_of(marked(head)) == format::items;
}

} // namespace

TEST_CASE("a dump has an item a line") {
    const std::string items = marked("'k1'|'a]b^^c';'k2'|'';'k3'|'d^';");
    CHECK(dump("k1^a]b^^c\nk2\nk3^d^\n") == items);
    CHECK(dump("\xEF\xBB\xBFk1^a]b^^c\r\n\r\nk2^\r\nk3^d^") == items);
    CHECK(dump("").empty());
    CHECK(names(item_reader(bytes(""))) == "@ID @RECORD #record ");
    CHECK(texts(item_reader(bytes(marked("k^Zoë^\xE9")))) == marked("k|Zoë^\xE9;"));
}

TEST_CASE("where byte 255 ends the items, a line end is text") {
    CHECK(dump("k1^a\nb^c_k2_k3^d_") == marked("'k1'|'a\nb^c';'k2'|'';'k3'|'d';"));
    CHECK(dump("k1^a_\r\nk2^b_\r\n") == "'k1'|'a';'k2'|'b';");
    CHECK(dump("k1^a_k2^b\n") == "'k1'|'a';'k2'|'b';");
    CHECK(values_and_warnings(item_reader(bytes(marked("k1^a_b\nk2^c\n"))))
              .ends_with("whose lines are read as one item]"));
}

TEST_CASE("a dump is read in batches, and an item may be longer than one") {
    const std::string long_field(700'000, 'x');
    for (const char* const end : {"\n", "\r\n", "_"}) {
        std::string file;
        std::string expected;
        for (int i = 0; i < 3000; ++i) {
            const std::string field = i % 1000 == 0 ? long_field : "f";
            file.append(std::to_string(i)).append("^").append(field).append(end);
            expected.append("'" + std::to_string(i)).append("'|'").append(field).append("';");
        }
        CHECK((dump(file) == expected));
    }
}

TEST_CASE("an item past the limit ends a dump, after the items before it") {
    CHECK(dump("a^123\nb^1234\nc^1\n", {.limits = {.cell_size = 5}}) ==
          "'a'|'123';<item \"b\" is longer than the limit of 5 bytes>");
}

TEST_CASE("a directory's files are items, in the order of their names") {
    const folder files;
    const std::filesystem::path path = files.write("9", marked("a]b\n\nc\n\n")).parent_path();
    files.write("10", "\xEF\xBB\xBFZoë\r\nx\ry\r\n");
    files.write("b", "no end");
    files.write("B", "");
    const std::string items = marked("'10'|'Zoë^x\ry';'9'|'a]b^^c^';'B'|'';'b'|'no end';");
    CHECK(values_and_warnings(item_reader(path)) == items);
    CHECK(item_reader(path).text_sample().find("Zoë") != std::string::npos);

    files.write(".hidden", "x");
    std::filesystem::create_directory(path / "inner");
    std::filesystem::create_symlink("nowhere", path / "link");
    CHECK(values_and_warnings(item_reader(path)) ==
          items +
              "[\".hidden\" is hidden or is no ordinary file, and is left out (the first of 3)]");
}

TEST_CASE("a directory's item that cannot be read can be skipped") {
    const folder files;
    const std::filesystem::path gone = files.write("a", "1");
    files.write("b", "123456");
    files.write("c", "12345");
    item_reader items(gone.parent_path(), {.limits = {.cell_size = 5}});
    std::filesystem::remove(gone);
    CHECK(values(items, {1, 2}) == "<item \"a\": cannot open a: No such file or directory>"
                                   "<item \"b\" is longer than the limit of 5 bytes>'12345'|3;");
}

TEST_CASE("a dump is known by its content") {
    for (const char* const head :
         {"1001^C1^19000\n1002^C2\n", "P1^Bolt", "1^Smith, J\n2^Jones, K\n", "a^b\nc^d\n",
          "k1^a_k2^b_", "EMPTY\nk1^a\nk2^b\n", "k1^a\nk2\nk3\n", "Zoë^Köln\n", "A,1^x\nA,2^y\n",
          "\r\nBOLT^steel\r\n"}) {
        INFO(head);
        CHECK(is_dump(head));
    }
}

TEST_CASE("CSV in which 254 and 255 are letters is no dump") {
    for (const char* const head :
         {"nafn,^orp\nAri,^ingvellir\n", "Al^ingi;\xE1r\nAl^]\xF0u;3\n", "Al^ingi\nAl^j\xF3\xF0\n",
          "or\xF0\n^ak\na^ena\n", "ya^,ad\n5,Ay^e\n", "\xE8\xEC_\n\xE8^\xEB\xFC\n\xE8^\xED\xFC\n",
          "^A^\x14^B^\n^1^\x14^2^\n", "@ID,@RECORD\n1,a^2\n2,b^3\n", "Q\n1^2\n",
          "ya^2,ad\n5,Ali\n6,Can\n", "A\n1]2\n"}) {
        INFO(head);
        CHECK_FALSE(is_dump(head));
    }
    for (const std::string& head : {"_^1\0^\0"s, "^_\x4E\x31^1"s, "1\0^\0002\0\n\0"s}) {
        CHECK_FALSE(is_dump(head));
    }
}

TEST_CASE("a selected cell can be had as a value") {
    csv_reader table(bytes("N,T,U\n1.5,a,x\n,b,y\n"));
    table.select(std::vector<std::size_t>{0, 1});
    REQUIRE(table.next() != nullptr);
    CHECK(table.cell_value(0, 0) == value(1.5));
    CHECK(table.cell_value(1, 0).is_null());
    CHECK(table.cell_value(1, 1) == value("b"));
    CHECK_THROWS_AS(table.cell_value(0, 2), error);
    CHECK_THROWS_AS(table.cell_value(2, 0), error);
}
