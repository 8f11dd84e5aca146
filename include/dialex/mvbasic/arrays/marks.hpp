#pragma once

#include <dialex/check/rules/rule.hpp>
#include <dialex/mvbasic/options.hpp>

#include <cstdint>

namespace dialex::mvbasic {

inline constexpr char item_mark = '\xFF';
inline constexpr char field_mark = '\xFE';
inline constexpr char value_mark = '\xFD';
inline constexpr char subvalue_mark = '\xFC';
inline constexpr char text_mark = '\xFB';

namespace detail {

/// A parameter placed after an array, to learn whether it was written as REUSE(x).
using reused = annotation<bool>;

/// Marks a function that computes with the elements of its arrays: a number given as one of them
/// keeps every digit, whatever the PRECISION.
inline constexpr std::uint8_t computes_with_elements = 1;

/// Marks a function whose argument is a name that need not exist.
inline constexpr std::uint8_t asks_about_name = 2;

} // namespace detail
} // namespace dialex::mvbasic
