#pragma once

#include <dialex/support/number_scanner.hpp>
#include <dialex/table/field_buffer.hpp>
#include <dialex/table/records/layout.hpp>
#include <dialex/table/records/stored_cells.hpp>
#include <dialex/values/decimal.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

/// Short ways for the cells that a well-behaved writer makes. Each declines any other cell.
namespace dialex::table::detail {

inline std::string_view between_spaces(std::string_view bytes) noexcept {
    while (bytes.starts_with("    ")) {
        bytes.remove_prefix(4);
    }
    return without_padding(without_leading(bytes));
}

/// Digits and at most one point, after any minus.
inline auto scan_unsigned(std::string_view word) noexcept {
    word.remove_prefix(word.starts_with('-') ? 1 : 0);
    return scan_plain_number(word);
}

inline bool put_plain_number(field_buffer& buffer, std::size_t row, std::string_view word) {
    const auto number = scan_unsigned(word);
    const auto size = static_cast<std::int64_t>(number.digits);
    const bool negative = word.starts_with('-');
    if (buffer.type() == data_type::decimal) {
        buffer.put<decimal>(row, decimal::from_parts(negative ? -size : size, -number.places));
        return number.found;
    }
    if (!number.found || size >= std::int64_t{1} << 53) {
        const auto nearest = read_plain_number(word);
        buffer.put<double>(row, nearest.value_or(0));
        return nearest.has_value();
    }
    static constexpr std::array<double, 18> powers{1e0,  1e1,  1e2,  1e3,  1e4,  1e5,
                                                   1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
                                                   1e12, 1e13, 1e14, 1e15, 1e16, 1e17};
    // Both are exact, so their quotient is the nearest double.
    const double value =
        static_cast<double>(size) / powers[static_cast<std::size_t>(number.places)];
    buffer.put<double>(row, negative ? -value : value);
    return true;
}

/// YYYYMMDD, or else the empty date.
inline calendar_date plain_date_in(std::string_view bytes) noexcept {
    const int number = take_integer(bytes, 8, 8);
    return calendar_date::from_parts(number / 10000, number / 100 % 100, number % 100);
}

/// Whether it has decoded a cell that is not text.
inline bool put_quickly(field_buffer& buffer, std::size_t row, storage form,
                        std::string_view bytes) {
    if (form == storage::digits || form == storage::digits_or_code) {
        return put_plain_number(buffer, row, between_spaces(bytes));
    }
    if (form == storage::logical && (bytes == "T" || bytes == "F")) {
        buffer.put<bool>(row, bytes == "T");
        return true;
    }
    if (form == storage::date && buffer.type() == data_type::date) {
        const calendar_date date = plain_date_in(bytes);
        buffer.put<calendar_date>(row, date);
        return !date.empty();
    }
    return false;
}

/// The text of a cell that needs no spelling out and no warning, or a view whose data is null.
inline std::string_view quick_text(const stored_field& field, std::string_view bytes) noexcept {
    if (field.form == storage::characters && !field.is_utf16 && !field.may_be_binary) {
        const std::string_view bare = without_padding(bytes);
        return has_nul(bare) ? std::string_view() : bare;
    }
    if (field.form == storage::digits || field.form == storage::digits_or_code) {
        const std::string_view word = between_spaces(bytes);
        return scan_unsigned(word).found ? word : std::string_view();
    }
    if (field.form == storage::logical && (bytes == "T" || bytes == "F")) {
        return bytes == "T" ? "true" : "false";
    }
    return {};
}

} // namespace dialex::table::detail
