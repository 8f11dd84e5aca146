#include "helpers/every_path.hpp"

#include <boost/hana/adapt_struct.hpp>

#include <array>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace {

namespace adv = dialex::advantage;
using dialex::field;

struct site {
    std::optional<std::string> region;
    std::optional<double> qty;
    std::optional<dialex::calendar_date> day;
    std::optional<dialex::timestamp> seen;
    std::optional<bool> open;
};

} // namespace

BOOST_HANA_ADAPT_STRUCT(site, region, qty, day, seen, open);

template <>
inline constexpr std::array<dialex::member_details, 2> dialex::details_of<site>{
    {{.member = "region", .traits = {.nullable = true, .width = 6}},
     {.member = "qty", .traits = {.nullable = true, .width = 7, .decimals = 2}}}};

namespace {

constexpr adv::options adt{.date_format = "DD.MM.YY", .table = adv::table_type::adt};
constexpr auto wednesday = dialex::calendar_date::from_parts(2020, 9, 2);
const std::vector<site> sites{{"Nordic", 3, wednesday, {{wednesday, {1}}}, true}, {}};

std::string zeros_then_x(std::size_t count) {
    return std::string(count, '\0') + 'x';
}

} // namespace

TEST_CASE("computed NULL text takes as many bytes of a key as a full value") {
    constexpr std::pair<const char*, std::size_t> widths[]{
        {"region", 6},
        {"UPPER(region)", 6},
        {"lower(region)", 6},
        {"UPPERW(LOWERW(region))", 6},
        {"LTRIM(RTRIM(TRIM(ALLTRIM(region))))", 6},
        {"REVERSE(DESCEND(region))", 6},
        {"COLLATE(region, 'ads_default_ci')", 6},
        {"region + 'ab' - region", 14},
        {"region + SPACE(0) + SPACE(2)", 8},
        {"LEFT(region, 2)", 2},
        {"LEFT(region, 9)", 6},
        {"LEFT(region, -1)", 0},
        {"RIGHT(region, 1 + 1)", 2},
        {"RIGHT(region, -1)", 6},
        {"SUBSTR(region, 3)", 4},
        {"SUBSTR(region, 0)", 6},
        {"SUBSTR(region, -2)", 2},
        {"SUBSTR(region, 5, 3)", 2},
        {"SUBSTR(region, 9)", 0},
        {"REPEAT(region, 2)", 12},
        {"PADL(qty, 5)", 5},
        {"PADR(region, 9, '*')", 9},
        {"PAD(day, 3) + PADC(region, 4)", 7},
        {"STR(qty)", 7},
        {"STR(qty * 1.5)", 14},
        {"STR(YEAR(day))", 5},
        {"STR(qty, 0)", 10},
        {"STRZERO(qty, 5, 1)", 5},
        {"STR(VAL(region))", 3},
        {"STR(IIF(open, LEN(region), 2))", 10},
        {"DTOS(day)", 8},
        {"DTOC(day)", 8},
        {"DTOC(day, 1)", 8},
        {"TTOC(seen, 1)", 14},
        {"TTOC(seen, 2)", 6},
        {"TTOC(seen, 3)", 19},
        {"TIME() + region", 14},
        {"DAYNAME(day) + MONTHNAME(day)", 18},
        {"SYS(11, day)", 7},
        {"SOUNDEX(region)", 4},
        {"CHR(qty) + I2BIN(qty) + L2BIN(qty)", 7},
        {"HEX2CHAR(region)", 12},
        {"BASE64ENCODE(region + 'a')", 12},
        {"HEX2CHAR(qty;open) + region", 24},
        {"TRANSFORM(region, '@!')", 6},
        {"TRANSFORM(region, 'XXXXXXXX')", 6},
        {"TRANSFORM(region, '@R XXX-XXXX')", 8},
        {"TRANSFORM(qty, '9,999')", 5},
        {"TRANSFORM(qty, '@B')", 7},
        {"TRANSFORM(day, '@E')", 8},
        {"TRANSFORM(open, 'Y')", 1},
        {"IIF(open, region, 'a')", 6},
        {"IF(open, STR(qty, 4), SPACE(3))", 4},
        {"IIF(open, IIF(open, SUBSTR(region, -3), ''), 'a')", 3},
        {"COALESCE(region, NULL)", 6},
        {"NEWIDSTRING('N') + region", 38}};
    for (const auto& [text, width] : widths) {
        INFO(text);
        const std::string source = std::string("(") + text + ");'x'";
        const auto key = adv::compile<site>(source, adt);
        CHECK(key.text(sites[0]).size() == width + 1);
        CHECK(key.text(sites[1]) == zeros_then_x(width));
        if (source.find("NEWID") == source.npos && source.find("TIME") == source.npos) {
            CHECK(helpers::disagreement(helpers::executable_of(key), helpers::source_of(sites))
                      .empty());
        }
    }
}

TEST_CASE("the width of NULL text is the same on the typed paths, and under a host's function") {
    CHECK(adv::compile<site, "UPPER(region);'x'", adt>().text({}) == zeros_then_x(6));
    const auto part = adv::left(field<"region">, 2) + '-' +
                      adv::iif(field<"open">, "abc", adv::str(field<"qty">, 4));
    CHECK(adv::compile<site, adt>(adv::join(part, "x")).text({}) == zeros_then_x(7));

    dialex::functions hosted;
    hosted.add("UPPER", [](std::string_view text) { return std::string(text); });
    CHECK(adv::compile<site>("UPPER(region);'x'", adt, hosted).text({}) == zeros_then_x(6));
}

TEST_CASE("a width that needs a NULL count, or a branch that has not run, is nothing") {
    for (const char* const text : {"LEFT(region, qty);'x'", "IIF(open, SPACE(qty), '');'x'"}) {
        CHECK(adv::compile<site>(text, adt).text({}) == "x");
    }
}
