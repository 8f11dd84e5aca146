#pragma once

#include <dialex/mvbasic/codes/code_reader.hpp>
#include <dialex/mvbasic/text/pieces.hpp>
#include <dialex/support/soundex.hpp>
#include <dialex/support/text.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

/// The conversion codes that change or cut a text, and do the same in both directions.
namespace dialex::mvbasic::detail {

/// The SOUNDEX of a value, which for "" is "".
constexpr void write_sound(builder& out, std::string_view text) {
    const std::array<char, 4> code = sound_code(text);
    out.append({code.data(), text.empty() ? 0 : code.size()});
}

struct character_code {
    enum class change : std::uint8_t { upper_case, lower_case, title_case, printable, keep, drop };

    change how = change::keep;
    /// What is kept or dropped.
    bool letters = false;
    bool digits = false;

    /// Reads what follows the MC.
    static constexpr std::optional<character_code> parse(code_reader code) noexcept {
        constexpr std::array<std::string_view, 4> names{"U", "L", "T", "P"};
        for (std::size_t i = 0; i < names.size(); ++i) {
            if (code.take(names[i])) {
                return code.whole(character_code{static_cast<change>(i)});
            }
        }
        const character_code made{code.take("/") ? change::drop : change::keep, code.take("A"),
                                  code.take("N")};
        return made.letters || made.digits ? code.whole(made) : std::nullopt;
    }

    constexpr bool write(builder& out, context /*ctx*/, std::string_view text,
                         direction /*way*/) const {
        bool in_word = false;
        for (const char c : text) {
            switch (how) {
            case change::upper_case: out.append(to_upper(c)); break;
            case change::lower_case: out.append(to_lower(c)); break;
            case change::title_case: out.append(in_word ? to_lower(c) : to_upper(c)); break;
            case change::printable: out.append(c >= ' ' && c <= '~' ? c : '.'); break;
            default:
                const bool named = (letters && is_letter(c)) || (digits && is_digit(c));
                out.append(named == (how == change::keep) ? 1U : 0U, c);
            }
            in_word = is_letter(c);
        }
        return true;
    }
};

/// Pieces between delimiters, or bytes if there is no delimiter.
struct excerpt_code {
    std::string_view delimiter;
    /// Without one, the last bytes are taken.
    std::optional<std::int64_t> first;
    std::int64_t how_many = 0;

    /// Reads what follows the G: the pieces to skip, if any, the delimiter and the pieces to take.
    static constexpr std::optional<excerpt_code> parse_group(code_reader code) noexcept {
        const std::int64_t skipped = code.take_number().value_or(0);
        const std::string_view between = code.take_bytes(1);
        const std::optional<std::int64_t> taken = code.take_number();
        return taken ? code.whole(excerpt_code{between, skipped + 1, *taken}) : std::nullopt;
    }

    /// Reads what follows the T: a start and a comma, if any, and a length.
    static constexpr std::optional<excerpt_code> parse_substring(code_reader code) noexcept {
        const std::optional<std::int64_t> start = code.take_number();
        if (start && code.done()) {
            return excerpt_code{{}, {}, *start};
        }
        const std::optional<std::int64_t> length =
            start && code.take(",") ? code.take_number() : std::nullopt;
        return length ? code.whole(excerpt_code{{}, start, *length}) : std::nullopt;
    }

    constexpr bool write(builder& out, context /*ctx*/, std::string_view text,
                         direction /*way*/) const {
        out.append(!first              ? last_bytes(text, clamped_size(how_many))
                   : delimiter.empty() ? bytes_from(text, *first, how_many)
                                       : pieces_from(text, delimiter, *first, how_many));
        return true;
    }
};

struct sound_of_code {
    static constexpr bool write(builder& out, context /*ctx*/, std::string_view text,
                                direction /*way*/) {
        write_sound(out, text);
        return true;
    }
};

} // namespace dialex::mvbasic::detail
