#pragma once

#include <dialex/support/text.hpp>
#include <dialex/values/error.hpp>

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace dialex::table {

/// Why a table cannot be read. From `ragged_row` on, an option can settle it.
enum class fault : std::uint8_t {
    unreadable,   ///< the system cannot open or read the file
    unsupported,  ///< a format or a field type that the readers do not know
    damaged,      ///< cut short or inconsistent
    limit,        ///< past one of `table::limits`
    missing_memo, ///< a memo field is used, and its file is not there
    ragged_row,   ///< a row has more or fewer cells than the header
    bad_cell,     ///< a cell does not fit its column's type
    encoding,     ///< the bytes are not text in the expected encoding
    delimiter,    ///< two delimiters fit equally well
    decimal_mark, ///< 1,234 could be either number
    date_order,   ///< 01/02/2024 could be either day
    century,      ///< a year has two digits
};

/// A table that cannot be read. `what()` names the place, and quotes the file's own bytes.
class read_error : public error {
public:
    read_error(fault cause, const std::string& message, bool skippable = false)
        : error(cause == fault::limit ? error_kind::limit : error_kind::illegal_value, message),
          cause_(cause), skippable_(skippable) {}

    [[nodiscard]] fault cause() const noexcept { return cause_; }

    /// Whether only one row is at fault, so that reading can go on after it.
    [[nodiscard]] bool skippable() const noexcept { return skippable_; }

private:
    fault cause_;
    bool skippable_;
};

namespace detail {
using namespace dialex::detail;

/// The start of a cell in quotes, for a message.
inline std::string excerpt(std::string_view cell) {
    constexpr std::size_t longest = 40;
    return '"' + std::string(cell.substr(0, longest)) + (cell.size() > longest ? "...\"" : "\"");
}

} // namespace detail
} // namespace dialex::table
