#include "helpers/agreement.hpp"
#include "helpers/catch.hpp"
#include "helpers/generator.hpp"

#include <dialex/engine/parsed_executable.hpp>
#include <dialex/mvbasic/prebuilt.hpp>

#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <initializer_list>
#include <limits>
#include <optional>
#include <random>
#include <string>
#include <vector>

namespace {

struct item {
    double a = 0;
    double b = 0;
    std::optional<double> o;
    int n = 0;
    dialex::decimal d;
    std::string t;
    std::string s;
    std::string w;
};

} // namespace

BOOST_HANA_ADAPT_STRUCT(item, a, b, o, n, d, t, s, w);

namespace {

namespace mv = dialex::mvbasic;
namespace detail = dialex::detail;
using dialex::decimal;
using dialex::field;

class chance {
public:
    explicit chance(std::uint64_t seed) : bits_(seed) {}

    std::uint64_t below(std::uint64_t bound) { return bits_() % bound; }

    template <class T>
    T among(std::initializer_list<T> choices) {
        return choices.begin()[below(choices.size())];
    }

    std::string word(std::initializer_list<const char*> choices) { return among(choices); }

    std::string words(std::uint64_t most, std::initializer_list<const char*> choices) {
        std::string made;
        for (std::uint64_t left = below(most + 1); left > 0; --left) {
            made += word(choices);
        }
        return made;
    }

    /// Mostly short, so that ties and exact results are common, and else at the ends of the lane.
    decimal number() {
        const std::uint64_t kind = below(16);
        const auto digits = static_cast<std::int64_t>(
            kind < 6    ? below(13)
            : kind < 13 ? below(100'000)
            : kind < 15 ? below(detail::powers_of_ten[static_cast<int>(below(18)) + 1])
                        : among<std::uint64_t>({1ULL << 53, 1ULL << 50, 1'000'000'000'000'000}) +
                              below(3) - 1);
        const int exponent = below(12) != 0 ? -static_cast<int>(below(4))
                                            : among({-128, -16, -15, -7, -6, -5, 1, 15, 127});
        return decimal::from_parts(below(4) == 0 ? -digits : digits, exponent);
    }

    double real() {
        return below(24) != 0 ? number().to_double()
                              : among({-0.0, 1e-129, 4e-129, -6e-129, 0.1 + 0.2, 1e12, 1e9 + 1e-6,
                                       std::nextafter(5.0, 6.0), 99'999'999'999.9999});
    }

    /// One that is `faulty` may hold what MVBasic refuses.
    item row(bool faulty) {
        item made{real(), real(), {}, static_cast<int>(below(25)) - 4, number(), {}, {}, {}};
        if (below(4) != 0) {
            made.o = real();
        }
        if (faulty && below(40) == 0) {
            (below(2) == 0 ? made.a : made.b) = among({std::nan(""), 1e146, -HUGE_VAL});
        }
        made.t = below(5) != 0 ? number().to_string()
                               : words(4, {"-", "+", ".", "0", "5", "12", "E2", " ", "\xFD", "/",
                                           ":", "00000000", "9007199254740993"});
        made.s = words(4, {"a", "B", "ab", "Smi", " ", "\t", "1", "20", "-", " ", ".", "\xFD",
                           "\xFE", "\xFC"});
        made.w = below(8) != 0 ? words(2, {"a", "A", "b", "1", "."})
                               : helpers::repeated(made.s, below(2) == 0 ? 9 : 300);
        return made;
    }

    std::vector<item> rows(std::size_t count, bool faulty) {
        std::vector<item> made;
        while (made.size() < count) {
            made.push_back(row(faulty));
        }
        return made;
    }

    /// `form`, with each `#` a number, each `?` a condition and each `~` a relation.
    std::string filled(std::string_view form, int depth) {
        std::string made;
        for (const char c : form) {
            made += c == '#'   ? formula(depth - 1)
                    : c == '?' ? condition(depth - 1)
                    : c == '~' ? word({"=", "NE", "LT", "GT", "LE", "GE"})
                               : std::string(1, c);
        }
        return made;
    }

    std::string formula(int depth) {
        if (depth <= 0 || below(6) == 0) {
            return below(3) != 0 ? word({"a", "a", "b", "b", "n", "d", "t", "o"})
                                 : word({"1", "2", "3", "100", ".5", "1.25", "0", "'7'", "1E-15",
                                         "1E20", ".1234567890123456789", "1024"});
        }
        return filled(word({"(# + #)",
                            "(# - #)",
                            "(# * #)",
                            "(# * #)",
                            "(# / #)",
                            "(# / 7)",
                            "(# / (n + 5))",
                            "(# / 100)",
                            "(-#)",
                            "ABS(#)",
                            "INT(#)",
                            "MOD(#, #)",
                            "MOD(#, 7)",
                            "DIV(#, 1.5)",
                            "FIX(#, 2)",
                            "FIX(#, n, 1)",
                            "LEN(#)",
                            "(IF ? THEN # ELSE #)",
                            "(IF ? THEN # ELSE #)",
                            "(?)"}),
                      depth);
    }

    std::string condition(int depth) {
        return filled(depth <= 0 ? "# ~ #" : word({"# ~ #", "# ~ #", "(? AND ?)", "(? OR ?)", "#"}),
                      depth);
    }

private:
    std::mt19937_64 bits_;
};

void check_agreement(const std::string& text, const std::vector<item>& rows,
                     const mv::options& settings = {}) {
    const auto program = mv::compile<item>(text, settings);
    INFO(text);
    CHECK_THAT(helpers::disagreement(helpers::executable_of(program), helpers::source_of(rows)),
               Catch::Matchers::Equals(""));
}

/// Holds a typed program to the interpreter on `text`.
template <class Typed>
void check_typed(const Typed& typed, const std::string& text, const std::vector<item>& rows) {
    const auto parsed = mv::compile<item>(text);
    std::vector<double> numbers(rows.size());
    typed.evaluate(rows, numbers);
    const auto wanted =
        helpers::bulk_outcomes(helpers::executable_of(parsed), helpers::source_of(rows), false,
                               helpers::strategy::interpreter);
    INFO(text);
    std::vector<std::string> in_bulk;
    std::vector<std::string> by_row;
    for (std::size_t i = 0; i < rows.size(); ++i) {
        in_bulk.push_back(helpers::show(numbers[i]));
        by_row.push_back(helpers::show(typed.number(rows[i])));
    }
    CHECK(in_bulk == wanted);
    CHECK(by_row == wanted);
}

/// The names of the rules that a fast plan calls in every row.
std::string unguarded_calls(const std::string& text, detail::engine_kind engine) {
    const auto program = mv::compile<item>(text);
    const detail::runnable_plan& plan =
        dynamic_cast<const detail::parsed_executable&>(helpers::executable_of(program)).program();
    const detail::fast_plan fast = detail::optimiser<detail::runnable_plan>::run(
        plan, plan.plan.outline.tail(detail::sink::number), engine);
    std::string names;
    for (const detail::fast_operation& each : fast.operations) {
        for (const detail::rule_info& rule : plan.rules->all()) {
            for (auto id = rule.first; id != detail::no_overload;
                 id = plan.rules->overloads[id].next) {
                if (each.opcode == detail::opcode::call && each.region == 0 && each.id == id) {
                    names += rule.name.empty() ? "operator" : rule.name;
                }
            }
        }
    }
    return names;
}

constexpr auto times_is_left =
    dialex::define<dialex::op::multiply>([](decimal a, decimal /*b*/) noexcept { return a; });

struct left_handed : mv::policy {
    using rules = mv::policy::rules::with<times_is_left>;
};

} // namespace

TEST_CASE("MVBasic's formulas and filters on numbers run alike in each evaluator") {
    chance random(1);
    for (std::size_t round = 0; round < helpers::rounds(120); ++round) {
        const int depth = static_cast<int>(random.below(3)) + 1;
        check_agreement(round % 2 == 0 ? random.formula(depth) : random.condition(depth),
                        random.rows(24, round % 3 == 0),
                        {.emulation = random.among({mv::emulation::cache, mv::emulation::cache,
                                                    mv::emulation::d3, mv::emulation::prime})});
    }
}

TEST_CASE("a number that fails is not lost because a shortcut has no use for it") {
    std::vector<item> rows = chance(2).rows(8, false);
    rows[3].a = 9e145;
    rows[5].b = std::nan("");
    rows[6].n = 0;
    for (const char* const text :
         {"a * a > 1; 2", "a * a; IF n = 99 THEN @1 + 1 ELSE 0", "b > 1 AND 0", "0 * (a * a)",
          "IF n THEN 1 ELSE d / n", "0 * (IF n < 99 THEN 1 / n ELSE 1)", "INT(d / n) * 0"}) {
        check_agreement(text, rows);
    }
}

TEST_CASE("quotients that are rounded twice, or near a whole number, are the rule's") {
    chance random(3);
    std::vector<item> rows(helpers::rounds(600));
    for (item& row : rows) {
        row.a = static_cast<double>(random.below(10'000'000)) / 100;
        row.b = static_cast<double>(random.below(100'000) + 1) / 1000;
        row.n = static_cast<int>(random.below(12)) + 1;
    }
    for (const char* const text : {"a / b", "(a - b) / b * 100", "a / n * n = a", "1 / n - 1 / 3",
                                   "INT(1 / n * n)", "FIX(a / n * 3, 2)", "a / b + b / n - a"}) {
        check_agreement(text, rows);
    }
}

TEST_CASE("everyday numbers stay short") {
    const auto of = [](double x) { return detail::short_of(x); };
    const double gross = detail::short_product(detail::short_product(of(1999.99), of(250)),
                                               detail::short_sum(of(1), of(-0.1275)));
    CHECK(detail::short_to_double(gross, 1e15) == 436247.81875);
    CHECK(detail::short_to_double(of(123'456'789'012.34), 1e15) == 123'456'789'012.34);
    CHECK(detail::short_to_double(of(1.083417), 1e15) == 1.083417);
    CHECK(detail::short_quotient(of(10.5), of(4), detail::decimal_rounding) == 2.625);
    CHECK(detail::short_whole_quotient(of(-10.5), of(3), 0, 0.5) == -4);
    CHECK(std::isnan(of(0.1 + 0.2)));
}

TEST_CASE("a long decimal becomes the double that its text does") {
    chance random(4);
    std::size_t wrong = 0;
    for (std::size_t round = 0; round < helpers::rounds(5000); ++round) {
        const decimal number = decimal::from_parts(
            static_cast<std::int64_t>(random.below(INT64_MAX) >> random.below(16)),
            -static_cast<int>(random.below(30)));
        const std::string text = "0" + number.to_string();
        const double wanted = std::strtod(text.c_str(), nullptr);
        wrong += number.to_double() == wanted ? 0U : 1U;
    }
    CHECK(wrong == 0);
}

TEST_CASE("a prepared pattern matches what the rule does") {
    chance random(5);
    for (std::size_t round = 0; round < helpers::rounds(60); ++round) {
        const std::string pattern = random.words(
            4, {"1A",  "2A",  "1N",   "0N", "0A", "0X", "...", "1-3X", "0-2A", "3-1N", "~",
                "~1N", "'a'", "'ab'", "''", "a",  "1",  ".",   "\xFD", "60X",  "'"});
        check_agreement(random.word({"s", "w"}) + " MATCHES \"" + pattern + '"',
                        random.rows(24, false),
                        {.limits = {.work = random.among<std::size_t>({20, 2'000'000, 1U << 29})}});
    }
}

TEST_CASE("MVBasic's texts are cut, searched and compared alike in each evaluator") {
    chance random(8);
    for (std::size_t round = 0; round < helpers::rounds(150); ++round) {
        std::string text = random.word({"s", "s", "w", "t"});
        for (std::uint64_t left = random.below(3); left > 0; --left) {
            const std::string index = random.word({"1", "2", "2", "3", "0", "-1", "8", "n", "70"});
            const std::string part = random.word({"' '", "'a'", "'B'", "'ab'", "''", "@VM", "w"});
            // The marks stand for the text so far, the index and the part.
            const std::string form = random.word(
                {"UPCASE(&)", "DOWNCASE(&)", "OCONV(&, 'MCU')", "TRIM(&)", "TRIMB(&)", "(&:%)",
                 "&[1,#]", "&[#,2]", "LEFT(&, #)", "&[%,2,#]", "FIELD(&, %, #)", "&<#>", "&<1,#>",
                 "EXTRACT(&, #, 0, 2)", "INDEX(&, %, #)", "INDEX(UPCASE(&), %, 1)", "COUNT(&, %)",
                 "DCOUNT(&, %)"});
            const std::string inner = std::exchange(text, {});
            for (const char c : form) {
                text += c == '&' ? inner : c == '#' ? index : c == '%' ? part : std::string(1, c);
            }
        }
        const std::string other = random.word(
            {"'a'", "'AB'", "'SMI'", "''", "'1'", "'1.0'", "'1-'", "'aBaBaBaB'", "2", "w"});
        const std::string relation = random.filled(" ~ ", 0);
        const std::string compared = std::string(text).append(relation).append(other);
        check_agreement(
            random.among(
                {text, compared, compared, std::string(other).append(relation).append(text)}),
            random.rows(24, false),
            {.emulation = random.among({mv::emulation::cache, mv::emulation::reality}),
             .limits = {.memory = random.among<std::size_t>({8, 5000, 1U << 20, 1U << 20})}});
    }
}

TEST_CASE("a prepared code converts as the rule does") {
    chance random(6);
    for (std::size_t round = 0; round < helpers::rounds(80); ++round) {
        const std::string code =
            random.word({"MD", "MR2", "ML13", "MD2", "D", "DY", "D2Y", "DM", "D2/", "D4-", "D0",
                         "R2", "9R2", "3L0", "8*L14", "0R2", "2", ""}) +
            random.words(2, {",", "$", "Z", "T", "P", "-", "N", "E", "Y", "M", "D", "MA", "L", "J",
                             "#6", "[2,A3]", "[Z]", "I", "\xFDMCL"});
        const std::string call =
            random.below(6) == 0
                ? "ICONV('" + random.word({"1/7/2010", "31 Dec 99", "2/30/2001", "7/1", "100701"}) +
                      "'"
                : random.word({"OCONV(", "FMT("}) + random.word({"a", "d", "t", "n * 999"});
        check_agreement(
            std::string(call).append(", '").append(code).append("')").append(
                random.word({"", " * 2", " > 5", " = '1.00'"})),
            random.rows(16, false),
            {.precision = random.among({-1, 1}),
             .limits = {.memory = random.among<std::size_t>({16, 1100, 1U << 20, 1U << 20})}});
    }
}

TEST_CASE("text that is read as a number in bulk still gives its notice") {
    struct counter : mv::notice_handler {
        mutable int heard = 0;
        void notice(mv::notice_kind /*kind*/, std::string_view /*message*/) const override {
            ++heard;
        }
    } notices;
    std::vector<item> rows(3, item{.o = {}, .d = {}, .t = "2.5", .s = {}, .w = {}});
    const auto program = mv::compile<item>("t * 2 > 1", {.notices = &notices});
    CHECK(program.filter(rows).size() == 3);
    CHECK(notices.heard == 0);
    rows[1].t = "0\xFD"
                "7";
    CHECK(program.filter(rows).size() == 2);
    CHECK(notices.heard == 1);
}

TEST_CASE("MVBasic's shortcuts are taken") {
    using enum detail::engine_kind;
    for (const char* const text :
         {"a * b * (1 - n / 100)", "IF a > 50 THEN a * .9 ELSE b / d", "FIX(t / n, 2) > MOD(d, 7)",
          "s MATCHES '4A'", "UPCASE(s[1,3]):TRIM(w) = 'SMI'", "OCONV(n, 'DY') = '2010'"}) {
        INFO(text);
        CHECK(unguarded_calls(text, block).find("operator") == std::string::npos);
        CHECK(unguarded_calls(text, block).find("(admit)") == std::string::npos);
    }
    CHECK(unguarded_calls("a * b + a", row) == "(loose *)(loose +)(loose to double)");
    CHECK(unguarded_calls("a > ICONV('1/7/2010', 'D')", row) == "(loose order)");
    CHECK(unguarded_calls("LEN(OCONV(n, 'D2/'))", row).starts_with("(quick OCONV)"));
}

TEST_CASE("typed programs take MVBasic's shortcuts to the same results") {
    std::vector<item> rows = chance(7).rows(300, false);
    std::erase_if(rows, [](const item& row) { return std::abs(row.a * row.b) > 1e99; });
    check_typed(mv::compile<item, "IF a > 5 THEN a * b / 100 ELSE FIX(a / 7, 2)">(),
                "IF a > 5 THEN a * b / 100 ELSE FIX(a / 7, 2)", rows);
    check_typed(mv::compile<item>(field<"a"> * (1.5 - field<"n"> / 100)), "a * (1.5 - n / 100)",
                rows);
    check_typed(mv::compile<item, "s MATCHES '1A0X' OR OCONV(n, 'MD1') = 1">(),
                "s MATCHES '1A0X' OR OCONV(n, 'MD1') = 1", rows);
    check_typed(
        mv::compile<item>(mv::matches(field<"s">, "0X1N") || mv::fmt(field<"n">, "R1") == 2),
        "s MATCHES '0X1N' OR FMT(n, 'R1') = 2", rows);
}

TEST_CASE(
    "a policy's own product is used among MVBasic's shortcuts, and only where it is written") {
    std::vector<item> rows(1);
    rows[0].a = 50;
    const auto typed = dialex::compile<left_handed, item, "a * 3 + a / 100">();
    std::vector<double> numbers(1);
    typed.evaluate(rows, numbers);
    CHECK(numbers[0] == 50.5);
    CHECK(typed.number(rows[0]) == 50.5);
}
