#pragma once

#include <dialex/support/platform.hpp>
#include <dialex/values/data_type.hpp>

#include <cstddef>
#include <cstdint>

namespace dialex::detail {

/// A set of scalar types, one bit each.
struct type_set {
    std::uint8_t bits = 0;

    constexpr type_set() = default;
    constexpr type_set(data_type type) noexcept
        : bits(static_cast<std::uint8_t>(1U << static_cast<unsigned>(type))) {}

    static constexpr type_set all() noexcept {
        type_set every;
        every.bits = 0xFF;
        return every;
    }

    [[nodiscard]] constexpr bool has(data_type type) const noexcept {
        return (bits >> static_cast<unsigned>(type) & 1) != 0;
    }
    [[nodiscard]] constexpr bool empty() const noexcept { return bits == 0; }
    [[nodiscard]] constexpr bool several() const noexcept { return (bits & (bits - 1)) != 0; }
    [[nodiscard]] constexpr std::size_t size() const noexcept { return count_ones(bits); }
    constexpr void add(type_set more) noexcept { bits |= more.bits; }
    constexpr void remove(type_set gone) noexcept { bits &= static_cast<std::uint8_t>(~gone.bits); }

    // A set is its own iterator.
    [[nodiscard]] constexpr type_set begin() const noexcept { return *this; }
    [[nodiscard]] static constexpr type_set end() noexcept { return {}; }
    constexpr data_type operator*() const noexcept {
        return static_cast<data_type>(lowest_one(bits));
    }
    constexpr void operator++() noexcept { bits &= static_cast<std::uint8_t>(bits - 1); }
    friend constexpr bool operator==(type_set, type_set) = default;
};

} // namespace dialex::detail
