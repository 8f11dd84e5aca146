#pragma once

#include "engines.hpp"

#include <cstddef>
#include <string>

namespace bench {

/// Enters an engine for a workload. Those entered with the same workload and `rows` must give the
/// same total. Its time is divided by `rows`.
void enter(const std::string& family, const std::string& workload, const std::string& engine_name,
           std::size_t rows, engine run);

/// Times all that were entered, in shuffled rounds, and keeps each one's least time.
/// `pattern` selects by "family/workload/engine".
void measure(int rounds, const std::string& pattern);

/// Prints the geometric mean of `slower`'s time over `faster`'s, in all and by family.
void print_ratio(const std::string& title, const std::string& slower, const std::string& faster);

/// Prints every time, in nanoseconds a row.
void print_times();

void enter_mvbasic(const table& data);
void enter_scaling(const table& data);

} // namespace bench
