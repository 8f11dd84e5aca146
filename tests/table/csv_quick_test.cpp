// The CSV reader's quick ways, held to its slow ones; and reading in pieces.

#include <dialex/table/csv.hpp>

#include "helpers/catch.hpp"
#include "table/support.hpp"

#include <cstddef>
#include <initializer_list>
#include <memory>
#include <random>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace {

using namespace table_test;
namespace inner = dialex::table::detail;

class dice {
public:
    std::size_t below(std::size_t count) { return engine_() % count; }

    std::string_view one_of(std::initializer_list<std::string_view> choices) {
        return choices.begin()[below(choices.size())];
    }

private:
    std::mt19937 engine_{1};
};

std::string spelt(const inner::csv_cell& cell) {
    return std::string(cell.bytes) + (cell.quoted ? "<quoted>" : "") + cell.escape + '|';
}

/// A text of which the test can also take a piece for itself.
class open_source final : public source {
public:
    explicit open_source(std::string_view& rest) : rest_(rest) {}

    std::size_t read(std::span<char> buffer) override {
        const std::size_t count = rest_.copy(buffer.data(), buffer.size());
        rest_.remove_prefix(count);
        return count;
    }

private:
    std::string_view& rest_;
};

} // namespace

TEST_CASE("the row index finds the cells that the splitter does") {
    dice roll;
    std::size_t found = 0;
    for (std::size_t round = 0; round < 600; ++round) {
        const auto style = static_cast<quoting>(round % 4);
        const std::size_t width = 1 + roll.below(4);
        std::string text;
        for (std::size_t cell = 1; text.size() < 500; ++cell) {
            text +=
                roll.below(30) > 0
                    ? roll.one_of({"", "a", "12.5", "a b c d e", "\"\"", "\"a,b\"", R"("""a""")"})
                    : roll.one_of({"\"", "a\"b", "\"a\"b", " \"a\"", "\"a\" ", "\"a\nb\"", "\r",
                                   ",", "\n", "'a,''b'", R"("a\"")"});
            text += cell % width != 0 ? "," : roll.one_of({"\n", "\r\n"});
        }
        inner::row_index index({',', style}, width);
        const inner::regular_rows rows = index.add(text, 1 + roll.below(60));
        std::string_view rest = text;
        std::string quick;
        std::string slow;
        for (std::size_t row = 0; row < rows.count; ++row, ++found) {
            std::vector<inner::csv_cell> cells;
            const auto split = inner::csv_splitter(',', 100, style).split(rest, true, cells);
            rest.remove_prefix(split.size);
            for (const inner::csv_cell& cell : cells) {
                slow += spelt(cell);
            }
            for (std::size_t column = 0; column < width; ++column) {
                quick += spelt(rows.cell(row, column));
            }
            slow +=
                std::to_string(split.size) + (split.lines > 1 || split.has_stray_quote ? "!" : "");
            quick += std::to_string(rows.size_of(row));
        }
        REQUIRE(quick == slow);
    }
    CHECK(found > 2000);
}

TEST_CASE("a number in one word is read as it is byte by byte") {
    dice roll;
    std::size_t numbers = 0;
    for (int round = 0; round < 20000; ++round) {
        std::string text(roll.one_of({"", "-"}));
        for (std::size_t size = 1 + roll.below(8); size > 0; --size) {
            text += roll.below(6) > 0 ? roll.one_of({"0", "1", "7", "9"})
                                      : roll.one_of({".", ".", ",", "-", "/", ":", "\xB1", "\xFF"});
        }
        const std::string padded = text + "12345678";
        const std::string_view cell(padded.data(), text.size());
        if (inner::word_number::fits(cell)) {
            const char mark = round % 2 == 0 ? '.' : ',';
            const inner::word_number quick(cell, mark);
            const auto slow = inner::read_short_number(cell, mark);
            numbers += slow ? 1U : 0U;
            if (quick.is_valid() != slow.has_value() ||
                (slow && show(quick.value()) != show(*slow))) {
                FAIL(text);
            }
        }
    }
    CHECK(numbers > 5000);
}

TEST_CASE("a date that is read quickly is read as any other") {
    dice roll;
    std::size_t dates = 0;
    for (int round = 0; round < 20000; ++round) {
        const std::string_view separator = roll.one_of({"-", "/", ".", ",", " "});
        std::string text;
        for (int part = 0; part < 3; ++part) {
            text +=
                roll.one_of({"2024", "1900", "0000", "1", "02", "12", "13", "29", "001", "20240"});
            text += part == 2 ? "" : roll.below(9) > 0 ? separator : "-";
        }
        text +=
            roll.one_of({"", "", " 1:02", "T23:59:58.5Z", " 24:00", " 1:02 pm", "T1:02+01", "x"});
        const auto order = static_cast<date_order>(round % 3);
        const timestamp quick =
            inner::date_notation{.order = order, .epoch = {}, .doubt = {}}.read_quickly(text);
        dates += quick.date.empty() ? 0U : 1U;
        if (!quick.date.empty() && quick != parse_timestamp(text, order)) {
            FAIL(text);
        }
    }
    CHECK(dates > 300);
}

TEST_CASE("rows are gathered, and plain ones are given whole") {
    std::string text = "A,B,C\n1,x,\r\n2,\"y\",\n,z,\n";
    for (int row = 0; row < 20; ++row) {
        text += "4,filler,\n";
    }
    csv_reader table(bytes(text));
    table.select(std::vector<std::size_t>{0, 1, 3});
    REQUIRE(table.next() != nullptr);
    CHECK(table.plain_line(0).value().cells(0, 2) == "1,x,");
    CHECK(*table.plain_line(2).value().start_of(1) == 'z');
    CHECK(!table.plain_line(1));
    columns some(table.schema(), 0);
    table.gather(std::vector<std::size_t>{1, 2}, some);
    CHECK(some.size() == 2);
    CHECK(show(some, 0, 0) + show(some, 0, 1) + show(some, 1, 0) + show(some, 1, 3) == "2'y'null3");
    CHECK_THROWS_AS(table.gather(std::vector<std::size_t>{99}, some), error);
    CHECK(!table.can_have_helpers());
    CHECK_THROWS_AS(table.make_helper(), error);
}

TEST_CASE("a reader adopts only a piece that it would have read alike") {
    std::string text = "A,B\n";
    std::size_t rows = 0;
    for (; text.size() < 5 * csv_reader::piece_size + 2000; ++rows) {
        text += (rows > 100 && rows % 100 == 0 ? "odd,\"a\n" : "1,\"a\n") + std::string(90, 'b') +
                "\"\n";
    }
    text += "1\n";
    std::string_view rest = text;
    csv_reader table(std::make_unique<open_source>(rest), {.sample_size = 1000});
    table.select(std::vector<std::size_t>{0});
    const auto drain = [](csv_reader& from) {
        while (from.next_held() != nullptr) {
        }
    };
    drain(table);
    const auto helper = table.make_helper();
    std::string adopted;
    for (std::string unfinished(table.unfinished_row().value());
         rest.size() >= csv_reader::piece_size;) {
        const std::string_view piece = rest.substr(0, csv_reader::piece_size);
        // The third piece is given a wrong start.
        const std::string given =
            (adopted.size() == 2 ? "\n" : "") + unfinished + std::string(piece);
        unfinished = helper->guess_unfinished_row(piece);
        helper->start_piece(given);
        drain(*helper);
        if (table.adopt_piece(*helper)) {
            rest.remove_prefix(piece.size());
            adopted += 'y';
        } else {
            table.read_piece();
            drain(table);
            adopted += 'n';
        }
    }
    CHECK(adopted == "nynyy");
    CHECK(values(table, {0})
              .find("<row " + std::to_string(rows + 1) + " (line " + std::to_string(2 * rows + 2) +
                    ")") != std::string::npos);
    CHECK(table.warnings().at(0).count == (rows - 1) / 100 - 1);
}
