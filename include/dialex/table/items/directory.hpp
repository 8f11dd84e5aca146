#pragma once

#include <dialex/table/error.hpp>
#include <dialex/table/items/item.hpp>
#include <dialex/table/source.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>
#include <vector>

namespace dialex::table::detail {

/// A file an item, and a line a field, in the byte order of the names.
class item_directory {
public:
    item_directory(std::filesystem::path path, std::size_t longest)
        : path_(std::move(path)), longest_((std::min)(longest, SIZE_MAX - 1)) {
        namespace fs = std::filesystem;
        std::error_code failure;
        for (fs::directory_iterator entry(path_, failure); entry != fs::directory_iterator();
             entry.increment(failure)) {
            std::string name = utf8_of(entry->path().filename());
            std::error_code broken_link;
            const bool is_item = !name.starts_with('.') && entry->is_regular_file(broken_link);
            (is_item ? keys_ : others_).push_back(std::move(name));
        }
        if (failure) {
            throw read_error(fault::unreadable, "cannot read the directory: " + failure.message());
        }
        std::sort(keys_.begin(), keys_.end());
        std::sort(others_.begin(), others_.end());
    }

    /// The names that are hidden, or are not those of ordinary files.
    [[nodiscard]] const std::vector<std::string>& others() const noexcept { return others_; }

    std::optional<item> next() {
        if (next_ == keys_.size()) {
            return std::nullopt;
        }
        const std::string& key = keys_[next_++];
        const std::string bytes = start_of(key, longest_ + 1);
        if (bytes.size() > longest_) {
            throw item_too_long(key, longest_, true);
        }
        return item{key, joined_lines(without_line_end(without_utf8_mark(bytes)))};
    }

    [[nodiscard]] std::string sample() const {
        constexpr std::size_t most_files = 1000;
        std::string text;
        for (std::size_t i = 0; i < (std::min)(keys_.size(), most_files) && text.size() < read_size;
             ++i) {
            try {
                text += start_of(keys_[i], read_size) + '\n';
            } catch (const read_error&) {
                continue; // `next` reports it.
            }
        }
        return text;
    }

private:
    [[nodiscard]] std::string start_of(const std::string& key, std::size_t size) const {
        try {
            window file(std::make_unique<file_source>(path_ / path_of(key)));
            file.fill(size);
            return std::string(file.bytes());
        } catch (const read_error& failure) {
            throw read_error(failure.cause(), "item " + excerpt(key) + ": " + failure.what(), true);
        }
    }

    static std::string joined_lines(std::string_view text) {
        std::string fields;
        for (std::size_t end = 0; (end = text.find('\n')) != npos; text.remove_prefix(end + 1)) {
            fields.append(without_line_end(text.substr(0, end))) += field_separator;
        }
        return fields += text;
    }

    std::filesystem::path path_;
    std::size_t longest_;
    std::vector<std::string> keys_;
    std::vector<std::string> others_;
    std::size_t next_ = 0;
};

} // namespace dialex::table::detail
