#pragma once

#include <dialex/dsl/define.hpp>
#include <dialex/mvbasic/checker.hpp>
#include <dialex/mvbasic/numbers.hpp>
#include <dialex/mvbasic/options.hpp>
#include <dialex/mvbasic/shortcuts/texts.hpp>
#include <dialex/mvbasic/text/pattern.hpp>
#include <dialex/mvbasic/text/pieces.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/support/text.hpp>
#include <dialex/values/decimal.hpp>
#include <dialex/values/error.hpp>

#include <cstddef>
#include <cstdint>
#include <string_view>

/// Functions that look for a text, a delimiter or a pattern. Occurrences never overlap.
namespace dialex::mvbasic {
namespace detail {

/// The offset of the nth occurrence of a text that is not empty, or npos.
constexpr std::size_t find_nth(std::string_view text, std::string_view sought,
                               std::int64_t nth) noexcept {
    std::size_t at = find_bytes(text, sought);
    for (; nth > 1 && at != npos; --nth) {
        at = find_bytes(text, sought, at + sought.size());
    }
    return at;
}

[[DIALEX_DETAIL_NOINLINE]] constexpr std::string_view
changed(context ctx, std::string_view text, std::string_view sought, std::string_view substitute,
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

[[DIALEX_DETAIL_NOINLINE]] constexpr std::string_view
with_pieces_stored(context ctx, std::string_view text, std::string_view delimiter, std::int64_t nth,
                   std::int64_t how_many, std::string_view source) {
    if (delimiter.empty()) {
        return nth <= 1 ? source : text;
    }
    const piece old_run =
        run_of_pieces(text, delimiter.front(), nth, how_many < 0 ? -how_many : how_many);
    const piece last_new = how_many < 1
                               ? piece{0, source.size(), 0}
                               : piece_after(source, delimiter.front(), before_nth(how_many));
    const bool inserts = how_many == 0 && old_run.lacking == 0 && !text.empty();
    builder out(ctx, text.size() + source.size() + 8);
    out.append(first_bytes(text, old_run.begin));
    out.append(old_run.lacking, delimiter.front());
    out.append(first_bytes(source, last_new.end));
    out.append(inserts ? 1 : last_new.lacking, delimiter.front());
    out.append(skip_bytes(text, inserts ? old_run.begin : old_run.end));
    return out.finish();
}

/// INDEX. The nth occurrence of "" is at n.
constexpr decimal position_of_nth(std::string_view text, std::string_view sought,
                                  decimal nth) noexcept {
    if (to_count(nth) < 1) {
        return {};
    }
    if (sought.empty()) {
        return truncate_to_places(nth, 0);
    }
    const std::size_t at = find_nth(text, sought, to_count(nth));
    return at == npos ? 0 : at + 1;
}

/// Both columns are 0 where FIELD finds no piece.
inline constexpr auto columns_rule = define<"(note columns)", effect::any>(
    [](context ctx, std::string_view text, std::string_view delimiter, decimal nth,
       decimal how_many = 1) noexcept {
        const piece found = delimiter.empty() ? piece{0, text.size(), before_nth(to_count(nth))}
                                              : run_of_pieces(text, delimiter.front(),
                                                              to_count(nth), to_count(how_many));
        const bool exists = found.lacking == 0 && !text.empty();
        workspace_of(ctx).traces[column_before_trace] = exists ? found.begin : 0;
        workspace_of(ctx).traces[column_after_trace] = exists ? found.end + 1 : 0;
        return exists;
    });

[[DIALEX_DETAIL_COLD]] constexpr operand noting_columns(checker& dialect, const callee& called,
                                                        operands arguments) {
    const operand made = dialect.call_own(called, arguments);
    dialect.note_columns(arguments);
    return made;
}

} // namespace detail

/// Pieces from the nth, split at the first byte of the delimiter.
inline constexpr auto field = detail::define_form<"FIELD", detail::noting_columns>(
    detail::with_avx512<detail::text_forms::pieces>([](std::string_view text,
                                                       std::string_view delimiter, decimal nth,
                                                       decimal how_many = 1) noexcept {
        return detail::pieces_from(text, delimiter, detail::to_count(nth),
                                   detail::to_count(how_many));
    }));

/// Where the delimiters before and after what the last FIELD took stand.
inline constexpr auto col1 = define<"COL1", detail::marked(detail::reads_columns, effect::any)>(
    detail::trace_reader<detail::column_before_trace>{});
inline constexpr auto col2 = define<"COL2", detail::marked(detail::reads_columns, effect::any)>(
    detail::trace_reader<detail::column_after_trace>{});

/// The text with pieces from the nth replaced by as many from the start of `source`. A count below
/// 1 puts all of `source` in place of minus so many.
inline constexpr auto fieldstore =
    define<"FIELDSTORE">([](context ctx, std::string_view text, std::string_view delimiter,
                            decimal nth, decimal how_many, std::string_view source) {
        return detail::with_pieces_stored(ctx, text, delimiter, detail::to_count(nth),
                                          detail::to_count(how_many), source);
    });

/// The number of occurrences.
inline constexpr auto count =
    define<"COUNT">(detail::with_avx512<detail::text_forms::counts<false>>(
        [](std::string_view text, std::string_view sought) noexcept {
            return decimal(detail::occurrences(text, sought));
        }));

/// The number of pieces between delimiters: none in "".
inline constexpr auto dcount =
    define<"DCOUNT">(detail::with_avx512<detail::text_forms::counts<true>>(
        [](std::string_view text, std::string_view delimiter) noexcept {
            const std::size_t last_piece = text.empty() || delimiter.empty() ? 0 : 1;
            return decimal(detail::occurrences(text, delimiter) + last_piece);
        }));

/// The position of the nth occurrence, or 0. The nth occurrence of "" is at n.
inline constexpr auto index = define<"INDEX">(detail::with_shortcut<detail::index_shortcut>(
    [](std::string_view text, std::string_view sought, decimal nth) noexcept {
        return detail::position_of_nth(text, sought, nth);
    }));

/// The text with occurrences replaced, from the `first` on: all of them if `how_many` is below 1.
inline constexpr auto change =
    define<"CHANGE">([](context ctx, std::string_view text, std::string_view sought,
                        std::string_view substitute, decimal how_many = 0, decimal first = 1) {
        return detail::changed(ctx, text, sought, substitute, detail::to_count(how_many),
                               detail::to_count(first));
    });

/// CHANGE, except that "" is found once, at the start.
inline constexpr auto ereplace =
    define<"EREPLACE">([](context ctx, std::string_view text, std::string_view sought,
                          std::string_view substitute, decimal how_many = 0, decimal first = 1) {
        return sought.empty()
                   ? ctx.concatenate(substitute, text)
                   : detail::changed(ctx, text, sought, substitute, detail::to_count(how_many),
                                     detail::to_count(first));
    });

/// The number of the first piece that is just `sought`, or 0.
inline constexpr auto listindex = define<"LISTINDEX">(
    [](std::string_view list, std::string_view delimiter, std::string_view sought) noexcept {
        for (std::size_t nth = 1, begin = 0; begin <= list.size() && !list.empty(); ++nth) {
            const std::string_view piece = detail::pieces_from(list.substr(begin), delimiter, 1, 1);
            if (piece == sought) {
                return decimal(nth);
            }
            begin += piece.size() + 1;
        }
        return decimal();
    });

/// What the nth item of a MATCH pattern takes of the text, or "" if the pattern does not cover it.
/// An n below 1 is 1.
inline constexpr auto matchfield = define<"MATCHFIELD">(
    [](context ctx, std::string_view text, std::string_view pattern, decimal nth) {
        detail::pattern_matcher matcher(ctx, text, detail::before_nth(detail::to_count(nth)) + 1);
        return matcher.match(pattern).value_or(std::string_view());
    });

namespace detail {
using search_functions = rules<field, columns_rule, col1, col2, fieldstore, count, dcount, index,
                               change, ereplace, listindex, matchfield>;
}

} // namespace dialex::mvbasic
