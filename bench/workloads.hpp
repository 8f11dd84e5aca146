#pragma once

// What generate.py draws from the seed.

#include "harness.hpp"

#include <string>
#include <string_view>
#include <vector>

namespace bench {

/// Its `text` is Advantage's. An engine that cannot run it has an empty one.
struct formula : workload {
    std::string micromine, muparser, sql, lua;
};

enum class dialect { advantage, micromine, mvbasic };

struct business_filter : workload {
    dialect language;
};

extern const std::vector<formula> formulas;
extern const std::vector<business_filter> business_filters;

/// The words that the business filters look for.
extern const std::vector<std::string_view> surnames, forenames, cities, states;

} // namespace bench
