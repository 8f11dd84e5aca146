#pragma once

#include <dialex/dsl/define.hpp>
#include <dialex/mvbasic/arrays/marks.hpp>
#include <dialex/mvbasic/options.hpp>
#include <dialex/mvbasic/shortcuts/texts.hpp>
#include <dialex/mvbasic/text/pieces.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/support/text.hpp>
#include <dialex/values/decimal.hpp>

#include <cstddef>
#include <string_view>

/// The functions that take blanks out of a text.
namespace dialex::mvbasic {
namespace detail {

/// Writes the text without `c` and `alike` at its ends, and with each inner run of them cut to one
/// `c`, or to none.
constexpr void write_squeezed(builder& out, std::string_view text, char c, char alike,
                              bool keep_one) {
    const std::size_t start = out.size();
    char* const to = out.extend(text.size());
    std::size_t size = 0;
    bool in_run = true;
    for (const char each : text) {
        const bool unwanted = each == c || each == alike;
        to[size] = unwanted ? c : each;
        size += !unwanted || (keep_one && !in_run) ? 1U : 0U;
        in_run = unwanted;
    }
    out.truncate(start + size - (keep_one && in_run && size != 0 ? 1 : 0));
}

/// TRIM of one argument.
constexpr void write_trimmed(builder& out, std::string_view text) {
    write_squeezed(out, text, ' ', '\t', true);
}

[[DIALEX_DETAIL_NOINLINE]] constexpr std::string_view
trimmed(context ctx, std::string_view text, std::string_view unwanted, std::string_view mode) {
    if (mode == "F" || mode == "E") {
        return mode == "F" ? without_leading(text) : without_trailing(text);
    }
    if (unwanted.empty() && mode != "D") {
        return text;
    }
    if (mode == "L" || mode == "T" || mode == "B") {
        text = mode == "T" ? text : without_leading(text, unwanted.front());
        return mode == "L" ? text : without_trailing(text, unwanted.front());
    }
    builder out(ctx, text.size());
    if (mode == "D") {
        write_trimmed(out, text);
    } else {
        write_squeezed(out, text, unwanted.front(), unwanted.front(), mode != "A");
    }
    return out.finish();
}

[[DIALEX_DETAIL_NOINLINE]] constexpr std::string_view folded(context ctx, std::string_view text,
                                                             std::size_t width) {
    builder out(ctx, text.size() + 8);
    while (width != 0 && !text.empty()) {
        const std::string_view line = first_bytes(text, width + 1);
        const std::size_t field_end = find_byte(line, field_mark);
        if (field_end != npos || text.size() <= width) {
            out.append(first_bytes(line, field_end == npos ? npos : field_end + 1));
            text = skip_bytes(text, field_end == npos ? npos : field_end + 1);
            continue;
        }
        std::size_t end = width;
        while (end > 0 && line[end] != ' ') {
            --end;
        }
        end = end == 0 ? width : end;
        out.append(without_trailing(first_bytes(line, end)));
        text = without_leading(skip_bytes(text, end));
        out.append(text.empty() || text.front() == field_mark ? 0 : 1, field_mark);
    }
    return out.finish();
}

} // namespace detail

/// Removes a byte, or blanks and tabs, from both ends, and cuts its inner runs to one. The modes
/// "L", "T", "B" and "A" remove it from the front, the back, both ends and everywhere instead; "F",
/// "E" and "D" are TRIMF, TRIMB and the plain TRIM, whatever the byte.
inline constexpr auto trim = define<"TRIM">(
    detail::with_shortcut<detail::trim_shortcut>(
        [](context ctx, std::string_view text) { return detail::trimmed(ctx, text, {}, "D"); }),
    [](context ctx, std::string_view text, std::string_view unwanted, std::string_view mode = {}) {
        return detail::trimmed(ctx, text, unwanted, mode);
    });

/// The text without blanks at the front.
inline constexpr auto trimf =
    define<"TRIMF">([](std::string_view text) noexcept { return detail::without_leading(text); });

/// The text without blanks at the back.
inline constexpr auto trimb =
    define<"TRIMB">(detail::with_avx512<detail::text_lanes::trimmed<false, true, ' '>>(
        [](std::string_view text) noexcept { return detail::without_trailing(text); }));

/// The text as fields of at most `width` bytes, broken at blanks where it has any.
inline constexpr auto fold = define<"FOLD">([](context ctx, std::string_view text, decimal width) {
    return detail::folded(ctx, text, detail::size_of(width));
});

namespace detail {
using trimming_functions = rules<trim, trimf, trimb, fold>;
} // namespace detail

} // namespace dialex::mvbasic
