// dialex_bench [ROUNDS [PATTERN]]: prints every time, then the ratios.
// PATTERN is a regular expression that selects by "family/text/engine".

#include "customers.hpp"
#include "data.hpp"
#include "engines.hpp"

#include <cstdio>
#include <exception>

namespace bench {

/// business.cpp, as built against an earlier commit.
namespace business_then {
void enter_parsed(const std::string& name);
} // namespace business_then

namespace {

/// Prints how many times as fast one engine is as another.
void print_speed(const std::string& of, const std::string& against) {
    print_ratio("speed: " + of + " / " + against, against, of);
}

void print_time(const std::string& of, const std::string& against) {
    print_ratio("time: " + of + " / " + against, of, against);
}

void print_speed_and_least(const std::string& of, const std::string& against) {
    print_speed(of, against);
    print_least("  the least", against, of);
}

void print_ratios() {
    const std::array<std::string, 2> forms{"literal", "dsl"};
    const std::array<std::string, 2> layouts{" structs", " columns"};

    std::printf("Typed formulas\n");
    for (const std::string& form : forms) {
        print_time(form + " rows", "by hand");
        for (const std::string& layout : layouts) {
            print_speed_and_least(form + layout, "adv" + layout);
            print_time(form + layout, "native" + layout);
        }
    }

    std::printf("\nParsed formulas: Advantage, Micromine and MVBasic\n");
    for (const std::string name : {"adv", "mm"}) {
        for (const char* const peer : {"muparser", "sqlite", "luajit"}) {
            print_speed(name + " rows", peer);
        }
        for (const std::string& layout : layouts) {
            print_speed(name + layout, "muparser bulk");
            print_speed(name + layout, "sqlite");
        }
    }
    print_speed("mv rows", "sqlite");
    print_speed("mv structs", "sqlite");
    print_speed("adv compile", "muparser compile");
    for (const std::string& layout : layouts) {
        print_time("1M" + layout, "1M native" + layout);
    }

    std::printf("\nBusiness filters\n");
    print_speed("parsed rows", "then rows");
    for (const std::string& layout : layouts) {
        print_speed("parsed" + layout, "then" + layout);
        print_speed_and_least("parsed" + layout, "parsed rows");
        for (const std::string& form : forms) {
            print_speed_and_least(form + layout, "parsed" + layout);
        }
    }

    std::printf("\nScaling\n");
    print_ratio("time: each item at ten times the size", "tenfold", "once");
    print_speed("two threads", "one thread");
}

} // namespace
} // namespace bench

int main(int argc, char** argv) try {
    const std::vector<std::string> arguments(argv + 1, argv + argc);
    bench::table data(8'192);
    const bench::table large(1'048'576);
    bench::enter_by_hand(data);
    bench::enter_parsed_and_peers(data, large);
    bench::business::enter_parsed("parsed");
#ifdef DIALEX_BENCH_THEN
    bench::business_then::enter_parsed("then");
#endif
    bench::enter_typed(data);
    bench::enter_native(data, large);
    bench::enter_mvbasic(data);
    bench::enter_scaling(data);
    bench::measure(arguments.empty() ? 9 : std::stoi(arguments[0]),
                   arguments.size() < 2 ? "" : arguments[1]);
    bench::print_times();
    bench::print_ratios();
} catch (const std::exception& fault) {
    std::fprintf(stderr, "%s\n", fault.what());
    return 1;
}
