#pragma once

#include <dialex/support/buffer.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/support/text.hpp>

#include <cstddef>
#include <span>
#include <string_view>

/// Case beyond A to Z. Folding never changes the count of bytes.
namespace dialex::detail {

/// Where the shift is 1, capitals and small letters alternate.
struct capital_range {
    int first;
    int last;
    int shift;
};

/// Latin, Greek with its final sigma, Cyrillic, and more Latin.
inline constexpr capital_range capital_ranges[]{
    {0xC0, 0xD6, 32},   {0xD8, 0xDE, 32},   {0x100, 0x12E, 1},    {0x132, 0x136, 1},
    {0x139, 0x147, 1},  {0x14A, 0x176, 1},  {0x178, 0x178, -121}, {0x179, 0x17D, 1},
    {0x1A0, 0x1A4, 1},  {0x1AF, 0x1AF, 1},  {0x1CD, 0x1DB, 1},    {0x1DE, 0x1EE, 1},
    {0x1F8, 0x21E, 1},  {0x386, 0x386, 38}, {0x388, 0x38A, 37},   {0x38C, 0x38C, 64},
    {0x38E, 0x38F, 63}, {0x391, 0x3A1, 32}, {0x3A3, 0x3AB, 32},   {0x3C2, 0x3C2, 1},
    {0x400, 0x40F, 80}, {0x410, 0x42F, 32}, {0x460, 0x480, 1},    {0x48A, 0x4BE, 1},
    {0x4C1, 0x4CD, 1},  {0x4D0, 0x52E, 1},  {0x1E00, 0x1E94, 1},  {0x1EA0, 0x1EFE, 1},
};

/// The small form of a capital. Any other code point stays.
constexpr int small_letter(int code) noexcept {
    for (const auto& [first, last, shift] : capital_ranges) {
        if (code <= last) {
            return code < first || (shift == 1 && (code - first) % 2 != 0) ? code : code + shift;
        }
    }
    return code;
}

/// The bytes in the UTF-8 character that starts a text, or 0 if none does.
constexpr std::size_t utf8_size(std::string_view text) noexcept {
    const unsigned lead = byte_of(text.front());
    if (lead < 0xC2 || lead > 0xF4) {
        return lead < 0x80 ? 1 : 0;
    }
    const std::size_t size = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    for (std::size_t i = 1; i < size; ++i) {
        if (i == text.size() || !is_utf8_continuation(text[i])) {
            return 0;
        }
    }
    return size;
}

/// One byte of a text once its letters are small. What is not UTF-8 stays.
constexpr char small_utf8_byte(std::string_view text, std::size_t at) noexcept {
    if (is_ascii(text[at])) {
        return to_lower(text[at]);
    }
    std::size_t start = at;
    while (start > 0 && at - start < 3 && is_utf8_continuation(text[start])) {
        --start;
    }
    const std::size_t size = utf8_size(skip_bytes(text, start));
    if (start + size <= at) {
        return text[at];
    }
    int code = byte_of(text[start]) & 0x7F >> size;
    for (std::size_t i = 1; i < size; ++i) {
        code = code << 6 | (byte_of(text[start + i]) & 0x3F);
    }
    const int payload = at == start ? 0x7F >> size : 0x3F;
    const int bits = small_letter(code) >> 6 * (start + size - 1 - at);
    return static_cast<char>((byte_of(text[at]) & ~payload) | (bits & payload));
}

constexpr char small_windows_1252(char c) noexcept {
    const int code = byte_of(c);
    return static_cast<char>(code == 0x8A || code == 0x8C || code == 0x8E ? code + 0x10
                             : code == 0x9F                               ? 0xFF
                                                                          : small_letter(code));
}

/// Which spellings of a name differ only in case.
struct name_folding {
    /// Otherwise only A to Z have another case.
    bool folds_accents = false;
    /// The upper case of each byte of the names' code page. Without it a name is read as UTF-8 if
    /// it can be, and else as Windows-1252.
    std::span<const unsigned char> upper{};

    [[nodiscard]] constexpr bool same(std::string_view a, std::string_view b) const noexcept {
        if (a.size() != b.size()) {
            return false;
        }
        for (std::size_t i = 0; i < a.size(); ++i) {
            if (to_upper(a[i]) != to_upper(b[i])) {
                return folds_accents && !is_ascii(a[i]) && !is_ascii(b[i]) && fold_alike(a, b);
            }
        }
        return true;
    }

    /// Equal for names that are the `same`, given `folds_accents`.
    [[nodiscard]] constexpr buffer<char> key_of(std::string_view name) const {
        const bool utf8 = is_utf8(name);
        buffer<char> key(name.size(), '\0');
        for (std::size_t i = 0; i < name.size(); ++i) {
            key[i] = folded(name, i, utf8);
        }
        return key;
    }

private:
    [[nodiscard, DIALEX_DETAIL_NOINLINE]] constexpr bool
    is_utf8(std::string_view name) const noexcept {
        while (upper.empty() && !name.empty() && utf8_size(name) != 0) {
            name.remove_prefix(utf8_size(name));
        }
        return name.empty();
    }

    [[nodiscard, DIALEX_DETAIL_NOINLINE]] constexpr char
    folded(std::string_view name, std::size_t at, bool utf8) const noexcept {
        const char c = name[at];
        if (utf8 || is_ascii(c)) {
            return small_utf8_byte(name, at);
        }
        // A code page whose capitals drop their accents must not make `é` the same as `e`.
        const char other =
            upper.empty() ? small_windows_1252(c) : static_cast<char>(upper[byte_of(c)]);
        return is_ascii(other) ? c : other;
    }

    [[nodiscard]] constexpr bool fold_alike(std::string_view a, std::string_view b) const noexcept {
        const bool a_is_utf8 = is_utf8(a);
        const bool b_is_utf8 = is_utf8(b);
        std::size_t at = 0;
        while (at < a.size() && folded(a, at, a_is_utf8) == folded(b, at, b_is_utf8)) {
            ++at;
        }
        return at == a.size();
    }
};

constexpr bool has_accents(std::string_view name) noexcept {
    for (const char c : name) {
        if (!is_ascii(c)) {
            return true;
        }
    }
    return false;
}

} // namespace dialex::detail
