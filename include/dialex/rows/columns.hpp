#pragma once

#include <dialex/rows/cell_format.hpp>
#include <dialex/rows/schema.hpp>
#include <dialex/rows/validity.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/values/error.hpp>

#include <cstddef>
#include <iterator>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

namespace dialex {
namespace detail {

[[noreturn, DIALEX_DETAIL_COLD]] inline void refuse_column(std::string_view field,
                                                           const char* why) {
    fail(error_kind::type,
         std::string("the column bound to ").append(field).append(" ").append(why));
}

inline void check_column(const cell_format& format, const field_description& declared) {
    if (!fits(format.type, declared.type) && format.type != data_type::null &&
        !(format.is_letter && declared.type == data_type::text)) {
        refuse_column(declared.name, "holds another type than its field");
    }
    if (format.nullable && !declared.traits.nullable && declared.type != data_type::any) {
        refuse_column(declared.name, "can hold NULL, but its field is not nullable");
    }
}

[[noreturn, DIALEX_DETAIL_COLD]] inline void
refuse_unbound(std::span<const field_info> fields, std::size_t index, std::string_view name) {
    if (index < fields.size() && fields[index].name != name) {
        fail(error_kind::unknown_name, std::string("no column is bound to ")
                                           .append(name)
                                           .append(": the columns have ")
                                           .append(fields[index].name)
                                           .append(" in its place"));
    }
    if (index < fields.size() && fields[index].traits.unreadable_type != nullptr) {
        fail(error_kind::type, std::string("the field ")
                                   .append(name)
                                   .append(" has the type ")
                                   .append(fields[index].traits.unreadable_type)
                                   .append(", which cannot be read"));
    }
    fail(error_kind::unknown_name, std::string("no column is bound to ").append(name));
}

/// Checks that a program's field number `index` is bound, to cells that it reads in full.
inline void check_bound(std::span<const column_view> views, const schema& layout, std::size_t index,
                        const field_description& wanted) {
    if (index >= views.size() || views[index].format == nullptr ||
        layout.fields()[index].name != wanted.name) {
        refuse_unbound(layout.fields(), index, wanted.name);
    }
    const cell_format& format = *views[index].format;
    check_column(format, wanted);
    const bool is_single = format.is_single || layout.fields()[index].traits.single_precision;
    if ((wanted.traits.single_precision && !is_single && format.type != data_type::null) ||
        (wanted.type == data_type::decimal && wanted.exactness == exactness::none &&
         format.is_long)) {
        refuse_column(wanted.name,
                      "has more digits than the field that the program was compiled for");
    }
}

template <class T>
column_view view_of(const T* first, std::size_t stride = sizeof(T)) noexcept {
    return {stride == sizeof(T) ? &format_of<reader_of<T>, sizeof(T)> : &format_of<reader_of<T>>,
            bytes_at(first), stride};
}

template <class T>
inline constexpr bool is_span = false;
template <class T, std::size_t Extent>
inline constexpr bool is_span<std::span<T, Extent>> = true;

template <class Range>
concept cell_array = single_cell<std::remove_cvref_t<decltype(*std::data(std::declval<Range&>()))>>;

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
    template <detail::single_cell T>
    columns& bind(std::size_t field, const T* first, std::size_t stride = sizeof(T)) {
        return bind_view(*this, field, detail::view_of(first, stride), nullptr);
    }

    /// The same, with NULL for each cell that is not `present`, whatever lies there. The bits are
    /// the host's too, and the field must be nullable if there are any.
    template <detail::single_cell T>
    columns& bind(std::size_t field, const T* first, std::size_t stride, validity present) {
        if (present.bits == nullptr) {
            return bind(field, first, stride);
        }
        const auto kept = detail::with_validity(detail::view_of(first, stride), present,
                                                detail::any_bytes_cell<T>);
        return bind_view(*this, field, kept->view(), kept);
    }

    /// Binds the first field of exactly this name to a vector, array or span of at least `size()`.
    /// A temporary is kept until `reset`, so it may own its cells.
    template <detail::cell_array Range>
    columns& bind(std::string_view name, Range&& cells) {
        if constexpr (std::is_lvalue_reference_v<Range> ||
                      detail::is_span<std::remove_cv_t<Range>>) {
            return bind_array(name, cells);
        } else {
            const auto kept = std::make_shared<const Range>(std::forward<Range>(cells));
            temporaries_.push_back(kept);
            return bind_array(name, *kept);
        }
    }

    /// Starts another batch of `rows` rows, with nothing bound.
    void reset(std::size_t rows) {
        views_.assign(views_.size(), {});
        temporaries_.clear();
        size_ = rows;
    }

    [[nodiscard]] std::size_t size() const noexcept { return size_; }
    [[nodiscard]] const dialex::schema& schema() const& noexcept { return schema_; }
    [[nodiscard]] dialex::schema schema() const&& { return schema_; }
    [[nodiscard]] row operator[](std::size_t index) const& noexcept { return {this, index}; }
    [[nodiscard, deprecated("this row ends with the temporary columns")]] row
    operator[](std::size_t index) const&& noexcept {
        return {this, index};
    }

    /// For the evaluators.
    friend std::span<const detail::column_view> views_of(const columns& table) noexcept {
        return table.views_;
    }

    /// For other sources of cells. What the view's format lives in is `kept` until `reset`.
    friend columns& bind_view(columns& table, std::size_t field, const detail::column_view& view,
                              std::shared_ptr<const void> kept) {
        if (field >= table.views_.size()) {
            fail(error_kind::unknown_name, "the schema has no field " + std::to_string(field));
        }
        detail::check_column(*view.format, detail::description_of(table.schema_.fields()[field]));
        if (kept != nullptr) {
            table.temporaries_.push_back(std::move(kept));
        }
        table.views_[field] = view;
        return table;
    }

private:
    template <class Range>
    columns& bind_array(std::string_view name, Range& cells) {
        const std::size_t field = index_of(name);
        if (std::size(cells) < size_) {
            detail::refuse_column(name, "has fewer cells than there are rows");
        }
        return bind(field, std::data(cells));
    }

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
    std::vector<std::shared_ptr<const void>> temporaries_;
    std::size_t size_;
};

} // namespace dialex
