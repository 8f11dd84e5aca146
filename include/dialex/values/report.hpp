#pragma once

#include <dialex/support/digits.hpp>
#include <dialex/support/text.hpp>
#include <dialex/values/error.hpp>

#include <concepts>
#include <cstddef>
#include <string>
#include <string_view>

namespace dialex {

/// A place in a text as an editor counts it: from 1, in characters.
struct source_position {
    std::size_t line = 1;
    std::size_t column = 1;
};

namespace detail {

/// One character of a text that is usually UTF-8. A byte that is not stands alone.
struct character {
    char32_t code;
    std::size_t size;
    bool valid;

    /// Whether showing it could move the cursor, change the terminal's state or reorder the line.
    [[nodiscard]] constexpr bool needs_escape() const noexcept {
        return !valid || code < 0x20 || (code >= 0x7F && code < 0xA0) ||
               (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
    }

    /// Terminal cells: none for combining marks, two for the East Asian scripts and emoji.
    [[nodiscard]] constexpr std::size_t width() const noexcept {
        const auto within = [this](char32_t low, char32_t high) {
            return code >= low && code <= high;
        };
        if (within(0x300, 0x36F) || within(0x200B, 0x200F) || within(0xFE00, 0xFE0F)) {
            return 0;
        }
        return within(0x1100, 0x115F) || within(0x2E80, 0xA4CF) || within(0xAC00, 0xD7A3) ||
                       within(0xF900, 0xFAFF) || within(0xFE30, 0xFE6F) || within(0xFF00, 0xFF60) ||
                       within(0x1F300, 0x1FAFF) || within(0x20000, 0x3FFFD)
                   ? 2
                   : 1;
    }
};

/// The character that `text`, which is not empty, starts with.
constexpr character first_character(std::string_view text) noexcept {
    const char32_t lead = byte_of(text[0]);
    const std::size_t size = lead < 0xC2 || lead > 0xF4 ? 1 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    if (size == 1 || size > text.size()) {
        return {lead, 1, lead < 0x80};
    }
    char32_t code = lead & (0x7FU >> size);
    for (std::size_t i = 1; i < size; ++i) {
        if (!is_utf8_continuation(text[i])) {
            return {lead, 1, false};
        }
        code = code << 6 | (byte_of(text[i]) & 0x3FU);
    }
    const bool shortest = code >= (size == 4 ? 0x10000U : size == 3 ? 0x800U : 0x80U);
    const bool assigned = code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
    return shortest && assigned ? character{code, size, true} : character{lead, 1, false};
}

inline std::string escape_of(character c) {
    if (c.code == '\n' || c.code == '\r' || c.code == '\t') {
        return c.code == '\n' ? "\\n" : c.code == '\r' ? "\\r" : "\\t";
    }
    std::string escape = c.code <= 0xFF ? "\\x" : "\\u";
    for (int shift = c.code <= 0xFF ? 4 : 12; shift >= 0; shift -= 4) {
        escape += hex_digits[c.code >> shift & 15U];
    }
    return escape;
}

/// Appends `text` in a form that is safe on a terminal, and returns the cells that it takes.
inline std::size_t append_printable(std::string& out, std::string_view text,
                                    bool tab_is_space = true) {
    std::size_t cells = 0;
    while (!text.empty()) {
        const character c = first_character(text);
        if (c.needs_escape()) {
            const std::string escape = c.code == '\t' && tab_is_space ? " " : escape_of(c);
            out += escape;
            cells += escape.size();
        } else {
            out += first_bytes(text, c.size);
            cells += c.width();
        }
        text.remove_prefix(c.size);
    }
    return cells;
}

} // namespace detail

/// Safe for a terminal: control characters, and bytes that are not UTF-8, become escapes such as \n
/// and \x1B.
inline std::string printable(std::string_view text) {
    std::string out;
    detail::append_printable(out, text, false);
    return out;
}

/// Where byte `offset` of `source` is. Lines end with LF, CR LF or CR.
constexpr source_position position_of(std::string_view source, std::size_t offset) noexcept {
    source_position position;
    for (std::size_t at = 0; at < offset && at < source.size();) {
        const std::string_view rest = detail::skip_bytes(source, at);
        if (rest[0] == '\n' || (rest[0] == '\r' && !rest.starts_with("\r\n"))) {
            position = {position.line + 1, 1};
        } else {
            ++position.column;
        }
        at += detail::first_character(rest).size;
    }
    return position;
}

namespace detail {

inline std::string render_at(source_range range, std::string_view heading, std::string_view cause,
                             std::string_view source) {
    constexpr std::size_t reach = 60;
    const std::size_t at = range.begin < source.size() ? range.begin : source.size();
    std::string_view before = source.substr(0, at);
    before = skip_bytes(before, before.find_last_of("\r\n") + 1);
    std::string_view after = source.substr(at);
    after = first_bytes(after, after.find_first_of("\r\n"));

    const source_position position = position_of(source, at);
    std::string out = "line " + std::to_string(position.line) + ", column " +
                      std::to_string(position.column) + ": ";
    out.append(heading).append(": ");
    append_printable(out, cause);
    out += "\n  ";

    std::size_t indent = 2;
    if (before.size() > reach) {
        before = last_bytes(before, reach);
        while (!before.empty() && is_utf8_continuation(before.front())) {
            before.remove_prefix(1);
        }
        indent += append_printable(out, "...");
    }
    indent += append_printable(out, before);

    std::size_t shown = after.size() < reach ? after.size() : reach;
    while (shown > 0 && shown < after.size() && is_utf8_continuation(after[shown])) {
        --shown;
    }
    const std::string_view marked = first_bytes(after.substr(0, shown), range.end - range.begin);
    const std::size_t width = append_printable(out, marked);
    append_printable(out, after.substr(marked.size(), shown - marked.size()));
    out += shown < after.size() ? "...\n" : "\n";
    return out.append(indent, ' ').append(1, '^').append(width > 1 ? width - 1 : 0, '~');
}

} // namespace detail

/// The error as three lines for the person who typed `source`: place and cause, the text around
/// it, and a caret. Control characters and invalid UTF-8 are escaped.
inline std::string render(const error& fault, std::string_view source) {
    return detail::render_at(fault.range(), std::string(name_of(fault.kind())) + " error",
                             fault.what(), source);
}

template <std::same_as<warning> Warning>
std::string render(const Warning& doubt, std::string_view source) {
    return detail::render_at(doubt.range, "warning", doubt.message, source);
}

} // namespace dialex
