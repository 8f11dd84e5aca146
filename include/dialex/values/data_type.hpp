#pragma once

#include <dialex/values/calendar.hpp>
#include <dialex/values/decimal.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <type_traits>
#include <utility>

namespace dialex {

enum class data_type : std::uint8_t {
    logical,
    number,  ///< a double
    decimal, ///< an exact number: `dialex::decimal`, or a member of an integer type
    text,
    raw,
    date,
    timestamp,
    time,
    null, ///< NULL or NIL
    any,  ///< of a field or a result: the type is known only row by row
};

constexpr std::string_view name_of(data_type type) noexcept {
    switch (type) {
    case data_type::logical: return "logical";
    case data_type::number:
    case data_type::decimal: return "number";
    case data_type::text: return "text";
    case data_type::raw: return "raw";
    case data_type::date: return "date";
    case data_type::timestamp: return "timestamp";
    case data_type::time: return "time";
    case data_type::null: return "NULL";
    case data_type::any: return "any";
    }
    return {};
}

/// Bytes that are not text.
struct raw_view {
    std::string_view bytes;
};

namespace detail {

/// The types before `null`: those that a value can have while an expression runs.
inline constexpr std::size_t scalar_type_count = static_cast<std::size_t>(data_type::null);

template <class T>
inline constexpr data_type type_of = std::same_as<T, bool>               ? data_type::logical
                                     : std::same_as<T, double>           ? data_type::number
                                     : std::same_as<T, decimal>          ? data_type::decimal
                                     : std::same_as<T, std::string_view> ? data_type::text
                                     : std::same_as<T, raw_view>         ? data_type::raw
                                     : std::same_as<T, calendar_date>    ? data_type::date
                                     : std::same_as<T, timestamp>        ? data_type::timestamp
                                     : std::same_as<T, time_of_day>      ? data_type::time
                                                                         : data_type::any;

/// What rules take and return: trivially copyable, at most 16 bytes, owning nothing.
template <class T>
concept scalar = type_of<T>
!= data_type::any;

/// Calls `visitor` with a zero of the C++ type that carries `type`, which must be a scalar type.
template <class Visitor>
constexpr decltype(auto) visit_type(data_type type, Visitor&& visitor) {
    switch (type) {
    case data_type::number: return visitor(double{});
    case data_type::decimal: return visitor(decimal{});
    case data_type::text: return visitor(std::string_view{});
    case data_type::raw: return visitor(raw_view{});
    case data_type::date: return visitor(calendar_date{});
    case data_type::timestamp: return visitor(timestamp{});
    case data_type::time: return visitor(time_of_day{});
    default: return visitor(bool{});
    }
}

template <class... Types>
struct type_list {};

template <std::size_t Index, class T>
struct indexed_type {
    using type = T;
};

template <class Indexes, class... Types>
struct indexed_types;

template <std::size_t... Indexes, class... Types>
struct indexed_types<std::index_sequence<Indexes...>, Types...> : indexed_type<Indexes, Types>... {
};

template <std::size_t Index, class T>
indexed_type<Index, T> pick_type(const indexed_type<Index, T>*);

template <std::size_t Index, class... Types>
using type_at = typename decltype(pick_type<Index>(
    static_cast<indexed_types<std::index_sequence_for<Types...>, Types...>*>(nullptr)))::type;

template <data_type Type>
using scalar_of = type_at<static_cast<std::size_t>(Type), bool, double, decimal, std::string_view,
                          raw_view, calendar_date, timestamp, time_of_day>;

} // namespace detail
} // namespace dialex
