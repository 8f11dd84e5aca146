#pragma once

#include <dialex/support/float_text.hpp>
#include <dialex/syntax/operators.hpp>
#include <dialex/values/error.hpp>

#include <cstddef>
#include <string>
#include <variant>

/// The nodes of a `tree`. Brackets make none.
namespace dialex::ast {

/// It has no sign: `-1` is an `operation` on one.
struct number {
    /// As they are written.
    std::string digits;

    [[nodiscard]] double to_double() const noexcept { return detail::parse_double(digits); }
    friend bool operator==(const number&, const number&) = default;
};

struct text {
    /// Without its quotes.
    std::string content;
    friend bool operator==(const text&, const text&) = default;
};

struct logical {
    bool truth = false;
    friend bool operator==(logical, logical) = default;
};

/// The word NULL, or a branch that is left out.
struct null {
    friend bool operator==(null, null) = default;
};

/// A value that the dialect names, such as `Pi` or `@VM`.
struct constant {
    std::string name;
    friend bool operator==(const constant&, const constant&) = default;
};

/// Any other name, so a parameter too.
struct field {
    std::string name;
    /// The table that is written before it, or "".
    std::string alias{};
    /// Whether it lacks its brackets, in a dialect where that changes its meaning.
    bool is_variable = false;
    friend bool operator==(const field&, const field&) = default;
};

/// A prefix operator of one operand or an infix one of two; or `op::substring` or `op::extract` of
/// a subject and up to three more; or, at the root, `op::sequence` of a compound's parts.
struct operation {
    op meaning = op::none;
    friend bool operator==(operation, operation) = default;
};

/// Two comparisons of three operands: `a <= x < b`.
struct range {
    op first = op::none;
    op second = op::none;
    friend bool operator==(range, range) = default;
};

/// Its operands are pairs of a condition and its result, then the result for none of them.
struct conditional {
    friend bool operator==(conditional, conditional) = default;
};

struct call {
    /// As it is written, so in any case.
    std::string name;
    friend bool operator==(const call&, const call&) = default;
};

using form =
    std::variant<number, text, logical, null, constant, field, operation, range, conditional, call>;

struct node {
    ast::form form;
    /// The whole of it, with its operands, in the tree's text.
    source_range range{};
    std::size_t operand_count = 0;
};

} // namespace dialex::ast
