#pragma once

#include <dialex/table/csv_options.hpp>
#include <dialex/table/dates.hpp>
#include <dialex/table/error.hpp>
#include <dialex/table/numbers.hpp>
#include <dialex/table/reader.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

/// Works out a CSV column's type and notation from its first cells.
namespace dialex::table::detail {

/// How many cells were of some kind, and the first of them.
struct sighting {
    std::size_t count = 0;
    std::string_view cell;
    std::uint64_t line = 0;

    void add(std::string_view text, std::uint64_t at) noexcept {
        if (count++ == 0) {
            cell = text;
            line = at;
        }
    }
    [[nodiscard]] std::string describe() const {
        return "line " + std::to_string(line) + " holds " + excerpt(cell);
    }
};

/// How to read the cells of one column.
struct csv_notation {
    /// Whether numbers are common enough here to be respelt for a dialect that reads text.
    bool has_numbers = false;
    bool has_serial_dates = false;
    std::optional<date_order> order;
    /// Why the column cannot be read as numbers, or as dates, until an option is set.
    std::optional<read_error> number_doubt;
    std::optional<read_error> date_doubt;
};

/// A number with something round it, such as (12), 12-, $12, 12% or 12 kg; or in full-width digits.
inline bool is_decorated_number(std::string_view text) {
    const std::string_view before = take_while(text, [](char c) { return !is_digit(c); });
    const std::string_view number =
        take_while(text, [](char c) { return is_digit(c) || c == '.' || c == ','; });
    const auto is_sign = [](char c) { return c == '(' || c == '$' || c == '-' || !is_ascii(c); };
    if (number.empty()) {
        return before.starts_with("\xEF\xBC") && before.size() > 2 && before[2] >= '\x90' &&
               before[2] <= '\x99';
    }
    const bool has_unit = text.size() <= 4 && text.find_first_of(" %)-\xC2\xE2") == 0 &&
                          std::none_of(text.begin(), text.end(), is_digit);
    return before.size() <= 4 && std::all_of(before.begin(), before.end(), is_sign) &&
           (has_unit || (text.empty() && !before.empty()));
}

class column_survey {
public:
    /// `text` is trimmed, and outlives the survey.
    void add(std::string_view text, std::uint64_t line) {
        if (text.empty()) {
            return;
        }
        if (++filled_ == 1) {
            starts_with_label_ = std::none_of(text.begin(), text.end(), is_digit);
        }
        if (add_number(text, line)) {
            not_dates_.add(text, line);
            return;
        }
        not_numbers_.add(text, line);
        if (!add_date(text, line)) {
            not_dates_.add(text, line);
        }
        if (parse_logical(text)) {
            ++logicals_;
            spelt_logicals_ += equal_ignoring_case(text, "true") ||
                                       equal_ignoring_case(text, "false") || text[0] == '.'
                                   ? 1U
                                   : 0U;
        }
        words_ += std::any_of(text.begin(), text.end(), is_letter) ? 1U : 0U;
        if (is_decorated_number(text)) {
            decorated_.add(text, line);
        }
    }

    [[nodiscard]] bool is_blank() const noexcept { return filled_ == 0; }

    /// The decimal mark that this column's own cells prove, or 0.
    [[nodiscard]] char proven_mark(char delimiter) const noexcept {
        if (!has_numbers() || (points_.count == 0 && commas_.count == 0)) {
            return 0;
        }
        // Between commas, a quoted 1,5 among other text is more often a list than a number.
        const bool plausible = delimiter != ',' || not_numbers_.count == 0;
        return points_.count == 0 && plausible ? ',' : '.';
    }

    /// Sets the type of `result`. `file_mark` is the one that the other columns agree on.
    csv_notation conclude(column& result, const csv_options& options, char delimiter,
                          char file_mark) const {
        const char own_mark = proven_mark(delimiter);
        const char mark = options.decimal_mark.value_or(own_mark != 0 ? own_mark : file_mark);
        result.decimal_mark = mark != 0 ? mark : '.';
        csv_notation notation;
        notation.has_numbers = has_numbers();
        if (mark == 0 && either_.count > 0 && has_numbers()) {
            notation.number_doubt = doubt(fault::decimal_mark, result, either_,
                                          "whose comma may mark decimals or thousands");
        }
        conclude_dates(notation, result, options);
        conclude_type(result);
        return notation;
    }

private:
    [[nodiscard]] bool has_numbers() const noexcept {
        return filled_ - not_numbers_.count >= words_;
    }

    bool add_number(std::string_view text, std::uint64_t line) {
        const bool has_comma = text.find(',') != npos;
        const bool with_point = parse_number(text, '.').has_value();
        const bool is_whole = with_point && !has_comma && text.find('.') == npos;
        const bool with_comma = is_whole || parse_number(text, ',');
        if (with_point && with_comma) {
            if (has_comma) {
                either_.add(text, line);
            }
        } else if (with_point) {
            points_.add(text, line);
        } else if (with_comma) {
            (has_comma ? commas_ : grouped_).add(text, line);
        }
        // A double would lose the zeros of 0071, or the end of a long serial number.
        const bool padded = text.size() > 1 && text[0] == '0' && is_digit(text[1]);
        has_codes_ = has_codes_ || (is_whole && (padded || text.size() > 15));
        return with_point || with_comma;
    }

    bool add_date(std::string_view text, std::uint64_t line) {
        const auto date = scan_date(text);
        if (!date) {
            return false;
        }
        const auto day_first = date->resolve(date_order::day_month_year, 2000);
        const auto month_first = date->resolve(date_order::month_day_year, 2000);
        if (!day_first && !month_first) {
            return false;
        }
        if (day_first != month_first) {
            (!month_first ? day_first_ : !day_first ? month_first_ : unordered_).add(text, line);
        }
        if (date->has_short_year()) {
            short_years_.add(text, line);
        }
        if (text.size() < 10 || date->digits[0] != 4 || text[4] != '-' || text[7] != '-') {
            not_iso_.add(text, line);
        }
        has_times_ = has_times_ || date->has_time;
        return true;
    }

    static read_error doubt(fault cause, const column& about, const sighting& example,
                            const std::string& why) {
        return {cause, "column " + about.name + ": " + example.describe() + ", " + why};
    }

    void conclude_dates(csv_notation& notation, const column& about,
                        const csv_options& options) const {
        const bool dotted = unordered_.cell.substr(0, 3).find('.') != npos;
        notation.order = options.date_order;
        if (notation.order) {
            // The option settles it.
        } else if (day_first_.count > 0 && month_first_.count > 0) {
            notation.date_doubt = doubt(fault::date_order, about, day_first_,
                                        "with the day first, but " + month_first_.describe());
        } else if (month_first_.count > 0) {
            notation.order = date_order::month_day_year;
        } else if (day_first_.count > 0 || dotted) {
            notation.order = date_order::day_month_year;
        } else if (unordered_.count > 0) {
            notation.date_doubt = doubt(fault::date_order, about, unordered_,
                                        "which may start with the day or the month");
        }
        if (!notation.date_doubt && short_years_.count > 0 && !options.epoch) {
            notation.date_doubt =
                doubt(fault::century, about, short_years_, "whose year has no century");
        }
    }

    void conclude_type(column& result) const {
        const bool comma = result.decimal_mark == ',';
        const sighting& misfit = not_numbers_.count > 0 ? not_numbers_
                                 : comma                ? points_
                                 : commas_.count > 0    ? commas_
                                                        : grouped_;
        if (filled_ == 0) {
            result.other_types = {data_type::number, data_type::date, data_type::timestamp,
                                  data_type::logical};
            result.remark = "blank in the first rows";
        } else if (misfit.count == 0 && has_codes_) {
            result.other_types = {data_type::number};
            result.remark = "digits with leading zeros, or more than a number holds";
        } else if (misfit.count == 0) {
            result.type = data_type::number;
            result.remark = comma ? "decimal comma" : "";
        } else if (not_dates_.count == 0) {
            result.type = has_times_ ? data_type::timestamp : data_type::date;
            result.misleading_as_text = not_iso_.count > 0;
            result.remark = result.misleading_as_text ? not_iso_.describe() : "";
            // 1.2.10 may as well be a version.
            result.other_types.assign(short_years_.count > 0 ? 1 : 0, data_type::text);
        } else if (spelt_logicals_ == filled_) {
            result.type = data_type::logical;
            result.other_types = {data_type::text};
        } else if (logicals_ == filled_) {
            result.other_types = {data_type::logical};
        } else if (decorated_.count > 0 &&
                   (decorated_.count + filled_ - not_numbers_.count) * 2 > filled_) {
            result.misleading_as_text = true;
            result.remark = decorated_.describe() + ", which is not a plain number";
        } else if (starts_with_label_ && not_numbers_.count == 1 && filled_ > 3) {
            result.misleading_as_text = true;
            result.remark = misfit.describe() + ", which may be a unit or part of the header";
        } else if (not_dates_.count < not_numbers_.count) {
            result.remark = not_dates_.describe() + ", which is not a date";
        } else if (not_numbers_.count < filled_) {
            result.remark = misfit.describe() + ", which is not a number";
        }
    }

    std::size_t filled_ = 0;
    std::size_t words_ = 0;
    std::size_t logicals_ = 0;
    std::size_t spelt_logicals_ = 0;
    bool starts_with_label_ = false;
    bool has_codes_ = false;
    bool has_times_ = false;
    sighting not_numbers_;
    sighting points_;  ///< 12.5
    sighting commas_;  ///< 12,5
    sighting either_;  ///< 1,234
    sighting grouped_; ///< 1.234.567
    sighting decorated_;
    sighting not_dates_;
    sighting not_iso_;
    sighting day_first_;
    sighting month_first_;
    sighting unordered_;
    sighting short_years_;
};

/// The decimal mark of every column that proves one, or 0. Between commas, one column's decimal
/// comma says nothing of the others.
inline char agreed_mark(std::span<const column_survey> surveys, char delimiter) noexcept {
    char agreed = 0;
    for (const column_survey& survey : surveys) {
        const char mark = survey.proven_mark(delimiter);
        if (mark == delimiter || (mark != 0 && agreed != 0 && mark != agreed)) {
            return 0;
        }
        agreed = mark != 0 ? mark : agreed;
    }
    return agreed;
}

} // namespace dialex::table::detail
