#pragma once

#include <dialex/support/platform.hpp>
#include <dialex/table/csv/number_spellings.hpp>
#include <dialex/table/csv/sample.hpp>
#include <dialex/table/error.hpp>
#include <dialex/table/numbers.hpp>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

/// How a CSV column spells its numbers.
namespace dialex::table::detail {

struct number_notation {
    char mark = '.';
    /// Whether an option gave the mark.
    bool is_stated = false;
    /// The marks whose meaning in the likes of 1,234 is a guess.
    bool doubts_point = false;
    bool doubts_comma = false;
    /// Why the column cannot be read as numbers until an option is set.
    std::optional<read_error> doubt;

    [[nodiscard]] bool doubts_own_mark() const noexcept {
        return mark == '.' ? doubts_point : doubts_comma;
    }

    /// Nothing if `plain` has to look at it.
    [[nodiscard]] std::optional<double> read_quickly(std::string_view text) const noexcept {
        const bool is_doubted = doubts_own_mark() && ambiguous_mark(text) != 0;
        return is_doubted ? std::nullopt : read_short_number(text, mark);
    }

    /// Whether it is digits with at most one point, and means what it does in C.
    [[nodiscard]] bool is_plain(std::string_view text) const noexcept {
        std::string_view rest = text;
        const std::size_t digits = take_while(rest, is_digit).size();
        const bool has_point = !rest.empty() && rest[0] == '.' && mark == '.' && !doubts_point;
        return digits > 0 && digits <= 15 &&
               (rest.empty() || (has_point && is_all_digits(rest.substr(1))));
    }

    /// The number as C spells it.
    std::optional<std::string> plain(std::string_view text, objection& said) const {
        if (auto number = plain_spaced_number(text, mark)) {
            const char unsure = ambiguous_mark(text);
            if ((unsure == '.' && doubts_point) || (unsure == ',' && doubts_comma)) {
                said = {concern::decimal_mark,
                        unsure == mark ? "is read as having decimals, but might have thousands"
                                       : "is read as having thousands, but might have decimals"};
            }
            return number;
        }
        auto number = is_stated ? std::nullopt : plain_spaced_number(text, mark == '.' ? ',' : '.');
        if (number) {
            said = {concern::decimal_mark,
                    mark == '.' ? "is read with a decimal comma, unlike the rest of its column"
                                : "is read with a decimal point, unlike the rest of its column"};
        }
        return number;
    }
};

/// The decimal mark that the columns of a file agree on, or 0.
struct borrowed_mark {
    char mark = 0;
    /// Only section numbers such as 1.1 and 1.2 show it.
    bool is_weak = true;
};

class number_survey {
public:
    /// Whether `text` is a number in some notation.
    bool add(std::string_view text, std::uint64_t line) {
        if (is_all_digits(text)) {
            add_whole(text);
        } else if (const char unsure = ambiguous_mark(text); unsure != 0) {
            (unsure == '.' ? either_point_ : either_comma_).add(text, line);
            has_round_thousands_ = has_round_thousands_ || text.ends_with('0');
        } else if (read_short_number(text, '.') && text.find('.') != npos) {
            add_fraction(points_, text, '.');
        } else if (!add_other(text)) {
            return false;
        }
        ++count_;
        return true;
    }

    [[nodiscard]] std::size_t count() const noexcept { return count_; }
    [[nodiscard]] bool has_codes() const noexcept { return has_codes_; }
    /// Whether whole numbers need more digits than a double has.
    [[nodiscard]] bool has_long_digits() const noexcept { return has_long_digits_; }
    [[nodiscard]] std::size_t commas() const noexcept { return commas_; }
    [[nodiscard]] bool are_spaced() const noexcept { return grouped_ > point_groups_; }

    [[nodiscard]] bool has_fractions() const noexcept {
        return points_ + commas_ + either_point_.count + either_comma_.count > 0;
    }

    /// Whether all are like 555 123 456 or 10.100.200, which are more often codes than numbers.
    [[nodiscard]] bool are_grouped_codes() const noexcept {
        return count_ > 0 && grouped_ == count_ && !grouped_sizes_vary_;
    }

    /// The decimal mark that most of this column's own cells prove, or 0.
    [[nodiscard]] char proven_mark() const noexcept {
        if (points_ + commas_ == 0) {
            return point_groups_ > 0 && !are_grouped_codes() ? ',' : '\0';
        }
        return commas_ > points_ ? ',' : '.';
    }

    [[nodiscard]] bool is_outline() const noexcept { return is_outline_ && points_ + commas_ > 1; }

    /// A mark that the column does not prove is taken from the others. That is evidence enough only
    /// if it suits the delimiter: between semicolons a comma is the usual mark.
    [[nodiscard]] number_notation conclude(const column& about, std::optional<char> stated,
                                           char delimiter, borrowed_mark others) const {
        if (stated) {
            return {.mark = *stated, .is_stated = true, .doubt = {}};
        }
        const bool continental = delimiter == ';';
        const char own = proven_mark();
        number_notation notation;
        if (own != 0) {
            notation.mark = own;
            notation.doubts_comma = own == '.' && continental && !has_both_marks_;
        } else if (others.mark == ',') {
            notation.mark = ',';
            notation.doubts_point = notation.doubts_comma = others.is_weak && !continental;
        } else {
            const bool is_unproven = others.mark == 0 || others.is_weak;
            notation.doubts_point = continental && is_unproven;
            notation.doubts_comma = continental || is_unproven;
            // Decimals come to a fixed count of places or without final zeros: not as 3.200 and
            // 950.
            const bool shows_thousands = has_round_thousands_ && small_wholes_ > 0 &&
                                         small_wholes_ + either_point_.count == count_;
            const bool is_comma = either_comma_.count > 0 || (shows_thousands && is_unproven);
            notation.mark = continental && is_comma ? ',' : '.';
            if (others.mark == 0 && either_comma_.count > 0) {
                notation.doubt = either_comma_.doubt(fault::decimal_mark, about,
                                                     "whose comma may mark decimals or thousands");
            }
        }
        return notation;
    }

private:
    void add_whole(std::string_view text) noexcept {
        has_codes_ = has_codes_ || is_code(text);
        has_long_digits_ = has_long_digits_ || text.size() > 15;
        small_wholes_ += text.size() <= 3 ? 1U : 0U;
    }

    void add_fraction(std::size_t& proofs, std::string_view text, char mark) noexcept {
        ++proofs;
        if (is_outline_) {
            const std::string_view major = take_while(text, is_digit);
            take(text, {&mark, 1});
            const std::pair next{read_short_number(major, '.').value_or(0),
                                 read_short_number(text, '.').value_or(0)};
            const bool follows = next.first == section_.first
                                     ? next.second == section_.second + 1
                                     : next.first > section_.first && next.second <= 1;
            is_outline_ = next.first > 0 && (follows || points_ + commas_ == 1);
            section_ = next;
        }
    }

    [[DIALEX_DETAIL_NOINLINE]] bool add_other(std::string_view text) {
        const bool with_point = plain_spaced_number(text, '.').has_value();
        if (!with_point && !plain_number(text, ',')) {
            return false;
        }
        const bool has_point = text.find('.') != npos;
        const bool has_comma = text.find(',') != npos;
        has_both_marks_ = has_both_marks_ || (has_comma && (has_point || with_point));
        has_codes_ = has_codes_ || is_code(text);
        has_long_digits_ = has_long_digits_ || (text.size() > 16 && is_all_digits(text.substr(1)));
        if (has_comma || (has_point && with_point)) {
            add_fraction(with_point ? points_ : commas_, text, with_point ? '.' : ',');
        } else if (has_point || text.find(' ') != npos) {
            point_groups_ += has_point ? 1U : 0U;
            grouped_sizes_vary_ = grouped_sizes_vary_ || text.size() < 7 ||
                                  (grouped_ > 0 && text.size() != grouped_size_);
            grouped_size_ = text.size();
            ++grouped_;
        }
        return true;
    }

    std::size_t count_ = 0;
    std::size_t small_wholes_ = 0;
    std::size_t points_ = 0;       ///< 12.5
    std::size_t commas_ = 0;       ///< 12,5
    std::size_t grouped_ = 0;      ///< 12 480 and 1.234.567
    std::size_t point_groups_ = 0; ///< 1.234.567
    std::size_t grouped_size_ = 0;
    sighting either_point_; ///< 12.480
    sighting either_comma_; ///< 1,234
    std::pair<double, double> section_;
    bool grouped_sizes_vary_ = false;
    bool is_outline_ = true;
    bool has_round_thousands_ = false;
    bool has_both_marks_ = false;
    bool has_codes_ = false;
    bool has_long_digits_ = false;
};

} // namespace dialex::table::detail
