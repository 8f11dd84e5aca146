#pragma once

#include <dialex/mvbasic/options.hpp>
#include <dialex/syntax/token.hpp>

#include <cstdint>

namespace dialex::mvbasic::detail {

inline constexpr std::uint8_t comparison_level = 3;

inline constexpr operator_entry operator_table[]{
    {"AND", op::logical_and, 2},
    {"&", op::logical_and, 2},
    {"OR", op::logical_or, 2},
    {"!", op::logical_or, 2},
    {"=", op::equal, comparison_level},
    {"EQ", op::equal, comparison_level},
    {"<>", op::not_equal, comparison_level},
    {"#", op::not_equal, comparison_level},
    {"NE", op::not_equal, comparison_level},
    {"<", op::less, comparison_level},
    {"LT", op::less, comparison_level},
    {">", op::greater, comparison_level},
    {"GT", op::greater, comparison_level},
    {"<=", op::less_equal, comparison_level},
    {"=<", op::less_equal, comparison_level},
    {"#>", op::less_equal, comparison_level},
    {"LE", op::less_equal, comparison_level},
    {">=", op::greater_equal, comparison_level},
    {"=>", op::greater_equal, comparison_level},
    {"#<", op::greater_equal, comparison_level},
    {"GE", op::greater_equal, comparison_level},
    {"MATCHES", op::matches, comparison_level},
    {"MATCH", op::matches, comparison_level},
    {":", op::concatenate, 4},
    {"CAT", op::concatenate, 4},
    {.spelling = "", .meaning = op::format, .level = 5, .function = "FMT"},
    {"+", op::add, 6},
    {"-", op::subtract, 7},
    {"*", op::multiply, 8},
    {"/", op::divide, 9},
    {"**", op::power, 10},
    {"^", op::power, 10},
    {"-", op::negate, 11, grouping::right, fixity::prefix},
    {"+", op::unary_plus, 11, grouping::right, fixity::prefix},
};

/// What `conventional_order` puts in place of the entries above.
inline constexpr operator_entry conventional_operators[]{
    {"-", op::subtract, 6},
    {"/", op::divide, 8},
};

/// Operators only at the start of a statement, or after the target that it starts with.
inline constexpr operator_entry statement_operators[]{
    {"PRINT", op::print, 0, grouping::right, fixity::prefix},
    {"PRECISION", op::set_precision, 0, grouping::right, fixity::prefix},
    {"=", op::assign, 1},
    {"+=", op::assign, 1, grouping::left, fixity::infix, op::add},
    {"-=", op::assign, 1, grouping::left, fixity::infix, op::subtract},
    {"*=", op::assign, 1, grouping::left, fixity::infix, op::multiply},
    {"/=", op::assign, 1, grouping::left, fixity::infix, op::divide},
    {":=", op::assign, 1, grouping::left, fixity::infix, op::concatenate},
};

/// Between the items of a PRINT.
inline constexpr operator_entry print_operators[]{
    {.spelling = ",", .meaning = op::concatenate, .level = 1, .function = "(tab)"},
};

/// Statements of their own, which add or subtract 1.
inline constexpr operator_entry step_operators[]{
    {"++", op::assign, 1, grouping::left, fixity::infix, op::add},
    {"--", op::assign, 1, grouping::left, fixity::infix, op::subtract},
};

} // namespace dialex::mvbasic::detail
