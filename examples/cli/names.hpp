#pragma once

#include "language.hpp"

#include <dialex/table/reader.hpp>

#include <algorithm>
#include <cctype>
#include <cstddef>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

namespace cli {

using field_list = std::vector<dialex::field_info>;

inline dialex::schema schema_of(const field_list& fields) {
    dialex::schema layout;
    for (const dialex::field_info& field : fields) {
        layout.add(field.name, field.type, field.traits);
    }
    return layout;
}

/// MVBasic cannot spell "Unit Price", and minds case. So a name that no column has exactly may be
/// in any case, and have '.' or '_' for anything that is not a letter or a digit.
inline std::string loose_spelling(std::string name) {
    for (char& c : name) {
        const auto byte = static_cast<unsigned char>(c);
        c = std::isalnum(byte) != 0 ? static_cast<char>(std::toupper(byte)) : byte < 0x80 ? '.' : c;
    }
    return name.erase(name.find_last_not_of('.') + 1);
}

/// The names that an expression can use: a table's columns, and those added before it.
class name_scope {
public:
    name_scope(dialex::table::reader& rows, const language& words)
        : rows_(rows), language_(words) {}

    void add(const std::string& name, data_type type, std::optional<std::size_t> replaces) {
        std::string native;
        const bool can_be_spelt = language_.encoding().from_utf8(name, native).empty();
        added_.push_back(
            {{can_be_spelt ? native : hidden_name, type, {.nullable = true, .inferred = true}},
             replaces});
    }

    void forget_additions() noexcept {
        added_.clear();
        named_.clear();
    }

    /// Makes the added fields part of each batch.
    void define_additions() {
        first_added_ = rows_.schema().fields().size();
        for (const added_field& each : added_) {
            rows_.add_field(visible(each));
        }
    }

    [[nodiscard]] std::optional<std::size_t> addition_of(std::size_t field) const noexcept {
        return field >= first_added_ ? std::optional(field - first_added_) : std::nullopt;
    }

    [[nodiscard]] std::optional<std::size_t> replaced_by(std::size_t addition) const {
        return added_[addition].replaces;
    }

    /// The reader's fields and then the added ones. Of those that replace a column, only the first
    /// `replacements` additions can be seen, and they hide that column.
    [[nodiscard]] field_list fields(std::size_t replacements) const {
        const auto own = rows_.schema().fields();
        field_list all(own.begin(), own.end());
        for (std::size_t i = 0; i < added_.size(); ++i) {
            dialex::field_info field = visible(added_[i]);
            if (added_[i].replaces && i >= replacements) {
                field.name = hidden_name;
            }
            for (dialex::field_info& earlier : all) {
                earlier.name = earlier.name == field.name ? hidden_name : earlier.name;
            }
            all.push_back(std::move(field));
        }
        return all;
    }

    program compile(const std::string& source, std::size_t replacements) {
        for (;;) {
            const field_list known = fields(replacements);
            try {
                program compiled = language_.compile(schema_of(known), source);
                for (const std::string& name : compiled.fields()) {
                    named_.insert(name);
                }
                return compiled;
            } catch (const dialex::error& fault) {
                if (!language_.is(dialect::mvbasic) ||
                    fault.kind() != dialex::error_kind::unknown_name ||
                    !respell(known, language_.name_at(fault, source))) {
                    throw;
                }
            }
        }
    }

private:
    static constexpr const char* hidden_name = "#hidden from expressions";

    struct added_field {
        dialex::field_info info;
        std::optional<std::size_t> replaces;
    };

    /// A replacement goes by its column's name.
    [[nodiscard]] dialex::field_info visible(const added_field& added) const {
        dialex::field_info field = added.info;
        field.name = added.replaces ? rows_.schema().fields()[*added.replaces].name : field.name;
        return field;
    }

    /// Gives `name` to the one field that it loosely spells, unless its present name is in use.
    bool respell(const field_list& known, const std::string& name) {
        const auto matches = [&](const dialex::field_info& field) {
            return loose_spelling(field.name) == loose_spelling(name);
        };
        const auto found = std::find_if(known.begin(), known.end(), matches);
        if (std::count_if(found, known.end(), matches) != 1 || named_.contains(found->name) ||
            !named_.insert(name).second) {
            return false;
        }
        const auto field = static_cast<std::size_t>(found - known.begin());
        const std::size_t own = rows_.schema().fields().size();
        if (field < own || added_[field - own].replaces) {
            rows_.rename(field < own ? field : *added_[field - own].replaces, name);
        } else {
            added_[field - own].info.name = name;
        }
        return true;
    }

    dialex::table::reader& rows_;
    const language& language_;
    std::vector<added_field> added_;
    std::size_t first_added_ = 0;
    /// The names on which an expression relies.
    std::set<std::string> named_;
};

} // namespace cli
