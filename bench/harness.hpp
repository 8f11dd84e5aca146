#pragma once

// No type of dialex appears here, so that two versions of it can be timed together.

#include <cstddef>
#include <functional>
#include <optional>
#include <random>
#include <string>
#include <utility>
#include <vector>

namespace bench {

struct workload {
    std::string family, text;
    bool is_filter = false;
};

/// What an engine leaves: a number for each row, the rows that a filter kept, or a total.
struct answers {
    std::vector<double> numbers;
    std::vector<std::size_t> kept;
    std::optional<double> total;
};

/// One pass over some rows.
using engine = std::function<void(answers&)>;

/// The rows that an engine reads. `shuffle` runs untimed before each pass: a branch predictor
/// learns thousands of rows that come twice in the same order. It also leaves them in the cache.
struct input {
    std::size_t rows;
    std::function<void()> shuffle = [] {};
};

/// Vectors of one length, which are shuffled in place and alike.
template <class First, class... Rest>
input shuffled(First& first, Rest&... rest) {
    return {first.size(), [&] {
                static std::mt19937_64 random(1);
                for (std::size_t i = 1; i < first.size(); ++i) {
                    const std::size_t other = random() % (i + 1);
                    std::swap(first[i], first[other]);
                    (std::swap(rest[i], rest[other]), ...);
                }
            }};
}

/// The host function with an effect. Its calls are added to an engine's total.
double audit(double number);

/// Enters an engine. Those with the same workload and count of rows must give the same total. Of
/// several named "name: spelling", the fastest counts as "name".
void enter(const workload& work, const std::string& name, input read, engine run);

/// Times all that were entered, in shuffled rounds, and keeps each one's least time a row.
/// `pattern` selects by "family/text/engine".
void measure(int rounds, const std::string& pattern);

/// Prints the geometric mean of `slower`'s time over `faster`'s, in all and by family.
void print_ratio(const std::string& title, const std::string& slower, const std::string& faster);

/// The same for the least of those ratios.
void print_least(const std::string& title, const std::string& slower, const std::string& faster);

/// Prints every time, in nanoseconds a row.
void print_times();

} // namespace bench
