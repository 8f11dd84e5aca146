#pragma once

#include "commands.hpp"
#include "console.hpp"
#include "dictionary.hpp"
#include "item_store.hpp"
#include "language.hpp"
#include "names.hpp"

#include <cstddef>
#include <iterator>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace cli {

/// The files of --file, for TRANS and XLATE.
class other_files final : public dialex::mvbasic::file_lookup {
public:
    other_files(const settings& given, const language& words) : words_(words) {
        int piped = (given.table.file == "-" ? 1 : 0) + (given.dictionary == "-" ? 1 : 0);
        for (const std::string& each : given.files) {
            piped += each.ends_with("=-") ? 1 : 0;
        }
        if (piped > 1) {
            wrong_call("only one file can be standard input");
        }
        for (const std::string& each : given.files) {
            const std::size_t sign = each.find('=');
            if (sign == 0 || sign == each.npos || sign + 1 == each.size()) {
                wrong_call("--file takes NAME=PATH, not '" + each + "'");
            }
            const std::string name = each.substr(0, sign);
            if (!files_.try_emplace(change_case(name, true), each.substr(sign + 1), given, words)
                     .second) {
                wrong_call("--file names '" + name + "' twice");
            }
        }
    }

    [[nodiscard]] std::optional<std::string> item(std::string_view file,
                                                  std::string_view key) const override {
        const item_store& store = required(file);
        const auto found = store.items().find(words_.to_utf8(key));
        return found == store.items().end() ? std::nullopt
                                            : std::optional(store.to_native(found->second));
    }

    [[nodiscard]] std::optional<int> field_number(std::string_view file,
                                                  std::string_view name) const override {
        const std::pair<std::string, std::string> asked{file, name};
        auto found = numbers_.find(asked);
        if (found == numbers_.end()) {
            found = numbers_.emplace(asked, look_up(std::string(file), std::string(name))).first;
        }
        return found->second;
    }

private:
    /// No other row would fare better, which the kind tells the query.
    [[noreturn]] static void refuse(const std::string& message) {
        dialex::fail(dialex::error_kind::unknown_name, message);
    }

    [[nodiscard]] const item_store* find(std::string_view file) const {
        const auto found = files_.find(change_case(words_.to_utf8(file), true));
        return found == files_.end() ? nullptr : &found->second;
    }

    [[nodiscard]] const item_store& required(std::string_view file) const {
        const item_store* const store = find(file);
        if (store == nullptr) {
            const std::string name(file.substr(0, 100));
            const char* const quote = name.find(' ') == name.npos ? "" : "\"";
            refuse("the file '" + name + "' was not given; say --file " + quote + name + "=PATH" +
                   quote);
        }
        return *store;
    }

    /// In the file's dictionary, and then among a table's headings.
    [[nodiscard]] int look_up(const std::string& file, const std::string& name) const {
        const std::string wanted = words_.to_utf8(name);
        const auto& headings = required(file).field_names();
        const item_store* const dictionary = find("DICT " + file);
        if (dictionary != nullptr) {
            name_index names;
            for (const auto& [key, record] : dictionary->items()) {
                names.add(key);
            }
            if (const auto index = names.find(wanted)) {
                const auto found =
                    std::next(dictionary->items().begin(), static_cast<std::ptrdiff_t>(*index));
                return stored_field(definition(found->second), name + " of " + file);
            }
        }
        name_index names;
        for (const std::string& heading : headings) {
            names.add(heading);
        }
        if (const auto index = change_case(name, true) == "@ID" ? 0 : names.find(wanted)) {
            return static_cast<int>(*index);
        }
        refuse("the file '" + file + "' has no field '" + name.substr(0, 100) + "'" +
               (dictionary != nullptr
                    ? " in its dictionary"
                    : "; --file \"DICT " + file + "=PATH\" gives its dictionary") +
               "; to use a name's value as the field, put the name in parentheses");
    }

    static int stored_field(const definition& found, const std::string& name) {
        if (!found.field) {
            refuse("dictionary item " + name + ' ' +
                   (found.flaw.empty() ? "is computed, and only stored fields can be looked up"
                                       : found.flaw));
        }
        return *found.field;
    }

    const language& words_;
    /// By their names in capitals.
    std::map<std::string, item_store> files_;
    mutable std::map<std::pair<std::string, std::string>, int> numbers_;
};

} // namespace cli
