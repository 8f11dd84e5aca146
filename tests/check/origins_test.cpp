#include "helpers/every_path.hpp"

#include <bit>
#include <charconv>
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <random>

namespace origins {

struct pupil {
    char grade;
    std::optional<char> second;
    std::string list;
    std::string loose;
};

struct assay {
    float au;
    std::optional<float> ag;
    double cu;
};

struct account {
    std::int64_t id;
    std::int64_t parent;
    std::uint64_t hash;
    std::optional<std::int64_t> link;
};

} // namespace origins

BOOST_HANA_ADAPT_STRUCT(origins::pupil, grade, second, list, loose);
BOOST_HANA_ADAPT_STRUCT(origins::assay, au, ag, cu);
BOOST_HANA_ADAPT_STRUCT(origins::account, id, parent, hash, link);

template <>
inline constexpr std::array dialex::details_of<origins::pupil>{
    dialex::member_details{.member = "loose", .traits = {.case_insensitive = true}}};

namespace origins {
namespace {

using namespace host;
using dialex::data_type;
using dialex::field;

constexpr std::int64_t two_to_53 = std::int64_t{1} << 53;

const std::vector<pupil> pupils{{'A', 'B', "a,b,c", "a"},
                                {'7',
                                 {},
                                 "1\xFD"
                                 "2",
                                 "x"}};
const std::vector<assay> assays{{0.3F, 0.1F, 0.3}, {0.285F, {}, 1}};
const std::vector<account> accounts{{two_to_53, two_to_53 + 1, UINT64_MAX, {}},
                                    {two_to_53 + 1, two_to_53 + 1, UINT64_MAX - 1, INT64_MAX},
                                    {INT64_MIN, INT64_MIN + 1, 5, -two_to_53 - 1}};

} // namespace

TEST_CASE("a char is a letter beside text, and its code beside a number") {
    const paths<adv::policy, pupil> advantage(pupils);
    advantage.give<"grade = 'A'">("T|F");
    advantage.give<"grade > 64">("T|F");
    advantage.give<"grade">("A|7");
    advantage.give<"grade + 1">("66|56");
    advantage.give<"LOWER(grade) + second">("aB|");
    advantage.written(field<"loose"> == 'A', "T|F");
    advantage.parsed("grade $ 'XYZ7' .OR. INLIST(grade, 'B', 'C')", "F|T");
    advantage.parsed("COALESCE(second, '?') + IIF(grade > 64, grade, 'none')", "BA|?none");
    advantage.parsed("PADL(grade, 2) + STR(grade, 3)", " A 65| 7 55");
    advantage.written(field<"grade"> == 'A', "T|F");
    advantage.written(adv::contains(field<"list">, ','), "T|F");
    advantage.written(adv::iif(field<"grade"> > 64, 'y', 'n') + field<"loose">, "ya|nx");

    const paths<mm::policy, pupil> micromine(pupils);
    micromine.give<"[grade] = \"A\"">("1|0");
    micromine.give<"[grade] > 64">("1|0");
    micromine.parsed("#[grade] + [second] + LOWER([grade])", "ABa|77");
    micromine.parsed("IN([grade], \"B\", \"7\") & \"0\" <= [grade] <= \"9\"", "0|1");
    micromine.parsed("[second] = \"\"", "0|1");
    micromine.written(field<"loose"> + '-' + field<"grade">, "a-A|x-7");

    const paths<mv::policy, pupil> mvbasic(pupils);
    mvbasic.give<"grade = 'A'">("1|0");
    mvbasic.give<"grade + 1 : grade : second">("66AB|567");
    mvbasic.written(mv::field(field<"list">, ',', 2), "b|");
    mvbasic.written(mv::dcount(field<"list">, mv::value_mark), "1|2");
    mvbasic.written(mv::cat("x", mv::value_mark), "x\xFD|x\xFD");
    mvbasic.written(mv::len(mv::cat("x", '\0')), "2|2");
    mvbasic.written(field<"grade"> - '0', "17|7");

    static_assert(std::same_as<decltype(adv::compile<pupil, "grade">()(pupils[0])), double>);
    CHECK(adv::compile<pupil>("grade == ''").test({}));
}

TEST_CASE("a float meets a literal as the nearest float, and prints in its shortest form") {
    const paths<mm::policy, assay> micromine(assays);
    micromine.give<"[au] = 0.3">("1|0");
    micromine.give<"[au] <= 0.3 & !([au] > 0.3) & 0.285 <= [au] <= 0.3">("1|1");
    micromine.give<"#[au] + \"/\" + [ag]">("0.3/0.1|");
    micromine.parsed("-[au] = -0.3 | [au] = \"0.285\"", "1|1");
    micromine.parsed("IN([ag], 0.2, 0.1)", "1|0");
    micromine.parsed("MAX([au], [ag], 0.29) <= 0.3 & CUTHIGHS([au], 5) <= 0.3", "1|1");
    micromine.parsed("(if [cu] < 1 then [au] else 0.3 fi) = 0.3", "1|1");
    micromine.parsed("ROUND([au], 2)", "0.3|0.29");
    micromine.written(field<"au"> <= 0.3, "1|1");

    const paths<adv::policy, assay> advantage(assays);
    advantage.give<"au = 0.3">("T|F");
    advantage.give<"au">("0.3|0.285");
    advantage.give<"LTRIM(STR(au)) + STR(au, 13, 10)">("0.3 0.3000000000|0.285 0.2850000000");
    advantage.parsed("COALESCE(ag, 0.1) = 0.1 .AND. au < 1" + std::string(50, '0'), "T|T");
    advantage.written(field<"au"> == 0.3F, "T|F");

    const paths<mv::policy, assay> mvbasic(assays);
    mvbasic.give<"au : ' ' : ag : ' ' : au * 10">(".3 .1 3|.285  2.85");
    mvbasic.parsed("au = 0.30000001", "1|0");
    mvbasic.written(field<"au"> == 0.3F, "1|0");

    // Arithmetic, and a comparison with a double member, take it as C++ does.
    CHECK(adv::compile<assay>("au * 2").number(assays[0]) == double{0.3F} * 2);
    CHECK(adv::compile<assay>("au > cu").test(assays[0]));
    CHECK(adv::compile<assay>("au")(assays[0]) == 0.3);
}

TEST_CASE("the shortest form of a float is that of std::to_chars") {
    std::mt19937 random(1);
    std::size_t wrong = 0;
    for (std::uint32_t i = 0; i < 30'000; ++i) {
        const auto drawn = static_cast<std::uint32_t>(random());
        const auto single = std::bit_cast<float>(i < 255 ? i << 23 : i < 600 ? i - 255 : drawn);
        char digits[32]{};
        std::to_chars(digits, digits + 31, single, std::chars_format::scientific);
        const double wanted = std::strtod(digits, nullptr);
        wrong += std::isnan(single) || dialex::value(single) == wanted ? 0U : 1U;
    }
    CHECK(wrong == 0);
}

TEST_CASE("a 64-bit integer is exact when it is printed or compared") {
    const std::string ids = "9007199254740992|9007199254740993|-9223372036854775808";
    const std::string hashes = "18446744073709551615|18446744073709551614|5";

    const paths<adv::policy, account> advantage(accounts);
    advantage.give<"id">(ids);
    advantage.give<"hash">(hashes);
    advantage.give<"id = 9007199254740993">("F|T|F");
    advantage.give<"id < parent">("T|F|T");
    advantage.give<"hash >= 18446744073709551615">("T|F|F");
    advantage.give<"LTRIM(STR(id, 25))">(ids);
    advantage.parsed("PADR(hash, 20, '.') = LTRIM(TRANSFORM(hash, REPEAT('9', 20)))", "T|T|T");
    advantage.parsed("LTRIM(STR(link))", "|9223372036854775807|-9007199254740993");
    advantage.parsed("9007199254740993 > id .AND. id <> -9223372036854775807", "T|F|T");
    advantage.parsed("INLIST(link, 9223372036854775806, -9007199254740993)", "|F|T");
    advantage.parsed("COALESCE(link, parent)",
                     "9007199254740993|9223372036854775807|-9007199254740993");
    advantage.parsed("hash < 18446744073709551616", "T|T|T");
    advantage.written(field<"id"> == two_to_53 + 1, "F|T|F");
    advantage.written(field<"hash"> == UINT64_MAX - 1, "F|T|F");

    const paths<mm::policy, account> micromine(accounts);
    micromine.give<"#[id]">(ids);
    micromine.give<"9007199254740992 < [id] <= 9007199254740993">("0|1|0");
    micromine.parsed("[id] != [parent]", "1|0|1");
    micromine.parsed("\"\" + [link]", "|9223372036854775807|-9007199254740993");

    const paths<mv::policy, account> mvbasic(accounts);
    mvbasic.give<"hash">(hashes);
    mvbasic.give<"hash = 18446744073709551614">("0|1|0");
    mvbasic.parsed("id", ids);

    // Arithmetic is the dialect's, as are two literals.
    advantage.parsed("id + 0 = 9007199254740993 .AND. 9007199254740993 = 9007199254740992",
                     "T|T|F");
    const auto id = adv::compile<account>("id");
    CHECK(id.result_type() == data_type::number);
    CHECK(to_string(id(accounts[1])) == "9007199254740993");
    CHECK(mm::compile<account>("[id] / 10 ^ 3").text({1'700'000'000'000'000'000, 0, 0, {}}) ==
          "1.7e+15");
    CHECK(mm::compile<account>("[id]").text({1'700'000'000'000'001, 0, 0, {}}) ==
          "1700000000000001");
}

TEST_CASE("columns and values of these types are read likewise, however they are declared") {
    const std::vector<float> grades{0.3F, 0.4F};
    const std::vector<std::uint64_t> hashes{UINT64_MAX, UINT64_MAX - 1};
    const std::vector<char> letters{'A', 'B'};
    const char* const text = "au <= 0.3 .AND. id = 18446744073709551615 .AND. grade = 'A'";
    for (const bool declared : {false, true}) {
        const auto layout = dialex::schema()
                                .add("au", data_type::number, {.single_precision = declared})
                                .add("id", declared ? data_type::decimal : data_type::number)
                                .add("grade", declared ? data_type::decimal : data_type::text,
                                     {.letter = declared});
        dialex::columns table(layout, 2);
        table.bind("au", grades).bind("id", hashes).bind("grade", letters);
        CHECK(adv::compile(layout, text).filter(table) == indexes{0});
        CHECK(adv::compile(layout, "id = 18446744073709551614").filter(table) == indexes{1});
        const std::vector<dialex::value> row{0.3F, UINT64_MAX, declared ? dialex::value('A') : "A"};
        CHECK(adv::compile(layout, text).test(row));
        CHECK(adv::compile(layout, "id").text(row) == "18446744073709551615");
    }
    const auto any = dialex::schema().add("id", data_type::any);
    CHECK_FALSE(
        adv::compile(any, "id = 9007199254740993").test(std::vector<dialex::value>{two_to_53}));
}

} // namespace origins
