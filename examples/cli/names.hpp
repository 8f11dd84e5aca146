#pragma once

#include "language.hpp"

#include <dialex/table/reader.hpp>

#include <algorithm>
#include <cctype>
#include <cstddef>
#include <map>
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

/// The positions of names, each found exactly or else by a loose spelling that no other has.
class name_index {
public:
    [[nodiscard]] std::size_t size() const noexcept { return loose_.size(); }

    void add(const std::string& name) {
        exact_.emplace(name, size());
        loose_.emplace(loose_spelling(name), size());
    }

    [[nodiscard]] std::optional<std::size_t> find(const std::string& name) const {
        if (const auto found = exact_.find(name); found != exact_.end()) {
            return found->second;
        }
        const std::string loose = loose_spelling(name);
        return !loose.empty() && !name.starts_with('@') && loose_.count(loose) == 1
                   ? std::optional(loose_.find(loose)->second)
                   : std::nullopt;
    }

private:
    std::map<std::string, std::size_t> exact_;
    std::multimap<std::string, std::size_t> loose_;
};

inline constexpr const char* hidden_name = "#hidden from expressions";

/// The names that an expression can use: a table's columns, its derived fields, and the columns
/// added before it.
class name_scope {
public:
    name_scope(dialex::table::reader& rows, const language& words)
        : rows_(rows), language_(words) {}

    /// Offers a derived field, which hides any column of its name. Call it before `add`.
    void offer(const std::string& name, std::size_t derived) {
        offered_.push_back({native_name(name), data_type::text, {}});
        derived_.push_back(derived);
    }

    /// `replaces` is a column, or the field of a derived one.
    void add(const std::string& name, data_type type, std::optional<std::size_t> replaces) {
        added_.push_back(
            {{native_name(name), type, {.nullable = true, .inferred = true}}, replaces});
    }

    void forget_additions() noexcept {
        added_.clear();
        named_.clear();
    }

    /// Makes the derived and added fields part of each batch.
    void define_additions() {
        field_list extra = offered_;
        for (const added_field& each : added_) {
            extra.push_back(visible(each));
        }
        first_added_ = rows_.add_fields(extra) + offered_.size();
    }

    [[nodiscard]] std::optional<std::size_t> field_of(std::size_t derived) const {
        const auto found = std::find(derived_.begin(), derived_.end(), derived);
        const auto index = static_cast<std::size_t>(found - derived_.begin());
        return found == derived_.end() ? std::nullopt : std::optional(own_size() + index);
    }

    /// This and `addition_of` hold once the additions are defined.
    [[nodiscard]] std::optional<std::size_t> derived_of(std::size_t field) const {
        const std::size_t first = first_added_ - offered_.size();
        return field >= first && field < first_added_ ? std::optional(derived_[field - first])
                                                      : std::nullopt;
    }

    [[nodiscard]] std::optional<std::size_t> addition_of(std::size_t field) const noexcept {
        return field >= first_added_ ? std::optional(field - first_added_) : std::nullopt;
    }

    [[nodiscard]] std::optional<std::size_t> replaced_by(std::size_t addition) const {
        return added_[addition].replaces;
    }

    /// The reader's fields, the derived ones and the added ones. Of those that replace a column,
    /// only the first `replacements` additions can be seen, and they hide that column.
    [[nodiscard]] field_list fields(std::size_t replacements) const {
        const auto own = rows_.schema().fields();
        field_list all(own.begin(), own.end());
        for (dialex::field_info& field : all) {
            if (std::ranges::count(offered_, field.name, &dialex::field_info::name) > 0) {
                field.name = hidden_name;
            }
        }
        all.insert(all.end(), offered_.begin(), offered_.end());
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
    struct added_field {
        dialex::field_info info;
        std::optional<std::size_t> replaces;
    };

    [[nodiscard]] std::size_t own_size() const noexcept { return rows_.schema().fields().size(); }

    [[nodiscard]] std::string native_name(const std::string& name) const {
        std::string native;
        return language_.encoding().from_utf8(name, native).empty() ? native : hidden_name;
    }

    /// A replacement goes by the name of what it replaces.
    [[nodiscard]] dialex::field_info visible(const added_field& added) const {
        dialex::field_info field = added.info;
        if (const auto old = added.replaces) {
            field.name = *old < own_size() ? rows_.schema().fields()[*old].name
                                           : offered_[*old - own_size()].name;
        }
        return field;
    }

    /// Gives `name` to the one field that it loosely spells, unless its present name is in use.
    /// An @name means what the language says, and is no spelling of `#record` or the like.
    bool respell(const field_list& known, const std::string& name) {
        const auto matches = [&](const dialex::field_info& field) {
            return !field.name.starts_with('@') &&
                   loose_spelling(field.name) == loose_spelling(name);
        };
        const auto found = std::find_if(known.begin(), known.end(), matches);
        if (name.starts_with('@') || std::count_if(found, known.end(), matches) != 1 ||
            named_.contains(found->name) || !named_.insert(name).second) {
            return false;
        }
        auto field = static_cast<std::size_t>(found - known.begin());
        const std::size_t first_added = own_size() + offered_.size();
        field = field < first_added ? field : added_[field - first_added].replaces.value_or(field);
        if (field < own_size()) {
            rows_.rename(field, name);
        } else if (field < first_added) {
            offered_[field - own_size()].name = name;
        } else {
            added_[field - first_added].info.name = name;
        }
        return true;
    }

    dialex::table::reader& rows_;
    const language& language_;
    field_list offered_;
    /// For each that is offered.
    std::vector<std::size_t> derived_;
    std::vector<added_field> added_;
    std::size_t first_added_ = 0;
    /// The names on which an expression relies.
    std::set<std::string> named_;
};

} // namespace cli
