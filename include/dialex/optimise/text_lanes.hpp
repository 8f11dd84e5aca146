#pragma once

#include <dialex/rows/lanes.hpp>
#include <dialex/support/masked_bytes.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/support/text.hpp>
#include <dialex/support/text_head.hpp>

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string_view>

/// The AVX-512 forms of overloads on text: see `with_avx512`. Each is a class, which only a target
/// with AVX defines. `Plain` is the overload itself, which takes the texts that are too long.
namespace dialex::detail::text_lanes {

/// `text_head::of`.
struct heads;
/// The same without trailing spaces, and NaN unless the whole text is modest.
struct trimmed_heads;
/// A text without these blanks at its end, its start or both.
template <bool AtStart, bool AtEnd, char... Blanks>
struct trimmed;
/// Whether a text has only these blanks.
template <char... Blanks>
struct is_blank;
/// The count of characters of UTF-8.
struct character_counts;
/// At most so many of those, from the end.
struct last_characters;
/// `text_helpers::position`.
struct positions;

#if DIALEX_DETAIL_HAS_AVX
/// `Form::quick` for each short text. Words of the guard that are full need no search for lanes.
template <class Form>
struct by_lane {
    static constexpr bool has_one = true;

    template <class Plain, class Result, class... Rest>
    DIALEX_DETAIL_AVX512 [[DIALEX_DETAIL_FLATTEN]] static void
    run(const mask_word* guard, void* out, const std::string_view* texts, const Rest*... rest) {
        for_guarded_lanes<Result, true>(
            guard, out, [=](std::size_t lane) { return one<Plain>(texts[lane], rest[lane]...); });
    }

    template <class Plain, class... Rest>
    DIALEX_DETAIL_AVX512 static auto one(std::string_view text, Rest... rest) {
        if (text.size() > masked::longest) [[unlikely]] {
            return at_length<Plain>(text, rest...);
        }
        return Form::quick(text, rest...);
    }

private:
    template <class Plain, class... Arguments>
    [[DIALEX_DETAIL_NOINLINE]] static auto at_length(Arguments... given) {
        return Plain{}(given...);
    }
};

template <char... Blanks>
DIALEX_DETAIL_AVX512 std::uint64_t places_without(std::string_view text) noexcept {
    const masked::text whole(text);
    std::uint64_t others = whole.all_places();
    ((others = whole.places_without(Blanks, others)), ...);
    return others;
}

template <bool AtStart, bool AtEnd, char... Blanks>
struct trimmed : by_lane<trimmed<AtStart, AtEnd, Blanks...>> {
    DIALEX_DETAIL_AVX512 static std::string_view quick(std::string_view text) noexcept {
        const std::uint64_t kept = places_without<Blanks...>(text);
        const std::size_t end = AtEnd ? x86::width_of(kept) : text.size();
        return skip_bytes({text.data(), end},
                          AtStart ? static_cast<std::size_t>(std::countr_zero(kept)) : 0);
    }
};

template <char... Blanks>
struct is_blank : by_lane<is_blank<Blanks...>> {
    DIALEX_DETAIL_AVX512 static bool quick(std::string_view text) noexcept {
        return places_without<Blanks...>(text) == 0;
    }
};

struct character_counts : by_lane<character_counts> {
    DIALEX_DETAIL_AVX512 static double quick(std::string_view text) noexcept {
        return std::popcount(masked::text(text).character_starts());
    }
};

struct last_characters : by_lane<last_characters> {
    DIALEX_DETAIL_AVX512 static std::string_view quick(std::string_view text,
                                                       double count) noexcept {
        const std::uint64_t starts = masked::text(text).character_starts();
        const auto all = static_cast<std::size_t>(std::popcount(starts));
        const std::size_t kept = to_size(count);
        const std::size_t dropped = (all - kept) & word_of(kept < all);
        const std::uint64_t left = x86::deposited(~x86::low_ones(dropped), starts);
        return skip_bytes(text, static_cast<std::size_t>(std::countr_zero(left)));
    }
};

struct positions : by_lane<positions> {
    DIALEX_DETAIL_AVX512 static double quick(std::string_view text, std::string_view needle,
                                             double change) noexcept {
        if (needle.size() - 1 >= masked::longest) [[unlikely]] {
            return 0;
        }
        masked::text whole(text);
        if (change_in(change) != case_change::none) {
            whole.change_case(change_in(change));
        }
        const std::uint64_t starts = whole.places_of(needle);
        return static_cast<int>(static_cast<unsigned>(std::countr_zero(starts) + 1) &
                                word_of<unsigned>(starts != 0));
    }
};

/// All but the loads is done for eight lanes at once.
struct heads {
    template <class Plain, class Result>
    static void run(const mask_word* guard, void* out, const std::string_view* texts) {
        for (std::size_t word = 0; word < mask_words; ++word) {
            if (guard[word] != 0) {
                of_word(guard[word], texts + word * 64, static_cast<double*>(out) + word * 64);
            }
        }
    }

private:
    using words = x86::eight_words;

    DIALEX_DETAIL_AVX512 static void of_word(mask_word guard, const std::string_view* texts,
                                             double* out) noexcept {
        // Libraries differ in which member of a view comes first.
        const std::string_view probe(masked::somewhere, 1);
        const bool size_is_first =
            load_word<std::size_t>(reinterpret_cast<const char*>(&probe)) == 1;
        const char* starts[64];
        words sizes[8];
        words wanted[8];
        for (std::size_t group = 0; group < 8; ++group, guard >>= 8U) {
            words pairs[2];
            std::memcpy(pairs, texts + group * 8, sizeof pairs[0]);
            std::memcpy(pairs + 1, texts + group * 8 + 4, sizeof pairs[0]);
            const words even = x86::lanes_at<0, 2, 4, 6, 8, 10, 12, 14>(pairs[0], pairs[1]);
            const words odd = x86::lanes_at<1, 3, 5, 7, 9, 11, 13, 15>(pairs[0], pairs[1]);
            const words size = (words{1, 2, 4, 8, 16, 32, 64, 128} & guard) != 0
                                   ? (size_is_first ? even : odd)
                                   : words{};
            const words start = size != 0
                                    ? (size_is_first ? odd : even)
                                    : words{} + reinterpret_cast<std::uintptr_t>(masked::somewhere);
            std::memcpy(starts + group * 8, &start, sizeof start);
            sizes[group] = size;
            wanted[group] =
                ~(~words{} << (size < text_head::capacity ? size : text_head::capacity));
        }
        DIALEX_DETAIL_UNROLL(16)
        for (std::size_t lane = 0; lane < 64; ++lane) {
            const byte_vector first = x86::load_16(
                starts[lane],
                load_word<std::uint16_t>(reinterpret_cast<const char*>(wanted) + lane * 8));
            std::memcpy(out + lane, &first, sizeof(double));
        }
        for (std::size_t lane = 0; lane < 64; ++lane) {
            const auto size =
                load_word<std::size_t>(reinterpret_cast<const char*>(sizes) + lane * 8);
            out[lane] = text_head::of(first_byte_high(to_bits(out[lane])) >> 8U, size).number();
        }
    }
};

struct trimmed_heads {
    template <class Plain, class Result>
    DIALEX_DETAIL_AVX512 static void run(const mask_word* guard, void* out,
                                         const std::string_view* texts) {
        std::string_view kept[lanes];
        trimmed<false, true, ' '>::run<trim_end, std::string_view>(guard, kept, texts);
        heads::run<Plain, Result>(guard, out, kept);
        refuse_immodest(texts, static_cast<double*>(out));
    }

private:
    struct trim_end {
        std::string_view operator()(std::string_view text) const { return without_trailing(text); }
    };

    DIALEX_DETAIL_AVX512 DIALEX_DETAIL_VECTORISED [[DIALEX_DETAIL_FLATTEN]] static void
    refuse_immodest(const std::string_view* texts, double* DIALEX_DETAIL_RESTRICT out) noexcept {
        for (std::size_t lane = 0; lane < lanes; ++lane) {
            out[lane] = text_head(out[lane]).unless(texts[lane].size() > modest_text);
        }
    }
};
#endif

} // namespace dialex::detail::text_lanes
