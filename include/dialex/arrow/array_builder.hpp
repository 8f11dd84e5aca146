#pragma once

#include <dialex/arrow/abi.hpp>
#include <dialex/arrow/owned.hpp>
#include <dialex/rows/validity.hpp>

#include <bit>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <utility>
#include <vector>

namespace dialex::arrow {

/// An array and its type, which may be handed on and released apart.
struct result {
    owned<ArrowSchema> schema;
    owned<ArrowArray> array;
};

namespace detail {

/// A bit for each row, in Arrow's order.
using bitmap = std::vector<std::uint8_t>;

/// The bits of `is_set(row)`.
template <class Test>
bitmap bitmap_of(std::size_t rows, const Test& is_set) {
    bitmap made((rows + 7) / 8);
    for (std::size_t first = 0; first < rows; first += 8) {
        const std::size_t count = rows - first < 8 ? rows - first : 8;
        unsigned bits = 0;
        for (std::size_t i = 0; i < count; ++i) {
            bits |= static_cast<unsigned>(is_set(first + i)) << i;
        }
        made[first / 8] = static_cast<std::uint8_t>(bits);
    }
    return made;
}

inline void flip(bitmap& bits, std::size_t row) noexcept {
    bits[row / 8] ^= static_cast<std::uint8_t>(1U << row % 8);
}

/// Puts an array without children together, and gives it its own memory.
class array_builder {
public:
    array_builder(std::size_t rows, bitmap present) : rows_(rows), nulls_(rows) {
        for (std::size_t first = 0; first < rows; first += 64) {
            const std::size_t count = rows - first < 64 ? rows - first : 64;
            nulls_ -= static_cast<std::size_t>(
                std::popcount(dialex::detail::row_bits({present.data()}, first, count)));
        }
        parts_->buffers.push_back(nulls_ == 0 ? nullptr : keep(std::move(present)));
    }

    /// The next buffer after the validity bitmap.
    template <class T>
    void add(std::vector<T> cells) {
        // Not every consumer takes a null pointer for an empty buffer.
        cells.reserve(1);
        parts_->buffers.push_back(keep(std::move(cells)));
    }

    /// An array that was given no buffer is of the null type, and has no bitmap either.
    [[nodiscard]] result finish(const char* format, std::string name) && {
        const bool has_buffers = parts_->buffers.size() > 1;
        auto kept_name = std::make_unique<std::string>(std::move(name));
        result made;
        made.schema->format = format;
        made.schema->name = kept_name->c_str();
        made.schema->flags = ARROW_FLAG_NULLABLE;
        give(*made.schema, std::move(kept_name));
        made.array->length = static_cast<std::int64_t>(rows_);
        made.array->null_count = static_cast<std::int64_t>(nulls_);
        made.array->n_buffers = has_buffers ? static_cast<std::int64_t>(parts_->buffers.size()) : 0;
        made.array->buffers = parts_->buffers.data();
        give(*made.array, std::move(parts_));
        return made;
    }

private:
    struct parts {
        std::vector<const void*> buffers;
        std::vector<std::shared_ptr<const void>> memory;
    };

    template <class T>
    const void* keep(std::vector<T> cells) {
        const auto kept = std::make_shared<const std::vector<T>>(std::move(cells));
        parts_->memory.push_back(kept);
        return kept->data();
    }

    template <class T, class Memory>
    static void give(T& owner, std::unique_ptr<Memory> memory) noexcept {
        owner.private_data = memory.release();
        owner.release = [](T* released) {
            delete static_cast<Memory*>(released->private_data);
            released->release = nullptr;
        };
    }

    std::size_t rows_;
    std::size_t nulls_;
    std::unique_ptr<parts> parts_ = std::make_unique<parts>();
};

} // namespace detail
} // namespace dialex::arrow
