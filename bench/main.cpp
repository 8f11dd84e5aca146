// dialex_bench [ROUNDS [PATTERN]]: prints every time, then the ratios.

#include "harness.hpp"
#include "parsed.hpp"

#include <dialex/advantage/prebuilt.hpp>
#include <dialex/micromine/prebuilt.hpp>

#include <cstdio>
#include <exception>

namespace bench {
namespace {

namespace adv = dialex::advantage;

dialex::columns columns_of(const table& data) {
    dialex::columns made(dialex::schema_of<record>(), data.rows.size());
    made.bind("a", data.a).bind("b", data.b).bind("c", data.c).bind("n", data.n);
    return made.bind("hired", data.hired).bind("name", data.name).bind("state", data.state);
}

engine on(const table& data, pass run) {
    return [&data, run](answers& out) { run(data, out); };
}

void enter_workload(std::size_t index, const table& small, const table& large) {
    const workload& w = workloads()[index];
    const table* data = &small;
    const auto add = [&](const std::string& name, engine run) {
        enter(w.family, w.advantage, name, data->rows.size(), std::move(run));
    };
    const auto add_parsed = [&](const std::string& dialect,
                                const dialex::program<record>& program) {
        add(dialect + " rows", row_at_a_time(program, small.rows, w.is_filter));
        add(dialect + " structs", in_blocks(program, std::span(small.rows), w.is_filter));
        add(dialect + " columns", in_blocks(program, columns_of(small), w.is_filter));
    };
    const auto program = adv::compile<record>(w.advantage);
    add("by hand", on(small, typed()[index].by_hand));
    add("dsl", on(small, typed()[index].dsl));
    add("literal", on(small, typed()[index].literal));
    add_parsed("adv", program);
    if (!w.micromine.empty()) {
        add_parsed("mm", dialex::micromine::compile<record>(w.micromine));
    }
    add("sqlite", sqlite_scan(small, w.sql, w.is_filter));
    if (!w.lua.empty()) {
        add("luajit", luajit_rows(small, w.lua));
    }
    if (!w.muparser.empty()) {
        add("muparser", muparser_rows(small, w.muparser));
        add("muparser bulk", muparser_bulk(small, w.muparser));
        enter(w.family, w.advantage, "muparser compile", 1, muparser_compile(small, w.muparser));
        enter(w.family, w.advantage, "adv compile", 1, [&w, &small](answers& out) {
            out.total = adv::compile<record>(w.advantage).number(small.rows[0]);
        });
    }
    data = &large;
    add("1M native structs", on(large, native()[index].structs));
    add("1M native columns", on(large, native()[index].columns));
    add("1M structs", in_blocks(program, std::span(large.rows), w.is_filter));
    add("1M columns", in_blocks(program, columns_of(large), w.is_filter));
}

void print_ratios() {
    print_ratio("time: DSL / hand-written", "dsl", "by hand");
    print_ratio("time: text literal / hand-written", "literal", "by hand");
    for (const auto& [dialect, name] :
         {std::pair<std::string, std::string>("adv", "Advantage"), {"mm", "Micromine"}}) {
        for (const char* const peer : {"muparser", "sqlite", "luajit"}) {
            print_ratio("speed: " + name + " rows / " + peer, peer, dialect + " rows");
        }
        for (const char* const form : {" structs", " columns"}) {
            for (const char* const peer : {"muparser bulk", "sqlite"}) {
                print_ratio("speed: " + name + form + " / " + peer, peer, dialect + form);
            }
        }
    }
    print_ratio("time: a million structs / native loop", "1M structs", "1M native structs");
    print_ratio("time: a million rows of columns / native loop", "1M columns", "1M native columns");
    print_ratio("speed: MVBasic rows / sqlite", "sqlite", "mv rows");
    print_ratio("speed: MVBasic structs / sqlite", "sqlite", "mv blocks");
    print_ratio("speed: compiling and one row / muparser", "muparser compile", "adv compile");
    print_ratio("time: each item at ten times the size", "tenfold", "once");
    print_ratio("speed: two threads / one", "one thread", "two threads");
}

} // namespace
} // namespace bench

int main(int argc, char** argv) try {
    const std::vector<std::string> arguments(argv + 1, argv + argc);
    const bench::table small(8'192);
    const bench::table large(1'048'576);
    for (std::size_t i = 0; i < bench::workloads().size(); ++i) {
        bench::enter_workload(i, small, large);
    }
    bench::enter_mvbasic(small);
    bench::enter_scaling(small);
    bench::measure(arguments.empty() ? 9 : std::stoi(arguments[0]),
                   arguments.size() < 2 ? "" : arguments[1]);
    bench::print_times();
    bench::print_ratios();
} catch (const std::exception& fault) {
    std::fprintf(stderr, "%s\n", fault.what());
    return 1;
}
