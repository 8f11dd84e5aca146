// What a typed program offers its host. This file includes no run-time parser, and its
// static_asserts hold under clang too, whose std::string is not constexpr with this libstdc++.

#include "helpers/catch.hpp"

#include <dialex/advantage/dsl.hpp>
#include <dialex/micromine/dsl.hpp>
#include <dialex/mvbasic/dsl.hpp>
#include <dialex/values/result.hpp>

#include <boost/hana/adapt_struct.hpp>

#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace {

struct sale {
    std::string_view item;
    double price;
    int units;
    std::optional<double> discount;
};

struct employee {
    char name[6];
    double pay;
    dialex::calendar_date hired;
    int number;
};

} // namespace

BOOST_HANA_ADAPT_STRUCT(sale, item, price, units, discount);
BOOST_HANA_ADAPT_STRUCT(employee, name, pay, hired, number);

template <>
inline constexpr std::array<dialex::member_details, 4> dialex::details_of<employee>{{
    {.member = "name", .traits = {.case_insensitive = true}},
    {.member = "pay", .traits = {.width = 7, .decimals = 2}},
    {.member = "hired", .name = "Date Of Hire"},
    {.member = "number", .name = dialex::record_number_field},
}};

namespace {

namespace adv = dialex::advantage;
namespace mm = dialex::micromine;
namespace mv = dialex::mvbasic;
using dialex::data_type;
using dialex::field;

constexpr auto item = field<"item">;
constexpr auto price = field<"price">;
constexpr auto units = field<"units">;
constexpr auto discount = field<"discount">;

constexpr sale bolts{"bolt  ", 0.1, 3, std::nullopt};
constexpr sale nothing{"", 2.5, 0, 0.5};

static_assert(adv::compile<sale>(adv::eq(item, "bo") && price * units > 0.3)(bolts));
static_assert(!adv::compile<sale, adv::options{.exact = true}>(adv::eq(item, "bo")).test(bolts));
static_assert(adv::compile<sale, "-2^2 + LEN(TRIM(item) - 's')">()(bolts) == 9);
static_assert(adv::compile<sale, "UPPER(item) + STR(price, 4, 2) == 'BOLT  0.10'">()(bolts));
static_assert(adv::compile<sale, "CTOD('2/28/2024') + units">()(bolts).month() == 3);
static_assert(!adv::compile<sale>(price - discount)(bolts).has_value());
static_assert(adv::compile<sale>(price - discount)(nothing) == 2);

static_assert(mm::compile<sale>(mm::to_text(units) + price == "30.1")(bolts));
static_assert(mm::compile<sale, "=-2^2 + if 0 < [units] <= 3 then 1 else 2 fi">()(bolts) == -3);
static_assert(!mm::compile<sale, "DEFINED(price / units)">().test(nothing));
static_assert(mm::compile<sale>(mm::round(mm::max(discount, 1.005), 2)).number(bolts) == 1.01);

static_assert(mv::compile<sale>(price * units == 0.3)(bolts));
static_assert(mv::compile<sale, "2**3**2 + ('1':units)">()(bolts) == 77);
static_assert(mv::compile<sale, "OCONV(price * 1E6, 'MD2,') MATCHES '1N,3N.2N'">().test(bolts));
static_assert(mv::compile<sale, "SUM((1:@VM:2) * REUSE(units))",
                          mv::options{.emulation = mv::emulation::prime}>()
                  .number(bolts) == 9);

// A failure is no constant, so these show that the division is skipped.
static_assert(!adv::compile<sale>(units != 0 && price / units > 1)(nothing));
static_assert(adv::compile<sale, "IIF(units = 0, 7, price / units)">()(nothing) == 7);
static_assert(mv::compile<sale>(units == 0 || price / units > 1)(nothing));

template <auto Program, class Result>
constexpr bool gives = std::same_as<decltype(Program()(bolts)), Result>;

static_assert(gives<[] { return adv::compile<sale>(units + 1); }, double>);
static_assert(gives<[] { return adv::compile<sale>(item + "s"); }, std::string>);
static_assert(gives<[] { return adv::compile<sale>(discount > 0); }, std::optional<bool>>);
static_assert(gives<[] { return adv::compile<sale>(adv::stots(item)); }, dialex::timestamp>);
static_assert(
    gives<[] { return adv::compile<sale>(adv::iif(units > 0, item, 0)); }, dialex::value>);
static_assert(gives<[] { return mm::compile<sale>(discount + item); }, double>);
static_assert(gives<[] { return mm::compile<sale>(discount > 0); }, bool>);
static_assert(gives<[] { return mv::compile<sale>(item + 1); }, dialex::decimal>);
static_assert(gives<[] { return mv::compile<sale>(item < 1); }, bool>);

static_assert(adv::compile<sale>(price - discount).result_type() == data_type::number);
static_assert(mm::compile<sale, "if units then item else 0 fi">().result_type() == data_type::any);
static_assert(mv::compile<sale>(item < 1).result_type() == data_type::decimal);

static_assert(dialex::valid_expression<adv::policy, sale, decltype(price + 1)>);
static_assert(!dialex::valid_expression<adv::policy, sale, decltype(field<"prise"> + 1)>);
static_assert(!dialex::valid_expression<adv::policy, sale, decltype(adv::left(item))>);
static_assert(!dialex::valid_expression<adv::policy, sale, decltype(adv::join(item, price))>);
static_assert(!dialex::valid_literal<mm::policy, sale, "price == 1">);

// Long literals fit the compilers' default limits.
constexpr dialex::fixed_string long_advantage =
    "(item = 'bo' .OR. item = 'nut' .OR. 'washer' $ LOWER(item)) .AND. units >= 1 .AND. "
    "price * units - COALESCE(discount, 0) < 100 .AND. .NOT. EMPTY(item) .AND. "
    "IIF(ISNULL(discount), price, price - discount) > 0.05 .AND. INLIST(units, 1, 2, 3, 5, 8) "
    ".AND. "
    "SUBSTR(UPPER(ALLTRIM(item)), 2, 2) == 'OL' .AND. ROUND(price * 1.175, 2) <> 0.5 .AND. "
    "YEAR(STOD('20200107') + units * 365) > 2021 .AND. VAL(STR(price, 8, 2)) <= 2 ^ units .AND. "
    "(discount = NULL .OR. discount / price < 0.25) .AND. LEN(PADL(units, 6, '0')) % 2 = 0";
static_assert(long_advantage.view().size() >= 500);
static_assert(adv::compile<sale, long_advantage>().test(bolts));

constexpr dialex::fixed_string long_micromine =
    "=if [units] > 100 then [price] * 0.8 elseif 10 < [units] <= 100 then [price] * 0.9 "
    "elseif IN(TRIM([item]), \"nut\", \"washer\", \"screw\") then [price] * 0.95 "
    "elseif DEFINED([discount]) & [discount] < [price] then [price] - [discount] "
    "elseif !([units] >= 1) | [item] = \"\" then 0 else CUTHIGHS([price] * 10, 5) endif * [units] "
    "+ "
    "MAX(0, MIN([units] % 2, [discount], 4)) + ROUND(ABS([price] - 2) / 3, 0) + "
    "LEN(#[units] + \" of \" + UPPER(LEFT([item], 4))) + (0 + ([price] < 1)) * 2 ^ 3 - INT([price] "
    "* 25) + SQRT([units] + 1) * FLOOR([price])";
static_assert(long_micromine.view().size() >= 500);
static_assert(mm::compile<sale, long_micromine>().number(bolts) == 20);

constexpr dialex::fixed_string long_mvbasic =
    "(item[1,2] = 'bo' OR item MATCHES '3A' OR INDEX(item, 'washer', 1)) AND units GE 1 AND "
    "price * units - discount LT 100 AND NOT(TRIM(item) = '') AND "
    "(IF discount = '' THEN price ELSE price - discount) > .05 AND DCOUNT(item : @VM : units, @VM) "
    "= 2 "
    "AND UPCASE(TRIMB(item))[3] = 'OLT' AND FIX(price * 1.175, 2) # .5 AND "
    "OCONV(19000 + units * 365, 'DY') > 2021 AND FMT(price, 'R2') <= 2 ** units AND "
    "SUM(MULS(1 : @VM : 2, REUSE(units))) = 9 AND (item : @FM : units)<2> = 3 AND MOD(LEN(item), "
    "2) = 0 AND FIELD(item, 'l', 1) = 'bo' AND item # NULL";
static_assert(long_mvbasic.view().size() >= 500);
static_assert(mv::compile<sale, long_mvbasic>().test(bolts));

inline constexpr auto lenient_divide = dialex::define<dialex::op::divide>(
    [](double a, double b) noexcept { return b == 0 ? 0 : a / b; });
inline constexpr auto twice = dialex::define<"TWICE">([](double n) noexcept { return 2 * n; });

struct lenient : adv::policy {
    using rules = adv::policy::rules::with<lenient_divide, twice>;
};

static_assert(dialex::compile<lenient, sale>(twice(price) + price / units)(nothing) == 5);
static_assert(dialex::compile<lenient, sale, "twice(price) + price / units">()(nothing) == 5);
static_assert(!dialex::valid_literal<adv::policy, sale, "twice(price)">);

constexpr auto half =
    dialex::host_function<"HALF", dialex::effect::none>([](double n) { return n / 2; });
static_assert(mm::compile<sale>(half(units))(bolts) == 1.5);
static_assert(mv::compile<sale, "HALF('5')">(half).number(bolts) == 2.5);

/// What these hold is long enough to be on the heap, and is gone when they return.
auto with_string() {
    const std::string suffix(40, 's');
    return item + suffix;
}
auto with_view_and_pointer() {
    const std::string first(40, 'v');
    const std::string second(40, 'p');
    return mv::compile<sale>(mv::cat(std::string_view(first), second.c_str()));
}

} // namespace

TEST_CASE("typed expressions run only the operands that the text form would") {
    std::string calls;
    const auto note = dialex::host_function<"NOTE">([&calls](std::string_view name, bool answer) {
        calls += name;
        return answer;
    });
    const auto called_by = [&](const auto& program) {
        calls.clear();
        static_cast<void>(program(bolts));
        return calls;
    };
    const auto logic = (note("a", false) && note("b", true)) || note("c", true) || note("d", true);
    const std::vector<std::string> called{
        called_by(adv::compile<sale>(logic)),
        called_by(mm::compile<sale>(logic)),
        called_by(mv::compile<sale>(logic)),
        called_by(mv::compile<sale, mv::options{.emulation = mv::emulation::d3}>(logic)),
        called_by(adv::compile<sale>(adv::iif(note("a", false), note("b", true), note("c", true)))),
        called_by(adv::compile<sale, "COALESCE(NULL, NOTE('a', .F.), NOTE('b', .T.))">(note)),
        called_by(adv::compile<sale, "INLIST(.T., NOTE('a', .T.), NOTE('b', .T.))">(note)),
        called_by(
            mm::compile<sale>(mm::if_(note("a", false), 1, note("b", true), 2, note("c", true)))),
        called_by(mm::compile<sale, R"(NOTE("a", 1) < NOTE("b", 0) < NOTE("c", 1))">(note)),
        called_by(mv::compile<sale, "IF NOTE('a', 0) THEN NOTE('b', 0) ELSE NOTE('c', 0)">(note)),
    };
    CHECK(called ==
          std::vector<std::string>{"ac", "ac", "ac", "abcd", "ac", "a", "a", "ab", "abc", "ac"});
}

TEST_CASE("typed expressions call the host's functions") {
    const std::map<std::string, double, std::less<>> rates{{"bolt", 4}};
    const auto rate = dialex::host_function<"RATE">([rates](std::string_view name) {
        const auto found = rates.find(name);
        return found == rates.end() ? std::nullopt : std::optional(found->second);
    });
    const auto stars =
        dialex::host_function<"STARS">([](std::size_t count) { return std::string(count, '*'); });

    const auto written = adv::compile<sale>(rate(adv::trim(item)) * units);
    CHECK(written(bolts) == 12);
    CHECK(written(nothing) == std::nullopt);
    CHECK(std::isnan(mm::compile<sale>(rate(item) + 1)(bolts)));
    CHECK(mv::compile<sale, "STARS(RATE(TRIM(item))) : RATE('x') : stars('2')">(rate, stars)(
              bolts) == "******");

    const auto refused =
        dialex::attempt([&] { return adv::compile<sale, "item + STARS(-units)">(stars)(bolts); });
    CHECK(refused.error().kind() == dialex::error_kind::illegal_value);
    CHECK(refused.error().range() == dialex::source_range{7, 20});
}

TEST_CASE("typed expressions own their texts") {
    const std::string plural = "bolt  " + std::string(40, 's');
    auto original = std::optional(adv::compile<sale>(with_string()));
    const auto copy = *original;
    original.reset();
    CHECK(copy(bolts) == plural);
    CHECK(with_view_and_pointer()(bolts) == std::string(40, 'v') + std::string(40, 'p'));

    char buffer[8] = "bo";
    const auto starts = adv::compile<sale>(adv::eq(item, buffer));
    buffer[0] = 'x';
    CHECK(starts(bolts));
}

TEST_CASE("details_of renames and describes members on the typed paths") {
    const employee ada{"Ada", 12.5, dialex::calendar_date::from_parts(2020, 1, 7), 42};
    const auto label = adv::compile<employee, "STR(pay) + STR(RECNO()) + DTOS(Date Of Hire)">();
    CHECK(label(ada) == "  12.50     4220200107");
    CHECK(label.fields() == std::vector<std::string>{"pay", "#record", "Date Of Hire"});
    CHECK(adv::compile<employee>(field<"name"> == "ADA")(ada));
    CHECK(mm::compile<employee>(field<"Date Of Hire"> + "/" + field<"#record">)(ada) ==
          "2020-01-07/42");
    static_assert(!dialex::valid_literal<adv::policy, employee, "hired">);
}

TEST_CASE("a typed program describes itself") {
    const auto written = adv::compile<sale>(units * price > field<"UNITS"> + discount);
    CHECK(written.fields() == std::vector<std::string>{"units", "price", "discount"});
    CHECK(written.field_indexes() == std::vector<std::size_t>{2, 1, 3});

    const auto literal = mm::compile<sale, "=?[Total] 1 + [price] * units">();
    CHECK(literal.output_name() == "Total");
    CHECK(literal.to_string() == "?[Total] (1 + ([price] * units))");
}

TEST_CASE("a typed program filters and evaluates rows, and reports those that fail") {
    const std::vector<sale> rows{bolts, nothing, {"nut", 8, 2, 1}, nothing};
    std::vector<std::size_t> failed;
    const auto note = [&](const dialex::error& fault) { failed.push_back(fault.row().value()); };

    CHECK(adv::compile<sale>(!(discount < 1)).filter(rows) == std::vector<std::size_t>{2});
    CHECK(mm::compile<sale>(!(discount < 1)).filter(rows) == std::vector<std::size_t>{0, 2});

    const auto each = mv::compile<sale, "price / units">();
    CHECK(each.filter(rows, note) == std::vector<std::size_t>{0, 2});
    CHECK(failed == std::vector<std::size_t>{1, 3});

    std::vector<double> out(rows.size());
    const auto stopped = dialex::attempt([&] { each.evaluate(rows, out); });
    CHECK((stopped.error().row() == 1 && stopped.error().range() == dialex::source_range{6, 7}));
    CHECK((out[0] > 0 && out[2] == 0));
    each.evaluate(rows, out, note);
    CHECK((std::isnan(out[1]) && out[2] == 4));
    CHECK(!dialex::attempt([&] { each.evaluate(rows, std::span(out).first(3), note); }));
}
