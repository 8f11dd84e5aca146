#pragma once

#include <dialex/mvbasic/codes/code_reader.hpp>
#include <dialex/mvbasic/text/pieces.hpp>
#include <dialex/support/text.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

/// The conversion codes MC, G and T, which do the same in both directions.
namespace dialex::mvbasic::detail {

enum class character_code : std::uint8_t {
    upper_case,
    lower_case,
    title_case,
    letters,
    all_but_letters,
    digits,
    all_but_digits,
};

/// Reads what follows the MC.
constexpr std::optional<character_code> parse_character_code(code_reader code) noexcept {
    constexpr std::array<std::string_view, 7> names{"U", "L", "T", "A", "/A", "N", "/N"};
    for (std::size_t i = 0; i < names.size(); ++i) {
        if (equal_ignoring_case(code.rest(), names[i])) {
            return static_cast<character_code>(i);
        }
    }
    return std::nullopt;
}

constexpr void write_characters(builder& out, character_code code, std::string_view text) {
    bool in_word = false;
    for (const char c : text) {
        switch (code) {
        case character_code::upper_case: out.append(to_upper(c)); break;
        case character_code::lower_case: out.append(to_lower(c)); break;
        case character_code::title_case: out.append(in_word ? to_lower(c) : to_upper(c)); break;
        case character_code::letters: out.append(is_letter(c) ? 1U : 0U, c); break;
        case character_code::all_but_letters: out.append(is_letter(c) ? 0U : 1U, c); break;
        case character_code::digits: out.append(is_digit(c) ? 1U : 0U, c); break;
        case character_code::all_but_digits: out.append(is_digit(c) ? 0U : 1U, c); break;
        }
        in_word = is_letter(c);
    }
}

/// Pieces between delimiters, or bytes if there is no delimiter.
struct excerpt_code {
    std::string_view delimiter;
    std::int64_t first;
    std::int64_t how_many;

    [[nodiscard]] constexpr std::string_view of(std::string_view text) const noexcept {
        return delimiter.empty() ? bytes_from(text, first, how_many)
                                 : pieces_from(text, delimiter, first, how_many);
    }
};

/// Reads what follows the G: the pieces to skip, if any, the delimiter and the pieces to take.
constexpr std::optional<excerpt_code> parse_group_code(code_reader code) noexcept {
    const std::int64_t skipped = code.take_number().value_or(0);
    const std::string_view delimiter = code.take_bytes(1);
    const std::optional<std::int64_t> taken = code.take_number();
    if (!taken || !code.done()) {
        return std::nullopt;
    }
    return excerpt_code{delimiter, skipped + 1, *taken};
}

/// Reads what follows the T: a start, a comma and a length.
constexpr std::optional<excerpt_code> parse_substring_code(code_reader code) noexcept {
    const std::optional<std::int64_t> start = code.take_number();
    const std::optional<std::int64_t> length = code.take(",") ? code.take_number() : std::nullopt;
    if (!start || !length || !code.done()) {
        return std::nullopt;
    }
    return excerpt_code{{}, *start, *length};
}

} // namespace dialex::mvbasic::detail
