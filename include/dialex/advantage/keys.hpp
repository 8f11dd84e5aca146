#pragma once

#include <dialex/advantage/operators.hpp>
#include <dialex/advantage/options.hpp>
#include <dialex/dsl/define.hpp>

#include <bit>
#include <cstddef>
#include <cstdint>
#include <string_view>

/// The `;` join. Users store these bytes as index keys, so they are a format: see
/// docs/advantage.md. They are chosen so that byte order is value order.
namespace dialex::advantage::detail {

/// The bytes that a value of this type takes, or 0 for text and raw, which keep their length.
constexpr std::size_t key_size(data_type type) noexcept {
    switch (type) {
    case data_type::logical: return 1;
    case data_type::time: return 4;
    case data_type::text:
    case data_type::raw: return 0;
    default: return 8;
    }
}

constexpr raw_view big_endian_key(context building, std::uint64_t bits, data_type type) {
    const std::size_t size = key_size(type);
    char* const bytes = building.allocate(size);
    for (std::size_t i = size; i-- > 0; bits >>= 8) {
        bytes[i] = static_cast<char>(bits & 0xFF);
    }
    return {{bytes, size}};
}

constexpr raw_view number_key(context building, double number) {
    constexpr std::uint64_t sign = std::uint64_t{1} << 63;
    const auto bits = std::bit_cast<std::uint64_t>(finite(number));
    return big_endian_key(building, number < 0 ? ~bits : bits | sign, data_type::number);
}

inline constexpr auto key_part = define<"(key)">(
    [](std::string_view text) noexcept { return raw_view{text}; },
    [](context building, double number) { return number_key(building, number); },
    [](context building, calendar_date date) { return number_key(building, date.julian_day); },
    [](bool truth) noexcept { return raw_view{truth ? "T" : "F"}; },
    [](context building, time_of_day time) {
        return big_endian_key(building, static_cast<std::uint32_t>(time.milliseconds),
                              data_type::time);
    },
    [](context building, timestamp moment) {
        const std::uint64_t day = static_cast<std::uint32_t>(moment.date.julian_day);
        return big_endian_key(building,
                              day << 32 | static_cast<std::uint32_t>(moment.time.milliseconds),
                              data_type::timestamp);
    });

inline constexpr auto join_operator =
    define<op::join>([](context building, raw_view a, raw_view b) {
        return join_bytes(building, a.bytes, b.bytes);
    });

using key_rules = rules<key_part, join_operator>;

} // namespace dialex::advantage::detail
