#pragma once

#include "language.hpp"
#include "unicode.hpp"

#include <dialex/table/reader.hpp>

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace cli {

/// Any table's rows as MultiValue items, with each cell as MVBasic sees it. The key is the column
/// @ID, or else the first. The record is the column @RECORD, or else all the others.
class item_view {
public:
    item_view(dialex::table::reader& rows, const language& words) : rows_(rows), words_(words) {
        const std::size_t key = column_called("@ID").value_or(0);
        const auto whole = column_called("@RECORD");
        for (std::size_t i = 0; i < rows.header().size(); ++i) {
            if (i == key) {
                key_.push_back(i);
            }
            if (whole ? i == whole : i != key) {
                record_.push_back(i);
            }
        }
    }

    [[nodiscard]] std::optional<std::size_t> column_called(std::string_view capitals) const {
        for (std::size_t i = 0; i < rows_.header().size(); ++i) {
            if (change_case(rows_.header()[i].name, true) == capitals) {
                return i;
            }
        }
        return std::nullopt;
    }

    /// One, unless the table has no columns.
    [[nodiscard]] const std::vector<std::size_t>& key_columns() const noexcept { return key_; }
    [[nodiscard]] const std::vector<std::size_t>& record_columns() const noexcept {
        return record_;
    }

    /// These columns' cells with @FM between. They must be selected.
    [[nodiscard]] std::string joined(const std::vector<std::size_t>& columns, std::size_t row) {
        std::string text;
        for (const std::size_t& column : columns) {
            if (&column != columns.data()) {
                text += dialex::mvbasic::field_mark;
            }
            append(text, rows_.cell_value(row, column));
        }
        return text;
    }

private:
    /// A stored number keeps its digits, whatever the PRECISION.
    void append(std::string& text, const dialex::value& cell) {
        if (cell.type() == data_type::text) {
            text += cell.get<std::string_view>();
        } else if (cell.type() == data_type::decimal) {
            text += cell.get<dialex::decimal>().to_string();
        } else {
            if (!as_text_) {
                as_text_ = words_.compile(dialex::schema().add("CELL", data_type::any), "CELL");
            }
            text += as_text_->text(dialex::record(&cell, 1));
        }
    }

    dialex::table::reader& rows_;
    const language& words_;
    std::vector<std::size_t> key_;
    std::vector<std::size_t> record_;
    std::optional<program> as_text_;
};

} // namespace cli
