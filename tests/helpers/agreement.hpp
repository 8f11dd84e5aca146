#pragma once

#include <dialex/engine/program.hpp>
#include <dialex/values/error.hpp>
#include <dialex/values/value.hpp>

#include <charconv>
#include <cmath>
#include <cstddef>
#include <string>
#include <vector>

namespace helpers {
struct inside;
} // namespace helpers

/// A program is a friend of each of these.
template <>
struct dialex::detail::program_access<helpers::inside> {
    static const executable& code_of(const auto& compiled) noexcept { return *compiled.code_; }
};

/// Runs a program in every way there is, with outcomes written as text that is equal only when
/// they are equal to the bit: value, or error with its kind, place and words.
namespace helpers {

using dialex::detail::strategy;

template <class Row>
const dialex::detail::executable& executable_of(const dialex::program<Row>& compiled) noexcept {
    return dialex::detail::program_access<inside>::code_of(compiled);
}

inline std::string show(double number) {
    char digits[32];
    return std::isnan(number) ? (std::signbit(number) ? "-NaN" : "NaN")
                              : std::string(digits, std::to_chars(digits, digits + 32, number).ptr);
}

inline std::string show(const dialex::value& held) {
    using enum dialex::data_type;
    switch (held.type()) {
    case logical: return held.get<bool>() ? "true" : "false";
    case number: return show(held.get<double>());
    case decimal: return held.get<dialex::decimal>().to_string() + "d";
    case text: return '"' + std::string(held.get<std::string_view>()) + '"';
    case raw: return "raw " + std::string(held.get<dialex::raw_view>().bytes);
    case date: return "day " + std::to_string(held.get<dialex::calendar_date>().julian_day);
    case time: return "time " + std::to_string(held.get<dialex::time_of_day>().milliseconds);
    case timestamp:
        return show(held.get<dialex::timestamp>().date) + show(held.get<dialex::timestamp>().time);
    default: return "null";
    }
}

inline std::string show(const dialex::error& fault) {
    return std::string(name_of(fault.kind())) + " at " + std::to_string(fault.range().begin) + "-" +
           std::to_string(fault.range().end) + ": " + fault.what();
}

template <class Call>
std::string outcome(Call call) {
    try {
        return show(dialex::value(call()));
    } catch (const dialex::error& fault) {
        return show(fault);
    }
}

/// The outcome of `test` or `number` for each row, from one call over them all.
inline std::vector<std::string> bulk_outcomes(const dialex::detail::executable& code,
                                              const dialex::detail::row_source& rows, bool filter,
                                              strategy how) {
    std::vector<std::string> failures(rows.count);
    auto note = [&](const dialex::error& fault) { failures.at(fault.row().value()) = show(fault); };
    std::vector<std::string> outcomes(rows.count, "false");
    try {
        if (filter) {
            std::vector<std::size_t> kept;
            code.filter(rows, kept, dialex::detail::handler_ref::to(note), how);
            for (const std::size_t row : kept) {
                outcomes.at(row) = "true";
            }
        } else {
            std::vector<double> numbers(rows.count);
            code.evaluate(rows, numbers.data(), dialex::detail::handler_ref::to(note), how);
            for (std::size_t row = 0; row < rows.count; ++row) {
                outcomes[row] = show(numbers[row]);
            }
        }
    } catch (const dialex::error& refusal) {
        failures.assign(rows.count, show(refusal));
    }
    for (std::size_t row = 0; row < rows.count; ++row) {
        outcomes[row] = failures[row].empty() ? outcomes[row] : failures[row];
    }
    return outcomes;
}

/// The outcome of each row, from one `evaluate` into T.
template <class T>
std::vector<std::string> evaluated_outcomes(const dialex::detail::executable& code,
                                            const dialex::detail::row_source& rows, strategy how) {
    std::vector<std::string> outcomes(rows.count);
    auto note = [&](const dialex::error& fault) { outcomes.at(fault.row().value()) = show(fault); };
    std::vector<T> results(rows.count);
    code.evaluate(rows, results.data(), dialex::detail::handler_ref::to(note), how);
    for (std::size_t row = 0; row < rows.count; ++row) {
        outcomes[row] += show(dialex::value(results[row]));
    }
    return outcomes;
}

/// The first way in which the row or block evaluator departs from the interpreter, or "".
inline std::string disagreement(const dialex::detail::executable& code,
                                const dialex::detail::row_source& rows) {
    const auto differ = [](const char* what, std::size_t row, const std::string& got,
                           const std::string& wanted) {
        return std::string(what) + ", row " + std::to_string(row) + ": " + got + " instead of " +
               wanted;
    };
    for (const bool filter : {true, false}) {
        const auto wanted = bulk_outcomes(code, rows, filter, strategy::interpreter);
        for (const strategy how : {strategy::rows, strategy::portable_blocks, strategy::avx2_blocks,
                                   strategy::fastest}) {
            const auto got = bulk_outcomes(code, rows, filter, how);
            for (std::size_t row = 0; row < rows.count; ++row) {
                if (got[row] != wanted[row]) {
                    return differ(how == strategy::rows ? "rows" : "blocks", row, got[row],
                                  wanted[row]);
                }
            }
        }
    }
    for (const auto outcomes : {evaluated_outcomes<dialex::value>, evaluated_outcomes<std::string>,
                                evaluated_outcomes<dialex::decimal>}) {
        const auto wanted = outcomes(code, rows, strategy::interpreter);
        for (const strategy how : {strategy::rows, strategy::fastest}) {
            const auto got = outcomes(code, rows, how);
            for (std::size_t row = 0; row < rows.count; ++row) {
                if (got[row] != wanted[row]) {
                    return differ("value, text or decimal", row, got[row], wanted[row]);
                }
            }
        }
    }
    return {};
}

template <class Row>
dialex::detail::row_source source_of(const std::vector<Row>& rows) {
    return {.first = dialex::detail::bytes_at(rows.data()),
            .stride = sizeof(Row),
            .count = rows.size()};
}

} // namespace helpers
