#pragma once

#include <dialex/mvbasic/numbers.hpp>
#include <dialex/mvbasic/options.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/support/text.hpp>
#include <dialex/values/decimal.hpp>
#include <dialex/values/evaluation/text_builder.hpp>

#include <bit>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <type_traits>

/// Parts of a text, by position or between delimiters. Positions and piece numbers start at 1.
namespace dialex::mvbasic::detail {

using builder = text_builder<options>;

/// The marks are the bytes from this one up, though the lowest has no name.
inline constexpr unsigned char lowest_mark = 250;

constexpr bool is_any_mark(char c) noexcept {
    return byte_of(c) >= lowest_mark;
}

/// A mark one level lower, and any other byte as it is.
constexpr char lowered(char c) noexcept {
    return static_cast<char>(c - (byte_of(c) > lowest_mark ? 1 : 0));
}

/// A count as a size: 0 if it is negative, and small enough that a few can be added up.
constexpr std::size_t clamped_size(std::int64_t n) noexcept {
    constexpr std::size_t huge = npos / 16;
    if (n <= 0) {
        return 0;
    }
    return static_cast<std::uint64_t>(n) < huge ? static_cast<std::size_t>(n) : huge;
}

constexpr std::size_t size_of(decimal n) noexcept {
    return clamped_size(to_count(n));
}

/// How many come before the nth, when anything below 1 means the first.
constexpr std::size_t before_nth(std::int64_t n) noexcept {
    return n <= 1 ? 0 : clamped_size(n - 1);
}

/// `text[start,length]` as every emulation but Reality reads it.
constexpr std::string_view bytes_from(std::string_view text, std::int64_t start,
                                      std::int64_t length) noexcept {
    return first_bytes(skip_bytes(text, before_nth(start)), clamped_size(length));
}

struct piece {
    std::size_t begin;
    std::size_t end;
    /// The delimiters that the text lacks to hold this piece. If any, it is empty and at the end.
    std::size_t lacking;

    [[nodiscard]] constexpr std::string_view in(std::string_view text) const noexcept {
        return skip_bytes(first_bytes(text, end), begin);
    }
};

/// Bit i is set where byte `start + i` is `c`, for up to `short_text` bytes. A loop over them would
/// mispredict at each that is found.
[[DIALEX_DETAIL_INLINE]] constexpr std::uint64_t places_from(std::string_view text,
                                                             std::size_t start, char c) noexcept {
    text = first_bytes(skip_bytes(text, start), short_text);
    if (!std::is_constant_evaluated()) {
        return positions_of(text.data(), text.size(), c);
    }
    std::uint64_t found = 0;
    for (std::size_t i = 0; i < text.size(); ++i) {
        found |= std::uint64_t{text[i] == c} << i;
    }
    return found;
}

/// The piece that follows `skipped` delimiters.
[[DIALEX_DETAIL_NOINLINE]] constexpr piece piece_after(std::string_view text, char delimiter,
                                                       std::size_t skipped) noexcept {
    std::size_t begin = 0;
    for (std::size_t start = 0; start < text.size(); start += short_text) {
        for (std::uint64_t found = places_from(text, start, delimiter); found != 0;
             found &= found - 1) {
            const std::size_t at = start + static_cast<std::size_t>(std::countr_zero(found));
            if (skipped == 0) {
                return {begin, at, 0};
            }
            --skipped;
            begin = at + 1;
        }
    }
    return {skipped == 0 ? begin : text.size(), text.size(), skipped};
}

/// Every byte counts as an occurrence of "".
[[DIALEX_DETAIL_NOINLINE]] constexpr std::size_t occurrences(std::string_view text,
                                                             std::string_view sought) noexcept {
    if (sought.empty() || sought.size() > text.size()) {
        return sought.empty() ? text.size() : 0;
    }
    std::size_t found = 0;
    if (sought.size() == 1) {
        for (std::size_t start = 0; start < text.size(); start += short_text) {
            found +=
                static_cast<std::size_t>(std::popcount(places_from(text, start, sought.front())));
        }
        return found;
    }
    for (std::size_t at = find_bytes(text, sought); at != npos; ++found) {
        at = find_bytes(text, sought, at + sought.size());
    }
    return found;
}

/// `how_many` pieces from the nth as one, with the delimiters between them.
constexpr piece run_of_pieces(std::string_view text, char delimiter, std::int64_t nth,
                              std::int64_t how_many) noexcept {
    piece run = piece_after(text, delimiter, before_nth(nth));
    if (how_many > 1) {
        const std::string_view rest = skip_bytes(text, run.begin);
        run.end = run.begin + piece_after(rest, delimiter, before_nth(how_many)).end;
    }
    return run;
}

/// FIELD. Only the first byte of `delimiter` counts; without one the text is a single piece.
constexpr std::string_view pieces_from(std::string_view text, std::string_view delimiter,
                                       std::int64_t nth, std::int64_t how_many) noexcept {
    if (delimiter.empty()) {
        return nth <= 1 ? text : std::string_view{};
    }
    return run_of_pieces(text, delimiter.front(), nth, how_many).in(text);
}

/// The three texts as one. Adding to the end of `before` need not copy it.
[[DIALEX_DETAIL_NOINLINE]] constexpr std::string_view
joined(context ctx, std::string_view before, std::string_view middle, std::string_view after) {
    if (after.empty()) {
        return ctx.concatenate(before, middle);
    }
    const std::size_t size = before.size() + middle.size() + after.size();
    char* const start = ctx.allocate(size);
    copy_bytes(after, copy_bytes(middle, copy_bytes(before, start)));
    return {start, size};
}

} // namespace dialex::mvbasic::detail
