#include "data.hpp"
#include "engines.hpp"
#include "parsed.hpp"

#include <dialex/advantage/prebuilt.hpp>

#include <thread>

namespace bench {
namespace {

namespace adv = dialex::advantage;

/// Terms that all differ, so that none is shared.
std::string sum_of(std::size_t terms) {
    std::string text = "c";
    for (std::size_t i = 1; i < terms; ++i) {
        text += (i % 2 == 0 ? "+a*" : "-b*") + std::to_string(i);
    }
    return text;
}

void enter_lengths(const table& data) {
    static const std::vector<record> few(data.rows.begin(), data.rows.begin() + 1024);
    for (const auto& [name, terms] : {std::pair("once", 200U), std::pair("tenfold", 2000U)}) {
        const std::string text = sum_of(terms);
        const auto program = adv::compile<record>(text);
        const std::size_t work = terms * few.size();
        enter({"length, rows", "a long sum"}, name, {work}, row_at_a_time(program, few, false));
        enter({"length, blocks", "a long sum"}, name, {work},
              in_blocks(program, std::span(few), false));
        enter({"length, compiling", "a long sum"}, name, {terms},
              [text](answers& out) { out.total = adv::compile<record>(text).number(few[0]); });
    }
}

/// The same work on one thread, and halved between two that share the program.
void enter_threads(const std::string& name, const engine& run, std::size_t rows, int passes) {
    for (const int threads : {1, 2}) {
        enter({"threads", name}, threads == 1 ? "one thread" : "two threads",
              {rows * static_cast<std::size_t>(passes)}, [=](answers& out) {
                  std::vector<std::jthread> running(static_cast<std::size_t>(threads));
                  for (std::jthread& thread : running) {
                      thread = std::jthread([&] {
                          answers own{std::vector<double>(rows), {}, {}};
                          for (int i = 0; i < passes / threads; ++i) {
                              run(own);
                          }
                      });
                  }
                  out.total = 1;
              });
    }
}

} // namespace

void enter_scaling(const table& data) {
    const std::string text = "IIF(a > 50, a / c, b * c) + LEN(TRIM(name))";
    const auto program = adv::compile<record>(text);
    static table sizes[]{table(1'600), table(16'000)};
    for (table& sized : sizes) {
        const char* const name = &sized == sizes ? "once" : "tenfold";
        enter({"rows", text}, name, sized.as_structs(),
              in_blocks(program, std::span(sized.rows), false));
    }
    enter_lengths(data);
    enter_threads("threads by rows", row_at_a_time(program, data.rows, false), data.rows.size(),
                  60);
    enter_threads("threads by blocks", in_blocks(program, std::span(data.rows), false),
                  data.rows.size(), 200);
}

} // namespace bench
