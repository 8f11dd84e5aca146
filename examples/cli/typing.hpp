#pragma once

#include "console.hpp"
#include "language.hpp"
#include "names.hpp"
#include "uses.hpp"

#include <dialex/table/csv.hpp>

#include <algorithm>
#include <cstddef>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

namespace cli {

/// Fits the types of a CSV file's columns to the expressions, where the cells leave a choice, and
/// tells where they do not fit.
class column_typing {
public:
    column_typing(dialex::table::csv_reader& rows, const language& words)
        : rows_(rows), words_(words) {}

    void declare(std::size_t column, data_type type) {
        rows_.set_type(column, type);
        declared_.insert(column);
    }

    /// Advantage: a column of 0071s, of Ys and Ns or of blanks takes the type with which the
    /// expression compiles. True if a type has changed.
    bool fit_to_source(field_list fields, const std::string& source) {
        if (!words_.is(dialect::advantage) || try_over(fields, source)) {
            return false;
        }
        for (std::size_t i = 0; i < rows_.header().size(); ++i) {
            fields[i].type =
                rows_.header()[i].other_types.empty() ? fields[i].type : data_type::any;
        }
        bool changed = false;
        for (const std::size_t i : columns_read(fields, source)) {
            std::vector<data_type> candidates = rows_.header()[i].other_types;
            candidates.insert(candidates.begin(), rows_.header()[i].type);
            const auto fits =
                std::find_if(candidates.begin(), candidates.end(), [&](data_type type) {
                    fields[i].type = type;
                    return try_over(fields, source).has_value();
                });
            if (fits != candidates.begin() && fits != candidates.end()) {
                rows_.prefer_type(i, *fits);
                changed = true;
            }
        }
        return changed;
    }

    /// Notes what the program does with each column. For Micromine and MVBasic, dates that are
    /// compared become ISO text, and a blank column takes the type of its use. True if one has.
    bool fit_to_program(const program& compiled, const std::string& source) {
        const use_finder finder = finder_for(compiled, source);
        bool changed = false;
        for (const std::size_t i : columns_read(compiled)) {
            const uses found = finder.of(rows_.schema().fields()[i].name);
            uses_[i].insert(found.begin(), found.end());
            const dialex::table::column& column = rows_.header()[i];
            const bool is_blank = may_be(column, data_type::date);
            std::optional<data_type> type;
            if (is_date(column) && column.misleading_as_text &&
                (finder.has_iso_date() || found.contains(use::ordered))) {
                type = column.type;
            } else if (is_blank && (found.contains(use::number) || found.contains(use::date))) {
                type = found.contains(use::date) ? data_type::date : data_type::number;
            }
            if (type && !words_.is(dialect::advantage)) {
                rows_.prefer_type(i, *type);
                changed = true;
            }
        }
        return changed;
    }

    /// Whether a reader's warning bears on what the expressions do with its column.
    [[nodiscard]] bool matters(const dialex::table::read_warning& warning) const {
        const auto found = warning.column ? uses_.find(*warning.column) : uses_.end();
        if (found == uses_.end()) {
            return true;
        }
        const bool is_about_type = warning.cause == dialex::table::concern::column_type;
        const bool words_are_safe = !is_date(rows_.header()[found->first]) || !is_about_type;
        const bool has_spelling = !words_.is(dialect::advantage) || is_about_type;
        return !std::all_of(found->second.begin(), found->second.end(), [&](use each) {
            return each == use::word ? words_are_safe && has_spelling
                                     : each == use::whole && is_about_type;
        });
    }

    /// Warns where the program would misread a column that has been read rightly.
    void review(const program& compiled, const std::string& source) {
        const use_finder finder = finder_for(compiled, source);
        for (const std::size_t i : columns_read(compiled)) {
            const std::string& name = rows_.schema().fields()[i].name;
            const std::string why = misfit(i, finder);
            if (!why.empty() && reviewed_.insert(i).second) {
                warn(("column " + name + ' ').append(why));
            }
        }
    }

    /// For an expression whose types do not fit.
    void add_hints(failure& result, field_list fields, const std::string& source) const {
        for (std::size_t i = 0; i < rows_.header().size(); ++i) {
            fields[i].type = data_type::any;
        }
        const std::set<std::size_t> culprits = columns_read(fields, source);
        for (const std::size_t i : culprits) {
            const dialex::table::column& column = rows_.header()[i];
            if (!column.remark.empty()) {
                result.hint("column " + fields[i].name + " is read as " +
                            std::string(name_of(column.type)) + ": " + column.remark);
            }
        }
        if (!culprits.empty()) {
            result.hint("types are judged from the first rows; --type NAME=TYPE sets one, and "
                        "--null WORD names a missing value");
        }
    }

private:
    static bool is_date(const dialex::table::column& column) noexcept {
        return column.type == data_type::date || column.type == data_type::timestamp;
    }

    static bool may_be(const dialex::table::column& column, data_type type) {
        return std::count(column.other_types.begin(), column.other_types.end(), type) > 0;
    }

    [[nodiscard]] std::optional<program> try_over(const field_list& fields,
                                                  const std::string& source) const {
        try {
            return words_.compile(schema_of(fields), source);
        } catch (const dialex::error&) {
            return std::nullopt;
        }
    }

    [[nodiscard]] std::set<std::size_t> columns_read(const program& compiled) const {
        std::set<std::size_t> columns;
        for (const std::size_t field : compiled.field_indexes()) {
            if (const auto column = rows_.column_of(field)) {
                columns.insert(*column);
            }
        }
        return columns;
    }

    [[nodiscard]] use_finder finder_for(const program& compiled, const std::string& source) const {
        std::vector<std::string> numbers;
        for (const std::size_t i : columns_read(compiled)) {
            if (rows_.header()[i].type == data_type::number) {
                numbers.push_back(rows_.schema().fields()[i].name);
            }
        }
        return {words_.nodes_of(compiled.fields(), source), words_.kind(), numbers};
    }

    /// None if it does not compile.
    [[nodiscard]] std::set<std::size_t> columns_read(const field_list& fields,
                                                     const std::string& source) const {
        const auto compiled = try_over(fields, source);
        return compiled ? columns_read(*compiled) : std::set<std::size_t>();
    }

    [[nodiscard]] std::string misfit(std::size_t index, const use_finder& finder) const {
        const dialex::table::column& column = rows_.header()[index];
        const dialex::field_info& field = rows_.schema().fields()[index];
        const uses found = finder.of(field.name);
        const bool is_advantage = words_.is(dialect::advantage);
        if (is_advantage && field.traits.nullable && !words_.null_is_empty() &&
            finder.is_given_to_empty(field.name)) {
            return "is NULL where it is blank, which EMPTY does not find; ISNULL does";
        }
        if (field.type == data_type::decimal &&
            (found.contains(use::number) || found.contains(use::ordered))) {
            return "has more digits than arithmetic keeps; only comparisons are exact";
        }
        if (declared_.contains(index) || column.misleading_as_text ||
            column.content == data_type::any || words_.marks().are_given()) {
            return {};
        }
        if (column.content == data_type::number) {
            return found.contains(use::date) && !is_advantage
                       ? "holds numbers, but is compared with a date; --type NAME=date reads "
                         "20240131 and a spreadsheet's 45322 as dates"
                       : "";
        }
        const std::string detail = column.remark.empty() ? "" : ": " + column.remark;
        if (found.contains(use::number) && !is_advantage) {
            return "is used as a number, but is read as text" + detail;
        }
        const bool is_mixed = may_be(column, data_type::number) && found.contains(use::ordered);
        const bool has_some_dates = column.content == data_type::text && found.contains(use::date);
        return is_mixed || has_some_dates
                   ? "is read as text" + detail +
                         "; --type NAME=TYPE sets a type, and --null WORD names a missing value"
                   : "";
    }

    dialex::table::csv_reader& rows_;
    const language& words_;
    std::set<std::size_t> declared_;
    std::set<std::size_t> reviewed_;
    std::map<std::size_t, uses> uses_;
};

} // namespace cli
