#pragma once

#include <dialex/table/items/directory.hpp>
#include <dialex/table/items/dump.hpp>
#include <dialex/table/items/item.hpp>
#include <dialex/table/reader.hpp>
#include <dialex/table/source.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>
#include <variant>
#include <vector>

namespace dialex::table {

struct item_options {
    /// `cell_size` bounds an item.
    table::limits limits{};
};

/// Reads MultiValue items from a directory or a dump, as the text columns `@ID` and `@RECORD`.
/// Their bytes and marks stay as they are.
class item_reader final : public reader {
public:
    explicit item_reader(const std::filesystem::path& path, const item_options& options = {})
        : item_reader(open(path, options.limits.cell_size)) {}

    /// Reads a dump.
    explicit item_reader(std::unique_ptr<source> input, const item_options& options = {})
        : item_reader(store(detail::item_dump(std::move(input), options.limits.cell_size))) {}

    /// Evidence of the encoding: the first items, with their marks. Ask before the first batch.
    [[nodiscard]] std::string text_sample() const {
        return std::visit([](const auto& items) { return items.sample(); }, items_);
    }

    std::optional<std::string_view> text(std::size_t row, std::size_t column) override {
        return rows_.at(row).at(column);
    }

private:
    using store = std::variant<detail::item_directory, detail::item_dump>;

    static store open(const std::filesystem::path& path, std::size_t longest) {
        std::error_code unreadable;
        if (std::filesystem::is_directory(path, unreadable)) {
            return detail::item_directory(path, longest);
        }
        return detail::item_dump(std::make_unique<file_source>(path), longest);
    }

    explicit item_reader(store items) : items_(std::move(items)) {
        define({{.name = "@ID", .remark = "the key"},
                {.name = "@RECORD", .remark = "the fields, joined by @FM"}},
               dialex::schema().add("@ID", data_type::text).add("@RECORD", data_type::text), false);
        if (const auto* const directory = std::get_if<detail::item_directory>(&items_)) {
            warn_of_others(directory->others());
        }
    }

    void warn_of_others(const std::vector<std::string>& names) {
        if (!names.empty()) {
            const std::string count = " (the first of " + std::to_string(names.size()) + ')';
            warn(concern::format, detail::excerpt(names[0]) +
                                      " is hidden or is no ordinary file, and is left out" +
                                      (names.size() > 1 ? count : ""));
        }
    }

    void check_values(std::size_t /*column*/) const override {}

    std::optional<position> read_row(std::size_t row) override {
        // An item that cannot be read has its number too.
        const position where{.record = ++items_met_};
        auto found = std::visit([](auto& items) { return items.next(); }, items_);
        if (!found) {
            return std::nullopt;
        }
        const auto* const dump = std::get_if<detail::item_dump>(&items_);
        if (dump != nullptr && dump->ends_doubtfully()) {
            warn(concern::format, "byte 255 ends the items, but not the last, " +
                                      detail::excerpt(found->key) +
                                      ", whose lines are read as one item");
        }
        rows_.resize(row);
        rows_.push_back({keep(std::move(found->key)), keep(std::move(found->fields))});
        for (detail::field_buffer& buffer : buffers()) {
            put_text(buffer, row, rows_[row][buffer.field()]);
        }
        return where;
    }

    store items_;
    std::uint64_t items_met_ = 0;
    std::vector<std::array<std::string_view, 2>> rows_;
};

} // namespace dialex::table
