#include "helpers/catch.hpp"
#include "helpers/literals.hpp"
#include "helpers/typed_paths.hpp"

#include <dialex/mvbasic/prebuilt.hpp>

#include <string>
#include <vector>

namespace {

namespace mv = dialex::mvbasic;
using namespace typed::fields;
using mv::flag;
using typed::call;

template <mv::options Options = mv::options{}>
using paths = typed::paths<mv::policy, Options>;

// In octal, a field mark is 376, a value mark 375 and a subvalue mark 374.
const std::vector<std::string> texts{"",
                                     "0",
                                     "+007.00",
                                     "7",
                                     "7 kg",
                                     "--.5",
                                     "1E200",
                                     " a  B,c ",
                                     "word",
                                     "2\3753",
                                     "1\375\3764\3745\375x",
                                     "1/7/2020"};

template <class Paths, class X, class Y>
void compare(Paths& on, X x, Y y, const std::string& left, const std::string& right) {
    on.agree(x == y, left + " = " + right);
    on.agree(x != y, left + " # " + right);
    on.agree(x < y, left + " LT " + right);
    on.agree(x <= y, left + " #> " + right);
    on.agree(x > y, left + " > " + right);
    on.agree(x >= y, left + " => " + right);
}

template <class Paths, class X, class Y>
void compute(Paths& on, X x, Y y, const std::string& left, const std::string& right) {
    on.compute(x, y, left, right);
    on.agree(mv::pow(x, y), left + " ^ " + right);
}

struct echoing_files : mv::file_lookup {
    [[nodiscard]] std::optional<std::string> item(std::string_view file,
                                                  std::string_view key) const override {
        return key.size() % 2 == 0 ? std::nullopt
                                   : std::optional(std::string(file).append("\376").append(key));
    }
};
const echoing_files echo;

struct mvbasic_variables {
    std::string A, B, a, b, r, s, u, v, w, x;
    double i, j;
};

struct mvbasic_cases {
    using policy = mv::policy;
    using row = mvbasic_variables;

    static bool applies(const helpers::expression_case& given, const mv::options& options) {
        const mv::options& its = given.mvbasic;
        return given.dialect == "mvbasic" && its.emulation == options.emulation &&
               its.on.bits == options.on.bits && its.off.bits == options.off.bits;
    }
};

} // namespace

BOOST_HANA_ADAPT_STRUCT(mvbasic_variables, A, B, a, b, r, s, u, v, w, x, i, j);

TEST_CASE("MVBasic operators are the same typed and parsed") {
    paths<> on(texts);
    compute(on, a, b, "a", "b");
    compute(on, s, t, "s", "t");
    compute(on, an, p, "an", "p");
    compare(on, a, b, "a", "b");
    compare(on, s, sn, "s", "sn");
    compare(on, whole, s, "whole", "s");
    compare(on, s, p, "s", "p");
    on.agree(ALIKE(-s));
    on.agree(ALIKE(+s));
    on.agree(ALIKE(-a));
    on.agree(ALIKE(d - h));
    on.agree(mv::eq(an, nullptr), "an EQ NULL");
    on.agree(!s, "NOT(s)");
    on.agree(s && 1 / a, "s AND 1/a");
    on.agree(pn || t, "pn ! t");
    on.agree(mv::cat(s, a), "s : a");
    on.agree(mv::cat(mv::cat(pn, mv::vm), m), "pn CAT @VM CAT m");
    on.agree(mv::matches(s, "0N0X1A"), "s MATCHES '0N0X1A'");
    on.agree(mv::matches(a, t), "a MATCH t");
    on.agree(mv::substring(s, a), "s[a]");
    on.agree(mv::substring(a, whole, s), "a[whole,s]");
    on.agree(mv::substring(s, "/", whole, 2), "s['/',whole,2]");
    on.agree(mv::element(s, whole), "s<whole>");
    on.agree(mv::element(s, 1, whole), "s<1,whole>");
    on.agree(mv::element(s, 2, p, whole), "s<2,p,whole>");
    on.agree(mv::if_(s, 1 / a, p, t, q), "IF s THEN 1/a ELSE IF p THEN t ELSE q");
}

TEST_CASE("MVBasic options act alike typed and parsed") {
    paths<mv::options{.on = flag::vec_math}> vectors(texts);
    compute(vectors, s, t, "s", "t");
    vectors.agree(ALIKE(s * mv::reuse(a)));

    paths<mv::options{.on = flag::full_logical_evaluation}> eager(texts);
    eager.agree(a && 1 / a, "a AND 1/a");
    eager.agree(p || 1 / a, "p OR 1/a");

    paths<mv::options{.on = flag::in2_substr}>(texts).agree(mv::substring(s, whole), "s[whole]");
    paths<mv::options{.on = flag::real_substr}>(texts).agree(mv::substring(s, whole, a),
                                                             "s[whole,a]");
    paths<mv::options{.on = flag::no_case}>(texts).agree(dialex::field<"WHOLE"> + 1, "Whole + 1");
    paths<mv::options{.allow_unassigned = true}>(texts).agree(mv::cat(dialex::field<"WHOLE">, s),
                                                              "WHOLE : s");
    paths<mv::options{.conventional_order = true}>(texts).agree(ALIKE(14 * whole / 7));

    paths<mv::options{.on = flag::pick_convert}> strict(texts);
    strict.agree<call::test, call::number>(ALIKE(s));
    strict.agree(ALIKE(s + t));
    strict.agree(ALIKE(s < 1));

    paths<mv::options{.emulation = mv::emulation::prime, .off = flag::pick_convert}>(texts).agree(
        ALIKE(s + t));

    paths<mv::options{.precision = 2}> rounded(texts);
    rounded.agree<call::text>(ALIKE(whole / 3));
    rounded.agree(mv::cat(mv::fix(a), mv::fmt(a, "R3")), "FIX(a) : FMT(a, 'R3')");
}

TEST_CASE("MVBasic gives the same test, number and text typed and parsed") {
    paths<> on(texts);
    on.agree<call::test, call::number, call::text>(ALIKE(an));
    on.agree<call::test, call::number, call::text>(ALIKE(s));
    on.agree<call::test, call::number, call::text>(ALIKE(p));
}

TEST_CASE("a typed MVBasic expression prints as text that means the same") {
    paths<> on(texts);
    on.prints(14 * whole / 7 - mv::pow(-a, 0.5), "(((14 * whole) / 7) - ((-a) ** .5))");
    on.prints(p || (!s && t != "a\"b"), "(p OR (NOT(s) AND (t <> 'a\"b')))");
    on.prints(mv::cat(mv::substring(mv::element(s, 1, 2), -1, 2), mv::fm),
              "(s<1, 2>[(-1), 2] : @FM)");
    on.prints(mv::if_(mv::matches(s, "1N"), true, nullptr),
              "(IF (s MATCHES \"1N\") THEN @TRUE ELSE NULL)");
    on.prints(mv::replace(s, 1, 2, t), "REPLACE(s, 1, 2; t)");
    on.prints(mv::compound(mv::field(s, ",", 2), mv::cat(dialex::field<"@1">, mv::col2())),
              "FIELD(s, \",\", 2); (@1 : COL2())");
}

// No type is wrong in MVBasic, but an operator that it lacks is, and so is a name in another case.
static_assert(!dialex::valid_expression<mv::policy, typed::row, decltype(a % b)>);
static_assert(!dialex::valid_expression<mv::policy, typed::row, decltype(mv::compound(a, b) + 1)>);
static_assert(!dialex::valid_literal<mv::policy, typed::row, "WHOLE + 1">);

TEST_CASE("every MVBasic function is the same typed and parsed") {
    paths<mv::options{.environment = &typed::fixed, .files = &echo}> on(texts);
    on.agree(ALIKE(mv::abs(a)));
    on.agree(ALIKE(mv::neg(s)));
    on.agree(ALIKE(mv::int_(a)));
    on.agree(ALIKE(mv::div(a, b)));
    on.agree(ALIKE(mv::mod(a, b)));
    on.agree(ALIKE(mv::rem(a, s)));
    on.agree(ALIKE(mv::pwr(a, b)));
    on.agree(ALIKE(mv::sqrt(a)));
    on.agree(ALIKE(mv::exp(a)));
    on.agree(ALIKE(mv::ln(a)));
    on.agree(ALIKE(mv::fix(a, whole, p)));
    on.agree(ALIKE(mv::not_(s)));
    on.agree(ALIKE(mv::num(s)));
    on.agree(ALIKE(mv::alpha(s)));
    on.agree(ALIKE(mv::assigned(s)));
    on.agree(ALIKE(mv::unassigned(sn)));
    on.agree(ALIKE(mv::len(a)));
    on.agree(ALIKE(mv::upcase(s)));
    on.agree(ALIKE(mv::downcase(s)));
    on.agree(ALIKE(mv::trim(s)));
    on.agree(ALIKE(mv::trim(s, "0", "A")));
    on.agree(ALIKE(mv::trimf(s)));
    on.agree(ALIKE(mv::trimb(s)));
    on.agree(ALIKE(mv::left(s, a)));
    on.agree(ALIKE(mv::right(s, a)));
    on.agree(ALIKE(mv::str(s, whole)));
    on.agree(ALIKE(mv::space(whole)));
    on.agree(ALIKE(mv::char_(a)));
    on.agree(ALIKE(mv::seq(s)));
    on.agree(ALIKE(mv::dquote(s)));
    on.agree(ALIKE(mv::squote(a)));
    on.agree(ALIKE(mv::field(s, ",", whole)));
    on.agree(ALIKE(mv::fieldstore(s, "/", whole, a, t)));
    on.agree(ALIKE(mv::count(s, t)));
    on.agree(ALIKE(mv::dcount(s, "/")));
    on.agree(ALIKE(mv::index(s, "0", whole)));
    on.agree(ALIKE(mv::change(s, "0", t, whole)));
    on.agree(ALIKE(mv::convert("07", t, s)));
    on.agree(ALIKE(mv::matchfield(s, "0N0X", whole)));
    on.agree(ALIKE(mv::extract(s, 1, whole)));
    on.agree(mv::replace(s, whole, t), "REPLACE(s, whole; t)");
    on.agree(ALIKE(mv::insert(s, 2, 1, whole, t)));
    on.agree(ALIKE(mv::delete_(s, whole)));
    on.agree(ALIKE(mv::raise(s)));
    on.agree(ALIKE(mv::lower(s)));
    on.agree(ALIKE(mv::sum(s)));
    on.agree(ALIKE(mv::summation(s)));
    on.agree(ALIKE(mv::maximum(s)));
    on.agree(ALIKE(mv::minimum(s)));
    on.agree(ALIKE(mv::adds(s, t)));
    on.agree(ALIKE(mv::subs(s, a)));
    on.agree(ALIKE(mv::muls(s, t)));
    on.agree(ALIKE(mv::divs(s, t)));
    on.agree(ALIKE(mv::divsz(s, t)));
    on.agree(ALIKE(mv::mods(s, t)));
    on.agree(ALIKE(mv::modsz(s, t)));
    on.agree(ALIKE(mv::pwrs(s, mv::reuse(2))));
    on.agree(ALIKE(mv::reuse(s)));
    on.agree(ALIKE(mv::eqs(s, t)));
    on.agree(ALIKE(mv::nes(s, t)));
    on.agree(ALIKE(mv::lts(s, t)));
    on.agree(ALIKE(mv::les(s, t)));
    on.agree(ALIKE(mv::gts(s, t)));
    on.agree(ALIKE(mv::ges(s, t)));
    on.agree(ALIKE(mv::ands(s, t)));
    on.agree(ALIKE(mv::ors(s, t)));
    on.agree(ALIKE(mv::ifs(s, t, mv::reuse(a))));
    on.agree(ALIKE(mv::cats(s, t)));
    on.agree(ALIKE(mv::splice(s, "-", t)));
    on.agree(ALIKE(mv::nots(s)));
    on.agree(ALIKE(mv::nums(s)));
    on.agree(ALIKE(mv::lens(s)));
    on.agree(ALIKE(mv::trims(s)));
    on.agree(ALIKE(mv::counts(s, "0")));
    on.agree(ALIKE(mv::fields(s, "/", whole, 2)));
    on.agree(ALIKE(mv::substrings(s, whole, 2)));
    on.agree(ALIKE(mv::oconv(a, "MD2,")));
    on.agree(ALIKE(mv::oconv(s, "D2/")));
    on.agree(ALIKE(mv::iconv(s, "D")));
    on.agree(ALIKE(mv::fmt(a, "8R2")));
    on.agree(ALIKE(mv::oconvs(s, "MTS")));
    on.agree(ALIKE(mv::iconvs(s, "MD1")));
    on.agree(ALIKE(mv::fmts(s, "3*R")));
    on.agree(ALIKE(mv::scmp(a, s)));
    on.agree(ALIKE(mv::sin(a)));
    on.agree(ALIKE(mv::cos(a)));
    on.agree(ALIKE(mv::tan(a)));
    on.agree(ALIKE(mv::asin(a)));
    on.agree(ALIKE(mv::acos(a)));
    on.agree(ALIKE(mv::atan(a)));
    on.agree(ALIKE(mv::bitand_(a, b)));
    on.agree(ALIKE(mv::bitor_(a, b)));
    on.agree(ALIKE(mv::bitxor(a, s)));
    on.agree(ALIKE(mv::bitnot(a)));
    on.agree(ALIKE(mv::bittest(a, whole)));
    on.agree(ALIKE(mv::bitset(a, whole)));
    on.agree(ALIKE(mv::bitreset(a, whole)));
    on.agree(ALIKE(mv::shift(a, whole)));
    on.agree(ALIKE(mv::dtx(a, whole)));
    on.agree(ALIKE(mv::xtd(s)));
    on.agree(ALIKE(mv::date()));
    on.agree(ALIKE(mv::time()));
    on.agree(ALIKE(mv::timedate()));
    on.agree(ALIKE(mv::rnd(a)));
    on.agree(ALIKE(mv::sadd(a, s)));
    on.agree(ALIKE(mv::ssub(a, s)));
    on.agree(ALIKE(mv::smul(a, s)));
    on.agree(ALIKE(mv::sdiv(a, s, 1)));
    on.agree(ALIKE(mv::fadd(a, b)));
    on.agree(ALIKE(mv::fsub(a, b)));
    on.agree(ALIKE(mv::fmul(a, b)));
    on.agree(ALIKE(mv::fdiv(a, b)));
    on.agree(ALIKE(mv::quote(s)));
    on.agree(ALIKE(mv::swap_(s, "0", t)));
    on.agree(ALIKE(mv::idiv(a, b)));
    on.agree(ALIKE(mv::fold(s, whole)));
    on.agree(ALIKE(mv::compare(s, t, "R")));
    on.agree(ALIKE(mv::soundex(s)));
    on.agree(ALIKE(mv::ereplace(s, t, "x")));
    on.agree(ALIKE(mv::listindex(s, ",", t)));
    on.agree(ALIKE(mv::abss(s)));
    on.agree(ALIKE(mv::negs(s)));
    on.agree(ALIKE(mv::chars(s)));
    on.agree(ALIKE(mv::seqs(s)));
    on.agree(ALIKE(mv::trimfs(s)));
    on.agree(ALIKE(mv::trimbs(s)));
    on.agree(ALIKE(mv::spaces(whole)));
    on.agree(ALIKE(mv::strs(s, whole)));
    on.agree(ALIKE(mv::indexs(s, "0", whole)));
    on.agree(ALIKE(mv::col1()));
    on.agree(ALIKE(mv::col2()));
    on.agree(ALIKE(mv::status()));
    on.agree(ALIKE(mv::xlate("F", s, 1, "X")));
    on.agree(mv::trans("F", s, whole, "C"), "TRANS(F, s, (whole), C)");
    // In C++ a host's function is simply called; dictionary_test.cpp has SUBR in a literal.
    CHECK(on.functions_left_out() == "SUBR ");
}

TEST_CASE("MVBasic literals meet their cases") {
    typed::literals<mvbasic_cases>::meet_their_cases<
        "7/2", "0**0", "PWR(5,3)", "24/4*2", "14*1/7", "PWRS(A,B)", "\"Fred\"<\"fred\"",
        "1=1 AND 2=2", "1 OR 1/0 AND 0", "a<2,2,2>", "10<4", "3 GT 4", "10=<4", "3>=4",
        "\"ab\" #< \"aB\"", "4#4", "1 & 1", "1 OR 0", "i<j>0", "1-1.25", "27**(1/3)",
        "\"a\"=\"a \"", "IF 1 THEN 1 ELSE 2:3", "SQRT(2.25)", "\"-12\" MATCHES \"0N\"",
        "\"pear\" MATCHES \"pear\"", "\"\" MATCHES \"0-2N\"", "MATCHFIELD(\"INV\",\"0A1N\",1)",
        "r<4>", "REPLACE(r,2,2,1,\"box\")", "DIVS(u,v)", "SUM(SUM(w))",
        "ANDS(1:@VM:\"2x\":@VM:3,REUSE(1))", "FIELD(\"n/e/s/w\",\"/\",2)",
        "INDEX(\"banana\",\"an\",3)", "CONVERT(\"abc\",\"X\",\"aabbccd\")",
        "OCONV(19000,\"D-YMD\")", "ICONV(\"1:02pm\",\"MT\")", "OCONV(1999,\"MR2(*7)\")",
        "FMT(\"ab\",\"5*R\")", "5.+1", "RAISE(a)<2>", "FIX(2.00005,-3)", "r<2.9,1.9>", "PWRS(2,b)",
        "\"1-\" MATCHES \"~0A\"", "CHAR(233) MATCHES \"1A\"", "TRIM(\"..a...b.\",\".\")",
        "FIELDSTORE(\"a/b/c/d\",\"/\",2,2,\"x/y/z\")", "CONVERT(\"aba\",\"xyz\",\"abc\")",
        "ORS(a,0)", "OCONV(19000.9,\"D2\")", "OCONV(-4,\"MD13\")", "ICONV(\"20/1/7\",\"D-YMD\")",
        "ICONV(\"-$ 1,000.005\",\"MD2\")", "FMT(5550101234,\"L(###) ###-####\")", "5/0", "5/(3-3)",
        "0**-1", "(-8)^(-1.5)", "9^153", "PWR(-8,.5)", "0 OR 1/0", "MOD(4,\"\")", "DIVS(u,v:@VM)",
        "\"1E146\"+0", "LEN(\"a\",\"b\")", "1+", "(1+2", "a<1,2", "REPLACE(r,2,\"box\")",
        "IF 1 THEN 2 ELSE LEN()">();
    typed::literals<mvbasic_cases, mv::options{.emulation = mv::emulation::reality}>::
        meet_their_cases<"x[5,-1]", "x[-9,5]", "s[-99,2]", "0 AND 1/0">();
    typed::literals<mvbasic_cases, mv::options{.emulation = mv::emulation::prime}>::
        meet_their_cases<"0 AND 1/0", "A-B", "x[3]", "w+REUSE(10:@VM:20)">();
    typed::literals<mvbasic_cases, mv::options{.emulation = mv::emulation::pick}>::meet_their_cases<
        "0 AND 1/0", "x[3]", "\"word\" AND \"0 pigs\"">();
    typed::literals<mvbasic_cases, mv::options{.emulation = mv::emulation::in2}>::meet_their_cases<
        "x[1]", "COUNT(A+B,@VM)">();
    typed::literals<mvbasic_cases, mv::options{.emulation = mv::emulation::d3}>::meet_their_cases<
        "COUNT(A+B,@VM)", "0 AND 1/0">();
}
