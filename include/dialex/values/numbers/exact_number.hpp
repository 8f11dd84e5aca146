#pragma once

#include <dialex/support/digits.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/values/decimal.hpp>
#include <dialex/values/numbers/decimal_arithmetic.hpp>

#include <compare>
#include <concepts>
#include <cstdint>
#include <optional>
#include <string_view>

namespace dialex::detail {

/// From here on a double lacks some whole numbers.
inline constexpr decimal least_long_number = std::int64_t{1} << 53;

/// Any decimal or 64-bit integer. A decimal alone rounds the integers beyond INT64_MAX.
struct exact_number {
    decimal nearest;
    /// What `nearest` lacks: at most 5 either way.
    int excess = 0;

    template <std::integral Integer>
    static constexpr exact_number of(Integer whole) noexcept {
        const decimal nearest(whole);
        return {nearest,
                nearest.exponent() == 0 ? 0 : static_cast<int>(whole - whole_part_of(nearest))};
    }

    /// Nothing if it is out of range.
    static constexpr std::optional<exact_number> parse(std::string_view digits) noexcept {
        const std::optional<decimal> nearest = decimal::parse(digits);
        if (!nearest) {
            return std::nullopt;
        }
        int128 whole = 0;
        for (const char c : digits) {
            if (!is_digit(c) || whole > int128{UINT64_MAX}) {
                return exact_number{*nearest};
            }
            whole = whole * 10 + (c - '0');
        }
        return exact_number{*nearest,
                            fits_64_bits(*nearest) ? int(whole - whole_part_of(*nearest)) : 0};
    }

    /// The number, if it is whole and within 64 bits either way.
    [[nodiscard, DIALEX_DETAIL_NOINLINE]] constexpr std::optional<int128> whole() const noexcept {
        if (!fits_64_bits(nearest) || truncate_to_places(nearest, 0) != nearest) {
            return std::nullopt;
        }
        return whole_part_of(nearest) + excess;
    }

    friend constexpr std::weak_ordering operator<=>(const exact_number&,
                                                    const exact_number&) = default;

private:
    static constexpr bool fits_64_bits(decimal n) noexcept {
        return decimal_magnitude(n) <= decimal(UINT64_MAX);
    }

    static constexpr int128 whole_part_of(decimal n) noexcept {
        const decimal whole = truncate_to_places(n, 0);
        return is_zero(whole) ? 0 : int128{whole.significand()} * powers_of_ten[whole.exponent()];
    }
};

/// The text of `decimal::to_string`, with the excess.
class exact_text {
public:
    constexpr explicit exact_text(exact_number number) noexcept : nearest_(number.nearest) {
        if (number.excess != 0) {
            const int128 whole = number.whole().value_or(0);
            for (int128 rest = whole < 0 ? -whole : whole; rest != 0; rest /= 10) {
                digits_[--begin_] = static_cast<char>('0' + rest % 10);
            }
            if (whole < 0) {
                digits_[--begin_] = '-';
            }
        }
    }

    [[nodiscard]] constexpr std::string_view view() const noexcept {
        return begin_ == capacity ? nearest_.view()
                                  : std::string_view(digits_ + begin_, capacity - begin_);
    }

private:
    static constexpr std::size_t capacity = 21;

    decimal_text nearest_;
    char digits_[capacity]{};
    std::size_t begin_ = capacity;
};

} // namespace dialex::detail
