#include "helpers/agreement.hpp"
#include "helpers/catch.hpp"
#include "helpers/generator.hpp"

#include <functional>

#include <pthread.h>

namespace {

using enum helpers::dialect;
using helpers::language;
using helpers::repeated;
using helpers::sample;

std::string on_small_stack(const std::function<std::string()>& work) {
    std::pair job{&work, std::string()};
    const auto run = [](void* given) -> void* {
        auto& [call, answer] = *static_cast<decltype(job)*>(given);
        answer = (*call)();
        return nullptr;
    };
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, std::size_t{1} << 20);
    pthread_t thread{};
    REQUIRE(pthread_create(&thread, &attributes, run, &job) == 0);
    pthread_join(thread, nullptr);
    pthread_attr_destroy(&attributes);
    return job.second;
}

sample ones() {
    sample row{};
    row.A = row.I = 1;
    row.L = true;
    row.S = "1";
    return row;
}

/// Compiles, copies, prints, runs by row and by block, and destroys, all on a 1 MiB stack.
std::string whole_life(const language& given, const std::string& text) {
    return on_small_stack([&] {
        return helpers::outcome([&] {
            std::optional original(given.compile(text));
            const auto copy = *original;
            original.reset();
            const std::vector<sample> rows{ones()};
            std::vector<double> out(1);
            copy.evaluate(rows, out);
            const bool sound = copy.number(rows[0]) == out[0] && !copy.to_string().empty();
            return sound ? out[0] : std::nan("");
        });
    });
}

std::string statements_life(const std::string& text) {
    return on_small_stack([&] { return language{mvbasic}.run_statements(text); });
}

bool is_limit(const std::string& outcome) {
    return outcome.starts_with("limit at ");
}

/// `before` and `after` are repeated round `core`.
struct form {
    helpers::dialect which;
    const char* before;
    const char* core;
    const char* after;
    const char* expected = "1";

    [[nodiscard]] std::string times(std::size_t count) const {
        return repeated(before, count) + core + repeated(after, count);
    }
};

} // namespace

TEST_CASE("every recursive form nests to the limit and no further") {
    const form forms[]{
        {advantage, "(", "A", ")"},
        {advantage, "ABS(", "A", ")"},
        {advantage, "-", "A", ""},
        {advantage, "+", "A", ""},
        {advantage, ".NOT.", "L", ""},
        {advantage, "!", "L", ""},
        {advantage, "IIF(L,", "A", ",0)"},
        {advantage, "IIF(M,0,", "A", ")"},
        {advantage, "IIF(", "L", ",L,M)"},
        {advantage, "COALESCE(OA,", "A", ")"},
        {advantage, "INLIST(L,M,", "L", ")"},
        {advantage, "M OR L AND (", "L", ")"},
        {advantage, "0+A*A^(", "A", ")"},
        {micromine, "(", "A", ")"},
        {micromine, "MAX(0,", "A", ")"},
        {micromine, "-", "A", ""},
        {micromine, "!", "L", ""},
        {micromine, "#", "A", ""},
        {micromine, "A^", "A", ""},
        {micromine, "if L then ", "A", " else 0 fi"},
        {micromine, "if M then 0 else ", "A", " fi"},
        {micromine, "if ", "L", " then 1 else 0 fi"},
        {micromine, "M|L&0<(", "A", ")<2"},
        {mvbasic, "(", "A", ")"},
        {mvbasic, "ABS(", "A", ")"},
        {mvbasic, "-", "A", ""},
        {mvbasic, "S<", "I", ">"},
        {mvbasic, "S[1,", "I", "]"},
        {mvbasic, "IF L THEN ", "A", ""},
        {mvbasic, "IF M THEN 0 ELSE ", "A", ""},
        {mvbasic, "IF ", "L", " THEN 1"},
        {mvbasic, "REPLACE(S,1;", "S", ")"},
        {mvbasic, "M OR L AND A=A**(", "A", ")"},
    };
    for (const form& each : forms) {
        INFO(each.times(2));
        language given{each.which};
        given.limit({.source_size = 1 << 20});
        CHECK(whole_life(given, each.times(128)) == each.expected);
        CHECK(whole_life(given, each.times(129)).ends_with("nests deeper than the limit of 128"));
        CHECK(is_limit(whole_life(given, each.times(5000))));
        CHECK(is_limit(whole_life(given.limit({.nesting = 3}), each.times(4))));
    }
    const form target{mvbasic, "S<", "1", ">"};
    CHECK(statements_life("S=1;" + target.times(128) + "=7") == "\"7\"");
    CHECK(is_limit(statements_life("S=1;" + target.times(129) + "=7")));
}

TEST_CASE("a text may be as long as the limit and no longer") {
    const std::string longest = "1" + repeated(" ", 65535);
    const std::string refusal =
        "limit at 65536-65537: the expression is longer than the limit of 65536 bytes";
    for (const auto which : helpers::all_dialects) {
        CHECK(whole_life({which}, longest) == "1");
        CHECK(whole_life({which}, longest + ' ') == refusal);
    }
    CHECK(statements_life(longest) == "\"1\"");
    CHECK(statements_life(longest + ' ') == refusal);
}

TEST_CASE("whatever builds text stops exactly at the limits") {
    // In each, the result is the longest text that is built.
    const std::pair<helpers::dialect, std::vector<std::string>> builders[]{
        {advantage,
         {"S + S",
          "S - S",
          "S ; A",
          "CHAR2HEX(S) + S",
          "SPACE(I)",
          "SPACE(300)",
          "REPEAT(S, 3)",
          "PAD(S, I)",
          "PADL(A, I)",
          "PADR(E, I)",
          "PADC(S, I, '*')",
          "STR(A, I)",
          "STRZERO(A, I, 2)",
          "TRANSFORM(A, S)",
          "TRANSFORM(S, '@!')",
          "HEX2CHAR(S)",
          "CHAR2HEX(S)",
          "BASE64ENCODE(S)",
          "BASE64DECODE(S)",
          "UPPER(CI)",
          "LOWER(CI)",
          "REVERSE(S)",
          "DESCEND(S)",
          "TAG(S)"}},
        {micromine, {"[S] + [S]", "[S] + [A]", "UPPER(CI)", "LOWER(CI)", "TAG(S)"}},
        {mvbasic,
         {"S : S",
          "SPACE(I)",
          "STR(S, 3)",
          "STR('ab', 300)",
          "DQUOTE(S)",
          "SQUOTE(S)",
          "UPCASE(CI)",
          "DOWNCASE(CI)",
          "TRIM(CI)",
          "CHANGE(S, 9, 'nine')",
          "CONVERT(9, 8, S)",
          "FIELDSTORE(S, ',', I, 1, S)",
          "REPLACE(S, I; S)",
          "REPLACE(S, 2, 3, I, S)",
          "INSERT(S, 1, I; S)",
          "DELETE(V, 1, 2)",
          "RAISE(V)",
          "LOWER(V)",
          "FMT(A, '300R2')",
          "FMT(S, '7L')",
          "FMT(A, 'R#300')",
          "OCONV(A, 'MD2(#300)')",
          "OCONV(CI, 'MCU')",
          "ICONV(CI, 'MCT')",
          "ADDS(V, REUSE(I))",
          "SUBS(V, I)",
          "MULS(V, V)",
          "DIVS(V, REUSE(7))",
          "DIVSZ(V, V)",
          "MODS(V, V)",
          "MODSZ(V, I)",
          "PWRS(V, V)",
          "EQS(V, V)",
          "NES(V, V)",
          "LTS(V, V)",
          "LES(V, V)",
          "GTS(V, V)",
          "GES(V, V)",
          "ANDS(V, V)",
          "ORS(V, V)",
          "IFS(V, REUSE(S), '')",
          "CATS(V, REUSE(S))",
          "SPLICE(V, S, V)",
          "NOTS(V)",
          "NUMS(V)",
          "LENS(V)",
          "TRIMS(V)",
          "COUNTS(V, 1)",
          "OCONVS(V, 'D')",
          "ICONVS(V, 'MD4')",
          "FMTS(V, '9R')",
          "FIELDS(V, 2, 1)",
          "SUBSTRINGS(V, 1, 1)",
          "TAG(S)"}},
    };
    sample row = ones();
    const std::string values = repeated("12\xFD", 40) + "3";
    row.I = 300, row.S = repeated("9", 100), row.CI = repeated("aB  ", 30), row.V = values;
    for (const auto& [which, texts] : builders) {
        language given{.dialect = which, .hosted = helpers::generator(0).options(which).hosted};
        given.advantage.table = dialex::advantage::table_type::adt;
        for (const std::string& text : texts) {
            INFO(text);
            const auto under = [&](const dialex::limits& bounds) {
                return given.limit(bounds).run(text, row);
            };
            const std::string full = under({});
            const std::size_t size = full.size() - (full.starts_with("raw ") ? 4 : 2);
            CHECK(under({.text_size = size}) == full);
            CHECK(under({.text_size = size - 1})
                      .ends_with(": a text value exceeds the limit of " + std::to_string(size - 1) +
                                 " bytes"));
            CHECK(is_limit(under({.memory = size - 1})));
            CHECK(under({.memory = 8 * size}) == full);
        }
    }
}

TEST_CASE("the default limits on text and memory are exact") {
    const language given{mvbasic};
    CHECK(given.run("LEN(SPACE(16777216))") == "16777216d");
    CHECK(is_limit(given.run("LEN(SPACE(16777217))")));
    CHECK(language{advantage}.run("LEN(SPACE(65535))") == "65535");
    CHECK(language{advantage}.run("SPACE(65535) + 'a'").starts_with("overflow"));
    CHECK(dialex::limits{}.memory == 256 << 20);
    CHECK(is_limit(given.run_statements("S<16777218> = 1")));
}

TEST_CASE("built text counts against the memory limit until its row ends") {
    const std::pair<helpers::dialect, const char*> texts[]{
        {advantage, "LEN(S + 'a') + LEN(S + 'b')"},
        {micromine, "LEN(S + \"a\") + LEN(S + \"b\")"},
        {mvbasic, "LEN(S : 'a') + LEN(S : 'b')"}};
    std::vector<sample> rows(200, ones());
    for (sample& row : rows) {
        row.S = repeated("x", 49);
    }
    std::vector<double> out(rows.size());
    for (const auto& [which, text] : texts) {
        language{which}.limit({.memory = 100}).compile(text).evaluate(rows, out);
        CHECK(out == std::vector<double>(rows.size(), 100));
        CHECK_THROWS_WITH(language{which}.limit({.memory = 99}).compile(text).evaluate(rows, out),
                          "the text built by this evaluation exceeds the limit of 99 bytes");
    }
    const char* const copies = "S = SPACE(40); A = S; B = S; 1";
    CHECK(language{mvbasic}.limit({.memory = 121}).run_statements(copies) == "\"1\"");
    CHECK(language{mvbasic}
              .limit({.memory = 119})
              .run_statements(copies)
              .ends_with("the variables exceed the limit of 119 bytes"));
}

TEST_CASE("a flat chain of each operator is not limited by nesting or by the stack") {
    struct chain {
        helpers::dialect which;
        const char* operand;
        std::vector<std::string> operators;
        const char* expected;
    };
    // The links of each text take these operators in turn. They share a level.
    const chain chains[]{
        {advantage, "A", {"+", "-"}, "1"},
        {advantage, "A", {"*", "/", "%2*"}, "1"},
        {advantage, "A", {"^", "**"}, "1"},
        {advantage, "L", {"=", "==", "<=", ">=", "<>M=", "#M=", ">M=", "<L<"}, "1"},
        {advantage, "L", {" AND "}, "1"},
        {advantage, "M", {" OR "}, "0"},
        {micromine, "A", {"+", "-"}, "1"},
        {micromine, "A", {"*", "/", "%2*"}, "1"},
        {micromine, "L", {"&"}, "1"},
        {micromine, "M", {"|"}, "0"},
        {mvbasic, "I", {"+"}, "20001"},
        {mvbasic, "I", {"-"}, "-19999"},
        {mvbasic, "I", {"*"}, "1"},
        {mvbasic, "I", {"/"}, "1"},
        {mvbasic, "I", {"**", "^"}, "1"},
        {mvbasic, "I", {"=", "<=", ">=", "#0=", " MATCH "}, "1"},
        {mvbasic, "L", {"&", "!"}, "1"},
    };
    for (const auto& [which, operand, operators, expected] : chains) {
        std::string text = operand;
        for (std::size_t link = 0; link < 20000; ++link) {
            text += operators[link % operators.size()] + operand;
        }
        INFO(text.substr(0, 40));
        CHECK(whole_life(language{which}.limit({.source_size = 1 << 20}), text) == expected);
    }
}

TEST_CASE("long texts, lists and programs are flat too") {
    language adt{.dialect = advantage, .advantage = {.table = dialex::advantage::table_type::adt}};
    CHECK(whole_life(adt, "LEN(S" + repeated("+S-S", 10000) + ")") == "20001");
    CHECK(whole_life(adt, "LEN(HEX2CHAR(S" + repeated(";S", 20000) + "))") == "40002");
    CHECK(whole_life({micromine}, "LEN(S" + repeated("+S", 20000) + ")") == "20001");
    CHECK(whole_life({mvbasic}, "LEN(S" + repeated(":S", 20000) + ")") == "20001");
    CHECK(whole_life({mvbasic}, "S" + repeated("<1>[1,1]", 3000)) == "1");

    const auto countdown = [](std::string_view before, std::string_view after) {
        std::string text;
        for (int i = 3000; i > 0; --i) {
            text.append(before).append(std::to_string(i)).append(after);
        }
        return text;
    };
    CHECK(whole_life(adt, countdown("A=", " OR ") + "M") == "1");
    CHECK(whole_life(adt, "COALESCE(" + countdown("OA+", ",") + "7)") == "7");
    CHECK(whole_life({micromine},
                     "if " + countdown("A=", " then 7 elif ") + "M then 0 else 0 fi") == "7");
    CHECK(whole_life({micromine}, "IN(A" + countdown(",", "") + ")") == "1");
    CHECK(whole_life({micromine}, "MAX(0" + countdown(",A*", "") + ")") == "3000");
    CHECK(whole_life({mvbasic}, countdown("S=", " OR ") + "M") == "1");
    CHECK(statements_life(countdown("V", "=1;") + repeated("N++;", 5000) + "N+V9") == "\"5001\"");
    CHECK(statements_life(countdown("S<-1>=", ";") + "SUM(S)") == "\"4501500\"");
}

TEST_CASE("huge counts, indexes and exponents neither wrap round nor spin") {
    // The question mark stands for each huge number, and each must give the same outcome.
    struct probe {
        helpers::dialect which;
        std::string text;
        std::string_view start;
    };
    const probe probes[]{
        {advantage, "LEFT('abc', ?) + RIGHT('abc', ?) + LEFT('abc', -?)", "\"abcabc\""},
        {advantage, "SUBSTR('abc', ?) + SUBSTR('abc', -?, ?) + SUBSTR('abc', 2, ?)", "\"abcbc\""},
        {advantage, "AT('a', 'a', ?) + ROUND(1.5, ?) + ROUND(1.5, -?)", "1.5"},
        {advantage, "REPEAT('', ?) + SPACE(-?)", "\"\""},
        {advantage, "EMPTY(DATE() + ?) .AND. EMPTY(CREATETIMESTAMP(2000, ?, 1, 0, 0, 0, 0))",
         "true"},
        {advantage, "SPACE(?)", "overflow"},
        {advantage, "REPEAT('abcd', ?)", "overflow"},
        {advantage, "PADC('a', ?)", "overflow"},
        {advantage, "STR(1, ?, ?)", "overflow"},
        {advantage, "STR(1, 4, ?)", "\"1.00\""},
        {advantage, "2 ^ ?", "overflow"},
        {micromine, "LEFT(\"ab\", ?) + MID(\"ab\", ?, ?) + MID(\"ab\", 2, ?) + RIGHT(\"ab\", -?)",
         "\"abb\""},
        {micromine, "ROUND(1.5, ?) + ROUND(1.5, -?) + ROUNDSIG(1.5, ?) + 1e-?", "3"},
        {micromine, "DEFINED(2 ^ ?) | DEFINED(EXP10(?)) | DEFINED(RGB(?, 0, 0))", "false"},
        {micromine, "1e?", "overflow"},
        {mvbasic, "'abc'[?, ?] : 'abc'[2, ?] : 'abc'[?] : ('abc')<?> : DELETE('d', ?)",
         "\"bcabcd\""},
        {mvbasic, "FIELD('a,b', ',', ?) : FIELD('a,b', ',', 2, ?) : CHAR(?) : STR('', ?)", "\"b\""},
        {mvbasic, "INDEX('a', 'a', ?) + FIX(1.5, ?) + 1 ** ? + .5 ** ? + 1E-?", "2.5d"},
        {mvbasic, "CHANGE('aa', 'a', 'b', ?) : CHANGE('aa', 'a', 'b', 1, ?)", "\"bbaa\""},
        {mvbasic, "('a' MATCHES '?X') : ('a' MATCHES '1-?A') : MATCHFIELD('a', '1A', ?)", "\"01\""},
        {mvbasic, "OCONV('a', 'G?,1') : OCONV('ab', 'T2,?')", "\"b\""},
        {mvbasic, "STR('abcd', ?)", "limit"},
        {mvbasic, "REPLACE('a', ?, ?, ?, 'b')", "limit"},
        {mvbasic, "INSERT('a', 1, ?; 'b')", "limit"},
        {mvbasic, "FIELDSTORE('a', ',', ?, ?, 'b')", "limit"},
        {mvbasic, "FMT(1, '?R')", "limit"},
        {mvbasic, "FMT(1, 'R#?')", "limit"},
        {mvbasic, "2 ** ?", "overflow"},
        {mvbasic, "1E?", "overflow"},
    };
    for (const auto& [which, pattern, start] : probes) {
        for (const std::string& huge : {std::string("2147483649"), std::string("4294967297"),
                                        std::string("4611686018427387905"),
                                        std::string("18446744073709551617"), repeated("9", 100)}) {
            std::string text;
            for (const char c : pattern) {
                text += c == '?' ? huge : std::string(1, c);
            }
            const std::string outcome = language{which}.run(text);
            INFO(text << " gives " << outcome);
            CHECK(outcome.starts_with(start));
        }
    }
}

TEST_CASE("work is bounded where the sizes do not bound it") {
    language given{mvbasic};
    CHECK(given.run("STR('a', 300) MATCHES STR('0X0A', 100) : 'b'") == "0d");
    CHECK(is_limit(given.run("FMTS(STR(@VM, 1E5), 'R' : STR('#0', 1E6))")));

    // Each term alone is within the limit, and a hundred are not.
    given.limit({.work = 200'000});
    for (const char* const term : {"(S MATCHES STR('0X0A', 4) : 'b')", "(S = 1)", "COUNT(S, 'ab')",
                                   "LEN(ADDS(STR(@VM, 9), REUSE(S)))"}) {
        INFO(term);
        const std::string start = "S = STR('a', 5000); 0 * " + std::string(term);
        CHECK(given.run_statements(start) == "\"0\"");
        CHECK(given.run_statements(start + repeated(std::string("+") + term, 100))
                  .ends_with("the work of this evaluation exceeds the limit of 200000 steps"));
    }
}
