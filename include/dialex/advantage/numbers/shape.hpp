#pragma once

#include <dialex/advantage/options.hpp>
#include <dialex/check/rules/rule.hpp>

#include <cstdint>

namespace dialex::advantage::detail {

/// How STR lays out a number when it is given no length: the width of the whole part, and the
/// digits after the point. It travels beside the number, packed in a double.
struct number_shape {
    int width = 10;
    int scale = 0;

    static constexpr number_shape unpack(double packed) noexcept {
        const auto bits = packed >= 0 && packed < radix * double{radix}
                              ? static_cast<std::int64_t>(packed)
                              : std::int64_t{0};
        return {static_cast<int>(bits / radix), static_cast<int>(bits % radix)};
    }

    [[nodiscard]] constexpr double pack() const noexcept {
        return clamped(width) * double{radix} + clamped(scale);
    }

private:
    static constexpr int radix = 1 << 20;

    static constexpr int clamped(int count) noexcept {
        return count < 0 ? 0 : count < radix ? count : radix - 1;
    }
};

/// A parameter placed after a number, to receive that number's packed shape.
using shape_of_number = annotation<double>;

/// Marks a function whose text arguments are folded to upper case when one ignores case.
inline constexpr std::uint8_t searches_text = 1;

/// The shape of a function's result, where that is not the default.
enum class result_shape : std::uint8_t {
    usual,
    day_or_month,
    year,
    /// That of the number that its text argument starts with.
    of_text,
    /// As many decimals as its second argument.
    of_places,
    of_magnitude,
    /// That of whichever argument it gave.
    of_choice,
};

constexpr rule_traits shaped(result_shape shape, number_use use = number_use::computes) noexcept {
    return rule_traits(use).with_marks(static_cast<std::uint8_t>(static_cast<int>(shape) << 1));
}

constexpr result_shape shape_in(const rule_traits& traits) noexcept {
    return static_cast<result_shape>(traits.marks >> 1);
}

} // namespace dialex::advantage::detail
