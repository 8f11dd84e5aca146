#include "helpers/every_path.hpp"

#include <cstdint>
#include <functional>
#include <numeric>
#include <optional>
#include <span>

namespace extensions {

struct sale {
    double x;
    std::optional<double> bonus;
    std::string name;
    float au;
};

} // namespace extensions

BOOST_HANA_ADAPT_STRUCT(extensions::sale, x, bonus, name, au);

namespace extensions {
namespace {

using namespace host;
using dialex::effect;
using dialex::field;
using dialex::host_function;
using dialex::parameter;
using dialex::value;

const std::vector<sale> sales{{5, 2, "Ann", 0.3F}, {50, {}, "", 0.4F}};

constexpr auto total = host_function<"TOTAL", effect::none>(
    [](std::span<const double> all) { return std::accumulate(all.begin(), all.end(), 0.0); });
constexpr auto kind = host_function<"KIND", effect::none>(
    [](const value& any) { return std::string(name_of(any.type())); });
constexpr auto nz =
    host_function<"NZ", effect::none>([](std::optional<double> x) { return x.value_or(-1); });
constexpr auto last = host_function<"LAST", effect::none>(
    [](const std::vector<value>& all) { return all.empty() ? value() : all.back(); });

/// How many rows the block evaluator settles.
std::size_t settled(const dialex::program<sale>& program) {
    std::vector<std::size_t> kept;
    dialex::detail::stop_at_first_error stop;
    return helpers::executable_of(program).filter(helpers::source_of(sales), kept,
                                                  dialex::detail::handler_ref::to(stop),
                                                  helpers::strategy::fastest);
}

} // namespace

TEST_CASE("a parameter is read at each call") {
    double limit = 100;
    std::string prefix = "B";
    dialex::functions hosted;
    hosted.add("LIMIT", std::cref(limit)).add(parameter<"prefix">(std::cref(prefix)));
    const std::vector<dialex::program<sale>> programs{
        adv::compile<sale>(field<"x"> > std::cref(limit) ||
                           adv::eq(field<"name">, std::cref(prefix))),
        adv::compile<sale, "x > limit .OR. name = prefix">(parameter<"LIMIT">(std::cref(limit)),
                                                           parameter<"prefix">(std::cref(prefix))),
        adv::compile<sale>("x > limit .OR. name = prefix", {}, hosted),
        mm::compile<sale>("[x] > limit | LEFT([name], 1) = prefix", {}, hosted),
        mv::compile<sale>("x > LIMIT OR name[1,1] = prefix", {}, hosted)};
    for (const auto& program : programs) {
        limit = 100;
        prefix = "B";
        CHECK(program.filter(sales).empty());
        CHECK_FALSE(program.test(sales[1]));
        limit = 10;
        CHECK(program.filter(sales) == indexes{1});
        CHECK(program.test(sales[1]));
        prefix = "A";
        CHECK(program.filter(sales) == indexes{0, 1});
        CHECK(program.fields() == std::vector<std::string>{"x", "name"});
    }
    CHECK(settled(programs[2]) == sales.size());
    CHECK(programs[0].to_string() == "((x > 10) .OR. (name = \"A\"))");
}

TEST_CASE("a parameter may be any cell, and counts as a literal") {
    const double cut = 0.3;
    const std::optional<int> missing;
    const value any = "text";
    const std::vector<int> list{1, 2};
    const char letter = 'A';
    const paths<adv::policy, sale> advantage(sales);
    advantage.give<"au <= cut">("T|F", parameter<"cut">(std::cref(cut)));
    advantage.give<"COALESCE(missing, x)">("5|50", parameter<"missing">(std::cref(missing)));
    advantage.give<"name + any">("Anntext|text", parameter<"any">(std::cref(any)));
    advantage.written(adv::eq(field<"name">, std::cref(letter)), "T|F");
    paths<mv::policy, sale>(sales).give<"IF x > 9 THEN SUM(@LIST) ELSE 0">(
        "0|3", parameter<"@LIST">(std::cref(list)));

    dialex::functions hosted;
    hosted.add("x", std::cref(cut)).add("cut", std::cref(cut));
    CHECK(advantage.refusal_of("x > 1", hosted) ==
          "unknown_name: `x` is both a field and a parameter");
    CHECK(advantage.refusal_of("cutt", hosted).ends_with("did you mean `cut`?"));
    CHECK(mv::compile_statements("y = cut * 2; y + cut", {}, hosted).run() == ".9");
    CHECK(refusal([&] { return mv::compile_statements("cut = 1", {}, hosted); }) ==
          "syntax: a parameter cannot be assigned to");
}

TEST_CASE("a host function may take any number of arguments, any type, or NULL") {
    const paths<adv::policy, sale> advantage(sales);
    advantage.give<"TOTAL() + TOTAL(x, 1, 2, 3, 4, 5, 6, 7, 8, 9, 1, 1, 1, 1, 1, 1, 1, 1)">(
        "58|103", total);
    advantage.give<"TOTAL(x, bonus)">("7|", total);
    advantage.give<"KIND(bonus) + KIND(name) + KIND(x > 1) + KIND(NULL)">(
        "numbertextlogicalNULL|NULLtextlogicalNULL", kind);
    advantage.give<"NZ(bonus) + NZ(NULL)">("1|-2", nz);
    advantage.give<"LAST(1, IIF(x > 9, STOD('20200107'), au))">("0.3|2020-01-07", last);
    CHECK(adv::compile<sale>(nz(field<"bonus">) + total(1, field<"x">))(sales[1]) == 50);

    const paths<mm::policy, sale> micromine(sales);
    micromine.give<"NZ([bonus]) + NZ(\"\") + TOTAL(\"1\", [x])">("7|49", nz, total);
    micromine.give<"KIND([bonus])">("number|NULL", kind);

    const paths<mv::policy, sale> mvbasic(sales);
    mvbasic.give<"NZ(bonus) : TOTAL('1 kg', x)">("26|-151", nz, total);
    mvbasic.give<"KIND(x > 1) : LAST(1, name)">("numberAnn|number", kind, last);

    dialex::functions hosted;
    hosted.add(total).add(nz).add(kind);
    hosted.add(
        "JOIN",
        [](std::string_view joint, std::span<const std::optional<std::string>> all) {
            std::string whole;
            for (const auto& each : all) {
                whole.append(each.value_or("?")).append(joint);
            }
            return whole;
        },
        effect::none);
    hosted.add(
        "kind", [](double /*x*/) { return "plain"; }, effect::none);
    advantage.parsed("JOIN('-', name, NULL, 'z')", "Ann-?-z-|-?-z-", hosted);
    advantage.parsed("KIND(x) + KIND(name)", "plaintext|plaintext", hosted);
    CHECK(advantage.refusal_of("TOTAL(1, name)", hosted) ==
          "type: argument 2 of TOTAL must be number, not text");
    CHECK(advantage.refusal_of("JOIN()", hosted) ==
          "arity: JOIN cannot take 0 arguments; write JOIN(text, text...)");
    CHECK(settled(adv::compile<sale>("NZ(bonus) < TOTAL(x, x)", {}, hosted)) == sales.size());
}

TEST_CASE("a host function's own types are read as a member's are") {
    enum class level : std::uint8_t { low, high };
    dialex::functions hosted;
    hosted
        .add(
            "NEXT", [](char c) { return static_cast<char>(c + 1); }, effect::none)
        .add(
            "THIRD", [] { return 0.3F; }, effect::none)
        .add(
            "ID", [] { return std::int64_t{9007199254740993}; }, effect::none)
        .add(
            "FLIP", [](level given) { return given == level::low ? level::high : level::low; },
            effect::none)
        .add(
            "SAME", [](const std::string& text) { return text.c_str(); }, effect::none);
    const paths<adv::policy, sale> on(sales);
    on.parsed("NEXT('A') + '' + NEXT(66)", "BC|BC", hosted);
    on.parsed("NEXT(name)", "illegal_value|\x01", hosted);
    on.parsed("THIRD() = 0.3 .AND. ID() > 9007199254740992 .AND. FLIP(0) = 1", "T|T", hosted);
    on.parsed("LEN(SAME(SPACE(40)))", "40|40", hosted);
    paths<mv::policy, sale>(sales).parsed("NEXT('A') : THIRD()", "B.3|B.3", hosted);
}

TEST_CASE("a wrong type in a field of any type is named as it is") {
    const auto layout = dialex::schema().add("qty", dialex::data_type::any);
    const std::vector<value> row{"7"};
    const auto says = [&](const char* text) {
        return refusal([&] { return adv::compile(layout, text).test(row); });
    };
    CHECK(says("qty > 10") == "type: operator `>` cannot take text and number");
    CHECK(says("qty * qty > 1") == "type: operator `*` cannot take text and text");
    CHECK(says("ABS(qty) > 1") == "type: ABS cannot take (text); write ABS(number)");
    CHECK(says("qty") == "type: a filter must be logical, not text");
    CHECK(refusal([] { return adv::compile<sale, "IIF(x > 9, 1, name) * 2">()(sales[0]); }) ==
          "type: operator `*` cannot take text and number");
}

TEST_CASE("warnings name what compiles but is probably not meant") {
    const auto only = [](const std::vector<dialex::warning>& found, std::string_view source) {
        return found.size() == 1 ? dialex::render(found[0], source) : std::to_string(found.size());
    };
    const std::string always = "line 1, column 6: warning: without `exact`, every text is `=` the "
                               "empty text; use EMPTY or `==`\n  name = ''\n       ^";
    CHECK(only(adv::compile<sale>("name = ''").warnings(), "name = ''") == always);
    CHECK(only(adv::compile<sale, "name = ''">().warnings(), "name = ''") == always);
    CHECK(adv::compile<sale>("name = ''", {.exact = true}).warnings().empty());
    CHECK(adv::compile<sale>("name == '' .OR. bonus = NULL .OR. NAME = 'A'").warnings().empty());
    CHECK(adv::compile<sale>(field<"bonus"> > nullptr)
              .warnings()
              .at(0)
              .message.starts_with("this comparison with NULL is always NULL"));
    CHECK(mm::compile<sale>("[name] * 2").warnings().at(0).message ==
          "operator `*` cannot take text and number, so this fails if it is reached");
    const auto twins =
        dialex::schema().add("Au", dialex::data_type::number).add("AU", dialex::data_type::number);
    CHECK(mm::compile(twins, "[au]").warnings().at(0).message ==
          "`au` is read as `Au`, but could also be `AU`");
    CHECK(mm::compile(twins, "[AU] + [Au]").warnings().empty());
}

} // namespace extensions
