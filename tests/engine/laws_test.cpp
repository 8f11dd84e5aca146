#include "helpers/agreement.hpp"
#include "helpers/catch.hpp"
#include "helpers/generator.hpp"

#include <bit>

namespace {

using helpers::dialect;
using helpers::language;
using helpers::sample;
namespace chrono = std::chrono;

const language adt{.dialect = dialect::advantage,
                   .advantage = {.table = dialex::advantage::table_type::adt}};

/// Each law is a filter that must keep every row.
void check_laws(const language& given, const std::vector<sample>& rows,
                std::initializer_list<const char*> laws) {
    for (const char* const law : laws) {
        const auto program = given.compile(law);
        const auto broken = std::find_if_not(rows.begin(), rows.end(),
                                             [&](const sample& row) { return program.test(row); });
        INFO(law << " on row " << broken - rows.begin());
        CHECK(broken == rows.end());
    }
}

/// E, D and TS hold one day, and A, B and C its year, month and day as std::chrono has them.
std::vector<sample> days_from(chrono::year first) {
    helpers::generator random(7);
    const chrono::sys_days begin = first / 1 / 1;
    const auto span = (chrono::sys_days(chrono::year(9999) / 12 / 31) - begin).count();
    std::vector<sample> rows(helpers::rounds(400));
    for (std::size_t i = 0; i < rows.size(); ++i) {
        sample& row = rows[i];
        row.E = begin + chrono::days(i < 2 ? static_cast<std::int64_t>(i) * span
                                           : static_cast<std::int64_t>(
                                                 random.below(static_cast<std::size_t>(span))));
        row.D = row.E;
        row.A = static_cast<int>(row.D.year());
        row.B = static_cast<unsigned>(row.D.month());
        row.C = static_cast<unsigned>(row.D.day());
        row.TINY = static_cast<std::int8_t>(chrono::weekday(row.E).iso_encoding());
        row.I = static_cast<int>(random.below(86400));
        row.TS = row.E + chrono::seconds(row.I);
    }
    return rows;
}

/// Up to `most` bytes, a third of them marks.
std::string array_of(helpers::generator& random, std::size_t most) {
    std::string made(random.below(most + 1), ' ');
    std::generate(made.begin(), made.end(),
                  [&] { return random.pick(std::string_view("abcxyz\xFC\xFD\xFE")); });
    return made;
}

} // namespace

TEST_CASE("dates and times survive every spelling") {
    const std::vector<sample> days = days_from(chrono::year(1));
    for (const char* const format : {"MM/DD/CCYY", "dd.mm.yyyy", "CCYYMMDD"}) {
        check_laws({.dialect = dialect::advantage, .advantage = {.date_format = format}}, days,
                   {"CTOD(DTOC(D)) = E", "TSTOD(CTOTS(DTOC(D) + ' 1:02')) = E"});
    }
    check_laws({dialect::advantage}, days,
               {"STOD(DTOS(D)) = E", "YEAR(E) = A .AND. MONTH(E) = B .AND. DAY(E) = C",
                "DAYOFWEEK(E) = TINY % 7 + 1", "STOD('00010101') + (D - STOD('00010101')) = D",
                "STOTS(DTOS(D) + ' ' + RIGHT(TTOC(TS, 3), 8)) = TS",
                "CREATETIMESTAMP(A, B, C, HOUR(TS), MINUTE(TS), SECOND(TS), 0) = TS"});
    check_laws({dialect::mvbasic}, days_from(chrono::year(1841)),
               {"ICONV(OCONV(D, 'D'), 'D') = E", "ICONV(OCONV(D, 'D4/'), 'D') = E",
                "ICONV(OCONV(D, 'D4.E'), 'DE') = E", "ICONV(OCONV(D, 'D4-YMD'), 'D') = E",
                "OCONV(E, 'DY') = A AND OCONV(E, 'DM') = B AND OCONV(E, 'DD') = C",
                "OCONV(E, 'DW') = TINY", "ICONV(OCONV(I, 'MTS'), 'MT') = I",
                "ICONV(OCONV(I, 'MTHS'), 'MT') = I"});
}

TEST_CASE("the bytes of a key never change") {
    // Users store these. Whatever makes this test fail breaks their indexes.
    const std::pair<std::string, std::string> keys[]{
        {"'ab '", "616220"},
        {"CHAR2HEX('00ff')", "00FF"},
        {"1", "BFF0000000000000"},
        {"-1", "400FFFFFFFFFFFFF"},
        {"I + 2.5", "C004000000000000"},
        {"0", "8000000000000000"},
        {"-A", "8000000000000000"},
        {"STOD('20000101')", "C142B42C80000000"},
        {".T.", "54"},
        {".F.", "46"},
        {"CTOT('01:00:00.001')", "0036EE81"},
        {"STOTS('20000101 01:00')", "002568590036EE80"},
        {"OA", "0000000000000000"},
        {"OD", "0000000000000000"},
        {"STOD('')", "0000000000000000"},
        {"STOTS('')", "0000000000000000"},
        {"OL", "00"},
        {"IIF(L, TM, NULL)", "00000000"},
        {"OS", ""},
        {"NULL", ""},
    };
    for (const auto& [part, bytes] : keys) {
        INFO(part);
        CHECK(adt.run("HEX2CHAR((" + part + ") ; '')") == '"' + bytes + '"');
    }
    const auto padded =
        dialex::schema().add("T", dialex::data_type::text, {.nullable = true, .width = 3});
    CHECK(adt.compile(padded, "HEX2CHAR(T ; 'z')").text(std::vector<dialex::value>(1)) ==
          "0000007A");
}

TEST_CASE("keys sort as their values do, with NULL first") {
    helpers::generator random(8);
    const auto fresh = [&] {
        sample row = random.row(false);
        const auto any = std::bit_cast<double>(random.bits());
        row.A = std::isfinite(any) && random.one_in(2) ? any : row.A;
        return row;
    };
    const auto check_order = [&](const char* key, auto values) {
        const auto program = adt.compile(key);
        std::size_t misplaced = 0;
        for (std::size_t round = 0; round < helpers::rounds(200); ++round) {
            const sample a = fresh();
            const sample b = fresh();
            const dialex::value first = program(a);
            const dialex::value second = program(b);
            const auto by_bytes =
                first.get<dialex::raw_view>().bytes <=> second.get<dialex::raw_view>().bytes;
            misplaced += by_bytes == (values(a) <=> values(b)) ? 0U : 1U;
        }
        INFO(key);
        CHECK(misplaced == 0);
    };
    check_order("A ; S", [](const sample& r) { return std::tie(r.A, r.S); });
    check_order("OL ; OI ; OD ; A",
                [](const sample& r) { return std::tie(r.OL, r.OI, r.OD, r.A); });
    check_order("L ; TS", [](const sample& r) { return std::tie(r.L, r.TS); });
    check_order("M ; TM", [](const sample& r) { return std::tie(r.M, r.TM); });
    check_order("DESCEND(I) ; E", [](const sample& r) { return std::tuple(-r.I, r.E); });
}

TEST_CASE("insert, replace, extract and delete obey their laws") {
    helpers::generator random(9);
    std::vector<sample> rows(helpers::rounds(300));
    for (sample& row : rows) {
        row.S = array_of(random, 24);
        row.CI = "new";
        for (double* const index : {&row.A, &row.B, &row.C}) {
            *index = static_cast<double>(1 + random.below(4));
        }
    }
    check_laws(
        {dialect::mvbasic}, rows,
        {"REPLACE(S, A; CI)<A> = CI", "REPLACE(S, A, B; CI)<A, B> = CI",
         "REPLACE(S, A, B, C; CI)<A, B, C> = CI", "INSERT(S, A, B, C; CI)<A, B, C> = CI",
         "S<A, B, C> = EXTRACT(S, A, B, C)",
         "S<A, B, C> = FIELD(FIELD(FIELD(S, @FM, A), @VM, B), @SM, C)",
         "REPLACE(S, A, B; CI) = REPLACE(S, A; REPLACE(S<A>, 1, B; CI))",
         "REPLACE(REPLACE(S, A, B, C; 'old'), A, B, C; CI) = REPLACE(S, A, B, C; CI)",
         "REPLACE(S, A, B; CI)<A, B + C> = S<A, B + C>", "REPLACE(S, A + B, C; CI)<A> = S<A>",
         "S<A, B, C> = '' OR REPLACE(S, A, B, C; S<A, B, C>) = S",
         "INSERT(S, A; CI)<A + B> = S<A + B - 1>", "DELETE(S, A, B)<A, B + C - 1> = S<A, B + C>",
         "A > DCOUNT(S, @FM) OR DELETE(INSERT(S, A; CI), A) = S",
         "S<A, B, C> = '' OR DELETE(INSERT(S, A, B, C; CI), A, B, C) = S",
         "A <= DCOUNT(S, @FM) OR DELETE(S, A) = S",
         "DCOUNT(REPLACE(S, -1; CI), @FM) = DCOUNT(S, @FM) + 1",
         "REPLACE(S, A, -1; CI)<A, DCOUNT(S<A>, @VM) + 1> = CI"});
}
