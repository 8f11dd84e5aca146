#pragma once

#include <dialex/rows/members.hpp>
#include <dialex/values/calendar.hpp>

#include <array>
#include <cstddef>
#include <cstring>
#include <optional>
#include <span>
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

/// The same rows, as structs and as columns.
struct table {
    explicit table(std::size_t count);

    std::vector<record> rows;
    std::vector<double> a, b, c;
    std::vector<std::optional<double>> n;
    std::vector<dialex::calendar_date> hired;
    std::vector<std::array<char, 18>> name;
    std::vector<std::array<char, 2>> state;
};

/// What an engine leaves: a number for each row, the rows that a filter kept, or a total.
struct answers {
    std::vector<double> numbers;
    std::vector<std::size_t> kept;
    std::optional<double> total;
};

/// As dialex reads a char array: up to its first NUL.
template <std::size_t Width>
std::string_view text_of(const std::array<char, Width>& chars) {
    return {chars.data(), ::strnlen(chars.data(), Width)};
}

inline bool starts_in_any_case(std::string_view text, std::string_view upper) {
    bool same = text.size() >= upper.size();
    for (std::size_t i = 0; same && i < upper.size(); ++i) {
        same = (text[i] >= 'a' && text[i] <= 'z' ? text[i] - 32 : text[i]) == upper[i];
    }
    return same;
}

} // namespace bench

BOOST_HANA_ADAPT_STRUCT(bench::record, a, b, c, n, hired, name, state);
