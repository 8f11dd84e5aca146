#pragma once

#include <dialex/support/byte_words.hpp>
#include <dialex/support/letter_case.hpp>
#include <dialex/support/platform.hpp>

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string_view>

/// Short texts in AVX-512, whose masked loads touch only the text, and need no branch on its size.
namespace dialex::detail::masked {

inline constexpr std::size_t longest = 64;

/// An empty text may point nowhere, and a masked load from there is very slow.
alignas(longest) inline constexpr char somewhere[longest]{};

#if DIALEX_DETAIL_HAS_AVX
/// A text of at most `longest` bytes. A set of places in it has bit i for byte i.
class text {
public:
    DIALEX_DETAIL_AVX512 explicit text(std::string_view whole) noexcept
        : present_(x86::low_ones(whole.size())),
          bytes_(x86::load_64(x86::unless_empty(whole.data(), whole.size(), somewhere), present_)) {
    }

    [[nodiscard]] std::uint64_t all_places() const noexcept { return present_; }

    DIALEX_DETAIL_AVX512 void change_case(case_change change) noexcept {
        auto changed = reinterpret_cast<vector_of<unsigned char, longest>>(bytes_);
        change_case_of(changed, change);
        bytes_ = reinterpret_cast<x86::bytes64>(changed);
    }

    /// Those of `among` that do not hold `c`.
    [[nodiscard]] DIALEX_DETAIL_AVX512 std::uint64_t
    places_without(char c, std::uint64_t among) const noexcept {
        return x86::lanes_where<x86::byte_test::unequal>(bytes_, c, among);
    }

    /// Where the characters of UTF-8 start. The first byte starts one, whatever it is.
    [[nodiscard]] DIALEX_DETAIL_AVX512 std::uint64_t character_starts() const noexcept {
        return x86::lanes_where<x86::byte_test::greater>(bytes_, '\xBF', present_) |
               (present_ & 1U);
    }

    /// Where `needle` starts, which is not empty.
    [[nodiscard]] DIALEX_DETAIL_AVX512 std::uint64_t
    places_of(std::string_view needle) const noexcept {
        std::uint64_t starts = places_with(needle.back(), present_);
        for (std::size_t i = needle.size() - 1; i > 0; --i) {
            starts = places_with(needle[i - 1], x86::lanes_before(starts));
        }
        return starts;
    }

private:
    [[nodiscard]] DIALEX_DETAIL_AVX512 std::uint64_t
    places_with(char c, std::uint64_t among) const noexcept {
        return x86::lanes_where<x86::byte_test::equal>(bytes_, c, among);
    }

    std::uint64_t present_;
    x86::bytes64 bytes_;
};
#endif

} // namespace dialex::detail::masked
