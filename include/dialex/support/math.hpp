#pragma once

#include <dialex/support/branchless.hpp>
#include <dialex/support/digits.hpp>
#include <dialex/support/platform.hpp>

#include <bit>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <type_traits>

/// The parts of <cmath> that rules need, with the same bits at compile time and at run time.
namespace dialex::detail {

/// False for NaN, for the infinities and where all doubles are whole.
constexpr bool may_have_fraction(double x) noexcept {
    return absolute(x) < 0x1p52;
}

constexpr double truncate(double x) noexcept {
    return may_have_fraction(x) ? with_sign_of(static_cast<double>(static_cast<std::int64_t>(x)), x)
                                : x;
}

constexpr double round_down(double x) noexcept {
    if (!may_have_fraction(x)) {
        return x;
    }
    const auto whole = static_cast<std::int64_t>(x);
    const auto excess = static_cast<std::int64_t>(static_cast<double>(whole) > x);
    return with_sign_of(static_cast<double>(whole - excess), x);
}

constexpr double round_up(double x) noexcept {
    return -round_down(-x);
}

// The same without a branch or an integer, so that a loop vectorises.

/// `x` must not be negative.
constexpr double whole_part_in_lanes(double x) noexcept {
    DIALEX_DETAIL_AS_WRITTEN
    if (std::is_constant_evaluated()) {
        return truncate(x);
    }
    const bool may_round = x < 0x1p52;
    const double nearest = pick(may_round, x + 0x1p52, x) - pick(may_round, 0x1p52, 0.0);
    return nearest - pick(nearest > x, 1.0, 0.0);
}

constexpr double truncate_in_lanes(double x) noexcept {
    return with_sign_of(whole_part_in_lanes(absolute(x)), x);
}

constexpr double round_down_in_lanes(double x) noexcept {
    const double whole = truncate_in_lanes(x);
    return std::is_constant_evaluated() ? round_down(x) : whole - pick(whole > x, 1.0, 0.0);
}

/// Toward zero, saturating at 2 ** 53 either way. NaN gives 0.
constexpr std::int64_t to_count(double x) noexcept {
    constexpr std::int64_t largest = std::int64_t{1} << 53;
    if (absolute(x) < 0x1p53) {
        return static_cast<std::int64_t>(x);
    }
    return is_nan(x) ? 0 : x < 0 ? -largest : largest;
}

/// As `to_count`, and a negative number gives 0.
constexpr std::size_t to_size(double x) noexcept {
    const std::int64_t count = to_count(x);
    return count > 0 ? static_cast<std::size_t>(count) : 0;
}

/// The magnitude of a finite double: significand * 2 ** exponent.
struct binary_parts {
    std::uint64_t significand;
    int exponent;
};

inline constexpr std::uint64_t hidden_bit = std::uint64_t{1} << 52;
inline constexpr int least_binary_exponent = -1074;

constexpr binary_parts binary_parts_of(double x) noexcept {
    const auto bits = std::bit_cast<std::uint64_t>(absolute(x));
    const auto biased = static_cast<int>(bits / hidden_bit);
    if (biased == 0) {
        return {bits, least_binary_exponent};
    }
    return {bits % hidden_bit + hidden_bit, least_binary_exponent + biased - 1};
}

/// The whole part of a real number, and whether that is all of it.
struct whole_part {
    std::uint64_t value;
    bool exact;
};

/// The double nearest to `n * 2 ** exponent`, ties to even. `n` has more than 53 bits.
constexpr double round_to_double(whole_part n, int exponent) noexcept {
    const int normal = bit_count(n.value) - 53;
    const int subnormal = least_binary_exponent - exponent;
    const int dropped = normal > subnormal ? normal : subnormal;
    const int biased = dropped - subnormal;
    if (dropped > 64 || biased > 2045) {
        return dropped > 64 ? 0 : infinity;
    }
    const std::uint64_t halves = n.value >> (dropped - 1);
    const auto above_half = static_cast<std::uint64_t>(!n.exact) |
                            static_cast<std::uint64_t>(halves << (dropped - 1) != n.value);
    const std::uint64_t kept = halves / 2;
    // The hidden bit, and any carry out of the significand, add themselves to the exponent.
    return std::bit_cast<double>(static_cast<std::uint64_t>(biased) * hidden_bit + kept +
                                 (halves & (above_half | kept) & 1U));
}

/// `remainder_of` without the C library. Each subtraction is exact.
constexpr double exact_remainder(double a, double b) noexcept {
    if (!is_finite(a) || is_nan(b) || b == 0) {
        return not_a_number;
    }
    double rest = absolute(a);
    double step = absolute(b);
    int doublings = 0;
    for (; step < 0x1p1023 && step * 2 <= rest; ++doublings) {
        step *= 2;
    }
    for (; doublings >= 0; --doublings) {
        rest -= step <= rest ? step : 0;
        step = doublings > 0 ? step / 2 : step;
    }
    return with_sign_of(rest, a);
}

/// C's `fmod`: the sign is that of `a`.
constexpr double remainder_of(double a, double b) noexcept {
    if (may_have_fraction(a) && may_have_fraction(b)) {
        const auto dividend = static_cast<std::int64_t>(a);
        const auto divisor = static_cast<std::int64_t>(b);
        if (static_cast<double>(dividend) == a && static_cast<double>(divisor) == b &&
            divisor != 0) {
            return with_sign_of(static_cast<double>(dividend % divisor), a);
        }
    }
    return std::is_constant_evaluated() ? exact_remainder(a, b) : c_math::fmod(a, b);
}

/// `square_root` without the processor's instruction.
constexpr double exact_square_root(double x) noexcept {
    if (is_nan(x) || x <= 0 || x == infinity) {
        return !is_nan(x) && x < 0 ? not_a_number : x;
    }
    const binary_parts parts = binary_parts_of(x);
    int shift = 120 - bit_count(parts.significand);
    shift += (parts.exponent - shift) & 1;
    const uint128 square = uint128{parts.significand} << shift;
    std::uint64_t root = 0;
    for (std::uint64_t bit = std::uint64_t{1} << 61; bit != 0; bit /= 2) {
        root += uint128{root + bit} * (root + bit) <= square ? bit : 0;
    }
    return round_to_double({root, uint128{root} * root == square}, (parts.exponent - shift) / 2);
}

constexpr double square_root(double x) noexcept {
    return std::is_constant_evaluated() ? exact_square_root(x) : c_math::sqrt(x);
}

/// `x ** y`, correctly rounded, where `y` is whole and `x ** |y|` is a normal double exactly.
constexpr std::optional<double> exact_power(double x, double y) noexcept {
    constexpr int safe_exponent = 960;
    if (!(absolute(y) <= safe_exponent) || truncate(y) != y || !is_finite(x) || x == 0) {
        return std::nullopt;
    }
    const int count = static_cast<int>(absolute(y));
    const binary_parts parts = binary_parts_of(x);
    const int zeros = std::countr_zero(parts.significand);
    const std::uint64_t odd = parts.significand >> zeros;
    const int twos = (parts.exponent + zeros) * count;
    if (twos > safe_exponent || twos < -safe_exponent) {
        return std::nullopt;
    }
    std::uint64_t product = 1;
    for (int i = 0; i < count && odd != 1; ++i) {
        if (!try_multiply(product, odd, product) || product >= 2 * hidden_bit) {
            return std::nullopt;
        }
    }
    const double size = static_cast<double>(product) *
                        std::bit_cast<double>(static_cast<std::uint64_t>(1023 + twos) * hidden_bit);
    const double power = x < 0 && count % 2 == 1 ? -size : size;
    return y < 0 ? 1 / power : power;
}

/// Hides the operands: for known ones an optimiser swaps in functions that round differently.
inline double library_power(double x, double y) noexcept {
    const volatile double base = x;
    const volatile double exponent = y;
    return c_math::pow<double>(base, exponent);
}

[[DIALEX_DETAIL_NOINLINE]] constexpr double general_power(double x, double y) noexcept {
    if (y == 0 || x == 1) {
        return 1;
    }
    if (y == 1 || (x == 0 && y > 0)) {
        return y == 1 || remainder_of(y, 2) == 1 ? x : 0;
    }
    if (y == 0.5 && x > 0) {
        return square_root(x);
    }
    if (const std::optional<double> power = exact_power(x, y)) {
        return *power;
    }
    return std::is_constant_evaluated() ? c_math::pow(x, y) : library_power(x, y);
}

/// C's `pow`. Squares, square roots and exact powers are constant expressions on every compiler.
constexpr double raise_to(double x, double y) noexcept {
    return y == 2 ? x * x : general_power(x, y);
}

} // namespace dialex::detail
