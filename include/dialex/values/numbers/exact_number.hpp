#pragma once

#include <dialex/support/digits.hpp>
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
    decimal near;
    /// What `near` lacks: at most 5 either way.
    int excess = 0;

    template <std::integral Integer>
    static constexpr exact_number of(Integer whole) noexcept {
        const decimal near(whole);
        return {near, near.exponent() == 0 ? 0 : static_cast<int>(whole - whole_part_of(near))};
    }

    /// Nothing if it is out of range.
    static constexpr std::optional<exact_number> parse(std::string_view digits) noexcept {
        const std::optional<decimal> near = decimal::parse(digits);
        if (!near) {
            return std::nullopt;
        }
        int128 whole = 0;
        for (const char c : digits) {
            if (!is_digit(c) || whole > int128{UINT64_MAX}) {
                return exact_number{*near};
            }
            whole = whole * 10 + (c - '0');
        }
        return exact_number{*near, fits_64_bits(*near) ? int(whole - whole_part_of(*near)) : 0};
    }

    /// The number, if it is whole and within 64 bits either way.
    [[nodiscard, gnu::noinline]] constexpr std::optional<int128> whole() const noexcept {
        if (!fits_64_bits(near) || truncate_to_places(near, 0) != near) {
            return std::nullopt;
        }
        return whole_part_of(near) + excess;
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
    constexpr explicit exact_text(exact_number number) noexcept : near_(number.near) {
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
        return begin_ == capacity ? near_.view()
                                  : std::string_view(digits_ + begin_, capacity - begin_);
    }

private:
    static constexpr std::size_t capacity = 21;

    decimal_text near_;
    char digits_[capacity]{};
    std::size_t begin_ = capacity;
};

} // namespace dialex::detail
