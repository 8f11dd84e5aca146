#include "helpers/catch.hpp"
#include "helpers/generator.hpp"

namespace {

using helpers::dialect;
using helpers::language;
using helpers::repeated;

/// A text over an all-zero `helpers::sample`, with the kind, bytes and words of its error.
struct fault {
    std::string_view text;
    std::string_view expected;
};

constexpr fault advantage_faults[]{
    {"", "syntax at 0-0: expected a value, found the end of the text"},
    {"A +", "syntax at 3-3: expected a value, found the end of the text"},
    {"(A + 1", "syntax at 6-6: expected an operator or `)`, found the end of the text"},
    {"A + 1)", "syntax at 5-6: expected an operator or the end, found `)`"},
    {"A B", "syntax at 2-3: expected an operator or the end, found `B`"},
    {"LEFT(S, 1", "syntax at 9-9: expected an operator, `,` or `)`, found the end of the text"},
    {"LEFT(S,)", "syntax at 7-8: expected a value, found `)`"},
    {"S = 'abc", "syntax at 4-8: this text has no closing quote"},
    {"5.", "syntax at 1-2: expected an operator or the end, found `.`"},
    {"1e3", "syntax at 1-3: expected an operator or the end, found `e3`"},
    {"L = NOT M", "syntax at 4-7: `NOT` cannot follow `=`: put it and its operand in parentheses"},
    {"S ; V", "syntax at 2-3: the `;` join needs an ADT table"},
    {"CUST->A", "unknown_name at 0-7: there is no alias `CUST`"},
    {"CUST->", "syntax at 0-6: expected a field name after this alias"},
    {"L && M",
     "syntax at 2-3: expected an operator or the end, found `&`; write .AND. for a conjunction"},
    {"L || M",
     "syntax at 2-3: expected an operator or the end, found `|`; write .OR. for a disjunction"},
    {"A => 1", "syntax at 3-4: expected a value, found `>`; write `>=`"},
    {"[S] = 'a'", "syntax at 0-1: expected a value, found `[`; field names are written bare, even "
                  "with spaces, and text goes in quotes"},
    {"D > {01/02/2020}",
     "syntax at 4-5: expected a value, found `{`; write a date as STOD(\"YYYYMMDD\")"},
    {"OA IS NULL", "syntax at 3-5: expected an operator or the end, found `IS`; test for NULL with "
                   "ISNULL(x) or x = NULL"},
    {"A IN (1, 2)",
     "syntax at 2-4: expected an operator or the end, found `IN`; use INLIST(x, a, b)"},
    {"S LIKE 'a%'", "syntax at 2-6: expected an operator or the end, found `LIKE`; use `=` for "
                    "\"starts with\" and `$` for \"occurs in\""},
    {"A BETWEEN 1 AND 2", "syntax at 2-9: expected an operator or the end, found `BETWEEN`; write "
                          "two comparisons joined by .AND."},
    {"WIDTH + 1", "unknown_name at 0-5: there is no field `WIDTH`; did you mean `WIDE`?"},
    {"QUANTITY", "unknown_name at 0-8: there is no field `QUANTITY`; the fields are `A`, `B`, `C`, "
                 "`F`, `TINY`, `I`, `BIG`, `DEC`, `L`, `M`, `S`, `CI`, ..."},
    {"UPER(S)", "unknown_name at 0-4: there is no function `UPER`; did you mean `UPPER`?"},
    {"MOD(A, 2)", "unknown_name at 0-3: there is no function `MOD`; write a % b"},
    {"CONTAINS(S, 'a OR')", "illegal_value at 0-19: at position 5 of the search condition `a OR`, "
                            "expected a word or a phrase"},
    {"LEFT(S)", "arity at 0-7: LEFT cannot take 1 argument; write LEFT(text, number)"},
    {"SUBSTR()", "arity at 0-8: SUBSTR cannot take 0 arguments; write SUBSTR(text, number) or "
                 "SUBSTR(text, number, number)"},
    {"IIF(L, 1)", "arity at 0-9: IIF cannot take 2 arguments; it takes 3"},
    {"LEFT(A, 1)", "type at 0-10: LEFT cannot take (number, number); write LEFT(text, number)"},
    {"S + 1", "type at 2-3: operator `+` cannot take text and number"},
    {"-S", "type at 0-1: operator `-` cannot take text"},
    {".F. .AND. 1", "type at 4-9: each side of `.AND.` must be logical, not number"},
    {"IIF(A, 1, 2)", "type at 0-12: the condition of IIF must be logical, not number"},
    {"CI = S",
     "type at 3-4: one text ignores case and the other does not; put COLLATE round one of them"},
    {"COLLATE(S, 'x')",
     "illegal_value at 0-15: COLLATE takes the literal 'ads_default_ci' or 'ads_default_cs'"},
    {"1 + A / B", "divide at 6-7: division by zero"},
    {"10 ^ 400", "overflow at 3-4: the number is too large"},
    {"REPEAT(S, -1)", "illegal_value at 0-13: the count of REPEAT cannot be negative"},
    {"SPACE(65536)", "overflow at 0-12: a text value exceeds 65,535 bytes"},
    {"IIF(M, 1, 'a') + 1", "type at 15-16: operator `+` cannot take text and number"},
};

constexpr fault micromine_faults[]{
    {"A == 1", "syntax at 3-4: expected a value, found `=`; write `=` to compare"},
    {"A <> 1", "syntax at 3-4: expected a value, found `>`; write `!=` for \"not equal\""},
    {"L && M", "syntax at 3-4: expected a value, found `&`; write a single `&`"},
    {"L || M", "syntax at 3-4: expected a value, found `|`; write a single `|`"},
    {"L AND M", "syntax at 2-5: expected an operator or the end, found `AND`; write `&`"},
    {"A ** 2", "syntax at 3-4: expected a value, found `*`; write `^` for a power"},
    {"S = 'a'", "syntax at 4-5: expected a value, found `'`; text goes in double quotes"},
    {"A // half", "syntax at 3-4: expected a value, found `/`; Micromine has no comments"},
    {"if A > 1 then 2 else 3",
     "syntax at 22-22: expected an operator, `endif` or `fi`, found the end of the text"},
    {"if A > 1 then 2 3",
     "syntax at 16-17: expected an operator, `elseif`, `else` or `endif`, found `3`"},
    {"if A > 1 2", "syntax at 9-10: expected an operator or `then`, found `2`"},
    {"1 < A > 2", "syntax at 6-7: comparisons chain only as a range: two of `<` and `<=`, or two "
                  "of `>` and `>=`"},
    {"[A + 1", "syntax at 0-6: this name has no closing `]`"},
    {"[]", "syntax at 0-2: expected a name between the brackets"},
    {"{Tau}", "unknown_name at 0-5: there is no constant `Tau`; there are TRUE, FALSE, ALWAYS, "
              "NIL, BLANK, Pi and e"},
    {"{Pi", "syntax at 0-3: this constant has no closing `}`"},
    {"\"abc", "syntax at 0-4: this text has no closing quote"},
    {"1e999", "overflow at 0-5: this number is too large"},
    {"[WIDTH]", "unknown_name at 0-7: there is no field `WIDTH`; did you mean `WIDE`?"},
    {"SQR(A)", "unknown_name at 0-3: there is no function `SQR`; did you mean `SQRT`?"},
    {"ROUND(A)", "arity at 0-8: ROUND cannot take 1 argument; write ROUND(number, number)"},
    {"IN(A)", "arity at 0-5: IN cannot take 1 argument; it takes 2 or more"},
    {"[S] * 2", "type at 4-5: operator `*` cannot take text and text"},
    {"TRUE ^ 2", "type at 5-6: operator `^` cannot take logical and logical"},
};

constexpr fault mvbasic_faults[]{
    {"A == 1", "syntax at 3-4: expected a value, found `=`; write `=` to compare"},
    {"A != 1", "syntax at 3-4: expected a value, found `=`; write `#` or `<>` for \"not equal\"; "
               "`!` means OR"},
    {"L && M", "syntax at 3-4: expected a value, found `&`; write `AND` or a single `&`"},
    {"L | M", "syntax at 2-3: expected an operator or the end, found `|`; write `OR` or `!`"},
    {"!L", "syntax at 0-1: expected a value, found `!`; `!` means OR; use NOT(x) to negate"},
    {"A % 2",
     "syntax at 2-3: expected an operator or the end, found `%`; use MOD(a, b) for a remainder"},
    {"L .AND. M", "syntax at 2-3: expected an operator or the end, found `.`; write `AND`"},
    {"S[1, 2", "syntax at 6-6: expected an operator, `,` or `]`, found the end of the text"},
    {"S[1,2,3,4]", "syntax at 1-10: brackets take one, two or three values"},
    {"IF L ]", "syntax at 5-6: expected an operator, `THEN` or `ELSE`, found `]`"},
    {"A_ + 1", "syntax at 0-2: a name cannot end in `_`"},
    {"\"abc", "syntax at 0-4: this text has no closing quote"},
    {"(A; B)", "syntax at 2-3: expected an operator or `)`, found `;`"},
    {"a + 1", "unknown_name at 0-1: there is no field `a`; did you mean `A`?"},
    {"@NULL", "unknown_name at 0-5: there is no field `@NULL`; the fields are `A`, `B`, `C`, `F`, "
              "`TINY`, `I`, `BIG`, `DEC`, `L`, `M`, `S`, `CI`, ..."},
    {"UPCAS(S)", "unknown_name at 0-5: there is no function `UPCAS`; did you mean `UPCASE`?"},
    {"FIELD(S)", "arity at 0-8: FIELD cannot take 1 argument; write FIELD(text, text, number) or "
                 "FIELD(text, text, number, number)"},
    {"REPLACE(S, 1, 2)", "arity at 0-16: write REPLACE(x, f[, v[, s]]; new), with a semicolon, "
                         "unless all three indexes are given"},
    {"ASSIGNED(1)", "syntax at 0-11: ASSIGNED takes the name of a variable"},
    {"1 + A / B", "divide at 6-7: division by zero"},
    {"0 ** -1", "illegal_value at 2-4: zero cannot be raised to a negative power"},
    {"9 ** 153", "overflow at 2-4: the number is too large: the largest is about 9.22E145"},
    {"SQRT(-1)", "illegal_value at 0-8: SQRT needs a number that is not negative"},
    {"1E999", "overflow at 0-5: this number is too large"},
    {"SPACE(1E9)", "limit at 0-10: a text value exceeds the limit of 16777216 bytes"},
};

constexpr fault statement_faults[]{
    {"X = 1; Y = ; Z = 3", "syntax at 11-12: expected a value, found `;`"},
    {"X = 1; X /= 0", "divide at 9-11: division by zero"},
    {"PRINT @ID", "unknown_name at 6-9: there is no `@ID`"},
};

std::string rendered(dialect which, const std::string& text) {
    return render(dialex::attempt([&] { return language{which}.compile(text)({}); }).error(), text);
}

} // namespace

TEST_CASE("an error has its kind, its place and plain words") {
    const std::pair<dialect, std::span<const fault>> tables[]{
        {dialect::advantage, advantage_faults},
        {dialect::micromine, micromine_faults},
        {dialect::mvbasic, mvbasic_faults}};
    for (const auto& [which, faults] : tables) {
        for (const auto& [text, expected] : faults) {
            INFO(text);
            CHECK(language{which}.run(text) == expected);
        }
    }
    for (const auto& [text, expected] : statement_faults) {
        INFO(text);
        CHECK(language{dialect::mvbasic}.run_statements(text) == expected);
    }
}

TEST_CASE("a syntax error comes before any other") {
    for (const dialect which : helpers::all_dialects) {
        CHECK(language{which}.run("NOWHERE(1) + MISSING + (").starts_with("syntax at 24-24"));
    }
}

TEST_CASE("an Advantage filter must be logical, even over no rows") {
    const auto sum = language{dialect::advantage}.compile("A + 1");
    CHECK_THROWS_WITH(sum.test({}), "a filter must be logical, not number");
    CHECK_THROWS_WITH(sum.filter(std::span<const helpers::sample>()),
                      "a filter must be logical, not number");
    CHECK(sum.number({}) == 1);
}

TEST_CASE("render shows the line, the column and a caret") {
    const auto shown = [](const std::string& text) { return rendered(dialect::micromine, text); };
    const std::string cause =
        ": unknown_name error: there is no field `WIDTH`; did you mean `WIDE`?\n";
    const std::pair<std::string, std::string> reports[]{
        {"1 + WIDTH * 2", "line 1, column 5" + cause + "  1 + WIDTH * 2\n      ^~~~~"},
        {"1 +\r\n2 +\r3 +\n WIDTH\n+ 4", "line 4, column 2" + cause + "   WIDTH\n   ^~~~~"},
        {"\"Höhe\"+WIDTH", "line 1, column 8" + cause + "  \"Höhe\"+WIDTH\n         ^~~~~"},
        {"\"金\"+WIDTH", "line 1, column 5" + cause + "  \"金\"+WIDTH\n       ^~~~~"},
        {"\"\x1B\xFF\"+\tWIDTH",
         "line 1, column 7" + cause + "  \"\\x1B\\xFF\"+ WIDTH\n" + repeated(" ", 14) + "^~~~~"},
        {repeated("1+", 100) + "WIDTH" + repeated("+1", 100),
         "line 1, column 201" + cause + "  ..." + repeated("1+", 30) + "WIDTH" +
             repeated("+1", 27) + "+...\n" + repeated(" ", 65) + "^~~~~"},
        {"1 +", "line 1, column 4: syntax error: expected a value, found the end of the text\n  1 "
                "+\n     ^"},
    };
    for (const auto& [text, expected] : reports) {
        CHECK(shown(text) == expected);
    }
}

TEST_CASE("a report is three short printable lines, whatever the text") {
    helpers::generator random(4);
    std::size_t reported = 0;
    for (std::size_t round = 0; round < helpers::rounds(600); ++round) {
        const dialect which = random.pick(std::span(helpers::all_dialects));
        const std::string text =
            random.mutated(random.expression(which)) + (random.one_in(4) ? "\x1B[2J" : "");
        const auto program = dialex::attempt([&] { return language{which}.compile(text); });
        if (!program) {
            const dialex::source_range range = program.error().range();
            std::string controls = render(program.error(), text);
            const bool is_short = controls.size() < 1000;
            std::erase_if(controls,
                          [](unsigned char c) { return c >= ' ' && c != 0x7F && c < 0xF8; });
            INFO(text);
            CHECK((range.begin <= range.end && range.end <= text.size() && is_short &&
                   controls == "\n\n"));
            ++reported;
        }
    }
    CHECK(reported > 300);
}
