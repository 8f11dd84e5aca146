#pragma once

#ifdef _WIN32

#include "encoding_names.hpp"
#include "system.hpp"
#include "utf8.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#ifndef NOMINMAX
#define NOMINMAX
#endif
#define WIN32_LEAN_AND_MEAN
#include <windows.h>

/// A part of system_windows.cpp.
namespace cli::system {

inline std::wstring utf16_of(char32_t code) {
    if (code < 0x10000) {
        return {static_cast<wchar_t>(code)};
    }
    return {static_cast<wchar_t>(0xD7C0 + (code >> 10U)),
            static_cast<wchar_t>(0xDC00 + (code & 0x3FFU))};
}

/// A form of Unicode, or a code page without shift states, a character at a time. Where Windows
/// would guess, substitute or make up a character, it refuses, as iconv does.
class windows_encoding {
public:
    using stop = converter::stop;

    struct reading {
        stop result = stop::invalid;
        char32_t code = 0;
        std::size_t size = 0;
    };

    static std::optional<windows_encoding> named(std::string_view name) {
        const auto page = static_cast<UINT>(code_page_named(name));
        // Those below 37 stand for whatever the system is set to, and 42 for a font's own.
        CPINFO facts{};
        if (page == utf8 || unit_size_of(page) > 0 ||
            (page >= 37 && page != 42 && ::GetCPInfo(page, &facts) != 0 &&
             (facts.MaxCharSize <= 2 || page == gb18030))) {
            return windows_encoding(page, facts.MaxCharSize);
        }
        return std::nullopt;
    }

    /// The first character of `text`, which is not empty.
    [[nodiscard]] reading read(std::string_view text) const {
        if (unit_size_of(page_) > 0) {
            return read_units(text);
        }
        if (page_ == utf8) {
            std::string_view rest = text;
            const character c = take_character(rest);
            return c.valid ? reading{stop::done, c.code, c.bytes.size()}
                           : reading{is_cut_utf8(text) ? stop::incomplete : stop::invalid};
        }
        const char32_t code = singles_[static_cast<unsigned char>(text[0])];
        if (code != lead) {
            return {code == none ? stop::invalid : stop::done, code, 1};
        }
        const bool has_four =
            page_ == gb18030 && text.size() > 1 && text[1] >= '0' && text[1] <= '9';
        const std::size_t size = has_four ? 4 : 2;
        if (text.size() < size) {
            return {stop::incomplete};
        }
        const char32_t found = decoded(text.substr(0, size));
        return {found == none ? stop::invalid : stop::done, found, size};
    }

    /// False if the character has no form here.
    bool write(char32_t code, std::string& out) const {
        if (page_ == utf8) {
            code < 0x80 ? out += static_cast<char>(code) : out += utf8_of(code);
        } else if (unit_size_of(page_) == 4) {
            write_unit(code, out);
        } else if (unit_size_of(page_) == 2) {
            for (const wchar_t unit : utf16_of(code)) {
                write_unit(unit, out);
            }
        } else if (const std::size_t byte = singles_.find(code); byte != singles_.npos) {
            out += static_cast<char>(byte);
        } else if (const std::string bytes = encoded(code);
                   bytes.size() > 1 && decoded(bytes) == code) {
            out += bytes;
        } else {
            const auto parts = std::ranges::find(accented_, code, &accent_map::value_type::second);
            return parts != accented_.end() && write(parts->first.first, out) &&
                   write(parts->first.second, out);
        }
        return true;
    }

    [[nodiscard]] bool has_separate_accents() const noexcept { return !accented_.empty(); }

    [[nodiscard]] std::optional<char32_t> with_accent(char32_t letter, char32_t accent) const {
        const auto found = accented_.find({letter, accent});
        return found == accented_.end() ? std::nullopt : std::optional(found->second);
    }

private:
    using accent_map = std::map<std::pair<char32_t, char32_t>, char32_t>;

    static constexpr UINT utf8 = 65001;
    static constexpr UINT gb18030 = 54936;
    static constexpr UINT vietnamese = 1258;
    /// In `singles_`: a byte that means nothing, and one that starts a longer character.
    static constexpr char32_t none = 0x110000;
    static constexpr char32_t lead = 0x110001;

    struct correction {
        UINT page;
        unsigned char byte;
        char32_t code;
    };
    /// Where Windows has another edition of a character set than iconv has.
    static constexpr std::array<correction, 14> corrections{{{10000, 0xBD, 0x03A9},
                                                             {10000, 0xC6, 0x0394},
                                                             {10000, 0xF0, 0xE01E},
                                                             {10007, 0xB6, 0x0491},
                                                             {21866, 0xAE, 0x255D},
                                                             {21866, 0xBE, 0x256C},
                                                             {28597, 0xA1, 0x2018},
                                                             {28597, 0xA2, 0x2019},
                                                             {28597, 0xA4, 0x20AC},
                                                             {28597, 0xA5, 0x20AF},
                                                             {28597, 0xAA, 0x037A},
                                                             {28598, 0xAF, 0x00AF},
                                                             {28598, 0xFD, 0x200E},
                                                             {28598, 0xFE, 0x200F}}};

    /// `longest` is 0 for Unicode.
    windows_encoding(UINT page, UINT longest) : page_(page) {
        for (int byte = 0; byte < 256 && longest > 0; ++byte) {
            const std::string alone(1, static_cast<char>(byte));
            const bool leads = page == gb18030
                                   ? byte > 0x80 && byte < 0xFF
                                   : ::IsDBCSLeadByteEx(page, static_cast<BYTE>(byte)) != 0;
            const char32_t code = leads ? lead : decoded(alone);
            singles_ += code >= none || encoded(code) == alone ? code : none;
        }
        for (const correction& each : corrections) {
            if (each.page == page) {
                singles_[each.byte] = each.code;
            }
        }
        if (page == vietnamese) {
            learn_accents();
        }
    }

    /// For UTF-16 and UTF-32, whose odd numbers are big-endian; else 0.
    static std::size_t unit_size_of(UINT page) noexcept {
        return page == 1200 || page == 1201 ? 2 : page == 12000 || page == 12001 ? 4 : 0;
    }

    [[nodiscard]] std::size_t shift_of(std::size_t byte) const noexcept {
        return 8 * (page_ % 2 == 0 ? byte : unit_size_of(page_) - 1 - byte);
    }

    void write_unit(char32_t unit, std::string& out) const {
        for (std::size_t i = 0; i < unit_size_of(page_); ++i) {
            out += static_cast<char>(unit >> shift_of(i));
        }
    }

    [[nodiscard]] reading read_units(std::string_view text) const {
        const std::size_t size = unit_size_of(page_);
        const auto unit_at = [&](std::size_t at) {
            char32_t unit = 0;
            for (std::size_t i = 0; i < size; ++i) {
                unit |= char32_t{static_cast<unsigned char>(text[at + i])} << shift_of(i);
            }
            return unit;
        };
        const bool is_pair = size == 2 && text.size() >= 2 && unit_at(0) >> 10U == 0xD800 >> 10;
        if (text.size() < (is_pair ? 4 : size)) {
            return {stop::incomplete};
        }
        const char32_t code = is_pair ? joined(unit_at(0), unit_at(2)) : unit_at(0);
        return {is_character(code) ? stop::done : stop::invalid, code, is_pair ? 4 : size};
    }

    static char32_t joined(char32_t high, char32_t low) noexcept {
        return high >> 10U == 0xD800 >> 10 && low >> 10U == 0xDC00 >> 10
                   ? (high - 0xD7C0) << 10U | (low & 0x3FFU)
                   : none;
    }

    /// The one character that the bytes are, or `none`.
    [[nodiscard]] char32_t decoded(std::string_view bytes) const noexcept {
        std::array<wchar_t, 4> units{};
        const int count = ::MultiByteToWideChar(page_, MB_ERR_INVALID_CHARS, bytes.data(),
                                                static_cast<int>(bytes.size()), units.data(), 4);
        const char32_t code = count == 1   ? units[0]
                              : count == 2 ? joined(units[0], units[1])
                                           : none;
        return is_filler(code) ? none : code;
    }

    /// Windows fills the gaps of its code pages with control and private characters.
    [[nodiscard]] bool is_filler(char32_t code) const noexcept {
        const bool is_microsofts = (page_ >= 874 && page_ <= 950 && page_ != 875) ||
                                   (page_ >= 1250 && page_ <= 1361) || page_ == 869 || page_ == 864;
        const bool has_private = page_ == gb18030 || (page_ == 932 && code < 0xF000);
        return (code >= 0x80 && code < 0xA0 && is_microsofts) ||
               (code >= 0xE000 && code < 0xF900 && !has_private);
    }

    /// Windows' best fit, which is right only if it decodes as `code`.
    [[nodiscard]] std::string encoded(char32_t code) const {
        const std::wstring units = utf16_of(code);
        std::array<char, 8> bytes{};
        const int count =
            ::WideCharToMultiByte(page_, 0, units.data(), static_cast<int>(units.size()),
                                  bytes.data(), 8, nullptr, nullptr);
        return {bytes.data(), static_cast<std::size_t>(count)};
    }

    /// The code page has its tone marks apart, where a keyboard gives one character.
    void learn_accents() {
        for (const char32_t letter : singles_) {
            for (const wchar_t accent : std::wstring_view(L"\u0300\u0301\u0303\u0309\u0323")) {
                const std::array<wchar_t, 2> parts{static_cast<wchar_t>(letter), accent};
                std::array<wchar_t, 16> whole{};
                if (letter != none &&
                    ::NormalizeString(NormalizationC, parts.data(), 2, whole.data(), 16) == 1) {
                    accented_[{letter, accent}] = whole[0];
                }
            }
        }
    }

    UINT page_;
    /// What each byte is alone.
    std::u32string singles_;
    accent_map accented_;
};

} // namespace cli::system

#endif
