#pragma once

#include <dialex/values/cells/field.hpp>

#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace dialex {

/// Fields that the host supplies when an expression asks for a row's number (from 1) or its
/// deletion mark.
inline constexpr std::string_view record_number_field = "#record";
inline constexpr std::string_view deleted_field = "#deleted";

/// Field names and types, built at run time.
class schema {
public:
    /// Appends a field. Names may repeat: expressions find the first.
    schema& add(std::string name, data_type type, field_traits traits = {}) & {
        if (traits.unreadable_type != nullptr) {
            type_names_.push_back(std::make_shared<const std::string>(traits.unreadable_type));
            traits.unreadable_type = type_names_.back()->c_str();
        }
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
    /// What the traits point at, shared with copies.
    std::vector<std::shared_ptr<const std::string>> type_names_;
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
