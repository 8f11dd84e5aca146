#pragma once

#include <dialex/engine/row/instruction.hpp>
#include <dialex/rows/cell_format.hpp>
#include <dialex/rows/members.hpp>
#include <dialex/values/value.hpp>

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

namespace dialex {

/// A row of a schema that was built at run time: a value for each field, in order.
using record = std::span<const value>;

namespace detail {

/// Where a field lies in a row that is one object, and how to read it. One with no place of its own
/// is read from the whole row.
struct member_layout {
    const cell_format* format;
    row_handler (*handler)(cell_request request);
    std::size_t offset;

    template <class Reader, std::size_t RowSize = 0>
    static member_layout of(std::size_t offset) noexcept {
        return {&format_of<Reader, RowSize>, function_for<Reader, read_from_row>, offset};
    }
};

template <class Row, class Member>
member_layout layout_of() noexcept {
    if constexpr (Member::has_offset) {
        return member_layout::of<typename Member::placed_reader, sizeof(Row)>(Member::offset());
    } else {
        return member_layout::of<typename Member::reader>(0);
    }
}

template <adapted_struct Row, std::size_t... I>
auto layout_of(std::index_sequence<I...> /*members*/) noexcept {
    return std::array<member_layout, sizeof...(I)>{layout_of<Row, member<Row, I>>()...};
}

using row_layout = member_layout (*)(std::size_t field);

/// The `row_layout` of a struct, or of a `record`.
template <class Row>
member_layout member_in(std::size_t field) {
    if constexpr (std::same_as<Row, record>) {
        return member_layout::of<reader_of<typename Row::value_type>>(field * sizeof(value));
    } else {
        static const auto members = layout_of<Row>(std::make_index_sequence<member_count<Row>>{});
        return members.data()[field];
    }
}

/// What code must be made for.
enum class row_kind : std::uint8_t { objects, columns, computed_columns };

/// The rows of one call: objects `stride` apart from `first`, pointers to them, or else columns.
struct row_source {
    const std::byte* first = nullptr;
    std::size_t stride = 0;
    const column_view* columns = nullptr;
    std::size_t count = 0;
    bool is_indirect = false;

    template <class Row>
    static row_source of(std::span<const Row> rows) noexcept {
        return {.first = bytes_at(rows.data()), .stride = sizeof(Row), .count = rows.size()};
    }

    static row_source of_pointers(std::span<const void* const> pointers) noexcept {
        return {bytes_at(pointers.data()), sizeof(const void*), nullptr, pointers.size(), true};
    }

    [[nodiscard]] row_kind kind(std::span<const std::uint32_t> fields) const noexcept {
        return columns == nullptr              ? row_kind::objects
               : has_computed(columns, fields) ? row_kind::computed_columns
                                               : row_kind::columns;
    }

    [[nodiscard]] const std::byte* object(std::size_t row) const noexcept {
        return column_view{nullptr, first, stride, is_indirect}.cell(row);
    }

    [[nodiscard]] column_view column(std::size_t field, row_layout layout) const noexcept {
        if (columns != nullptr) {
            return columns[field];
        }
        const member_layout found = layout(field);
        return is_indirect ? column_view{found.format, first, stride, true, found.offset}
                           : column_view{found.format, first + found.offset, stride};
    }
};

} // namespace detail
} // namespace dialex
