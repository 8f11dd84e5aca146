// Qt defines these for every file that includes it.
#define emit
#define slots
#define signals public

#include "helpers/catch.hpp"

#include <dialex/advantage/prebuilt.hpp>
#include <dialex/engine/parsed_executable.hpp>
#include <dialex/mvbasic/prebuilt.hpp>
#include <dialex/table/csv.hpp>

#include <cstdint>

namespace {

namespace adv = dialex::advantage;
namespace mv = dialex::mvbasic;

auto hex_of(const std::string& bytes) {
    const std::string local = bytes + bytes;
    return adv::hex2char(dialex::raw_view{local});
}

} // namespace

TEST_CASE("a host function's integer parameter is never rounded") {
    dialex::functions hosted;
    hosted.add("ID", [](std::int64_t id) { return id; });
    hosted.add("BYTE", [](std::uint8_t code) { return code; });
    const auto run = [&](const char* text) {
        const auto got =
            dialex::attempt([&] { return mv::compile_statements(text, {}, hosted).run(); });
        return got ? *got : std::string(name_of(got.error().kind()));
    };
    CHECK(run("ID(9007199254740991)") == "9007199254740991");
    CHECK(run("ID(9007199254740993)") == "illegal_value");
    CHECK(run("BYTE(255.9):BYTE(-.5)") == "2550");
    CHECK(run("BYTE(256)") == "illegal_value");
    CHECK(run("BYTE(-1)") == "illegal_value");
}

TEST_CASE("a null pointer from a host function is NULL") {
    dialex::functions hosted;
    hosted.add("WORD", [](bool known) { return known ? "yes" : nullptr; });
    CHECK(adv::compile<dialex::no_fields>("WORD(.T.)", {}, hosted)({}) == "yes");
    CHECK(adv::compile<dialex::no_fields>("WORD(.F.)", {}, hosted)({}).is_null());
}

TEST_CASE("an expression owns raw bytes") {
    const auto program = adv::compile<dialex::no_fields>(hex_of(std::string(20, 'w')));
    CHECK(program({}) == std::string(80, '7'));
}

TEST_CASE("a temporary span binds as a column") {
    const std::vector<double> numbers{9, 1, 5};
    const auto layout = dialex::schema().add("N", dialex::data_type::number);
    dialex::columns table(layout, 2);
    table.bind("N", std::span(numbers).subspan(1));
    CHECK(adv::compile(layout, "N > 2").filter(table) == std::vector<std::size_t>{1});
}

TEST_CASE("a CSV reader has no text for a column that the file lacks") {
    dialex::table::csv_reader reader(std::make_unique<dialex::table::memory_source>("A\n1\n2\n"));
    REQUIRE(reader.next() != nullptr);
    CHECK(reader.text(1, 0) == "2");
    CHECK_THROWS_AS(reader.text(0, 1), std::out_of_range);
}
