#pragma once

#include <dialex/rows/columns.hpp>
#include <dialex/rows/schema.hpp>
#include <dialex/table/error.hpp>
#include <dialex/values/data_type.hpp>

#include <cstddef>
#include <new>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

namespace dialex::table::detail {

/// One field's cells for a batch, laid out as `columns::bind` wants them.
class field_buffer {
public:
    field_buffer(std::size_t field, const field_info& info, std::size_t rows)
        : field_(field), type_(info.type), nullable_(info.traits.nullable),
          cells_(rows * sizeof(std::optional<std::string_view>)) {}

    [[nodiscard]] std::size_t field() const noexcept { return field_; }
    [[nodiscard]] data_type type() const noexcept { return type_; }

    /// T must carry `type()`. Where NULL is not allowed, nothing stands for T's zero.
    template <scalar T>
    void put(std::size_t row, std::optional<T> cell) noexcept {
        static_assert(sizeof cell <= sizeof(std::optional<std::string_view>));
        if (nullable_) {
            ::new (cells<std::optional<T>>() + row) std::optional<T>(cell);
        } else {
            ::new (cells<T>() + row) T(cell.value_or(T{}));
        }
    }

    /// Calls `use` with the array, which is of T or of optional T.
    template <scalar T, class Use>
    void with_cells(Use use) {
        nullable_ ? use(cells<std::optional<T>>()) : use(cells<T>());
    }

    /// Takes these rows of a buffer of the same field.
    void gather(field_buffer& from, std::span<const std::size_t> rows) noexcept {
        visit_type(type_, [&]<class T>(T) {
            with_cells<T>([&]<class Cell>(Cell* out) {
                const Cell* const all = from.cells<Cell>();
                for (const std::size_t row : rows) {
                    ::new (out++) Cell(all[row]);
                }
            });
        });
    }

    void put_blank(std::size_t row, bool as_null) noexcept {
        visit_type(type_, [&]<class T>(T zero) {
            put<T>(row, as_null ? std::nullopt : std::optional(zero));
        });
    }

    void bind_to(columns& batch) {
        visit_type(type_, [&]<class T>(T) {
            with_cells<T>([&](const auto* first) { batch.bind(field_, first); });
        });
    }

private:
    template <class Cell>
    Cell* cells() noexcept {
        return static_cast<Cell*>(static_cast<void*>(cells_.data()));
    }

    std::size_t field_;
    data_type type_;
    bool nullable_;
    std::vector<std::byte> cells_;
};

} // namespace dialex::table::detail
