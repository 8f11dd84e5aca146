#pragma once

#include "commands.hpp"
#include "console.hpp"
#include "input.hpp"
#include "item_view.hpp"
#include "language.hpp"

#include <cstddef>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace cli {

/// A file that is held whole, to be looked up by key: a dictionary, or a file for TRANS. Its items
/// are converted only when they are used, since a dictionary may hold compiled code.
class item_store {
public:
    using item_map = std::map<std::string, std::string, std::less<>>;

    item_store(const std::string& path, const settings& given, const language& words)
        : file_(settings_for(path, given)), words_(words) {
        try {
            read_all();
        } catch (const table::read_error& fault) {
            throw failure(file_.describe(fault).what());
        }
        for (const table::read_warning& each : file_.rows().warnings()) {
            if (each.cause != table::concern::column_type) {
                warn(file_.name() + ": " + file_.message_text(each.message));
            }
        }
    }

    item_store(const item_store&) = delete;
    item_store& operator=(const item_store&) = delete;
    ~item_store() = default;

    /// The records by their keys, which are UTF-8.
    [[nodiscard]] const item_map& items() const noexcept { return items_; }

    /// A table's headings by field number, the key's first. Items have none.
    [[nodiscard]] const std::vector<std::string>& field_names() const noexcept { return names_; }

    /// For a record, or a part of one. Marks stay.
    [[nodiscard]] std::string to_utf8(std::string_view stored) const {
        return file_.holds_items() ? file_.to_utf8(stored) : std::string(stored);
    }

    [[nodiscard]] std::string to_native(std::string_view stored) const {
        const bool is_native = file_.holds_items() && words_.marks().is_raw() &&
                               file_.encoding().name() == words_.encoding().name();
        return is_native ? std::string(stored) : words_.to_native(to_utf8(stored));
    }

private:
    /// What is said of notation holds for every file, and what is said of layout for the main one.
    static settings settings_for(const std::string& path, const settings& given) {
        settings own;
        own.dialect = given.dialect;
        own.table.file = path;
        own.table.has_fields = true;
        own.table.encoding = given.table.encoding;
        own.table.decimal = given.table.decimal;
        return own;
    }

    void read_all() {
        table::reader& rows = file_.rows();
        item_view view(rows, words_);
        if (!file_.holds_items()) {
            rows.convert_text([this](std::string_view text) { return file_.to_cell(text); });
        }
        for (const auto* const columns : {&view.key_columns(), &view.record_columns()}) {
            rows.select(*columns);
            for (std::size_t i = 0; i < columns->size() && !view.column_called("@RECORD"); ++i) {
                names_.push_back(file_.to_utf8(rows.header()[(*columns)[i]].name));
            }
        }
        while (const dialex::columns* const batch = rows.next()) {
            for (std::size_t row = 0; row < batch->size(); ++row) {
                add(to_utf8(view.joined(view.key_columns(), row)),
                    view.joined(view.record_columns(), row), row);
            }
        }
    }

    void add(const std::string& key, std::string record, std::size_t row) {
        constexpr std::size_t most_held = std::size_t{1} << 30;
        constexpr std::size_t node_size = 128;
        if (held_ += node_size + key.size() + record.size(); held_ > most_held) {
            throw failure(file_.name() + ": a file that is looked up by key is held in memory, and "
                                         "this one is past the limit of 1 GiB");
        }
        if (!items_.emplace(key, std::move(record)).second && !std::exchange(has_repeat_, true)) {
            warn(file_.name() + ": " + file_.rows().place(row) + " repeats the key " +
                 in_quotes(key) + "; the first item with a key is used");
        }
    }

    input file_;
    const language& words_;
    item_map items_;
    std::vector<std::string> names_;
    std::size_t held_ = 0;
    bool has_repeat_ = false;
};

} // namespace cli
