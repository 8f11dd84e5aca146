#pragma once

#include <dialex/arrow/abi.hpp>
#include <dialex/arrow/owned.hpp>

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
class bitmap {
public:
    bitmap(std::size_t rows, bool set) : bytes_((rows + 7) / 8, set ? 0xFF : 0) {}

    void flip(std::size_t row, bool wanted = true) noexcept {
        bytes_[row / 8] ^= static_cast<std::uint8_t>(static_cast<unsigned>(wanted) << row % 8);
    }

    [[nodiscard]] std::vector<std::uint8_t> bytes() && noexcept { return std::move(bytes_); }

private:
    std::vector<std::uint8_t> bytes_;
};

/// Puts an array without children together, and gives it its own memory.
class array_builder {
public:
    explicit array_builder(std::size_t rows) : rows_(rows), present_(rows, true) {}

    /// At most once for a row.
    void set_null(std::size_t row, bool is_null = true) noexcept {
        present_.flip(row, is_null);
        nulls_ += is_null ? 1 : 0;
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
        if (has_buffers && nulls_ != 0) {
            parts_->buffers[0] = keep(std::move(present_).bytes());
        }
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
        std::vector<const void*> buffers = std::vector<const void*>(1);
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
    std::size_t nulls_ = 0;
    bitmap present_;
    std::unique_ptr<parts> parts_ = std::make_unique<parts>();
};

} // namespace detail
} // namespace dialex::arrow
