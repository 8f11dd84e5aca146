#pragma once

#include <dialex/check/rules/shortcut.hpp>
#include <dialex/optimise/fixed_width.hpp>
#include <dialex/optimise/text_lanes.hpp>
#include <dialex/support/letter_case.hpp>
#include <dialex/support/text.hpp>
#include <dialex/support/text_head.hpp>

#include <string_view>

/// The hidden rules that optimise/text_shortcuts.hpp calls. A `text_head` and a `case_change` each
/// travel as a number.
namespace dialex::detail::text_helpers {

inline constexpr auto head =
    helper<"(head)">(with_fixed_width<fixed_width::head>(with_avx512<text_lanes::heads>(
        [](std::string_view text) noexcept { return text_head::of(text).number(); })));

/// NaN unless the whole text is modest.
inline constexpr auto trimmed_head = helper<"(trimmed head)">(
    with_avx512<text_lanes::trimmed_heads>([](std::string_view text) noexcept {
        return text_head::of(without_trailing(text)).unless(text.size() > modest_text);
    }));

inline constexpr auto heads_decide = helper<"(heads decide)">(
    heavy([](double a, double b) noexcept { return text_head(a).decides(text_head(b)); }));

inline constexpr auto last_extension =
    helper<"(last extension)">([](double a) noexcept { return text_head(a).last_extension(); });

inline constexpr auto head_in_case = helper<"(head in case)">(heavy(
    [](double a, double change) noexcept { return text_head(a).in_case(change_in(change)); }));

inline constexpr auto joined_head = helper<"(joined head)">(
    heavy([](double a, double b) noexcept { return text_head(a).followed_by(text_head(b)); }));

inline constexpr auto slice =
    helper<"(slice)">([](double start, double count, bool in_characters) noexcept {
        return head_slice(start, count, in_characters).number();
    });

inline constexpr auto sliced_head = helper<"(sliced head)">(
    heavy([](double a, double part) noexcept { return text_head(a).slice(head_slice(part)); }));

inline constexpr auto is_modest = helper<"(is modest)">(
    [](std::string_view text) noexcept { return text.size() <= modest_text; });

/// Where `needle` first is in `text` after a change of case, from 1, or else 0. An empty needle is
/// nowhere. With a change, the text must be modest.
inline constexpr auto position =
    helper<"(position)">(with_fixed_width<fixed_width::position>(with_avx512<text_lanes::positions>(
        [](std::string_view text, std::string_view needle, double change) noexcept {
            char changed[modest_text];
            if (change_in(change) != case_change::none) {
                text = first_bytes(text, modest_text);
                copy_in_case(text, changed, change_in(change));
                text = {changed, text.size()};
            }
            return needle.empty() ? 0 : static_cast<double>(find_bytes(text, needle) + 1);
        })));

/// A policy lists these if it uses any text shortcut, and those above that its shortcuts name.
using common = rules<head, heads_decide, head_in_case, joined_head>;

/// For `part_shortcut` and `slice_shortcut`.
using for_parts = rules<slice, sliced_head, is_modest>;

} // namespace dialex::detail::text_helpers
