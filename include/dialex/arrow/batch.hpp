#pragma once

#include <dialex/arrow/abi.hpp>
#include <dialex/arrow/binder.hpp>
#include <dialex/arrow/types.hpp>
#include <dialex/rows/columns.hpp>
#include <dialex/rows/schema.hpp>
#include <dialex/values/error.hpp>

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace dialex::arrow {
namespace detail {

inline bool is_batch(const ArrowSchema& type) noexcept {
    return std::string_view(type.format) == "+s";
}

/// The children of a struct. Any other type is its own only field.
inline std::vector<const ArrowSchema*> fields_in(const ArrowSchema& type) {
    if (type.release == nullptr || type.format == nullptr) {
        fail(error_kind::illegal_value, "the Arrow schema is released");
    }
    if (!is_batch(type)) {
        return {&type};
    }
    std::vector<const ArrowSchema*> fields;
    for (std::int64_t i = 0; i != type.n_children; ++i) {
        if (type.n_children < 0 || type.children == nullptr || type.children[i] == nullptr ||
            type.children[i]->release == nullptr) {
            fail(error_kind::illegal_value, "the Arrow schema lacks one of its children");
        }
        fields.push_back(type.children[i]);
    }
    return fields;
}

inline const char* fault_in_batch(const ArrowSchema& type, const ArrowArray& batch) noexcept {
    if (const char* const fault = fault_in_counts(&batch); fault != nullptr || !is_batch(type)) {
        return fault;
    }
    if (batch.n_children != type.n_children ||
        (batch.n_children != 0 && batch.children == nullptr)) {
        return "has another number of children than its schema";
    }
    return batch.n_buffers != 1 ? "has the wrong number of buffers for a struct"
                                : fault_in_nulls(batch);
}

} // namespace detail

/// A field for each child of a record batch, or one for any other array; and then `#record`. The
/// former are all nullable, whatever their flags say, since a batch can have nulls regardless.
[[nodiscard]] inline schema schema_of(const ArrowSchema& type) {
    schema made;
    for (const ArrowSchema* field : detail::fields_in(type)) {
        const detail::arrow_type held = detail::value_type(*field);
        made.add(std::string(detail::name_of_field(*field)), held.field_type,
                 {.nullable = true,
                  .single_precision = held.cells.format == detail::cell_type_of<float>.format,
                  .unreadable_type = held.unsupported});
    }
    made.add(std::string(record_number_field), data_type::number);
    return made;
}

/// The rows of a batch, read where they lie. These columns and their copies are valid until the
/// batch is released. The first row's `#record` is `rows_before + 1`.
[[nodiscard]] inline columns columns_of(const ArrowSchema& type, const ArrowArray& batch,
                                        std::size_t rows_before = 0) {
    const std::vector<const ArrowSchema*> fields = detail::fields_in(type);
    if (const char* const fault = detail::fault_in_batch(type, batch)) {
        fail(error_kind::illegal_value, std::string("the Arrow batch ").append(fault));
    }
    const bool has_children = detail::is_batch(type);
    const detail::row_range rows{has_children ? static_cast<std::size_t>(batch.offset) : 0,
                                 static_cast<std::size_t>(batch.length)};
    const validity present = has_children ? detail::validity_of(batch, 0) : validity{};
    columns made(arrow::schema_of(type), rows.count);
    const auto views = std::make_shared<detail::binder>();
    for (std::size_t i = 0; i < fields.size(); ++i) {
        if (made.schema().fields()[i].traits.unreadable_type == nullptr) {
            const ArrowArray* const array = has_children ? batch.children[i] : &batch;
            bind_view(made, i, views->masked(views->field(*fields[i], array, rows), present, false),
                      views);
        }
    }
    bind_view(made, fields.size(), views->record_numbers(rows_before), views);
    return made;
}

} // namespace dialex::arrow
