#pragma once

#include <dialex/table/error.hpp>

#include <cstddef>
#include <string>
#include <string_view>

namespace dialex::table::detail {

inline constexpr char field_separator = '\xFE';
inline constexpr char item_terminator = '\xFF';

struct item {
    std::string key;
    /// Joined by `field_separator`.
    std::string fields;
};

/// Less one LF, CR LF or CR.
constexpr std::string_view without_line_end(std::string_view text) noexcept {
    text.remove_suffix(text.ends_with('\n') ? 1 : 0);
    text.remove_suffix(text.ends_with('\r') ? 1 : 0);
    return text;
}

inline read_error item_too_long(std::string_view key, std::size_t longest, bool skippable) {
    return {fault::limit,
            "item " + excerpt(key) + " is longer than the limit of " + std::to_string(longest) +
                " bytes",
            skippable};
}

} // namespace dialex::table::detail
