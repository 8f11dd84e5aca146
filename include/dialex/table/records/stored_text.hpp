#pragma once

#include <dialex/support/byte_words.hpp>
#include <dialex/table/records/layout.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

/// The text in a record's bytes.
namespace dialex::table::detail {

inline std::string_view without_padding(std::string_view text) noexcept {
    while (text.ends_with("        ")) {
        text.remove_suffix(8);
    }
    while (!text.empty() && (text.back() == ' ' || text.back() == '\0')) {
        text.remove_suffix(1);
    }
    return text;
}

/// Looks at eight bytes at a time, since a call to the C library costs more than a short cell.
inline bool has_nul(std::string_view text) noexcept {
    constexpr std::uint64_t ones = 0x0101'0101'0101'0101;
    if (text.size() < 8) {
        return std::any_of(text.begin(), text.end(), [](char c) { return c == 0; });
    }
    const auto borrows = [text](std::size_t at) {
        const auto word = load_word<std::uint64_t>(text.data() + at);
        return (word - ones) & ~word;
    };
    std::uint64_t found = borrows(text.size() - 8);
    for (std::size_t at = 0; at + 8 < text.size(); at += 8) {
        found |= borrows(at);
    }
    return (found & (ones << 7U)) != 0;
}

/// Whether there is a control character that text does not use.
inline bool has_control_byte(std::string_view text) noexcept {
    return std::any_of(text.begin(), text.end(), [](char c) {
        return byte_of(c) < 32 && (c < '\t' || c > '\r') && c != '\x1A';
    });
}

inline bool is_all_ascii(std::string_view text) noexcept {
    return std::all_of(text.begin(), text.end(), [](char c) { return is_ascii(c); });
}

/// From UTF-16 with the low byte first. Half a surrogate pair, or half a unit, becomes U+FFFD.
inline std::string utf8_of_utf16(std::string_view bytes) {
    std::string text;
    while (!bytes.empty()) {
        std::uint64_t code = bytes.size() > 1 ? little_endian(bytes.substr(0, 2)) : 0xFFFD;
        bytes = skip_bytes(bytes, 2);
        const std::uint64_t next = little_endian(bytes.substr(0, 2));
        if (code >> 10U == 0x36 && next >> 10U == 0x37) {
            code = 0x10000 + ((code & 0x3FFU) << 10U) + (next & 0x3FFU);
            bytes.remove_prefix(2);
        } else if (code >> 11U == 0x1B) {
            code = 0xFFFD;
        }
        unsigned tail = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
        text += static_cast<char>(tail == 0 ? code : (0xFF80U >> tail) | (code >> (6 * tail)));
        while (tail-- > 0) {
            text += static_cast<char>(0x80U | ((code >> (6 * tail)) & 0x3FU));
        }
    }
    return text;
}

enum class text_flaw : std::uint8_t { none, litter, binary, bad_length };

struct stored_text {
    std::string_view bytes;
    text_flaw flaw = text_flaw::none;
};

/// A C field's text, without its padding. A NUL ends it: what follows is an older value's rest.
inline stored_text characters_in(const stored_field& field, std::string_view bytes) noexcept {
    const std::string_view bare = without_padding(bytes);
    if (field.may_be_binary && has_control_byte(bare)) {
        return {bytes, text_flaw::binary};
    }
    const std::size_t nul = bare.find('\0');
    return nul == npos ? stored_text{bare}
                       : stored_text{without_padding(bare.substr(0, nul)), text_flaw::litter};
}

/// The text of a varchar or a memo, which has a length of its own.
inline stored_text counted_text_in(const stored_field& field, std::string_view bytes,
                                   bool is_marked_text = true) noexcept {
    std::string_view bare = bytes;
    while (bare.ends_with('\0')) {
        bare.remove_suffix(1);
    }
    const bool binary = !is_marked_text       ? has_control_byte(bytes) || !is_all_ascii(bytes)
                        : field.may_be_binary ? has_control_byte(bare)
                                              : bare.find('\0') != npos;
    return binary ? stored_text{bytes, text_flaw::binary} : stored_text{bare};
}

/// The units in use of a UTF-16 field that is kept in the record.
inline stored_text utf16_in(const stored_field& field, std::string_view bytes) noexcept {
    if (field.form == storage::varchar) {
        const std::size_t size = 2 * little_endian(last_bytes(bytes, 2));
        const bool is_unused = bytes.find_first_not_of(' ') == npos;
        return size + 2 <= bytes.size() || is_unused
                   ? stored_text{bytes.substr(0, is_unused ? 0 : size)}
                   : stored_text{bytes, text_flaw::bad_length};
    }
    std::size_t size = 0;
    for (std::size_t at = 0; at + 1 < bytes.size() && (bytes[at] != 0 || bytes[at + 1] != 0);
         at += 2) {
        // A record that was never written is filled with single spaces.
        const bool blank = bytes[at] == ' ' && (bytes[at + 1] == 0 || bytes[at + 1] == ' ');
        size = blank ? size : at + 2;
    }
    return {bytes.substr(0, size)};
}

inline stored_text text_in_record(const stored_field& field, std::string_view bytes) noexcept {
    return field.is_utf16                   ? utf16_in(field, bytes)
           : field.form == storage::varchar ? counted_text_in(field, bytes)
                                            : characters_in(field, bytes);
}

} // namespace dialex::table::detail
