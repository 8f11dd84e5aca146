#include "helpers/agreement.hpp"
#include "helpers/catch.hpp"
#include "helpers/generator.hpp"

#include <dialex/advantage/prebuilt.hpp>
#include <dialex/mvbasic/prebuilt.hpp>

namespace {

namespace adv = dialex::advantage;
namespace mv = dialex::mvbasic;
using enum helpers::dialect;
using dialex::data_type;
using helpers::language;
using helpers::sample;
using indexes = std::vector<std::size_t>;

/// A counts from 0, and B is zero in rows 5 and 200 alone.
std::vector<sample> counted_rows() {
    std::vector<sample> rows(300);
    for (std::size_t i = 0; i < rows.size(); ++i) {
        rows[i].A = static_cast<double>(i);
        rows[i].B = i == 5 || i == 200 ? 0 : 1;
    }
    return rows;
}

/// Each reading is a day later than the last.
struct fast_clock final : dialex::environment {
    [[nodiscard]] dialex::timestamp local_time() const override {
        return {{2451545 + readings++}, {3'723'000}};
    }
    [[nodiscard]] dialex::timestamp utc_time() const override { return {{2451545}, {0}}; }
    [[nodiscard]] std::uint64_t random_bits() const override { return ++draws << 60; }

    mutable int readings = 0;
    mutable std::uint64_t draws = 0;
};

template <class Call>
std::string refusal(Call call) {
    const auto tried = dialex::attempt(call);
    return tried ? "accepted"
                 : std::string(name_of(tried.error().kind())) + ": " + tried.error().what();
}

double twice(double x) {
    return 2 * x;
}

} // namespace

// Compiled before main, as is its twin in pitfalls_test.cpp.
extern const std::string product_from_other_file;
const std::string product_from_other_file = language{micromine}.run("6*7");

TEST_CASE("a host function is any callable, with its types deduced") {
    dialex::functions hosted;
    hosted.add("TWICE", twice)
        .add("TWICE", [](const std::string& text) { return text + text; })
        .add("NEXT", [count = 0]() mutable { return ++count; })
        .add("BYTE", [](std::uint8_t code) { return code; })
        .add("ROOT", [](double x) { return x < 0 ? std::nullopt : std::optional(std::sqrt(x)); })
        .add("AFTER", [](std::chrono::sys_days day,
                         bool week) { return day + std::chrono::days(week ? 7 : 1); })
        .add("upper", [](std::string_view) { return "hidden"; })
        .withhold("space");
    struct call {
        helpers::dialect which;
        const char* text;
        const char* expected;
    };
    const call calls[]{
        {advantage, "twice(4) + LEN(TWICE('ab'))", "12"},
        {advantage, "NEXT() * 10 + NEXT()", "12"},
        {advantage, "BYTE(255.9)", "255"},
        {advantage, "BYTE(256)",
         "illegal_value at 0-9: a number is out of range for this function"},
        {advantage, "COALESCE(ROOT(-1), ROOT(9))", "3"},
        {advantage, "TWICE(OA)", "null"},
        {advantage, "DTOS(AFTER(STOD('20200228'), .T.))", "\"20200306\""},
        {advantage, "UPPER('a')", "\"hidden\""},
        {advantage, "BYTE('a')", "type at 0-9: BYTE cannot take (text); write BYTE(number)"},
        {advantage, "TWICE()",
         "arity at 0-7: TWICE cannot take 0 arguments; write TWICE(text) or TWICE(number)"},
        {advantage, "TWISE(1)",
         "unknown_name at 0-5: there is no function `TWISE`; did you mean `TWICE`?"},
        {advantage, "Space(1)", "unknown_name at 0-5: the function `Space` is not available here"},
        {micromine, "ROOT(\"16\") + TWICE(1)", "6"},
        {micromine, "ROOT(-1) + 1", "null"},
        {mvbasic, "ROOT('16 crates') : ROOT(-1) : TWICE('a')", "\"4aa\""},
    };
    for (const auto& [which, text, expected] : calls) {
        INFO(text);
        CHECK(language{.dialect = which, .hosted = hosted}.run(text) == expected);
    }
    CHECK(language{.dialect = mvbasic, .hosted = hosted}.run_statements(
              "X = NEXT(); X += NEXT()") == "\"7\"");
}

TEST_CASE("a host function runs exactly as written, row after row") {
    const std::vector<sample> rows = counted_rows();
    std::vector<double> expected;
    for (const sample& row : rows) {
        expected.insert(expected.end(), {-1, -1, row.A});
        expected.resize(expected.size() + (row.A > 99 ? 1 : 0), -2);
    }
    const std::pair<helpers::dialect, const char*> texts[]{
        {advantage, "LOG(-1) + LOG(-1) < 0 .AND. LOG(A) > 99 .AND. LOG(-2) < 0"},
        {micromine, "LOG(-1) + LOG(-1) < 0 & 99 < LOG(A) < 999 & LOG(-2) < 0"},
        {mvbasic, "LOG(-1) + LOG(-1) < 0 AND LOG(A) > 99 AND LOG(-2) < 0"}};
    for (const auto& [which, text] : texts) {
        std::vector<double> log;
        language given{which};
        given.hosted.add("LOG", [&](double x) { return log.emplace_back(x); });
        const auto program = given.compile(text);
        CHECK(log.empty());
        CHECK(program.filter(rows).size() == 200);
        CHECK(std::exchange(log, {}) == expected);
        CHECK(std::count_if(rows.begin(), rows.end(),
                            [&](const sample& row) { return program.test(row); }) == 200);
        CHECK(std::exchange(log, {}) == expected);

        // A row that fails after the call is not run again.
        CHECK_THROWS_AS(
            given.compile(which == micromine ? "LOG(1) + [S] * 2" : "LOG(1) / B").number({}),
            dialex::error);
        CHECK(log.size() == 1);
    }
}

TEST_CASE("the host supplies the clock, which is read once a call") {
    const fast_clock clock;
    const auto program = language{advantage}.use(clock).compile(
        "DATE() - STOD('20000101') + (TODAY() - TSTOD(NOW()))");
    CHECK(clock.readings == 0);
    CHECK(program.number({}) == 0);
    CHECK(program.number({}) == 1);
    std::vector<double> out(300);
    program.evaluate(counted_rows(), out);
    CHECK(out == std::vector<double>(300, 2));
    CHECK(language{advantage}.use(clock).run("TIME() + TTOC(NOW_UTC(), 1)") ==
          "\"01:02:0320000101000000\"");
    CHECK(language{mvbasic}.use(clock).run("OCONV(ICONV('3/4', 'D'), 'D4-YMD')") ==
          "\"2000-03-04\"");
}

TEST_CASE("the host supplies the random source, which is drawn from at each call") {
    const fast_clock source;
    std::vector<double> out(3);
    language{micromine}
        .use(source)
        .compile("ROUND(RANDOM(16), 3) * 100 + ROUND(RANDOM(16), 3)")
        .evaluate(std::vector<sample>(3), out);
    CHECK(out == std::vector<double>{102, 304, 506});
    CHECK(language{advantage}.use(source).run("NEWID() = NEWID()") == "false");
    CHECK(source.draws == 10);
}

TEST_CASE("the host supplies a collation") {
    adv::collation latin;
    latin.order[0xE9] = latin.order['e'];
    latin.upper[0xE9] = 0xC9;
    latin.lower[0xC9] = 0xE9;
    const language given{.dialect = advantage, .advantage = {.collation = &latin}};
    sample row{};
    row.S = "\xE9t\xE9", row.CI = "\xC9T\xC9";
    for (const char* const text : {"S < 'f'", "S = 'ete'", "CI = '\xE9t'", "ASCII(UPPER(S)) = 201",
                                   "LOWER(CI + '') $ '\xE9t\xE9'"}) {
        INFO(text);
        CHECK(given.run(text, row) == "true");
        CHECK(language{advantage}.run(text, row) == "false");
    }
}

TEST_CASE("a program describes itself") {
    const auto formula = language{micromine}.compile("=?[Out 1] [s] + #a + S");
    CHECK(formula.fields() == std::vector<std::string>{"S", "A"});
    CHECK(formula.field_indexes() == indexes{10, 0});
    CHECK(formula.output_name() == "Out 1");
    CHECK(formula.result_type() == data_type::text);

    const std::pair<const char*, data_type> types[]{
        {"OA + I", data_type::number},      {"OL .OR. L", data_type::logical},
        {"D + 1", data_type::date},         {"TS", data_type::timestamp},
        {"IIF(L, 1, 'a')", data_type::any}, {"NULL", data_type::null}};
    for (const auto& [text, type] : types) {
        INFO(text);
        CHECK(adv::compile<sample>(text).result_type() == type);
    }
    CHECK(adv::compile<sample>("IIF(.T., 1, B)").fields() == std::vector<std::string>{"B"});
    CHECK(mv::compile<sample>("S + 1").result_type() == data_type::decimal);
    CHECK(mv::compile<sample>("S").output_name().empty());
}

TEST_CASE("errors can be returned instead of thrown") {
    const auto bad = adv::try_compile<sample>("A +");
    REQUIRE(!bad);
    CHECK(bad.error().kind() == dialex::error_kind::syntax);
    CHECK_THROWS_AS(*bad, dialex::error);
    CHECK(!mv::try_compile(dialex::schema(), "A"));

    const auto good = adv::try_compile<sample>("1 / B");
    const auto failed = dialex::attempt([&] { return good->number({}); });
    CHECK(helpers::show(failed.error()) == "divide at 2-3: division by zero");
    CHECK(!failed.error().row());
    CHECK(*dialex::attempt([&] { return good->number(counted_rows()[0]); }) == 1);
}

TEST_CASE("filter and evaluate stop at the first failing row, or tell a handler of each") {
    const std::vector<sample> rows = counted_rows();
    const auto program = mv::compile<sample>("(A + 1) / B");
    std::vector<double> out(301, -1);
    CHECK(dialex::attempt([&] { return program.filter(rows); }).error().row() == 5U);
    CHECK(dialex::attempt([&] { program.evaluate(rows, out); }).error().row() == 5U);
    CHECK(std::vector(&out[3], &out[7]) == std::vector<double>{4, 5, -1, -1});

    indexes failed;
    const auto note = [&](const dialex::error& fault) { failed.push_back(fault.row().value()); };
    CHECK(program.filter(rows, note).size() == 298);
    program.evaluate(rows, out, note);
    CHECK(failed == indexes{5, 200, 5, 200});
    CHECK((std::isnan(out[5]) && std::isnan(out[200]) && out[299] == 300 && out[300] == -1));
    CHECK_THROWS_AS(
        program.filter(rows, [](const dialex::error&) { throw std::range_error("stop"); }),
        std::range_error);
    CHECK(refusal([&] { program.evaluate(rows, std::span(out).first(299)); }) ==
          "illegal_value: the output has fewer elements than there are rows");
}

TEST_CASE("columns and records that do not fit their schema are refused") {
    const auto layout = dialex::schema().add("N", data_type::number).add("T", data_type::text);
    const auto program = adv::compile(layout, "N > LEN(T)");
    const std::vector<double> numbers{1, 2};
    const std::vector<std::string> texts{"a", "b"};
    const std::vector<std::optional<double>> gaps(2);
    dialex::columns table(layout, 2);
    const auto on = [&](const std::vector<dialex::value>& row) {
        return refusal([&] { return program.test(row); });
    };
    const auto bind = [&](const char* name, const auto& cells) {
        return refusal([&] { table.bind(name, cells); });
    };
    const std::pair<std::string, std::string> outcomes[]{
        {on({1.0}), "type: the row has no value for T"},
        {on({"a", "b"}), "type: the field N is declared as number, but holds text"},
        {on({nullptr, "b"}), "type: the field N is declared as number, but holds NULL"},
        {on({1, "b", true}), "accepted"},
        {bind("Z", numbers), "unknown_name: the schema has no field Z"},
        {bind("N", texts), "type: the column bound to N holds another type than its field"},
        {bind("N", gaps),
         "type: the column bound to N can hold NULL, but its field is not nullable"},
        {bind("N", std::span(numbers).first(1)),
         "type: the column bound to N has fewer cells than there are rows"},
        {refusal([&] { table.bind(2, numbers.data()); }),
         "unknown_name: the schema has no field 2"},
        {bind("N", numbers), "accepted"},
        {refusal([&] { return program.filter(table); }), "unknown_name: no column is bound to T"},
        {bind("T", texts), "accepted"},
        {refusal([&] { return program.test(table[2]); }),
         "illegal_value: the columns have no such row"},
        {refusal([&] {
             return adv::compile(dialex::schema().add("N", data_type::text), "N = ''")
                 .filter(table);
         }),
         "type: the column bound to N holds another type than its field"},
        {refusal([&] {
             return adv::compile(dialex::schema().add("Z", data_type::number), "Z > 0")
                 .filter(table);
         }),
         "unknown_name: no column is bound to Z: the columns have N in its place"},
    };
    for (const auto& [got, expected] : outcomes) {
        CHECK(got == expected);
    }
    CHECK(program.filter(table) == indexes{1});
}

TEST_CASE("statements set the host's variables, or none of them if they fail") {
    const mv::variables before{{"N", 2}, {"S", "a"}, {"@ID", "k1"}, {"OTHER", true}};
    dialex::functions hosted;
    hosted.add("BOOM", []() -> int { throw std::range_error("boom"); });
    const std::string changes = "N += 1; S<2> = @ID; NEW = N * 2; ";
    mv::variables bound = before;
    for (const char* const failure : {"1 / 0", "SPACE(1E9)", "BOOM()"}) {
        CHECK_THROWS(mv::compile_statements(changes + failure, {}, hosted).run(bound));
        CHECK(bound == before);
    }
    CHECK(mv::compile_statements(changes + "PRINT UNSET : N").run(bound) == "3");
    CHECK(bound ==
          mv::variables{{"N", 3}, {"S", "a\xFEk1"}, {"@ID", "k1"}, {"OTHER", true}, {"NEW", 6}});
}
