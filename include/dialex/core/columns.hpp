#pragma once

#include <dialex/core/cell_format.hpp>
#include <dialex/core/error.hpp>
#include <dialex/core/schema.hpp>

#include <cstddef>
#include <iterator>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

namespace dialex {
namespace detail {

[[noreturn, gnu::cold]] inline void refuse_column(const field_info& declared, const char* why) {
    fail(error_kind::type, "the column bound to " + declared.name + " " + why);
}

inline void check_column(const cell_format& format, const field_info& declared) {
    if (!fits(format.type, declared.type)) {
        refuse_column(declared, "holds another type than its field");
    }
    if (format.nullable && !declared.traits.nullable && declared.type != data_type::any) {
        refuse_column(declared, "can hold NULL, but its field is not nullable");
    }
}

} // namespace detail

/// Rows held column by column, in arrays that the host owns and keeps alive.
/// Only the fields that a program uses need to be bound.
class columns {
public:
    /// One row, for the calls that take a row.
    struct row {
        const columns* table;
        std::size_t index;
    };

    columns(dialex::schema layout, std::size_t rows)
        : schema_(std::move(layout)), views_(schema_.fields().size()), size_(rows) {}

    /// Binds a field to the cells at `first`, `stride` bytes apart. Their type must suit the
    /// field's; a field of type `any` takes `dialex::value` cells.
    template <cell T>
    columns& bind(std::size_t field, const T* first, std::size_t stride = sizeof(T)) {
        if (field >= views_.size()) {
            fail(error_kind::unknown_name, "the schema has no field " + std::to_string(field));
        }
        const field_info& info = schema_.fields()[field];
        const detail::cell_format& format =
            stride == sizeof(T) ? detail::format_of<T, sizeof(T)> : detail::format_of<T>;
        detail::check_column(format, info);
        views_[field] = {&format, static_cast<const std::byte*>(static_cast<const void*>(first)),
                         stride};
        return *this;
    }

    /// Binds the first field of exactly this name to a vector, array or span of at least `size()`.
    template <class Range>
    requires cell<std::remove_cvref_t<decltype(*std::data(std::declval<Range&>()))>> columns&
    bind(std::string_view name, Range& cells) {
        const std::size_t field = index_of(name);
        if (std::size(cells) < size_) {
            detail::refuse_column(schema_.fields()[field], "has fewer cells than there are rows");
        }
        return bind(field, std::data(cells));
    }

    template <class T, std::size_t Extent>
    requires cell<std::remove_const_t<T>> columns& bind(std::string_view name,
                                                        std::span<T, Extent>&& cells) {
        return bind(name, cells);
    }

    /// Starts another batch of `rows` rows, with nothing bound.
    void reset(std::size_t rows) {
        views_.assign(views_.size(), {});
        size_ = rows;
    }

    [[nodiscard]] std::size_t size() const noexcept { return size_; }
    [[nodiscard]] const dialex::schema& schema() const noexcept { return schema_; }
    [[nodiscard]] row operator[](std::size_t index) const noexcept { return {this, index}; }

    /// For the evaluators.
    friend std::span<const detail::column_view> views_of(const columns& table) noexcept {
        return table.views_;
    }

private:
    [[nodiscard]] std::size_t index_of(std::string_view name) const {
        for (std::size_t i = 0; i < views_.size(); ++i) {
            if (schema_.fields()[i].name == name) {
                return i;
            }
        }
        fail(error_kind::unknown_name, std::string("the schema has no field ").append(name));
    }

    dialex::schema schema_;
    std::vector<detail::column_view> views_;
    std::size_t size_;
};

} // namespace dialex
