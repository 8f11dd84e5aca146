#pragma once

#include "harness.hpp"

#include <dialex/rows/columns.hpp>
#include <dialex/rows/members.hpp>
#include <dialex/values/calendar.hpp>

#include <array>
#include <cstddef>
#include <cstring>
#include <optional>
#include <string_view>
#include <vector>

namespace bench {

/// 64 bytes. The texts are padded with spaces, and a fifth of `n` is NULL.
struct record {
    double a;
    double b;
    double c;
    std::optional<double> n;
    dialex::calendar_date hired;
    std::array<char, 18> name;
    std::array<char, 2> state;
};

/// The same rows, as structs and as columns. The two are shuffled separately.
struct table {
    explicit table(std::size_t count);

    [[nodiscard]] input as_structs() { return shuffled(rows, hired_digits); }
    [[nodiscard]] input as_columns() { return shuffled(a, b, c, n, hired, name, state); }
    [[nodiscard]] dialex::columns bound() const;

    std::vector<record> rows;
    /// YYYYMMDD for each of `rows`, for the peers that have no dates.
    std::vector<std::array<char, 8>> hired_digits;

    std::vector<double> a, b, c;
    std::vector<std::optional<double>> n;
    std::vector<dialex::calendar_date> hired;
    std::vector<std::array<char, 18>> name;
    std::vector<std::array<char, 2>> state;
};

/// As dialex reads a char array: up to its first NUL.
template <std::size_t Width>
std::string_view text_of(const std::array<char, Width>& chars) {
    return {chars.data(), ::strnlen(chars.data(), Width)};
}

} // namespace bench

BOOST_HANA_ADAPT_STRUCT(bench::record, a, b, c, n, hired, name, state);
