#include "helpers/catch.hpp"
#include "helpers/literals.hpp"
#include "helpers/typed_paths.hpp"

#include <dialex/advantage/prebuilt.hpp>

#include <optional>
#include <string>
#include <vector>

namespace {

namespace adv = dialex::advantage;
using namespace typed::fields;
using typed::call;

template <adv::options Options = adv::options{}>
using paths = typed::paths<adv::policy, Options>;

constexpr adv::options exact{.exact = true};
constexpr adv::options adt{.table = adv::table_type::adt};

const std::vector<std::string> texts{"",       "ab",           "ab  ",     "abc",
                                     "ABC",    " b",           "\xE9",     "\xC9",
                                     "-1.50x", "01/07/20 5pm", "20200229", "1:02:03.4"};

/// Latin-1's two e-acutes are a pair of cases, and sort with E.
constexpr adv::collation accents = [] {
    adv::collation made;
    made.order[0xE9] = made.order[0xC9] = 'E';
    made.upper[0xE9] = 0xC9;
    made.lower[0xC9] = 0xE9;
    return made;
}();

template <class Paths, class X, class Y>
void compare(Paths& on, X x, Y y, const std::string& left, const std::string& right) {
    on.agree(adv::eq(x, y), left + " = " + right);
    on.agree(x == y, left + " == " + right);
    on.compare(x, y, left, right);
}

template <class X, class Y>
void compute(paths<>& on, X x, Y y, const std::string& left, const std::string& right) {
    on.compute(x, y, left, right);
    on.agree(x % y, left + " % " + right);
    on.agree(adv::pow(x, y), left + " ** " + right);
    on.agree(-y, "-" + right);
    on.agree(+y, "+" + right);
}

struct advantage_variables {
    dialex::calendar_date D, D1, D2, E;
    dialex::timestamp TS;
    std::string S, NAME, CODE;
    double K, QTY;
    std::optional<double> NN;
    std::optional<std::string> NT;
    std::optional<bool> NL;
};

struct advantage_cases {
    using policy = adv::policy;
    using row = advantage_variables;

    static bool applies(const helpers::expression_case& given, const adv::options& options) {
        const adv::options& its = given.advantage;
        return given.dialect == "advantage" && its.exact == options.exact &&
               its.table == options.table && its.epoch == options.epoch &&
               its.alias.view() == options.alias.view() &&
               its.date_format.view() == options.date_format.view();
    }
};

} // namespace

BOOST_HANA_ADAPT_STRUCT(advantage_variables, D, D1, D2, E, TS, S, NAME, CODE, K, QTY, NN, NT, NL);

TEST_CASE("Advantage arithmetic and logic are the same typed and parsed") {
    paths<> on(texts);
    compute(on, a, b, "a", "b");
    compute(on, whole, an, "whole", "an");
    on.agree(ALIKE(s + t));
    on.agree(ALIKE(s - t));
    on.agree(ALIKE(sn - s + sn));
    on.agree(ALIKE(d + a));
    on.agree(ALIKE(an + d));
    on.agree(ALIKE(d - a));
    on.agree(ALIKE(d - e));
    on.agree(ALIKE(s + adv::char2hex("FF") + t + adv::char2hex("00")));
    on.agree(adv::contains(s, t), "t $ s");
    on.agree(adv::contains(sn, "b"), "'b' $ sn");
    on.agree(p && q, "p AND q");
    on.agree(p || q, "p OR q");
    on.agree(!p, "NOT p");
    on.agree(pn && an > 0, "pn .AND. an > 0");
    on.agree(pn || q, "pn .OR. q");
    on.agree(p && !pn, "p AND !pn");
    on.agree(b != 0 && a / b > 1, "b <> 0 AND a / b > 1");
    on.agree(ALIKE(adv::iif(p, a, s) + adv::iif(q, b, t)));
}

TEST_CASE("Advantage comparisons are the same typed and parsed") {
    paths<> on(texts);
    compare(on, a, b, "a", "b");
    compare(on, s, t, "s", "t");
    compare(on, p, q, "p", "q");
    compare(on, d, e, "d", "e");
    compare(on, m, k, "m", "k");
    compare(on, h, g, "h", "g");
    compare(on, h, k, "h", "k");
    compare(on, m, g, "m", "g");
    compare(on, s + adv::char2hex(""), t + adv::char2hex(""), "s + CHAR2HEX('')",
            "t + CHAR2HEX('')");
    compare(on, a, an, "a", "an");
    compare(on, sn, adv::null, "sn", "NULL");
    compare(on, loose, "abc", "loose", "'abc'");
    on.agree(sn >= s, "sn >= s");
    on.agree(pn < p, "pn < p");
    on.agree(adv::contains(loose, "B"), "'B' $ loose");
}

TEST_CASE("Advantage options act alike typed and parsed") {
    paths<exact> exactly(texts);
    compare(exactly, s, t, "s", "t");
    exactly.agree(ALIKE(adv::inlist(s, t, "ab")));

    paths<adv::options{.collation = &accents}> collated(texts);
    compare(collated, s, t, "s", "t");
    collated.agree(ALIKE(adv::upper(s) + adv::lower(t)));
    collated.agree(adv::contains("\xE9", loose), "loose $ '\xE9'");

    paths<adt> keyed(texts);
    keyed.agree(adv::join(a, s), "a;s");
    keyed.agree(adv::join(d, p), "d;p");
    keyed.agree(adv::join(m, h), "m;h");
    keyed.agree(adv::join(adv::join(an, sn), adv::join(pn, nullptr)), "(an;sn);(pn;NULL)");
    keyed.agree(ALIKE(d + a));
    keyed.agree(ALIKE(m < k));
    keyed.agree(ALIKE(adv::empty(sn)));

    paths<adv::options{.date_format = "DD.MM.YY", .epoch = 1950}> dated(texts);
    dated.agree(ALIKE(adv::ctod(s)));
    dated.agree(ALIKE(adv::dtoc(d)));
}

TEST_CASE("Advantage gives the same test, number and text typed and parsed") {
    paths<> on(texts);
    on.agree<call::test, call::number, call::text>(ALIKE(pn));
    on.agree<call::test, call::number, call::text>(ALIKE(adv::iif(q, p, an)));
    on.agree<call::number, call::text>(ALIKE(an));
    on.agree<call::number, call::text>(ALIKE(sn));
    on.agree<call::text>(ALIKE(adv::iif(p, d, adv::iif(q, m, h))));
}

TEST_CASE("a typed Advantage expression prints as text that means the same") {
    paths<> on(texts);
    on.prints(a + b * -2.5 - adv::pow(-a, 2), "((a + (b * (-2.5))) - ((-a) ^ 2))");
    on.prints(!(a / 4 >= b % 3) || (p && true),
              "((.NOT. ((a / 4) >= (b % 3))) .OR. (p .AND. .T.))");
    on.prints(adv::eq(s, "a\"b") != (s == std::string("it's")),
              "((s = 'a\"b') <> (s == \"it's\"))");
    on.prints(adv::contains(adv::left(s, 2), t) == (an != nullptr),
              "((t $ LEFT(s, 2)) == (an <> NULL))");
    on.prints(d <= dialex::calendar_date::from_parts(2020, 2, 29), "(d <= STOD(\"20200229\"))");
    on.prints(m > dialex::timestamp{{2458909}, {1}} && h < dialex::time_of_day{61'000},
              "((m > STOTS(\"20200229 00:00:00.001\")) .AND. (h < CTOT(\"00:01:01.000\")))");
}

TEST_CASE("Advantage refuses wrong types on every path") {
    paths<> on(texts);
    on.refuse(ALIKE(a + s));
    on.refuse(ALIKE(d + e));
    on.refuse(ALIKE(a - d));
    on.refuse(ALIKE(s * t));
    on.refuse(ALIKE(-p));
    on.refuse(ALIKE(!a));
    on.refuse(ALIKE(m < d));
    on.refuse(ALIKE(s == loose));
    on.refuse(ALIKE(adv::len(a)));
    on.refuse(ALIKE(adv::coalesce(an, s)));
    on.refuse(p || an, "p OR an");
    on.refuse(adv::contains(s, a), "a $ s");
    on.refuse<".F. AND 1">();
    on.refuse<"m + 1">();
    on.refuse<"IIF(a, 1, 2)">();
    on.refuse<"MIN(s, t)">();
}

TEST_CASE("every Advantage function is the same typed and parsed") {
    paths<adv::options{.environment = &typed::fixed}> on(texts);
    on.agree(ALIKE(adv::ltrim(s)));
    on.agree(ALIKE(adv::rtrim(s)));
    on.agree(ALIKE(adv::trim(sn)));
    on.agree(ALIKE(adv::alltrim(s)));
    on.agree(ALIKE(adv::upper(s)));
    on.agree(ALIKE(adv::upperw(s)));
    on.agree(ALIKE(adv::lower(s)));
    on.agree(ALIKE(adv::lowerw(s)));
    on.agree(ALIKE(adv::len(s)));
    on.agree(ALIKE(adv::length(s)));
    on.agree(ALIKE(adv::left(s, a)));
    on.agree(ALIKE(adv::right(s, a)));
    on.agree(ALIKE(adv::substr(s, a)));
    on.agree(ALIKE(adv::substr(s, whole, a)));
    on.agree(ALIKE(adv::at(t, s)));
    on.agree(ALIKE(adv::at("B", loose, whole)));
    on.agree(ALIKE(adv::rat(t, s)));
    on.agree(ALIKE(adv::space(a)));
    on.agree(ALIKE(adv::repeat(s, a)));
    on.agree(ALIKE(adv::reverse(s)));
    on.agree(ALIKE(adv::padl(a, 6, s)));
    on.agree(ALIKE(adv::padr(d, 12)));
    on.agree(ALIKE(adv::pad(s, a)));
    on.agree(ALIKE(adv::padc(s, 7, t)));
    on.agree(ALIKE(adv::chr(a)));
    on.agree(ALIKE(adv::ascii(s)));
    on.agree(adv::contains_words(sn, t), "CONTAINS(sn, t)");
    on.agree(ALIKE(adv::soundex(s)));
    on.agree(ALIKE(adv::difference(s, t)));
    on.agree(adv::collate(s, dialex::literal<"ads_default_ci">) == t,
             "COLLATE(s, 'ads_default_ci') == t");
    on.agree(ALIKE(adv::abs(a)));
    on.agree(ALIKE(adv::sign(a)));
    on.agree(ALIKE(adv::floor(a)));
    on.agree(ALIKE(adv::ceiling(a)));
    on.agree(ALIKE(adv::round(a, whole)));
    on.agree(ALIKE(adv::min(a, b)));
    on.agree(ALIKE(adv::max(d, e)));
    on.agree(ALIKE(adv::val(s)));
    on.agree(ALIKE(adv::str(a * b)));
    on.agree(ALIKE(adv::str(a, 6, whole)));
    on.agree(ALIKE(adv::strzero(a, 5)));
    on.agree(ALIKE(adv::transform(a, "@( 9.99")));
    on.agree(ALIKE(adv::transform(s, "@R !-X")));
    on.agree(ALIKE(adv::transform(d, "@E")));
    on.agree(ALIKE(adv::transform(p, "Y")));
    on.agree(ALIKE(adv::i2bin(a)));
    on.agree(ALIKE(adv::l2bin(a)));
    on.agree(ALIKE(adv::char2hex(s)));
    on.agree(ALIKE(adv::hex2char(s)));
    on.agree(ALIKE(adv::base64encode(s)));
    on.agree(ALIKE(adv::base64decode(s)));
    on.agree(ALIKE(adv::descend(s)));
    on.agree(ALIKE(adv::descend(m)));
    on.agree(ALIKE(adv::date()));
    on.agree(ALIKE(adv::today()));
    on.agree(ALIKE(adv::now()));
    on.agree(ALIKE(adv::now_utc()));
    on.agree(ALIKE(adv::time()));
    on.agree(ALIKE(adv::stod(s)));
    on.agree(ALIKE(adv::dtos(d)));
    on.agree(ALIKE(adv::ctod(s)));
    on.agree(ALIKE(adv::dtoc(d, whole)));
    on.agree(ALIKE(adv::year(d)));
    on.agree(ALIKE(adv::month(m)));
    on.agree(ALIKE(adv::day(d)));
    on.agree(ALIKE(adv::quarter(d)));
    on.agree(ALIKE(adv::dayofweek(m)));
    on.agree(ALIKE(adv::dayofyear(d)));
    on.agree(ALIKE(adv::week(d)));
    on.agree(ALIKE(adv::isoweek(d)));
    on.agree(ALIKE(adv::dayname(d)));
    on.agree(ALIKE(adv::monthname(m)));
    on.agree(ALIKE(adv::ctot(s)));
    on.agree(ALIKE(adv::ctots(s)));
    on.agree(ALIKE(adv::stots(s)));
    on.agree(ALIKE(adv::createtimestamp(2020, a, 29, whole, 0, b, 1)));
    on.agree(ALIKE(adv::tstod(m)));
    on.agree(ALIKE(adv::ttoc(m, whole)));
    on.agree(ALIKE(adv::hour(h)));
    on.agree(ALIKE(adv::minute(m)));
    on.agree(ALIKE(adv::second(h)));
    on.agree(ALIKE(adv::frac_second(m)));
    on.agree(ALIKE(adv::sys(11, d)));
    on.agree(ALIKE(adv::if_(pn, a, 1 / b)));
    on.agree(ALIKE(adv::iif(p, s, d)));
    on.agree(ALIKE(adv::empty(s)));
    on.agree(ALIKE(adv::isnull(an)));
    on.agree(ALIKE(adv::coalesce(an, 1 / a)));
    on.agree(ALIKE(adv::inlist(a, an, 2)));
    on.agree(ALIKE(adv::deleted()));
    on.agree(ALIKE(adv::recno()));
    on.agree(ALIKE(adv::newid()));
    on.agree(ALIKE(adv::newidstring("C")));
    typed::expect_no_difference("without a typed form", on.functions_left_out());
}

TEST_CASE("Advantage literals meet their cases") {
    typed::literals<advantage_cases>::meet_their_cases<
        "\"ABC\" = \"ABC \"", "\"ABC\" != \"ABCDE\"", "\"ABC \" > \"ABC\"", "\"ABC \" >= \"ABC\"",
        "\"pear\" = \"pear\"", "\"pear\" = \"\"", "\"pear  \" == \"pear\"", "\" pear\" == \"pear\"",
        "\"pear\" != \"pd\"", "\"pear  \" <> \"pear\"", "\"pe\" < \"pear\"", "\"\" < \"  \"",
        "\"pf\" > \"pear\"", "\"pear\" <= \"peas\"", "\"\" <= \"pear\"", "\"pear\" >= \"pear  \"",
        "\"pe ar\" >= \"pear\"", "10 == 9", "D1 != D2", "D1 <> D1", ".F. # .T.", ".T. < .T.",
        "10 <= 9", "D1 >= D2", "\"r \" $ \"pear\"", "\"a \" - \"b\" + \"c\"", "3 % 5", "2 * 3 ** 2",
        "E - D", ".F. OR .T.", "NOT .T. OR .T.", ".F. = .F. < .F.", "2--2", "LEFT(\"maple\",2)",
        "SUBSTR(\"maple\",2.9,2.9)", "PADR(\"ab\",4)", "SOUNDEX(\"Ashcraft\")", "ROUND(-2.5,0)",
        "VAL(\"-.5\")", "STR(123.456,5,2)", "DESCEND(5)", "TRANSFORM(-12,\"@X 9999\")", "DTOC(D,1)",
        "E < STOD(\"00010101\")", "STOTS(\"20010308\")", "EMPTY(0) AND EMPTY(.F.) AND EMPTY(E)",
        "AT('an','banana',-3)", "ASCII(CHR(-1)) + ASCII(CHR(256.9))",
        "RAT(COLLATE('A','ads_default_ci'),'banana')", "ROUND(0.1 + 0.2,400) = 0.3",
        "STR(0.5,6,10^9)", "STR(VAL('1.250kg')) + STR(VAL('12345'))",
        "DESCEND(CTOT('1:00')) = CTOT('22:59:59.999')", "TRANSFORM(1234.565,'#,###.##')",
        "TRANSFORM(-123,'@( 999')", "CTOD('1/2')", "STOTS('20240229 7')", "INLIST(K,7,1/0)",
        "1 / 0", "0 ^ -1", "(-8) ^ 0.5", "REPEAT(\"ab\",-1)", "CHAR2HEX(\"0g\")",
        "REPEAT('ab',32768)", "ROUND(1.7 * 10^308,-308)", "STR(1,65536)", "BASE64DECODE('YQ')",
        "BASE64DECODE('YQ==YQ==')", "1 = \"1\"", ".T. = 1", "D1 + \"1\"", "5.", "UPPER(1)",
        "MIN(.T.,.F.)">();
    typed::literals<advantage_cases, exact>::meet_their_cases<
        "\"ABC\" = \"ABC \"", "\"ABCDE\" > \"ABC\"", "\"pear\" = \"pf\"", "\" pear\" == \"pear\"",
        "\"pear\" <> \"pear  \"", "\"pe ar\" < \"pear\"", "\"pear \" <= \"pear   \"",
        "\"  \" >= \"\"">();
    typed::literals<advantage_cases, adt>::meet_their_cases<
        "HEX2CHAR(NAME;CODE)", "(CODE;-5) < (CODE;QTY)", "NT + \"a\"", "NT = NULL", "NL OR .T.",
        "NN / 0", "ISNULL(NT;S)", "STOD('99991231') + 1">();
    typed::literals<advantage_cases, adv::options{.alias = "STOCK"}>::meet_their_cases<
        "STOCK->NAME", "STOCK.NAME", "STOCK.QTY - STOCK->QTY">();
    typed::literals<advantage_cases, adv::options{.date_format = "CCYYMMDD"}>::meet_their_cases<
        "CTOD('20240229')", "CTOD('2024029')">();
}
