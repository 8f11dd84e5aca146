#pragma once

#include <dialex/values/evaluation/context.hpp>
#include <dialex/values/evaluation/environment.hpp>
#include <dialex/values/limits.hpp>

namespace dialex::micromine {

struct options {
    dialex::limits limits{};
    /// Null for the system's random source. It must outlive the program.
    const dialex::environment* environment = nullptr;
};

using context = basic_context<options>;

namespace detail {
using namespace dialex::detail;
} // namespace detail

} // namespace dialex::micromine
