#include "harness.hpp"

#include <benchmark/benchmark.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <map>
#include <numeric>
#include <regex>
#include <stdexcept>

namespace bench {
namespace {

struct entry {
    std::string family, workload, engine_name;
    std::size_t rows;
    engine run;
    double nanoseconds = HUGE_VAL;
};

std::vector<entry> entries;

answers& answers_for(std::size_t rows) {
    static std::map<std::size_t, answers> by_size;
    by_size[rows].numbers.resize(rows);
    return by_size[rows];
}

double total_of(const entry& entered) {
    answers& out = answers_for(entered.rows);
    out = {std::vector<double>(entered.rows), {}, {}};
    entered.run(out);
    return out.total.value_or(std::accumulate(out.numbers.begin(), out.numbers.end(),
                                              static_cast<double>(out.kept.size())));
}

void check_answers() {
    std::map<std::pair<std::string, std::size_t>, double> totals;
    for (const entry& each : entries) {
        const double total = total_of(each);
        const double agreed = totals.try_emplace({each.workload, each.rows}, total).first->second;
        if (!(std::abs(total - agreed) <= 1e-9 * std::abs(agreed))) {
            throw std::runtime_error(each.engine_name + " gives " + std::to_string(total) +
                                     ", not " + std::to_string(agreed) + ", for " + each.workload);
        }
    }
}

struct least_time : benchmark::BenchmarkReporter {
    bool ReportContext(const Context& /*context*/) override { return true; }

    void ReportRuns(const std::vector<Run>& runs) override {
        for (const Run& run : runs) {
            if (run.run_type == Run::RT_Iteration) {
                entry& timed = entries.at(std::stoul(run.run_name.function_name));
                const double time = timed.family == "threads" ? run.GetAdjustedRealTime()
                                                              : run.GetAdjustedCPUTime();
                timed.nanoseconds =
                    std::min(timed.nanoseconds, time / static_cast<double>(timed.rows));
            }
        }
    }
};

} // namespace

void enter(const std::string& family, const std::string& workload, const std::string& engine_name,
           std::size_t rows, engine run) {
    entries.push_back({family, workload, engine_name, rows, std::move(run)});
}

void measure(int rounds, const std::string& pattern) {
    std::erase_if(entries, [wanted = std::regex(pattern)](const entry& each) {
        return !std::regex_search(each.family + "/" + each.workload + "/" + each.engine_name,
                                  wanted);
    });
    check_answers();
    for (std::size_t i = 0; i < entries.size(); ++i) {
        const auto timed = [i](benchmark::State& state) {
            answers& out = answers_for(entries[i].rows);
            entries[i].run(out); // untimed, to fill the caches
            while (state.KeepRunning()) {
                entries[i].run(out);
            }
        };
        // The library owns what it registers.
        benchmark::RegisterBenchmark(std::to_string(i).c_str(), timed)
            ->Iterations(entries[i].rows == 1        ? 50
                         : entries[i].rows < 100'000 ? 3
                                                     : 1)
            ->Repetitions(rounds);
    }
    std::string program = "bench";
    std::string interleave = "--benchmark_enable_random_interleaving=true";
    std::array arguments{program.data(), interleave.data()};
    int count = arguments.size();
    benchmark::Initialize(&count, arguments.data());
    least_time reporter;
    benchmark::RunSpecifiedBenchmarks(&reporter);
}

void print_ratio(const std::string& title, const std::string& slower, const std::string& faster) {
    std::map<std::string, std::vector<double>> logs;
    std::vector<double> all;
    for (const entry& slow : entries) {
        for (const entry& fast : entries) {
            if (slow.workload == fast.workload && slow.engine_name == slower &&
                fast.engine_name == faster) {
                all.push_back(
                    logs[slow.family].emplace_back(std::log(slow.nanoseconds / fast.nanoseconds)));
            }
        }
    }
    const auto mean = [](const std::vector<double>& of) {
        return std::exp(std::accumulate(of.begin(), of.end(), 0.0) /
                        static_cast<double>(of.size()));
    };
    if (!all.empty()) {
        std::printf("%-58s %6.2f ", title.c_str(), mean(all));
        for (const auto& [family, of_family] : logs) {
            std::printf(" | %s %.2f", family.c_str(), mean(of_family));
        }
        std::printf("\n");
    }
}

void print_times() {
    std::string last;
    for (const entry& each : entries) {
        if (std::exchange(last, each.workload) != each.workload) {
            std::printf("\n%s\n ", each.workload.c_str());
        }
        std::printf(" %s %.2f;", each.engine_name.c_str(), each.nanoseconds);
    }
    std::printf("\n\n");
}

} // namespace bench
