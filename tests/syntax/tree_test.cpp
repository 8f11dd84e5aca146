#include "helpers/agreement.hpp"
#include "helpers/cases.hpp"
#include "helpers/catch.hpp"
#include "helpers/generator.hpp"

#include <dialex/advantage/prebuilt.hpp>
#include <dialex/micromine/prebuilt.hpp>
#include <dialex/mvbasic/prebuilt.hpp>

#include <numeric>

namespace {

namespace adv = dialex::advantage;
namespace ast = dialex::ast;
namespace mm = dialex::micromine;
namespace mv = dialex::mvbasic;
using dialex::op;
using names = std::vector<std::string>;

template <class Call>
std::string failure_of(Call call) {
    const auto tried = dialex::attempt(call);
    return tried ? "accepted" : tried.error().what();
}

/// Any tree that a dialect's operators can make, whatever its types.
template <class Tree>
Tree random_tree(helpers::generator& random,
                 std::span<const std::pair<ast::form, std::size_t>> forms, int depth) {
    if (depth == 0 || random.one_in(5)) {
        return random.one_in(4) ? Tree(ast::number{"1"})
                                : Tree(ast::field{random.one_in(2) ? "A" : "B"});
    }
    const auto [form, count] = random.pick(forms);
    std::vector<Tree> operands;
    while (operands.size() < count) {
        operands.push_back(random_tree<Tree>(random, forms, depth - 1));
    }
    Tree made(form, operands);

    std::vector<ast::form> meant;
    std::vector<ast::form> found;
    for (const Tree& each : operands) {
        std::ranges::transform(each.nodes(), std::back_inserter(meant), &ast::node::form);
    }
    meant.push_back(form);
    std::ranges::transform(made.nodes(), std::back_inserter(found), &ast::node::form);
    if (found != meant || made.root().operand_count != count) {
        FAIL_CHECK(made.text() << " is not the tree that was made");
    }
    return made;
}

/// Print then parse gives the same tree, and without any one pair of its brackets it does not.
template <class Parse, class Print>
void prints_plainly(const auto& tree, Parse parse, Print print) {
    const std::string text = print(tree);
    if (parse(text) != tree) {
        FAIL_CHECK(tree.text() << " is printed as " << text << ", which is another tree");
    }
    std::vector<std::size_t> open;
    for (std::size_t i = 0; i < text.size() && text.find_first_of("\"'\\") == std::string::npos;
         ++i) {
        if (text[i] == '(') {
            open.push_back(i);
        } else if (text[i] == ')') {
            std::string fewer = text;
            fewer[open.back()] = fewer[i] = ' ';
            open.pop_back();
            if (const auto other = dialex::attempt([&] { return parse(fewer); });
                other && *other == tree) {
                FAIL_CHECK(text << " needs only the brackets of " << fewer);
            }
        }
    }
}

void check_printing(const helpers::language& given, const std::string& text) {
    const auto check = [&](auto parse, auto print) {
        if (const auto tree = dialex::attempt([&] { return parse(text); })) {
            prints_plainly(*tree, parse, print);
        }
    };
    switch (given.dialect) {
    case helpers::dialect::advantage:
        return check([&](const std::string& each) { return adv::parse(each, given.advantage); },
                     adv::print<>);
    case helpers::dialect::micromine:
        return check([](const std::string& each) { return mm::parse(each); }, mm::print<>);
    case helpers::dialect::mvbasic:
        return check([&](const std::string& each) { return mv::parse(each, given.mvbasic); },
                     mv::print<>);
    }
}

} // namespace

TEST_CASE("a tree needs no schema, and lists its names and nodes") {
    const adv::tree tree =
        adv::parse("Left(cust->name, 2) = 'Sm' .AND. (QTY + 1.50) * qty > LEN(left(Höhe, 1))");
    CHECK(tree.fields() == names{"name", "QTY", "Höhe"});
    CHECK(tree.functions() == names{"Left", "LEN"});
    CHECK(tree.nodes()[0].form == ast::form(ast::field{"name", "cust"}));
    CHECK(tree.root().form == ast::form(ast::operation{op::logical_and}));

    names parts;
    for (const ast::node& each : tree.nodes()) {
        parts.push_back(tree.text().substr(each.range.begin, each.range.end - each.range.begin));
    }
    CHECK(names(parts.begin() + 2, parts.begin() + 10) ==
          names{"Left(cust->name, 2)", "'Sm'", "Left(cust->name, 2) = 'Sm'", "QTY", "1.50",
                "QTY + 1.50", "qty", "(QTY + 1.50) * qty"});
    CHECK(parts.back() == tree.text());

    CHECK(mv::parse("a<1> : A : @VM : @ID").fields() == names{"a", "A", "@ID"});
    const mm::tree micromine = mm::parse("=?[OUT] if 0 < AU <= {Pi} then \"6\"\"\" else [a b] fi");
    CHECK(micromine.output_name() == "OUT");
    CHECK(micromine.nodes()[1].form == ast::form(ast::field{.name = "AU", .is_variable = true}));
    CHECK(micromine.nodes()[3].form == ast::form(ast::range{op::less, op::less_equal}));
    CHECK(micromine.nodes()[4].form == ast::form(ast::text{"6\""}));
    CHECK(mm::print(micromine) == "?[OUT] if 0 < AU <= {Pi} then \"6\"\"\" else [a b] endif");
    CHECK(adv::parse(dialex::schema().add("Last Seen", dialex::data_type::date), "Last Seen > x")
              .fields() == names{"Last Seen", "x"});
    CHECK(failure_of([] { return adv::parse("1 +"); }) ==
          "expected a value, found the end of the text");
}

TEST_CASE("a long chain is folded, rewritten and printed without recursion") {
    const adv::tree chain = adv::parse("1" + helpers::repeated("+A", 30'000));
    const auto sum = [](const ast::node& node, std::span<double> operands) {
        const auto* const number = std::get_if<ast::number>(&node.form);
        return number != nullptr ? number->to_double()
                                 : std::accumulate(operands.begin(), operands.end(), 0.0);
    };
    const adv::tree filled = chain.substituted("a", 2);
    CHECK(filled.fold<double>(sum) == 60'001);
    CHECK(adv::print(filled).find('(') == std::string::npos);
    CHECK(chain.fold<bool>([](const ast::node& node, std::span<bool> operands) {
        return std::holds_alternative<ast::field>(node.form) ||
               std::ranges::count(operands, true) > 0;
    }));
}

TEST_CASE("a tree is rewritten, joined and compiled") {
    const adv::tree user = adv::parse("qty > least .OR. S = 'a'");
    const adv::tree joined =
        user.renamed("QTY", "A").substituted("least", -2.5) && !(dialex::field<"S"> == 'b');
    CHECK(joined.text() == "(A > -2.5 .OR. S = \"a\") .AND. .NOT. S == \"b\"");
    CHECK(user.text() == "qty > least .OR. S = 'a'");

    helpers::sample row{};
    const auto program = adv::compile<helpers::sample>(joined);
    CHECK(program.test(row));
    row.S = "b";
    CHECK_FALSE(program.test(row));
    CHECK(adv::compile(dialex::schema_of<helpers::sample>(), joined).fields() == names{"A", "S"});
    CHECK(adv::try_compile<helpers::sample>(user).error().range() == dialex::source_range{0, 3});

    CHECK(adv::print(user.substituted("qty", adv::parse("a OR b"))) ==
          "(a .OR. b) > least .OR. S = \"a\"");
    CHECK(adv::print(user.substituted("s", "x' .OR. \"y")) ==
          "qty > least .OR. \"x' .OR. \" + '\"y' = \"a\"");
    CHECK(adv::print(user.subtree(user.nodes()[2])) == "qty > least");
    CHECK(adv::print(user.edited([](ast::form& form) {
              form = form == ast::form(ast::operation{op::equal})
                         ? ast::operation{op::exactly_equal}
                         : form;
          })) == "qty > least .OR. S == \"a\"");
    CHECK(mv::print(!mv::parse("x") || mv::cat(dialex::field<"y"> - '0', ',')) ==
          "NOT(x) OR y - 48 : \",\"");
    CHECK(mm::print(mm::parse("[a] + 1").renamed("A", "Hole ID")) == "[Hole ID] + 1");
}

TEST_CASE("a tree keeps its grouping under other options") {
    const mv::tree usual = mv::parse("14 * 1 / 7", {.conventional_order = true});
    CHECK(mv::compile<dialex::no_fields>(usual).text({}) == "2");
    CHECK(mv::print(usual) == "14 * 1 / 7");
    CHECK(mv::print(mv::parse("0") || usual) == "0 OR (14 * 1) / 7");
    CHECK(failure_of([] { return adv::compile<dialex::no_fields>(adv::parse("1;2")); }) ==
          "the `;` join needs an ADT table");
}

TEST_CASE("a node that the dialect cannot write is refused") {
    const adv::tree one = adv::parse("1");
    CHECK(failure_of([&] {
              return adv::tree(ast::conditional{}, {one, one, one});
          }) == "Advantage has no such form with 3 operands");
    CHECK(failure_of([&] { return adv::tree(ast::operation{op::add}, {one}); }) ==
          "Advantage has no such form with 1 operand");
    CHECK(failure_of([] { return adv::tree(ast::number{"1 + 1"}); }) ==
          "Advantage has no way to write the number `1 + 1`");
    CHECK(failure_of([] { return mv::parse("a").renamed("a", "a OR 1"); }) ==
          "MVBasic has no way to write the name `a OR 1`");
    CHECK(failure_of([] { return mm::tree(ast::call{"F(1) + G"}); }) ==
          "Micromine has no way to write the name `F(1) + G`");
    CHECK(failure_of([] { return adv::parse("a - b + c").renamed("c", "a - b"); }) ==
          "the name a runs into another");
    CHECK(failure_of([&] { return one.subtree(ast::node{}); }) ==
          "the node is not one of this tree's");
}

TEST_CASE("any parsed text prints as the same tree, with only the brackets that it needs") {
    for (const helpers::expression_case& given : helpers::all_cases()) {
        check_printing({given.dialect == "advantage"   ? helpers::dialect::advantage
                        : given.dialect == "micromine" ? helpers::dialect::micromine
                                                       : helpers::dialect::mvbasic},
                       given.text);
    }
    helpers::generator random(7);
    for (const helpers::dialect which : helpers::all_dialects) {
        for (std::size_t round = 0; round < helpers::rounds(100); ++round) {
            check_printing(random.options(which), random.expression(which));
        }
    }
}

TEST_CASE("so does any tree that is made from nodes") {
    using forms = std::vector<std::pair<ast::form, std::size_t>>;
    const auto with = [](std::initializer_list<op> infix, forms others) {
        for (const op each :
             {op::logical_or, op::logical_and, op::equal, op::less, op::greater, op::greater_equal,
              op::add, op::subtract, op::multiply, op::divide, op::power}) {
            others.emplace_back(ast::operation{each}, 2);
        }
        for (const op each : infix) {
            others.emplace_back(ast::operation{each}, 2);
        }
        others.insert(others.end(), {{ast::operation{op::negate}, 1}, {ast::call{"F"}, 2}});
        return others;
    };
    const forms advantage = with({op::join, op::contains}, {{ast::operation{op::logical_not}, 1}});
    const forms micromine = with({op::modulo}, {{ast::operation{op::to_text}, 1},
                                                {ast::conditional{}, 5},
                                                {ast::range{op::less, op::less_equal}, 3}});
    const forms mvbasic = with({op::concatenate, op::extract, op::substring, op::less},
                               {{ast::operation{op::extract}, 3}, {ast::conditional{}, 3}});
    helpers::generator random(8);
    for (std::size_t round = 0; round < helpers::rounds(150); ++round) {
        check_printing({helpers::dialect::advantage},
                       random_tree<adv::tree>(random, advantage, 3).text());
        check_printing({helpers::dialect::micromine},
                       random_tree<mm::tree>(random, micromine, 3).text());
        check_printing({helpers::dialect::mvbasic},
                       random_tree<mv::tree>(random, mvbasic, 3).text());
    }
}
