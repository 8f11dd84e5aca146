#pragma once

#include <dialex/mvbasic/shortcuts/numbers.hpp>
#include <dialex/mvbasic/shortcuts/text_forms.hpp>
#include <dialex/optimise/text_shortcuts.hpp>
#include <dialex/support/platform.hpp>

#include <string_view>

/// The shortcuts of the rules on text, which are mostly those that all dialects share.
namespace dialex::mvbasic::detail {

/// Whether any value is compared with this text byte by byte.
inline constexpr auto word_test =
    helper<"(is word)">([](const options& settings, std::string_view text) noexcept {
        return !numeric_value(settings, text).has_value();
    });

inline constexpr auto byte_equality = helper<"(same bytes)">(
    [](std::string_view a, std::string_view b) noexcept { return same_bytes(a, b); });

inline constexpr auto count_reading =
    helper<"(count)">([](decimal n) noexcept { return static_cast<double>(to_count(n)); });

/// Whether INDEX finds just the first occurrence of a text that is not empty.
inline constexpr auto first_occurrence_test =
    helper<"(wants first)">([](std::string_view sought, decimal nth) noexcept {
        return !sought.empty() && to_count(nth) == 1;
    });

inline constexpr auto outer_trimming =
    helper<"(trim ends)">(with_avx512<text_lanes::trimmed<true, true, ' '>>(
        [](std::string_view text) noexcept { return without_trailing(without_leading(text)); }));

inline constexpr auto single_blanks_test = helper<"(has single blanks)">(
    with_avx512<text_forms::single_blanks>([](std::string_view text) noexcept {
        return find_byte(text, '\t') == npos && find_bytes(text, "  ") == npos;
    }));

using text_shortcut_helpers =
    joined_rules<text_helpers::common, text_helpers::for_parts,
                 rules<text_helpers::position, word_test, byte_equality, count_reading,
                       first_occurrence_test, outer_trimming, single_blanks_test>>;

/// Of two texts. One that is fixed says once how they compare.
[[DIALEX_DETAIL_COLD, DIALEX_DETAIL_NOINLINE]] constexpr stand_in
compared_texts(rewriter& out, op relation, input_ids in) {
    const value_id fixed = out.is_fixed(in[1]) ? in[1] : in[0];
    if (!out.is_fixed(fixed)) {
        return {};
    }
    const value_id is_word = out.call<options>(word_test, fixed);
    if (is_word == never) {
        return out.in_bulk() ? compared_numbers(out, relation, in) : stand_in{};
    }
    stand_in made = relation == op::equal && !out.in_bulk()
                        ? stand_in{always, {out.call<options>(byte_equality, in[0], in[1])}}
                        : compare_heads<options>(out, relation, in[0], in[1]);
    made.valid = out.both(made.valid, is_word);
    return made;
}

template <op Relation>
[[DIALEX_DETAIL_COLD]] constexpr stand_in
text_comparison_shortcut(rewriter& out, stand_in_kind wanted, input_ids in) {
    return wanted == stand_in_kind::result ? compared_texts(out, Relation, in) : stand_in{};
}

/// Of LEFT(text, count) and `text[start,count]`.
[[DIALEX_DETAIL_COLD]] constexpr stand_in substring_shortcut(rewriter& out, stand_in_kind wanted,
                                                             input_ids in) {
    if (wanted != stand_in_kind::head || out.options<options>().has(flag::real_substr)) {
        return part_shortcut<options>(out, wanted, in);
    }
    value_id given[3]{in[0]};
    for (std::size_t i = 1; i < in.size(); ++i) {
        given[i] = out.call<options>(count_reading, in[i]);
    }
    return slice_shortcut<options>(out, wanted, {given, in.size()});
}

[[DIALEX_DETAIL_COLD]] constexpr stand_in index_shortcut(rewriter& out, stand_in_kind wanted,
                                                         input_ids in) {
    const bool is_exact =
        wanted == stand_in_kind::short_fraction || wanted == stand_in_kind::nearest_double;
    if (!is_exact || !out.is_fixed(in[1]) || !out.is_fixed(in[2])) {
        return {};
    }
    const value_id wants_first = out.call<options>(first_occurrence_test, in[1], in[2]);
    const stand_in found = position_in<options>(out, in[1], in[0]);
    const value_id valid = out.both(wants_first, found.valid);
    return wanted == stand_in_kind::nearest_double ? stand_in{valid, {found.parts[0]}}
                                                   : lane::exactly(out, found.parts[0], valid);
}

/// Of TRIM with one argument. Most texts have nothing to squeeze, and then nothing is built.
[[DIALEX_DETAIL_COLD]] constexpr stand_in trim_shortcut(rewriter& out, stand_in_kind wanted,
                                                        input_ids in) {
    if (wanted != stand_in_kind::head || !out.spare({.memory = modest_text})) {
        return {};
    }
    const value_id inner = out.call<options>(outer_trimming, in[0]);
    const value_id modest = out.call<options>(text_helpers::is_modest, in[0]);
    const value_id valid = out.both(modest, out.call<options>(single_blanks_test, inner));
    return {valid, {out.call<options>(text_helpers::head, inner)}, modest_text};
}

} // namespace dialex::mvbasic::detail
