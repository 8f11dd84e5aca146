#pragma once

#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <type_traits>

/// Choices that leave the processor nothing to mispredict, and the compiler a loop to vectorise.
namespace dialex::detail {

[[gnu::always_inline]] constexpr bool both_hold(bool a, bool b) noexcept {
    return a & b; // NOLINT(readability-implicit-bool-conversion)
}

[[gnu::always_inline]] constexpr bool either_holds(bool a, bool b) noexcept {
    return a | b; // NOLINT(readability-implicit-bool-conversion)
}

/// All ones, or all zeros.
template <std::unsigned_integral Word = std::uint64_t>
[[gnu::always_inline]] constexpr Word word_of(bool truth) noexcept {
    return Word{0} - Word{truth};
}

/// `condition ? yes : no`
template <class T>
[[gnu::always_inline]] constexpr T pick(bool condition, T yes, T no) noexcept {
    if constexpr (sizeof(T) == 8 || sizeof(T) == 4) {
        using word = std::conditional_t<sizeof(T) == 8, std::uint64_t, std::uint32_t>;
        const word mask = word_of<word>(condition);
        return std::bit_cast<T>((std::bit_cast<word>(yes) & mask) |
                                (std::bit_cast<word>(no) & ~mask));
    } else {
        return condition ? yes : no;
    }
}

/// The same outside a vectorised loop, where a mask would take a number out of its register.
template <class T>
[[gnu::always_inline]] constexpr T pick_one(bool condition, T yes, T no) noexcept {
    const T choices[]{no, yes};
    return choices[static_cast<std::size_t>(condition)];
}

/// A product as it is. Wherever the processor can, g++ would else fuse it into a following sum,
/// which changes the last bit.
[[gnu::always_inline]] inline double rounded(double product) noexcept {
#if defined(__GNUC__) && !defined(__clang__)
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
