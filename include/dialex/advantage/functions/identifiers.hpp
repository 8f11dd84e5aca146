#pragma once

#include <dialex/advantage/options.hpp>
#include <dialex/advantage/text/byte_codes.hpp>
#include <dialex/dsl/define.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/support/text.hpp>
#include <dialex/values/data_type.hpp>
#include <dialex/values/error.hpp>
#include <dialex/values/evaluation/text_builder.hpp>

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace dialex::advantage {
namespace detail {

/// The 16 bytes of a version 4 UUID.
[[DIALEX_DETAIL_NOINLINE]] inline std::string_view fresh_guid(context work) {
    char* const start = work.allocate(16);
    std::uint64_t bits = 0;
    for (std::size_t i = 0; i < 16; ++i) {
        bits = i % 8 == 0 ? work.random_bits() : bits << 8U;
        start[i] = static_cast<char>(bits >> 56U);
    }
    start[6] = static_cast<char>((byte_of(start[6]) & 0x0FU) | 0x40U);
    start[8] = static_cast<char>((byte_of(start[8]) & 0x3FU) | 0x80U);
    return {start, 16};
}

struct guid_style {
    std::string_view name;
    const byte_code* code;
    /// Each x takes one character of the code. Empty for the code alone.
    std::string_view layout;
};

inline constexpr guid_style guid_styles[] = {
    {"Numbers", &lower_hex, {}},
    {"Delimited", &lower_hex, "xxxxxxxx-xxxx-xxxx-xxxx-xxxxxxxxxxxx"},
    {"Bracketed", &lower_hex, "[xxxxxxxx-xxxx-xxxx-xxxx-xxxxxxxxxxxx]"},
    {"Parenthesis", &lower_hex, "(xxxxxxxx-xxxx-xxxx-xxxx-xxxxxxxxxxxx)"},
    {"Curlybraces", &lower_hex, "{xxxxxxxx-xxxx-xxxx-xxxx-xxxxxxxxxxxx}"},
    {"MIME", &base64, {}},
    {"File", &url_base64, {}},
};

constexpr const guid_style& guid_style_named(std::string_view word) {
    for (const guid_style& style : guid_styles) {
        if (equal_ignoring_case(word, word.size() == 1 ? first_bytes(style.name, 1) : style.name)) {
            return style;
        }
    }
    fail(error_kind::illegal_value,
         "the format of NEWIDSTRING must be Numbers, Delimited, "
         "Bracketed, Parenthesis, Curlybraces, MIME, File or an initial");
}

inline std::string_view fresh_guid_text(context work, const guid_style& style) {
    const std::string_view code = encode_bytes(work, fresh_guid(work), *style.code);
    if (style.layout.empty()) {
        return code;
    }
    std::size_t next = 0;
    return map_bytes(work, style.layout, [&](char c) { return c == 'x' ? code[next++] : c; });
}

} // namespace detail

/// A random GUID of 16 bytes.
inline constexpr auto newid =
    define<"NEWID", effect::any>([](context work) { return raw_view{detail::fresh_guid(work)}; });

/// A random GUID as text, in the style that a word or its initial names.
inline constexpr auto newidstring =
    define<"NEWIDSTRING", effect::any>([](context work, std::string_view style) {
        return detail::fresh_guid_text(work, detail::guid_style_named(style));
    });

namespace detail {
using identifier_functions = rules<newid, newidstring>;
} // namespace detail

} // namespace dialex::advantage
