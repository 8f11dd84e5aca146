#pragma once

#include <dialex/support/digits.hpp>
#include <dialex/support/float_text.hpp>
#include <dialex/support/number_scanner.hpp>
#include <dialex/support/platform.hpp>

#include <compare>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace dialex {

/// A 64-bit significand times ten to an exponent in -128..127. One value may have several forms.
class decimal {
public:
    constexpr decimal() = default;

    /// Exact up to 9223372036854775807 in magnitude, and rounded to tens beyond, as its text would
    /// be.
    template <std::integral Integer>
    constexpr decimal(Integer whole) noexcept : significand_(static_cast<std::int64_t>(whole)) {
        static_assert(sizeof whole <= sizeof significand_, "a decimal takes at most 64 bits");
        if constexpr (sizeof whole == sizeof significand_) {
            if (std::signed_integral<Integer> ? significand_ == INT64_MIN : significand_ < 0) {
                const auto size = static_cast<std::uint64_t>(whole);
                exponent_ = 1;
                significand_ = static_cast<std::int64_t>(detail::round_off_digits(size, exponent_));
                significand_ *= std::signed_integral<Integer> ? -1 : 1;
            }
        }
    }

    /// The exponent must lie in -128..127, and the significand above the least 64-bit integer.
    static constexpr decimal from_parts(std::int64_t significand, int exponent) noexcept {
        decimal result;
        result.significand_ = significand;
        result.exponent_ = exponent;
        return result;
    }

    /// Signs, digits, a point and an exponent, in full; nothing for other text or out of range.
    static constexpr std::optional<decimal> parse(std::string_view text) noexcept;

    [[nodiscard]] constexpr std::int64_t significand() const noexcept { return significand_; }

    [[nodiscard]] constexpr int exponent() const noexcept {
        // Narrowing keeps every operation defined on the arbitrary bits of a discarded lane.
        return static_cast<std::int8_t>(exponent_);
    }

    /// The nearest double.
    [[nodiscard]] constexpr double to_double() const noexcept {
        // Where both operands are exact, the one operation rounds correctly.
        return exponent() <= 0 && exponent() >= -detail::exact_tens &&
                       detail::is_exact_double(significand_)
                   ? static_cast<double>(significand_) / detail::float_powers_of_ten[-exponent()]
                   : long_to_double(significand_, exponent());
    }

    /// Every digit held, with no exponent and no zero before the point: "-.5".
    [[nodiscard]] std::string to_string() const;

    friend constexpr bool operator==(decimal a, decimal b) noexcept {
        return a.aligned_with(b) == b.aligned_with(a);
    }
    friend constexpr std::weak_ordering operator<=>(decimal a, decimal b) noexcept {
        return a.aligned_with(b) <=> b.aligned_with(a);
    }

private:
    [[DIALEX_DETAIL_NOINLINE]] static constexpr double long_to_double(std::int64_t digits,
                                                                      int exponent) noexcept {
        return detail::long_to_double(digits, exponent);
    }

    /// The significand at the lower of two exponents. After 19 places it outweighs any other.
    [[nodiscard]] constexpr detail::int128 aligned_with(decimal other) const noexcept {
        const int gap = exponent() - other.exponent();
        if (gap > 18) [[unlikely]] {
            return detail::int128{significand_} * detail::powers_of_ten[19];
        }
        return detail::int128{significand_} *
               static_cast<std::int64_t>(detail::powers_of_ten[gap & ~(gap >> 31)]);
    }

    std::int64_t significand_ = 0;
    int exponent_ = 0;
};

namespace detail {

inline constexpr int least_decimal_exponent = -128;
inline constexpr int greatest_decimal_exponent = 127;
inline constexpr std::uint64_t largest_significand = INT64_MAX;

constexpr bool is_decimal_exponent(std::int64_t exponent) noexcept {
    return exponent >= least_decimal_exponent && exponent <= greatest_decimal_exponent;
}

constexpr decimal signed_decimal(std::uint64_t size, int exponent, bool negative) noexcept {
    const std::uint64_t sign = 0 - static_cast<std::uint64_t>(negative);
    return decimal::from_parts(static_cast<std::int64_t>((size ^ sign) - sign), exponent);
}

/// An exact result cut to at most 19 digits: `digits * 10 ** exponent`.
struct unrounded {
    std::uint64_t digits = 0;
    std::int64_t exponent = 0;
    bool negative = false;
    /// Whether what was cut off is at least half a unit of the last digit.
    bool rounds_up = false;
};

/// Rounds once, half away from zero: to 19 digits if they fit, else to 18, and never below the
/// least exponent. Nothing if the number is too large.
[[DIALEX_DETAIL_INLINE]] constexpr std::optional<decimal>
nearest_decimal(unrounded exact) noexcept {
    std::uint64_t size = exact.digits + static_cast<std::uint64_t>(exact.rounds_up);
    std::int64_t exponent = exact.exponent;
    if (exponent < least_decimal_exponent) {
        size = round_off_digits(exact.digits, least_decimal_exponent - exponent);
        exponent = least_decimal_exponent;
    } else if (size > largest_significand) {
        size = round_off_digits(exact.digits, 1);
        ++exponent;
    }
    if (size == 0) {
        return decimal{};
    }
    for (; exponent > greatest_decimal_exponent; --exponent) {
        if (size > largest_significand / 10) {
            return std::nullopt;
        }
        size *= 10;
    }
    return signed_decimal(size, static_cast<int>(exponent), exact.negative);
}

/// The longest start of a text that is any count of signs and then a number.
struct decimal_prefix {
    /// Zero when there is no number, or it is too large.
    decimal value;
    /// Bytes read: 0 when the text does not start with a number.
    std::size_t size = 0;
    bool too_large = false;
    bool several_signs = false;
    bool has_exponent = false;
};

[[DIALEX_DETAIL_NOINLINE]] constexpr decimal_prefix scan_decimal(std::string_view text) noexcept {
    std::size_t signs = 0;
    bool negative = false;
    for (; signs < text.size() && (text[signs] == '-' || text[signs] == '+'); ++signs) {
        negative = negative != (text[signs] == '-');
    }
    const scanned_number number = scan_number(skip_bytes(text, signs));
    if (number.size == 0) {
        return {};
    }
    const std::optional<decimal> value =
        nearest_decimal({number.digits, number.exponent, negative, number.rounds_up});
    return {value.value_or(decimal{}), signs + number.size, !value, signs > 1, number.has_exponent};
}

/// The quick case of `scan_decimal`: a whole text that is a plain number, or a minus and one.
constexpr bool read_plain_decimal(std::string_view text, decimal& value) noexcept {
    const bool negative = !text.empty() && text.front() == '-';
    text.remove_prefix(static_cast<std::size_t>(negative));
    const plain_number plain = scan_plain_number(text);
    value = signed_decimal(plain.digits, -plain.places, negative);
    return plain.found;
}

/// The text of `decimal::to_string`, on the stack.
class decimal_text {
public:
    constexpr explicit decimal_text(decimal number) noexcept {
        std::uint64_t digits = magnitude_of(number.significand());
        if (digits == 0) {
            bytes_[0] = '0';
            return;
        }
        bytes_[0] = '-';
        char* const start = bytes_ + static_cast<int>(number.significand() < 0);
        int exponent = number.exponent();
        if (digits < powers_of_ten[8] && exponent <= 0 && exponent > -8) {
            size_ =
                static_cast<std::size_t>(write_short_positional(digits, -exponent, start) - bytes_);
            return;
        }
        exponent += strip_zeros(digits);
        size_ = static_cast<std::size_t>(write_positional(digits, exponent, start) - bytes_);
    }

    [[nodiscard]] constexpr std::string_view view() const noexcept { return {bytes_, size_}; }

private:
    char bytes_[1 + 19 + greatest_decimal_exponent];
    std::size_t size_ = 1;
};

} // namespace detail

constexpr std::optional<decimal> decimal::parse(std::string_view text) noexcept {
    if (decimal plain; detail::read_plain_decimal(text, plain)) {
        return plain;
    }
    const detail::decimal_prefix prefix = detail::scan_decimal(text);
    if (text.empty() || prefix.size != text.size() || prefix.too_large) {
        return std::nullopt;
    }
    return prefix.value;
}

inline std::string decimal::to_string() const {
    return std::string(detail::decimal_text(*this).view());
}

} // namespace dialex
