#pragma once

#include <cstddef>
#include <cstdint>

namespace dialex {

/// What an operator means, whatever a dialect's spelling. A policy defines rules for these.
enum class op : std::uint8_t {
    none,
    add,
    subtract,
    multiply,
    divide,
    modulo,
    power,
    negate,
    unary_plus,
    equal,
    exactly_equal,
    not_equal,
    less,
    less_equal,
    greater,
    greater_equal,
    logical_and,
    logical_or,
    logical_not,
    contains,    ///< the left text occurs in the right
    concatenate, ///< where it is not `add`
    join,        ///< any two values into one key
    matches,
    to_text,
    substring,
    extract,
    conditional, ///< condition and result pairs, then the result for none of them
    convert,     ///< an implicit conversion: the overloads differ in their result type too
    assign,
    sequence, ///< its operands in turn, and the value of the last
    print,
    set_precision,
    format, ///< one operand directly after another
};

namespace detail {

inline constexpr std::size_t op_count = static_cast<std::size_t>(op::format) + 1;

constexpr bool is_comparison(op operation) noexcept {
    return operation >= op::equal && operation <= op::greater_equal;
}

/// Which way a comparison points: 1 for `<` and `<=`, -1 for `>` and `>=`, else 0.
constexpr int direction_of(op relation) noexcept {
    return relation == op::less || relation == op::less_equal         ? 1
           : relation == op::greater || relation == op::greater_equal ? -1
                                                                      : 0;
}

/// Whether `a` and `b` stand in the relation that a comparison operator names.
template <op Relation, class T>
constexpr bool related(const T& a, const T& b) noexcept {
    static_assert(is_comparison(Relation));
    if constexpr (Relation == op::not_equal) {
        return a != b;
    } else if constexpr (Relation == op::less) {
        return a < b;
    } else if constexpr (Relation == op::less_equal) {
        return a <= b;
    } else if constexpr (Relation == op::greater) {
        return a > b;
    } else if constexpr (Relation == op::greater_equal) {
        return a >= b;
    } else {
        return a == b;
    }
}

} // namespace detail
} // namespace dialex
