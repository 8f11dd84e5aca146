#pragma once

#include "unicode_tables.hpp"

#include <algorithm>
#include <cstddef>
#include <span>

/// What Unicode says of a character. The C library's answers differ between systems and locales.
namespace cli {

inline bool is_among(std::span<const char32_t> bounds, char32_t code) noexcept {
    return (std::upper_bound(bounds.begin(), bounds.end(), code) - bounds.begin()) % 2 == 1;
}

/// The character itself, if it has no such case.
inline char32_t in_case(char32_t code, bool upper) noexcept {
    using unicode_tables::case_run;
    using runs = std::span<const case_run>;
    const runs all = upper ? runs(unicode_tables::to_upper) : runs(unicode_tables::to_lower);
    const auto run = std::partition_point(
        all.begin(), all.end(), [code](const case_run& each) { return each.last < code; });
    return run != all.end() && code >= run->first && (code - run->first) % run->step == 0
               ? code + static_cast<char32_t>(run->shift)
               : code;
}

inline bool is_capital(char32_t code) noexcept {
    return in_case(code, false) != code;
}

/// Sharp s has no capital to change to.
inline bool is_small_letter(char32_t code) noexcept {
    return in_case(code, true) != code || code == U'\u00DF';
}

/// For the characters that a single-byte code page can have.
inline bool is_letter(char32_t code) noexcept {
    return is_among(unicode_tables::letters, code);
}

/// How many cells of a terminal it takes.
inline std::size_t cells_of(char32_t code) noexcept {
    if (code >= U' ' && code <= U'~') {
        return 1;
    }
    return is_among(unicode_tables::no_cells, code)    ? 0
           : is_among(unicode_tables::two_cells, code) ? 2
                                                       : 1;
}

} // namespace cli
