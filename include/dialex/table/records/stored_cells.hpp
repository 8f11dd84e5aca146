#pragma once

#include <dialex/table/dates.hpp>
#include <dialex/table/numbers.hpp>
#include <dialex/table/reader.hpp>
#include <dialex/table/records/layout.hpp>
#include <dialex/table/records/stored_text.hpp>
#include <dialex/values/calendar.hpp>
#include <dialex/values/decimal.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

/// The values in a record's bytes. Each function returns nothing for bytes that make no sense.
namespace dialex::table::detail {

inline constexpr std::uint64_t sign_bit = std::uint64_t{1} << 63U;

/// `record` is the start of a whole record, here and below.
inline bool has_bit(const char* record, std::size_t bit) noexcept {
    return bit != npos && ((byte_of(record[bit / 8]) >> (bit % 8)) & 1) != 0;
}

/// A field's bytes, less the unused end of a varchar or varbinary.
inline std::string_view bytes_of(const stored_field& field, const char* record) noexcept {
    const char* const start = record + field.offset;
    const std::size_t width = field.width;
    const bool is_short = has_bit(record, field.short_bit) && width > 0;
    return {start, is_short ? std::min<std::size_t>(width - 1, byte_of(start[width - 1])) : width};
}

inline bool is_null(const stored_field& field, const char* record) noexcept {
    return has_bit(record, field.null_bit) ||
           (!field.null_mark.empty() &&
            std::string_view(record + field.offset, field.width).starts_with(field.null_mark));
}

/// A value that is stored as text, without its padding. A NUL ends it, but a run of them in front
/// is padding if no more follows.
inline std::string_view word_in(std::string_view bytes) noexcept {
    if (!has_nul(bytes)) {
        return trimmed(bytes);
    }
    const std::string_view rest = without_leading(bytes, '\0');
    const bool padded = bytes.size() - rest.size() > 1 && !rest.empty() && is_digit(rest.back()) &&
                        rest.find_first_not_of("0123456789+-.") == npos;
    return trimmed(padded ? rest : before_nul(bytes));
}

inline std::int64_t integer_in(std::string_view bytes) noexcept {
    const std::size_t unused = 64 - 8 * bytes.size();
    return static_cast<std::int64_t>(little_endian(bytes) << unused) >> unused;
}

/// The shortest digits that read back, with an exponent only for the very large or small.
template <std::floating_point Float>
std::string shortest_text(Float number) {
    char text[48];
    const double size = std::abs(number);
    const auto end = size >= 1e-7 && size < 1e16
                         ? std::to_chars(text, text + sizeof text, number, std::chars_format::fixed)
                         : std::to_chars(text, text + sizeof text, number);
    return {text, end.ptr};
}

inline double float_in(storage form, std::string_view bytes) {
    if (form == storage::sorted_floating) {
        const std::uint64_t bits = big_endian(bytes);
        return std::bit_cast<double>((bits & sign_bit) != 0 ? bits ^ sign_bit : ~bits);
    }
    if (bytes.size() == 8) {
        return std::bit_cast<double>(little_endian(bytes));
    }
    // Widened through its digits, so that the 0.1 that was typed equals the 0.1 in a filter.
    const auto narrow = std::bit_cast<float>(static_cast<std::uint32_t>(little_endian(bytes)));
    return read_plain_number(shortest_text(narrow)).value_or(narrow);
}

/// Whether the bytes are one of the ways in which writers spell a missing value.
inline bool is_blank(storage form, std::string_view bytes) {
    const auto only = [bytes](std::string_view filler) {
        return word_in(bytes).find_first_not_of(filler) == npos;
    };
    const auto is_zeros = [bytes] { return bytes.find_first_not_of('\0') == npos; };
    switch (form) {
    case storage::digits: return only("*.,- ");
    case storage::digits_or_code: return word_in(bytes).empty();
    case storage::floating: return std::isnan(float_in(form, bytes));
    case storage::sorted_integer:
    case storage::sorted_floating:
    case storage::julian_date:
    case storage::packed_date:
    case storage::counted_time: return is_zeros() || bytes.find_first_not_of(' ') == npos;
    case storage::logical: return only("?");
    case storage::date: return (bytes[0] < '1' || bytes[0] > '9') && only("0 */.-");
    case storage::time: return bytes == "    ";
    case storage::datetime:
    case storage::foxpro_datetime: return trimmed(bytes.substr(0, 4)).empty();
    default: return false;
    }
}

inline std::optional<bool> logical_in(std::string_view bytes) noexcept {
    const std::string_view letter = word_in(bytes).substr(0, 1);
    if (letter.find_first_of("1TtYy\x01") == 0) {
        return true;
    }
    return letter.find_first_of("0FfNn") == 0 ? std::optional(false) : std::nullopt;
}

/// What C libraries and databases print for a number that is not there: nan, -1.#IND, NULL.
inline bool spells_no_number(std::string_view word) noexcept {
    take(word, "-");
    return word.starts_with("1.#") || equal_ignoring_case(word.substr(0, 3), "nan") ||
           equal_ignoring_case(word, "inf") || equal_ignoring_case(word, "null");
}

inline bool is_spelt_plainly(std::string_view word) noexcept {
    return std::all_of(word.begin(), word.end(),
                       [](char c) { return c != ',' && c != ' ' && c != 'D'; });
}

/// Takes a decimal comma, blanks after the sign or before a final point, and Fortran's exponent.
inline std::optional<std::string> plain_digits(std::string_view word) {
    std::string text = take(word, "-") ? "-" : "";
    if (word.ends_with('.') || word.ends_with(',')) {
        word.remove_suffix(1);
    }
    text += trimmed(word);
    std::replace(text.begin(), text.end(), 'D', 'E');
    const std::size_t mark = text.find_last_of(".,");
    return plain_number(text, mark == npos ? '.' : text[mark]);
}

inline std::string scaled_text(std::string digits, std::size_t decimals) {
    if (decimals > 0) {
        const std::size_t sign = digits.starts_with('-') ? 1 : 0;
        digits.insert(sign, decimals + 1 - (std::min)(decimals + 1, digits.size() - sign), '0');
        digits.insert(digits.size() - decimals, 1, '.');
    }
    return digits;
}

/// A number of any storage, as C writes it.
inline std::optional<std::string> number_text(const stored_field& field, std::string_view bytes) {
    switch (field.form) {
    case storage::integer: return scaled_text(std::to_string(integer_in(bytes)), field.decimals);
    case storage::unsigned_integer: return std::to_string(little_endian(bytes));
    case storage::sorted_integer:
        return std::to_string(static_cast<std::int64_t>(big_endian(bytes)) - 0x8000'0000);
    case storage::floating:
    case storage::sorted_floating: return shortest_text(float_in(field.form, bytes));
    default: return plain_digits(word_in(bytes));
    }
}

inline std::optional<double> number_in(const stored_field& field, std::string_view bytes) {
    if (field.form == storage::integer && field.decimals == 0) {
        return static_cast<double>(integer_in(bytes));
    }
    if (field.form == storage::floating || field.form == storage::sorted_floating) {
        return float_in(field.form, bytes);
    }
    const auto text = number_text(field, bytes);
    return text ? read_plain_number(*text) : std::nullopt;
}

inline std::optional<decimal> decimal_in(const stored_field& field, std::string_view bytes) {
    const auto text = number_text(field, bytes);
    return text ? decimal::parse(*text) : std::nullopt;
}

inline std::optional<time_of_day> time_in(std::string_view bytes) noexcept {
    const std::int64_t time = integer_in(bytes);
    return time < 0 || time >= milliseconds_per_day
               ? std::nullopt
               : std::optional(time_of_day{static_cast<std::int32_t>(time)});
}

/// `time` may run into later days.
inline std::optional<timestamp> moment_at(std::int64_t julian_day, std::int64_t time) noexcept {
    const timestamp moment{calendar_date::from_julian_day(julian_day + time / milliseconds_per_day),
                           {static_cast<std::int32_t>(time % milliseconds_per_day)}};
    return moment.date.empty() ? std::nullopt : std::optional(moment);
}

inline std::optional<timestamp> moment_in(storage form, std::string_view bytes) noexcept {
    if (form == storage::julian_date) {
        return moment_at(static_cast<std::int64_t>(little_endian(bytes)), 0);
    }
    if (form == storage::packed_date) {
        const auto bits = static_cast<std::int64_t>(big_endian(bytes));
        return moment_at(
            calendar_date::from_parts(bits / 512, bits / 32 % 16, bits % 32).julian_day, 0);
    }
    if (form == storage::date) {
        // Some writers pad the month and the day with a space.
        const auto part = [bytes](std::size_t at, std::size_t width) {
            std::string_view digits = without_leading(bytes.substr(at, width));
            return take_integer(digits, digits.size(), width);
        };
        return moment_at(calendar_date::from_parts(part(0, 4), part(4, 2), part(6, 2)).julian_day,
                         0);
    }
    if (form == storage::counted_time) {
        constexpr std::int64_t eve_of_year_1 = 1721425;
        const auto count = std::bit_cast<double>(big_endian(bytes) & ~sign_bit);
        // Any other bytes may be the day and time that dBASE's own description has here.
        if (count >= 3e12 && count < 3.2e14) {
            return moment_at(eve_of_year_1, std::llround(count));
        }
    }
    const std::int64_t time = integer_in(bytes.substr(4));
    if (time < 0 || time > milliseconds_per_day) {
        return std::nullopt;
    }
    const bool is_short = form == storage::foxpro_datetime && time % 1000 == 999;
    return moment_at(integer_in(bytes.substr(0, 4)), time + (is_short ? 1 : 0));
}

inline std::optional<calendar_date> date_in(storage form, std::string_view bytes) noexcept {
    const auto moment = moment_in(form, bytes);
    return moment ? std::optional(moment->date) : std::nullopt;
}

/// A number, logical, date or time in a standard spelling.
inline std::optional<std::string> spelling_of(const stored_field& field, std::string_view bytes) {
    const data_type type = type_stored_as(field.form);
    if (type == data_type::number) {
        return number_text(field, bytes);
    }
    if (type == data_type::logical) {
        const auto truth = logical_in(bytes);
        return truth ? std::optional<std::string>(*truth ? "true" : "false") : std::nullopt;
    }
    if (type == data_type::time) {
        const auto time = time_in(bytes);
        return time ? std::optional(iso_text(*time)) : std::nullopt;
    }
    const auto moment = moment_in(field.form, bytes);
    if (!moment) {
        return std::nullopt;
    }
    return type == data_type::date ? iso_text(moment->date) : iso_text(*moment);
}

/// A cell's text and a line end, if that says something of the table's code page.
inline std::string sample_line(const stored_field& field, const char* record) {
    const bool is_text = field.form == storage::characters || field.form == storage::varchar;
    if (!is_text || field.is_utf16 || is_null(field, record)) {
        return {};
    }
    const stored_text text = text_in_record(field, bytes_of(field, record));
    return text.flaw == text_flaw::binary || is_all_ascii(text.bytes)
               ? std::string()
               : std::string(text.bytes) + '\n';
}

/// Bytes that make no sense, for people.
inline std::string odd_text(std::string_view bytes) {
    return is_all_ascii(bytes) && !has_control_byte(bytes) ? std::string(bytes) : hex_text({bytes});
}

} // namespace dialex::table::detail
