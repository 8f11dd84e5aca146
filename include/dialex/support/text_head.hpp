#pragma once

#include <dialex/support/branchless.hpp>
#include <dialex/support/byte_words.hpp>
#include <dialex/support/letter_case.hpp>
#include <dialex/support/math.hpp>
#include <dialex/support/text.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <type_traits>

namespace dialex::detail {

/// The most bytes in a text that a shortcut does without changing or joining.
inline constexpr std::size_t modest_text = 1024;

/// The digits of a number below 10,000, as bytes from 0 to 9 with the first highest.
constexpr std::uint32_t four_digit_bytes(std::uint32_t number) noexcept {
    const std::uint32_t pairs = number + (number * 5243 >> 19U) * (0x1'0000 - 100);
    return pairs + (pairs * 103 >> 10U & 0xF'000FU) * (0x100 - 10);
}

/// Which part of a text is wanted, in the form that suits its head.
class head_slice {
public:
    constexpr explicit head_slice(double number) noexcept : bits_(to_bits(number)) {}

    /// At most `count` bytes from `start`, the first being 1; or so many characters of UTF-8.
    constexpr head_slice(double start, double count, bool in_characters) noexcept {
        const std::size_t skipped = to_size(start) - 1;
        const std::size_t most = to_size(count);
        if (skipped > 7) {
            return;
        }
        // Characters are bytes if those are ASCII, and the next is no part of the last.
        const bool passes_end =
            in_characters ? skipped + most > 6 : skipped != 0 && skipped + most > 7;
        bits_ = (passes_end ? long_flag : 0) | (in_characters ? top_bits : 0) | skipped |
                (most > 7 ? 15 : most) << 12U;
    }

    [[nodiscard]] constexpr double number() const noexcept { return from_bits(bits_); }

    [[nodiscard]] constexpr std::uint64_t skipped() const noexcept { return bits_ & 7U; }
    /// 15 for more than a head holds.
    [[nodiscard]] constexpr std::uint64_t most() const noexcept { return bits_ >> 12U & 15U; }
    /// The bits of a head that leave its slice unknown.
    [[nodiscard]] constexpr std::uint64_t obstacles() const noexcept {
        return bits_ & ~std::uint64_t{0xF007};
    }

    /// Whether it can be taken from the head of a long text.
    [[nodiscard]] constexpr bool fits_head() const noexcept { return (bits_ & long_flag) == 0; }

private:
    static constexpr std::uint64_t long_flag = 8;
    static constexpr std::uint64_t top_bits = 0x80 * in_each_byte >> 8U << 4U;

    /// No head has a known slice, unless the constructor says so.
    std::uint64_t bits_ = std::uint64_t{1} << 61 | long_flag;
};

/// The first seven bytes of a text, and its size if it has no more, as the bits of a positive
/// double. Heads compare as their texts do, unless both texts are longer and those bytes are the
/// same. What cannot be worked out is NaN. All is branch-free, and defined for any bits.
class text_head {
public:
    static constexpr std::size_t capacity = 7;

    constexpr explicit text_head(double number) noexcept : bits_(to_bits(number)) {}

    /// `bytes` has the first of seven highest, and zeros past the text's end.
    static constexpr text_head of(std::uint64_t bytes, std::size_t size) noexcept {
        return {bytes, least(size, longer) + std::uint64_t{size > modest_text}};
    }

    static constexpr text_head of(std::string_view text) noexcept {
        const std::size_t count = least(text.size(), capacity);
        std::uint64_t bytes = 0;
        if (std::is_constant_evaluated()) {
            for (std::size_t i = 0; i < count; ++i) {
                bytes |= std::uint64_t{byte_of(text[i])} << 8 * (capacity - 1 - i);
            }
        } else {
            bytes = leading_bytes(text.data(), count) >> 8U;
        }
        return of(bytes, text.size());
    }

    [[nodiscard]] constexpr double number() const noexcept { return from_bits(bits_); }

    [[nodiscard]] constexpr std::uint64_t bytes() const noexcept { return bits_ >> 4U & all_bytes; }

    /// Whether the two heads compare as their texts do.
    [[nodiscard]] constexpr bool decides(text_head other) const noexcept {
        return ((bits_ ^ other.bits_) >> 4U | (~(bits_ & other.bits_) & longer)) != 0;
    }

    /// A bound on the heads of just the texts that start with this one.
    [[nodiscard]] constexpr double last_extension() const noexcept {
        const std::uint64_t free = 8 * (capacity - kept()) + 4;
        return from_bits(~(~bits_ >> free << free));
    }

    [[nodiscard]] constexpr double in_case(case_change change) const noexcept {
        return text_head(word_in_case(bytes(), change) & all_bytes, size()).unless(size() > longer);
    }

    [[nodiscard]] constexpr double followed_by(text_head next) const noexcept {
        return text_head(bytes() | next.bytes() >> 8 * kept(), least(size() + next.size(), longer))
            .unless(size() > longer, next.size() > longer);
    }

    [[nodiscard]] constexpr double slice(head_slice part) const noexcept {
        const std::uint64_t taken = least(part.most(), size() - least(part.skipped(), size()));
        const std::uint64_t dropped = 8 * (capacity - least(taken, capacity));
        const std::uint64_t moved = bytes() << 8 * part.skipped() & all_bytes;
        return text_head(moved >> dropped << dropped, taken)
            .unless((bits_ & part.obstacles()) != 0, size() == size_bits);
    }

    /// The number, or NaN if any of these holds.
    [[nodiscard]] constexpr double unless(std::same_as<bool> auto... unknown) const noexcept {
        return from_bits((bits_ | ... | word_of(unknown)));
    }

private:
    static constexpr std::uint64_t all_bytes = (std::uint64_t{1} << 8 * capacity) - 1;
    /// They hold the size, or `longer`, or one more for a text that is not modest.
    static constexpr std::uint64_t size_bits = 15;
    static constexpr std::uint64_t longer = capacity + 1;
    /// Keeps the double normal.
    static constexpr std::uint64_t bias = std::uint64_t{1} << 61;

    constexpr text_head(std::uint64_t bytes, std::uint64_t size) noexcept
        : bits_(bias | bytes << 4U | size) {}

    static constexpr std::uint64_t least(std::uint64_t a, std::uint64_t b) noexcept {
        return static_cast<std::int64_t>(a) < static_cast<std::int64_t>(b) ? a : b;
    }

    [[nodiscard]] constexpr std::uint64_t size() const noexcept { return bits_ & size_bits; }
    [[nodiscard]] constexpr std::uint64_t kept() const noexcept { return least(size(), capacity); }

    std::uint64_t bits_;
};

} // namespace dialex::detail
