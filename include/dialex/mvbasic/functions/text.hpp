#pragma once

#include <dialex/dsl/define.hpp>
#include <dialex/mvbasic/codes/code_reader.hpp>
#include <dialex/mvbasic/codes/text_codes.hpp>
#include <dialex/mvbasic/numbers.hpp>
#include <dialex/mvbasic/options.hpp>
#include <dialex/mvbasic/shortcuts/texts.hpp>
#include <dialex/mvbasic/text/pieces.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/support/text.hpp>
#include <dialex/values/decimal.hpp>
#include <dialex/values/evaluation/text_builder.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace dialex::mvbasic {
namespace detail {

constexpr std::string_view byte_with_code(decimal code) noexcept {
    const std::int64_t n = to_count(code);
    return n >= 0 && n <= 255 ? std::string_view(every_byte.data() + n, 1) : std::string_view();
}

constexpr decimal first_code_of(std::string_view text) noexcept {
    return text.empty() ? 0 : int{byte_of(text.front())};
}

/// As if the shorter had blanks in front.
constexpr int compare_from_right(std::string_view a, std::string_view b) noexcept {
    const int sign = a.size() > b.size() ? 1 : -1;
    const std::string_view longer = sign > 0 ? a : b;
    const std::size_t common = sign > 0 ? b.size() : a.size();
    const std::string_view excess = without_leading(first_bytes(longer, longer.size() - common));
    return excess.empty() ? compare_bytes(last_bytes(a, common), last_bytes(b, common))
                          : sign * compare_bytes(excess, " ");
}

[[DIALEX_DETAIL_NOINLINE]] constexpr std::string_view
converted(context ctx, std::string_view from, std::string_view to, std::string_view text) {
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
inline constexpr auto upcase = define<"UPCASE">(
    detail::with_shortcut<detail::case_shortcut<options, detail::case_change::to_upper>>(
        [](context ctx, std::string_view text) {
            return detail::in_case(ctx, text, detail::case_change::to_upper);
        }));

/// The text with A-Z in lower case.
inline constexpr auto downcase = define<"DOWNCASE">(
    detail::with_shortcut<detail::case_shortcut<options, detail::case_change::to_lower>>(
        [](context ctx, std::string_view text) {
            return detail::in_case(ctx, text, detail::case_change::to_lower);
        }));

/// At most the first n bytes.
inline constexpr auto left = define<"LEFT">(detail::with_shortcut<detail::substring_shortcut>(
    [](std::string_view text, decimal n) noexcept {
        return detail::first_bytes(text, detail::size_of(n));
    }));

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
inline constexpr auto char_ =
    define<"CHAR">([](decimal code) noexcept { return detail::byte_with_code(code); });

/// The code of the first byte, or 0 for "".
inline constexpr auto seq =
    define<"SEQ">([](std::string_view text) noexcept { return detail::first_code_of(text); });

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

/// -1, 0 or 1, byte by byte. With "R" the texts are lined up at their ends.
inline constexpr auto compare =
    define<"COMPARE">([](std::string_view a, std::string_view b, std::string_view side = "L") {
        const bool from_right = detail::equal_ignoring_case(side, "R");
        if (!from_right && !side.empty() && !detail::equal_ignoring_case(side, "L")) {
            fail(error_kind::illegal_value, "COMPARE lines texts up by \"L\" or \"R\"");
        }
        return decimal(detail::compare_numbers(
            from_right ? detail::compare_from_right(a, b) : detail::compare_bytes(a, b), 0));
    });

/// The first letter, and three digits for the sounds after it.
inline constexpr auto soundex = define<"SOUNDEX">([](context ctx, std::string_view text) {
    detail::builder out(ctx, 4);
    detail::write_sound(out, text);
    return out.finish();
});

namespace detail {
using text_functions = rules<len, alpha, upcase, downcase, compare, soundex, left, right, str,
                             space, char_, seq, dquote, squote, convert>;
}

} // namespace dialex::mvbasic
