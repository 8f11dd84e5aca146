#pragma once

#include <dialex/mvbasic/arrays/dynamic_array.hpp>
#include <dialex/mvbasic/text/pieces.hpp>
#include <dialex/optimise/text_lanes.hpp>
#include <dialex/support/masked_bytes.hpp>
#include <dialex/support/platform.hpp>

#include <bit>
#include <cstddef>
#include <cstdint>
#include <string_view>

/// The AVX-512 forms of MVBasic's overloads on text: see `with_avx512`.
namespace dialex::mvbasic::detail::text_forms {

/// `pieces_from`.
struct pieces;
/// `element_at`.
struct elements;
/// COUNT, or DCOUNT if it counts the `LastPiece` too.
template <bool LastPiece>
struct counts;
/// Whether a text has no tab, and no two blanks in a row.
struct single_blanks;

#if DIALEX_DETAIL_HAS_AVX
DIALEX_DETAIL_AVX512 inline std::uint64_t places_of(std::string_view text, char c) noexcept {
    const masked::text whole(text);
    return whole.all_places() ^ whole.places_without(c, whole.all_places());
}

/// From the piece after `skipped` of these delimiters to the end of the piece after `last`.
DIALEX_DETAIL_AVX512 inline std::string_view between(std::string_view text,
                                                     std::uint64_t delimiters, std::size_t skipped,
                                                     std::size_t last) noexcept {
    const auto bit = [](std::size_t nth) { return std::uint64_t{nth < 64} << nth % 64; };
    const auto end = std::countr_zero(x86::deposited(bit(last), delimiters));
    const auto before = std::countr_zero(x86::deposited(bit(skipped - 1), delimiters));
    return skip_bytes(first_bytes(text, static_cast<std::size_t>(end)),
                      skipped == 0 ? 0 : static_cast<std::size_t>(before) + 1);
}

struct pieces : text_lanes::by_lane<pieces> {
    DIALEX_DETAIL_AVX512 static std::string_view quick(std::string_view text,
                                                       std::string_view delimiter, decimal nth,
                                                       decimal how_many = 1) noexcept {
        const std::size_t skipped = before_nth(to_count(nth));
        return between(text, delimiter.empty() ? 0 : places_of(text, delimiter.front()), skipped,
                       skipped + before_nth(to_count(how_many)));
    }
};

struct elements : text_lanes::by_lane<elements> {
    DIALEX_DETAIL_AVX512 static std::string_view quick(std::string_view array, decimal f,
                                                       decimal v = 0, decimal s = 0) noexcept {
        const address where(f, v, s);
        for (std::size_t level = 0; level < where.depth; ++level) {
            const std::size_t skipped = before_nth(where.indexes[level]);
            array = between(array, places_of(array, mark_of_level(level)), skipped, skipped);
        }
        return where.appends() ? std::string_view() : array;
    }
};

template <bool LastPiece>
struct counts : text_lanes::by_lane<counts<LastPiece>> {
    DIALEX_DETAIL_AVX512 static decimal quick(std::string_view text,
                                              std::string_view sought) noexcept {
        const int last_piece = LastPiece && !text.empty() && !sought.empty() ? 1 : 0;
        return sought.size() == 1
                   ? decimal(std::popcount(places_of(text, sought[0])) + last_piece)
                   : decimal(static_cast<int>(occurrences(text, sought)) + last_piece);
    }
};

struct single_blanks : text_lanes::by_lane<single_blanks> {
    DIALEX_DETAIL_AVX512 static bool quick(std::string_view text) noexcept {
        const std::uint64_t blanks = places_of(text, ' ');
        return ((blanks & blanks >> 1U) | places_of(text, '\t')) == 0;
    }
};
#endif

} // namespace dialex::mvbasic::detail::text_forms
