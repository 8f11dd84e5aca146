// What users of other expression libraries have tripped over.

#include "helpers/agreement.hpp"
#include "helpers/catch.hpp"
#include "helpers/generator.hpp"

#include <dialex/advantage/prebuilt.hpp>

#include <clocale>
#include <thread>

extern const std::string product_from_other_file;

namespace {

namespace adv = dialex::advantage;
using enum helpers::dialect;
using dialex::data_type;
using helpers::language;
using helpers::repeated;
using helpers::sample;

const dialex::schema orders = dialex::schema()
                                  .add("QTY", data_type::number)
                                  .add("PRICE", data_type::number)
                                  .add("N", data_type::number)
                                  .add("CITY", data_type::text);

const double product_from_this_file = adv::compile<dialex::no_fields>("6*7").number({});

struct person {
    BOOST_HANA_DEFINE_STRUCT(person, (std::string, name));
};

auto with_suffix(char letter) {
    const std::string local(40, letter);
    return dialex::field<"name"> + local;
}

} // namespace

TEST_CASE("pitfall 01: a comma-decimal locale changes nothing") {
    const std::string before = std::setlocale(LC_ALL, nullptr);
    if (std::setlocale(LC_ALL, "de_DE.UTF-8") == nullptr) {
        WARN("the locale de_DE.UTF-8 is not installed");
        return;
    }
    const std::string point = std::localeconv()->decimal_point;
    const std::vector<std::string> outcomes{
        language{advantage}.run("0.75 * 2"),
        language{advantage}.run(
            "STR(VAL('1234.5') ^ 0.5, 5, 2) + TRANSFORM(1234.5, ' 9,999.9') + UPPER('\xE4i')"),
        language{micromine}.run("#(1.2345678901234567e3 + \"0.25\")"),
        language{mvbasic}.run("2 ** .5 : FMT(1234.5, 'R2,') : OCONV(75, 'DMA')")};
    std::setlocale(LC_ALL, before.c_str());
    CHECK(point == ",");
    CHECK(outcomes == std::vector<std::string>{"1.5", "\"35.14 1,234.5\xE4I\"",
                                               "\"1234.81789012346\"",
                                               "\"1.41421356237311,234.50MARCH\""});
}

TEST_CASE("pitfall 02: a literal is read to the last bit, or refused") {
    for (const auto which : {advantage, micromine}) {
        CHECK(language{which}.compile("474.59380568556355").number({}) == 474.59380568556355);
    }
    for (const auto which : helpers::all_dialects) {
        CHECK(language{which}.run(repeated("9", 400)) ==
              "overflow at 0-400: this number is too large");
    }
}

TEST_CASE("pitfall 03: deep nesting is an error") {
    for (const auto which : helpers::all_dialects) {
        CHECK(language{which}.run(repeated("(", 20000)).starts_with("limit at 128-129"));
    }
    CHECK(language{micromine}.run(repeated("!", 20000)).starts_with("limit at 128-129"));
}

TEST_CASE("pitfall 04: a long flat chain runs, and is copied and destroyed") {
    for (const auto which : helpers::all_dialects) {
        const std::vector copies(2, language{which}.compile("2" + repeated("+2", 4999)));
        CHECK(copies[1].number({}) == 10000);
    }
}

TEST_CASE("pitfall 05: nothing nested is parsed twice") {
    // Backtracking would take 2^60 steps over each of these.
    const std::string ranges = repeated("0<(", 60) + "1";
    CHECK(language{micromine}.run(ranges + repeated(")<2", 60)) == "true");
    CHECK(language{micromine}.run(ranges + repeated(")", 60)) == "true");
    CHECK(language{micromine}.run(ranges).starts_with("syntax at 181-181"));

    const auto run = [](const std::string& text) {
        return language{mvbasic}.run_statements("X=1;PRINT " + text);
    };
    CHECK(run(repeated("X<", 60) + "1" + repeated(">", 60)) == "\"1\"");
    CHECK(run(repeated("X<", 60) + "2" + repeated(">", 31)) == "\"0\"");
    CHECK(run(repeated("X<", 60) + "2") == "\"1\"");
    CHECK(run(repeated("X<", 5000) + "2") == "\"1\"");
    CHECK(run(repeated("X<(", 60) + "2" + repeated(")", 60)) == "\"0\"");
    CHECK(run(repeated("X<(", 60) + "2").starts_with("syntax"));
}

TEST_CASE("pitfall 06: text cannot double without end") {
    CHECK(language{mvbasic}
              .run_statements("S=\"ab\"" + repeated(";S=S:S", 60))
              .ends_with("a text value exceeds the limit of 16777216 bytes"));
}

TEST_CASE("pitfall 07: one program serves many threads") {
    const auto program = adv::compile(orders, "QTY * PRICE");
    std::vector<double> totals(8);
    std::vector<std::thread> threads;
    threads.reserve(totals.size());
    for (std::size_t i = 0; i < totals.size(); ++i) {
        threads.emplace_back([&, i] {
            for (int price = 1; price <= 100; ++price) {
                totals[i] += program.number(std::vector<dialex::value>{i, price});
            }
        });
    }
    for (std::thread& thread : threads) {
        thread.join();
    }
    CHECK(totals == std::vector<double>{0, 5050, 10100, 15150, 20200, 25250, 30300, 35350});
}

TEST_CASE("pitfall 08: the fields are listed once each, in order") {
    CHECK(adv::compile(orders, "LEN(CITY) > N .AND. N > 0").fields() ==
          std::vector<std::string>{"CITY", "N"});
}

TEST_CASE("pitfall 09: a text is checked without a row, and its error is data") {
    const auto tried = adv::try_compile(orders, "QTY * PRISE");
    CHECK(tried.error().kind() == dialex::error_kind::unknown_name);
    CHECK(tried.error().range() == dialex::source_range{6, 11});
    CHECK(tried.error().what() == std::string("there is no field `PRISE`; did you mean `PRICE`?"));
}

TEST_CASE("pitfall 10: what was expected is said in the dialect's words") {
    CHECK(language{micromine}.run("if AU > 1 then 2 else 3") ==
          "syntax at 23-23: expected an operator, `endif` or `fi`, found the end of the text");
}

TEST_CASE("pitfall 11: bytes above 127 are welcome") {
    CHECK(language{mvbasic}.run("(\"p\xFDq\")<1,2>") == "\"q\"");
    const auto heights = dialex::schema().add("Höhe m", data_type::number);
    CHECK(language{micromine}
              .compile(heights, "[Höhe m] + 1")
              .number(std::vector<dialex::value>{2}) == 3);
}

TEST_CASE("pitfall 12: texts compile in the global initialisers of two files") {
    CHECK(product_from_this_file == 42);
    CHECK(product_from_other_file == "42");
}

TEST_CASE("pitfall 14: a host function has state, and is not folded") {
    std::map<std::string, double> rates{{"EUR", 1.25}};
    language given{advantage};
    given.hosted.add("RATE", [&](const std::string& currency) { return rates.at(currency); });
    const auto program = given.compile("RATE(\"EUR\")");
    CHECK(program.number({}) == 1.25);
    rates["EUR"] = 1.5;
    CHECK(program.number({}) == 1.5);
    CHECK(given.run("RATE()") == "arity at 0-6: RATE cannot take 0 arguments; write RATE(text)");
}

TEST_CASE("pitfall 15: an expression owns its operands") {
    const auto first = with_suffix('x');
    const auto second = with_suffix('y');
    CHECK(adv::compile<person>(first + second).text({"a"}) ==
          "a" + repeated("x", 40) + "a" + repeated("y", 40));
}

TEST_CASE("pitfall 16: a copy outlives the original, its text and its schema") {
    auto text = std::make_unique<std::string>("3*4 + LEN(CITY + 'a text on the heap') * 0");
    auto original = std::make_unique<dialex::program<dialex::record>>(
        adv::compile(dialex::schema(orders), *text));
    const auto copy = *original;
    text.reset();
    original.reset();
    CHECK(copy.number(std::vector<dialex::value>{0, 0, 0, "Oslo"}) == 12);
    CHECK(copy.to_string() == "((3 * 4) + (LEN((CITY + 'a text on the heap')) * 0))");
    STATIC_REQUIRE(!std::is_default_constructible_v<dialex::program<sample>>);
}

TEST_CASE("pitfall 17: an untaken branch is not evaluated") {
    CHECK(language{mvbasic}.run("0 AND 5/0") == "0d");
    const language d3{.dialect = mvbasic, .mvbasic = {.emulation = dialex::mvbasic::emulation::d3}};
    const auto eager = d3.compile("0 AND 5/0");
    CHECK_THROWS_WITH(eager.test({}), "division by zero");
    const auto length = adv::len(dialex::field<"name">);
    CHECK(!adv::compile<person>(length > 0 && 5 / length > 1).test({""}));
}

TEST_CASE("pitfall 18: signs and powers group as each dialect says") {
    const auto shown = [](helpers::dialect which, const char* text) {
        const auto program = language{which}.compile(text);
        return program.to_string() + " = " + helpers::show(program.number({}));
    };
    CHECK(shown(advantage, "(-3)^2") == "((-3) ^ 2) = 9");
    CHECK(shown(advantage, "-3^2") == "((-3) ^ 2) = 9");
    CHECK(shown(advantage, "2^3^2") == "((2 ^ 3) ^ 2) = 64");
    CHECK(shown(micromine, "(-3)^2") == "((-3) ^ 2) = 9");
    CHECK(shown(micromine, "-3^2") == "(-(3 ^ 2)) = -9");
    CHECK(shown(micromine, "2^3^2") == "(2 ^ (3 ^ 2)) = 512");
    CHECK(shown(mvbasic, "-3^2") == "((-3) ** 2) = 9");
    CHECK(shown(mvbasic, "2^3^2") == "((2 ** 3) ** 2) = 64");
}
