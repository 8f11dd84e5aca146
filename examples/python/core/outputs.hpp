#pragma once

#include "buffers.hpp"
#include "chunk.hpp"
#include "language.hpp"
#include "moments.hpp"
#include "objects.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

/// The NumPy arrays that results are written to.
namespace core {

/// Told of a row of the chunk that fails. It may throw, to stop.
using error_handler = std::function<void(const dialex::error&)>;

class output {
public:
    output() = default;
    output(const output&) = delete;
    output& operator=(const output&) = delete;
    virtual ~output() = default;

    /// Works out a chunk's results, without the GIL.
    virtual void fill(const program& code, const chunk& rows, const error_handler& on_error) = 0;

    /// Gives a row NULL.
    virtual void blank(std::size_t row) = 0;

    /// Ends the call, with the GIL.
    virtual void finish(std::vector<fault>& /*faults*/) {}

    /// Whether it has seen a result of a size at which it cannot hold every integer. Only an output
    /// that was made with `watch` looks.
    [[nodiscard]] virtual bool has_long() const noexcept { return false; }
};

/// Whether a filter keeps each row.
class truth_output final : public output {
public:
    explicit truth_output(const py::buffer& out) : out_(out, true) {}

    void fill(const program& code, const chunk& rows, const error_handler& on_error) override {
        bool* const truths = out_.at(rows.first, rows.table.size());
        std::fill_n(truths, rows.table.size(), false);
        for (const std::size_t row : code.filter(rows.table, std::cref(on_error))) {
            truths[row] = true;
        }
    }

    void blank(std::size_t row) override { *out_.at(row, 1) = false; }

private:
    array_view<bool> out_;
};

/// 1, 0, or -1 for NULL.
class logical_output final : public output {
public:
    explicit logical_output(const py::buffer& out) : out_(out, true) {}

    void fill(const program& code, const chunk& rows, const error_handler& on_error) override {
        numbers_.resize(rows.table.size());
        code.evaluate(rows.table, numbers_, std::cref(on_error));
        std::ranges::transform(numbers_, out_.at(rows.first, numbers_.size()), [](double number) {
            return static_cast<std::int8_t>(int{number > 0} - int{std::isnan(number)});
        });
    }

    void blank(std::size_t row) override { *out_.at(row, 1) = -1; }

private:
    array_view<std::int8_t> out_;
    std::vector<double> numbers_;
};

class number_output final : public output {
public:
    number_output(const py::buffer& out, bool watch) : out_(out, true), watch_(watch) {}

    void fill(const program& code, const chunk& rows, const error_handler& on_error) override {
        const std::span results(out_.at(rows.first, rows.table.size()), rows.table.size());
        code.evaluate(rows.table, results, std::cref(on_error));
        has_long_ = has_long_ || (watch_ && std::ranges::any_of(results, [](double number) {
                                      return std::abs(number) >= 0x1p53;
                                  }));
    }

    void blank(std::size_t row) override {
        *out_.at(row, 1) = std::numeric_limits<double>::quiet_NaN();
    }

    [[nodiscard]] bool has_long() const noexcept override { return has_long_; }

private:
    array_view<double> out_;
    bool watch_;
    bool has_long_ = false;
};

/// Dates or timestamps, as the ticks of datetime64[ns]. The empty date is NaT.
class moment_output final : public output {
public:
    explicit moment_output(const py::buffer& out) : out_(out, true) {}

    void fill(const program& code, const chunk& rows, const error_handler& on_error) override {
        values_.resize(rows.table.size());
        std::map<std::size_t, dialex::error> by_row;
        code.evaluate(rows.table, values_,
                      [&](const dialex::error& cause) { by_row.emplace(*cause.row(), cause); });
        std::int64_t* const ticks = out_.at(rows.first, values_.size());
        for (std::size_t i = 0; i < values_.size(); ++i) {
            try {
                ticks[i] = ticks_of(values_[i]);
            } catch (dialex::error& cause) {
                cause.set_row(i);
                by_row.emplace(i, cause);
            }
        }
        for (const auto& [row, cause] : by_row) {
            on_error(cause);
        }
    }

    void blank(std::size_t row) override { *out_.at(row, 1) = not_a_time; }

private:
    static std::int64_t ticks_of(const dialex::value& result) {
        dialex::timestamp moment;
        if (result.holds<dialex::calendar_date>()) {
            moment.date = result.get<dialex::calendar_date>();
        } else if (!result.is_null()) {
            moment = result.get<dialex::timestamp>();
        }
        if (moment.date.empty()) {
            return not_a_time;
        }
        constexpr std::int64_t per_millisecond = 1'000'000;
        constexpr std::int64_t first_day = dialex::calendar_date::from_unix_day(0).julian_day;
        const std::int64_t milliseconds =
            (moment.date.julian_day - first_day) * 86'400'000 + moment.time.milliseconds;
        if (std::abs(milliseconds) > INT64_MAX / per_millisecond) {
            dialex::fail(dialex::error_kind::overflow,
                         "datetime64[ns] cannot hold " + to_string(result) + "; dtype=object can");
        }
        return milliseconds * per_millisecond;
    }

    array_view<std::int64_t> out_;
    value_list values_;
};

/// Python's objects, from results of the type `dialex::value` or `std::string`.
template <class Result>
class object_output final : public output {
public:
    object_output(const py::buffer& out, const converter& convert, bool watch)
        : out_(out, true), convert_(convert), results_(out_.size()), is_blank_(out_.size()),
          watch_(watch) {}

    void fill(const program& code, const chunk& rows, const error_handler& on_error) override {
        filled_ = rows.first + rows.table.size();
        code.evaluate(rows.table, std::span(results_).subspan(rows.first), std::cref(on_error));
    }

    void blank(std::size_t row) override { is_blank_.at(row) = true; }

    void finish(std::vector<fault>& faults) override {
        void** const objects = out_.at(0, filled_);
        for (std::size_t row = 0; row < filled_; ++row) {
            try {
                if (!is_blank_[row]) {
                    PyObject* const made = object_of(results_[row]).release().ptr();
                    py::handle(static_cast<PyObject*>(std::exchange(objects[row], made))).dec_ref();
                }
            } catch (const dialex::error& cause) {
                faults.push_back({row, cause});
            }
        }
    }

    [[nodiscard]] bool has_long() const noexcept override { return has_long_; }

private:
    py::object object_of(const dialex::value& result) {
        if (watch_ && result.type() == dialex::data_type::decimal) {
            const auto number = result.get<dialex::decimal>();
            has_long_ = has_long_ || number > INT64_MAX || number < -INT64_MAX;
        }
        return result.holds<std::string_view>() ? shared_str(result.get<std::string_view>())
                                                : convert_.to_object(result);
    }
    py::object object_of(const std::string& result) { return shared_str(result); }

    /// Rows of a few classes share their strs, which saves most of the time and the memory.
    py::object shared_str(std::string_view text) {
        auto& [known, str] = recent_[std::hash<std::string_view>{}(text) % recent_.size()];
        if (!str || known != text) {
            str = convert_.to_str(text);
            known = text;
        }
        return str;
    }

    /// Of `PyObject*`.
    array_view<void*> out_;
    converter convert_;
    std::vector<Result> results_;
    std::vector<bool> is_blank_;
    bool watch_;
    bool has_long_ = false;
    std::size_t filled_ = 0;
    std::array<std::pair<std::string_view, py::object>, 256> recent_;
};

} // namespace core
