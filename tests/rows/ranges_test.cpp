#include "helpers/every_path.hpp"

#include <algorithm>
#include <deque>
#include <functional>
#include <list>
#include <memory>
#include <optional>

namespace bulk {

struct item {
    std::optional<double> x;
    std::string name;
};

struct special : item {
    double more = 0;
};

} // namespace bulk

BOOST_HANA_ADAPT_STRUCT(bulk::item, x, name);

namespace bulk {
namespace {

using namespace host;
using dialex::decimal;
using dialex::value;

const std::vector<item> items{{1, "a"}, {4, "b"}, {{}, "c"}, {0, "d"}};

/// Makes each row as it is asked for, and knows no size.
struct generated {
    struct cursor {
        using value_type = item;
        using difference_type = std::ptrdiff_t;
        std::size_t at = 0;

        item operator*() const { return items[at]; }
        cursor& operator++() { return ++at, *this; }
        void operator++(int) { ++at; }
        bool operator==(std::default_sentinel_t /*end*/) const { return at == items.size(); }
    };
    static cursor begin() { return {}; }
    static std::default_sentinel_t end() { return {}; }
};

/// The rows kept, then each result as text, with the rows that fail among both.
template <class Program, class Rows>
std::string run_over(const Program& program, const Rows& rows) {
    std::string log;
    const auto note = [&](const dialex::error& fault) {
        log += "!" + std::to_string(*fault.row());
    };
    for (const std::size_t kept : program.filter(rows, note)) {
        log += " " + std::to_string(kept);
    }
    std::vector<std::string> texts(4, "?");
    program.evaluate(rows, texts, note);
    for (const std::string& each : texts) {
        log += "|" + each;
    }
    return log;
}

template <class Program>
void takes_any_range(const Program& program) {
    const std::string wanted = "!3 0!3|T|F||";
    std::vector<const item*> pointers;
    std::list<std::shared_ptr<item>> owners;
    std::vector<special> derived;
    for (const item& each : items) {
        pointers.push_back(&each);
        owners.push_back(std::make_shared<item>(each));
        derived.push_back({each});
    }
    const std::vector<std::optional<double>> xs{1, 4, {}, 0};
    dialex::columns table(dialex::schema_of<item>(), 4);
    table.bind("x", xs);

    CHECK(run_over(program, items) == wanted);
    CHECK(run_over(program, std::deque(items.begin(), items.end())) == wanted);
    CHECK(run_over(program, pointers) == wanted);
    CHECK(run_over(program, owners) == wanted);
    CHECK(run_over(program, derived) == wanted);
    CHECK(run_over(program, std::vector<std::reference_wrapper<const item>>(
                                items.begin(), items.end())) == wanted);
    CHECK(run_over(program, generated{}) == wanted);
    CHECK(run_over(program, table) == wanted);
    CHECK(program.filter({items.data(), 2}) == indexes{0});

    pointers[1] = nullptr;
    CHECK(run_over(program, pointers) == "!1!3 0!1!3|T|||");
    CHECK(refusal([&] { return program.filter(pointers); }) ==
          "illegal_value: the row is a null pointer");

    std::vector<double> few(2);
    const auto ignore = [](const dialex::error& /*fault*/) {};
    CHECK_THROWS_AS(program.evaluate(owners, few, ignore), dialex::error);
    CHECK_THROWS_AS(program.evaluate(generated{}, few, ignore), dialex::error);
}

template <class T, class Program>
std::vector<T> results_of(const Program& program) {
    std::vector<T> results(items.size(), T(true));
    program.evaluate(items, results, [](const dialex::error& /*fault*/) {});
    return results;
}

} // namespace

TEST_CASE("filter and evaluate take any range of rows, or of pointers to them") {
    constexpr auto typed = adv::compile<item, "2 / x > 1">();
    takes_any_range(typed);
    takes_any_range(dialex::program<item>(typed));
    takes_any_range(adv::compile<item>("2 / x > 1"));
}

TEST_CASE("a long range keeps its row numbers") {
    std::deque<item> rows(20'000, {1, ""});
    rows[9'000].x = 0;
    rows[17'000].x = -1;
    indexes failed;
    const auto note = [&](const dialex::error& fault) { failed.push_back(fault.row().value()); };
    const auto program = adv::compile<item>("1 / x < 0");
    CHECK(program.filter(rows, note) == indexes{17'000});
    std::vector<bool> truths(rows.size(), true);
    program.evaluate(rows, truths, note);
    CHECK(std::count(truths.begin(), truths.end(), true) == 1);
    CHECK(truths[17'000]);
    CHECK(failed == indexes{9'000, 9'000});
    CHECK(dialex::attempt([&] { return program.filter(rows); }).error().row() == 9'000);
}

TEST_CASE("records come in any range too") {
    const auto program =
        adv::compile(dialex::schema().add("x", dialex::data_type::number), "x / 4");
    const std::vector<std::vector<value>> rows{{1}, {"a"}, {2}};
    std::vector<decimal> out(3);
    indexes failed;
    program.evaluate(rows, out,
                     [&](const dialex::error& fault) { failed.push_back(*fault.row()); });
    CHECK(out == std::vector{decimal::from_parts(25, -2), decimal(0), decimal::from_parts(5, -1)});
    CHECK(failed == indexes{1});
}

TEST_CASE("results come in bulk as text, decimals, values and truths") {
    const decimal tenth = decimal::from_parts(1, -1);
    const std::vector<dialex::program<item>> shares{adv::compile<item>("0.4 / x"),
                                                    adv::compile<item, "0.4 / x">()};
    for (const auto& share : shares) {
        CHECK(results_of<value>(share) == std::vector<value>{0.4, 0.1, {}, {}});
        CHECK(results_of<decimal>(share) ==
              std::vector<decimal>{decimal::from_parts(4, -1), tenth, 0, 0});
        std::vector<decimal> out(4);
        CHECK(refusal([&] { share.evaluate(items, out); }) ==
              "illegal_value: the result is NULL or NIL, which a decimal cannot be");
        CHECK(out[1] == tenth);
        CHECK(refusal([&] { return share.predicate(); }) ==
              "type: a filter must be logical, not number");
    }
    CHECK(results_of<decimal>(mv::compile<item>("x : '.1'"))[2] == tenth);
    CHECK(results_of<decimal>(mv::compile<item, "x / 40">())[1] == tenth);
    CHECK(results_of<bool>(mm::compile<item>("[x] > 0")) == std::vector{true, true, false, false});
    CHECK(results_of<bool>(mm::compile<item, "[x] > 0">()) ==
          std::vector{true, true, false, false});
    std::string texts[4];
    mm::compile<item>("UPPER([name]) + #[x]").evaluate(items, texts);
    CHECK(texts[0] + texts[2] == "A1C");
}

TEST_CASE("a predicate is false for a row that is false or NULL") {
    const auto typed = adv::compile<item, "x > 2">().predicate();
    const auto parsed = adv::compile<item>("x > 2").predicate();
    static_assert(std::copyable<std::remove_const_t<decltype(typed)>>);
    static_assert(std::copyable<std::remove_const_t<decltype(parsed)>>);
    static_assert(std::same_as<decltype(typed(items[0])), bool>);
    std::vector<item> rows = items;
    CHECK(std::ranges::count_if(rows, parsed) == 1);
    CHECK(std::erase_if(rows, typed) == 1);
}

TEST_CASE("a temporary is owned, or gives a copy") {
    std::string names;
    for (const auto& each : dialex::schema_of<item>().fields()) {
        names += each.name;
    }
    for (const auto& each :
         dialex::schema().add(std::string(30, 'n'), dialex::data_type::text).fields()) {
        names += each.name;
    }
    CHECK(names == "xname" + std::string(30, 'n'));

    const auto layout = dialex::schema().add("q", dialex::data_type::number);
    dialex::columns table(layout, 3);
    table.bind("q", std::vector<double>{1, 20, 3});
    CHECK(adv::compile(layout, "q > 5").filter(table) == indexes{1});

    const auto& fault = adv::try_compile<item>("name +").error();
    CHECK(std::string(fault.what()).starts_with("expected a value"));
}

} // namespace bulk
