#pragma once

#include <dialex/support/buffer.hpp>
#include <dialex/syntax/diagnostic.hpp>
#include <dialex/syntax/operators.hpp>
#include <dialex/syntax/token.hpp>

#include <cstdint>
#include <string_view>
#include <variant>

namespace dialex::detail {

/// A literal or a name.
struct leaf_form {
    leaf_kind kind = leaf_kind::null;
    std::string_view text;
    std::string_view alias;
    /// Whether it is the variable of an assignment.
    bool is_target = false;

    [[nodiscard]] constexpr bool is_name() const noexcept { return kind >= leaf_kind::name; }
    friend constexpr bool operator==(const leaf_form&, const leaf_form&) = default;
};

constexpr leaf_form leaf_of(const token& leaf) noexcept {
    // An alias starts where the token does, and the name ends where it does.
    const char* const start = leaf.alias_size == 0 ? leaf.text.data()
                                                   : leaf.text.data() + leaf.text.size() -
                                                         (leaf.where.end - leaf.where.begin);
    return {leaf.leaf, leaf.text, {start, leaf.alias_size}, leaf.is_target};
}

/// A C++ value in an expression that was written with C++ operators.
struct argument_form {
    /// Which of the checker's parameters it is.
    std::uint32_t index = 0;

    friend constexpr bool operator==(argument_form, argument_form) = default;
};

/// An operator, a postfix form or a conditional.
struct operation_form {
    op meaning = op::none;
    /// The second comparison of a range.
    op second = op::none;

    friend constexpr bool operator==(operation_form, operation_form) = default;
};

struct call_form {
    std::string_view name;
    /// Whether a semicolon comes before the last argument. A call written in C++ has one wherever
    /// the dialect wants it.
    bool semicolon = false;
    /// A call written in C++ says which function it means: a host's, by number, or the dialect's.
    static constexpr std::int32_t by_name = -1;
    static constexpr std::int32_t built_in = -2;
    std::int32_t host = by_name;

    friend constexpr bool operator==(const call_form&, const call_form&) = default;
};

/// Its operands are the variable, its indexes, the start and length of a substring, and the value.
struct assignment_form {
    op compound = op::none;
    std::uint8_t index_count = 0;
    bool substring = false;

    friend constexpr bool operator==(assignment_form, assignment_form) = default;
};

using node_form =
    std::variant<leaf_form, argument_form, operation_form, call_form, assignment_form>;

constexpr node_form form_of(const operator_entry& entry, op second = op::none) noexcept {
    return entry.function.empty() ? node_form(operation_form{entry.meaning, second})
                                  : node_form(call_form{entry.function});
}

struct node {
    node_form form;
    /// What an error points at: the leaf, the operator, or the whole call.
    place where;
    std::uint32_t operand_count = 0;

    friend constexpr bool operator==(const node&, const node&) = default;
};

/// The nodes in post-order: each follows its operands, and the root is last. So every pass is a
/// loop with a stack, however long the chain. Texts are views into the source.
struct node_array {
    buffer<node> nodes;
    /// From an X3 grammar: the whole of each node, with its operands.
    buffer<place> extents;
    std::string_view output_name;
    buffer<doubt> doubts{};
};

} // namespace dialex::detail
