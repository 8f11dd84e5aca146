#pragma once

// What the formulas call when they are spelt in plain C++.

#include "data.hpp"

#include <bit>
#include <cstdint>
#include <cstring>

/// A formula of the row `r`. `finite(x)` is x at the end of a run of arithmetic, and
/// `pick(condition, yes, no)` chooses between two numbers that are both computed.
#define SPELLING(...)                                                                              \
    [](const auto& r, [[maybe_unused]] auto&& finite, [[maybe_unused]] auto pick) {                \
        return __VA_ARGS__;                                                                        \
    }

namespace bench {

/// The compiler decides whether this branches.
inline constexpr auto pick_by_ternary = [](bool condition, double yes, double no) {
    return condition ? yes : no;
};

inline constexpr auto pick_by_mask = [](bool condition, double yes, double no) {
    const std::uint64_t mask = 0 - std::uint64_t{condition};
    return std::bit_cast<double>((std::bit_cast<std::uint64_t>(yes) & mask) |
                                 (std::bit_cast<std::uint64_t>(no) & ~mask));
};

inline constexpr auto pick_by_index = [](bool condition, double yes, double no) {
    const std::array both{no, yes};
    return both[std::size_t{condition}];
};

template <int Year, int Month>
inline constexpr auto first_of = dialex::calendar_date::from_parts(Year, Month, 1);

/// The number, or a stale one if there is none. `value_or` would branch.
inline double held(const std::optional<double>& number) {
    double first = 0;
    std::memcpy(&first, static_cast<const void*>(&number), sizeof first);
    return first;
}

template <std::size_t Width, std::size_t Size>
bool starts(const std::array<char, Width>& chars, const char (&start)[Size]) {
    static_assert(Size - 1 <= Width);
    return std::memcmp(chars.data(), start, Size - 1) == 0;
}

/// For three capital letters, in one comparison.
template <std::size_t Width>
bool starts_in_any_case(const std::array<char, Width>& chars, const char (&capitals)[4]) {
    const auto word = [](const char* bytes) {
        std::uint32_t read = 0;
        std::memcpy(&read, bytes, sizeof read);
        return read;
    };
    static_assert(Width >= 4);
    return (word(chars.data()) & word("\xDF\xDF\xDF")) == word(capitals);
}

/// Tries every place, the first 16 in a loop that -O2 vectorises. Only a NUL, which would end the
/// text early, needs a search.
template <std::size_t Width, std::size_t Size>
bool holds(const std::array<char, Width>& chars, const char (&part)[Size]) {
    constexpr std::size_t places = Width - (Size - 1) + 1;
    static_assert(places >= 16);
    constexpr std::uint8_t found = 1;
    constexpr std::uint8_t nul = 2;
    std::uint8_t seen = 0;
    const auto look = [&]<std::size_t... I>(std::size_t at, std::index_sequence<I...>) {
        const auto differences = static_cast<std::uint8_t>(((chars[at + I] ^ part[I]) | ...));
        seen |= differences == 0 ? found : std::uint8_t{0};
        seen |= chars[at] == 0 ? nul : std::uint8_t{0};
    };
#pragma GCC unroll 1 // or -O3 unrolls it, and then does not vectorise it
    for (std::size_t at = 0; at < 16; ++at) {
        look(at, std::make_index_sequence<Size - 1>{});
    }
    for (std::size_t at = 16; at < places; ++at) {
        look(at, std::make_index_sequence<Size - 1>{});
    }
    if (seen >= nul) [[unlikely]] {
        return text_of(chars).find(part) != std::string_view::npos;
    }
    return seen == found;
}

} // namespace bench
