#pragma once

#include "chunk.hpp"

#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>

/// Python and NumPy have one type for what the library tells apart as dates and timestamps.
namespace core {

/// What a moment is to an expression.
enum class reading : std::uint8_t { timestamp, date, date_at_midnight };

inline bool can_be_read(dialex::timestamp moment, reading as) noexcept {
    return !moment.date.empty() && (as != reading::date || moment.time.milliseconds == 0);
}

inline dialex::error refusal_of(dialex::timestamp moment) {
    return {dialex::error_kind::illegal_value,
            moment.date.empty()
                ? "it is outside the years 1 to 9999"
                : "it has a time of day, but is read as a date; drop that with .dt.normalize(), or "
                  "in Advantage with TSTOD, or keep it there with COALESCE(x, STOTS(''))"};
}

/// An empty one is NULL.
inline void append_moment(dialex::timestamp moment, reading as, value_list& to) {
    if (moment.date.empty()) {
        to.emplace_back();
    } else if (as != reading::timestamp && moment.time.milliseconds == 0) {
        to.emplace_back(moment.date);
    } else {
        to.emplace_back(moment);
    }
}

/// How datetime64 spells NULL.
inline constexpr std::int64_t not_a_time = (std::numeric_limits<std::int64_t>::min)();

/// A chunk's moments, in the type that a `reading` gives them.
class moment_cells {
public:
    explicit moment_cells(reading as) : as_(as) {}

    /// `read(i, moment)` sets a row's moment, or gives false for NULL. One that is outside the
    /// calendar is empty.
    template <class Read>
    void bind(chunk& rows, std::size_t field, Read read) {
        timestamps_.resize(rows.table.size());
        present_.reset(timestamps_.size()).keep([&](std::size_t i) {
            const bool is_present = read(i, timestamps_[i] = {});
            if (is_present && !can_be_read(timestamps_[i], as_)) {
                rows.faults.push_back({rows.first + i, refusal_of(timestamps_[i]), field});
            }
            return is_present;
        });
        if (as_ == reading::timestamp) {
            rows.table.bind(field, timestamps_.data(), stride, present_.validity());
        } else if (as_ == reading::date) {
            rows.table.bind(field, &timestamps_.at(0).date, stride, present_.validity());
        } else {
            values_.clear();
            for (const dialex::timestamp moment : timestamps_) {
                append_moment(moment, as_, values_);
            }
            rows.table.bind(field, values_.data());
        }
    }

private:
    static constexpr std::size_t stride = sizeof(dialex::timestamp);

    reading as_;
    std::vector<dialex::timestamp> timestamps_;
    presence present_;
    value_list values_;
};

} // namespace core
