#pragma once

#include <dialex/support/float_text.hpp>
#include <dialex/support/math.hpp>
#include <dialex/support/platform.hpp>

#include <cstdint>

/// A `float` among doubles.
namespace dialex::detail {

inline constexpr double largest_float = 0x1.FFFFFEp127;

/// `x` as it is where no float comes near it.
constexpr double nearest_float(double x) noexcept {
    // Halfway to the next power of two.
    return absolute(x) < 0x1.FFFFFFp127 ? static_cast<double>(static_cast<float>(x)) : x;
}

constexpr bool is_float(double x) noexcept {
    return absolute(x) <= largest_float && nearest_float(x) == x;
}

/// The double nearest to the fewest digits that read back as the float `x`: 0.3 for 0.3f. Any other
/// `x` stays as it is.
[[DIALEX_DETAIL_NOINLINE]] constexpr double shortest_float(double x) noexcept {
    if (x == 0 || !is_float(x)) {
        return x;
    }
    const double size = absolute(x);
    // No two numbers of six digits give one normal float, so fewer need no try of their own.
    const int magnitude = tens_in_twos(binary_parts_of(size).exponent + 52);
    for (int places = (size < 0x1p-126 ? -1 : 4) - magnitude;; ++places) {
        const double scaled = size * to_double({1, places, false});
        const auto below = static_cast<std::uint64_t>(scaled);
        const double fraction = scaled - static_cast<double>(below);
        const bool rounds_up = fraction > 0.5 || (fraction == 0.5 && below % 2 != 0);
        // A power of two reads back from twice as far above as below.
        for (const std::uint64_t digits : {below + (rounds_up ? 1 : 0), below + 1}) {
            const double tried = to_double({digits, -places, x < 0});
            if (nearest_float(tried) == x) {
                return tried;
            }
        }
    }
}

} // namespace dialex::detail
