#pragma once

#include <dialex/support/platform/hints.hpp>

#include <bit>
#include <concepts>
#include <cstdint>
#include <version>

// The built-in functions spare every user <cmath>, and g++ works them out at compile time.
#if DIALEX_DETAIL_HAS_GNU
#define DIALEX_DETAIL_CMATH(name) __builtin_##name
#else
#include <cmath>
#define DIALEX_DETAIL_CMATH(name) std::name
#endif

// libc++ has `std::from_chars` for integers only.
#if defined(__cpp_lib_to_chars) && !defined(DIALEX_DETAIL_STANDARD_ONLY)
#define DIALEX_DETAIL_HAS_FLOAT_FROM_CHARS 1
#else
#define DIALEX_DETAIL_HAS_FLOAT_FROM_CHARS 0
#endif

// First in a function that is exact only in the order written. Clang does not tell of the flags
// that let it change that.
#if defined(__clang__)
#define DIALEX_DETAIL_AS_WRITTEN DIALEX_DETAIL_PRAGMA(clang fp reassociate(off))
#else
#define DIALEX_DETAIL_AS_WRITTEN
#endif

namespace dialex::detail {

constexpr std::uint64_t to_bits(double x) noexcept {
    return std::bit_cast<std::uint64_t>(x);
}
constexpr double from_bits(std::uint64_t bits) noexcept {
    return std::bit_cast<double>(bits);
}

inline constexpr double not_a_number = from_bits(0x7FF8'0000'0000'0000U);
inline constexpr double infinity = from_bits(0x7FF0'0000'0000'0000U);

// These four are constant expressions.
#if DIALEX_DETAIL_HAS_GNU
constexpr double absolute(double x) noexcept {
    return __builtin_fabs(x);
}
[[DIALEX_DETAIL_INLINE]] constexpr double with_sign_of(double size, double sign) noexcept {
    return __builtin_copysign(size, sign);
}
constexpr bool is_finite(double x) noexcept {
    return __builtin_isfinite(x) != 0;
}
constexpr bool is_nan(double x) noexcept {
    return __builtin_isnan(x) != 0;
}
#else
constexpr double absolute(double x) noexcept {
    return from_bits(to_bits(x) << 1U >> 1U);
}
constexpr double with_sign_of(double size, double sign) noexcept {
    return from_bits(to_bits(absolute(size)) | to_bits(sign) >> 63U << 63U);
}
constexpr bool is_finite(double x) noexcept {
    return to_bits(absolute(x)) < to_bits(infinity);
}
constexpr bool is_nan(double x) noexcept {
    return to_bits(absolute(x)) > to_bits(infinity);
}
#endif

/// The C library's functions. They are templates, since only g++ makes constants of them.
namespace c_math {

template <std::same_as<double> T>
[[DIALEX_DETAIL_INLINE]] constexpr T sqrt(T x) noexcept {
    return DIALEX_DETAIL_CMATH(sqrt)(x);
}
template <std::same_as<double> T>
[[DIALEX_DETAIL_INLINE]] constexpr T exp(T x) noexcept {
    return DIALEX_DETAIL_CMATH(exp)(x);
}
template <std::same_as<double> T>
[[DIALEX_DETAIL_INLINE]] constexpr T log(T x) noexcept {
    return DIALEX_DETAIL_CMATH(log)(x);
}
template <std::same_as<double> T>
[[DIALEX_DETAIL_INLINE]] constexpr T log10(T x) noexcept {
    return DIALEX_DETAIL_CMATH(log10)(x);
}
template <std::same_as<double> T>
[[DIALEX_DETAIL_INLINE]] constexpr T log1p(T x) noexcept {
    return DIALEX_DETAIL_CMATH(log1p)(x);
}
template <std::same_as<double> T>
[[DIALEX_DETAIL_INLINE]] constexpr T pow(T x, T y) noexcept {
    return DIALEX_DETAIL_CMATH(pow)(x, y);
}
template <std::same_as<double> T>
[[DIALEX_DETAIL_INLINE]] constexpr T fmod(T x, T y) noexcept {
    return DIALEX_DETAIL_CMATH(fmod)(x, y);
}

} // namespace c_math

/// A product as it is. Wherever the processor can, g++ would else fuse it into a following sum,
/// which changes the last bit. Other compilers fuse only within one C++ expression, if at all.
[[DIALEX_DETAIL_INLINE]] inline double rounded(double product) noexcept {
#if DIALEX_DETAIL_HAS_GCC
    if (__builtin_constant_p(product) == 0) {
#if defined(__x86_64__)
        asm("" : "+x"(product));
#elif defined(__aarch64__)
        asm("" : "+w"(product));
#else
        asm("" : "+m"(product));
#endif
    }
#endif
    return product;
}

} // namespace dialex::detail
