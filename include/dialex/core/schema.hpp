#pragma once

#include <dialex/core/data_type.hpp>

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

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
    /// A member whose type is no cell.
    bool is_unreadable = false;
    /// A C++ value that was copied into a typed expression.
    bool is_constant = false;
    /// It is another's `written_field`, and so no name of its own.
    bool is_spelling = false;
};

inline field_description description_of(const field_info& field) noexcept {
    return {field.name, field.type, field.traits,
            field.type == data_type::decimal || field.type == data_type::any ? exactness::certain
            : field.type == data_type::number                                ? exactness::possible
                                                                             : exactness::none};
}

} // namespace detail

/// Fields that the host supplies when an expression asks for a row's number (from 1) or its
/// deletion mark.
inline constexpr std::string_view record_number_field = "#record";
inline constexpr std::string_view deleted_field = "#deleted";

/// Field names and types, built at run time.
class schema {
public:
    /// Appends a field. Names may repeat: expressions find the first.
    schema& add(std::string name, data_type type, field_traits traits = {}) & {
        fields_.push_back({std::move(name), type, traits});
        return *this;
    }
    schema add(std::string name, data_type type, field_traits traits = {}) && {
        return std::move(add(std::move(name), type, traits));
    }

    [[nodiscard]] std::span<const field_info> fields() const& noexcept { return fields_; }
    /// A temporary gives a copy, so that a loop over it is safe.
    [[nodiscard]] std::vector<field_info> fields() const&& { return fields_; }

private:
    std::vector<field_info> fields_;
};

namespace detail {

inline std::vector<field_description> describe_fields(const schema& layout) {
    std::vector<field_description> fields;
    fields.reserve(layout.fields().size());
    for (const field_info& each : layout.fields()) {
        fields.push_back(description_of(each));
    }
    for (const field_info& each : layout.fields()) {
        if (const std::size_t written = each.traits.written_field;
            written != 0 && written < fields.size()) {
            fields[written].is_spelling = fields[written].name == each.name;
        }
    }
    return fields;
}

} // namespace detail

} // namespace dialex
