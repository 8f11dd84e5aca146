#pragma once

#include <dialex/check/rules/comparison.hpp>
#include <dialex/check/rules/shortcut.hpp>
#include <dialex/optimise/rewriter.hpp>
#include <dialex/optimise/text_helpers.hpp>
#include <dialex/support/platform.hpp>

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

/// Shortcuts that compare and search texts without building them, for any dialect. A policy that
/// uses them lists `text_helpers::common`, and any other helper that a comment here names.
namespace dialex::detail {

/// The most bytes in a text that is not built. No dialect's own limit is lower.
inline constexpr std::int32_t longest_spared_text = 32768;

/// Where a number that should be a head is one.
[[DIALEX_DETAIL_COLD]] constexpr value_id is_head(rewriter& out, value_id head) {
    if (out.is_constant(head)) {
        return out.constant(!is_nan(out.constant_of<double>(head)));
    }
    return out.compare(op::greater, head, out.constant(0.0));
}

/// The stand-in for a text of up to `size` bytes that is not built, where `valid` and it has a
/// head.
[[DIALEX_DETAIL_COLD]] constexpr stand_in built_head(rewriter& out, value_id valid, value_id head,
                                                     std::int32_t size) {
    if (size > longest_spared_text || !out.spare({.memory = static_cast<std::size_t>(size)})) {
        return {};
    }
    return {out.both(valid, is_head(out, head)), {head}, size};
}

/// The `head` or the `trimmed_head` of any text: from its maker, or else from the text itself. The
/// second needs `text_helpers::trimmed_head`.
template <class Options>
[[DIALEX_DETAIL_NOINLINE, DIALEX_DETAIL_COLD]] constexpr stand_in
head_of(rewriter& out, value_id text, stand_in_kind wanted = stand_in_kind::head) {
    if (const stand_in found = out.is_fixed(text) ? stand_in{} : out.stand_in_for(text, wanted)) {
        return found;
    }
    if (wanted == stand_in_kind::head) {
        return {always, {out.call<Options>(text_helpers::head, text)}, modest_text};
    }
    const value_id head = out.call<Options>(text_helpers::trimmed_head, text);
    return {is_head(out, head), {head}, modest_text};
}

constexpr bool is_for_head(stand_in_kind wanted) noexcept {
    return wanted == stand_in_kind::head || wanted == stand_in_kind::trimmed_head;
}

/// What is done to two texts before their bytes are compared.
enum class text_match : std::uint8_t {
    whole,
    /// The left is cut to the size of the right. It needs `text_helpers::last_extension`.
    prefix,
    /// Both lose their trailing spaces.
    trimmed,
};

/// The result of a comparison by unsigned byte.
template <class Options>
[[DIALEX_DETAIL_NOINLINE, DIALEX_DETAIL_COLD]] constexpr stand_in
compare_heads(rewriter& out, op relation, value_id left, value_id right,
              text_match match = text_match::whole) {
    // Row by row, heads gain only where they are inlined, and spare building a text.
    if (!out.in_bulk() && !(out.engine() == engine_kind::inlined_row &&
                            (out.is_built(left) || out.is_built(right)))) {
        return {};
    }
    const stand_in_kind kind =
        match == text_match::trimmed ? stand_in_kind::trimmed_head : stand_in_kind::head;
    const stand_in a = head_of<Options>(out, left, kind);
    const stand_in b = head_of<Options>(out, right, kind);
    const value_id subject = a.parts[0];
    const value_id low = b.parts[0];
    const value_id high =
        match == text_match::prefix ? out.call<Options>(text_helpers::last_extension, low) : low;
    value_id holds = never;
    if (relation >= op::less) {
        const bool by_low = relation == op::less || relation == op::greater_equal;
        holds = out.compare(relation, subject, by_low ? low : high);
    } else if (low == high) {
        holds = out.compare(op::equal, subject, low);
    } else {
        holds = out.compare(op::greater_equal, subject, low);
        holds = out.both(holds, out.compare(op::less_equal, subject, high));
    }
    // A short text decides against any other, as it does against itself.
    const value_id fixed = out.is_fixed(low) ? low : subject;
    value_id decided =
        out.is_fixed(fixed) ? out.call<Options>(text_helpers::heads_decide, fixed, fixed) : never;
    if (decided != always) {
        decided = out.either(decided, out.call<Options>(text_helpers::heads_decide, subject, low));
    }
    return {out.both(out.both(a.valid, b.valid), decided),
            {relation == op::not_equal ? out.negation(holds) : holds}};
}

/// The overload that compares texts by unsigned byte.
template <op Relation, class Options>
struct byte_comparison : natural_comparison<Relation, std::string_view> {
    [[DIALEX_DETAIL_COLD]] static constexpr stand_in shortcut(rewriter& out, stand_in_kind wanted,
                                                              std::span<const value_id> in) {
        return wanted == stand_in_kind::result ? compare_heads<Options>(out, Relation, in[0], in[1])
                                               : stand_in{};
    }
};

/// For an overload that copies a text with the case of A-Z changed. To a user of `uncased` it needs
/// `text_helpers::is_modest`.
template <class Options, case_change Change>
[[DIALEX_DETAIL_COLD]] constexpr stand_in case_shortcut(rewriter& out, stand_in_kind wanted,
                                                        std::span<const value_id> in) {
    const value_id change = out.constant(number_for(Change));
    if (wanted == stand_in_kind::uncased && out.spare({.memory = modest_text})) {
        return {out.call<Options>(text_helpers::is_modest, in[0]), {in[0], change}};
    }
    const stand_in given = is_for_head(wanted) ? head_of<Options>(out, in[0], wanted) : stand_in{};
    return given ? built_head(out, given.valid,
                              out.call<Options>(text_helpers::head_in_case, given.parts[0], change),
                              given.fact)
                 : stand_in{};
}

/// For an overload that joins two texts.
template <class Options>
[[DIALEX_DETAIL_COLD]] constexpr stand_in join_shortcut(rewriter& out, stand_in_kind wanted,
                                                        std::span<const value_id> in) {
    if (!is_for_head(wanted)) {
        return {};
    }
    const stand_in a = head_of<Options>(out, in[0]);
    const stand_in b = head_of<Options>(out, in[1], wanted);
    value_id valid = out.both(a.valid, b.valid);
    if (wanted == stand_in_kind::trimmed_head) {
        // Trimming must not reach the first text.
        const value_id empty = out.constant(text_head::of("").number());
        valid = out.both(valid, out.compare(op::greater, b.parts[0], empty));
    }
    return built_head(out, valid,
                      out.call<Options>(text_helpers::joined_head, a.parts[0], b.parts[0]),
                      a.fact + b.fact);
}

/// For an overload that cannot fail, and gives a part of its first input that does not depend on
/// the case of that. It needs `text_helpers::for_parts`.
template <class Options>
[[DIALEX_DETAIL_COLD]] constexpr stand_in part_shortcut(rewriter& out, stand_in_kind wanted,
                                                        std::span<const value_id> in) {
    const stand_in given = is_for_head(wanted) || wanted == stand_in_kind::uncased
                               ? out.stand_in_for(in[0], stand_in_kind::uncased)
                               : stand_in{};
    if (!given) {
        return {};
    }
    const value_id part = out.same_call_on(given.parts[0]);
    if (wanted == stand_in_kind::uncased) {
        return {given.valid, {part, given.parts[1]}};
    }
    const value_id head = wanted == stand_in_kind::head
                              ? out.call<Options>(text_helpers::head, part)
                              : out.call<Options>(text_helpers::trimmed_head, part);
    return {given.valid,
            {out.call<Options>(text_helpers::head_in_case, head, given.parts[1])},
            modest_text};
}

/// As `part_shortcut`, for LEFT(text, count) or a function of (text, start, count).
template <class Options, bool InCharacters = false>
[[DIALEX_DETAIL_COLD]] constexpr stand_in slice_shortcut(rewriter& out, stand_in_kind wanted,
                                                         std::span<const value_id> in) {
    const value_id start = in.size() == 2 ? out.constant(1.0) : in[1];
    if (wanted != stand_in_kind::head || !out.is_fixed(start) || !out.is_fixed(in.back())) {
        return part_shortcut<Options>(out, wanted, in);
    }
    const value_id part =
        out.call<Options>(text_helpers::slice, start, in.back(), out.constant(InCharacters));
    if (out.is_constant(part) && !head_slice(out.constant_of<double>(part)).fits_head()) {
        return part_shortcut<Options>(out, wanted, in);
    }
    const stand_in given = head_of<Options>(out, in[0]);
    const value_id head = out.call<Options>(text_helpers::sliced_head, given.parts[0], part);
    return {out.both(given.valid, is_head(out, head)), {head}, given.fact};
}

/// The result of `text_helpers::position`, which it needs, with `text_helpers::is_modest`.
template <class Options>
[[DIALEX_DETAIL_COLD]] constexpr stand_in position_in(rewriter& out, value_id needle,
                                                      value_id text) {
    if (!out.in_bulk() && !out.reads_in_place(text_helpers::position, text)) {
        return {};
    }
    stand_in searched = out.stand_in_for(text, stand_in_kind::uncased);
    if (!searched) {
        searched = {always, {text, out.constant(number_for(case_change::none))}};
    }
    return {
        searched.valid,
        {out.call<Options>(text_helpers::position, searched.parts[0], needle, searched.parts[1])}};
}

} // namespace dialex::detail
