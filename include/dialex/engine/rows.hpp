#pragma once

#include <dialex/core/cell_format.hpp>
#include <dialex/core/members.hpp>
#include <dialex/core/value.hpp>
#include <dialex/engine/row_instruction.hpp>

#include <array>
#include <concepts>
#include <cstddef>
#include <span>
#include <utility>

namespace dialex {

/// A row of a schema that was built at run time: a value for each field, in order.
using record = std::span<const value>;

namespace detail {

/// The row instruction that reads the cell at offset `in[0]`. It leaves both registers as they are.
template <class Reader>
struct read_cell {
    static row_outcome run(const row_instruction* self, const std::byte* row, std::byte* frame,
                           double number, row_flag flag) {
        write_slot(frame + self->call.out, Reader::read(row + self->call.in[0]));
        return self[1].run(self + 1, row, frame, number, flag);
    }
};

/// Where a field lies in a row that is one object, and how to read it.
struct member_layout {
    const cell_format* format;
    row_handler (*handler)(data_type wanted, bool presence);
    std::size_t offset;

    template <cell T, std::size_t RowSize = 0>
    static member_layout of(std::size_t offset) noexcept {
        return {&format_of<T, RowSize>, function_for<T, read_cell>, offset};
    }
};

template <class T>
const std::byte* bytes_at(const T* object) noexcept {
    return static_cast<const std::byte*>(static_cast<const void*>(object));
}

template <adapted_struct Row, std::size_t... I>
auto layout_of(std::index_sequence<I...> /*members*/) noexcept {
    // Offsets are measured on a row that is never constructed or read.
    union storage {
        storage() noexcept : none() {}
        ~storage() {} // NOLINT(modernize-use-equals-default): that would be deleted
        char none;
        Row row;
    };
    [[maybe_unused]] const storage probe;
    return std::array<member_layout, sizeof...(I)>{
        member_layout::of<typename member<Row, I>::type, sizeof(Row)>(static_cast<std::size_t>(
            bytes_at(&member<Row, I>::of(probe.row)) - bytes_at(&probe)))...};
}

using row_layout = member_layout (*)(std::size_t field);

/// The `row_layout` of a struct, or of a `record`.
template <class Row>
member_layout member_in(std::size_t field) {
    if constexpr (std::same_as<Row, record>) {
        return member_layout::of<typename Row::value_type>(field * sizeof(value));
    } else {
        static const auto members = layout_of<Row>(std::make_index_sequence<member_count<Row>>{});
        return members.data()[field];
    }
}

/// The rows of one call: objects `stride` apart from `first`, or else columns.
struct row_source {
    const std::byte* first = nullptr;
    std::size_t stride = 0;
    const column_view* columns = nullptr;
    std::size_t count = 0;

    [[nodiscard]] column_view column(std::size_t field, row_layout layout) const noexcept {
        if (columns != nullptr) {
            return columns[field];
        }
        const member_layout found = layout(field);
        return {found.format, first + found.offset, stride};
    }
};

} // namespace detail
} // namespace dialex
