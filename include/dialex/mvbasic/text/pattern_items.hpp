#pragma once

#include <dialex/mvbasic/codes/code_reader.hpp>
#include <dialex/mvbasic/text/pieces.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/support/text.hpp>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

/// The items of a MATCH pattern, and what each of them matches.
namespace dialex::mvbasic::detail {

/// Sets of bytes, as bits.
inline constexpr unsigned digit_bytes = 1;
inline constexpr unsigned letter_bytes = 2;
inline constexpr unsigned other_bytes = 4;
inline constexpr unsigned all_bytes = digit_bytes | letter_bytes | other_bytes;

/// The marks count as letters.
constexpr unsigned byte_set_of(char c) noexcept {
    if (is_digit(c)) {
        return digit_bytes;
    }
    return is_letter(c) || is_any_mark(c) ? letter_bytes : other_bytes;
}

/// From `fewest` to `most` bytes of a set, or a literal. The default matches nothing.
struct pattern_item {
    std::size_t fewest = 1;
    std::size_t most = 1;
    unsigned bytes = 0;
    std::optional<std::string_view> literal{};
    /// For a literal: any other text of its length matches instead.
    bool negated = false;

    static constexpr pattern_item of_literal(std::string_view text, bool negate) noexcept {
        return {text.size(), text.size(), all_bytes, text, negate};
    }

    [[nodiscard]] constexpr bool fixed() const noexcept { return fewest == most; }
    [[nodiscard]] constexpr bool admits(char c) const noexcept {
        return (byte_set_of(c) & bytes) != 0;
    }

    /// How many bytes at the start of `text` are of the set, up to `most`.
    [[nodiscard]] constexpr std::size_t reach(std::string_view text) const noexcept {
        text = first_bytes(text, most);
        std::size_t size = bytes == all_bytes ? text.size() : 0;
        while (size < text.size() && admits(text[size])) {
            ++size;
        }
        return size;
    }

    [[nodiscard]] constexpr bool covers(std::string_view text) const noexcept {
        if (text.size() < fewest || text.size() > most) {
            return false;
        }
        return literal ? same_bytes(text, *literal) != negated : reach(text) == text.size();
    }
};

/// Splits one alternative of a pattern into items.
class pattern_reader {
public:
    constexpr explicit pattern_reader(std::string_view pattern) noexcept : code_(pattern) {}

    [[nodiscard]] constexpr bool done() const noexcept { return code_.done(); }
    [[nodiscard]] constexpr std::size_t bytes_left() const noexcept { return code_.rest().size(); }

    [[DIALEX_DETAIL_NOINLINE]] constexpr pattern_item next() noexcept {
        if (plain_digits_ == 0) {
            code_reader ahead = code_;
            const bool negated = ahead.take("~");
            if (const std::optional<pattern_item> item = take_item(ahead, negated)) {
                code_ = ahead;
                return *item;
            }
            plain_digits_ = code_reader(code_).take_while(is_digit).size();
        }
        plain_digits_ -= plain_digits_ > 0 ? 1U : 0U;
        return pattern_item::of_literal(code_.take_bytes(1), false);
    }

private:
    static constexpr std::optional<pattern_item> take_item(code_reader& code,
                                                           bool negated) noexcept {
        if (code.rest().starts_with('\'') || code.rest().starts_with('"')) {
            const char quote = code.take_bytes(1).front();
            const std::string_view text = code.take_bytes(piece_after(code.rest(), quote, 0).end);
            const bool closed = !code.take_bytes(1).empty();
            return closed ? pattern_item::of_literal(text, negated) : pattern_item{};
        }
        if (code.take("...")) {
            return pattern_item{0, npos, negated ? 0 : all_bytes};
        }
        const std::optional<std::int64_t> fewest = code.take_number();
        const bool range = fewest && code.take("-");
        const std::optional<std::int64_t> most = range ? code.take_number() : fewest;
        const unsigned bytes = most ? take_byte_set(code) : 0;
        if (!fewest || !most || bytes == 0) {
            return std::nullopt;
        }
        if (*most < *fewest) {
            return pattern_item{};
        }
        return pattern_item{clamped_size(*fewest),
                            !range && *most == 0 ? npos : clamped_size(*most),
                            negated ? all_bytes & ~bytes : bytes};
    }

    static constexpr unsigned take_byte_set(code_reader& code) noexcept {
        if (code.take("N")) {
            return digit_bytes;
        }
        if (code.take("A")) {
            return letter_bytes;
        }
        return code.take("X") ? all_bytes : 0;
    }

    code_reader code_;
    /// What is left of a run of digits that begins no item.
    std::size_t plain_digits_ = 0;
};

} // namespace dialex::mvbasic::detail
