#pragma once

#include <dialex/support/platform.hpp>

#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <cstring>

/// Short texts as words and vectors. Loads overlap instead of running past the end, so a text of
/// any size takes a fixed few of them and no loop.
namespace dialex::detail {

template <class Word>
Word load_word(const char* at) noexcept {
    Word word{};
    std::memcpy(&word, at, sizeof word);
    return word;
}

/// A loaded word with its first byte highest, so that words order as their bytes do.
template <std::unsigned_integral Word>
Word first_byte_high(Word word) noexcept {
    return std::endian::native == std::endian::little ? reversed_bytes(word) : word;
}

using quarter_vector = vector_of<std::uint32_t, 4>;

/// Four loads of four bytes cover any size from 4 to 16: at 0, `inner`, `last - inner` and `last`.
struct quarters {
    std::size_t inner;
    std::size_t last;

    constexpr explicit quarters(std::size_t size) noexcept : inner(size / 8 * 4), last(size - 4) {}

    [[nodiscard]] quarter_vector load(const char* at) const noexcept {
        return quarter_vector{load_word<std::uint32_t>(at), load_word<std::uint32_t>(at + inner),
                              load_word<std::uint32_t>(at + last - inner),
                              load_word<std::uint32_t>(at + last)};
    }

    void store(quarter_vector words, char* to) const noexcept {
        const auto put = [to](std::size_t at, std::uint32_t word) {
            std::memcpy(to + at, &word, sizeof word);
        };
        put(0, words[0]);
        put(inner, words[1]);
        put(last - inner, words[2]);
        put(last, words[3]);
    }
};

/// The most bytes that `positions_of` takes.
inline constexpr std::size_t short_text = 32;

/// Bit i is set where byte i is the first of `wanted`, and bit 32 + i where it is the second.
template <class... Chars>
[[DIALEX_DETAIL_INLINE]] inline std::uint64_t positions_of(const char* at, std::size_t size,
                                                           Chars... wanted) noexcept {
    const auto each = [&](auto bits_for) {
        const std::uint64_t bits[2]{bits_for(wanted)...};
        return bits[0] | bits[1] << 32U;
    };
    const auto match = [&](byte_vector bytes) {
        return each([&](char c) { return lanes_equal_to(bytes, c); });
    };
    if (size > 16) {
        return match(load_word<byte_vector>(at)) | match(load_word<byte_vector>(at + size - 16))
                                                       << (size - 16);
    }
    if (size >= 4) {
        constexpr std::uint64_t four = 0xF'0000'000FU;
        const quarters cover(size);
        const std::uint64_t bits = match(std::bit_cast<byte_vector>(cover.load(at)));
        return (bits & four) | (bits >> 4U & four) << cover.inner |
               (bits >> 8U & four) << (cover.last - cover.inner) |
               (bits >> 12U & four) << cover.last;
    }
    return size == 0 ? 0 : each([&](char c) {
        const auto bit = [&](std::size_t i) { return static_cast<std::uint64_t>(at[i] == c) << i; };
        return bit(0) | bit(size / 2) | bit(size - 1);
    });
}

/// For a size of at most 8: a number that orders texts of that one size as their bytes do.
inline std::uint64_t ordering_key(const char* at, std::size_t size) noexcept {
    if (size >= 4) {
        const auto half = [](const char* from) {
            return first_byte_high(load_word<std::uint32_t>(from));
        };
        return std::uint64_t{half(at)} << 32U | half(at + size - 4);
    }
    const auto byte = [&](std::size_t i) { return std::uint64_t{load_word<std::uint8_t>(at + i)}; };
    return size == 0 ? 0 : byte(0) << 16U | byte(size / 2) << 8U | byte(size - 1);
}

/// For a size of at most 8: the bytes with the first highest, and then zeros. The branch costs less
/// than the work of doing without it, even where it mispredicts.
inline std::uint64_t leading_bytes(const char* at, std::size_t size) noexcept {
    const std::uint64_t key = ordering_key(at, size);
    if (size >= 4) {
        return key >> 32U << 32U | key << 32U >> (8 * size - 32);
    }
    return key << 40U & ~(~std::uint64_t{0} >> 8 * size);
}

} // namespace dialex::detail
