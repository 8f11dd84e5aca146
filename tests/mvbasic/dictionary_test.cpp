// What dictionary items and real programs need: compounds, other files, and warnings.

#include "helpers/every_path.hpp"

#include <map>
#include <optional>
#include <string>
#include <thread>
#include <vector>

namespace {

namespace mv = dialex::mvbasic;
using names = std::vector<std::string>;

struct order_item {
    std::string KEY;
    std::string NAME;
    int N;
};

struct stock final : mv::file_lookup {
    [[nodiscard]] std::optional<std::string> item(std::string_view file,
                                                  std::string_view key) const override {
        static const std::map<std::string_view, std::string> parts{{"k1", "red\375pink\376150"},
                                                                   {"k2", "blue"}};
        if (file == "DICT PARTS") {
            return "D";
        }
        if (file != "PARTS") {
            dialex::fail(dialex::error_kind::unknown_name, "no such file");
        }
        return parts.contains(key) ? std::optional(parts.at(key)) : std::nullopt;
    }

    [[nodiscard]] std::optional<int> field_number(std::string_view /*file*/,
                                                  std::string_view name) const override {
        return name == "NAME" ? std::optional(1) : std::nullopt;
    }
};
const stock stock_files;
constexpr mv::options with_stock{.files = &stock_files};

struct notebook final : mv::notice_handler {
    mutable names heard;

    void notice(mv::notice_kind kind, std::string_view message) const override {
        heard.push_back((kind == mv::notice_kind::missing_item ? "missing: " : "marks: ") +
                        std::string(message));
    }
};

} // namespace

BOOST_HANA_ADAPT_STRUCT(order_item, KEY, NAME, N);

namespace {

const std::vector<order_item> orders{{"k1\375k9\375k2", "a*bc*d", 2}, {"k1", "x", 1}};

std::string looked_up(std::string_view text) {
    const auto program = mv::compile<order_item>(text, with_stock);
    return host::texts_of(orders, [&](const order_item& row) { return program.text(row); });
}

/// The text of each warning's range.
names warned_of(std::string_view text, const mv::options& options = {}) {
    names places;
    for (const dialex::warning& each : mv::compile<order_item>(text, options).warnings()) {
        places.emplace_back(text.substr(each.range.begin, each.range.end - each.range.begin));
    }
    return places;
}

} // namespace

static_assert(
    mv::compile<dialex::no_fields,
                "19045 'D-YMD' = '2020-02-21' AND OCONV(171, 'MX' : @VM : 'MCL') = 'ab'">()
        .test({}));
static_assert(
    mv::compile<dialex::no_fields, "FIELD('a,b', ',', 2); COL1() + BITOR(4, 1) + SIN(0) = 7">()
        .test({}));

TEST_CASE("each part of a compound is an expression, on every path") {
    const host::paths<mv::policy, order_item> on(orders);
    on.give<"N = 2; @1 + 1">("2|1");
    on.give<"N * 2; NAME; @2[1,1] : @1 'R%3' : @<1>[1];">("a004d|x002x");
    on.give<"1 / (N - 1); 5 ;* a remark">("5|divide");
    CHECK(on.refusal_of("N; @2").starts_with("unknown_name: `@2` stands for an earlier part"));
    CHECK(on.refusal_of("(1; 2)").starts_with("syntax"));
    CHECK(on.refusal_of("N\nNAME").starts_with("syntax"));
}

TEST_CASE("COL1, COL2 and STATUS belong to one evaluation") {
    const host::paths<mv::policy, order_item> on(orders);
    on.give<"COL2() : STATUS() : FIELD(NAME, '*', 2) : COL1() : COL2()">("00bc25|0000");
    on.give<"IF N = 2 THEN FIELD(NAME, '*', 1) : ICONV(NAME, 'D'); COL2() : STATUS()">("21|00");

    const auto program = mv::compile<order_item>("IF N = 2 THEN FIELD(NAME, '*', 2); COL2()");
    const std::vector<order_item> first(2000, orders[0]);
    std::size_t kept = 0;
    std::thread other([&] { kept = program.filter(first).size(); });
    const auto second = program.filter(std::vector<order_item>(2000, orders[1]));
    other.join();
    CHECK(kept == 2000);
    CHECK(second.empty());
    CHECK(program.filter(orders) == host::indexes{0});
}

TEST_CASE("TRANS reads the host's files") {
    CHECK(looked_up("TRANS(PARTS, KEY, 1, 'C')") == "red\374pink\375k9\375blue|red\374pink");
    CHECK(looked_up("XLATE('PARTS', KEY, 2, 'x')") == "150\375\375|150");
    CHECK(looked_up("TRANS(PARTS, KEY, 0, X)") == "k1\375\375k2|k1");
    CHECK(looked_up("TRANS(PARTS, KEY[1,2], -1, X)") == "red\374pink\375150|red\374pink\375150");
    CHECK(looked_up("TRANS(DICT PARTS, 1, 1, X)") == "D|D");
    CHECK(looked_up("TRANS(STAFF, KEY, 1, X)") == "unknown_name|unknown_name");
    CHECK(looked_up("TRANS(PARTS, KEY, 1, 'Q')") == "illegal_value|illegal_value");
    CHECK(mv::compile<order_item, "TRANS(PARTS, KEY, NAME, X)", with_stock>().text(orders[1]) ==
          "red\374pink");
}

TEST_CASE("a bare name is text to TRANS, unless it is bracketed or a variable with a value") {
    CHECK(looked_up("TRANS(PARTS, 'k2', NAME, X)") == "blue|blue");
    CHECK(looked_up("TRANS(PARTS, 'k1', N, X)") == "illegal_value|illegal_value");
    CHECK(looked_up("TRANS(PARTS, 'k1', (N), X)") == "150|red\374pink");

    const mv::tree tree = mv::parse("TRANS(PARTS, KEY, (N), X)");
    CHECK(tree.fields() == names{"KEY", "N"});
    CHECK(mv::print(tree) == R"(TRANS("PARTS", KEY, (N), "X"))");

    const auto statements = mv::compile_statements("TRANS(PARTS, 'k1', F, X)", with_stock);
    mv::variables bound{{"F", 2}};
    CHECK(statements.run(bound) == "150");
    bound["PARTS"] = "DICT PARTS";
    bound["F"] = 1;
    CHECK(statements.run(bound) == "D");
}

TEST_CASE("a host's own TRANS is given the values of fields") {
    const auto own = dialex::host_function<"TRANS">(
        [](std::string_view file, std::string_view key, double field) {
            return std::string(file).append(key).append(field > 1 ? "+" : "-");
        });
    const host::paths<mv::policy, order_item> on(orders);
    on.give<"TRANS(NAME, 0, N) : TRANS(PARTS, 0, 'N')">("a*bc*d0+PARTS0-|x0-PARTS0-", own);
}

TEST_CASE("SUBR calls the host's functions") {
    const host::paths<mv::policy, order_item> on(orders);
    const auto tax =
        dialex::host_function<"CALC.TAX">([](double net, double rate) { return net * rate; });
    on.give<"SUBR('calc.tax', N, '2.5')">("5|2.5", tax);
    const auto hosted = dialex::functions().add(tax);
    CHECK(on.refusal_of("SUBR('CALC.TAX', N)", hosted).starts_with("arity"));
    CHECK(on.refusal_of("SUBR('LEN', N)", hosted).starts_with("unknown_name"));
    CHECK(on.refusal_of("SUBR(NAME, N)", hosted).starts_with("syntax"));
    CHECK(on.refusal_of("SUBR('CALC.TAX', 1, 2)", dialex::functions(hosted).withhold("CALC.TAX"))
              .starts_with("unknown_name"));
}

TEST_CASE("a host hears of marks in a number, and of a missing item under the code V") {
    const auto heard = [](std::string_view text, mv::flags on = {}) {
        const notebook book;
        static_cast<void>(
            mv::compile<order_item>(text, {.on = on, .files = &stock_files, .notices = &book})
                .text(orders[0]));
        return book.heard;
    };
    CHECK(heard("KEY * 2") == names{"marks: a value with marks is read as one number"});
    CHECK(heard("KEY * 2", mv::flag::vec_math).empty());
    CHECK(heard("NAME * 2 : SUM(MULS(KEY, 2))").empty());
    CHECK(heard("TRANS(PARTS, KEY, 1, V)") == names{"missing: the file `PARTS` has no item `k9`"});
    CHECK(heard("TRANS(PARTS, KEY, 1, X)").empty());
}

TEST_CASE("codes that are read again for each value count as work") {
    const auto outcome = [](std::string_view text) {
        return host::refusal(
            [&] { return mv::compile_statements(text, {.limits = {.work = 100'000}}).run(); });
    };
    CHECK(outcome("OCONVS(STR(@VM, 100), 'B')") == "accepted");
    CHECK(outcome("OCONVS(STR(@VM, 100), STR('B' : @VM, 100))").starts_with("limit"));
    CHECK(outcome("OCONVS(STR(@VM, 100), 'R' : STR('1,2;', 100) : '1,2')").starts_with("limit"));
}

TEST_CASE("a literal code or format that changes nothing gets a warning") {
    CHECK(warned_of("OCONV(N, 'QQ7') : ICONVS(N, 'DY') : FMT(N, 'Q') : N 'oops' : FMTS(N, 'MZ')") ==
          names{"'QQ7'", "'DY'", "'Q'", "'oops'", "'MZ'"});
    CHECK(warned_of("OCONV(N, 'DY') : ICONV(N, 'D2/') : OCONV(N, NAME) : N 'R#5' : OCONV(N, '')")
              .empty());
    CHECK(mv::compile<order_item, "OCONV(N, 'U50BB')">().warnings().size() == 1);
    CHECK(mv::compile_statements("x = OCONV(1, 'U50BB')").warnings().size() == 1);
}

TEST_CASE("a product with a division gets a warning under other emulations") {
    const mv::options universe{.emulation = mv::emulation::universe};
    CHECK(warned_of("N * 2 / 3 + N * -KEY<1> ** 2 / LEN(N / 2 * 3)", universe) == names{"/", "/"});
    CHECK(warned_of("(N * 2) / 3 + N * (2 / 3) + N / 2 * 3 - N / 2 : MOD(N * 2, N / 2)", universe)
              .empty());
    CHECK(warned_of("N * 2 / 3").empty());
    CHECK(warned_of("N * 2 / 3", {.emulation = mv::emulation::universe, .conventional_order = true})
              .empty());
    CHECK(warned_of("SIN(N)", universe) == names{"SIN(N)"});
    CHECK(warned_of("SIN(N)").empty());
}

TEST_CASE("what juxtaposition makes of a likely slip gets a warning") {
    CHECK(warned_of("12 480") == names{"480"});
    CHECK(warned_of("N NAME KEY") == names{"NAME"});
    CHECK(warned_of("KEY<1> NAME") == names{"<"});
    CHECK(warned_of("(KEY<1>) NAME : KEY<1> 'R2' 'L#9' : MOD(N<2,N>1)").empty());
    CHECK(warned_of("@ACCOUNT : @DATE") == names{"@ACCOUNT"});
}

TEST_CASE("a host's @DATE comes before the clock's") {
    const auto fields = dialex::schema().add("@DATE", dialex::data_type::text);
    const std::vector<dialex::value> row{"then"};
    CHECK(mv::compile(fields, "@date").text(row) == "then");
    mv::variables bound{{"@DATE", "then"}};
    CHECK(mv::compile_statements("@date").run(bound) == "then");
}

TEST_CASE("a compound has a tree, which cannot be part of another") {
    const mv::tree tree = mv::parse("LEN(A) 'R2' ; @1:B");
    CHECK(tree.root().form == dialex::ast::form(dialex::ast::operation{dialex::op::sequence}));
    CHECK(tree.fields() == names{"A", "B"});
    CHECK(tree.functions() == names{"LEN", "FMT"});
    CHECK(mv::print(tree.renamed("B", "C")) == R"(FMT(LEN(A), "R2"); @1 : C)");
    CHECK(mv::print(mv::parse("A; (@1)<2>")) == "A; @1<2>");
    CHECK(host::refusal([&] { return tree && mv::parse("1"); }) ==
          "syntax: a compound expression cannot be part of another expression");
}
