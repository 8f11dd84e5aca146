#pragma once

#include <dialex/check/rules/rule.hpp>
#include <dialex/mvbasic/options.hpp>
#include <dialex/values/decimal.hpp>

#include <cstddef>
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

/// Mark the functions that read what FIELD, or a conversion, leaves in the workspace's `traces`.
/// Those leave nothing, and so stay pure, in a text that has no such function.
inline constexpr std::uint8_t reads_columns = 4;
inline constexpr std::uint8_t reads_status = 8;

inline constexpr std::size_t column_before_trace = 0;
inline constexpr std::size_t column_after_trace = 1;
inline constexpr std::size_t status_trace = 2;

template <std::size_t Trace>
struct trace_reader {
    constexpr decimal operator()(context ctx) const noexcept {
        return workspace_of(ctx).traces[Trace];
    }
};

} // namespace detail
} // namespace dialex::mvbasic
