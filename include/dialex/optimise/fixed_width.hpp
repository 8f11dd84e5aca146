#pragma once

#include <dialex/support/byte_words.hpp>
#include <dialex/support/letter_case.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/support/text_head.hpp>

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string_view>

/// The forms of overloads on a text that lies in an array of chars: see `with_fixed_width`. They
/// read the whole array, and so need neither the text's size nor a branch on it.
namespace dialex::detail::fixed_width {

/// `text_head::of`.
struct head {
    static constexpr std::size_t widest = modest_text;

    template <class Plain, std::size_t Width>
    [[DIALEX_DETAIL_INLINE]] static double of(const char* chars) noexcept {
        std::uint64_t word = 0;
        std::memcpy(&word, chars, Width < sizeof word ? Width : sizeof word);
        word = std::endian::native == std::endian::little ? word : reversed_bytes(word);
        // Its lowest bit is in the first NUL.
        const std::uint64_t nuls = (word - in_each_byte) & ~word & 0x80 * in_each_byte;
        const std::uint64_t before = (nuls - 1) & ~nuls;
        const auto size = static_cast<std::size_t>(std::countr_zero(nuls)) / 8;
        return text_head::of(reversed_bytes(word & before) >> 8U, size).number();
    }
};

/// `text_helpers::position`.
struct position {
    static constexpr std::size_t widest = short_text;

    template <class Plain, std::size_t Width>
    [[DIALEX_DETAIL_INLINE]] static double of(const char* chars, std::string_view needle,
                                              double change) noexcept {
        constexpr std::size_t longest_needle = 8;
        const std::size_t size = needle.size();
        if (size - 1 >= longest_needle || change_in(change) != case_change::none) {
            return Plain{}({chars, length_within<Width>(chars)}, needle, change);
        }
        const std::uint64_t ends = positions_of(chars, Width, '\0') | std::uint64_t{1} << Width;
        std::uint64_t starts = ((ends - 1) & ~ends) >> (size - 1);
        DIALEX_DETAIL_UNROLL(8)
        for (std::size_t i = 0; i < size; ++i) {
            starts &= positions_of(chars, Width, needle[i]) >> i;
        }
        return std::countr_zero(starts << 1U | std::uint64_t{starts == 0});
    }
};

} // namespace dialex::detail::fixed_width
