#pragma once

#include <dialex/support/digits.hpp>
#include <dialex/table/error.hpp>
#include <dialex/values/data_type.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

namespace dialex::table {

/// The dialect that will read the cells, which decides how they are typed, padded and left blank.
enum class dialect : std::uint8_t { advantage, micromine, mvbasic };

/// What a table may cost. Past any of these the fault is `limit`.
struct limits {
    /// Bytes in a CSV cell, a memo or a MultiValue item.
    std::size_t cell_size = std::size_t{16} << 20;
    /// Bytes in a CSV row, or in the memos read for one record.
    std::size_t row_size = std::size_t{64} << 20;
    /// Cells in a CSV row.
    std::size_t columns = 65536;
};

/// One column of the file. The schema's field of the same index is what expressions see.
struct column {
    /// As the file spells it, so it may be empty or repeated.
    std::string name;
    /// What the cells hold, as the file declares it or as the first rows suggest.
    data_type type = data_type::text;
    /// Types that suit the first rows just as well, as for 0071, Y, or no value at all.
    std::vector<data_type> other_types{};
    /// For people: the declaration, such as "N(9,2)", or what was noticed about the cells.
    std::string remark{};
    char decimal_mark = '.';
    /// Dates that are not spelt YYYY-MM-DD, or numbers with units, brackets or the like: as text
    /// they do not compare as their values do.
    bool misleading_as_text = false;
    /// Expressions can also see each cell as it was written, where its field holds a number.
    bool keeps_spelling = false;
    /// CSV: whether the cells are numbers or dates, even where `type` is text, as for 0071. `any`
    /// if the first rows are blank.
    data_type content = data_type::text;
};

/// Two capital hexadecimal digits a byte.
inline std::string hex_text(raw_view raw) {
    std::string text;
    for (const char c : raw.bytes) {
        text += detail::hex_digits[detail::byte_of(c) / 16];
        text += detail::hex_digits[detail::byte_of(c) % 16];
    }
    return text;
}

namespace detail {

/// A name for each column that the dialect can tell from the others: a second X is X_2, and a
/// nameless third column is column3.
inline std::vector<std::string> distinct_names(std::span<const column> header, dialect reading) {
    const auto key = [reading](std::string name) {
        if (reading == dialect::advantage) {
            std::transform(name.begin(), name.end(), name.begin(), to_upper);
        }
        return name;
    };
    std::unordered_map<std::string, std::size_t> uses;
    for (const column& each : header) {
        uses.emplace(key(each.name), 0);
    }
    std::vector<std::string> names;
    for (const column& each : header) {
        const std::string stem =
            each.name.empty() ? "column" + std::to_string(names.size() + 1) : each.name;
        const bool is_taken = each.name.empty() && uses.contains(key(stem));
        std::size_t& count = uses[key(stem)];
        std::string name = stem;
        if (++count > 1 || is_taken) {
            for (count = std::max<std::size_t>(count, 2) - 1; uses.contains(key(name));) {
                name = stem + '_' + std::to_string(++count);
            }
            uses.emplace(key(name), 1);
        }
        names.push_back(std::move(name));
    }
    return names;
}

} // namespace detail
} // namespace dialex::table
