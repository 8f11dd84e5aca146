#pragma once

#include "language.hpp"

#include <dialex/rows/columns.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace cli {

/// A batch of an added column's results, held where later expressions can read them.
class computed_cells {
public:
    /// The type of the field that holds results of this type.
    static data_type field_type(data_type result) noexcept {
        const bool is_kept = result == data_type::number || result == data_type::logical ||
                             result == data_type::text || result == data_type::date ||
                             result == data_type::timestamp;
        return is_kept ? result : data_type::any;
    }

    /// Without a field, no expression reads them.
    explicit computed_cells(std::optional<std::size_t> field) noexcept : field_(field) {}

    /// Every cell starts as NULL.
    void bind_to(dialex::columns& batch) {
        if (!field_) {
            return values_.resize(batch.size());
        }
        values_.assign(batch.size(), {});
        switch (batch.schema().fields()[*field_].type) {
        case data_type::number: return bind_as<double>(batch);
        case data_type::logical: return bind_as<bool>(batch);
        case data_type::text: return bind_as<std::string_view>(batch);
        case data_type::date: return bind_as<dialex::calendar_date>(batch);
        case data_type::timestamp: return bind_as<dialex::timestamp>(batch);
        default: batch.bind(*field_, values_.data());
        }
    }

    void put(std::size_t row, dialex::value result) {
        values_[row] = std::move(result);
        copy_to_field(row, row + 1);
    }

    /// Puts `words.result_of` each row. A fault leaves every cell NULL.
    void fill(const program& code, const dialex::columns& batch, const language& words) {
        try {
            if (words.is(dialect::mvbasic)) {
                texts_.resize(batch.size());
                code.evaluate(batch, texts_);
                std::move(texts_.begin(), texts_.end(), values_.begin());
            } else {
                code.evaluate(batch, values_);
            }
        } catch (const dialex::error&) {
            std::fill(values_.begin(), values_.end(), dialex::value());
            throw;
        }
        copy_to_field(0, batch.size());
    }

    [[nodiscard]] const dialex::value& operator[](std::size_t row) const { return values_[row]; }

private:
    template <class... T>
    using one_of = std::variant<std::vector<std::optional<T>>...>;

    void copy_to_field(std::size_t first, std::size_t end) {
        std::visit(
            [&]<class T>(std::vector<std::optional<T>>& cells) {
                for (std::size_t row = first; row < end && !cells.empty(); ++row) {
                    const dialex::value& kept = values_[row];
                    cells[row] = kept.is_null() ? std::nullopt : std::optional(kept.get<T>());
                }
            },
            typed_);
    }

    template <class T>
    void bind_as(dialex::columns& batch) {
        batch.bind(*field_, typed_.emplace<std::vector<std::optional<T>>>(batch.size()).data());
    }

    std::optional<std::size_t> field_;
    std::vector<dialex::value> values_;
    std::vector<std::string> texts_;
    one_of<double, bool, std::string_view, dialex::calendar_date, dialex::timestamp> typed_;
};

} // namespace cli
