#include "helpers/catch.hpp"
#include "helpers/literals.hpp"
#include "helpers/typed_paths.hpp"

#include <dialex/micromine/prebuilt.hpp>

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace {

namespace mm = dialex::micromine;
using namespace typed::fields;
using dialex::op;
using typed::call;

template <mm::options Options = mm::options{}>
using paths = typed::paths<mm::policy, Options>;

constexpr auto absent = dialex::field<"zn">;

const std::vector<std::string> texts{"",      "2",     "2.0",  "10",   " -8 ", "0",
                                     "<0.01", "false", "Höhe", "höhe", " ",    "1e999"};

template <class X, class Y>
void compare(paths<>& on, X x, Y y, const std::string& left, const std::string& right) {
    on.agree(x == y, left + " = " + right);
    on.compare(x, y, left, right);
}

template <class X>
void convert(paths<>& on, X x, const std::string& name) {
    on.agree(-x, "-" + name);
    on.agree(+x, "+" + name);
    on.agree(!x, "!" + name);
    on.agree(mm::to_text(x), "#" + name);
}

struct micromine_variables {
    double x, a, b, c, N, MCAF, RECOVERY, RL;
    std::optional<double> A, B;
    std::string S, BLOCK;
};

struct micromine_cases {
    using policy = mm::policy;
    using row = micromine_variables;

    static bool applies(const helpers::expression_case& given, const mm::options& /*options*/) {
        return given.dialect == "micromine";
    }
};

} // namespace

BOOST_HANA_ADAPT_STRUCT(micromine_variables, x, a, b, c, N, MCAF, RECOVERY, RL, A, B, S, BLOCK);

TEST_CASE("Micromine arithmetic and logic are the same typed and parsed") {
    paths<> on(texts);
    on.compute(a, b, "[a]", "[b]");
    on.compute(an, s, "[an]", "[s]");
    on.compute(p, q, "[p]", "[q]");
    on.compute(pn, a, "[pn]", "[a]");
    on.agree(a % b, "[a] % [b]");
    on.agree(whole % p, "[whole] % [p]");
    on.agree(mm::pow(a, b), "[a] ^ [b]");
    on.agree(mm::pow(an, s), "[an] ^ [s]");
    on.agree(s + t, "[s] + [t]");
    on.agree(sn + a + p + d, "[sn] + [a] + [p] + [d]");
    convert(on, an, "[an]");
    convert(on, s, "[s]");
    convert(on, p, "[p]");
    on.agree(p && s, "[p] & [s]");
    on.agree(an || q, "[an] | [q]");
    on.agree(mm::if_(p, a, s, t, pn), "if [p] then [a] elif [s] then [t] else [pn] fi");
    on.agree(mm::if_(p, a, s) * 2, "if [p] then [a] else [s] endif * 2");
    on.agree(mm::if_(p, s, q, t) + an, "if [p] then [s] elif [q] then [t] fi + [an]");
    on.agree(mm::if_(mm::defined(absent), absent, a), "if DEFINED([zn]) then [zn] else [a] fi");
    on.agree(mm::defined(absent) || p || absent > 1, "DEFINED([zn]) | [p] | [zn] > 1");
}

TEST_CASE("Micromine comparisons and ranges are the same typed and parsed") {
    paths<> on(texts);
    compare(on, a, an, "[a]", "[an]");
    compare(on, s, t, "[s]", "[t]");
    compare(on, p, pn, "[p]", "[pn]");
    compare(on, a, s, "[a]", "[s]");
    compare(on, s, an, "[s]", "[an]");
    on.agree(mm::range<op::less, op::less>(-1, a, b), "-1 < [a] < [b]");
    on.agree(mm::range<op::less, op::less_equal>(-1, a, b), "-1 < [a] <= [b]");
    on.agree(mm::range<op::less_equal, op::less>(b, a, 3), "[b] <= [a] < 3");
    on.agree(mm::range<op::less_equal, op::less_equal>(s, t, an), "[s] <= [t] <= [an]");
    on.agree(mm::range<op::greater, op::greater>(3, a, b), "3 > [a] > [b]");
    on.agree(mm::range<op::greater, op::greater_equal>(3, a, an), "3 > [a] >= [an]");
    on.agree(mm::range<op::greater_equal, op::greater>(p, q, false), "[p] >= [q] > FALSE");
    on.agree(mm::range<op::greater_equal, op::greater_equal>(10, s, 2), "10 >= [s] >= 2");
}

TEST_CASE("the Micromine context type is the same typed and parsed") {
    paths<> on(texts);
    on.agree(a + "3", "[a] + \"3\"");
    on.agree(mm::variable<"a"> + "3", "a + \"3\"");
    on.agree(mm::variable<"s"> * -2, "s * -2");
    on.agree(mm::variable<"s"> + true, "s + TRUE");
    on.agree(mm::variable<"s"> + mm::constant<"Pi">, "s + {Pi}");
    on.agree(mm::eq(sn, mm::nil), "[sn] = NIL");
    on.agree(loose > 1, "[loose] > 1");
    on.agree(loose + s, "[loose] + [s]");
    on.agree(loose * a, "[loose] * [a]");
}

TEST_CASE("Micromine gives the same test, number and text typed and parsed") {
    paths<> on(texts);
    on.agree<call::test, call::number, call::text>(an, "[an]");
    on.agree<call::test, call::number, call::text>(s, "[s]");
    on.agree<call::test, call::number, call::text>(pn, "[pn]");
}

TEST_CASE("a typed Micromine expression prints as text that means the same") {
    paths<> on(texts);
    on.prints(-mm::pow(a, 2) + mm::variable<"b"> % 1.5, "((-([a] ^ 2)) + (b % 1.5))");
    on.prints(!p || (s == "2" && a != mm::nil), "((![p]) | (([s] = \"2\") & ([a] != {NIL})))");
    on.prints(mm::range<op::less_equal, op::less>(-1, a, mm::constant<"e">), "((-1) <= [a] < {e})");
    on.prints(mm::if_(p, mm::to_text(a), false, "x", mm::trim(s)),
              "if [p] then (#[a]) elseif FALSE then \"x\" else TRIM([s]) endif");
    on.prints(mm::if_(p, a), "if [p] then [a] endif");
}

TEST_CASE("Micromine refuses an operator that the context type lacks, on every path") {
    paths<> on(texts);
    on.refuse(s - t, "[s] - [t]");
    on.refuse(s * 2, "[s] * 2");
    on.refuse(mm::variable<"a"> / "2", "a / \"2\"");
    on.refuse(mm::if_(!p || p, s) * 2, "if ![p] | [p] then [s] fi * 2");
    on.refuse(p % q, "[p] % [q]");
    on.refuse<"[p] ^ 2">();
    on.refuse<"\"8\" - 2">();
}

TEST_CASE("every Micromine function is the same typed and parsed") {
    paths<mm::options{.environment = &typed::fixed}> on(texts);
    on.agree(mm::in(s, 2, an, t), "IN([s], 2, [an], [t])");
    on.agree(ALIKE(mm::defined(an)));
    on.agree(ALIKE(mm::defined(loose)));
    on.agree(ALIKE(mm::abs(a)));
    on.agree(ALIKE(mm::int_(s)));
    on.agree(ALIKE(mm::floor(a)));
    on.agree(ALIKE(mm::ceil(a)));
    on.agree(ALIKE(mm::sqrt(a)));
    on.agree(ALIKE(mm::exp(a)));
    on.agree(ALIKE(mm::exp10(a)));
    on.agree(ALIKE(mm::ln(a)));
    on.agree(ALIKE(mm::lg(a)));
    on.agree(ALIKE(mm::min(a, an, s)));
    on.agree(ALIKE(mm::max(an, p)));
    on.agree(ALIKE(mm::cuthighs(a, an)));
    on.agree(ALIKE(mm::round(a, whole)));
    on.agree(ALIKE(mm::roundsig(a, whole)));
    on.agree(ALIKE(mm::fixed(an, whole)));
    on.agree(ALIKE(mm::sin(a)));
    on.agree(ALIKE(mm::cos(a)));
    on.agree(ALIKE(mm::tan(a)));
    on.agree(ALIKE(mm::asin(a)));
    on.agree(ALIKE(mm::acos(a)));
    on.agree(ALIKE(mm::atan(s)));
    on.agree(ALIKE(mm::atan2(a, an)));
    on.agree(ALIKE(mm::addangle(a)));
    on.agree(ALIKE(mm::subangle(a, an, s)));
    on.agree(ALIKE(mm::dms2deg(a)));
    on.agree(ALIKE(mm::deg2dms(a)));
    on.agree(ALIKE(mm::todate(m)));
    on.agree(ALIKE(mm::todate(d, "yyyy-dd-MM")));
    on.agree(ALIKE(mm::rgb(a, b, whole)));
    on.agree(ALIKE(mm::random()));
    on.agree(ALIKE(mm::random(a)));
    on.agree(ALIKE(mm::random(a, b)));
    on.agree(ALIKE(mm::len(s)));
    on.agree(ALIKE(mm::upper(s)));
    on.agree(ALIKE(mm::lower(sn)));
    on.agree(ALIKE(mm::trim(s)));
    on.agree(ALIKE(mm::left(s, an)));
    on.agree(ALIKE(mm::right(a, whole)));
    on.agree(ALIKE(mm::mid(s, whole, a)));
    typed::expect_no_difference("without a typed form", on.functions_left_out());
}

TEST_CASE("Micromine literals meet their cases") {
    typed::literals<micromine_cases>::meet_their_cases<
        "=3 + 4", "7 / 2", "A - B", "\"1\" + \"2\"", "(A > 0) + (B > 0)", "TRUE * TRUE",
        "FALSE / TRUE", "TRUE | FALSE", "!(3 > 4)", "\"AA\" > \"AB\"", "6 < 5", "5 >= 5",
        "\"10\" >= 9", "10 <= \"9\"", "\"AB\" = \"AB\"", "\"AA\" != \"AB\"", "TRUE = FALSE",
        "5 = \"5.0\"", "S = N", "2<=x<=3", "a>=b>c", "a>=b>=c", "5 > 4 > 3",
        "if x > 7 then \"a\" elsif x > 3 then \"b\" else \"c\" endif", "=[RL] + \"m\"",
        "=2 + \"3\"", "#3 + 4 + 5", "9 - \"2\"", "{ALWAYS} & ALWAYS", "20 - 5 - 3", "!0 > 5",
        "1e308 * 10", "#1e15", "(2 > 1) * 10", "S > 5", "2 < [S] < 30", "[A] <= 0", "5 != \"x\"",
        "EXP(2)", "INT(7.9)", "RGB(256, 0, 0)", "ROUNDSIG(0.012345, 2)", "LEFT(\"RC0412\", 2)",
        "=?[OUT]1+1", "#-2+1", "TRUE + {NIL}", "FALSE = {NIL}", "A = \"\"", "S + -1", "1/0", "0^-1",
        "!\"FaLsE\"", "LEN({NIL})", "CUTHIGHS(5,{NIL})", "ROUND(5,-1e9)", "EXP(1000)", "1e999",
        "\"ab\" - \"b\"", "#8 / 2", "FALSE % FALSE", "3 >= x <= 5", "\"open", "SIN(1)", "TAN(90)",
        "FIXED(1.005, 2)", "#DEG2DMS(1/3)", "if FALSE then 1 fi", "if TRUE then 1",
        "TODATE(\"2/3/2024\", \"MM/dd/yyyy\")", "{True} & !{false}">();
}

TEST_CASE("arithmetic that passes NIL on keeps its C++ type") {
    const auto of = [](auto written) { return mm::compile<typed::row>(written)(typed::row{}); };
    STATIC_REQUIRE(std::is_same_v<decltype(of(s + whole + 1 + p)), std::string>);
    STATIC_REQUIRE(std::is_same_v<decltype(of(s + mm::to_text(a))), std::string>);
    STATIC_REQUIRE(std::is_same_v<decltype(of(mm::if_(p, s + a, t) + an)), std::string>);
    STATIC_REQUIRE(std::is_same_v<decltype(of(p * a)), bool>);
    STATIC_REQUIRE(std::is_same_v<decltype(of(mm::left(s, a) + an)), dialex::value>);
    CHECK(of("x" + an).empty());
    const dialex::program<typed::row> erased = mm::compile<typed::row>("x" + an);
    CHECK(erased(typed::row{}).is_null());
    CHECK(erased.result_type() == dialex::data_type::text);
    CHECK(of(s + whole + 1 + p) == "010");
}

TEST_CASE("FIXED keeps the digits of a float and of a long integer") {
    const auto text = [](auto number) {
        return mm::compile<typed::row>(mm::fixed(number, 2)).text(typed::row{});
    };
    CHECK(text(1.005F) == "1.01");
    const std::int64_t id = -1234567890123456789;
    CHECK(text(std::cref(id)) == "-1234567890123456789.00");
}

TEST_CASE("every whole second survives the way to degrees and back") {
    std::size_t wrong = 0;
    for (const int degrees : {0, 1, 9, 45, 99, 359}) {
        for (int second = 0; second < 3600; ++second) {
            const int digits = degrees * 10'000 + second / 60 * 100 + second % 60;
            const double dms = digits / 1e4;
            wrong += mm::detail::dms_of_degrees(mm::detail::degrees_of_dms(dms)) == dms ? 0U : 1U;
        }
    }
    CHECK(wrong == 0);
}

TEST_CASE("Micromine warns of a wildcard beside = and of a format that no date fits") {
    const auto warnings = [](std::string_view text) {
        return mm::compile<typed::row>(text).warnings().size();
    };
    for (const char* const text : {R"([s] = "DH*")", R"("DH?" != s)", R"(IN(s, "a", "b*"))",
                                   R"(TODATE(s, "yyyy-MM"))", R"(TODATE(s, "%Y-%m-%d"))"}) {
        INFO(text);
        CHECK(warnings(text) == 1);
    }
    for (const char* const text : {R"([s] = "DH1")", R"([s] + "*" < "?")", R"(TODATE(s, t))",
                                   R"(TODATE(s, "d/M/yy"))", "if DEFINED(zn) then zn - s fi"}) {
        INFO(text);
        CHECK(warnings(text) == 0);
    }
}
