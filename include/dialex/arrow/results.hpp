#pragma once

#include <dialex/arrow/array_builder.hpp>
#include <dialex/rows/columns.hpp>
#include <dialex/rows/ranges.hpp>
#include <dialex/rows/sink.hpp>
#include <dialex/support/math.hpp>
#include <dialex/values/printing.hpp>
#include <dialex/values/report.hpp>
#include <dialex/values/value.hpp>

#include <charconv>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

namespace dialex::arrow {
namespace detail {

using namespace dialex::detail;

/// A parsed or a typed program.
template <class P>
concept column_program = requires(const P& program, const columns& rows) {
    typename P::row_type;
    { program.result_type() } -> std::same_as<data_type>;
    program.filter(rows);
};

/// Whether results come as doubles, with NaN for NULL.
constexpr bool is_counted(data_type type) noexcept {
    return type == data_type::logical || type == data_type::number || type == data_type::decimal;
}

inline result array_of_numbers(std::vector<double> numbers, data_type type, std::string name) {
    const std::size_t rows = numbers.size();
    array_builder made(rows, bitmap_of(rows, [&](std::size_t i) { return !is_nan(numbers[i]); }));
    if (type != data_type::logical) {
        made.add(std::move(numbers));
        return std::move(made).finish("g", std::move(name));
    }
    made.add(bitmap_of(rows, [&](std::size_t i) { return numbers[i] == 1; }));
    return std::move(made).finish("b", std::move(name));
}

inline bool is_utf8(std::string_view text) noexcept {
    while (!text.empty()) {
        const character first = first_character(text);
        if (!first.valid) {
            return false;
        }
        text.remove_prefix(first.size);
    }
    return true;
}

inline constexpr std::int32_t day_milliseconds = 86'400'000;

inline constexpr const char* rounded_integer =
    "the result is an integer that would be rounded: make the expression give it as text";

/// Unsigned integers from here on are decimals only to the nearest ten.
inline bool may_be_rounded(const value& result) {
    const double size = result.type() == data_type::decimal ? absolute(result.get<double>()) : 0;
    return size >= 0x1p63 && size <= 0x1p64 && result.get<decimal>().exponent() > 0;
}

/// Makes a result what its array will hold. Gives the reason if no valid array can, or null.
inline const char* prepare(value& each, data_type type) {
    if (may_be_rounded(each)) {
        return rounded_integer;
    }
    if (type == data_type::any && !each.is_null() && each.type() != data_type::text) {
        each = to_string(each);
    }
    if (each.type() == data_type::text && !is_utf8(each.get<std::string_view>())) {
        return "the result is not UTF-8, which Arrow's text must be: it has a mark, or a part of a "
               "character";
    }
    if (each.type() == data_type::time) {
        const std::int32_t time = each.get<time_of_day>().milliseconds;
        return time < 0 || time >= day_milliseconds ? "the result is a time outside the day"
                                                    : nullptr;
    }
    if ((each.type() == data_type::date && each.get<calendar_date>().empty()) ||
        (each.type() == data_type::timestamp && each.get<timestamp>().date.empty())) {
        each = nullptr;
    }
    return nullptr;
}

inline std::string_view bytes_in(const value& held) {
    return held.is_null()                  ? std::string_view()
           : held.type() == data_type::raw ? held.get<raw_view>().bytes
                                           : held.get<std::string_view>();
}

template <class Offset>
void add_texts(array_builder& made, std::span<const value> results, std::size_t size) {
    std::vector<Offset> offsets(results.size() + 1);
    std::vector<char> bytes;
    bytes.reserve(size);
    for (std::size_t row = 0; row < results.size(); ++row) {
        const std::string_view text = bytes_in(results[row]);
        bytes.insert(bytes.end(), text.begin(), text.end());
        offsets[row + 1] = static_cast<Offset>(bytes.size());
    }
    made.add(std::move(offsets));
    made.add(std::move(bytes));
}

inline std::int32_t arrow_cell(calendar_date date) noexcept {
    return date.julian_day - calendar_date::from_unix_day(0).julian_day;
}

inline std::int32_t arrow_cell(time_of_day time) noexcept {
    return time.milliseconds;
}

inline std::int64_t arrow_cell(timestamp moment) noexcept {
    return std::int64_t{arrow_cell(moment.date)} * day_milliseconds + arrow_cell(moment.time);
}

template <class T>
void add_cells(array_builder& made, std::span<const value> results) {
    std::vector<decltype(arrow_cell(T{}))> cells(results.size());
    for (std::size_t row = 0; row < results.size(); ++row) {
        cells[row] = results[row].is_null() ? 0 : arrow_cell(results[row].get<T>());
    }
    made.add(std::move(cells));
}

/// Texts of more than `most_short` bytes in all take 64-bit offsets.
inline result array_of_values(std::span<const value> results, data_type type, std::string name,
                              std::size_t most_short = INT32_MAX) {
    const auto has_value = [&](std::size_t row) { return !results[row].is_null(); };
    array_builder made(results.size(), bitmap_of(results.size(), has_value));
    const char* format = "n";
    if (type == data_type::date) {
        add_cells<calendar_date>(made, results);
        format = "tdD";
    } else if (type == data_type::timestamp) {
        add_cells<timestamp>(made, results);
        format = "tsm:";
    } else if (type == data_type::time) {
        add_cells<time_of_day>(made, results);
        format = "ttm";
    } else if (type != data_type::null) {
        std::size_t size = 0;
        for (const value& each : results) {
            size += bytes_in(each).size();
        }
        const bool is_long = size > most_short;
        (is_long ? add_texts<std::int64_t> : add_texts<std::int32_t>)(made, results, size);
        format = type == data_type::raw ? (is_long ? "Z" : "z") : (is_long ? "U" : "u");
    }
    return std::move(made).finish(format, std::move(name));
}

/// Each row's result. `prepare(result, row)` gives the reason if no array can hold it, or null.
template <class T, class Program, class Handler, class Prepare>
std::vector<T> prepared_results(const Program& program, const columns& rows, Handler& on_error,
                                Prepare prepare) {
    std::vector<T> results(rows.size());
    std::size_t prepared = 0;
    const auto prepare_up_to = [&](std::size_t end) {
        for (; prepared < end; ++prepared) {
            if (const char* const why = prepare(results[prepared], prepared)) {
                error fault(error_kind::illegal_value, why);
                fault.set_row(prepared);
                on_error(std::as_const(fault));
                results[prepared] = failed_result<T>();
            }
        }
    };
    // The rows before a failure are written, so both kinds of error come in the order of the rows.
    program.evaluate(rows, results, [&](const error& fault) {
        prepare_up_to(*fault.row());
        on_error(fault);
    });
    prepare_up_to(results.size());
    return results;
}

inline bool has_lost_digits(double number, const value& exact) {
    char digits[32];
    char* const end =
        std::to_chars(digits, digits + sizeof digits, number, std::chars_format::fixed, 0).ptr;
    return may_be_rounded(exact) ||
           (exact.type() == data_type::decimal && to_string(exact) != std::string(digits, end));
}

template <class Program, class Handler>
result evaluate_numbers(const Program& program, const columns& rows, Handler& on_error) {
    bool may_be_long = program.result_type() == data_type::decimal;
    for (const std::size_t field : program.field_indexes()) {
        const std::span<const field_info> fields = rows.schema().fields();
        may_be_long =
            may_be_long || (field < fields.size() && fields[field].type == data_type::decimal);
    }
    std::vector<value> exact;
    const auto refuse_rounded_integer = [&](double number, std::size_t row) -> const char* {
        if (!may_be_long || !(absolute(number) >= 0x1p53 && absolute(number) <= 0x1p64)) {
            return nullptr;
        }
        if (exact.empty()) {
            exact.resize(rows.size());
            program.evaluate(rows, exact, [](const error& /*told already*/) {});
        }
        return has_lost_digits(number, exact[row]) ? rounded_integer : nullptr;
    };
    return array_of_numbers(
        prepared_results<double>(program, rows, on_error, refuse_rounded_integer),
        program.result_type(), program.output_name());
}

template <class Program, class Handler>
result evaluate_values(const Program& program, const columns& rows, Handler& on_error) {
    const data_type type = program.result_type();
    const auto make_valid = [type](value& each, std::size_t /*row*/) {
        return prepare(each, type);
    };
    return array_of_values(prepared_results<value>(program, rows, on_error, make_valid), type,
                           program.output_name());
}

} // namespace detail

/// Each row's result, in an Arrow type that follows from `program.result_type()`. NULL, NIL, NaN
/// and empty dates are nulls. So is a row that fails, once `on_error` has let it pass.
template <detail::column_program Program, error_handler Handler = detail::stop_at_first_error>
[[nodiscard]] result evaluate(const Program& program, const columns& rows, Handler on_error = {}) {
    if constexpr (!requires { std::bool_constant<detail::is_counted(Program::result_type())>(); }) {
        return detail::is_counted(program.result_type())
                   ? detail::evaluate_numbers(program, rows, on_error)
                   : detail::evaluate_values(program, rows, on_error);
    } else if constexpr (detail::is_counted(Program::result_type())) {
        return detail::evaluate_numbers(program, rows, on_error);
    } else {
        return detail::evaluate_values(program, rows, on_error);
    }
}

/// Whether a filter keeps each row, as a boolean array. Only a row that fails is null.
template <detail::column_program Program, error_handler Handler = detail::stop_at_first_error>
[[nodiscard]] result test(const Program& program, const columns& rows, Handler on_error = {}) {
    detail::bitmap present((rows.size() + 7) / 8, 0xFF);
    detail::bitmap truths(present.size());
    const auto leave_out = [&](const error& fault) {
        on_error(fault);
        detail::flip(present, *fault.row());
    };
    for (const std::size_t row : program.filter(rows, leave_out)) {
        detail::flip(truths, row);
    }
    detail::array_builder made(rows.size(), std::move(present));
    made.add(std::move(truths));
    return std::move(made).finish("b", program.output_name());
}

} // namespace dialex::arrow
