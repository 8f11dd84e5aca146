#pragma once

#include <dialex/support/platform.hpp>
#include <dialex/syntax/diagnostic.hpp>
#include <dialex/syntax/scanner.hpp>
#include <dialex/syntax/token.hpp>

#include <cstddef>
#include <span>
#include <string_view>

namespace dialex::detail {

/// What either parser is given, and the errors that both can have.
struct token_stream {
    const token* first;
    std::size_t count;
    std::string_view source;
    std::span<const foreign_habit> habits;
    std::size_t nesting_limit;
    diagnostic* fault;

    [[DIALEX_DETAIL_COLD]] constexpr void report_nesting(const token& opener) const {
        fault->report(error_kind::limit, opener.where)
            << "the expression nests deeper than the limit of " << nesting_limit;
    }

    [[DIALEX_DETAIL_COLD]] constexpr void report_unexpected(const token& found,
                                                            std::string_view expected) const {
        words& message = fault->report(error_kind::syntax, found.where);
        if (found.kind == token_kind::invalid) {
            message << found.text;
        } else if (found.kind == token_kind::end) {
            message << "expected " << expected << ", found the end of the text";
        } else if (found.kind == token_kind::statement_end) {
            message << "expected " << expected << ", found the end of the statement";
        } else {
            message << "expected " << expected << ", found "
                    << quoted{
                           source.substr(found.where.begin, found.where.end - found.where.begin)};
        }
        if (const std::string_view advice = advice_at(found.where); !advice.empty()) {
            message << "; " << advice;
        }
    }

private:
    /// The advice for a habit that the text shows at `where`, or in the operator just before it.
    [[nodiscard]] constexpr std::string_view advice_at(place where) const noexcept {
        for (const foreign_habit& habit : habits) {
            const std::size_t size = habit.spelling.size();
            const bool word = is_letter(habit.spelling[0]);
            const auto shows_at = [&](std::size_t at) {
                return starts_with_word(skip_bytes(source, at), habit.spelling);
            };
            if (word ? where.end - where.begin == size && shows_at(where.begin)
                     : shows_at(where.begin) ||
                           (size > 1 && where.begin > 0 && shows_at(where.begin - 1))) {
                return habit.advice;
            }
        }
        return {};
    }
};

} // namespace dialex::detail
