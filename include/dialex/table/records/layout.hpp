#pragma once

#include <dialex/table/error.hpp>
#include <dialex/table/source.hpp>
#include <dialex/values/data_type.hpp>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

/// What the header of a DBF, ADT or Micromine file comes to. One reader does the rest for them all.
namespace dialex::table::detail {

inline std::uint64_t little_endian(std::string_view bytes) noexcept {
    std::uint64_t number = 0;
    for (std::size_t i = bytes.size(); i-- > 0;) {
        number = number << 8U | byte_of(bytes[i]);
    }
    return number;
}

inline std::uint64_t big_endian(std::string_view bytes) noexcept {
    std::uint64_t number = 0;
    for (const char c : bytes) {
        number = number << 8U | byte_of(c);
    }
    return number;
}

inline std::string_view before_nul(std::string_view text) noexcept {
    return text.substr(0, text.find('\0'));
}

/// How a field's bytes stand for its value. Binary numbers have their low byte first.
enum class storage : std::uint8_t {
    characters,
    varchar,
    memo,
    digits,
    digits_or_code, ///< a number as text, or a laboratory's code
    integer,
    unsigned_integer,
    floating,
    sorted_integer,  ///< high byte first, and changed so that byte order is numeric order
    sorted_floating, ///< likewise
    logical,
    date,            ///< YYYYMMDD
    julian_date,     ///< a day number
    packed_date,     ///< 15 bits of year, 4 of month and 5 of day, high byte first
    time,            ///< milliseconds since midnight
    datetime,        ///< a day number, then a time
    foxpro_datetime, ///< likewise, but a whole second may be stored a millisecond short
    counted_time,    ///< a double, high byte first: milliseconds since the eve of the year 1
    bytes,
    blob,
    unknown,
};

constexpr data_type type_stored_as(storage form) noexcept {
    switch (form) {
    case storage::characters:
    case storage::varchar:
    case storage::memo: return data_type::text;
    case storage::digits:
    case storage::digits_or_code:
    case storage::integer:
    case storage::unsigned_integer:
    case storage::floating:
    case storage::sorted_integer:
    case storage::sorted_floating: return data_type::number;
    case storage::logical: return data_type::logical;
    case storage::date:
    case storage::packed_date:
    case storage::julian_date: return data_type::date;
    case storage::time: return data_type::time;
    case storage::datetime:
    case storage::foxpro_datetime:
    case storage::counted_time: return data_type::timestamp;
    default: return data_type::raw;
    }
}

struct stored_field {
    std::string name;
    /// The type in the format's own words, such as "N(9,2)".
    std::string declaration{};
    storage form = storage::unknown;
    std::size_t offset = 0;
    std::size_t width = 0;
    /// Declared for `digits`, and implied for a binary integer.
    std::size_t decimals = 0;
    /// Bits of the record, or npos: set for NULL, and for a length in the field's last byte.
    std::size_t null_bit = npos;
    std::size_t short_bit = npos;
    /// If not empty, what a cell that is NULL starts with.
    std::string null_mark{};
    bool blank_is_null = false;
    /// A whole number with more digits than a double keeps.
    bool is_long = false;
    /// A varchar of this kind has its length, in units, in its last two bytes.
    bool is_utf16 = false;
    bool ignores_case = false;
    /// Text that the header says may be binary data.
    bool may_be_binary = false;

    [[nodiscard]] bool is_nullable() const noexcept { return null_bit != npos || blank_is_null; }
    [[nodiscard]] bool is_in_memo_file() const noexcept {
        return form == storage::memo || form == storage::blob;
    }
};

/// The least integer of a width, which stands for NULL where the range is symmetric.
inline std::string least_integer(std::size_t width) {
    return std::string(width - 1, '\0') + '\x80';
}

enum class memo_form : std::uint8_t { dbase_iii, dbase_iv, foxpro, six, advantage };

struct record_layout {
    std::vector<stored_field> fields;
    std::size_t header_size = 0;
    /// Never 0.
    std::size_t record_size = 0;
    /// Unset, the records run to the end of the file.
    std::optional<std::uint64_t> records;
    /// Whether `records` may or may not include the deleted ones.
    bool count_may_omit_deleted = false;
    /// The one or two bytes that a record may start with, in a format that has deleted records.
    std::string_view live_marks;
    std::string_view deleted_marks;
    /// What each record ends with.
    std::string_view record_end;
    memo_form memos = memo_form::dbase_iii;
    int code_page = 0;
    /// An encoding that the header names, if it has no number.
    std::string encoding_name;
    /// How the header departs from its format, and what was made of it.
    std::vector<std::string> doubts;
};

[[noreturn]] inline void fail_header(const std::string& why) {
    throw read_error(fault::damaged, "the header " + why);
}

inline void check_limit(std::uint64_t count, std::size_t most, const std::string& what) {
    if (count > most) {
        throw read_error(fault::limit, "the header declares " + std::to_string(count) + ' ' + what +
                                           ", more than the limit of " + std::to_string(most));
    }
}

/// The file's first `size` bytes or more. Earlier views are invalidated.
inline std::string_view whole_header(window& input, std::size_t size) {
    input.fill(size);
    if (input.bytes().size() < size) {
        fail_header("is cut short: it needs " + std::to_string(size) + " bytes, but the file has " +
                    std::to_string(input.bytes().size()));
    }
    return input.bytes();
}

} // namespace dialex::table::detail
