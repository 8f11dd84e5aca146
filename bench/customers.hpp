#pragma once

// This, customers.cpp and business.cpp are also built against an earlier commit, with `dialex` and
// `business` defined as other names. So they use only dialex's public headers and calls.

#include "harness.hpp"

#include <dialex/advantage/prebuilt.hpp>

#include <array>
#include <cstdint>
#include <string>
#include <vector>

namespace bench::business {

struct customer {
    double price, rate, units; // with two decimals, three and none
    std::int32_t qty;
    dialex::calendar_date hired, due;
    std::array<char, 18> name; // padded with spaces
    std::array<char, 2> state;
    std::string city;        // a few have stray spaces
    std::string person;      // "Ann Lee"
    std::string code;        // "KD-4711" or "K47"
    std::string cost, stock; // numbers, with two decimals and none
};

/// The same rows, as structs and as columns. The two are shuffled separately.
struct customer_table {
    explicit customer_table(std::size_t count);

    [[nodiscard]] input as_structs() { return shuffled(rows); }
    [[nodiscard]] input as_columns();
    [[nodiscard]] dialex::columns bound() const;

    std::vector<customer> rows;

    std::vector<double> price, rate, units;
    std::vector<std::int32_t> qty;
    std::vector<dialex::calendar_date> hired, due;
    std::vector<std::array<char, 18>> name;
    std::vector<std::array<char, 2>> state;
    std::vector<std::string> city, person, code, cost, stock;
};

/// As many as take half a megabyte.
customer_table& customers();

/// Enters the parsed business filters as "`name` rows", "`name` structs" and "`name` columns".
void enter_parsed(const std::string& name);

} // namespace bench::business

BOOST_HANA_ADAPT_STRUCT(bench::business::customer, price, rate, units, qty, hired, due, name, state,
                        city, person, code, cost, stock);
