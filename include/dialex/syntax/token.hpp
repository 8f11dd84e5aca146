#pragma once

#include <dialex/syntax/diagnostic.hpp>
#include <dialex/syntax/operators.hpp>

#include <cstdint>
#include <span>
#include <string_view>

namespace dialex::detail {

enum class fixity : std::uint8_t { infix, prefix };

enum class grouping : std::uint8_t {
    left,
    right,
    /// Two in a row are an error, unless they point the same way and so make a range.
    range,
    /// A prefix that may not follow a tighter operator.
    loose,
};

/// A row of a dialect's operator table. The first spelling of a meaning is the one printed.
struct operator_entry {
    std::string_view spelling;
    op meaning;
    /// Higher binds tighter. Levels 0 and 1 belong to statements.
    std::uint8_t level;
    detail::grouping grouping = grouping::left;
    detail::fixity fixity = fixity::infix;
    /// What an assignment applies first: `add` for `+=`.
    op compound = op::none;
    /// The function that it is only another way to call.
    std::string_view function{};
};

/// The first entry with this meaning, or null.
constexpr const operator_entry* entry_of(std::span<const operator_entry> table,
                                         op meaning) noexcept {
    for (const operator_entry& entry : table) {
        if (entry.meaning == meaning) {
            return &entry;
        }
    }
    return nullptr;
}

/// Something that people bring from other languages, and what to tell them.
struct foreign_habit {
    std::string_view spelling;
    std::string_view advice;
};

// What both parsers say of a rule that is broken.
inline constexpr std::string_view bracket_advice = ": put it and its operand in parentheses";
inline constexpr std::string_view range_advice =
    "comparisons chain only as a range: two of `<` and `<=`, or two of `>` and `>=`";
inline constexpr std::string_view bracket_count_advice = "brackets take one, two or three values";

/// Only a tree or C++ operators can try this.
inline constexpr std::string_view nested_sequence_advice =
    "a compound expression cannot be part of another expression";

enum class token_kind : std::uint8_t {
    /// A literal or a name.
    leaf,
    prefix,
    infix,
    open,
    /// A function's name with its opening parenthesis.
    call,
    close,
    comma,
    /// The semicolon that some functions take before their last argument.
    last_comma,
    open_substring,
    close_substring,
    open_extract,
    close_extract,
    /// `if` where `else` and an end word are required.
    closed_if,
    /// `if` where either branch may be left out and the last runs as far as it can.
    open_if,
    then_word,
    elif_word,
    else_word,
    end_if_word,
    statement_end,
    /// The scanner stops after each of the rest. An `invalid` token's text says what is wrong.
    end,
    stray,
    invalid,
};

constexpr bool opens_brackets(token_kind kind) noexcept {
    return kind == token_kind::open || kind == token_kind::call ||
           kind == token_kind::open_substring || kind == token_kind::open_extract;
}

constexpr bool closes_brackets(token_kind kind) noexcept {
    return kind == token_kind::close || kind == token_kind::close_substring ||
           kind == token_kind::close_extract;
}

constexpr bool ends_operand(token_kind kind) noexcept {
    return kind == token_kind::leaf || closes_brackets(kind) || kind == token_kind::end_if_word;
}

enum class leaf_kind : std::uint8_t {
    number,
    text,
    true_value,
    false_value,
    null,
    /// A value that the dialect names.
    constant,
    name,
    bracketed_name,
};

/// A scanner's warning: what it read in one way may have been meant in another.
struct doubt {
    place where;
    std::string_view message;
};

struct token {
    token_kind kind = token_kind::end;
    leaf_kind leaf = leaf_kind::null;
    place where;
    /// A literal's or a name's content, without quotes or brackets.
    std::string_view text;
    /// The length of the alias that a name starts with.
    std::uint32_t alias_size = 0;
    /// Whether it is the name that a statement assigns to.
    bool is_target = false;
    const operator_entry* entry = nullptr;
};

} // namespace dialex::detail
