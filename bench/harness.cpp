#include "harness.hpp"

#include <benchmark/benchmark.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <ctime>
#include <map>
#include <numeric>
#include <regex>
#include <stdexcept>

namespace bench {
namespace {

struct entry {
    workload work;
    std::string name;
    input read;
    engine run;
    double total = 0;
    double nanoseconds = HUGE_VAL;

    [[nodiscard]] std::string title() const { return work.family + "/" + work.text; }
};

std::vector<entry> entries;
std::size_t audit_calls = 0;

answers& answers_for(std::size_t rows) {
    static std::map<std::size_t, answers> by_size;
    by_size[rows].numbers.resize(rows);
    return by_size[rows];
}

double total_of(const entry& entered) {
    answers out{std::vector<double>(entered.read.rows), {}, {}};
    audit_calls = 0;
    entered.run(out);
    return out.total.value_or(std::accumulate(out.numbers.begin(), out.numbers.end(),
                                              static_cast<double>(out.kept.size() + audit_calls)));
}

void check_answers() {
    std::map<std::pair<std::string, std::size_t>, double> totals;
    for (entry& each : entries) {
        each.total = total_of(each);
        const double agreed =
            totals.try_emplace({each.title(), each.read.rows}, each.total).first->second;
        // The 1 is for a formula whose terms cancel, and leave only their rounding errors.
        if (!(std::abs(each.total - agreed) <= 1e-9 * (std::abs(agreed) + 1))) {
            throw std::runtime_error(each.name + " gives " + std::to_string(each.total) + ", not " +
                                     std::to_string(agreed) + ", for " + each.title());
        }
    }
}

double processor_seconds() {
    std::timespec now{};
    ::clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return static_cast<double>(now.tv_sec) + static_cast<double>(now.tv_nsec) * 1e-9;
}

/// Either clock can only overstate: the wall's when another process runs, and the processor's by
/// the system call that reads it, which is a tenth of the shortest passes.
double seconds_of_pass(const entry& timed, answers& out) {
    timed.read.shuffle();
    const double used_before = processor_seconds();
    const auto start = std::chrono::steady_clock::now();
    timed.run(out);
    const std::chrono::duration<double> wall = std::chrono::steady_clock::now() - start;
    const double used = processor_seconds() - used_before;
    return timed.work.family == "threads" ? wall.count() : std::min(wall.count(), used);
}

struct least_time : benchmark::BenchmarkReporter {
    bool ReportContext(const Context& /*context*/) override { return true; }

    void ReportRuns(const std::vector<Run>& runs) override {
        for (const Run& run : runs) {
            if (run.run_type == Run::RT_Iteration) {
                entry& timed = entries.at(std::stoul(run.run_name.function_name));
                timed.nanoseconds =
                    std::min(timed.nanoseconds,
                             run.GetAdjustedRealTime() / static_cast<double>(timed.read.rows));
            }
        }
    }
};

/// An engine's time in its fastest spelling, by family and text.
std::map<std::pair<std::string, std::string>, double> times_of(const std::string& name) {
    std::map<std::pair<std::string, std::string>, double> times;
    for (const entry& each : entries) {
        if (each.name.substr(0, each.name.find(':')) == name) {
            double& least =
                times.try_emplace({each.work.family, each.work.text}, HUGE_VAL).first->second;
            least = std::min(least, each.nanoseconds);
        }
    }
    return times;
}

void print_summary(const std::string& title, const std::string& slower, const std::string& faster,
                   double (*summary)(const std::vector<double>&)) {
    std::map<std::string, std::vector<double>> by_family;
    std::vector<double> all;
    const auto fast_times = times_of(faster);
    for (const auto& [work, slow] : times_of(slower)) {
        if (const auto fast = fast_times.find(work); fast != fast_times.end()) {
            all.push_back(by_family[work.first].emplace_back(slow / fast->second));
        }
    }
    if (!all.empty()) {
        std::printf("%-58s %6.2f ", title.c_str(), summary(all));
        for (const auto& [family, ratios] : by_family) {
            std::printf(" | %s %.2f", family.c_str(), summary(ratios));
        }
        std::printf("\n");
    }
}

} // namespace

double audit(double number) {
    ++audit_calls;
    return number;
}

void enter(const workload& work, const std::string& name, input read, engine run) {
    entries.push_back({work, name, std::move(read), std::move(run)});
}

void measure(int rounds, const std::string& pattern) {
    std::erase_if(entries, [wanted = std::regex(pattern)](const entry& each) {
        return !std::regex_search(each.title() + "/" + each.name, wanted);
    });
    if (entries.empty()) {
        throw std::runtime_error("no workload matches " + pattern);
    }
    check_answers();
    for (std::size_t i = 0; i < entries.size(); ++i) {
        const auto timed = [i](benchmark::State& state) {
            answers& out = answers_for(entries[i].read.rows);
            entries[i].run(out); // untimed, to fill the caches
            while (state.KeepRunning()) {
                state.SetIterationTime(seconds_of_pass(entries[i], out));
            }
        };
        const std::size_t rows = entries[i].read.rows;
        const int passes = rows == 1 ? 50 : rows < 100'000 ? 3 : 1;
        // The library owns what it registers.
        benchmark::RegisterBenchmark(std::to_string(i).c_str(), timed)
            ->UseManualTime()
            ->Iterations(passes)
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
    print_summary(title, slower, faster, [](const std::vector<double>& ratios) {
        double logs = 0;
        for (const double ratio : ratios) {
            logs += std::log(ratio);
        }
        return std::exp(logs / static_cast<double>(ratios.size()));
    });
}

void print_least(const std::string& title, const std::string& slower, const std::string& faster) {
    print_summary(title, slower, faster,
                  [](const std::vector<double>& ratios) { return std::ranges::min(ratios); });
}

void print_times() {
    std::map<std::string, std::vector<const entry*>> by_title;
    for (const entry& each : entries) {
        by_title[each.title()].push_back(&each);
    }
    for (const auto& [title, engines] : by_title) {
        std::printf("%s  (total %g)\n ", title.c_str(), engines.front()->total);
        for (const entry* const each : engines) {
            std::printf(" %s %.2f;", each->name.c_str(), each->nanoseconds);
        }
        std::printf("\n");
    }
    std::printf("\n");
}

} // namespace bench
