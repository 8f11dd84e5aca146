#pragma once

#include <dialex/advantage/options.hpp>
#include <dialex/advantage/text/search_condition.hpp>
#include <dialex/advantage/text/word_search.hpp>
#include <dialex/optimise/prepared_test.hpp>
#include <dialex/support/letter_case.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/support/text_head.hpp>
#include <dialex/values/evaluation/text_builder.hpp>

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

/// CONTAINS for the usual condition: a few single words of ASCII, and no NEAR. It is read once, and
/// its words are sought in the text as that stands.
namespace dialex::advantage::detail {

inline constexpr std::size_t longest_simple_condition = 250;
inline constexpr std::size_t most_simple_terms = 16;

/// Whether `word`, as `write_words` gave it, is one word that would lose nothing at either end.
constexpr bool is_simple_word(std::string_view word) noexcept {
    bool simple =
        !word.empty() && !is_dropped_at_an_end(word.front()) && !is_dropped_at_an_end(word.back());
    for (const char c : word) {
        simple = simple && is_ascii(c) && c != ' ';
    }
    return simple;
}

/// A byte for each step's action. After a term's come whether its start and its end are open, its
/// size, and its word. Empty unless the condition is simple.
inline constexpr auto simple_condition =
    helper<"(simple condition)">([](context work, std::string_view condition) {
        if (condition.size() > longest_simple_condition) {
            return std::string_view();
        }
        text_builder<options> steps(work);
        std::size_t terms = 0;
        bool simple = true;
        const auto add = [&](const search_step& next) {
            steps.append(static_cast<char>(next.action));
            simple = simple && next.action != search_op::proximity;
            if (next.action == search_op::term) {
                char written[longest_simple_condition + 1];
                const char* const end = write_words(work.options(), next, written);
                const std::string_view word(written, end == written ? end : end - 1);
                simple = simple && ++terms <= most_simple_terms && is_simple_word(word);
                steps.append(static_cast<char>(next.open_start));
                steps.append(static_cast<char>(next.open_end));
                steps.append(static_cast<char>(word.size()));
                steps.append(word);
            }
        };
        const bool sound = read_condition(condition, work.options().limits, add).cause.empty();
        return sound && simple ? steps.finish() : std::string_view();
    });

/// `text` is in lower case, and has no quote.
constexpr bool has_word(std::string_view text, const search_step& term) noexcept {
    for (std::size_t at = find_bytes(text, term.text); at != npos;
         at = find_bytes(text, term.text, at + 1)) {
        std::size_t start = at;
        std::size_t end = at + term.text.size();
        while (start > 0 && is_dropped_at_an_end(text[start - 1])) {
            --start;
        }
        while (end < text.size() && is_dropped_at_an_end(text[end])) {
            ++end;
        }
        if ((term.open_start || start == 0 || is_word_break(text[start - 1])) &&
            (term.open_end || end == text.size() || is_word_break(text[end]))) {
            return true;
        }
    }
    return false;
}

/// 1 or 0; or -1 without a simple condition, and for a text that has a quote or is not modest.
inline constexpr auto meets_simple_condition =
    helper<"(meets simple condition)">([](std::string_view text, std::string_view steps) noexcept {
        if (steps.empty() || text.size() > modest_text || find_byte(text, '\'') != npos ||
            find_byte(text, '"') != npos || find_byte(text, '`') != npos) {
            return -1.0;
        }
        char lowered[modest_text];
        copy_in_case(text, lowered, case_change::to_lower);
        // A bit for each operand, the last lowest.
        std::uint32_t truths = 0;
        while (!steps.empty()) {
            const auto action = static_cast<search_op>(steps[0]);
            std::size_t used = 1;
            if (action == search_op::term) {
                const search_step term{
                    action, {steps.data() + 4, byte_of(steps[3])}, steps[1] != 0, steps[2] != 0};
                truths = truths << 1U | std::uint32_t{has_word({lowered, text.size()}, term)};
                used = 4 + term.text.size();
            } else if (action == search_op::negation) {
                truths ^= 1U;
            } else {
                truths = action == search_op::both ? truths >> 1U & (truths | ~1U)
                                                   : truths >> 1U | (truths & 1U);
            }
            steps.remove_prefix(used);
        }
        return static_cast<double>(truths);
    });

[[DIALEX_DETAIL_COLD]] constexpr stand_in search_shortcut(rewriter& out, stand_in_kind wanted,
                                                          std::span<const value_id> in) {
    constexpr std::size_t scratch = 2 * modest_text;
    if (wanted != stand_in_kind::result || !out.is_fixed(in[1]) ||
        !is_none(out.options<options>().collation) ||
        !out.spare({scratch, scratch * (1 + most_simple_terms)})) {
        return {};
    }
    return prepared_test<options>(out, simple_condition, meets_simple_condition, in[0], in[1]);
}

} // namespace dialex::advantage::detail
