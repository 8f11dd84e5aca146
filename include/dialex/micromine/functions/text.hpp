#pragma once

#include <dialex/dsl/define.hpp>
#include <dialex/micromine/operators.hpp>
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

} // namespace detail

inline constexpr auto len = define<"LEN">([](std::string_view text) noexcept {
    return static_cast<double>(detail::count_characters(text));
});

/// Only A-Z and a-z change.
inline constexpr auto upper = define<"UPPER">([](context building, std::string_view text) {
    return detail::map_bytes(building, text, [](char c) { return detail::to_upper(c); });
});
inline constexpr auto lower = define<"LOWER">([](context building, std::string_view text) {
    return detail::map_bytes(building, text, [](char c) { return detail::to_lower(c); });
});

/// Drops outer spaces and tabs.
inline constexpr auto trim = define<"TRIM">(
    [](std::string_view text) noexcept { return detail::without_outer_blanks(text); });

inline constexpr auto left = define<"LEFT">([](std::string_view text, double count) noexcept {
    return detail::first_characters(text, detail::to_size(count));
});

inline constexpr auto right = define<"RIGHT">([](std::string_view text, double count) noexcept {
    const std::size_t all = detail::count_characters(text);
    const std::size_t kept = detail::to_size(count);
    return detail::skip_characters(text, kept < all ? all - kept : 0);
});

/// From position `start`, the first being 1.
inline constexpr auto mid =
    define<"MID">([](std::string_view text, double start, double count) noexcept {
        return detail::first_characters(detail::skip_characters(text, detail::to_size(start - 1)),
                                        detail::to_size(count));
    });

namespace detail {
using text_functions = rules<len, upper, lower, trim, left, right, mid>;
} // namespace detail

} // namespace dialex::micromine
