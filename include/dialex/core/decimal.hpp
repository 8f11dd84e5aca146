#pragma once

#include <compare>
#include <concepts>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace dialex {

/// A 64-bit significand times ten to an exponent in -128..127. One value may have several forms.
class decimal {
public:
    constexpr decimal() = default;

    /// Exact up to 9223372036854775807 in magnitude, rounded to 18 digits beyond.
    template <std::integral Integer>
    constexpr decimal(Integer whole) noexcept : significand_(static_cast<std::int64_t>(whole)) {}

    /// The exponent must lie in -128..127.
    static constexpr decimal from_parts(std::int64_t significand, int exponent) noexcept {
        decimal result;
        result.significand_ = significand;
        result.exponent_ = exponent;
        return result;
    }

    /// Signs, digits, a point and an exponent, in full; nothing for other text or out of range.
    static constexpr std::optional<decimal> parse(std::string_view text) noexcept;

    [[nodiscard]] constexpr std::int64_t significand() const noexcept { return significand_; }
    [[nodiscard]] constexpr int exponent() const noexcept { return exponent_; }

    /// The nearest double.
    [[nodiscard]] constexpr double to_double() const noexcept;

    /// Every digit held, with no exponent and no zero before the point: "-.5".
    [[nodiscard]] std::string to_string() const;

    friend constexpr bool operator==(decimal, decimal) noexcept;
    friend constexpr std::weak_ordering operator<=>(decimal, decimal) noexcept;

private:
    std::int64_t significand_ = 0;
    int exponent_ = 0;
};

} // namespace dialex
