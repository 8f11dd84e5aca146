#include "helpers/every_path.hpp"

#include <cmath>
#include <optional>
#include <random>

namespace spelling {

struct core {
    std::string name;
    double x;
    double odd;
};

} // namespace spelling

BOOST_HANA_ADAPT_STRUCT(spelling::core, name, x, odd);

template <>
inline constexpr std::array dialex::details_of<spelling::core>{
    dialex::member_details{.member = "odd", .name = "a] + [x"}};

namespace spelling {
namespace {

using namespace host;
using dialex::field;

inline constexpr auto close_enough = dialex::define<dialex::op::equal>(
    [](double a, double b) noexcept { return a - b < 1e-9 && b - a < 1e-9; });
inline constexpr auto never_differ = dialex::define<dialex::op::not_equal>(
    [](double /*a*/, double /*b*/) noexcept { return false; });
inline constexpr auto same_length = dialex::define<dialex::op::equal>(
    [](std::string_view a, std::string_view b) noexcept { return a.size() == b.size(); });

inline constexpr auto eager_iif = dialex::define<"IIF">(
    [](bool condition, double yes, double no) noexcept { return condition ? -yes : -no; });
inline constexpr auto near_any = dialex::define<"IN">(
    [](double x, double other) noexcept { return x - other < 1 && other - x < 1; });

template <class Policy, const auto&... Rules>
struct changed : Policy {
    using rules = typename Policy::rules::template with<Rules...>;
};

template <class Policy>
void reads_back(const std::string& text) {
    const auto piece = dialex::compile<Policy, core>(field<"name"> == text);
    const auto again = dialex::compile<Policy, core>(piece.to_string());
    INFO(piece.to_string());
    CHECK(
        (again.test({text, 0, 0}) && !again.test({text + "z", 0, 0}) && piece.test({text, 0, 0})));
}

} // namespace

TEST_CASE("to_string reads back, whatever a text holds") {
    const std::string_view parts[]{"\"",           "'",        "\\",     "\n",
                                   "\r",           " | ",      "a",      "\xE2\x80\x9C",
                                   "\xE2\x80\x9D", "\xE2\x80", {"\0", 1}};
    std::mt19937 random(1);
    for (int round = 0; round < 150; ++round) {
        std::string text;
        for (auto count = random() % 6; count > 0; --count) {
            text += parts[random() % std::size(parts)];
        }
        reads_back<adv::policy>(text);
        reads_back<mm::policy>(text);
        reads_back<mv::policy>(text);
    }
    CHECK(mm::compile<core>(field<"name"> == "6\" core").to_string() ==
          "([name] = \"6\"\" core\")");
    CHECK(adv::compile<core>(field<"name"> == "5'6\"").to_string() == "(name == (\"5'6\" + '\"'))");
    paths<mm::policy, core>(std::vector<core>(1)).give<"\"a\"\"b\" + \"\"\"\"">("a\"b\"");
    paths<mm::policy, core>(std::vector<core>(1)).written(dialex::literal<"a\"\"b">, "a\"\"b");
}

TEST_CASE("to_string keeps the type of every other value, or says that it cannot") {
    const std::vector<core> rows{{"a", 1, 2}};
    const paths<adv::policy, core> advantage(rows);
    advantage.written(adv::hex2char(dialex::raw_view{"\"'\xFF"} + field<"name">), "2227FF61");
    advantage.written(field<"x"> != std::optional<double>(), "");
    paths<mm::policy, core>(rows).written(field<"x"> < HUGE_VAL, "0");
    const paths<mv::policy, core> mvbasic(rows);
    mvbasic.written(mv::cat(dialex::time_of_day{1'500}, dialex::calendar_date{}), "1.50");
    mvbasic.written(mv::cat(dialex::calendar_date::from_parts(1800, 1, 1), ""), "-61359");

    CHECK(refusal([] { return adv::compile<core>(field<"x"> < HUGE_VAL).to_string(); }) ==
          "illegal_value: Advantage has no way to write the number inf");
    CHECK(refusal([] { return mm::compile<core>(field<"a] + [x">).to_string(); }) ==
          "syntax: Micromine has no way to write the name `a] + [x`");
}

TEST_CASE("a null const char* is NULL") {
    const char* const none = nullptr;
    const std::vector<core> rows{{"a", 0, 0}, {"", 0, 0}};
    paths<adv::policy, core>(rows).written(field<"name"> == none, "|");
    paths<mm::policy, core>(rows).written(field<"name"> == none, "0|1");
    paths<mv::policy, core>(rows).written(field<"name"> == none, "0|1");
    CHECK(dialex::value(none).is_null());

    const auto typed = adv::compile<core>(field<"name"> == none);
    static_assert(std::same_as<decltype(typed(rows[0])), bool>);
    CHECK_FALSE(typed.test(rows[0]));
    CHECK(refusal([&] { return typed(rows[0]); }).starts_with("illegal_value: a null pointer"));
}

TEST_CASE("a policy replaces a lazy or variadic function as it does any other") {
    const core row{"ab", 0.5, 0};
    CHECK(dialex::compile<changed<adv::policy, eager_iif>, core, "IIF(x > 0, 1, 2)">().number(
              row) == -1);
    CHECK(dialex::compile<changed<adv::policy, eager_iif>, core, "IIF(x > 0, name, 'z')">().text(
              row) == "ab");
    CHECK(
        dialex::compile<changed<mm::policy, near_any>, core, "IN([x], 1) & !IN([x], 1, 2)">().test(
            row));
}

TEST_CASE("a policy that replaces `=` changes what is defined by it") {
    const core row{"ab", 0.1 + 0.2, 0};
    using tolerant = changed<adv::policy, close_enough>;
    CHECK(dialex::compile<tolerant, core, "x = 0.3 .AND. x == 0.3 .AND. !(x <> 0.3)">().test(row));
    CHECK(dialex::compile<changed<mm::policy, close_enough>, core, "!([x] != 0.3) & [x] != NIL">()
              .test(row));
    CHECK(dialex::compile<changed<mv::policy, same_length>, core, "NOT(name # 'xy')">().test(row));

    // Its own `<>`, and Advantage's `==` on text, prevail.
    using contrary = changed<adv::policy, same_length, never_differ>;
    CHECK(dialex::compile<contrary, core, "!(x <> 5) .AND. !(name <> 'xy') .AND. !(name == 'xy')">()
              .test(row));
}

} // namespace spelling
