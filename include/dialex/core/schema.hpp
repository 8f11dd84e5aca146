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
};

struct field_info {
    std::string name;
    data_type type = data_type::any;
    field_traits traits{};
};

namespace detail {

/// A `field_info` that can be a constant.
struct field_description {
    std::string_view name;
    data_type type = data_type::any;
    field_traits traits{};
};

} // namespace detail

/// Fields that the host supplies when an expression asks for a row's number (from 1) or its
/// deletion mark.
inline constexpr std::string_view record_number_field = "#record";
inline constexpr std::string_view deleted_field = "#deleted";

/// Field names and types, built at run time.
class schema {
public:
    /// Appends a field. Names may repeat: expressions find the first.
    schema& add(std::string name, data_type type, field_traits traits = {}) {
        fields_.push_back({std::move(name), type, traits});
        return *this;
    }

    [[nodiscard]] std::span<const field_info> fields() const noexcept { return fields_; }

private:
    std::vector<field_info> fields_;
};

} // namespace dialex
