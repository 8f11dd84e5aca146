#pragma once

#include <dialex/advantage/numbers/shape.hpp>
#include <dialex/advantage/options.hpp>
#include <dialex/advantage/text/letter_case.hpp>
#include <dialex/dsl/define.hpp>
#include <dialex/optimise/text_shortcuts.hpp>
#include <dialex/support/math.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/support/text.hpp>
#include <dialex/values/error.hpp>
#include <dialex/values/evaluation/text_builder.hpp>

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

namespace dialex::advantage {
namespace detail {

/// The bytes before a position counted from 1. A position below 1 acts as 1.
constexpr std::size_t bytes_before(double position) noexcept {
    return position >= 1 ? to_size(position) - 1 : 0;
}

/// `text` from a position on. A negative one counts from the end.
constexpr std::string_view from_position(std::string_view text, double start) noexcept {
    return start <= -1 ? last_bytes(text, to_size(-start)) : skip_bytes(text, bytes_before(start));
}

/// A search result counted from 1, or 0. Empty text is never found.
constexpr double found_position(std::string_view wanted, std::size_t index) noexcept {
    return wanted.empty() || index == npos ? 0 : static_cast<double>(index + 1);
}

template <case_change Change>
[[DIALEX_DETAIL_COLD]] constexpr stand_in plain_case_shortcut(rewriter& out, stand_in_kind wanted,
                                                              std::span<const value_id> in) {
    return is_none(out.options<options>().collation)
               ? case_shortcut<options, Change>(out, wanted, in)
               : stand_in{};
}

[[DIALEX_DETAIL_COLD]] constexpr stand_in at_shortcut(rewriter& out, stand_in_kind wanted,
                                                      std::span<const value_id> in) {
    return wanted == stand_in_kind::result && in.size() == 2
               ? position_in<options>(out, in[0], in[1])
               : stand_in{};
}

/// A body that gives a part of its text, whatever the case of that.
constexpr auto text_part(overload auto body) noexcept {
    return with_shortcut<part_shortcut<options>>(body);
}

/// The same, of so many bytes from the first or from a position.
constexpr auto text_slice(overload auto body) noexcept {
    return with_shortcut<slice_shortcut<options>>(body);
}

inline constexpr auto trim_end = text_part(with_avx512<text_lanes::trimmed<false, true, ' '>>(
    [](std::string_view text) noexcept { return without_trailing(text); }));
inline constexpr auto make_upper = with_shortcut<plain_case_shortcut<case_change::to_upper>>(
    [](context work, std::string_view text) { return upper_case(work, text); });
inline constexpr auto make_lower = with_shortcut<plain_case_shortcut<case_change::to_lower>>(
    [](context work, std::string_view text) { return lower_case(work, text); });

} // namespace detail

/// Without leading spaces.
inline constexpr auto ltrim = define<"LTRIM">(
    detail::text_part(detail::with_avx512<detail::text_lanes::trimmed<true, false, ' '>>(
        [](std::string_view text) noexcept { return detail::without_leading(text); })));

/// Without trailing spaces.
inline constexpr auto rtrim = define<"RTRIM">(detail::trim_end);
inline constexpr auto trim = define<"TRIM">(detail::trim_end);

/// Without leading or trailing spaces.
inline constexpr auto alltrim = define<"ALLTRIM">(
    detail::text_part(detail::with_avx512<detail::text_lanes::trimmed<true, true, ' '>>(
        [](std::string_view text) noexcept {
            return detail::without_leading(detail::without_trailing(text));
        })));

/// In upper case, by the collation if there is one.
inline constexpr auto upper = define<"UPPER">(detail::make_upper);
inline constexpr auto upperw = define<"UPPERW">(detail::make_upper);

/// In lower case, by the collation if there is one.
inline constexpr auto lower = define<"LOWER">(detail::make_lower);
inline constexpr auto lowerw = define<"LOWERW">(detail::make_lower);

/// The count of bytes.
inline constexpr auto len =
    define<"LEN">([](std::string_view text) noexcept { return static_cast<double>(text.size()); });

/// The count of bytes before the trailing spaces.
inline constexpr auto length = define<"LENGTH">([](std::string_view text) noexcept {
    return static_cast<double>(detail::without_trailing(text).size());
});

/// At most the first n bytes.
inline constexpr auto left =
    define<"LEFT">(detail::text_slice([](std::string_view text, double n) noexcept {
        return detail::first_bytes(text, detail::to_size(n));
    }));

/// At most the last n bytes, or all of them if n is negative.
inline constexpr auto right =
    define<"RIGHT">(detail::text_part([](std::string_view text, double n) noexcept {
        return n <= -1 ? text : detail::last_bytes(text, detail::to_size(n));
    }));

/// The bytes from `start` on, or at most n of them. A negative start counts from the end.
inline constexpr auto substr = define<"SUBSTR">(
    detail::text_part([](std::string_view text, double start) noexcept {
        return detail::from_position(text, start);
    }),
    detail::text_slice([](std::string_view text, double start, double n) noexcept {
        return detail::first_bytes(detail::from_position(text, start), detail::to_size(n));
    }));

/// The first position of `wanted` at or after `start`, or 0.
inline constexpr auto at =
    define<"AT", detail::marked(detail::searches_text)>(detail::with_shortcut<detail::at_shortcut>(
        [](std::string_view wanted, std::string_view text, double start = 1) noexcept {
            const std::size_t index = detail::find_bytes(text, wanted, detail::bytes_before(start));
            return detail::found_position(wanted, index);
        }));

/// The last position of `wanted`, or 0.
inline constexpr auto rat = define<"RAT", detail::marked(detail::searches_text)>(
    [](std::string_view wanted, std::string_view text) noexcept {
        return detail::found_position(wanted, detail::find_last_bytes(text, wanted));
    });

/// n spaces.
inline constexpr auto space = define<"SPACE">(
    [](context work, double n) { return detail::repeat_bytes(work, " ", detail::to_size(n)); });

/// n copies. A negative n is an error.
inline constexpr auto repeat = define<"REPEAT">([](context work, std::string_view text, double n) {
    if (n <= -1) {
        fail(error_kind::illegal_value, "the count of REPEAT cannot be negative");
    }
    return detail::repeat_bytes(work, text, detail::to_size(n));
});

/// The bytes from last to first.
inline constexpr auto reverse = define<"REVERSE">([](context work, std::string_view text) {
    std::size_t unread = text.size();
    return detail::map_bytes(work, text, [&](char /*c*/) { return text[--unread]; });
});

namespace detail {
using text_functions = rules<ltrim, rtrim, trim, alltrim, upper, upperw, lower, lowerw, len, length,
                             left, right, substr, at, rat, space, repeat, reverse>;
} // namespace detail

} // namespace dialex::advantage
