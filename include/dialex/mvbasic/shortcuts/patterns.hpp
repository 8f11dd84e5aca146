#pragma once

#include <dialex/mvbasic/options.hpp>
#include <dialex/mvbasic/text/pattern_automaton.hpp>
#include <dialex/optimise/prepared_test.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/support/text_head.hpp>

#include <cstddef>
#include <span>
#include <string_view>

/// MATCHES, with a pattern that is the same for every row.
namespace dialex::mvbasic::detail {

/// "" if the pattern has no automaton.
inline constexpr auto pattern_preparation =
    helper<"(prepare pattern)">([](context ctx, std::string_view pattern) {
        char* const start = workspace_of(ctx).reserve(pattern_automaton::size);
        return std::string_view(
            start, pattern_automaton::prepare(pattern, start) ? pattern_automaton::size : 0);
    });

/// 1 or 0, or -1 to leave it to the rule.
inline constexpr auto prepared_match =
    helper<"(match prepared)">([](std::string_view text, std::string_view prepared) noexcept {
        return prepared.empty() || text.size() > modest_text
                   ? -1.0
                   : static_cast<double>(pattern_automaton::matches(prepared.data(), text));
    });

using pattern_helpers = rules<pattern_preparation, prepared_match>;

[[DIALEX_DETAIL_COLD]] constexpr stand_in matches_shortcut(rewriter& out, stand_in_kind wanted,
                                                           std::span<const value_id> in) {
    // For each byte of the text, a step for each alternative and at most three for each item.
    constexpr usage most{.work = 4 * (pattern_automaton::longest_pattern + 1) * (modest_text + 1)};
    if (wanted != stand_in_kind::result || !out.is_fixed(in[1]) || !out.spare(most)) {
        return {};
    }
    return prepared_test<options>(out, pattern_preparation, prepared_match, in[0], in[1]);
}

} // namespace dialex::mvbasic::detail
