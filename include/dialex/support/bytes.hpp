#pragma once

#include <dialex/support/byte_words.hpp>
#include <dialex/support/platform.hpp>

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string_view>
#include <type_traits>

DIALEX_DETAIL_BEGIN_TRUSTED_BOUNDS

/// Copying, measuring and comparing bytes. Short texts are handled inline, where a library call or
/// a mispredicted loop would cost more than the work; long ones go to the C library.
namespace dialex::detail {

/// Copies `text` to `to`, which it must not overlap, and returns the end of the copy.
constexpr char* copy_bytes(std::string_view text, char* to) noexcept {
    const char* const from = text.data();
    const std::size_t size = text.size();
    if (std::is_constant_evaluated()) {
        for (std::size_t i = 0; i < size; ++i) {
            to[i] = from[i];
        }
    } else if (size > short_text) {
        std::memcpy(to, from, size);
    } else if (size > 16) {
        std::memcpy(to, from, 16);
        std::memcpy(to + size - 16, from + size - 16, 16);
    } else if (size >= 4) {
        const quarters cover(size);
        std::memcpy(to, from, 4);
        std::memcpy(to + cover.inner, from + cover.inner, 4);
        std::memcpy(to + cover.last - cover.inner, from + cover.last - cover.inner, 4);
        std::memcpy(to + cover.last, from + cover.last, 4);
    } else if (size > 0) {
        to[0] = from[0];
        to[size / 2] = from[size / 2];
        to[size - 1] = from[size - 1];
    }
    return to + size;
}

/// The first position of `c`, or npos. Unlike std::string_view::find, it compares no pointer in a
/// constant expression: see `is_none`.
constexpr std::size_t find_byte(std::string_view text, char c) noexcept {
    if (!std::is_constant_evaluated()) {
        return text.find(c);
    }
    std::size_t at = 0;
    while (at < text.size() && text[at] != c) {
        ++at;
    }
    return at < text.size() ? at : std::string_view::npos;
}

/// The count of bytes before the first NUL among Width, or Width.
template <std::size_t Width>
constexpr std::size_t length_within(const char* chars) noexcept {
    if (std::is_constant_evaluated() || Width > 2 * short_text) {
        const std::size_t nul = find_byte({chars, Width}, '\0');
        return nul < Width ? nul : Width;
    }
    if constexpr (Width >= 8 && Width <= 16) {
        const vector_of<std::uint64_t, 2> both{load_word<std::uint64_t>(chars),
                                               load_word<std::uint64_t>(chars + Width - 8)};
        const std::uint64_t nuls = lanes_equal_to(std::bit_cast<byte_vector>(both), '\0');
        return static_cast<std::size_t>(
            std::countr_zero((nuls & 0xFFU) | (nuls | 0x1'0000U) >> 8U << (Width - 8)));
    }
    constexpr std::size_t head = Width < short_text ? Width : short_text;
    constexpr std::uint64_t end = Width < 64 ? std::uint64_t{1} << Width % 64 : 0;
    const std::uint64_t nuls =
        positions_of(chars, head, '\0') | positions_of(chars + head, Width - head, '\0') << head;
    return static_cast<std::size_t>(std::countr_zero(nuls | end));
}

constexpr std::string_view without_trailing(std::string_view text, char c = ' ') noexcept {
    while (!text.empty() && text.back() == c) {
        if (std::is_constant_evaluated()) {
            text.remove_suffix(1);
            continue;
        }
        const std::size_t size = text.size() < short_text ? text.size() : short_text;
        const std::size_t start = text.size() - size;
        const std::uint64_t others =
            positions_of(text.data() + start, size, c) ^ ((std::uint64_t{1} << size) - 1);
        const auto kept = static_cast<std::size_t>(63 - std::countl_zero(2 * others + 1));
        text = {text.data(), start + kept};
        if (start == 0) {
            break;
        }
    }
    return text;
}

constexpr bool same_bytes(std::string_view a, std::string_view b) noexcept {
    const std::size_t size = b.size();
    if (a.size() != size) {
        return false;
    }
    if (std::is_constant_evaluated() || size > short_text) {
        return a == b;
    }
    const auto difference = [&]<class Word>(Word, std::size_t at) {
        return load_word<Word>(a.data() + at) ^ load_word<Word>(b.data() + at);
    };
    const auto ends_differ = [&](auto word, std::size_t margin) {
        return difference(word, margin) | difference(word, size - sizeof word - margin);
    };
    if (size > 16) {
        return (ends_differ(std::uint64_t{}, 0) | ends_differ(std::uint64_t{}, 8)) == 0;
    }
    if (size >= 4) {
        return (ends_differ(std::uint32_t{}, 0) |
                ends_differ(std::uint32_t{}, quarters(size).inner)) == 0;
    }
    return size >= 2 ? ends_differ(std::uint16_t{}, 0) == 0 : size == 0 || a[0] == b[0];
}

/// Negative, zero or positive: by unsigned byte, a proper prefix being smaller.
constexpr int compare_bytes(std::string_view a, std::string_view b) noexcept {
    const std::size_t size = a.size() < b.size() ? a.size() : b.size();
    if (std::is_constant_evaluated() || size > short_text) {
        return a.compare(b);
    }
    std::uint64_t left = 0;
    std::uint64_t right = 0;
    if (size < 8) {
        left = ordering_key(a.data(), size);
        right = ordering_key(b.data(), size);
    } else {
        for (std::size_t done = 0; done < size && left == right; done += 8) {
            const std::size_t at = done < size - 8 ? done : size - 8;
            left = first_byte_high(load_word<std::uint64_t>(a.data() + at));
            right = first_byte_high(load_word<std::uint64_t>(b.data() + at));
        }
    }
    const auto order = [](std::uint64_t x, std::uint64_t y) {
        return static_cast<int>(x > y) - static_cast<int>(x < y);
    };
    return 2 * order(left, right) + order(a.size(), b.size());
}

} // namespace dialex::detail

DIALEX_DETAIL_END_TRUSTED_BOUNDS
