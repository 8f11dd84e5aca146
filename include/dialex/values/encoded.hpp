#pragma once

#include <dialex/values/data_type.hpp>

#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace dialex::detail {

/// The scalars whose bytes lie elsewhere.
template <class T>
concept byte_string = std::same_as<T, std::string_view> || std::same_as<T, raw_view>;

constexpr bool is_byte_string(data_type type) noexcept {
    return type == data_type::text || type == data_type::raw;
}

constexpr std::string_view bytes_in(std::string_view text) noexcept {
    return text;
}
constexpr std::string_view bytes_in(raw_view raw) noexcept {
    return raw.bytes;
}

/// Any scalar as two integers, so that a constant expression can keep it. A byte string is an
/// offset into some texts, and a size. Zeros are false, 0 or the empty value of every type.
struct encoded {
    std::int64_t wide_part = 0;
    std::int32_t narrow_part = 0;

    template <scalar T>
    requires(!byte_string<T>) static constexpr encoded of(T held) noexcept {
        if constexpr (std::same_as<T, double>) {
            return {std::bit_cast<std::int64_t>(held)};
        } else if constexpr (std::same_as<T, decimal>) {
            return {held.significand(), held.exponent()};
        } else if constexpr (std::same_as<T, timestamp>) {
            return {held.date.julian_day, held.time.milliseconds};
        } else if constexpr (std::same_as<T, bool>) {
            return {held ? 1 : 0};
        } else {
            return {std::bit_cast<std::int32_t>(held)};
        }
    }

    template <scalar T>
    [[nodiscard]] constexpr T as([[maybe_unused]] const char* texts = nullptr) const noexcept {
        if constexpr (byte_string<T>) {
            return T{std::string_view(texts + wide_part, static_cast<std::size_t>(narrow_part))};
        } else if constexpr (std::same_as<T, double>) {
            return std::bit_cast<double>(wide_part);
        } else if constexpr (std::same_as<T, decimal>) {
            return decimal::from_parts(wide_part, narrow_part);
        } else if constexpr (std::same_as<T, timestamp>) {
            return {{static_cast<std::int32_t>(wide_part)}, {narrow_part}};
        } else if constexpr (std::same_as<T, bool>) {
            return wide_part != 0;
        } else {
            return T{static_cast<std::int32_t>(wide_part)};
        }
    }

    friend constexpr bool operator==(encoded, encoded) = default;
};

} // namespace dialex::detail
