#include "arrow/checks.hpp"

#include <cstdint>
#include <string>
#include <utility>

namespace {

using namespace arrow_checks;

TEST_CASE("results come back as Arrow arrays of their type", "[arrow]") {
    const imported batch(
        producer::batch_of(3, {with_nulls(doubles("N", {2, 9, 0}), {true, false, true}),
                               with_nulls(texts("T", {"é", "x", ""}), {true, false, true}),
                               {"D", "tdD", 3, {{}, bytes_of<std::int32_t>({-1, INT32_MAX, 0})}},
                               {"S", "tsm:", 3, {{}, bytes_of<std::int64_t>({-1, INT64_MAX, 0})}},
                               {"H", "tts", 3, {{}, bytes_of<std::int32_t>({0, 1, 2})}},
                               {"R", "w:1", 3, {{}, "a\xFF!"}}}));
    const dialex::columns& rows = batch.rows;
    const auto advantage = [&](const char* text) {
        return arrow::evaluate(adv::compile(rows.schema(), text), rows);
    };
    const auto micromine = [&](const char* text) {
        return arrow::evaluate(mm::compile(rows.schema(), text), rows);
    };
    using dialex::timestamp;
    CHECK(read_back(advantage("N / 4"), "g") == values{0.5, nullptr, 0.0});
    CHECK(read_back(advantage("N > 1"), "b") == values{true, nullptr, false});
    CHECK(read_back(advantage("T"), "u") == values{"é", nullptr, ""});
    CHECK(read_back(advantage("D"), "tdD") ==
          values{samples::date(1969, 12, 31), nullptr, samples::date(1970, 1, 1)});
    CHECK(read_back(advantage("S"), "tsm:") == values{timestamp::from_unix_milliseconds(-1),
                                                      nullptr,
                                                      timestamp::from_unix_milliseconds(0)});
    CHECK(read_back(advantage("H"), "ttm") == results_of("H", rows));
    CHECK(read_back(advantage("R"), "z") == results_of("R", rows));
    CHECK(read_back(advantage("NULL"), "n") == values(3));
    CHECK(read_back(advantage("IIF(RECNO() = 1, 1.5, T)"), "u") == values{"1.5", nullptr, ""});
    CHECK(read_back(micromine("1 / [N]"), "g") == values{0.5, nullptr, nullptr});
    CHECK(read_back(micromine("TRUE + [N]"), "b") == values{true, nullptr, true});
    CHECK(read_back(micromine("if [N] > 1 then \"ORE\" endif"), "u") ==
          values{"ORE", nullptr, nullptr});
    CHECK(read_back(arrow::evaluate(mv::compile(rows.schema(), "N + 0.1"), rows), "g") ==
          values{2.1, 0.1, 0.1});
    CHECK(micromine("?[OUT] [N]").schema->name == std::string("OUT"));

    const values words{"ab", nullptr, "c"};
    CHECK(read_back(arrow::detail::array_of_values(words, data_type::text, "", 2), "U") == words);

    const imported none(texts("T", {}));
    const auto empty = arrow::evaluate(adv::compile(none.rows.schema(), "T"), none.rows);
    CHECK((empty.array->length == 0 && empty.array->buffers[2] != nullptr));
}

TEST_CASE("a long integer is never rounded on its way into an array", "[arrow]") {
    constexpr std::int64_t odd = (std::int64_t{1} << 53) + 1;
    const imported batch(
        producer::batch_of(3, {{"ID", "l", 3, {{}, bytes_of<std::int64_t>({7, odd, odd + 1})}}}));
    const dialex::columns& rows = batch.rows;
    const auto let_pass = [](const dialex::error& fault) { CHECK(fault.row() == 1); };
    const values kept{7.0, nullptr, 0x1p53 + 2};
    const auto id = adv::compile(rows.schema(), "ID");
    CHECK_THROWS_AS(arrow::evaluate(id, rows), dialex::error);
    CHECK(read_back(arrow::evaluate(id, rows, let_pass), "g") == kept);
    CHECK(read_back(arrow::evaluate(mv::compile(rows.schema(), "ID + 0"), rows, let_pass), "g") ==
          kept);
    const imported huge(producer::batch_of(
        2, {{"ID", "L", 2, {{}, bytes_of<std::uint64_t>({7, 10'000'000'000'000'000'003U})}}}));
    CHECK(read_back(arrow::evaluate(adv::compile(huge.rows.schema(), "ID"), huge.rows, let_pass),
                    "g") == values{7.0, nullptr});
    CHECK(read_back(arrow::evaluate(mv::compile(huge.rows.schema(), "ID"), huge.rows, let_pass),
                    "u") == values{"7", nullptr});
    // This arithmetic is on doubles, whose rounding is the dialect's.
    CHECK(read_back(arrow::evaluate(adv::compile(rows.schema(), "ID * 2"), rows), "g") ==
          values{14.0, 0x1p54, 0x1p54 + 4});
}

TEST_CASE("a row that fails, or is not UTF-8, is a null", "[arrow]") {
    const imported batch(
        producer::batch_of(4, {doubles("N", {1, 0, 1, 1}), texts("T", {"é", "a", "b", "é"})}));
    const dialex::columns& rows = batch.rows;
    indexes failed;
    const auto note = [&](const dialex::error& fault) { failed.push_back(*fault.row()); };
    const auto cut = adv::compile(rows.schema(), "LEFT(T, 1 / N)");
    CHECK(read_back(arrow::evaluate(cut, rows, note), "u") ==
          values{nullptr, nullptr, "b", nullptr});
    CHECK(std::exchange(failed, {}) == indexes{0, 1, 3});
    CHECK(fault_of([&] { return arrow::evaluate(cut, rows); }) ==
          "the result is not UTF-8, which Arrow's text must be: it has a mark, or a part of a "
          "character");

    const auto filter = adv::compile(rows.schema(), "1 / N = 1 .AND. IIF(T = 'b', NULL, .T.)");
    CHECK(read_back(arrow::test(filter, rows, note), "b") == values{true, nullptr, false, true});
    CHECK(read_back(arrow::evaluate(filter, rows, note), "b") ==
          values{true, nullptr, nullptr, true});
    CHECK(failed == indexes{1, 1});
    CHECK_THROWS_AS(arrow::test(filter, rows), dialex::error);
}

} // namespace
