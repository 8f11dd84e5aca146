#include "helpers/every_path.hpp"

#include <boost/hana/adapt_struct.hpp>

#include <optional>
#include <random>
#include <set>
#include <string>
#include <vector>

namespace {

namespace adv = dialex::advantage;
using dialex::data_type;

struct memo {
    std::string title;
    std::optional<std::string> body;
    int pages;
};

const auto two_texts = dialex::schema().add("S", data_type::text).add("C", data_type::text);

std::string searched(const std::string& text, const std::string& condition,
                     const adv::options& options = {}) {
    const auto got = dialex::attempt([&] {
        const std::vector<dialex::value> row{text, condition};
        return adv::compile(two_texts, "CONTAINS(S, C)", options).text(row);
    });
    return got ? *got : std::string(name_of(got.error().kind()));
}

std::string repeated(const std::string& part, std::size_t count) {
    std::string whole;
    while (count-- > 0) {
        whole += part;
    }
    return whole;
}

/// A condition over a text of one-letter words, with its result worked out the slow way.
struct modelled {
    std::string condition;
    bool holds = false;
    std::set<int> places{};
};

modelled random_condition(std::mt19937& random, const std::string& letters, int depth) {
    const auto choice = depth == 0 ? 0 : random() % 6;
    if (choice == 0) {
        modelled made{"\""};
        std::string phrase;
        for (auto count = 1 + random() % 4; count > 0; --count) {
            phrase += "aab"[random() % 3];
            made.condition += {phrase.back(), ' '};
        }
        for (auto at = letters.find(phrase); at != letters.npos;
             at = letters.find(phrase, at + 1)) {
            for (std::size_t i = 0; i < phrase.size(); ++i) {
                made.places.insert(static_cast<int>(at + i));
            }
        }
        return {made.condition + '"', !made.places.empty(), made.places};
    }
    const modelled left = random_condition(random, letters, depth - 1);
    if (choice == 1) {
        return {"(NOT " + left.condition + ")", !left.holds};
    }
    const modelled right = random_condition(random, letters, depth - 1);
    const auto distance = static_cast<int>(random() % 4);
    const std::string sign = choice == 2   ? " "
                             : choice == 3 ? " OR "
                                           : " NEAR(" + std::to_string(distance) + ") ";
    modelled made{"(" + left.condition + sign + right.condition + ")"};
    if (choice <= 3) {
        made.holds = choice == 2 ? left.holds && right.holds : left.holds || right.holds;
        if (made.holds) {
            made.places = left.places;
            made.places.insert(right.places.begin(), right.places.end());
        }
        return made;
    }
    for (const int a : left.places) {
        for (const int b : right.places) {
            if (std::abs(a - b) <= distance) {
                made.places.insert({a, b});
                made.holds = true;
            }
        }
    }
    return made;
}

} // namespace

BOOST_HANA_ADAPT_STRUCT(memo, title, body, pages);

TEST_CASE("CONTAINS gives the same on every path") {
    const host::paths<adv::policy, memo> on(
        {{"Green tea", "with honey, hot", 7}, {"Honey", std::nullopt, 7}, {"", "green; honey", 7}});
    on.give<"CONTAINS(body, 'hon* NEAR(1) hot')">("T||F");
    on.give<"CONTAINS(*, 'green honey NOT 7')">("T|F|T");
    on.written(adv::contains_words(adv::every_field, "green NEAR honey"), "F|F|T");
    on.parsed("CONTAINS(body, title)", "F||illegal_value");

    static_assert(!dialex::valid_literal<adv::policy, memo, "CONTAINS(body, 'a AND')">);
    static_assert(adv::compile<dialex::no_fields, "CONTAINS('a b', 'B NEAR a')">().test({}));
}

TEST_CASE("CONTAINS agrees with a slow model") {
    const auto search = adv::compile(two_texts, "CONTAINS(S, C)");
    std::mt19937 random(13);
    int held = 0;
    for (int round = 0; round < 3000; ++round) {
        std::string letters;
        std::string text;
        for (auto count = random() % 30; count > 0; --count) {
            letters += "aaabbc"[random() % 6];
            text += {letters.back(), ' '};
        }
        const modelled wanted = random_condition(random, letters, 3);
        INFO(text << ": " << wanted.condition);
        const std::vector<dialex::value> row{text, wanted.condition};
        REQUIRE(search.test(row) == wanted.holds);
        held += wanted.holds ? 1 : 0;
    }
    CHECK((held > 600 && held < 2400));
}

TEST_CASE("CONTAINS ignores case by the collation, or in UTF-8") {
    CHECK(searched("Un CAFÉ, ПОЖАЛУЙСТА\xC3", "café пожалуй*") == "T");
    CHECK(searched("CAF\xC9", "caf\xE9") == "F");
    adv::collation western;
    western.upper[0xE9] = 0xC9;
    CHECK(searched("CAF\xC9", "caf\xE9", {.collation = &western}) == "T");
}

TEST_CASE("CONTAINS is linear in the text, and bounded in the rest") {
    const std::string text = repeated("a ", 200'000) + "b";
    const std::string phrase = '"' + repeated("a ", 50'000) + '"';
    CHECK(searched(text, phrase + " NEAR(1) b") == "T");
    CHECK(searched(repeated("a", 400'000), '*' + repeated("a", 100'000) + "b*") == "F");
    CHECK(searched("a", repeated("b OR ", 20'000) + "a") == "T");
    CHECK(searched(text, repeated("a ", 30), {.limits = {.work = 10'000'000}}) == "limit");
    CHECK(searched(text, "a", {.limits = {.memory = 100'000}}) == "limit");
    CHECK(searched("a", repeated("(", 128) + "a" + repeated(")", 128)) == "T");
    CHECK(searched("a", repeated("(", 100'000)) == "limit");
    CHECK(searched("a", repeated("a NEAR ", 100'000) + "a") == "limit");
}

TEST_CASE("a wrong search condition is told by its place") {
    const auto refusal = [](const std::string& condition) {
        return host::refusal(
            [&] { return adv::compile<memo>("CONTAINS(*, '" + condition + "')"); });
    };
    CHECK(refusal("a \"b") == "illegal_value: at position 3 of the search condition `a \"b`, this "
                              "phrase has no closing quote");
    CHECK(refusal("a near (b)") ==
          "illegal_value: at position 9 of the search condition `a near (b)`, brackets after NEAR "
          "hold its distance; for a group, write NEAR() (a OR b)");
}

TEST_CASE("the * of CONTAINS is every text field, in programs and in trees") {
    const auto fields = dialex::schema()
                            .add("A", data_type::text)
                            .add("N", data_type::number, {.written_field = 2})
                            .add("N", data_type::text)
                            .add("#own", data_type::text)
                            .add("X", data_type::any);
    const auto program = adv::compile(fields, "CONTAINS(*, 'a x')");
    CHECK(program.fields() == std::vector<std::string>{"A", "X"});
    CHECK(program.test(std::vector<dialex::value>{"a", 1, "1", "", "x"}));
    CHECK(!program.test(std::vector<dialex::value>{"a", 1, "x", "x", 2}));
    CHECK(program.warnings().empty());
    CHECK(adv::compile<dialex::no_fields>("CONTAINS(*, 'a')").warnings().size() == 1);

    const adv::tree parsed = adv::parse("contains( * , A)");
    CHECK(parsed.fields() == std::vector<std::string>{"A"});
    CHECK(adv::print(parsed.renamed("a", "B")) == "contains(*, B)");
    const adv::tree sign = parsed.subtree(parsed.nodes()[0]);
    CHECK(sign == adv::tree(dialex::ast::constant{"*"}));
    CHECK(adv::tree(dialex::ast::call{"contains"}, {sign, adv::parse("A")}) == parsed);
    CHECK(adv::print(adv::tree(adv::contains_words(adv::every_field, "a"))) ==
          "CONTAINS(*, \"a\")");
    CHECK(host::refusal([&] { return adv::compile(fields, sign); }) ==
          "syntax: `*` can only be the first argument of the built-in CONTAINS");
    CHECK(host::refusal([&] { return !sign; }).starts_with("syntax"));
}

TEST_CASE("a wildcard that = takes literally gets a warning") {
    const auto fields =
        dialex::schema().add("S", data_type::text).add("FLAG", data_type::text, {.width = 1});
    const auto doubts = [&](const char* text) { return adv::compile(fields, text).warnings(); };
    for (const char* const text : {"S = 'Sm*'", "S <> 'a?c'", "'*son' = UPPER(S)", "S = '*'"}) {
        INFO(text);
        CHECK(doubts(text).size() == 1);
    }
    CHECK(doubts("S == 'Sm*' OR '*' $ S OR S > 'a?' OR FLAG = '*' OR INLIST(S, '?')").empty());
    CHECK(doubts("S = 'Sm*'").at(0).message.starts_with("the `*` in `Sm*` is compared as it"));
    CHECK(adv::compile<memo, "title = 'a*'">().warnings().size() == 1);
}
