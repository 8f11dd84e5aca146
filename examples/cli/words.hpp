#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <limits>
#include <string_view>

/// Looks at text eight bytes at a time. Each test gives 0 only if no byte passes it.
namespace cli {

inline constexpr std::uint64_t each_byte = 0x0101'0101'0101'0101;

constexpr std::uint64_t any_beyond_ascii(std::uint64_t word) noexcept {
    return word & each_byte * 0x80;
}

/// `limit` is ASCII.
constexpr std::uint64_t any_below(std::uint64_t word, unsigned char limit) noexcept {
    return any_beyond_ascii((word - each_byte * limit) & ~word);
}

constexpr std::uint64_t any_equal(std::uint64_t word, unsigned char c) noexcept {
    return any_below(word ^ each_byte * c, 1);
}

/// Copies `text` to `to`, through `change`. That gets words which hold all the bytes, some twice,
/// and no others; it must treat each byte alike.
template <class Change>
void map_words(std::string_view text, char* to, Change change) noexcept {
    const auto copy = [&]<class Word>(Word word, std::size_t at) {
        std::memcpy(&word, text.data() + at, sizeof word);
        constexpr std::uint64_t repeats = UINT64_MAX / std::numeric_limits<Word>::max();
        word = static_cast<Word>(change(word * repeats));
        std::memcpy(to + at, &word, sizeof word);
    };
    const std::size_t size = text.size();
    if (size >= 8) {
        for (std::size_t at = 0; at + 8 < size; at += 8) {
            copy(std::uint64_t{}, at);
        }
        copy(std::uint64_t{}, size - 8);
    } else if (size >= 4) {
        copy(std::uint32_t{}, 0);
        copy(std::uint32_t{}, size - 4);
    } else if (size > 0) {
        copy(std::uint8_t{}, 0);
        copy(std::uint8_t{}, size / 2);
        copy(std::uint8_t{}, size - 1);
    }
}

/// The same for a `look` that changes nothing.
template <class Look>
void copy_words(std::string_view text, char* to, Look look) noexcept {
    map_words(text, to, [&](std::uint64_t word) { return look(word), word; });
}

} // namespace cli
