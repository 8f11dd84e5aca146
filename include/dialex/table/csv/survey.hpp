#pragma once

#include <dialex/support/platform.hpp>
#include <dialex/table/column.hpp>
#include <dialex/table/csv/dates.hpp>
#include <dialex/table/csv/number_spellings.hpp>
#include <dialex/table/csv/numbers.hpp>
#include <dialex/table/csv/options.hpp>
#include <dialex/table/csv/sample.hpp>
#include <dialex/table/lab_codes.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

/// Settles a CSV column's type and notation, for every dialect, by a vote of its first cells.
namespace dialex::table::detail {

/// How to read the cells of one column.
struct csv_notation {
    number_notation numbers;
    date_notation dates;
    bool has_long_digits = false;
};

class column_survey {
public:
    /// `text` is trimmed, and outlives the survey.
    [[DIALEX_DETAIL_FLATTEN]] void add(std::string_view text, std::uint64_t line) {
        if (text.empty() || is_plainly_text_) {
            return;
        }
        ++filled_;
        const bool digits = has_digit(text);
        const auto limit = digits && !is_digit(text[0]) ? scan_limit(text) : std::nullopt;
        if (digits && !has_iso_shape(text) && numbers_.add(limit ? limit->number : text, line)) {
            not_dates_.add(text, line);
            first_number_.add(text, line);
            if (limit) {
                ++limits_;
                not_numbers_.add(text, line);
            }
            return;
        }
        not_numbers_.add(text, line);
        if (!digits || !dates_.add(text, line)) {
            not_dates_.add(text, line);
            add_word(text, line, digits);
        }
    }

    /// A cell of a row of units or limits, which has no vote.
    void add_unit(std::string_view text, std::uint64_t line) {
        if (!text.empty() && !parse_number(text)) {
            ++filled_;
            ++placeholders_;
            not_numbers_.add(text, line);
            not_dates_.add(text, line);
        }
    }

    [[nodiscard]] bool is_blank() const noexcept { return filled_ == 0; }

    /// What the column shows of the file's decimal mark.
    [[nodiscard]] borrowed_mark mark(char delimiter) const noexcept {
        return {is_numeric(delimiter) ? numbers_.proven_mark() : '\0', numbers_.is_outline()};
    }

    /// Sets the type of `result`.
    csv_notation conclude(column& result, const csv_options& options, char delimiter,
                          borrowed_mark others) const {
        csv_notation notation{
            .numbers = numbers_.conclude(result, options.decimal_mark, delimiter, others),
            .dates = dates_.conclude(result, options),
            .has_long_digits = numbers_.has_long_digits()};
        result.decimal_mark = notation.numbers.mark;
        const bool are_codes = numbers_.are_grouped_codes() && result.decimal_mark != ',';
        if (filled_ == placeholders_) {
            result.other_types = {data_type::number, data_type::date, data_type::timestamp,
                                  data_type::logical};
            result.remark = filled_ == 0 ? "blank in the first rows" : not_numbers_.describe();
            result.content = filled_ == 0 ? data_type::any : data_type::text;
        } else if (is_numeric(delimiter) && !are_codes) {
            conclude_numbers(result);
            result.content = data_type::number;
        } else if (dates_.count() > 0 && dates_.count() * 2 + placeholders_ >= filled_) {
            conclude_dates(result);
            result.content = result.type;
        } else if (logicals_ + placeholders_ == filled_) {
            const bool is_sure = spelt_logicals_ == logicals_;
            result.type = is_sure ? data_type::logical : data_type::text;
            result.other_types = {is_sure ? data_type::text : data_type::logical};
        } else {
            conclude_text(result, are_codes);
        }
        return notation;
    }

private:
    static constexpr std::size_t few_words = 8;

    [[DIALEX_DETAIL_NOINLINE]] void add_word(std::string_view text, std::uint64_t line,
                                             bool digits) {
        constexpr std::size_t enough = 500;
        if (parse_logical(text)) {
            ++logicals_;
            spelt_logicals_ += text.size() > 3 || text[0] == '.' ? 1U : 0U;
        }
        if (digits && is_near_number(text)) {
            near_numbers_.add(text, line);
            return;
        }
        const bool is_known =
            std::find(spellings_.begin(), spellings_.end(), text) != spellings_.end();
        if (!is_known && (is_placeholder(text) || is_unit(text))) {
            ++placeholders_;
            return;
        }
        ++words_;
        identifiers_ += digits && text.find(' ') == npos ? 1U : 0U;
        if (!is_known && spellings_.size() <= few_words) {
            spellings_.push_back(text);
        }
        is_plainly_text_ =
            words_ > enough && spellings_.size() > few_words && words_ * 10 > filled_ * 9;
    }

    /// Placeholders have no vote. Nor have a few words that recur among measurements, which are a
    /// laboratory's own codes. The likes of B1-001 soon show that numbers are names too.
    [[nodiscard]] bool is_numeric(char delimiter) const noexcept {
        const std::size_t numbers = numbers_.count();
        const bool are_measured = numbers_.has_fractions() || limits_ > 0;
        // Between commas, a quoted 1,5 among other text is more often a list than a number.
        const bool are_lists = delimiter == ',' && numbers_.commas() > 0 && words_ > 0;
        const bool are_names = identifiers_ * (are_measured ? 3 : 10) > numbers ||
                               (numbers_.has_codes() && words_ > 0);
        const bool words_are_codes = are_measured && identifiers_ == 0 &&
                                     spellings_.size() <= (std::min)(numbers, few_words);
        return numbers > 0 && numbers >= near_numbers_.count && !are_lists && !are_names &&
               numbers > dates_.count() + (words_are_codes ? 0 : words_);
    }

    void conclude_numbers(column& result) const {
        if (numbers_.has_codes()) {
            result.other_types = {data_type::number};
            result.remark = "digits with leading zeros or a plus, or more than a number holds";
            return;
        }
        result.type = data_type::number;
        result.remark = result.decimal_mark == ',' ? "decimal comma" : "";
        if (not_numbers_.count > 0) {
            result.other_types = {data_type::text};
            result.remark = not_numbers_.describe() + ", which is not a number";
        } else if (numbers_.are_spaced()) {
            result.other_types = {data_type::text};
        }
    }

    void conclude_dates(column& result) const {
        result.type = dates_.has_times() ? data_type::timestamp : data_type::date;
        result.misleading_as_text = dates_.not_iso().count > 0;
        result.remark = result.misleading_as_text ? dates_.not_iso().describe()
                        : not_dates_.count > 0    ? not_dates_.describe() + ", which is not a date"
                                                  : "";
        // 1.2.10 may as well be a version.
        result.other_types.assign(dates_.has_short_years() || not_dates_.count > 0 ? 1 : 0,
                                  data_type::text);
    }

    void conclude_text(column& result, bool are_codes) const {
        const std::size_t numbers = numbers_.count();
        const sighting& spelt = near_numbers_.count > 0 ? near_numbers_ : first_number_;
        if ((near_numbers_.count > 0 || are_codes) &&
            (near_numbers_.count + numbers) * 2 + placeholders_ > filled_) {
            result.misleading_as_text = true;
            result.remark = spelt.describe() + ", which is not a plain number";
        } else if (dates_.count() > numbers) {
            result.remark = not_dates_.describe() + ", which is not a date";
            result.misleading_as_text = dates_.not_iso().count * 4 >= filled_;
        } else if (numbers > 0 && not_numbers_.count > 0) {
            result.remark = not_numbers_.describe() + ", which is not a number";
            result.other_types.assign(numbers * 4 + placeholders_ >= filled_ ? 1 : 0,
                                      data_type::number);
        }
    }

    std::size_t filled_ = 0;
    std::size_t limits_ = 0;
    std::size_t placeholders_ = 0;
    /// Cells that are no number, date or placeholder.
    std::size_t words_ = 0;
    std::size_t identifiers_ = 0;
    std::size_t logicals_ = 0;
    std::size_t spelt_logicals_ = 0;
    /// The first few distinct words.
    std::vector<std::string_view> spellings_;
    bool is_plainly_text_ = false;
    number_survey numbers_;
    date_survey dates_;
    sighting first_number_;
    sighting near_numbers_;
    sighting not_numbers_;
    sighting not_dates_;
};

/// The decimal mark of every column that proves one; section numbers count only if nothing else
/// does. Between commas, one column's decimal comma says nothing of the others.
inline borrowed_mark agreed_mark(std::span<const column_survey> surveys, char delimiter) noexcept {
    for (const bool weak : {false, true}) {
        char agreed = 0;
        for (const column_survey& survey : surveys) {
            const auto [mark, is_weak] = survey.mark(delimiter);
            if (mark == 0 || is_weak != weak) {
                continue;
            }
            if (mark == delimiter || (agreed != 0 && mark != agreed)) {
                return {};
            }
            agreed = mark;
        }
        if (agreed != 0) {
            return {agreed, weak};
        }
    }
    return {};
}

} // namespace dialex::table::detail
