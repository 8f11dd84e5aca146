#pragma once

#include <dialex/advantage/options.hpp>
#include <dialex/mvbasic/options.hpp>
#include <dialex/rows/schema.hpp>
#include <dialex/values/value.hpp>

#include <optional>
#include <string>
#include <vector>

namespace helpers {

/// One line of tests/cases/*.jsonl.
struct expression_case {
    std::string id;
    std::string dialect;
    std::string text;
    dialex::advantage::options advantage;
    dialex::mvbasic::options mvbasic;
    dialex::schema fields;
    std::vector<dialex::value> row;
    dialex::value expected;
    /// The kind of the expected error, or "".
    std::string error;
};

const std::vector<expression_case>& all_cases();

} // namespace helpers
