#pragma once

#include <dialex/dsl/define.hpp>
#include <dialex/mvbasic/arrays/dynamic_array.hpp>
#include <dialex/mvbasic/arrays/elements.hpp>
#include <dialex/mvbasic/numbers.hpp>
#include <dialex/mvbasic/options.hpp>
#include <dialex/mvbasic/shortcuts/patterns.hpp>
#include <dialex/mvbasic/shortcuts/texts.hpp>
#include <dialex/mvbasic/text/pattern.hpp>
#include <dialex/mvbasic/text/pieces.hpp>
#include <dialex/values/decimal.hpp>

#include <cstdint>
#include <string_view>

namespace dialex::mvbasic::detail {

/// REAL.SUBSTR: a negative start counts from the end, and a negative length is the place of the
/// last byte, counted likewise.
constexpr std::string_view reality_substring(std::string_view text, std::int64_t start,
                                             std::int64_t length) noexcept {
    const auto from_end = [size = static_cast<std::int64_t>(text.size())](std::int64_t place) {
        return size + 1 + place;
    };
    const std::int64_t first = start < 0 ? from_end(start) : start;
    if (length >= 0) {
        return bytes_from(text, first, length);
    }
    return skip_bytes(first_bytes(text, clamped_size(from_end(length))), before_nth(first));
}

inline constexpr auto concatenate_rule =
    define<op::concatenate>(with_shortcut<join_shortcut<options>>(
        [](context ctx, std::string_view a, std::string_view b) { return ctx.concatenate(a, b); }));

inline constexpr auto matches_rule = define<op::matches>(with_shortcut<matches_shortcut>(
    [](context ctx, std::string_view text, std::string_view pattern) {
        return pattern_matcher(ctx, text, 0).match(pattern).has_value();
    }));

inline constexpr auto substring_rule = define<op::substring>(
    [](const options& settings, std::string_view text, decimal n) noexcept {
        return settings.has(flag::in2_substr) ? bytes_from(text, to_count(n), 1)
                                              : last_bytes(text, size_of(n));
    },
    with_shortcut<substring_shortcut>(
        [](const options& settings, std::string_view text, decimal start, decimal length) noexcept {
            return settings.has(flag::real_substr)
                       ? reality_substring(text, to_count(start), to_count(length))
                       : bytes_from(text, to_count(start), to_count(length));
        }),
    with_avx512<text_forms::pieces>([](std::string_view text, std::string_view delimiter,
                                       decimal nth, decimal how_many) noexcept {
        return pieces_from(text, delimiter, to_count(nth), to_count(how_many));
    }));

inline constexpr auto extract_rule =
    define<op::extract>(with_avx512<text_forms::elements>(extraction));

/// `text[start,length] = content`.
inline constexpr auto overlay_rule = define<"(overlay)">([](context ctx, std::string_view text,
                                                            decimal start, decimal length,
                                                            std::string_view content) {
    const std::size_t kept = before_nth(to_count(start));
    return joined(ctx, first_bytes(text, kept), content, skip_bytes(text, kept + size_of(length)));
});

/// A comma in a PRINT, which goes on at the next tenth column.
inline constexpr auto tab_rule =
    define<"(tab)">([](context ctx, std::string_view a, std::string_view b) {
        constexpr std::string_view blanks = "          ";
        return ctx.concatenate(ctx.concatenate(a, blanks.substr(a.size() % blanks.size())), b);
    });

/// Whether VEC.MATH takes this operand for an array.
inline constexpr auto has_marks_rule = define<"(has marks)">([](std::string_view text) noexcept {
    return element_cursor(text).followed_by() != boundary::end;
});

using text_operators = rules<concatenate_rule, matches_rule, substring_rule, extract_rule,
                             overlay_rule, tab_rule, has_marks_rule>;

} // namespace dialex::mvbasic::detail
