#pragma once

#include <dialex/support/byte_words.hpp>
#include <dialex/support/bytes.hpp>
#include <dialex/support/platform.hpp>

#include <bit>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <type_traits>

/// Substring searches in linear time and constant space.
namespace dialex::detail {

inline constexpr std::size_t npos = std::string_view::npos;

/// A text read from its end.
struct reversed_text {
    std::string_view text;

    [[nodiscard]] constexpr std::size_t size() const noexcept { return text.size(); }
    constexpr char operator[](std::size_t i) const noexcept { return text[text.size() - 1 - i]; }
};

struct periodic_suffix {
    std::size_t start = 0;
    std::size_t period = 1;
};

/// The suffix that sorts last, in one order of the bytes or in the opposite one.
template <class Text>
constexpr periodic_suffix greatest_suffix(Text needle, bool opposite) noexcept {
    periodic_suffix best;
    std::size_t rival = 1;
    std::size_t agreed = 0;
    while (rival + agreed < needle.size()) {
        const char ours = needle[best.start + agreed];
        const char theirs = needle[rival + agreed];
        if (ours == theirs && agreed + 1 < best.period) {
            ++agreed;
            continue;
        }
        if (ours != theirs && (ours < theirs) != opposite) {
            best = {rival++, 1};
        } else {
            rival += agreed + 1;
            best.period = ours == theirs ? best.period : rival - best.start;
        }
        agreed = 0;
    }
    return best;
}

/// Crochemore and Perrin's two-way search. The needle is split where a mismatch on its right
/// allows a shift past all that was read, and a mismatch on its left a shift by its period.
template <class Text>
constexpr std::size_t two_way_search(Text text, Text needle, std::size_t from) noexcept {
    const std::size_t size = needle.size();
    const periodic_suffix one = greatest_suffix(needle, false);
    const periodic_suffix other = greatest_suffix(needle, true);
    const auto [split, period] = one.start > other.start ? one : other;
    bool periodic = true;
    for (std::size_t i = 0; i < split && periodic; ++i) {
        periodic = needle[i] == needle[i + period];
    }
    const std::size_t shift = periodic ? period : (split > size - split ? split : size - split) + 1;

    std::size_t known = 0; // leading bytes that match since the last shift
    for (std::size_t at = from; at + size <= text.size();) {
        std::size_t right = split > known ? split : known;
        while (right < size && needle[right] == text[at + right]) {
            ++right;
        }
        if (right < size) {
            at += right - split + 1;
            known = 0;
            continue;
        }
        std::size_t left = split;
        while (left > known && needle[left - 1] == text[at + left - 1]) {
            --left;
        }
        if (left <= known) {
            return at;
        }
        at += shift;
        known = periodic ? size - period : 0;
    }
    return npos;
}

/// A bit for each place where the first and last bytes of `needle` match. Both texts are short.
[[DIALEX_DETAIL_INLINE]] inline std::uint64_t candidates_in(std::string_view text,
                                                            std::string_view needle) noexcept {
    const std::uint64_t ends =
        positions_of(text.data(), text.size(), needle.front(), needle.back());
    return ends & (ends >> (31 + needle.size()));
}

/// Whether `needle` is at `at`, given that its first and last bytes are.
inline bool completes_match(const char* at, std::string_view needle) noexcept {
    return needle.size() <= 2 ||
           same_bytes({at + 1, needle.size() - 2}, {needle.data() + 1, needle.size() - 2});
}

/// Tries only the places where the needle's first and last bytes match, until too many fail.
[[DIALEX_DETAIL_NOINLINE]] inline std::size_t
find_in_long_text(std::string_view text, std::string_view needle, std::size_t from) noexcept {
    if (needle.size() == 1) {
        return text.find(needle.front(), from);
    }
    const std::size_t starts = text.size() - needle.size() + 1;
    std::size_t wasted = 0;
    for (std::size_t block = from; block < starts; block += short_text) {
        const std::size_t count = starts - block < short_text ? starts - block : short_text;
        const char* const first = text.data() + block;
        std::uint64_t candidates = positions_of(first, count, needle.front()) &
                                   positions_of(first + needle.size() - 1, count, needle.back());
        for (; candidates != 0; candidates &= candidates - 1) {
            const std::size_t at = block + static_cast<std::size_t>(std::countr_zero(candidates));
            if (completes_match(text.data() + at, needle)) {
                return at;
            }
            wasted += needle.size();
            if (wasted > 8 * (at - from + needle.size())) {
                return two_way_search(text, needle, at);
            }
        }
    }
    return npos;
}

/// The first position of `needle` at or after `from`, or npos. Time is linear in the lengths.
constexpr std::size_t find_bytes(std::string_view text, std::string_view needle,
                                 std::size_t from = 0) noexcept {
    if (from > text.size() || needle.empty()) {
        return from > text.size() ? npos : from;
    }
    const std::size_t size = text.size() - from;
    if (std::is_constant_evaluated()) {
        return needle.size() > size ? npos : two_way_search(text, needle, from);
    }
    if (size > short_text || needle.size() > short_text) {
        return needle.size() > size ? npos : find_in_long_text(text, needle, from);
    }
    std::uint64_t candidates = candidates_in({text.data() + from, size}, needle);
    for (; candidates != 0; candidates &= candidates - 1) {
        const std::size_t at = from + static_cast<std::size_t>(std::countr_zero(candidates));
        if (completes_match(text.data() + at, needle)) {
            return at;
        }
    }
    return npos;
}

/// The last position of `needle`, or npos. Time is linear in the lengths.
constexpr std::size_t find_last_bytes(std::string_view text, std::string_view needle) noexcept {
    if (needle.empty() || needle.size() > text.size()) {
        return needle.empty() ? text.size() : npos;
    }
    const std::size_t last = text.size() - needle.size();
    if (std::is_constant_evaluated() || text.size() > short_text) {
        const std::size_t back = two_way_search(reversed_text{text}, reversed_text{needle}, 0);
        return back == npos ? npos : last - back;
    }
    for (std::uint64_t candidates = candidates_in(text, needle); candidates != 0;) {
        const auto at = static_cast<std::size_t>(63 - std::countl_zero(candidates));
        if (completes_match(text.data() + at, needle)) {
            return at;
        }
        candidates ^= std::uint64_t{1} << at;
    }
    return npos;
}

} // namespace dialex::detail
