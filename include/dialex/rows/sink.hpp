#pragma once

#include <dialex/values/data_type.hpp>
#include <dialex/values/value.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <string>

namespace dialex::detail {

/// The forms in which a host can ask for the result.
enum class sink : std::uint8_t { value, test, number, text, decimal };
inline constexpr std::size_t sink_count = 5;

template <sink Sink>
using result_of =
    type_at<static_cast<std::size_t>(Sink), value, bool, double, std::string, decimal>;

template <class T>
concept result_type = std::same_as<T, value> || std::same_as<T, bool> || std::same_as<T, double> ||
    std::same_as<T, std::string> || std::same_as<T, decimal>;

template <result_type T>
inline constexpr sink sink_for = std::same_as<T, value>         ? sink::value
                                 : std::same_as<T, bool>        ? sink::test
                                 : std::same_as<T, double>      ? sink::number
                                 : std::same_as<T, std::string> ? sink::text
                                                                : sink::decimal;

/// What stands for the result of a row that failed.
template <result_type T>
constexpr T failed_result() noexcept {
    if constexpr (std::same_as<T, double>) {
        return not_a_number;
    } else {
        return T{};
    }
}

} // namespace dialex::detail
