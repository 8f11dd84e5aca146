#pragma once

#include "commands.hpp"
#include "console.hpp"
#include "derived_fields.hpp"
#include "input.hpp"
#include "item_view.hpp"
#include "language.hpp"
#include "names.hpp"
#include "notices.hpp"
#include "other_files.hpp"
#include "table_text.hpp"
#include "typing.hpp"

#include <algorithm>
#include <cstddef>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace cli {

/// A table and a dialect, with the names and types by which expressions see the columns.
class bound_table {
public:
    explicit bound_table(const settings& given)
        : file_(given), language_(language_for(given, file_)), text_(given, file_, language_),
          files_(given, language_) {
        language_.connect(files_, notices_);
        for (std::size_t i = 0; i < rows().header().size(); ++i) {
            names_.push_back(text_.to_utf8(rows().schema().fields()[i].name));
            if (text_.is_converted() && !is_ascii(names_[i])) {
                rows().rename(i, names_[i]);
            }
        }
        if (language_.is(dialect::mvbasic)) {
            offer_derived_fields(given);
        }
        if (file_.csv() != nullptr) {
            typing_.emplace(*file_.csv(), language_);
        }
        report_warnings();
        for (const std::string& declaration : given.table.types) {
            declare(declaration);
        }
    }

    bound_table(const bound_table&) = delete;
    bound_table& operator=(const bound_table&) = delete;
    ~bound_table() = default;

    [[nodiscard]] const input& file() const noexcept { return file_; }
    [[nodiscard]] const language& words() const noexcept { return language_; }
    [[nodiscard]] table::reader& rows() const noexcept { return file_.rows(); }
    [[nodiscard]] name_scope& scope() noexcept { return scope_; }
    [[nodiscard]] const name_scope& scope() const noexcept { return scope_; }
    [[nodiscard]] const table_text& text() const noexcept { return text_; }
    [[nodiscard]] item_view& items() noexcept { return items_; }
    [[nodiscard]] notice_log& notices() noexcept { return notices_; }
    /// Null unless the dialect is MVBasic.
    [[nodiscard]] derived_fields* derived() const noexcept { return derived_.get(); }

    /// Starts a message about a row of the batch.
    [[nodiscard]] std::string place(std::size_t row) const {
        const auto key = file_.holds_items() ? rows().text(row, 0) : std::nullopt;
        return file_.name() + ": " + rows().place(row) +
               (key ? ", item " + in_quotes(text_.to_utf8(*key)) : "") + ": ";
    }

    /// As the file spells it.
    [[nodiscard]] std::string heading(std::size_t column) const {
        return text_.to_utf8(rows().header()[column].name);
    }

    /// Distinct from every other.
    [[nodiscard]] const std::string& field_name(std::size_t field) const { return names_[field]; }

    [[nodiscard]] std::optional<std::size_t> find_column(const std::string& name) const {
        for (const bool any_case : {false, true}) {
            const auto key = [&](const std::string& text) {
                return any_case ? change_case(text, true) : text;
            };
            for (std::size_t i = 0; i < rows().header().size(); ++i) {
                if (key(heading(i)) == key(name) || key(field_name(i)) == key(name)) {
                    return i;
                }
            }
        }
        return std::nullopt;
    }

    [[nodiscard]] std::size_t column_named(const std::string& name, const std::string& flag) const {
        if (const auto column = find_column(name)) {
            return *column;
        }
        // A formula can name any column in brackets, and its compiler knows the nearest name.
        dialex::schema names;
        for (std::size_t i = 0; i < rows().header().size(); ++i) {
            names.add(field_name(i), data_type::text);
        }
        for (std::size_t i = 0; derived_ && i < derived_->size(); ++i) {
            if ((*derived_)[i].item) {
                names.add((*derived_)[i].name, data_type::text);
            }
        }
        std::string why = "there is no column '" + name + "'";
        try {
            static_cast<void>(dialex::micromine::compile(names, "[" + name + "]"));
        } catch (const dialex::error& fault) {
            why = fault.kind() == dialex::error_kind::unknown_name ? fault.what() : why;
        }
        throw failure(flag + ": " + why);
    }

    /// It sees the added fields so far, but of those that replace a column only the first
    /// `replacements`. It may settle a type that the first rows left open, so compile everything
    /// again while `has_new_types`. `flag` names the expression in a message.
    program compile(const std::string& source, const std::string& flag,
                    std::size_t replacements = 0) {
        text_.note_source(source);
        try {
            has_new_types_ |=
                typing_ && typing_->fit_to_source(scope_.fields(replacements), source);
            const program compiled = scope_.compile(source, replacements);
            has_new_types_ |= typing_ && typing_->fit_to_program(compiled, source);
            return compiled;
        } catch (const dialex::error& fault) {
            failure result = language_.describe(fault, source, flag + ": ");
            add_hints(result, fault, source, replacements);
            throw failure(result);
        }
    }

    /// Whether a type has changed since this was last asked.
    bool has_new_types() noexcept { return std::exchange(has_new_types_, false); }

    /// Warns of what is probably not meant, once the types are settled.
    void review(const program& compiled, const std::string& source, const std::string& flag) {
        for (const dialex::warning& doubt : compiled.warnings()) {
            language_.report(doubt, source, flag + ": ");
        }
        if (typing_) {
            typing_->review(compiled, source);
        }
    }

    void add_field(const std::string& name, data_type type) {
        std::optional<std::size_t> column = find_column(name);
        for (std::size_t i = 0; i < names_.size() && !column && language_.is(dialect::mvbasic);
             ++i) {
            column = loose_spelling(names_[i]) == loose_spelling(name) ? std::optional(i) : column;
        }
        const auto derived = derived_ ? derived_->find(name) : std::nullopt;
        const auto offered = derived ? scope_.field_of(*derived) : std::nullopt;
        scope_.add(name, type, offered ? offered : column);
    }

    void select(const std::vector<std::size_t>& fields) {
        rows().select(fields);
        used_.insert(fields.begin(), fields.end());
    }

    void pass_through(std::size_t column) {
        rows().check_text(column);
        used_.insert(column);
    }

    /// Prints the reader's warnings that are new, but none about a column that is not used.
    void report_warnings() {
        const std::vector<table::read_warning> warnings = rows().warnings();
        for (std::size_t i = 0; i < warnings.size(); ++i) {
            const table::read_warning& each = warnings[i];
            if ((!each.column || used_.contains(*each.column)) &&
                (!typing_ || typing_->matters(each)) && reported_.insert(i).second) {
                file_.report(each);
            }
        }
        if (text_.has_typed_accents() && file_.has_separate_accents()) {
            warn(file_.name() + " has accents stored apart from their letters (Unicode NFD), which "
                                "do not match letters typed whole");
        }
    }

private:
    /// An @name of the dictionary's own would hide one of the language's.
    void offer_derived_fields(const settings& given) {
        derived_ = std::make_unique<derived_fields>(given, language_, items_, names_);
        for (std::size_t i = 0; i < derived_->size(); ++i) {
            const derived_field& field = (*derived_)[i];
            if (field.item ? !field.name.starts_with('@')
                           : i <= derived_fields::record && !items_.column_called(field.name)) {
                scope_.offer(field.name, i);
            }
        }
    }

    void declare(const std::string& declaration) {
        const std::size_t sign = declaration.rfind('=');
        for (const data_type type : {data_type::text, data_type::number, data_type::logical,
                                     data_type::date, data_type::timestamp, data_type::time}) {
            if (sign != declaration.npos &&
                change_case(declaration.substr(sign + 1), false) == name_of(type)) {
                return typing_->declare(column_named(declaration.substr(0, sign), "--type"), type);
            }
        }
        wrong_call("--type takes NAME=TYPE, where TYPE is text, number, logical, date, timestamp "
                   "or time");
    }

    void add_hints(failure& result, const dialex::error& fault, const std::string& source,
                   std::size_t replacements) const {
        const std::string_view message = fault.what();
        if (fault.kind() == dialex::error_kind::unknown_name &&
            message.starts_with("there is no field")) {
            const bool may_be_misread = file_.format() == table::format::csv &&
                                        message.find("did you mean") == message.npos;
            const bool has_dictionary = derived_ && derived_->has_dictionary();
            result.hint(
                std::string(has_dictionary        ? "the dictionary has no such item"
                            : file_.holds_items() ? "--dict PATH names the fields of items"
                                                  : "`dialex schema` lists the columns") +
                (may_be_misread ? "; if they are wrong, set --header-line or --delimiter" : ""));
        }
        if (fault.kind() == dialex::error_kind::type && typing_) {
            typing_->add_hints(result, scope_.fields(replacements), source);
        }
    }

    input file_;
    language language_;
    table_text text_;
    other_files files_;
    notice_log notices_{language_};
    item_view items_{rows(), language_};
    std::unique_ptr<derived_fields> derived_;
    /// Only for a file that declares no types.
    std::optional<column_typing> typing_;
    std::vector<std::string> names_;
    name_scope scope_{rows(), language_};
    /// The fields that are read or written.
    std::set<std::size_t> used_;
    std::set<std::size_t> reported_;
    bool has_new_types_ = false;
};

} // namespace cli
