#pragma once

#include <dialex/support/byte_words.hpp>
#include <dialex/support/instruction_set.hpp>
#include <dialex/support/letter_case.hpp>

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string_view>

/// Short texts in AVX-512, whose masked loads touch only the text, and need no branch on its size.
/// The built-in functions spare every user <immintrin.h>.
namespace dialex::detail::masked {

inline constexpr std::size_t longest = 64;

using bytes [[gnu::vector_size(longest)]] = char;

/// An empty text may point nowhere, and a masked load from there is very slow.
alignas(longest) inline constexpr char somewhere[longest]{};

#if defined(__x86_64__)
#if defined(__clang__)
template <class Vector>
using source = const Vector*;
#else
template <class Vector>
using source = const char*;
#endif

/// The bytes whose bits are set, and zeros for the others.
DIALEX_DETAIL_AVX512 inline byte_vector load(const char* at, std::uint16_t wanted) noexcept {
    return __builtin_ia32_loaddquqi128_mask(reinterpret_cast<source<byte_vector>>(at),
                                            byte_vector{}, wanted);
}

inline const char* start_of(std::string_view whole) noexcept {
    const char* at = whole.data();
    // The compiler would make a branch of this.
    asm("test %1, %1\n\tcmovz {%2, %0|%0, %2}"
        : "+r"(at)
        : "r"(whole.size()), "r"(+somewhere)
        : "cc");
    return at;
}

/// A text of at most `longest` bytes. A set of places in it has bit i for byte i.
class text {
public:
    DIALEX_DETAIL_AVX512 explicit text(std::string_view whole) noexcept
        : present_(__builtin_ia32_bzhi_di(~std::uint64_t{0}, whole.size())),
          bytes_(__builtin_ia32_loaddquqi512_mask(reinterpret_cast<source<bytes>>(start_of(whole)),
                                                  bytes{}, present_)) {}

    [[nodiscard]] std::uint64_t all_places() const noexcept { return present_; }

    DIALEX_DETAIL_AVX512 void change_case(case_change change) noexcept {
        using unsigned_vector [[gnu::vector_size(longest)]] = unsigned char;
        auto changed = reinterpret_cast<unsigned_vector>(bytes_);
        change_case_of(changed, change);
        bytes_ = reinterpret_cast<bytes>(changed);
    }

    /// Those of `among` that do not hold `c`.
    [[nodiscard]] DIALEX_DETAIL_AVX512 std::uint64_t
    places_without(char c, std::uint64_t among) const noexcept {
        return __builtin_ia32_cmpb512_mask(bytes_, bytes{} + c, unequal, among);
    }

    /// Where the characters of UTF-8 start. The first byte starts one, whatever it is.
    [[nodiscard]] DIALEX_DETAIL_AVX512 std::uint64_t character_starts() const noexcept {
        return __builtin_ia32_cmpb512_mask(bytes_, bytes{} + '\xBF', greater, present_) |
               (present_ & 1U);
    }

    /// Where `needle` starts, which is not empty.
    [[nodiscard]] DIALEX_DETAIL_AVX512 std::uint64_t
    places_of(std::string_view needle) const noexcept {
        std::uint64_t starts = places_with(needle.back(), present_);
        for (std::size_t i = needle.size() - 1; i > 0; --i) {
            starts = places_with(needle[i - 1], __builtin_ia32_kshiftridi(starts, 1));
        }
        return starts;
    }

private:
    static constexpr int equal = 0;
    static constexpr int unequal = 4;
    static constexpr int greater = 6;

    [[nodiscard]] DIALEX_DETAIL_AVX512 std::uint64_t
    places_with(char c, std::uint64_t among) const noexcept {
        return __builtin_ia32_cmpb512_mask(bytes_, bytes{} + c, equal, among);
    }

    std::uint64_t present_;
    bytes bytes_;
};
#endif

} // namespace dialex::detail::masked
