#pragma once

#include <dialex/dsl/define.hpp>
#include <dialex/micromine/operators.hpp>
#include <dialex/optimise/text_shortcuts.hpp>
#include <dialex/support/math.hpp>
#include <dialex/support/text.hpp>
#include <dialex/values/evaluation/text_builder.hpp>

#include <cstddef>
#include <string_view>

/// Positions and counts are in code points of UTF-8. A negative count is 0.
namespace dialex::micromine {
namespace detail {

/// The bytes that the first `count` characters take.
constexpr std::size_t size_of_characters(std::string_view text, std::size_t count) noexcept {
    std::size_t size = 0;
    for (; count > 0 && size < text.size(); --count) {
        do {
            ++size;
        } while (size < text.size() && is_utf8_continuation(text[size]));
    }
    return size;
}

constexpr std::size_t count_characters(std::string_view text) noexcept {
    std::size_t count = text.empty() ? 0 : 1;
    for (const char c : skip_bytes(text, 1)) {
        count += is_utf8_continuation(c) ? 0U : 1U;
    }
    return count;
}

constexpr std::string_view first_characters(std::string_view text, std::size_t count) noexcept {
    return first_bytes(text, size_of_characters(text, count));
}

constexpr std::string_view skip_characters(std::string_view text, std::size_t count) noexcept {
    return skip_bytes(text, size_of_characters(text, count));
}

template <case_change Change>
struct case_changer {
    static constexpr auto shortcut = case_shortcut<options, Change>;

    constexpr std::string_view operator()(context building, std::string_view text) const {
        return in_case(building, text, Change);
    }
};

/// A body that gives a part of its text, whatever the case of that.
constexpr auto text_part(overload auto body) noexcept {
    return with_shortcut<part_shortcut<options>>(body);
}

/// The same, of so many characters from the first or from a position.
constexpr auto text_slice(overload auto body) noexcept {
    return with_shortcut<slice_shortcut<options, true>>(body);
}

} // namespace detail

inline constexpr auto len = define<"LEN">(
    detail::with_avx512<detail::text_lanes::character_counts>([](std::string_view text) noexcept {
        return static_cast<double>(detail::count_characters(text));
    }));

/// Only A-Z and a-z change.
inline constexpr auto upper =
    define<"UPPER">(detail::case_changer<detail::case_change::to_upper>{});
inline constexpr auto lower =
    define<"LOWER">(detail::case_changer<detail::case_change::to_lower>{});

/// Drops outer spaces and tabs.
inline constexpr auto trim = define<"TRIM">(
    detail::text_part(detail::with_avx512<detail::text_lanes::trimmed<true, true, ' ', '\t'>>(
        [](std::string_view text) noexcept { return detail::without_outer_blanks(text); })));

inline constexpr auto left =
    define<"LEFT">(detail::text_slice([](std::string_view text, double count) noexcept {
        return detail::first_characters(text, detail::to_size(count));
    }));

inline constexpr auto right =
    define<"RIGHT">(detail::text_part(detail::with_avx512<detail::text_lanes::last_characters>(
        [](std::string_view text, double count) noexcept {
            const std::size_t all = detail::count_characters(text);
            const std::size_t kept = detail::to_size(count);
            return detail::skip_characters(text, kept < all ? all - kept : 0);
        })));

/// From position `start`, the first being 1.
inline constexpr auto mid = define<"MID">(
    detail::text_slice([](std::string_view text, double start, double count) noexcept {
        return detail::first_characters(detail::skip_characters(text, detail::to_size(start - 1)),
                                        detail::to_size(count));
    }));

namespace detail {
using text_functions = rules<len, upper, lower, trim, left, right, mid>;
} // namespace detail

} // namespace dialex::micromine
