#pragma once

#include "buffers.hpp"

#include <dialex/advantage/prebuilt.hpp>
#include <dialex/arrow.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace core {

/// The record batches in the capsules of Arrow's PyCapsule interface, which it takes over.
class arrow_source {
public:
    explicit arrow_source(const py::capsule& stream)
        : stream_(std::in_place, taken<ArrowArrayStream>(stream, "arrow_array_stream")) {
        describe();
    }

    arrow_source(const py::capsule& type, const py::capsule& batch)
        : only_type_(taken<ArrowSchema>(type, "arrow_schema")),
          only_batch_(taken<ArrowArray>(batch, "arrow_array")) {
        describe();
    }

    /// One for each column.
    [[nodiscard]] std::span<const dialex::field_info> fields() const noexcept {
        return schema_.fields().first(schema_.fields().size() - 1);
    }

    /// The time zone of a timestamp, or "".
    [[nodiscard]] std::string_view zone_of(std::size_t field) const {
        const ArrowSchema& child = child_type(field);
        const std::string_view format = (child.dictionary ? *child.dictionary : child).format;
        return fields()[field].type == dialex::data_type::timestamp
                   ? format.substr(format.find(':') + 1)
                   : "";
    }

    /// Goes on to the next batch, and gives its size; nothing at the end.
    std::optional<std::size_t> next() {
        rows_before_ += std::exchange(size_, 0);
        batch_ = nullptr;
        if (stream_) {
            if (const dialex::columns* const rows = stream_->next()) {
                size_ = rows->size();
                batch_ = stream_->raw_batch().get();
            }
        } else if (!std::exchange(has_given_only_batch_, true)) {
            size_ = dialex::arrow::columns_of(*only_type_, *only_batch_).size();
            batch_ = only_batch_.get();
        }
        return batch_ != nullptr ? std::optional(size_) : std::nullopt;
    }

    void close() noexcept {
        batch_ = nullptr;
        stream_.reset();
        only_batch_.reset();
        only_type_.reset();
    }

    /// Some rows of the batch, under the names of `wanted`, which ends with `#record`. The fields
    /// that are `read` are bound if they have their own type there. A timestamp may also be wanted
    /// as a date or as any type; the caller must then bind it.
    [[nodiscard]] dialex::columns rows(const dialex::schema& wanted,
                                       std::span<const std::size_t> read, std::size_t first,
                                       std::size_t count) const {
        selection chosen;
        for (std::size_t i = 0; i < fields().size() && i < wanted.fields().size(); ++i) {
            const dialex::field_info& field = wanted.fields()[i];
            if (field.type == dialex::data_type::any || std::ranges::count(read, i) == 0) {
                chosen.add_nulls(field.name.c_str(), batch());
            } else {
                chosen.add(field.name.c_str(), child_type(i), *batch().children[i]);
                if (field.type != fields()[i].type) {
                    chosen.call_last_dates();
                }
            }
        }
        return slice(chosen, first, count);
    }

    /// Some rows of one column, under another name.
    [[nodiscard]] dialex::columns rows_of(std::size_t field, const char* name, std::size_t first,
                                          std::size_t count) const {
        selection chosen;
        chosen.add(name, child_type(field), *batch().children[field]);
        return slice(chosen, first, count);
    }

private:
    /// The children of another batch over the same buffers. None of its structs owns anything.
    struct selection {
        std::deque<ArrowSchema> own_types;
        ArrowArray nulls{};
        std::vector<ArrowSchema*> types;
        std::vector<ArrowArray*> arrays;

        void add(const char* name, const ArrowSchema& type, ArrowArray& array) {
            types.push_back(&own_types.emplace_back(type));
            types.back()->name = name;
            arrays.push_back(&array);
        }

        void add_nulls(const char* name, const ArrowArray& batch) {
            ArrowSchema type{};
            type.format = "n";
            type.release = [](ArrowSchema*) {};
            nulls.release = [](ArrowArray*) {};
            nulls.null_count = nulls.length = batch.offset + batch.length;
            add(name, type, nulls);
        }

        /// Timestamps have the layout of 64-bit dates.
        void call_last_dates() {
            ArrowSchema* values = types.back();
            if (values->dictionary != nullptr) {
                values = values->dictionary = &own_types.emplace_back(*values->dictionary);
            }
            values->format = "tdm";
        }
    };

    template <class T>
    static dialex::arrow::owned<T> taken(const py::capsule& capsule, const char* name) {
        void* const held = PyCapsule_GetPointer(capsule.ptr(), name);
        if (held == nullptr) {
            throw py::error_already_set();
        }
        return dialex::arrow::owned<T>(static_cast<T*>(held));
    }

    void describe() {
        schema_ = dialex::arrow::schema_of(type());
        if (std::string_view(type().format) != "+s") {
            throw py::type_error("the Arrow data is one array, and not a table");
        }
    }

    [[nodiscard]] const ArrowSchema& type() const noexcept {
        return stream_ ? stream_->raw_schema() : *only_type_;
    }

    [[nodiscard]] const ArrowSchema& child_type(std::size_t field) const {
        if (field >= static_cast<std::size_t>(type().n_children)) {
            throw py::value_error("there is no such Arrow column");
        }
        return *type().children[field];
    }

    [[nodiscard]] const ArrowArray& batch() const {
        if (batch_ == nullptr) {
            throw py::value_error("there is no Arrow batch");
        }
        return *batch_;
    }

    [[nodiscard]] dialex::columns slice(selection& chosen, std::size_t first,
                                        std::size_t count) const {
        ArrowSchema part_type = type();
        ArrowArray part = batch();
        part_type.n_children = part.n_children = static_cast<std::int64_t>(chosen.types.size());
        part_type.children = chosen.types.data();
        part.children = chosen.arrays.data();
        part.offset += static_cast<std::int64_t>(first);
        part.length = static_cast<std::int64_t>(count);
        return dialex::arrow::columns_of(part_type, part, rows_before_ + first);
    }

    std::optional<dialex::arrow::stream_reader> stream_;
    dialex::arrow::owned<ArrowSchema> only_type_;
    dialex::arrow::owned<ArrowArray> only_batch_;
    bool has_given_only_batch_ = false;

    dialex::schema schema_;
    const ArrowArray* batch_ = nullptr;
    std::size_t size_ = 0;
    std::size_t rows_before_ = 0;
};

} // namespace core
