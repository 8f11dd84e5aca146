#pragma once

#include <dialex/values/calendar.hpp>
#include <dialex/values/decimal.hpp>
#include <dialex/values/iso_text.hpp>
#include <dialex/values/numbers/exact_number.hpp>
#include <dialex/values/value.hpp>

#include <bit>
#include <charconv>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <iosfwd>
#include <string>
#include <string_view>

/// The value types in streams and in hash tables.
namespace dialex {

namespace detail {

template <class T>
concept calendar_type =
    std::same_as<T, calendar_date> || std::same_as<T, time_of_day> || std::same_as<T, timestamp>;

template <class T>
concept own_value = calendar_type<T> || std::same_as<T, decimal> || std::same_as<T, value>;

inline std::string printed(bool truth) {
    return truth ? "true" : "false";
}

inline std::string printed(double number) {
    char digits[64];
    const bool plain = absolute(number) >= 1e-7 && absolute(number) < 1e21;
    return {digits, std::to_chars(digits, digits + sizeof digits, number,
                                  plain ? std::chars_format::fixed : std::chars_format::general)
                        .ptr};
}

inline std::string printed(std::string_view text) {
    return std::string(text);
}

inline std::string printed(raw_view raw) {
    return std::string(raw.bytes);
}

inline std::string printed(decimal number) {
    return number.to_string();
}

template <calendar_type T>
std::string printed(T when) {
    return std::string(iso_spelling(when).view());
}

inline std::string printed(const value& held) {
    if (held.type() == data_type::decimal) {
        const double excess = value_reader::read<data_type::number, aspect::excess>(held, nullptr);
        return printed(exact_text({held.get<decimal>(), static_cast<int>(excess)}).view());
    }
    return held.is_null()
               ? "NULL"
               : visit_type(held.type(), [&]<class T>(T) { return printed(held.get<T>()); });
}

constexpr std::size_t hash_of(std::int64_t high, std::int32_t low = 0) noexcept {
    const std::uint64_t mixed =
        static_cast<std::uint64_t>(high) * 0x9E3779B97F4A7C15U + static_cast<std::uint32_t>(low);
    return static_cast<std::size_t>(mixed ^ mixed >> 32);
}

/// The same for every form of one number.
constexpr std::size_t hash_of(decimal number) noexcept {
    const float_digits plain = stripped({digits_of(number), number.exponent()});
    const auto digits = static_cast<std::int64_t>(plain.digits);
    return hash_of(is_negative(number) ? -digits : digits, plain.exponent);
}

constexpr std::size_t hash_of(calendar_date date) noexcept {
    return hash_of(date.julian_day, 0);
}

constexpr std::size_t hash_of(time_of_day time) noexcept {
    return hash_of(time.milliseconds, 0);
}

constexpr std::size_t hash_of(timestamp moment) noexcept {
    return hash_of(moment.date.julian_day, moment.time.milliseconds);
}

inline std::size_t hash_of(const value& held) {
    const auto hash_as = [&]<class T>(T) -> std::size_t {
        const T content = held.get<T>();
        if constexpr (std::same_as<T, double>) {
            return hash_of(std::bit_cast<std::int64_t>(content + 0.0), 0); // -0 is 0
        } else if constexpr (std::same_as<T, raw_view>) {
            return std::hash<std::string_view>{}(content.bytes);
        } else if constexpr (own_value<T>) {
            return hash_of(content);
        } else {
            return std::hash<T>{}(content);
        }
    };
    // A decimal equals its double, and so must hash as that.
    return held.is_null()
               ? 0
               : visit_type(held.holds<double>() ? data_type::number : held.type(), hash_as);
}

} // namespace detail

/// A number in its shortest form, a date or a time in ISO 8601, text and raw bytes as they are, and
/// else `true`, `false` or `NULL`. No locale is used.
template <detail::own_value T>
[[nodiscard]] std::string to_string(const T& held) {
    return detail::printed(held);
}

template <class Traits, detail::own_value T>
std::basic_ostream<char, Traits>& operator<<(std::basic_ostream<char, Traits>& out, const T& held) {
    return out << detail::printed(held);
}

} // namespace dialex

template <dialex::detail::own_value T>
struct std::hash<T> {
    std::size_t operator()(const T& held) const { return dialex::detail::hash_of(held); }
};
