#pragma once

#include "commands.hpp"
#include "console.hpp"
#include "input.hpp"
#include "language.hpp"

#include <algorithm>
#include <cctype>
#include <cstddef>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace cli {

/// Advantage runs on a DBF's own bytes. So does MVBasic, if each is a whole letter and the user
/// has not asked for letters and marks to be kept apart. All else runs on UTF-8.
inline charset encoding_for_expressions(const dialect_settings& given, const input& file) {
    const dialect reading = dialect_named(given.name);
    const bool own_bytes = reading == dialect::advantage ||
                           (reading == dialect::mvbasic && file.encoding().is_single_byte() &&
                            !mark_spelling(given.marks).has_characters());
    return own_bytes ? file.encoding() : charset::utf8();
}

/// A table and a dialect, with the names and types by which expressions see the columns.
class bound_table {
public:
    explicit bound_table(const settings& given)
        : file_(given), language_(given.dialect, encoding_for_expressions(given.dialect, file_)) {
        language_.know_all_letters();
        const bool is_converted = file_.encoding().name() != language_.encoding().name();
        for (std::size_t i = 0; i < rows().schema().fields().size(); ++i) {
            names_.push_back(cell_to_utf8(rows().schema().fields()[i].name));
            if (is_converted && !is_ascii(names_[i])) {
                rows().rename(i, names_[i]);
            }
        }
        if (is_converted || language_.marks().has_characters()) {
            rows().convert_text([this](std::string_view text) {
                const std::string utf8 = file_.encoding().to_utf8(text);
                const mark_spelling& marks = language_.marks();
                return marks.has_characters() ? marks.to_marks(utf8) : utf8;
            });
        }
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

    [[nodiscard]] std::string cell_to_utf8(std::string_view text) const {
        file_.note_text(text);
        const bool has_marks = language_.marks().is_raw() && file_.encoding().is_utf8();
        return has_marks ? language_.to_utf8(text) : file_.encoding().to_utf8(text);
    }

    /// As the file spells it.
    [[nodiscard]] std::string heading(std::size_t column) const {
        return cell_to_utf8(rows().header()[column].name);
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
        std::string why = "there is no column '" + name + "'";
        try {
            static_cast<void>(dialex::micromine::compile(names, "[" + name + "]"));
        } catch (const dialex::error& fault) {
            why = fault.kind() == dialex::error_kind::unknown_name ? fault.what() : why;
        }
        throw failure(flag + ": " + why);
    }

    /// Also settles the types that the first rows left open. So compile every expression before
    /// selecting any field. `flag` names the expression in a message.
    program compile(const std::string& source, const std::string& flag) {
        file_.note_text(source);
        try {
            if (file_.csv() != nullptr && language_.is(dialect::advantage)) {
                choose_open_types(source);
            }
            const program compiled = compile_by_any_spelling(source);
            return review_columns(compiled, source) ? compile_by_any_spelling(source) : compiled;
        } catch (const dialex::error& fault) {
            failure result = language_.describe(fault, source, flag + ": ");
            add_hints(result, fault.kind(), source);
            throw failure(result);
        }
    }

private:
    void declare(const std::string& declaration) {
        const std::size_t sign = declaration.rfind('=');
        for (const data_type type : {data_type::text, data_type::number, data_type::logical,
                                     data_type::date, data_type::timestamp, data_type::time}) {
            if (sign != declaration.npos &&
                change_case(declaration.substr(sign + 1), false) == name_of(type)) {
                return set_type(column_named(declaration.substr(0, sign), "--type"), type);
            }
        }
        wrong_call("--type takes NAME=TYPE, where TYPE is text, number, logical, date, timestamp "
                   "or time");
    }

    void set_type(std::size_t column, data_type type) {
        file_.csv()->set_type(column, type);
        settled_.insert(column);
    }

    [[nodiscard]] std::vector<dialex::field_info> native_fields() const {
        const auto declared = rows().schema().fields();
        return {declared.begin(), declared.end()};
    }

    [[nodiscard]] std::optional<program> try_over(const std::vector<dialex::field_info>& fields,
                                                  const std::string& source) const {
        dialex::schema layout;
        for (const dialex::field_info& field : fields) {
            layout.add(field.name, field.type, field.traits);
        }
        try {
            return language_.compile(layout, source);
        } catch (const dialex::error&) {
            return std::nullopt;
        }
    }

    /// MVBasic cannot spell "Unit Price", and minds case. So a name that no column has exactly may
    /// be in any case, and have '.' or '_' for anything that is not a letter or a digit.
    program compile_by_any_spelling(const std::string& source) {
        const auto key = [](std::string name) {
            for (char& c : name) {
                const auto byte = static_cast<unsigned char>(c);
                c = std::isalnum(byte) != 0 ? static_cast<char>(std::toupper(byte)) : '.';
            }
            return name.erase(name.find_last_not_of('.') + 1);
        };
        for (;;) {
            try {
                program compiled = language_.compile(rows().schema(), source);
                const std::vector<std::size_t> used = compiled.field_indexes();
                named_.insert(used.begin(), used.end());
                return compiled;
            } catch (const dialex::error& fault) {
                if (!language_.is(dialect::mvbasic) ||
                    fault.kind() != dialex::error_kind::unknown_name) {
                    throw;
                }
                const std::string name = language_.name_at(fault, source);
                const auto matches = [&](const auto& field) {
                    return key(field.name) == key(name);
                };
                const auto fields = rows().schema().fields();
                const auto found = std::find_if(fields.begin(), fields.end(), matches);
                const auto field = static_cast<std::size_t>(found - fields.begin());
                if (std::count_if(found, fields.end(), matches) != 1 ||
                    !named_.insert(field).second) {
                    throw;
                }
                rows().rename(field, name);
            }
        }
    }

    /// A column of 0071s, of Ys and Ns or of blanks takes the type that the expression needs.
    void choose_open_types(const std::string& source) {
        std::vector<dialex::field_info> fields = native_fields();
        if (try_over(fields, source)) {
            return;
        }
        for (std::size_t i = 0; i < rows().header().size(); ++i) {
            const bool is_open = !rows().header()[i].other_types.empty() && !settled_.contains(i);
            fields[i].type = is_open ? data_type::any : fields[i].type;
        }
        const auto loose = try_over(fields, source);
        for (const std::size_t i : loose ? loose->field_indexes() : std::vector<std::size_t>()) {
            if (fields[i].type != data_type::any) {
                continue;
            }
            std::vector<data_type> candidates = rows().header()[i].other_types;
            candidates.insert(candidates.begin(), rows().header()[i].type);
            for (const data_type candidate : candidates) {
                fields[i].type = candidate;
                if (try_over(fields, source)) {
                    set_type(i, candidate);
                    break;
                }
            }
        }
    }

    static bool mentions_iso_date(std::string text) {
        std::replace_if(
            text.begin(), text.end(), [](char c) { return c >= '0' && c <= '9'; }, '0');
        return text.find("\"0000-00") != text.npos || text.find("'0000-00") != text.npos;
    }

    /// Warns of the columns whose cells would mislead the expression. True if a type has changed.
    bool review_columns(const program& compiled, const std::string& source) {
        bool changed = false;
        warn_of_serial_dates(compiled, source);
        for (const std::size_t i : compiled.field_indexes()) {
            if (file_.csv() == nullptr || i >= rows().header().size()) {
                continue;
            }
            const table::column column = rows().header()[i];
            const bool is_new = settled_.insert(i).second;
            const std::string about = "column " + field_name(i) + ": " + column.remark;
            if (language_.is(dialect::advantage)) {
                warn_of_empty(compiled, i);
            } else if (!column.misleading_as_text || !is_new) {
                continue;
            } else if (column.type == data_type::text) {
                warn(about + "; such cells are read as text");
            } else if (mentions_iso_date(source)) {
                set_type(i, column.type);
                changed = true;
            } else {
                warn(about + ", which is read as text; --type '" + field_name(i) + "=" +
                     std::string(name_of(column.type)) + "' reads it as YYYY-MM-DD");
            }
        }
        return changed;
    }

    void warn_of_serial_dates(const program& compiled, const std::string& source) const {
        const std::vector<std::size_t> used = compiled.field_indexes();
        const auto is_number = [this](std::size_t i) {
            return i < rows().header().size() && rows().header()[i].type == data_type::number;
        };
        const auto is_date = [this](std::size_t i) {
            return i < rows().header().size() && (rows().header()[i].type == data_type::date ||
                                                  rows().header()[i].type == data_type::timestamp);
        };
        if (file_.csv() != nullptr && !language_.is(dialect::advantage) &&
            mentions_iso_date(source) && std::any_of(used.begin(), used.end(), is_number) &&
            std::none_of(used.begin(), used.end(), is_date)) {
            warn("the expression has a date, but none of its columns does; --type NAME=date reads "
                 "20240131 and a spreadsheet's 45322 as dates");
        }
    }

    void warn_of_empty(const program& compiled, std::size_t field) const {
        const std::string call = change_case("EMPTY(" + field_name(field) + ")", true);
        if (rows().schema().fields()[field].traits.nullable &&
            change_case(compiled.to_string(), true).find(call) != call.npos &&
            !language_.null_is_empty()) {
            warn("a blank cell of " + field_name(field) +
                 " is NULL, which EMPTY does not find; ISNULL does");
        }
    }

    void add_hints(failure& result, dialex::error_kind kind, const std::string& source) const {
        if (kind == dialex::error_kind::unknown_name) {
            result.hint(file_.csv() == nullptr
                            ? "`dialex schema` lists the columns"
                            : "`dialex schema` lists the columns; if they are wrong, set "
                              "--header-line or --delimiter");
        }
        if (kind != dialex::error_kind::type || file_.csv() == nullptr) {
            return;
        }
        std::vector<dialex::field_info> fields = native_fields();
        for (std::size_t i = 0; i < rows().header().size(); ++i) {
            fields[i].type = data_type::any;
        }
        const auto loose = try_over(fields, source);
        for (const std::size_t i : loose ? loose->field_indexes() : std::vector<std::size_t>()) {
            if (i < rows().header().size() && !rows().header()[i].remark.empty()) {
                const table::column& column = rows().header()[i];
                result.hint("column " + field_name(i) + " is read as " +
                            std::string(name_of(column.type)) + ": " + column.remark);
            }
        }
        result.hint("types are judged from the first rows; --type NAME=TYPE sets one, and "
                    "--skip-errors leaves out the rows that do not fit");
    }

    input file_;
    language language_;
    std::vector<std::string> names_;
    /// Columns whose type the user, or an expression already compiled, relies on.
    std::set<std::size_t> settled_;
    /// Fields whose present name an expression relies on.
    std::set<std::size_t> named_;
};

} // namespace cli
