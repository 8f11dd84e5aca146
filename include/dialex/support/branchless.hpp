#pragma once

#include <dialex/support/platform.hpp>

#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <type_traits>

/// Choices that leave the processor nothing to mispredict, and the compiler a loop to vectorise.
namespace dialex::detail {

[[DIALEX_DETAIL_INLINE]] constexpr bool both_hold(bool a, bool b) noexcept {
    return a & b; // NOLINT(readability-implicit-bool-conversion)
}

[[DIALEX_DETAIL_INLINE]] constexpr bool either_holds(bool a, bool b) noexcept {
    return a | b; // NOLINT(readability-implicit-bool-conversion)
}

/// All ones, or all zeros.
template <std::unsigned_integral Word = std::uint64_t>
[[DIALEX_DETAIL_INLINE]] constexpr Word word_of(bool truth) noexcept {
    return Word{0} - Word{truth};
}

/// `condition ? yes : no`
template <class T>
[[DIALEX_DETAIL_INLINE]] constexpr T pick(bool condition, T yes, T no) noexcept {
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
[[DIALEX_DETAIL_INLINE]] constexpr T pick_one(bool condition, T yes, T no) noexcept {
    const T choices[]{no, yes};
    return choices[static_cast<std::size_t>(condition)];
}

} // namespace dialex::detail
