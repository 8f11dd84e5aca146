#pragma once

#include <dialex/values/data_type.hpp>

#include <cstdint>
#include <string>
#include <string_view>

namespace dialex {

/// What a table's header may say of a field, beyond its type.
struct field_traits {
    bool nullable = false;
    /// The declared size, or 0 for none: N(width, decimals) or C(width).
    int width = 0;
    int decimals = 0;
    /// Text that compares without regard to case, in a dialect that has such fields.
    bool case_insensitive = false;
    /// Text from a file with no declared types, which a dialect may type cell by cell.
    bool untyped = false;
    /// The type was judged from the cells, so a dialect may let it yield to a literal's.
    bool inferred = false;
    /// The index of a text field that holds this one's cells as they were written, or 0 for none.
    std::uint32_t written_field = 0;
    /// A number that is stored as a `float`.
    bool single_precision = false;
    /// A number that is the code of a `char`, and is that letter where text is wanted.
    bool letter = false;
    /// A text that is a list with marks between its elements, which not every dialect reads.
    bool multivalued = false;
    /// The name of a type that the host cannot supply: an expression that reads the field is
    /// refused with it. A schema keeps a copy.
    const char* unreadable_type = nullptr;
};

struct field_info {
    std::string name;
    data_type type = data_type::any;
    field_traits traits{};
};

namespace detail {

/// Whether a number has more digits at hand than the dialect's own numbers hold.
enum class exactness : std::uint8_t {
    none,
    /// It is written in the expression.
    written,
    /// The host may give integers for it, though it is declared as a double.
    possible,
    certain,
};

/// A field or a parameter, as the checker needs to know it. It can be a constant.
struct field_description {
    std::string_view name{};
    data_type type = data_type::any;
    field_traits traits{};
    detail::exactness exactness = exactness::none;
    /// As in `cell_request`.
    bool is_computed = false;
    bool builds_text = false;
    /// A member whose type is no cell, or a field with an `unreadable_type`.
    bool is_unreadable = false;
    /// A C++ value that was copied into a typed expression.
    bool is_constant = false;
    /// It is another's `written_field`, and so no name of its own.
    bool is_spelling = false;
    /// Its text starts an array of so many chars, if it is not NULL or computed.
    std::size_t array_width = 0;
};

inline field_description description_of(const field_info& field) noexcept {
    const bool is_exact = field.type == data_type::decimal || field.type == data_type::any;
    return {.name = field.name,
            .type = field.type,
            .traits = field.traits,
            .exactness = is_exact                          ? exactness::certain
                         : field.type == data_type::number ? exactness::possible
                                                           : exactness::none,
            .is_unreadable = field.traits.unreadable_type != nullptr};
}

} // namespace detail

} // namespace dialex
