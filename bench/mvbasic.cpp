#include "data.hpp"
#include "engines.hpp"
#include "parsed.hpp"

#include <dialex/mvbasic/prebuilt.hpp>

#include <charconv>

namespace bench {

/// The numbers of `record` as they are and as text.
struct item {
    double a, b, c;
    std::string ta, tb, tc, name, state;
};

} // namespace bench

BOOST_HANA_ADAPT_STRUCT(bench::item, a, b, c, ta, tb, tc, name, state);

namespace bench {
namespace {

struct item_formula {
    const char* family;
    bool is_filter;
    const char* mvbasic;
    const char* sql;
};

constexpr item_formula item_formulas[]{
    {"decimals", false, "a * b * (1 - c / 100)", "a * b * (1 - c / 100)"},
    {"decimals", false, "(a + b) * c - 2.5", "(a + b) * c - 2.5"},
    {"decimals", false, "IF a > 50 THEN a * .9 ELSE b / c",
     "CASE WHEN a > 50 THEN a * .9 ELSE b / c END"},
    {"numeric text", false, "ta * tb + tc", "ta * tb + tc"},
    {"numeric text", true, "ta * tb > 2500.0001 AND tc < 70",
     "ta * tb > 2500.0001 AND tc + 0 < 70"},
    {"text", true, "state = 'CA' AND a > 50", "state = 'CA' AND a > 50"},
    {"text", true, "UPCASE(name[1,3]) = 'SMI'", "upper(substr(name, 1, 3)) = 'SMI'"},
    {"text", false, "LEN(TRIMB(name):'-':state)", "length(rtrim(name) || '-' || state)"},
};

std::string digits_of(double number) {
    std::array<char, 32> digits{};
    return {digits.data(),
            std::to_chars(digits.begin(), digits.end(), number, std::chars_format::fixed).ptr};
}

/// `count` of the table's numbers, as one dynamic array in each of ta and tb.
std::vector<item> one_array(const table& data, std::size_t count) {
    std::vector<item> made(1);
    for (std::size_t i = 0; i < count; ++i) {
        made[0].ta += digits_of(data.a[i % data.a.size()]) + dialex::mvbasic::value_mark;
        made[0].tb += digits_of(data.b[i % data.b.size()]) + dialex::mvbasic::value_mark;
    }
    return made;
}

} // namespace

void enter_mvbasic(const table& data) {
    static std::vector<item> items;
    for (const record& r : data.rows) {
        items.push_back({r.a, r.b, r.c, digits_of(r.a), digits_of(r.b), digits_of(r.c),
                         std::string(text_of(r.name)), std::string(text_of(r.state))});
    }
    for (const item_formula& each : item_formulas) {
        const auto program = dialex::mvbasic::compile<item>(each.mvbasic);
        const workload work{each.family, each.mvbasic};
        enter(work, "sqlite", {items.size()}, sqlite_scan(data, each.sql, each.is_filter));
        enter(work, "mv rows", shuffled(items), row_at_a_time(program, items, each.is_filter));
        enter(work, "mv structs", shuffled(items),
              in_blocks(program, std::span<const item>(items), each.is_filter));
    }
    static const std::vector<item> arrays[]{one_array(data, 2'000), one_array(data, 20'000)};
    for (const char* const text :
         {"SUM(MULS(ta, tb))", "LEN(OCONVS(ta, 'MD2,'))", "DCOUNT(REPLACE(ta, 1, -1; tb), @VM)"}) {
        const auto program = dialex::mvbasic::compile<item>(text);
        const workload work{"dynamic arrays", text};
        enter(work, "once", {2'000}, row_at_a_time(program, arrays[0], false));
        enter(work, "tenfold", {20'000}, row_at_a_time(program, arrays[1], false));
    }
}

} // namespace bench
