// Also built under ThreadSanitizer, which is why it keeps to one dialect.

#include "helpers/agreement.hpp"
#include "helpers/catch.hpp"

#include <dialex/advantage/prebuilt.hpp>

#include <latch>
#include <thread>

namespace {

namespace adv = dialex::advantage;

struct order {
    BOOST_HANA_DEFINE_STRUCT(order, (double, qty), (std::optional<double>, price),
                             (std::string, name));
};

constexpr std::size_t thread_count = 8;

std::vector<order> orders() {
    std::vector<order> rows(140);
    for (std::size_t i = 0; i < rows.size(); ++i) {
        rows[i] = {static_cast<double>(i), i % 7 == 1 ? std::nullopt : std::optional(0.5),
                   std::string(i % 9, 'a')};
    }
    return rows;
}

/// What every call gives. Threads start at different calls, so that each kind of code races.
std::vector<std::string> use(const dialex::program<order>& program, const std::vector<order>& rows,
                             std::size_t first) {
    const auto ignore = [](const dialex::error&) {};
    std::vector<std::string> answers(6);
    for (std::size_t i = 0; i < answers.size(); ++i) {
        const std::size_t call = (first + i) % answers.size();
        std::string& answer = answers[call];
        if (call == 0) {
            std::vector<double> out(rows.size());
            program.evaluate(rows, out, ignore);
            for (const double number : out) {
                answer += helpers::show(number);
            }
        } else if (call == 1) {
            answer = helpers::outcome([&] { return program.filter(rows, ignore).size(); }) +
                     program.to_string();
        }
        for (std::size_t row = 0; call > 1 && row < 12; ++row) {
            answer += helpers::outcome([&] {
                return call == 2   ? dialex::value(program.test(rows[row]))
                       : call == 3 ? dialex::value(program.number(rows[row]))
                       : call == 4 ? dialex::value(program.text(rows[row]))
                                   : program(rows[row]);
            });
        }
    }
    return answers;
}

/// How many of the threads, all let go at once, find that `work` succeeds.
template <class Work>
std::size_t successes(Work work) {
    std::atomic<std::size_t> count = 0;
    std::latch start(thread_count);
    std::vector<std::thread> threads;
    threads.reserve(thread_count);
    for (std::size_t i = 0; i < thread_count; ++i) {
        threads.emplace_back([&, i] {
            start.arrive_and_wait();
            count += work(i) ? 1 : 0;
        });
    }
    for (std::thread& thread : threads) {
        thread.join();
    }
    return count;
}

} // namespace

TEST_CASE("eight threads share a program, from its first use on") {
    const std::vector<order> rows = orders();
    dialex::functions hosted;
    hosted.add("HALF", [](double x) { return x / 2; });
    for (const char* const text :
         {"QTY * PRICE", "QTY > 5 .AND. UPPER(NAME) = 'AA'", "PRICE / QTY > 0.1", "HALF(QTY) > 3",
          "LEN(REPEAT(NAME, 1000) + NAME) > 5000", "DATE() > STOD('20000101') + QTY"}) {
        INFO(text);
        const auto expected = use(adv::compile<order>(text, {}, hosted), rows, 0);
        const auto shared = adv::compile<order>(text, {}, hosted);
        CHECK(successes([&](std::size_t i) { return use(shared, rows, i) == expected; }) ==
              thread_count);
        CHECK(successes([&](std::size_t i) {
                  return use(dialex::program(shared), rows, i) == expected;
              }) == thread_count);
    }
}

TEST_CASE("eight threads compile at once, with the same host functions") {
    dialex::functions hosted;
    hosted.add("HALF", [](double x) { return x / 2; });
    CHECK(successes([&](std::size_t i) {
              return adv::compile<order>("HALF(QTY * 2) + " + std::to_string(i), {}, hosted)
                         .number({1, {}, {}}) == static_cast<double>(i + 1);
          }) == thread_count);
}
