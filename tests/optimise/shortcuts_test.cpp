#include "helpers/agreement.hpp"
#include "helpers/catch.hpp"
#include "helpers/fused_paths.hpp"

#include <dialex/advantage/prebuilt.hpp>
#include <dialex/engine/parsed_executable.hpp>
#include <dialex/micromine/prebuilt.hpp>

#include <cmath>
#include <cstring>
#include <deque>
#include <limits>
#include <random>

namespace {

namespace adv = dialex::advantage;
namespace mm = dialex::micromine;
namespace detail = dialex::detail;
using namespace std::string_literals;

struct edge {
    std::string_view s;
    std::string t;
    std::optional<std::string> o;
    char f[11];
    std::string ci;
    dialex::calendar_date d;
    dialex::timestamp m;
    double x;
    double y;
    std::optional<double> ox;
};

} // namespace

BOOST_HANA_ADAPT_STRUCT(edge, s, t, o, f, ci, d, m, x, y, ox);

template <>
inline constexpr std::array<dialex::member_details, 1> dialex::details_of<edge>{
    {{.member = "ci", .traits = {.case_insensitive = true}}}};

namespace {

/// Rows whose texts often agree in their first bytes, and whose numbers lie near halves and wholes.
class edges {
public:
    edges() : rows(600) {
        for (edge& row : rows) {
            // Each has memory of exactly its size, so that a sanitizer sees a read past its end.
            const std::string viewed = text();
            const std::vector<char>& kept = texts_.emplace_back(viewed.begin(), viewed.end());
            row.s = {kept.data(), kept.size()};
            row.t = text();
            row.o = below(3) == 0 ? std::nullopt : std::optional(text());
            text().copy(row.f, sizeof row.f);
            row.ci = text();
            row.d = date();
            row.m = {date(), {static_cast<std::int32_t>(below(3) * 43'199'999)}};
            row.x = number();
            row.y = number();
            row.ox = below(3) == 0 ? std::nullopt : std::optional(number());
        }
    }

    std::size_t below(std::size_t bound) { return random_() % bound; }

    template <class T>
    T one_of(std::initializer_list<T> choices) {
        return choices.begin()[below(choices.size())];
    }

    /// It has no quote.
    std::string short_text() {
        std::string made = one_of({"", "", "abAB abAB", "ABAB ABAB", "20100701", "         "});
        made.resize(below(made.size() + 1));
        for (std::size_t more = below(2) * below(4); more > 0; --more) {
            made += one_of(
                {"a", "B", "z", "Z", "@", "[", "`", "{", " ", " ", "\t", "\xC3\xA9", "\xC3\x81"});
        }
        return made;
    }

    std::vector<edge> rows;

private:
    std::string text() {
        std::string made = short_text();
        if (below(5) == 0) {
            made.insert(below(made.size() + 1), 1, one_of({'\0', '\x80', '\xFF', '\xE1'}));
        }
        if (below(6) == 0) {
            const std::size_t size = one_of({16U, 32U, 63U, 64U, 65U, 1024U, 1025U});
            made.insert(below(2) * made.size(), size - made.size(), one_of({' ', 'a'}));
        }
        return made;
    }

    dialex::calendar_date date() {
        const auto any = static_cast<std::int64_t>(1'721'426 + below(3'652'059));
        const auto near = static_cast<std::int64_t>(2'455'370 + below(30));
        return dialex::calendar_date::from_julian_day(
            one_of<std::int64_t>({0, 1'721'426, 5'373'484, any, any, near, near, near}));
    }

    double number() {
        const auto whole = static_cast<double>(below(20'000));
        const double scale = std::pow(10.0, static_cast<double>(below(5)));
        double made =
            one_of({whole, whole / scale, (whole + 0.5) / scale, whole * 0.1,
                    std::ldexp(whole + 0.5, static_cast<int>(below(60))),
                    static_cast<double>(1 + below(9)),
                    one_of({0.1, 0.3, 1e-310, 0x1p26, 0x1p52, 0x1p52 - 0.5, 1e13, 1e300})});
        for (std::size_t steps = below(3) == 0 ? below(40) : 0; steps > 0; --steps) {
            made = std::nextafter(made, whole < 10'000 ? 0 : 1e308);
        }
        return below(3) == 0 ? -made : made;
    }

    std::mt19937 random_{14};
    std::deque<std::vector<char>> texts_;
};

/// The first way in which blocks depart from the interpreter, as a filter or as a number, or "".
std::string departure(const dialex::program<edge>& compiled, const std::vector<edge>& rows,
                      bool filter) {
    using helpers::strategy;
    const auto run = [&](strategy how) {
        return helpers::bulk_outcomes(helpers::executable_of(compiled), helpers::source_of(rows),
                                      filter, how);
    };
    const auto wanted = run(strategy::interpreter);
    for (const strategy how :
         {strategy::portable_blocks, strategy::avx2_blocks, strategy::fastest}) {
        const auto got = run(how);
        for (std::size_t row = 0; row < rows.size(); ++row) {
            if (got[row] != wanted[row]) {
                return "row " + std::to_string(row) + ": " + got[row] + " instead of " +
                       wanted[row];
            }
        }
    }
    return {};
}

void check_blocks(const dialex::program<edge>& compiled, const std::vector<edge>& rows,
                  bool filter = true) {
    CHECK(departure(compiled, rows, filter) == ""); // NOLINT(readability-container-size-empty)
}

/// How many calls of a function or a helper the blocks make. Those that are only for the rows that
/// a shortcut leaves are in a region.
std::size_t calls(const dialex::program<edge>& compiled, std::string_view name,
                  bool in_regions_too = false) {
    const detail::runnable_plan& program =
        static_cast<const detail::parsed_executable&>(helpers::executable_of(compiled)).program();
    const detail::fast_plan plan = detail::optimiser<detail::runnable_plan>::run(
        program, program.plan.outline.tail(detail::sink::test), detail::engine_kind::block);
    const std::uint16_t rule = program.rules->overloads[program.rules->find(name)->first].rule;
    std::size_t count = 0;
    for (const detail::fast_operation& each : plan.operations) {
        count += each.opcode == detail::opcode::call && (in_regions_too || each.region == 0) &&
                         program.rules->overloads[each.id].rule == rule
                     ? 1U
                     : 0U;
    }
    return count;
}

/// A text expression made of `forms`, in which each `#` is another, and each `?` a small number.
std::string text_expression(edges& random, std::initializer_list<const char*> forms, char quote,
                            int depth) {
    if (depth == 0) {
        return random.below(4) == 0 ? quote + random.short_text() + quote
                                    : random.one_of({"s", "s", "t", "o", "f"});
    }
    std::string made;
    for (const char c : std::string_view(random.one_of(forms))) {
        made +=
            c == '#' ? text_expression(random, forms, quote, depth - 1)
            : c == '?'
                ? random.one_of({"-1", "0", "1", "1", "2", "2.5", "3", "6", "7", "8", "9", "70"})
                : std::string(1, c);
    }
    return made;
}

std::string drawn_comparison(edges& random, std::initializer_list<const char*> forms,
                             std::initializer_list<const char*> relations, char quote) {
    std::string made = text_expression(random, forms, quote, static_cast<int>(random.below(4)));
    made += random.one_of(relations);
    return made + (random.below(4) == 0 ? text_expression(random, forms, quote, 1)
                                        : quote + random.short_text() + quote);
}

const std::initializer_list<const char*> advantage_forms{
    "#",          "UPPER(#)",   "UPPER(#)",    "LOWER(#)",     "(# + #)",
    "(# + #)",    "DTOS(d)",    "STR(x, ?)",   "TRIM(#)",      "LTRIM(#)",
    "ALLTRIM(#)", "LEFT(#, ?)", "RIGHT(#, ?)", "SUBSTR(#, ?)", "SUBSTR(#, ?, ?)"};

} // namespace

TEST_CASE("Advantage's comparisons of heads are those of the texts") {
    edges random;
    adv::collation folded;
    folded.order['a'] = 'A';
    folded.upper['z'] = 'B';
    const adv::options settings[]{{},
                                  {.exact = true},
                                  {},
                                  {.exact = true},
                                  {.collation = &folded},
                                  {.limits = {.text_size = 1030}},
                                  {.limits = {.memory = 4200}}};
    for (std::size_t i = 0; i < 280; ++i) {
        const std::string text = drawn_comparison(
            random, advantage_forms, {" = ", " == ", " <> ", " < ", " <= ", " > ", " >= "}, '\'');
        INFO(text << " under options " << i % 7);
        check_blocks(adv::compile<edge>(text, settings[i % 7]), random.rows);
    }
    for (const char* text :
         {"INLIST(UPPER(o), 'AB', 'ABAB ABAB', '', t)", "ci = 'abab' .OR. ci == 'ABab abab'",
          "ci > 'aB' + ci", "o = 'ab' .OR. x > 0 .AND. o > 'AB' .OR. o == t",
          "EMPTY(s) .OR. EMPTY(o)", "IIF(x > 100, LOWER(o), f) >= 'ab' .AND. LOWER(o) < 'b'",
          "x > 10 ^ 12 .AND. f = 'a'"}) {
        INFO(text);
        check_blocks(adv::compile<edge>(text), random.rows);
        check_blocks(adv::compile<edge>(text, {.exact = true}), random.rows);
    }
}

TEST_CASE("Micromine's comparisons of heads are those of the texts") {
    edges random;
    for (std::size_t i = 0; i < 120; ++i) {
        const std::string text =
            drawn_comparison(random,
                             {"#", "UPPER(#)", "LOWER(#)", "(# + #)", "TRIM(#)", "LEFT(#, ?)",
                              "RIGHT(#, ?)", "MID(#, ?, ?)", "(d + #)", "UPPER(m)"},
                             {" = ", " != ", " < ", " <= ", " > ", " >= "}, '"');
        INFO(text);
        check_blocks(mm::compile<edge>(text), random.rows);
    }
    check_blocks(mm::compile<edge>("LEN(s) + 2000 * LEN(TRIM(t))"), random.rows, false);
}

TEST_CASE("a search in blocks finds the same position, in a text of either case") {
    edges random;
    for (std::size_t i = 0; i < 60; ++i) {
        const std::string needle = i % 5 == 0 ? "t" : '\'' + random.short_text() + '\'';
        const std::string text =
            text_expression(random, advantage_forms, '\'', static_cast<int>(i % 3));
        const std::string search = i % 2 == 0
                                       ? ("AT(" + needle).append(", ").append(text).append(")")
                                       : (needle + " $ ").append(text);
        INFO(search);
        check_blocks(adv::compile<edge>(search), random.rows, false);
    }
}

TEST_CASE("the head of a number or a date is that of its text") {
    edges random;
    for (edge& row : random.rows) {
        row.x = random.below(4) == 0
                    ? row.x
                    : std::floor(std::pow(10.0, static_cast<double>(random.below(900)) / 100));
        row.y = static_cast<double>(random.below(18));
    }
    const auto hold = [&](auto compile, const std::string& made) {
        // Each row's own text is beside it, or the next row's.
        const dialex::program<edge> maker = compile(made);
        for (std::size_t i = 0; i < random.rows.size(); ++i) {
            random.rows[i].t = maker.text(random.rows[i - i % 2]).substr(0, 4 + random.below(8));
        }
        for (const char* relation : {" = t", " < t", " > t"}) {
            INFO(made << relation);
            check_blocks(compile(made + relation), random.rows);
        }
    };
    for (const char* made : {"STR(x, y)", "STR(x, 7, 0)", "STR(x, 7, 1)", "DTOS(d)"}) {
        hold([](const std::string& text) { return adv::compile<edge>(text); }, made);
    }
    for (const char* made : {"d", "m"}) {
        hold([](const std::string& text) { return mm::compile<edge>(text); }, made);
    }
}

TEST_CASE("a prepared search condition finds the same words") {
    edges random;
    for (edge& row : random.rows) {
        row.t.clear();
        for (std::size_t count = random.below(9); count > 0; --count) {
            row.t += random.one_of(
                {"ab", "AB", "b", "a-b", " ", " ", " ", "\n", ",", "-", "(", "/", "1", "\xC3\x89"});
            row.t += random.below(40) == 0 ? random.one_of({"'", "\"", "`"}) : "";
        }
    }
    const auto term = [&] {
        return random.one_of({"ab", "Ab", "b", "a-b", "ab*", "*b", "*b*", "*-b", "b,", "\"ab\"",
                              "ab", "b1", "NOT ab", "NOT (b OR ab)", "\"ab b\"", "&", "\xC3\xA9"});
    };
    for (std::size_t i = 0; i < 90; ++i) {
        std::string condition = term();
        for (std::size_t more = i % 3; more > 0; --more) {
            condition += random.one_of({" ", " AND ", " OR ", " OR "});
            condition += term();
        }
        const std::string text =
            i % 10 == 0 ? "CONTAINS(s, 'ab NEAR b')" : "CONTAINS(t, '" + condition + "')";
        INFO(text);
        check_blocks(adv::compile<edge>(text, {.limits = {.work = i % 7 == 0 ? 40U : 1U << 29U}}),
                     random.rows);
    }
}

TEST_CASE("text that is not built still fails where it would be too long") {
    std::vector<edge> rows(300);
    rows[7].t.assign(40'000, 'a');
    rows[280].t = "A" + std::string(70'000, ' ');
    for (const char* text : {"t + t = 'a'", "UPPER(t) = 'A'", "LEFT(UPPER(t), 1) = 'A'",
                             "TRIM(LOWER(t)) = 'a'", "'A' $ UPPER(t)"}) {
        for (const bool exact : {false, true}) {
            INFO(text);
            const auto compiled = adv::compile<edge>(text, {.exact = exact});
            CHECK_THROWS_AS(compiled.filter(rows), dialex::error);
            check_blocks(compiled, rows);
        }
    }
}

TEST_CASE("lanewise rounding, remainders and dates are the rules' own, to the bit") {
    edges random;
    std::vector<edge> failing = random.rows;
    failing[3].x = failing[4].y = std::numeric_limits<double>::infinity();
    failing[5].x = failing[6].y = std::numeric_limits<double>::quiet_NaN();
    failing[7].x = failing[8].y = -0.0;
    // A block in which a row fails is run again by rows, and would hide a wrong lane.
    std::erase_if(random.rows, [](const edge& row) { return row.y == 0; });
    for (const std::vector<edge>& rows : {random.rows, failing}) {
        for (const char* text :
             {"ROUND(x, 0)", "ROUND(x, 2)", "ROUND(ox, 3.5)", "ROUND(x, -1)", "ROUND(x, 15)",
              "ROUND(x, y)", "x % y", "ox % 7", "x % -0.1", "x % 0", "FLOOR(x)", "FLOOR(ox)"}) {
            INFO(text);
            check_blocks(adv::compile<edge>(text), rows, false);
            check_blocks(mm::compile<edge>(text), rows, false);
        }
        for (const char* text : {"CEILING(x)", "DAYOFYEAR(d + x)", "YEAR(m) * 100 + MONTH(m)",
                                 "ISOWEEK(m)", "m < DESCEND(m)"}) {
            INFO(text);
            check_blocks(adv::compile<edge>(text), rows, false);
        }
    }
    for (const char* text : {"CEIL(x)", "INT(ox)", "INT(-ox)", "FLOOR(-ox)"}) {
        INFO(text);
        check_blocks(mm::compile<edge>(text), failing, false);
    }
}

TEST_CASE("shortcuts are taken where the options and the limits allow") {
    const char* const key = "UPPER(ALLTRIM(s)) + DTOS(d) > 'OSLO2010'";
    CHECK(calls(adv::compile<edge>(key), "UPPER") + calls(adv::compile<edge>(key), "DTOS") == 0);
    CHECK(calls(adv::compile<edge>(key, {.exact = true}), "UPPER") == 0);
    CHECK(calls(adv::compile<edge>(key, {.limits = {.text_size = 100}}), "UPPER") == 1);
    const adv::collation own;
    CHECK(calls(adv::compile<edge>(key, {.collation = &own}), "UPPER") == 1);

    CHECK(calls(adv::compile<edge>("INLIST(UPPER(o), 'A', 'B', 'C')"), "(head)", true) == 1);
    CHECK(calls(adv::compile<edge>("'SON' $ TRIM(UPPER(s))"), "UPPER") == 0);
    CHECK(calls(adv::compile<edge>("ROUND(x, 2) > 1"), "ROUND") == 0);
    CHECK(calls(adv::compile<edge>("STR(x, 5) + s > '  1'"), "STR") == 0);
    CHECK(calls(adv::compile<edge>("CONTAINS(s, 'late AND NOT pay*')"), "CONTAINS") == 0);
    CHECK(calls(mm::compile<edge>("d > \"2010\""), "(date head)") == 1);
    CHECK(calls(adv::compile<edge>("x % 7 = 1"), "(remainder)") == 1);
    CHECK(calls(mm::compile<edge>("UPPER(LEFT(s, 3)) = \"SMI\""), "LEFT") == 0);
    CHECK(calls(mm::compile<edge>("ROUND(x, 2) > 1"), "ROUND") == 0);
}

namespace {

constexpr auto unchanged =
    dialex::define<"UPPER">([](std::string_view text) noexcept { return text; });

struct case_blind : adv::policy {
    using rules = adv::policy::rules::with<unchanged>;
};

} // namespace

TEST_CASE("typed filters take the shortcuts, but not that of a rule which is replaced") {
    using advantage = fused::paths<adv::policy>;
    advantage::filter<
        "UPPER(ALLTRIM(S)) + DTOS(D) > 'AB2' .AND. ROUND(A, 1) % 2 < 1 .OR. 'B' $ UPPER(S)">();
    advantage::written<true>(adv::contains_words(dialex::field<"S">, "ab* OR x"));
    advantage::written<true>(adv::left(adv::lower(dialex::field<"S">), 2) == "ab");

    std::vector<edge> rows(300);
    rows[1].s = "ab";
    rows[2].s = "AB";
    CHECK(dialex::compile<case_blind, edge, "UPPER(s) == 'AB'">().filter(rows) ==
          std::vector<std::size_t>{2});
}
