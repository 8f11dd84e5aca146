#pragma once

#include <dialex/table/csv/options.hpp>
#include <dialex/table/csv/survey.hpp>
#include <dialex/table/lab_codes.hpp>
#include <dialex/table/reader.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace dialex::table::detail {

/// The part of `csv_reader` that holds each column's type, and gives it a field in the dialect.
class csv_columns : public reader {
protected:
    /// Who gave a column its type. Only a declared type refuses a cell.
    enum class origin : std::uint8_t { inferred, chosen, declared };

    struct column_state : csv_notation {
        /// What its cells are read as.
        data_type content = data_type::text;
        origin source = origin::inferred;
        bool has_serial_dates = false;
        bool was_blank = content == data_type::any;
        /// The one that a declared column's numbers carry, once it has been seen.
        std::string unit{};
    };

    explicit csv_columns(csv_options options) : options_(std::move(options)) {}

    [[nodiscard]] const csv_options& options() const noexcept { return options_; }
    [[nodiscard]] bool is(dialect wanted) const noexcept { return options_.dialect == wanted; }
    [[nodiscard]] column_state& state(std::size_t index) noexcept { return columns_[index]; }

    void define_columns(std::vector<column> header, std::vector<csv_notation> notations) {
        for (std::size_t i = 0; i < header.size(); ++i) {
            columns_.push_back({std::move(notations[i]), header[i].content});
        }
        std::vector<std::string> names = distinct_names(header, options_.dialect);
        define_fields(std::move(header), std::move(names));
    }

    void retype(std::size_t index, data_type type, origin source) {
        if (type == data_type::decimal || type == data_type::raw || type >= data_type::null) {
            fail(error_kind::type, "a CSV column cannot have that type");
        }
        std::vector<column> changed(header().begin(), header().end());
        changed.at(index).type = type;
        changed[index].other_types.clear();
        changed[index].misleading_as_text = false;
        columns_[index].source = source;
        columns_[index].content = changed[index].content = type;
        columns_[index].has_serial_dates = header()[index].type == data_type::number;
        std::vector<std::string> names;
        for (const field_info& field : schema().fields()) {
            names.push_back(field.name);
        }
        define_fields(std::move(changed), std::move(names));
    }

    /// How much the rows so far have decided of how later ones are read. It only grows.
    [[nodiscard]] std::size_t count_settled() const noexcept {
        std::size_t count = 0;
        for (const column_state& each : columns_) {
            count += (each.content != data_type::any ? 1U : 0U) + (each.dates.order ? 1U : 0U) +
                     (each.unit.empty() ? 0U : 1U);
        }
        return count;
    }

    [[nodiscard]] bool is_settled_as(const csv_columns& other) const noexcept {
        return std::ranges::equal(columns_, other.columns_, [](const auto& a, const auto& b) {
            return a.content == b.content && a.dates.order == b.dates.order && a.unit == b.unit;
        });
    }

    void settle_as(const csv_columns& other) { columns_ = other.columns_; }

    [[nodiscard]] bool is_null(std::string_view bare, std::size_t index) const {
        return !options_.null_words.empty() &&
               is_null_word(options_.null_words, bare, columns_[index].numbers.mark);
    }

    /// Whether expressions get the column's dates as values or in ISO form, and not as written.
    [[nodiscard]] bool reads_dates(std::size_t index) const noexcept {
        const data_type content = columns_[index].content;
        return (content == data_type::date || content == data_type::timestamp) &&
               (is(dialect::advantage) || !header()[index].misleading_as_text);
    }

private:
    /// Advantage has every type, Micromine numbers and text, and MVBasic only text.
    void define_fields(std::vector<column> header, std::vector<std::string> names) {
        dialex::schema layout;
        for (std::size_t i = 0; i < header.size(); ++i) {
            column_state& column = columns_[i];
            const bool is_assay = is(dialect::micromine) && column.content == data_type::number;
            data_type type = is(dialect::advantage) ? header[i].type
                             : is_assay             ? data_type::number
                                                    : data_type::text;
            if (is(dialect::advantage) && column.content != data_type::any) {
                column.content = type;
            }
            const bool nullable = type == data_type::number || type == data_type::logical;
            type = type == data_type::number && column.has_long_digits ? data_type::decimal : type;
            header[i].keeps_spelling = is_assay;
            layout.add(std::move(names[i]), type,
                       {.nullable = nullable,
                        .untyped = is(dialect::micromine) && column.content == data_type::any,
                        .inferred = is(dialect::micromine) && column.source != origin::declared});
        }
        define(std::move(header), layout, false);
    }

    void check_values(std::size_t index) const override {
        const column_state& column = columns_[index];
        if (column.content == data_type::number && column.numbers.doubt) {
            throw read_error(*column.numbers.doubt);
        }
        if (reads_dates(index) && column.dates.doubt) {
            throw read_error(*column.dates.doubt);
        }
    }

    void review(std::size_t index) override {
        const column& about = header()[index];
        if (about.misleading_as_text && schema().fields()[index].type == data_type::text) {
            warn(concern::column_type, describe(index) + " is read as text: " + about.remark,
                 index);
        }
    }

    csv_options options_;
    std::vector<column_state> columns_;
};

} // namespace dialex::table::detail
