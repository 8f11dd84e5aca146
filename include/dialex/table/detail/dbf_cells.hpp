#pragma once

#include <dialex/core/calendar.hpp>
#include <dialex/table/dates.hpp>
#include <dialex/table/detail/dbf_header.hpp>
#include <dialex/table/numbers.hpp>

#include <array>
#include <bit>
#include <charconv>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

/// The values in a DBF record's bytes. Each function returns nothing for bytes that make no sense.
namespace dialex::table::detail {

inline bool has_bit(std::string_view record, std::size_t bit) noexcept {
    return bit != npos && ((byte_of(record[bit / 8]) >> (bit % 8)) & 1) != 0;
}

/// A field's bytes, less the unused end of a varchar or varbinary.
inline std::string_view bytes_of(const dbf_field& field, std::string_view record) noexcept {
    const std::string_view bytes = record.substr(field.offset, field.width);
    return has_bit(record, field.short_bit) && !bytes.empty()
               ? bytes.substr(0, bytes.size() - 1).substr(0, byte_of(bytes.back()))
               : bytes;
}

inline std::string_view without_padding(std::string_view text) noexcept {
    while (!text.empty() && (text.back() == ' ' || text.back() == '\0')) {
        text.remove_suffix(1);
    }
    return text;
}

/// Whether the bytes are one of the ways in which writers spell a missing value.
inline bool is_blank(storage form, std::string_view bytes) noexcept {
    const auto only = [bytes](std::string_view filler) {
        return trimmed(bytes).find_first_not_of(filler) == npos;
    };
    switch (form) {
    case storage::digits: return bytes.empty() || (!is_digit(bytes.back()) && only("*.,-"));
    case storage::logical: return only("?");
    case storage::date: return only("0 */.-");
    case storage::datetime: return trimmed(bytes.substr(0, 4)).empty();
    default: return false;
    }
}

inline bool logical_in(std::string_view bytes) noexcept {
    return trimmed(bytes).find_first_of("1TtYy") == 0;
}

inline std::int64_t integer_in(std::string_view bytes) noexcept {
    const std::size_t unused = 64 - 8 * bytes.size();
    return static_cast<std::int64_t>(little_endian(bytes) << unused) >> unused;
}

/// A number of any storage, as C writes it.
inline std::optional<std::string> number_text(storage form, std::string_view bytes) {
    if (form == storage::digits) {
        return plain_number(trimmed(bytes), bytes.find(',') == npos ? '.' : ',');
    }
    const std::int64_t whole = integer_in(bytes);
    if (form == storage::integer) {
        return std::to_string(whole);
    }
    if (form == storage::currency) {
        const std::int64_t sign = whole < 0 ? -1 : 1;
        std::string text = (whole < 0 ? "-" : "") + std::to_string(whole / 10000 * sign) + '.';
        text += std::to_string(10000 + whole % 10000 * sign).substr(1);
        return text;
    }
    std::array<char, 32> text{};
    const auto end = std::to_chars(text.begin(), text.end(), std::bit_cast<double>(whole));
    return std::string(text.begin(), end.ptr);
}

inline std::optional<double> number_in(storage form, std::string_view bytes) {
    if (form == storage::integer) {
        return static_cast<double>(integer_in(bytes));
    }
    if (form == storage::floating) {
        return std::bit_cast<double>(integer_in(bytes));
    }
    if (form == storage::digits) {
        if (const auto number = read_plain_number(without_leading(bytes))) {
            return number;
        }
    }
    const auto text = number_text(form, bytes);
    return text ? read_plain_number(*text) : std::nullopt;
}

inline std::optional<timestamp> moment_in(storage form, std::string_view bytes) noexcept {
    timestamp moment;
    if (form == storage::datetime) {
        const std::int64_t time = integer_in(bytes.substr(4));
        if (time < 0 || time > milliseconds_per_day) {
            return std::nullopt;
        }
        moment = {calendar_date::from_julian_day(integer_in(bytes.substr(0, 4)) +
                                                 time / milliseconds_per_day),
                  {static_cast<std::int32_t>(time % milliseconds_per_day)}};
    } else {
        // Some writers pad the month and the day with a space.
        const auto part = [bytes](std::size_t at, std::size_t width) {
            std::string_view digits = without_leading(bytes.substr(at, width));
            return take_integer(digits, digits.size(), width);
        };
        moment.date = calendar_date::from_parts(part(0, 4), part(4, 2), part(6, 2));
    }
    return moment.date.empty() ? std::nullopt : std::optional(moment);
}

/// The block at which a memo starts; 0 for no memo.
inline std::optional<std::uint64_t> block_in(std::string_view bytes) noexcept {
    if (bytes.size() == 4) {
        return bytes == "    " ? 0 : little_endian(bytes);
    }
    const std::string_view digits = trimmed(bytes);
    std::uint64_t block = 0;
    const auto result = std::from_chars(digits.begin(), digits.end(), block);
    const bool whole = result.ec == std::errc{} && result.ptr == digits.end();
    return whole || digits.empty() ? std::optional(block) : std::nullopt;
}

} // namespace dialex::table::detail
