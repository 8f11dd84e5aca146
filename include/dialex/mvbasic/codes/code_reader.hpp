#pragma once

#include <dialex/mvbasic/text/pieces.hpp>
#include <dialex/support/digits.hpp>
#include <dialex/support/text.hpp>
#include <dialex/support/text_taking.hpp>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

namespace dialex::mvbasic::detail {

/// The value of a run of digits, or 10^17 if it is more: that is beyond any size or date.
constexpr std::int64_t value_of_digits(std::string_view digits) noexcept {
    constexpr std::int64_t huge = 100'000'000'000'000'000;
    std::int64_t total = 0;
    for (const char c : digits) {
        total = total < huge / 10 ? total * 10 + (c - '0') : huge;
    }
    return total;
}

constexpr bool is_quote(char c) noexcept {
    return c == '"' || c == '\'' || c == '\\';
}

/// Takes the parts of a pattern, a conversion code or a date from the front of its text.
/// What does not fit is left in place.
class code_reader {
public:
    constexpr explicit code_reader(std::string_view text) noexcept : rest_(text) {}

    [[nodiscard]] constexpr std::string_view rest() const noexcept { return rest_; }
    [[nodiscard]] constexpr bool done() const noexcept { return rest_.empty(); }

    /// At most `size` bytes.
    constexpr std::string_view take_bytes(std::size_t size) noexcept {
        const std::string_view taken = first_bytes(rest_, size);
        rest_.remove_prefix(taken.size());
        return taken;
    }

    /// Whether `word` came next, in any case.
    constexpr bool take(std::string_view word) noexcept {
        const bool found = equal_ignoring_case(first_bytes(rest_, word.size()), word);
        rest_.remove_prefix(found ? word.size() : 0);
        return found;
    }

    constexpr std::string_view take_while(bool (*wanted)(char), std::size_t most = npos) noexcept {
        std::string_view within = first_bytes(rest_, most);
        return take_bytes(dialex::detail::take_while(within, wanted).size());
    }

    constexpr std::optional<std::int64_t> take_number(std::size_t most_digits = npos) noexcept {
        const std::string_view digits = take_while(is_digit, most_digits);
        return digits.empty() ? std::nullopt : std::optional(value_of_digits(digits));
    }

    /// What stands between two quotes of one kind.
    constexpr std::optional<std::string_view> take_quoted() noexcept {
        const std::size_t size =
            !done() && is_quote(rest_.front()) ? find_byte(rest_.substr(1), rest_.front()) : npos;
        return size == npos ? std::nullopt : std::optional(take_bytes(size + 2).substr(1, size));
    }

    /// `made`, if nothing is left.
    template <class Code>
    [[nodiscard]] constexpr std::optional<Code> whole(const Code& made) const noexcept {
        return done() ? std::optional(made) : std::nullopt;
    }

private:
    std::string_view rest_;
};

/// Each kind of code has `write(out, ctx, text, direction)`, which says whether the value suited
/// it.
enum class direction : std::uint8_t {
    /// From the stored form to the one that people read.
    output,
    input,
};

/// Counts the work of parsing part of a code once more, for one value.
constexpr void charge_parsing(context ctx, std::string_view code) {
    constexpr std::size_t steps_a_byte = 16;
    workspace_of(ctx).spend(saturating_product(code.size(), steps_a_byte));
}

/// What most codes do with a value that does not suit them. "" suits any.
constexpr bool write_unchanged(builder& out, std::string_view text) {
    out.append(text);
    return text.empty();
}

/// Writes the last `width` digits of a number that is not negative, with zeros in front.
constexpr void write_digits(builder& out, std::int64_t number, std::size_t width) {
    write_last_digits(static_cast<std::uint64_t>(number), static_cast<int>(width),
                      out.extend(width));
}

} // namespace dialex::mvbasic::detail
