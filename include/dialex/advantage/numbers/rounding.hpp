#pragma once

#include <dialex/advantage/numbers/finite.hpp>
#include <dialex/check/rules/rule.hpp>
#include <dialex/support/float_text.hpp>
#include <dialex/support/math.hpp>
#include <dialex/support/platform.hpp>

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace dialex::advantage::detail {

/// A number to be printed.
struct spelt_number {
    double value = 0;
    long_digits exact{};

    [[nodiscard]] constexpr spelt_number negated() const noexcept { return {-value, exact}; }
};

/// The decimal digits that ROUND, STR and TRANSFORM see in a number.
class decimal_digits {
public:
    constexpr explicit decimal_digits(float_digits number) noexcept { assign(number); }

    /// Every digit of a whole number, or the first 15 of any other, rounded half away from zero to
    /// `places` after the point. `number` must be finite.
    constexpr decimal_digits(double number, std::int64_t places) noexcept {
        if (number == truncate(number)) {
            assign_whole(number);
        } else {
            assign(fifteen_digits(number));
        }
        keep_first(point_ + places);
    }

    /// It fails unless the number is finite.
    constexpr decimal_digits(spelt_number number, std::int64_t places)
        : decimal_digits(finite(number.value), places) {
        if (const std::string_view exact = without_leading(number.exact.text, '-');
            !exact.empty()) {
            end_ = capacity;
            point_ = static_cast<std::int64_t>(exact.size());
            begin_ = end_ - point_;
            copy_bytes(exact, digits_ + begin_);
        }
    }

    decimal_digits(const decimal_digits&) = delete;
    decimal_digits& operator=(const decimal_digits&) = delete;

    /// Zero is never negative.
    [[nodiscard]] constexpr bool negative() const noexcept { return negative_ && count() != 0; }

    /// The count of digits before the point: none for a number below one.
    [[nodiscard]] constexpr std::size_t whole_digits() const noexcept {
        return point_ > 0 && count() != 0 ? static_cast<std::size_t>(point_) : 0;
    }

    /// The digit that counts 10 to the `power`.
    [[nodiscard]] constexpr char digit(std::int64_t power) const noexcept {
        const std::int64_t index = point_ - 1 - power;
        return index >= 0 && index < count() ? digits_[begin_ + index] : '0';
    }

    /// The nearest double, which may be infinite.
    [[nodiscard]] constexpr double value() const noexcept {
        if (count() > 19) {
            return (negative_ ? -1 : 1) * long_whole_value();
        }
        float_digits number{0, static_cast<int>(point_ - count()), negative()};
        for (std::int64_t i = begin_; i < end_; ++i) {
            number.digits = number.digits * 10 + static_cast<unsigned>(digits_[i] - '0');
        }
        return count() == 0 ? 0 : to_double(number);
    }

private:
    /// The largest double has 309 digits.
    static constexpr std::int64_t capacity = 310;

    [[nodiscard]] constexpr std::int64_t count() const noexcept { return end_ - begin_; }

    [[nodiscard]] constexpr double long_whole_value() const noexcept {
        char text[capacity]{};
        for (std::int64_t i = 0; i < point_; ++i) {
            text[i] = digit(point_ - 1 - i);
        }
        return parse_double({text, static_cast<std::size_t>(point_)});
    }

    constexpr void prepend(std::uint64_t whole) noexcept {
        for (; whole != 0; whole /= 10) {
            digits_[--begin_] = static_cast<char>('0' + whole % 10);
        }
    }

    constexpr void assign(float_digits number) noexcept {
        prepend(number.digits);
        point_ = count() + number.exponent;
        negative_ = number.negative;
    }

    /// What does not fit in 64 bits is a power of two, multiplied in 32 bits at a time.
    constexpr void assign_whole(double number) noexcept {
        double reduced = absolute(number);
        int doublings = 0;
        for (; reduced >= 0x1p64; reduced /= 2) {
            ++doublings;
        }
        prepend(static_cast<std::uint64_t>(reduced));
        for (; doublings > 0; doublings -= 32) {
            multiply(std::uint64_t{1} << (doublings < 32 ? doublings : 32));
        }
        point_ = count();
        negative_ = number < 0;
    }

    constexpr void multiply(std::uint64_t factor) noexcept {
        std::uint64_t carry = 0;
        for (std::int64_t i = end_ - 1; i >= begin_; --i) {
            carry += static_cast<unsigned>(digits_[i] - '0') * factor;
            digits_[i] = static_cast<char>('0' + carry % 10);
            carry /= 10;
        }
        prepend(carry);
    }

    constexpr void keep_first(std::int64_t kept) noexcept {
        if (kept >= count()) {
            return;
        }
        const bool carries = kept >= 0 && digits_[begin_ + kept] >= '5';
        end_ = begin_ + (kept > 0 ? kept : 0);
        while (count() != 0 && digits_[end_ - 1] == (carries ? '9' : '0')) {
            --end_;
        }
        if (carries && count() != 0) {
            ++digits_[end_ - 1];
        } else if (carries) {
            prepend(1);
            ++point_;
        }
    }

    /// Only [begin_, end_) is set, and it has no leading zero. The point follows `point_` of them.
    char digits_[capacity];
    std::int64_t begin_ = capacity;
    std::int64_t end_ = capacity;
    std::int64_t point_ = 0;
    bool negative_ = false;
};

[[DIALEX_DETAIL_NOINLINE]] constexpr double round_by_digits(double number, double places) {
    return finite(decimal_digits(finite(number), to_count(places)).value());
}

constexpr double round_number(double number, double places) {
    const double quick = round_without_digits(number, places);
    return is_nan(quick) ? round_by_digits(number, places) : quick;
}

} // namespace dialex::advantage::detail
