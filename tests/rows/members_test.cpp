#include "helpers/every_path.hpp"

#include <chrono>
#include <cstdint>
#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <stdexcept>

namespace members {

struct address {
    std::string city;
    double zip;
};

struct shared_part {
    double base = 7;
};

struct trade : virtual shared_part {
    trade(bool buys, std::shared_ptr<address> billed) : buy(buys), bill(std::move(billed)) {}

    bool buy;
    double bid = 10;
    double ask = 11;
    std::shared_ptr<address> bill;
    std::map<int, double> rates{{1, 0.5}};

    [[nodiscard]] const double& price() const { return buy ? ask : bid; }
    [[nodiscard]] std::string label() const { return std::string(20, buy ? 'b' : 's'); }
    [[nodiscard]] std::optional<address> shipped() const {
        return bill ? std::optional(*bill) : std::nullopt;
    }
};

inline double rate_of(const trade& row) {
    return row.rates.at(row.buy ? 1 : 2);
}

struct shape {
    shape() = default;
    shape(const shape&) = delete;
    shape& operator=(const shape&) = delete;
    virtual ~shape() = default;
    [[nodiscard]] virtual double area() const = 0;
    double weight = 2;
};

struct square final : shape {
    explicit square(double length) : side(length) {}
    [[nodiscard]] double area() const override { return side * side; }
    double side;
};

enum class status : std::uint8_t { open, closed };
enum class colour : std::uint8_t { red, green };
struct opaque {
    int hidden = 0;
};

struct customer {
    status state;
    colour tint;
    const char* note;
    address home;
    std::optional<address> work;
    std::wstring wide;
    opaque handle;
    std::vector<double> prices;
    std::vector<std::vector<std::optional<std::string>>> tags;
    double t, T;
};

struct moments {
    std::filesystem::file_time_type written;
    std::chrono::sys_time<std::chrono::duration<double>> seen;
    std::chrono::local_seconds local;
    std::chrono::sys_time<std::chrono::duration<std::int64_t, std::ratio<1, 1024>>> ticked;
    std::chrono::steady_clock::time_point started;
};

// clang-format off
#define TEN(p) p##0, p##1, p##2, p##3, p##4, p##5, p##6, p##7, p##8, p##9
#define HUNDRED(p) TEN(p##0), TEN(p##1), TEN(p##2), TEN(p##3), TEN(p##4), TEN(p##5), TEN(p##6), TEN(p##7), TEN(p##8), TEN(p##9)
// clang-format on
struct wide {
    double HUNDRED(a), HUNDRED(b), HUNDRED(c);
    address home;
};

} // namespace members

template <>
struct dialex::cell_adapter<std::wstring> {
    static std::string read(const std::wstring& text) {
        std::string narrow;
        for (const wchar_t c : text) {
            narrow += static_cast<char>(c);
        }
        return narrow;
    }
};

template <>
struct dialex::cell_adapter<members::colour> {
    static constexpr std::string_view read(members::colour tint) {
        return tint == members::colour::red ? "red" : "green";
    }
};

BOOST_HANA_ADAPT_STRUCT(members::address, city, zip);
BOOST_HANA_ADAPT_ADT(members::trade, (buy, &members::trade::buy), (base, &members::trade::base),
                     (price, &members::trade::price), (label, &members::trade::label),
                     (shipped, &members::trade::shipped), (rate, members::rate_of),
                     (billed, [](const members::trade& row) { return row.bill != nullptr; }),
                     (zip,
                      [](const members::trade& row) -> const double& { return row.bill->zip; }));
DIALEX_ADAPT_STRUCT(members::shape, area, weight);
BOOST_HANA_ADAPT_STRUCT(members::customer, state, tint, note, home, work, wide, handle, prices,
                        tags, t, T);
BOOST_HANA_ADAPT_STRUCT(members::moments, written, seen, local, ticked, started);
DIALEX_ADAPT_STRUCT(members::wide, HUNDRED(a), HUNDRED(b), HUNDRED(c), home);

namespace members {
namespace {

using namespace host;
using dialex::field;

static_assert(dialex::cell<status> && dialex::cell<address> && dialex::cell<const char*> &&
              dialex::cell<std::wstring> && dialex::cell<std::vector<double>>);
static_assert(!dialex::cell<opaque> && !dialex::cell<std::vector<opaque>> &&
              !dialex::cell<std::vector<dialex::value>>);

std::vector<trade> trades() {
    return {{true, std::make_shared<address>(address{std::string(30, 'O'), 42})}, {false, nullptr}};
}

std::vector<customer> customers() {
    return {{status::open,
             colour::red,
             "late",
             {"Oslo", 150},
             address{"Rome", 9},
             L"Ann",
             {},
             {1.5, 0.25},
             {{"a", std::nullopt}, {"b"}},
             1,
             2},
            {status::closed, colour::green, nullptr, {"Bern", 30}, {}, L"", {}, {}, {}, 3, 4}};
}

} // namespace

TEST_CASE("a getter is called for each row") {
    const paths<adv::policy, trade> on(trades());
    on.give<"price">("11|10");
    on.give<"price + base">("18|17");
    on.give<"label + LEFT(label, 1)">(std::string(21, 'b') + '|' + std::string(21, 's'));
    on.give<"shipped.city">(std::string(30, 'O') + '|');
    on.parsed("shipped.zip > 1", "T|");
    paths<mm::policy, trade>(trades()).give<"[price] * 2">("22|20");
    paths<mv::policy, trade>(trades()).give<"price : label[1]">("11b|10s");
}

TEST_CASE("a getter is not called for a row that does not reach it") {
    const paths<adv::policy, trade> on(trades());
    on.give<"billed .AND. zip > 40">("T|F");
    on.give<"IIF(billed, zip, -1)">("42|-1");
    on.parsed("!billed .OR. zip * 2 + zip > 1", "T|T");
    paths<mm::policy, trade>(trades()).parsed("if [billed] then [zip] else 0 fi", "42|0");
    paths<mv::policy, trade>(trades()).parsed("billed AND zip", "1|0");
}

TEST_CASE("what a getter throws reaches the caller") {
    const auto parsed = adv::compile<trade>("rate > 0");
    CHECK(parsed.test(trades()[0]));
    CHECK_THROWS_AS(parsed.test(trades()[1]), std::out_of_range);
    CHECK_THROWS_AS(parsed.filter(trades()), std::out_of_range);
    CHECK_THROWS_AS((adv::compile<trade, "rate > 0">().filter(trades())), std::out_of_range);
}

TEST_CASE("rows may be of an abstract class") {
    std::vector<std::unique_ptr<shape>> shapes;
    shapes.push_back(std::make_unique<square>(1));
    shapes.push_back(std::make_unique<square>(3));
    CHECK(adv::compile<shape>("area > weight").filter(shapes) == indexes{1});
    CHECK(adv::compile<shape, "area > weight">().filter(shapes) == indexes{1});
}

TEST_CASE("enums, C strings, nested structs and adapted types are fields") {
    const paths<adv::policy, customer> on(customers());
    on.give<"state">("0|1");
    on.written(field<"state"> == status::closed, "F|T");
    on.written(field<"tint"> == colour::red, "T|F");
    on.give<"COALESCE(note, 'none') + tint">("latered|nonegreen");
    on.give<"home.city + STR(home.zip, 4)">("Oslo 150|Bern  30");
    on.give<"work.zip + home.zip">("159|");
    on.give<"UPPER(wide)">("ANN|");
    paths<mm::policy, customer>(customers())
        .give<"[home.city] + [work.city] + [note]">("OsloRomelate|Bern");
    paths<mv::policy, customer>(customers()).give<"home.city : work.zip : wide">("Oslo9Ann|Bern");
}

TEST_CASE("a vector is a multivalue in MVBasic, and is refused elsewhere") {
    const paths<mv::policy, customer> on(customers());
    on.give<"prices">("1.5\xFD.25|");
    on.give<"SUM(prices) + DCOUNT(prices, @VM)">("3.75|0");
    on.give<"tags">("a\xFC\xFD"
                    "b|");
    on.written(mv::adds(field<"prices">, std::vector{1, 2}), "2.5\xFD"
                                                             "2.25|1\xFD"
                                                             "2");
    CHECK(paths<adv::policy, customer>(customers()).refusal_of("LEN(prices)") ==
          "type: `prices` is a list, and this dialect has no lists");
    static_assert(!dialex::valid_literal<mm::policy, customer, "[prices]">);
}

TEST_CASE("a member of unknown type matters only where it is read") {
    CHECK(paths<adv::policy, customer>(customers()).refusal_of("t > 1 .OR. handle = 2") ==
          "type: the member `handle` has a C++ type that cannot be read; give that type a "
          "dialex::cell_adapter");
    static_assert(!dialex::valid_literal<mv::policy, customer, "handle">);
}

TEST_CASE("the exact spelling of a name wins") {
    paths<adv::policy, customer>(customers()).written(field<"T"> * 10 + field<"t">, "21|43");
    const auto caseless = mv::compile<customer>("T : t", {.on = {mv::flag::no_case}});
    CHECK(caseless.text(customers()[0]) == "21");
}

TEST_CASE("a time point counts from its own clock's start, with its fraction") {
    using namespace std::chrono;
    const sys_seconds noon = sys_days{2020y / 1 / 7} + 12h;
    using tick = duration<std::int64_t, std::ratio<1, 1024>>;
    const paths<adv::policy, moments> on({{file_clock::from_sys(noon),
                                           noon + duration<double>(0.123),
                                           local_days{1969y / 12 / 31} + 1s,
                                           noon + tick(512),
                                           {}}});
    on.give<"written">("2020-01-07T12:00:00.000");
    on.give<"seen">("2020-01-07T12:00:00.123");
    on.give<"local">("1969-12-31T00:00:01.000");
    on.give<"ticked">("2020-01-07T12:00:00.500");
    CHECK(on.refusal_of("started").starts_with("type: the member `started`"));
}

TEST_CASE("a struct may have hundreds of members") {
    wide row{};
    row.a00 = 1;
    row.c99 = 2;
    row.home.zip = 4;
    paths<adv::policy, wide>({row}).give<"a00 + c99 + home.zip">("7");
    CHECK(dialex::schema_of<wide>().fields().size() == 302);
}

TEST_CASE("a column may be of any type that a member may") {
    const std::vector<status> states{status::open, status::closed};
    const std::vector<std::wstring> wides{L"a", L"b"};
    const std::vector<std::vector<double>> prices{{1, 2}, {}};
    dialex::columns table(dialex::schema_of<customer>(), 2);
    table.bind("state", states).bind("wide", wides).bind("prices", prices);
    std::vector<std::string> parsed(2);
    std::vector<std::string> typed(2);
    mv::compile<customer>("wide : state : SUM(prices)").evaluate(table, parsed);
    mv::compile<customer, "wide : state : SUM(prices)">().evaluate(table, typed);
    CHECK(parsed == std::vector<std::string>{"a03", "b10"});
    CHECK(typed == parsed);
    CHECK(refusal([&] { return mv::compile<customer, "t">().filter(table); }) ==
          "unknown_name: no column is bound to t");
}

} // namespace members
