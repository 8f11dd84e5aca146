#pragma once

#include "buffers.hpp"
#include "chunk.hpp"
#include "objects.hpp"

#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <stdexcept>
#include <string_view>
#include <utility>
#include <vector>

/// Columns that are made of Python's objects.
namespace core {

/// Objects that were converted while the GIL was held, so that no other thread can change them.
class cell_list {
public:
    /// With `null_is_text`, a missing cell is "".
    cell_list(const py::list& objects, const converter& convert, reading as, bool null_is_text) {
        values_.reserve(objects.size());
        for (std::size_t i = 0; i < objects.size(); ++i) {
            try {
                convert.append(py::object(objects[i]), as, values_);
            } catch (const dialex::error& cause) {
                values_.emplace_back();
                refused_.emplace(i, cause);
            }
            if (null_is_text && values_.back().is_null()) {
                values_.back() = std::string();
            }
        }
    }

    [[nodiscard]] const value_list& values() const noexcept { return values_; }

    /// Notes a fault in a row of the chunk, if its cell, that of this index, was refused.
    void check(std::size_t index, chunk& rows, std::size_t row, std::size_t field) const {
        if (const auto found = refused_.find(index); found != refused_.end()) {
            rows.faults.push_back({rows.first + row, found->second, field});
        }
    }

    [[nodiscard]] bool has_refused() const noexcept { return !refused_.empty(); }

private:
    value_list values_;
    std::map<std::size_t, dialex::error> refused_;
};

/// For a field of any type.
class value_column final : public column {
public:
    explicit value_column(std::shared_ptr<const cell_list> cells) : cells_(std::move(cells)) {}

    void bind(chunk& rows, std::size_t field) override {
        if (rows.first + rows.table.size() > cells_->values().size()) {
            throw std::invalid_argument("the list is too short");
        }
        for (std::size_t i = 0; cells_->has_refused() && i < rows.table.size(); ++i) {
            cells_->check(rows.first + i, rows, i, field);
        }
        rows.table.bind(field, cells_->values().data() + rows.first);
    }

private:
    std::shared_ptr<const cell_list> cells_;
};

/// Texts that are chosen from a list by their codes. One that is outside the list is NULL.
class text_column final : public column {
public:
    text_column(std::shared_ptr<const cell_list> texts, const py::buffer& codes)
        : texts_(std::move(texts)), codes_(codes) {}

    void bind(chunk& rows, std::size_t field) override {
        const value_list& texts = texts_->values();
        std::int32_t* const codes = codes_.at(rows.first, rows.table.size());
        views_.resize(rows.table.size());
        present_.reset(views_.size()).keep([&](std::size_t i) {
            const auto code = static_cast<std::size_t>(
                *array_view<std::int32_t>::step(codes, i, codes_.stride()));
            if (texts_->has_refused()) {
                texts_->check(code, rows, i, field);
            }
            const bool is_text = code < texts.size() && !texts[code].is_null();
            views_[i] = is_text ? texts[code].get<std::string_view>() : "";
            return is_text;
        });
        rows.table.bind(field, views_.data(), sizeof(std::string_view), present_.validity());
    }

private:
    std::shared_ptr<const cell_list> texts_;
    array_view<std::int32_t> codes_;
    std::vector<std::string_view> views_;
    presence present_;
};

} // namespace core
