#pragma once

#include <dialex/table/error.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace dialex::table {

/// What a warning is about. From `odd_cell` on, an option can settle it.
enum class concern : std::uint8_t {
    format,       ///< the file departs from its format, or a value has no better form
    odd_cell,     ///< a cell is unlike its column
    column_type,  ///< a column's cells disagree about its type
    encoding,     ///< the character set is a guess
    delimiter,    ///< another delimiter might fit
    quoting,      ///< quotes do not follow RFC 4180
    header,       ///< the header's line is a guess
    data_line,    ///< a row was taken for part of the header
    decimal_mark, ///< 12.480 could be either number
    date_order,   ///< 24/01/31 could be either day
    century,      ///< a year has two digits
    digits,       ///< a number has more digits than are kept
};

/// Something that a reader has guessed, or could not read as it stands.
struct read_warning {
    concern cause = concern::format;
    /// One line that names the first place and the count, and quotes the file's own bytes.
    std::string message;
    std::optional<std::size_t> column{};
    /// The cells or rows that it stands for; 0 if it is not about single ones.
    std::uint64_t count = 0;
};

namespace detail {

/// Warnings in the order of their first sighting. Its size does not grow with the rows.
class warning_log {
public:
    void add(read_warning warning) {
        const auto same = [&](const read_warning& old) { return old.message == warning.message; };
        if (std::none_of(entries_.begin(), entries_.end(), same)) {
            entries_.push_back(std::move(warning));
        }
    }

    /// Counts a cell of `column`, or a row if there is none. `describe` is called for the first.
    template <class Describe>
    void count(std::optional<std::size_t> column, concern cause, Describe describe) {
        const std::pair key{column.value_or(npos), cause};
        auto found = counted_.find(key);
        if (found == counted_.end()) {
            entries_.push_back({cause, describe(), column});
            found = counted_.emplace(key, entries_.size() - 1).first;
        }
        ++entries_[found->second].count;
    }

    /// Adds the counts of `later`, unless it has a warning that is not among these.
    [[nodiscard]] bool add_counts_of(const warning_log& later) {
        const auto is_known = [this](const auto& each) { return counted_.contains(each.first); };
        if (later.entries_.size() != later.counted_.size() ||
            !std::all_of(later.counted_.begin(), later.counted_.end(), is_known)) {
            return false;
        }
        for (const auto& [key, index] : later.counted_) {
            entries_[counted_[key]].count += later.entries_[index].count;
        }
        return true;
    }

    [[nodiscard]] std::vector<read_warning> entries() const {
        std::vector<read_warning> all = entries_;
        for (read_warning& each : all) {
            if (each.count > 1) {
                each.message += " (the first of " + std::to_string(each.count) +
                                (each.column ? " such cells)" : " such rows)");
            }
        }
        return all;
    }

private:
    std::vector<read_warning> entries_;
    std::map<std::pair<std::size_t, concern>, std::size_t> counted_;
};

} // namespace detail
} // namespace dialex::table
