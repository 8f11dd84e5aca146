#pragma once

#include <dialex/support/platform.hpp>
#include <dialex/table/csv/options.hpp>
#include <dialex/table/csv/sample.hpp>
#include <dialex/table/dates.hpp>
#include <dialex/table/error.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <string_view>

/// How a CSV column spells its dates.
namespace dialex::table::detail {

/// Whether the text starts as YYYY-MM-DD does.
inline bool has_iso_shape(std::string_view text) noexcept {
    return text.size() >= 10 && text[4] == '-' && text[7] == '-' && is_digit(text[0]) &&
           is_digit(text[9]) && !text.starts_with("0000");
}

struct date_notation {
    /// Unset until a cell shows it.
    std::optional<date_order> order;
    std::optional<int> epoch;
    /// Whether the likes of 24/01/31 might be in another order.
    bool doubts_short_years = false;
    /// Why the column cannot be read as dates until an option is set.
    std::optional<read_error> doubt;

    /// Three numbers with a year of four digits, in a known order, and perhaps a time. Empty if
    /// `read` has to look at it.
    [[nodiscard, DIALEX_DETAIL_FLATTEN]] timestamp
    read_quickly(std::string_view text) const noexcept {
        const std::size_t size = text.size();
        const int first = take_integer(text, 1, 4);
        const bool year_leads = size - text.size() == 4;
        const char separator = text.empty() ? '\0' : text[0];
        const auto take_part = [&](std::size_t least, std::size_t most) {
            if (text.empty() || text[0] != separator) {
                return -1;
            }
            text.remove_prefix(1);
            return take_integer(text, least, most);
        };
        const int second = take_part(1, 2);
        const int third = year_leads ? take_part(1, 2) : take_part(4, 4);
        const calendar_date date =
            separator < '-' || separator > '/'    ? calendar_date{}
            : year_leads                          ? calendar_date::from_parts(first, second, third)
            : order == date_order::day_month_year ? calendar_date::from_parts(third, second, first)
            : order == date_order::month_day_year ? calendar_date::from_parts(third, first, second)
                                                  : calendar_date{};
        if (text.empty() || date.empty()) {
            return {date, {}};
        }
        const auto time = take(text, " ") || take(text, "T") ? take_time(text) : std::nullopt;
        return time && (text.empty() || text == "Z") ? timestamp{date, *time} : timestamp{};
    }

    /// Nothing if it is no date, or if `said` tells why it cannot be read as one.
    std::optional<timestamp> read(std::string_view text, objection& said) {
        if (const timestamp usual = read_quickly(text); !usual.date.empty()) {
            return usual;
        }
        const auto date = scan_date(text);
        if (!date) {
            return std::nullopt;
        }
        const int century = epoch.value_or(2000);
        if (!order && !date->order) {
            const auto day_first = date->resolve(date_order::day_month_year, century);
            const auto month_first = date->resolve(date_order::month_day_year, century);
            if (day_first && month_first && day_first != month_first) {
                said = {concern::date_order, "may start with the day or the month"};
                return std::nullopt;
            }
            if (day_first != month_first) {
                order = day_first ? date_order::day_month_year : date_order::month_day_year;
            }
        }
        const auto moment = date->resolve(order.value_or(date_order::day_month_year), century);
        if (!moment && (date->resolve(date_order::day_month_year, century) ||
                        date->resolve(date_order::month_day_year, century))) {
            said = {concern::date_order, "is not in the order of the other dates"};
        }
        if (moment && date->has_short_year()) {
            if (!epoch) {
                said = {concern::century, "has no century"};
                return std::nullopt;
            }
            if (doubts_short_years && !date->order) {
                said = {concern::date_order,
                        order == date_order::year_month_day
                            ? "is read with the year first, but that might be last"
                            : "is read with the year last, but that might be first"};
            }
        }
        return moment;
    }
};

class date_survey {
public:
    /// Whether `text` is a date in some notation.
    bool add(std::string_view text, std::uint64_t line) {
        const auto date = scan_date(text);
        if (!date) {
            return false;
        }
        const auto day_first = date->resolve(date_order::day_month_year, 2000);
        const auto month_first =
            date->order ? day_first : date->resolve(date_order::month_day_year, 2000);
        const bool is_open = !date->order && date->has_short_year();
        const auto year_first =
            is_open ? date->resolve(date_order::year_month_day, 2000) : std::nullopt;
        if (!day_first && !month_first && !year_first) {
            return false;
        }
        if (day_first != month_first) {
            (!month_first ? day_first_ : !day_first ? month_first_ : unordered_).add(text, line);
        }
        if (!date->order) {
            ++open_;
            is_dotted_ = is_dotted_ && text.substr(0, 3).find('.') != npos;
            year_first_.add(year_first ? date->parts[0] : -1);
            year_last_.add(day_first || month_first ? date->parts[2] : -1);
        }
        if (date->has_short_year()) {
            short_years_.add(text, line);
        }
        if (!has_iso_shape(text)) {
            not_iso_.add(text, line);
        }
        has_times_ = has_times_ || date->has_time;
        ++count_;
        return true;
    }

    [[nodiscard]] std::size_t count() const noexcept { return count_; }
    [[nodiscard]] bool has_times() const noexcept { return has_times_; }
    [[nodiscard]] bool has_short_years() const noexcept { return short_years_.count > 0; }
    [[nodiscard]] const sighting& not_iso() const noexcept { return not_iso_; }

    [[nodiscard]] date_notation conclude(const column& about, const csv_options& options) const {
        date_notation notation{.order = options.date_order, .epoch = options.epoch, .doubt = {}};
        if (!notation.order) {
            choose_order(notation, about);
        }
        if (!notation.doubt && has_short_years() && !options.epoch) {
            notation.doubt = short_years_.doubt(fault::century, about, "whose year has no century");
        }
        return notation;
    }

private:
    /// The years that one reading of the cells gives.
    struct years {
        std::size_t count = 0;
        int least = (std::numeric_limits<int>::max)();
        int most = 0;

        void add(int year) noexcept {
            if (year >= 0) {
                ++count;
                // 99 and 00 are neighbours.
                least = (std::min)(least, (year + 50) % 100);
                most = (std::max)(most, (year + 50) % 100);
            }
        }
        [[nodiscard]] int spread() const noexcept { return most - least; }
    };

    /// Where the year could be at either end, it is taken to be the part that varies less.
    void choose_order(date_notation& notation, const column& about) const {
        const bool is_open = open_ > 0 && year_first_.count == open_;
        const bool must_lead = is_open && year_last_.count < open_;
        const bool is_told = day_first_.count + month_first_.count > 0;
        const bool leads = is_open && is_told && year_first_.spread() < year_last_.spread();
        notation.doubts_short_years =
            is_open && !must_lead && !(is_dotted_ && year_last_.spread() < year_first_.spread());
        if (must_lead || leads) {
            notation.order = date_order::year_month_day;
        } else if (day_first_.count > 0 && month_first_.count > 0) {
            notation.doubt = day_first_.doubt(fault::date_order, about,
                                              "with the day first, but " + month_first_.describe());
        } else if (month_first_.count > 0) {
            notation.order = date_order::month_day_year;
        } else if (day_first_.count > 0 || (open_ > 0 && is_dotted_)) {
            notation.order = date_order::day_month_year;
        } else if (unordered_.count > 0) {
            notation.doubt = unordered_.doubt(fault::date_order, about,
                                              "which may start with the day or the month");
        }
    }

    std::size_t count_ = 0;
    /// Those whose spelling does not show their order.
    std::size_t open_ = 0;
    bool has_times_ = false;
    bool is_dotted_ = true;
    years year_first_;
    years year_last_;
    sighting not_iso_;
    sighting day_first_;
    sighting month_first_;
    sighting unordered_;
    sighting short_years_;
};

} // namespace dialex::table::detail
