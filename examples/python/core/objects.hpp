#pragma once

#include "buffers.hpp"
#include "letters.hpp"
#include "moments.hpp"

#include <dialex/advantage/prebuilt.hpp>

#include <pybind11/pybind11.h>

#include <datetime.h>

#include <cmath>
#include <cstddef>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace core {

/// Converts between Python's objects and the library's values; all of it needs the GIL. What cannot
/// be converted throws `dialex::error`, with a message in ASCII.
///
/// It does the common cases itself, and leaves the rest to two functions, which refuse with a
/// TypeError or a ValueError. `simplify` makes a common object of any other, with bytes for a text
/// and a tuple of its digits for an exact number. `decode` makes a str of bytes. `simplify` sees
/// every time that has a zone, and with `shows_letters` every text that is not ASCII.
class converter {
public:
    converter(std::string codec, bool shows_letters, py::function simplify, py::function decode)
        : codec_(std::move(codec)), shows_letters_(shows_letters), simplify_(std::move(simplify)),
          decode_(std::move(decode)) {
        PyDateTime_IMPORT;
        if (PyDateTimeAPI == nullptr) {
            throw py::error_already_set();
        }
    }

    /// Adds one value, or none if it throws.
    void append(py::handle cell, reading as, value_list& to) const {
        if (!append_common(cell.ptr(), as, to) &&
            !append_simplified(ask(simplify_, cell), as, to)) {
            dialex::fail(dialex::error_kind::type, "its type cannot be read");
        }
    }

    [[nodiscard]] dialex::value from_utf8(std::string_view text) const {
        const py::object decoded = stolen(PyUnicode_DecodeUTF8(text.data(), ssize(text), nullptr));
        if (!decoded) {
            dialex::fail(dialex::error_kind::illegal_value, "it is not UTF-8");
        }
        value_list one;
        append(decoded, {}, one);
        return std::move(one.back());
    }

    [[nodiscard]] py::object to_str(std::string_view text) const {
        const char* const codec = is_ascii(text) ? nullptr : codec_.c_str();
        py::object decoded = stolen(PyUnicode_Decode(text.data(), ssize(text), codec, nullptr));
        return decoded ? decoded : ask(decode_, py::bytes(text.data(), text.size()));
    }

    /// The empty date is None.
    [[nodiscard]] py::object to_object(const dialex::value& result) const {
        switch (result.type()) {
        case dialex::data_type::logical: return py::bool_(result.get<bool>());
        case dialex::data_type::number: return py::float_(result.get<double>());
        case dialex::data_type::decimal: return exact_object(result);
        case dialex::data_type::text: return to_str(result.get<std::string_view>());
        case dialex::data_type::raw: {
            const std::string_view bytes = result.get<dialex::raw_view>().bytes;
            return py::bytes(bytes.data(), bytes.size());
        }
        case dialex::data_type::date: {
            const auto day = result.get<dialex::calendar_date>();
            return day.empty() ? py::none()
                               : checked(PyDate_FromDate(day.year(), day.month(), day.day()));
        }
        case dialex::data_type::timestamp: {
            const auto [day, time] = result.get<dialex::timestamp>();
            const clock_face at(time);
            return day.empty() ? py::none()
                               : checked(PyDateTime_FromDateAndTime(day.year(), day.month(),
                                                                    day.day(), at.hour, at.minute,
                                                                    at.second, at.microsecond));
        }
        case dialex::data_type::time: {
            const clock_face at(result.get<dialex::time_of_day>());
            return checked(PyTime_FromTime(at.hour, at.minute, at.second, at.microsecond));
        }
        default: return py::none();
        }
    }

private:
    struct clock_face {
        explicit clock_face(dialex::time_of_day time) noexcept
            : hour(time.milliseconds / 3'600'000), minute(time.milliseconds / 60'000 % 60),
              second(time.milliseconds / 1000 % 60), microsecond(time.milliseconds % 1000 * 1000) {}

        int hour, minute, second, microsecond;
    };

    /// An int if it is whole, a float if that prints as the same number, and else a Decimal.
    static py::object exact_object(const dialex::value& number) {
        const std::string digits = to_string(number);
        if (digits.find('.') == digits.npos) {
            return checked(PyLong_FromString(digits.c_str(), nullptr, 10));
        }
        py::object nearest = py::float_(number.get<double>());
        if (digits.size() <= std::numeric_limits<double>::digits10 ||
            dialex::decimal::parse(std::string(py::repr(nearest))) ==
                number.get<dialex::decimal>()) {
            return nearest;
        }
        return py::module_::import("decimal").attr("Decimal")(digits);
    }

    static bool has_zone(PyObject* cell) noexcept {
        return (PyDateTime_CheckExact(cell) && PyDateTime_DATE_GET_TZINFO(cell) != Py_None) ||
               (PyTime_CheckExact(cell) && PyDateTime_TIME_GET_TZINFO(cell) != Py_None);
    }

    static dialex::time_of_day time_at(int hour, int minute, int second, int microsecond) noexcept {
        return {((hour * 60 + minute) * 60 + second) * 1000 + microsecond / 1000};
    }

    static Py_ssize_t ssize(std::string_view text) noexcept {
        return static_cast<Py_ssize_t>(text.size());
    }

    static py::object checked(PyObject* made) {
        if (made == nullptr) {
            throw py::error_already_set();
        }
        return py::reinterpret_steal<py::object>(made);
    }

    /// Null if a codec has refused.
    static py::object stolen(PyObject* made) {
        if (made == nullptr && PyErr_ExceptionMatches(PyExc_UnicodeError) != 0) {
            PyErr_Clear();
            return {};
        }
        return checked(made);
    }

    static py::object ask(const py::function& helper, py::handle about) {
        try {
            return helper(about);
        } catch (const py::error_already_set& refusal) {
            const bool is_type = refusal.matches(PyExc_TypeError);
            if (!is_type && !refusal.matches(PyExc_ValueError)) {
                throw;
            }
            dialex::fail(is_type ? dialex::error_kind::type : dialex::error_kind::illegal_value,
                         std::string(py::str(refusal.value())));
        }
    }

    bool append_simplified(const py::object& cell, reading as, value_list& to) const {
        if (!py::isinstance<py::tuple>(cell)) {
            return append_common(cell.ptr(), as, to);
        }
        const auto exact = dialex::decimal::parse(std::string(py::str(py::tuple(cell)[0])));
        if (!exact) {
            dialex::fail(dialex::error_kind::overflow, "the number is too large");
        }
        to.emplace_back(*exact);
        return true;
    }

    bool append_common(PyObject* cell, reading as, value_list& to) const {
        if (PyUnicode_CheckExact(cell)) {
            if (PyUnicode_IS_COMPACT_ASCII(cell)) {
                to.emplace_back(
                    std::string_view(static_cast<const char*>(PyUnicode_DATA(cell)),
                                     static_cast<std::size_t>(PyUnicode_GET_LENGTH(cell))));
                return true;
            }
            const py::object bytes =
                shows_letters_ ? py::object()
                               : stolen(PyUnicode_AsEncodedString(cell, codec_.c_str(), nullptr));
            return bytes && append_common(bytes.ptr(), as, to);
        }
        if (has_zone(cell)) {
            return false;
        }
        if (PyFloat_CheckExact(cell)) {
            const double number = PyFloat_AS_DOUBLE(cell);
            to.emplace_back(std::isnan(number) ? std::nullopt : std::optional(number));
        } else if (PyBool_Check(cell)) {
            to.emplace_back(cell == Py_True);
        } else if (PyLong_CheckExact(cell)) {
            return append_int(cell, to);
        } else if (PyBytes_CheckExact(cell)) {
            to.emplace_back(std::string_view(PyBytes_AS_STRING(cell),
                                             static_cast<std::size_t>(PyBytes_GET_SIZE(cell))));
        } else if (PyDate_CheckExact(cell)) {
            to.emplace_back(day_of(cell));
        } else if (PyDateTime_CheckExact(cell)) {
            const dialex::time_of_day time =
                time_at(PyDateTime_DATE_GET_HOUR(cell), PyDateTime_DATE_GET_MINUTE(cell),
                        PyDateTime_DATE_GET_SECOND(cell), PyDateTime_DATE_GET_MICROSECOND(cell));
            const dialex::timestamp moment{day_of(cell), time};
            if (!can_be_read(moment, as)) {
                throw refusal_of(moment);
            }
            append_moment(moment, as, to);
        } else if (PyTime_CheckExact(cell)) {
            to.emplace_back(
                time_at(PyDateTime_TIME_GET_HOUR(cell), PyDateTime_TIME_GET_MINUTE(cell),
                        PyDateTime_TIME_GET_SECOND(cell), PyDateTime_TIME_GET_MICROSECOND(cell)));
        } else if (cell == Py_None) {
            to.emplace_back();
        } else {
            return false;
        }
        return true;
    }

    static bool append_int(PyObject* cell, value_list& to) {
        int overflow = 0;
        const long long whole = PyLong_AsLongLongAndOverflow(cell, &overflow);
        // A decimal rounds the least one.
        if (overflow != 0 || whole == (std::numeric_limits<long long>::min)()) {
            return false;
        }
        to.emplace_back(whole);
        return true;
    }

    static dialex::calendar_date day_of(PyObject* date) noexcept {
        return dialex::calendar_date::from_parts(
            PyDateTime_GET_YEAR(date), PyDateTime_GET_MONTH(date), PyDateTime_GET_DAY(date));
    }

    std::string codec_;
    bool shows_letters_;
    py::function simplify_;
    py::function decode_;
};

} // namespace core
