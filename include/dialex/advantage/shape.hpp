#pragma once

#include <dialex/advantage/options.hpp>
#include <dialex/core/rule.hpp>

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

} // namespace dialex::advantage::detail
