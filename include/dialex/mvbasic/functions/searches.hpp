#pragma once

#include <dialex/dsl/define.hpp>
#include <dialex/mvbasic/numbers.hpp>
#include <dialex/mvbasic/options.hpp>
#include <dialex/mvbasic/text/pattern.hpp>
#include <dialex/mvbasic/text/pieces.hpp>
#include <dialex/support/text.hpp>
#include <dialex/values/decimal.hpp>
#include <dialex/values/error.hpp>

#include <cstddef>
#include <cstdint>
#include <string_view>

/// Functions that look for a text, a delimiter or a pattern. Occurrences never overlap.
namespace dialex::mvbasic {
namespace detail {

/// Every byte counts as an occurrence of "".
constexpr std::size_t occurrences(std::string_view text, std::string_view sought) noexcept {
    if (sought.empty() || sought.size() > text.size()) {
        return sought.empty() ? text.size() : 0;
    }
    std::size_t found = 0;
    if (sought.size() == 1) {
        for (const char c : text) {
            found += c == sought.front() ? 1U : 0U;
        }
        return found;
    }
    for (std::size_t at = find_bytes(text, sought); at != npos; ++found) {
        at = find_bytes(text, sought, at + sought.size());
    }
    return found;
}

/// The offset of the nth occurrence of a text that is not empty, or npos.
constexpr std::size_t find_nth(std::string_view text, std::string_view sought,
                               std::int64_t nth) noexcept {
    std::size_t at = find_bytes(text, sought);
    for (; nth > 1 && at != npos; --nth) {
        at = find_bytes(text, sought, at + sought.size());
    }
    return at;
}

[[gnu::noinline]] constexpr std::string_view changed(context ctx, std::string_view text,
                                                     std::string_view sought,
                                                     std::string_view substitute,
                                                     std::int64_t how_many, std::int64_t first) {
    std::size_t at = sought.empty() ? npos : find_nth(text, sought, first);
    if (at == npos) {
        return text;
    }
    builder out(ctx, text.size() + substitute.size());
    for (std::size_t wanted = how_many < 1 ? npos : clamped_size(how_many); at != npos;) {
        out.append(first_bytes(text, at));
        out.append(substitute);
        text.remove_prefix(at + sought.size());
        at = --wanted == 0 ? npos : find_bytes(text, sought);
    }
    out.append(text);
    return out.finish();
}

[[gnu::noinline]] constexpr std::string_view
with_pieces_stored(context ctx, std::string_view text, std::string_view delimiter, std::int64_t nth,
                   std::int64_t how_many, std::string_view source) {
    if (how_many < 1) {
        fail(error_kind::illegal_value, "FIELDSTORE must replace at least one piece");
    }
    if (delimiter.empty()) {
        return nth <= 1 ? source : text;
    }
    const piece old_run = run_of_pieces(text, delimiter.front(), nth, how_many);
    const piece last_new = piece_after(source, delimiter.front(), before_nth(how_many));
    builder out(ctx, text.size() + source.size() + 8);
    out.append(first_bytes(text, old_run.begin));
    out.append(old_run.lacking, delimiter.front());
    out.append(first_bytes(source, last_new.end));
    out.append(last_new.lacking, delimiter.front());
    out.append(skip_bytes(text, old_run.end));
    return out.finish();
}

} // namespace detail

/// Pieces from the nth, split at the first byte of the delimiter.
inline constexpr auto field = define<"FIELD">([](std::string_view text, std::string_view delimiter,
                                                 decimal nth, decimal how_many = 1) noexcept {
    return detail::pieces_from(text, delimiter, detail::to_count(nth), detail::to_count(how_many));
});

/// The text with pieces from the nth replaced by as many from the start of `source`.
inline constexpr auto fieldstore =
    define<"FIELDSTORE">([](context ctx, std::string_view text, std::string_view delimiter,
                            decimal nth, decimal how_many, std::string_view source) {
        return detail::with_pieces_stored(ctx, text, delimiter, detail::to_count(nth),
                                          detail::to_count(how_many), source);
    });

/// The number of occurrences.
inline constexpr auto count =
    define<"COUNT">([](std::string_view text, std::string_view sought) noexcept {
        return decimal(detail::occurrences(text, sought));
    });

/// The number of pieces between delimiters: none in "".
inline constexpr auto dcount =
    define<"DCOUNT">([](std::string_view text, std::string_view delimiter) noexcept {
        const std::size_t last_piece = text.empty() || delimiter.empty() ? 0 : 1;
        return decimal(detail::occurrences(text, delimiter) + last_piece);
    });

/// The position of the nth occurrence, or 0. The nth occurrence of "" is at n.
inline constexpr auto index =
    define<"INDEX">([](std::string_view text, std::string_view sought, decimal nth) noexcept {
        if (detail::to_count(nth) < 1) {
            return decimal();
        }
        if (sought.empty()) {
            return detail::truncate_to_places(nth, 0);
        }
        const std::size_t at = detail::find_nth(text, sought, detail::to_count(nth));
        return decimal(at == detail::npos ? 0 : at + 1);
    });

/// The text with occurrences replaced, from the `first` on: all of them if `how_many` is below 1.
inline constexpr auto change =
    define<"CHANGE">([](context ctx, std::string_view text, std::string_view sought,
                        std::string_view substitute, decimal how_many = 0, decimal first = 1) {
        return detail::changed(ctx, text, sought, substitute, detail::to_count(how_many),
                               detail::to_count(first));
    });

/// What the nth item of a MATCH pattern takes of the text, or "" if the pattern does not cover it.
/// An n below 1 is 1.
inline constexpr auto matchfield = define<"MATCHFIELD">(
    [](context ctx, std::string_view text, std::string_view pattern, decimal nth) {
        detail::pattern_matcher matcher(ctx, text, detail::before_nth(detail::to_count(nth)) + 1);
        return matcher.match(pattern).value_or(std::string_view());
    });

namespace detail {
using search_functions = rules<field, fieldstore, count, dcount, index, change, matchfield>;
}

} // namespace dialex::mvbasic
