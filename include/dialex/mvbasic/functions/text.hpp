#pragma once

#include <dialex/dsl/define.hpp>
#include <dialex/mvbasic/codes/code_reader.hpp>
#include <dialex/mvbasic/numbers.hpp>
#include <dialex/mvbasic/options.hpp>
#include <dialex/mvbasic/text/pieces.hpp>
#include <dialex/support/text.hpp>
#include <dialex/values/decimal.hpp>
#include <dialex/values/evaluation/text_builder.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace dialex::mvbasic {
namespace detail {

/// Writes the text without `c` at its ends, and with each inner run of `c` cut to one or to none.
constexpr void write_squeezed(builder& out, std::string_view text, char c, bool keep_one) {
    text = without_trailing(without_leading(text, c), c);
    const std::size_t start = out.size();
    char* const to = out.extend(text.size());
    std::size_t size = 0;
    for (std::size_t i = 0; i < text.size(); ++i) {
        if (text[i] != c || (keep_one && text[i - 1] != c)) {
            to[size++] = text[i];
        }
    }
    out.truncate(start + size);
}

[[gnu::noinline]] constexpr std::string_view
trimmed(context ctx, std::string_view text, std::string_view unwanted, std::string_view mode) {
    const char c = unwanted.empty() ? ' ' : unwanted.front();
    if (mode == "L" || mode == "T" || mode == "B") {
        text = mode == "T" ? text : without_leading(text, c);
        return mode == "L" ? text : without_trailing(text, c);
    }
    builder out(ctx, text.size());
    write_squeezed(out, text, c, mode != "A");
    return out.finish();
}

[[gnu::noinline]] constexpr std::string_view converted(context ctx, std::string_view from,
                                                       std::string_view to, std::string_view text) {
    std::array<char, 256> partner = every_byte;
    std::array<bool, 256> dropped{};
    for (std::size_t i = from.size(); i-- > 0;) {
        dropped[byte_of(from[i])] = i >= to.size();
        partner[byte_of(from[i])] = i < to.size() ? to[i] : from[i];
    }
    char* const start = ctx.allocate(text.size());
    std::size_t size = 0;
    for (const char c : text) {
        start[size] = partner[byte_of(c)];
        size += dropped[byte_of(c)] ? 0U : 1U;
    }
    return {start, size};
}

} // namespace detail

/// The number of bytes.
inline constexpr auto len =
    define<"LEN">([](std::string_view text) noexcept { return decimal(text.size()); });

/// Whether the text is one or more of A-Z and a-z.
inline constexpr auto alpha = define<"ALPHA">([](std::string_view text) noexcept {
    return !text.empty() &&
           detail::code_reader(text).take_while(detail::is_letter).size() == text.size();
});

/// The text with a-z in upper case.
inline constexpr auto upcase = define<"UPCASE">([](context ctx, std::string_view text) {
    return detail::map_bytes(ctx, text, [](char c) { return detail::to_upper(c); });
});

/// The text with A-Z in lower case.
inline constexpr auto downcase = define<"DOWNCASE">([](context ctx, std::string_view text) {
    return detail::map_bytes(ctx, text, [](char c) { return detail::to_lower(c); });
});

/// Removes a byte from both ends and cuts its inner runs to one. The modes "L", "T", "B" and "A"
/// remove it from the front, the back, both ends and everywhere instead.
inline constexpr auto trim = define<"TRIM">(
    [](context ctx, std::string_view text, std::string_view unwanted = " ",
       std::string_view mode = {}) { return detail::trimmed(ctx, text, unwanted, mode); });

/// The text without blanks at the front.
inline constexpr auto trimf =
    define<"TRIMF">([](std::string_view text) noexcept { return detail::without_leading(text); });

/// The text without blanks at the back.
inline constexpr auto trimb =
    define<"TRIMB">([](std::string_view text) noexcept { return detail::without_trailing(text); });

/// At most the first n bytes.
inline constexpr auto left = define<"LEFT">([](std::string_view text, decimal n) noexcept {
    return detail::first_bytes(text, detail::size_of(n));
});

/// At most the last n bytes.
inline constexpr auto right = define<"RIGHT">([](std::string_view text, decimal n) noexcept {
    return detail::last_bytes(text, detail::size_of(n));
});

/// The text n times.
inline constexpr auto str = define<"STR">([](context ctx, std::string_view text, decimal n) {
    return detail::repeat_bytes(ctx, text, detail::size_of(n));
});

/// n blanks.
inline constexpr auto space = define<"SPACE">(
    [](context ctx, decimal n) { return detail::repeat_bytes(ctx, " ", detail::size_of(n)); });

/// The byte with this code, or "" outside 0 to 255.
inline constexpr auto char_ = define<"CHAR">([](decimal code) noexcept {
    const std::int64_t n = detail::to_count(code);
    return n >= 0 && n <= 255 ? std::string_view(detail::every_byte.data() + n, 1)
                              : std::string_view();
});

/// The code of the first byte, or 0 for "".
inline constexpr auto seq = define<"SEQ">([](std::string_view text) noexcept {
    return decimal(text.empty() ? 0 : int{detail::byte_of(text.front())});
});

/// The text between double quotes. Nothing is escaped.
inline constexpr auto dquote = define<"DQUOTE">(
    [](context ctx, std::string_view text) { return detail::joined(ctx, "\"", text, "\""); });

/// The text between single quotes. Nothing is escaped.
inline constexpr auto squote = define<"SQUOTE">(
    [](context ctx, std::string_view text) { return detail::joined(ctx, "'", text, "'"); });

/// The text with each byte of `from` changed to the one at its place in `to`, or else removed.
inline constexpr auto convert =
    define<"CONVERT">([](context ctx, std::string_view from, std::string_view to,
                         std::string_view text) { return detail::converted(ctx, from, to, text); });

namespace detail {
using text_functions = rules<len, alpha, upcase, downcase, trim, trimf, trimb, left, right, str,
                             space, char_, seq, dquote, squote, convert>;
}

} // namespace dialex::mvbasic
