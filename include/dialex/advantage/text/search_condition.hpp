#pragma once

#include <dialex/advantage/dates/digit_runs.hpp>
#include <dialex/advantage/options.hpp>
#include <dialex/support/float_text.hpp>
#include <dialex/support/math.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/support/text.hpp>
#include <dialex/syntax/diagnostic.hpp>
#include <dialex/values/error.hpp>

#include <cstddef>
#include <cstdint>
#include <string_view>

/// The little language of the second argument of CONTAINS.
namespace dialex::advantage::detail {

/// What divides words, in a condition and in the text that is searched.
constexpr bool is_word_break(char c) noexcept {
    return c == ' ' || c == '\0' || (c >= '\b' && c <= '\r');
}

enum class search_op : std::uint8_t { term, negation, both, either, proximity };

struct search_step {
    search_op action = search_op::term;
    /// A word or a phrase, without its asterisks.
    std::string_view text{};
    bool open_start = false;
    bool open_end = false;
    /// Of NEAR, in words.
    std::size_t distance = 0;
};

struct search_fault {
    /// Empty for none.
    std::string_view cause{};
    std::size_t position = 0;
    error_kind kind = error_kind::illegal_value;

    [[nodiscard, DIALEX_DETAIL_COLD]] constexpr words describe(std::string_view condition) const {
        words message;
        message << "at position " << position + 1 << " of the search condition "
                << quoted{condition} << ", " << cause;
        return message;
    }
};

/// Gives `visit` each `search_step`, operands first, up to the first fault. Loosest first, the
/// operators are OR, AND (which may be left out), NOT, and NEAR, which groups to the right.
template <class Visit>
class condition_reader {
public:
    static constexpr search_fault read(std::string_view condition, std::size_t nesting,
                                       Visit visit) {
        condition_reader self(condition, nesting, visit);
        self.advance();
        self.disjunction();
        self.expect(kind::end, "this `)` has no `(`");
        return self.fault_;
    }

private:
    enum class kind : std::uint8_t { term, open, close, both, either, negation, proximity, end };

    constexpr condition_reader(std::string_view condition, std::size_t nesting, Visit visit)
        : condition_(condition), nesting_(nesting), visit_(visit) {}

    constexpr void disjunction() {
        conjunction();
        while (accept(kind::either)) {
            conjunction();
            deliver({search_op::either});
        }
    }

    constexpr void conjunction() {
        negation();
        while (kind_ != kind::end && kind_ != kind::close && kind_ != kind::either) {
            accept(kind::both);
            negation();
            deliver({search_op::both});
        }
    }

    constexpr void negation() {
        const bool negates = accept(kind::negation);
        proximity();
        if (negates) {
            deliver({search_op::negation});
        }
    }

    /// All recursion passes through here.
    [[DIALEX_DETAIL_NOINLINE]] constexpr void proximity() {
        if (depth_++ > nesting_) {
            refuse("brackets and NEARs nest deeper than the limit", error_kind::limit);
        }
        if (accept(kind::open)) {
            disjunction();
            expect(kind::close, "expected `)`");
        } else {
            const search_step sought = kind_ == kind::term ? term() : search_step{};
            expect(kind::term, "expected a word or a phrase");
            deliver(sought);
        }
        if (accept(kind::proximity)) {
            const std::size_t within = distance();
            proximity();
            deliver({.action = search_op::proximity, .distance = within});
        }
        --depth_;
    }

    constexpr search_step term() noexcept {
        search_step made{.text = token_};
        if (!token_.starts_with('"')) {
            made.open_start = token_.starts_with('*');
            made.open_end = token_.ends_with('*');
            made.text = without_leading(without_trailing(token_, '*'), '*');
            if (made.text.empty() || find_byte(made.text, '*') != npos) {
                refuse("`*` can only start or end a word; in double quotes it stands for itself");
            }
        }
        return made;
    }

    constexpr std::size_t distance() noexcept {
        std::size_t within = 8;
        if (accept(kind::open)) {
            if (kind_ == kind::term && leading_digits(token_) == token_) {
                within = to_size(parse_double(token_));
                advance();
            }
            expect(kind::close, "brackets after NEAR hold its distance; for a group, write "
                                "NEAR() (a OR b)");
        }
        return within;
    }

    constexpr void deliver(const search_step& made) {
        if (fault_.cause.empty()) {
            visit_(made);
        }
    }

    [[DIALEX_DETAIL_NOINLINE]] constexpr bool accept(kind wanted) noexcept {
        if (kind_ != wanted) {
            return false;
        }
        advance();
        return true;
    }

    constexpr void expect(kind wanted, std::string_view cause) noexcept {
        if (!accept(wanted)) {
            refuse(cause);
        }
    }

    /// Keeps the first fault, and skips to the end.
    constexpr void refuse(std::string_view cause,
                          error_kind what = error_kind::illegal_value) noexcept {
        if (fault_.cause.empty()) {
            fault_ = {cause, start_, what};
        }
        start_ = condition_.size();
        token_ = {};
        kind_ = kind::end;
    }

    [[DIALEX_DETAIL_NOINLINE]] constexpr void advance() noexcept {
        start_ += token_.size();
        while (start_ < condition_.size() && is_word_break(condition_[start_])) {
            ++start_;
        }
        const std::string_view rest = skip_bytes(condition_, start_);
        const std::size_t size = token_size(rest);
        if (size == npos) {
            return refuse("this phrase has no closing quote");
        }
        token_ = first_bytes(rest, size);
        const auto is = [this](std::string_view word) { return equal_ignoring_case(token_, word); };
        kind_ = size == 0    ? kind::end
                : is("(")    ? kind::open
                : is(")")    ? kind::close
                : is("AND")  ? kind::both
                : is("OR")   ? kind::either
                : is("NOT")  ? kind::negation
                : is("NEAR") ? kind::proximity
                             : kind::term;
    }

    /// Two quotes together are part of a word or a phrase. npos for a phrase that does not end.
    static constexpr std::size_t token_size(std::string_view rest) noexcept {
        const bool is_phrase = rest.starts_with('"');
        for (std::size_t at = is_phrase ? 1 : 0; at < rest.size(); ++at) {
            const char c = rest[at];
            if (c == '"' && skip_bytes(rest, at + 1).starts_with('"')) {
                ++at;
            } else if (c == '"') {
                return is_phrase ? at + 1 : at;
            } else if (!is_phrase && (c == '(' || c == ')' || is_word_break(c))) {
                return at == 0 ? 1 : at;
            }
        }
        return is_phrase ? npos : rest.size();
    }

    std::string_view condition_;
    std::size_t nesting_;
    Visit visit_;
    std::size_t depth_ = 0;
    std::size_t start_ = 0;
    std::string_view token_;
    kind kind_ = kind::end;
    search_fault fault_;
};

template <class Visit>
constexpr search_fault read_condition(std::string_view condition, const limits& bounds,
                                      Visit visit) {
    return condition_reader<Visit>::read(condition, bounds.nesting, visit);
}

/// What can be known of a condition without a text.
struct condition_outline {
    /// The most operands that are held at once.
    std::size_t depth = 0;
    bool has_proximity = false;
    search_fault fault;

    constexpr condition_outline(std::string_view condition, const limits& bounds) {
        std::size_t held = 0;
        fault = read_condition(condition, bounds, [&](const search_step& next) {
            held += next.action == search_op::term ? 1U : 0U;
            held -= next.action > search_op::negation ? 1U : 0U;
            depth = held > depth ? held : depth;
            has_proximity = has_proximity || next.action == search_op::proximity;
        });
    }
};

} // namespace dialex::advantage::detail
