#pragma once

#include <dialex/arrow/decoders.hpp>
#include <dialex/rows/cell_format.hpp>
#include <dialex/rows/lanes.hpp>
#include <dialex/rows/validity.hpp>

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <new>
#include <utility>

/// The formats of Arrow columns that are no plain arrays of cells.
namespace dialex::arrow::detail {

/// The cells that a decoder writes.
struct cell_type {
    const cell_format* format = nullptr;
    std::size_t size = 0;
    /// Such a cell is itself the answer when its content is asked for.
    bool is_scalar = false;
};

template <class T>
inline constexpr cell_type cell_type_of{&format_of<reader_of<T>, sizeof(T)>, sizeof(T), scalar<T>};

/// A column of Arrow's null type, which suits any nullable field.
inline constexpr cell_format null_format = [] {
    cell_format made = format_of<value_reader>;
    made.type = data_type::null;
    made.is_long = false;
    return made;
}();

/// Decodes rows when they are asked for, and leaves their meaning to the cells' own reader.
class decoded_format : public wrapping_format<decoded_format> {
public:
    decoded_format(encoded_cells from, decoder decode, cell_type cells, bool may_fail) noexcept
        : wrapping_format(*cells.format), from_(std::move(from)), decode_(decode), cells_(cells) {
        is_computed = may_fail;
    }

    [[nodiscard]] column_view view() const noexcept { return {this, from_.cells, from_.width}; }

    template <class T>
    void read(cell_request request, std::size_t first, std::size_t count, T* out,
              workspace* space) const {
        if (cells_.is_scalar && request.type == type && request.aspect == aspect::content) {
            return decode_(from_, first, count, out);
        }
        constexpr std::size_t group = 64;
        alignas(decimal) std::byte staged[group * sizeof(decimal)];
        const cell_reader read_staged = cells_.format->reader(request);
        for (std::size_t done = 0; done < count; done += group) {
            const std::size_t size = count - done < group ? count - done : group;
            decode_(from_, first + done, size, staged);
            read_staged({cells_.format, staged, cells_.size}, 0, size, out + done, space);
        }
    }

private:
    encoded_cells from_;
    decoder decode_;
    cell_type cells_;
};

/// Rows that are indexes into another column.
class dictionary_format : public wrapping_format<dictionary_format> {
public:
    dictionary_format(encoded_cells indexes, decoder decode, const column_view& entries,
                      std::size_t size) noexcept
        : wrapping_format(*entries.format), indexes_(std::move(indexes)), decode_(decode),
          entries_(entries), size_(size) {}

    [[nodiscard]] column_view view() const noexcept {
        return {this, indexes_.cells, indexes_.width};
    }

    template <class T>
    void read(cell_request request, std::size_t first, std::size_t count, T* out,
              workspace* space) const {
        const cell_reader read_entries = entries_.format->reader(request);
        // A short dictionary is quicker to read whole, unless an entry that no row has may fail.
        const bool is_short = size_ <= count && size_ <= lanes && !is_computed;
        alignas(T) std::byte answers[lanes * sizeof(T)];
        if (is_short) {
            read_entries(entries_, 0, size_, answers, space);
        }
        const std::size_t entries = size_;
        std::uint64_t indexes[lanes];
        for (std::size_t done = 0; done < count; done += lanes) {
            const std::size_t size = count - done < lanes ? count - done : lanes;
            decode_(indexes_, first + done, size, indexes);
            for (std::size_t i = 0; i < size; ++i) {
                T* const answer = out + done + i;
                if (indexes[i] >= entries) [[unlikely]] {
                    indexes_.refuse(first + done + i, "has an index outside its dictionary");
                    ::new (answer) T{};
                } else if (is_short) {
                    std::memcpy(static_cast<void*>(answer), answers + indexes[i] * sizeof(T),
                                sizeof(T));
                } else {
                    read_entries(entries_, indexes[i], 1, answer, space);
                }
            }
        }
    }

private:
    encoded_cells indexes_;
    decoder decode_;
    column_view entries_;
    std::size_t size_;
};

} // namespace dialex::arrow::detail
