#pragma once

#include <dialex/arrow/abi.hpp>
#include <dialex/arrow/formats.hpp>
#include <dialex/arrow/types.hpp>
#include <dialex/rows/validity.hpp>
#include <dialex/values/value.hpp>

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace dialex::arrow::detail {

/// Some rows of an array. `first` counts from the array's own offset.
struct row_range {
    std::size_t first = 0;
    std::size_t count = 0;
};

/// What is wrong with the counts that every array has, or null. No sum of them then overflows.
inline const char* fault_in_counts(const ArrowArray* array) noexcept {
    constexpr std::int64_t most_rows = std::int64_t{1} << 56;
    if (array == nullptr || array->release == nullptr) {
        return "is released";
    }
    if (array->length < 0 || array->length > most_rows || array->offset < 0 ||
        array->offset > most_rows) {
        return "has an impossible length or offset";
    }
    if (array->n_buffers > 0 && array->buffers == nullptr) {
        return "lacks its buffers";
    }
    return nullptr;
}

/// Likewise, for an array whose first buffer is a validity bitmap.
inline const char* fault_in_nulls(const ArrowArray& array) noexcept {
    return array.null_count > 0 && array.buffers[0] == nullptr ? "has nulls but no validity bitmap"
                                                               : nullptr;
}

inline validity validity_of(const ArrowArray& array, std::size_t first) noexcept {
    return {array.null_count == 0 ? nullptr : static_cast<const std::uint8_t*>(array.buffers[0]),
            static_cast<std::size_t>(array.offset) + first};
}

/// Makes the views of a batch's arrays, and keeps the formats that those point to. Neither refers
/// to the schema, or to the structs, which may be moved.
class binder {
public:
    /// The field's type must be supported.
    column_view field(const ArrowSchema& type, const ArrowArray* array, row_range rows) {
        field_ = name_of_field(type);
        const arrow_type stored = stored_type(type, field_);
        check(array, stored, type.dictionary != nullptr);
        if (rows.first + rows.count > static_cast<std::size_t>(array->length)) {
            refuse_field(field_, "is shorter than its batch");
        }
        if (type.dictionary == nullptr) {
            return values(stored, *array, rows);
        }
        const arrow_type entry_type = value_type(type);
        check(array->dictionary, entry_type, false);
        const auto size = static_cast<std::size_t>(array->dictionary->length);
        const column_view entries = values(entry_type, *array->dictionary, {0, size});
        return masked(keep<dictionary_format>(locate(stored, *array, rows), stored.decode_indexes,
                                              entries, size),
                      validity_of(*array, rows.first));
    }

    column_view record_numbers(std::size_t rows_before) {
        return keep<decoded_format>(encoded_cells{.first = rows_before},
                                    decode_each<record_number_at>, cell_type_of<double>, false);
    }

    column_view masked(const column_view& cells, validity present, bool may_read_gaps = true) {
        return present.bits == nullptr
                   ? cells
                   : keep<masked_format<validity>>(cells, present,
                                                   may_read_gaps && !cells.format->is_computed);
    }

private:
    template <class Format, class... Arguments>
    column_view keep(Arguments&&... arguments) {
        const auto made = std::make_shared<const Format>(std::forward<Arguments>(arguments)...);
        kept_.push_back(made);
        return made->view();
    }

    void check(const ArrowArray* array, const arrow_type& type, bool has_dictionary) const {
        if (const char* const fault = fault_in_counts(array)) {
            refuse_field(field_, fault);
        }
        if (type.layout == layout::nothing && !has_dictionary) {
            return;
        }
        if (type.layout == layout::views
                ? array->n_buffers < 3
                : array->n_buffers != (type.layout == layout::offsets ? 3 : 2)) {
            refuse_field(field_, "has the wrong number of buffers for its type");
        }
        if (array->n_children != 0) {
            refuse_field(field_, "has children, which its type has not");
        }
        if (has_dictionary != (array->dictionary != nullptr)) {
            refuse_field(field_, "has a dictionary in only one of its schema and its array");
        }
        if (const char* const fault = fault_in_nulls(*array)) {
            refuse_field(field_, fault);
        }
    }

    [[nodiscard]] encoded_cells locate(const arrow_type& type, const ArrowArray& array,
                                       row_range rows) const {
        encoded_cells found{.field = std::string(field_),
                            .present = validity_of(array, rows.first),
                            .width = type.width,
                            .first = static_cast<std::size_t>(array.offset) + rows.first,
                            .scale = type.scale};
        // A buffer with no bytes may be absent.
        if (rows.count == 0 || (type.width == 0 && type.layout != layout::bits)) {
            found.cells = bytes_at("");
            return found;
        }
        found.cells = required(array.buffers[1]) + found.first * type.width;
        if (type.layout == layout::offsets) {
            const std::size_t last = static_cast<std::size_t>(array.length) - rows.first;
            const std::int64_t size = type.width == 4 ? load<std::int32_t>(found.cells, last)
                                                      : load<std::int64_t>(found.cells, last);
            if (size < 0) {
                refuse_field(field_, "has offsets that decrease");
            }
            const void* const text = size == 0 ? bytes_at("") : required(array.buffers[2]);
            found.text = {static_cast<const char*>(text), static_cast<std::size_t>(size)};
        } else if (type.layout == layout::views && array.n_buffers > 3) {
            found.texts = {array.buffers + 2, static_cast<std::size_t>(array.n_buffers - 3)};
            found.text_sizes = required(array.buffers[array.n_buffers - 1]);
        }
        return found;
    }

    const std::byte* required(const void* buffer) const {
        if (buffer == nullptr) {
            refuse_field(field_, "lacks one of its buffers");
        }
        return static_cast<const std::byte*>(buffer);
    }

    column_view values(const arrow_type& type, const ArrowArray& array, row_range rows) {
        if (type.layout == layout::nothing) {
            static const value null;
            return {&null_format, bytes_at(&null), 0};
        }
        encoded_cells found = locate(type, array, rows);
        const validity present = found.present;
        if (type.decode == nullptr &&
            reinterpret_cast<std::uintptr_t>(found.cells) % type.width == 0) {
            return masked({type.cells.format, found.cells, type.width}, present);
        }
        return masked(keep<decoded_format>(std::move(found),
                                           type.decode == nullptr ? decode_copies : type.decode,
                                           type.cells, type.may_fail),
                      present);
    }

    std::string_view field_;
    std::vector<std::shared_ptr<const void>> kept_;
};

} // namespace dialex::arrow::detail
