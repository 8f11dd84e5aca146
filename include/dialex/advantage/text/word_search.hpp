#pragma once

#include <dialex/advantage/options.hpp>
#include <dialex/advantage/text/letter_case.hpp>
#include <dialex/advantage/text/search_condition.hpp>
#include <dialex/support/name_folding.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/support/text.hpp>
#include <dialex/values/error.hpp>
#include <dialex/values/evaluation/text_builder.hpp>

#include <cstddef>
#include <initializer_list>
#include <string_view>

namespace dialex::advantage::detail {

/// Quotes are no part of any word.
constexpr bool is_dropped(char c) noexcept {
    return c == '"' || c == '\'' || c == '`';
}

constexpr bool is_dropped_at_an_end(char c) noexcept {
    return !is_letter(c) && (is_dropped(c) || find_byte(",.?!;:@#$%^&()-_", c) != npos);
}

/// Writes the words of `source` in one case, each followed by a space, and gives their end. That
/// takes at most one byte more than the source. An open end is not the end of a word.
constexpr char* write_words(const options& settings, const search_step& source, char* to) noexcept {
    for (std::string_view rest = source.text; !rest.empty();) {
        std::size_t size = 0;
        while (size < rest.size() && !is_word_break(rest[size])) {
            ++size;
        }
        std::string_view word = first_bytes(rest, size);
        rest = skip_bytes(rest, size + 1);
        while (!source.open_start && !word.empty() && is_dropped_at_an_end(word.front())) {
            word.remove_prefix(1);
        }
        while (!source.open_end && !word.empty() && is_dropped_at_an_end(word.back())) {
            word.remove_suffix(1);
        }
        const char* const start = to;
        for (std::size_t i = 0; i < word.size(); ++i) {
            if (!is_dropped(word[i])) {
                *to++ = is_none(settings.collation) ? small_utf8_byte(word, i)
                                                    : upper_case(settings, word[i]);
            }
        }
        if (to != start) {
            *to++ = ' ';
        }
    }
    return to;
}

/// Tests the fields of one row against a search condition. Each field is rewritten as
/// " word word \0", so that every term is one search for bytes, and every operator one pass.
class word_search {
public:
    /// What a field may take beyond its own size.
    static constexpr std::size_t field_margin = 3;

    /// `room` is enough for all the fields, with their margins.
    constexpr word_search(context work, std::size_t room) : work_(work), text_(scratch(room)) {}

    constexpr void add_field(std::string_view content) noexcept {
        text_[size_] = ' ';
        char* const end = write_words(work_.options(), {.text = content}, text_ + size_ + 1);
        *end = '\0';
        size_ = static_cast<std::size_t>(end + 1 - text_);
    }

    constexpr bool meets(std::string_view condition) {
        const limits& bounds = work_.options().limits;
        needle_ = scratch(condition.size() + 2);
        const condition_outline outline(condition, bounds);
        if (!outline.fault.cause.empty()) {
            fail(outline.fault.kind, outline.fault.describe(condition).view());
        }
        mark_count_ = outline.has_proximity ? size_ : 0;
        top_ = scratch(saturating_product(outline.depth, 1 + mark_count_));
        read_condition(condition, bounds, [this](const search_step& next) { perform(next); });
        return *operand_at(1) == holds;
    }

private:
    // An operand is one of these bytes. If the condition has a NEAR, a mark for each byte of the
    // text follows: 1 where the operand was found, and none unless it holds.
    static constexpr char fails = 0;
    static constexpr char holds = 1;
    /// A term with no word in it, such as `&`. Its operator gives the other operand.
    static constexpr char ignored = 2;

    [[nodiscard]] constexpr char* scratch(std::size_t size) const {
        workspace& space = workspace_of(work_);
        space.spend(size);
        space.charge(size);
        return space.reserve(size);
    }

    /// The last is 1.
    [[nodiscard]] constexpr char* operand_at(std::size_t place) const noexcept {
        return top_ - place * (1 + mark_count_);
    }

    [[DIALEX_DETAIL_NOINLINE]] constexpr void perform(const search_step& next) {
        workspace_of(work_).spend(next.action == search_op::term ? size_ + mark_count_
                                                                 : 2 * mark_count_);
        if (next.action == search_op::term) {
            top_ += 1 + mark_count_;
            find(next, operand_at(1));
        } else if (next.action == search_op::negation) {
            char* const only = operand_at(1);
            set(only, *only == ignored ? ignored : *only == holds ? fails : holds);
        } else {
            combine(next, operand_at(2), operand_at(1));
            top_ = operand_at(1);
        }
    }

    /// With no marks.
    constexpr void set(char* made, char outcome) const noexcept {
        made[0] = outcome;
        for (std::size_t i = 1; i <= mark_count_; ++i) {
            made[i] = 0;
        }
    }

    constexpr void find(const search_step& term, char* made) noexcept {
        needle_[0] = ' ';
        const char* const end = write_words(work_.options(), term, needle_ + 1);
        if (end == needle_ + 1) {
            return set(made, ignored);
        }
        const std::string_view text(text_, size_);
        const std::string_view needle(needle_ + (term.open_start ? 1 : 0),
                                      end - (term.open_end ? 1 : 0));
        std::size_t at = find_bytes(text, needle);
        set(made, at == npos ? fails : holds);
        while (mark_count_ != 0 && at != npos) {
            std::size_t stop = at + needle.size();
            std::size_t next = find_bytes(text, needle, at + 1);
            if (next < stop) {
                // Matches that overlap repeat its end: to read each whole would be quadratic.
                const std::string_view period = last_bytes(needle, next - at);
                while (skip_bytes(text, stop).starts_with(period)) {
                    stop += period.size();
                }
                next = find_bytes(text, needle, stop - needle.size() + 1);
            }
            for (; at < stop; ++at) {
                made[1 + at] = 1;
            }
            at = next;
        }
    }

    /// The result replaces `left`.
    constexpr void combine(const search_step& how, char* left, const char* right) const noexcept {
        if (*left == ignored || *right == ignored) {
            if (*left == ignored) {
                copy_bytes({right, 1 + mark_count_}, left);
            }
        } else if (how.action == search_op::proximity) {
            *left = keep_close_marks(left + 1, right + 1, how.distance) ? holds : fails;
        } else if (how.action == search_op::both && (*left == fails || *right == fails)) {
            set(left, fails);
        } else {
            for (std::size_t i = 0; i <= mark_count_; ++i) {
                left[i] = left[i] != 0 ? left[i] : right[i];
            }
        }
    }

    /// Leaves in `left` the marks of each side that have one of the other within `distance` words,
    /// in the same field. False if there are none.
    [[DIALEX_DETAIL_NOINLINE]] constexpr bool
    keep_close_marks(char* left, const char* right, std::size_t distance) const noexcept {
        constexpr char kept = 2;
        bool any = false;
        for (const bool backwards : {false, true}) {
            // How many more words the last mark of each side reaches, this one included.
            std::size_t left_reach = 0;
            std::size_t right_reach = 0;
            for (std::size_t n = 0; n < size_; ++n) {
                const std::size_t i = backwards ? size_ - 1 - n : n;
                if (text_[i] == '\0') {
                    left_reach = right_reach = 0;
                } else if (text_[i] == ' ') {
                    left_reach -= left_reach != 0 ? 1U : 0U;
                    right_reach -= right_reach != 0 ? 1U : 0U;
                } else {
                    const bool is_left = (left[i] & 1) != 0;
                    left_reach = is_left ? distance + 1 : left_reach;
                    right_reach = right[i] != 0 ? distance + 1 : right_reach;
                    if ((is_left && right_reach != 0) || (right[i] != 0 && left_reach != 0)) {
                        left[i] = static_cast<char>(left[i] | kept);
                        any = true;
                    }
                }
            }
        }
        for (std::size_t i = 0; i < size_; ++i) {
            left[i] = static_cast<char>(left[i] / kept);
        }
        return any;
    }

    context work_;
    char* text_;
    std::size_t size_ = 0;
    char* needle_ = nullptr;
    std::size_t mark_count_ = 0;
    /// The end of a stack of operands.
    char* top_ = nullptr;
};

} // namespace dialex::advantage::detail
