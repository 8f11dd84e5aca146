#pragma once

#include <dialex/core/data_type.hpp>
#include <dialex/core/text.hpp>
#include <dialex/core/value.hpp>

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>

namespace dialex {
namespace detail {

// The std::chrono types are recognised by their members, which spares every user that header.
template <class T>
concept chrono_time_point = requires(const T& point) {
    point.time_since_epoch().count();
    T::period::num;
};

template <class T>
concept chrono_date = requires(const T& date) {
    static_cast<unsigned>(date.month());
    static_cast<unsigned>(date.day());
    date.ok();
};

/// The text of a fixed-width field: up to its first NUL, or all of it.
template <std::size_t Width>
constexpr std::string_view fixed_width_text(const char* chars) noexcept {
    return {chars, length_within<Width>(chars)};
}

/// The scalar that a host's value stands for. Text is viewed, not copied.
template <scalar T>
constexpr T to_scalar(const T& held) noexcept {
    return held;
}
template <std::integral T>
requires(!scalar<T>) constexpr decimal to_scalar(const T& whole) noexcept {
    return decimal(whole);
}
template <std::floating_point T>
requires(!scalar<T>) constexpr double to_scalar(const T& number) noexcept {
    return static_cast<double>(number);
}
template <std::same_as<std::string> T>
constexpr std::string_view to_scalar(const T& text) noexcept {
    return text;
}
template <std::size_t Width>
constexpr std::string_view to_scalar(const char (&chars)[Width]) noexcept {
    return fixed_width_text<Width>(chars);
}
template <std::size_t Width>
constexpr std::string_view to_scalar(const std::array<char, Width>& chars) noexcept {
    return fixed_width_text<Width>(chars.data());
}
template <chrono_date T>
constexpr calendar_date to_scalar(const T& date) noexcept {
    return calendar_date::from_parts(static_cast<int>(date.year()),
                                     static_cast<unsigned>(date.month()),
                                     static_cast<unsigned>(date.day()));
}
template <chrono_time_point T>
constexpr auto to_scalar(const T& point) noexcept {
    using period = typename T::period;
    const auto ticks = static_cast<std::int64_t>(point.time_since_epoch().count());
    if constexpr (period::den == 1 && period::num == 86400) {
        return calendar_date::from_unix_day(ticks);
    } else if constexpr (period::den > 1000) {
        constexpr std::int64_t per_millisecond = period::den / (period::num * 1000);
        return timestamp::from_unix_milliseconds(ticks / per_millisecond -
                                                 (ticks % per_millisecond < 0 ? 1 : 0));
    } else {
        std::int64_t milliseconds = 0;
        return __builtin_mul_overflow(ticks, period::num * 1000 / period::den, &milliseconds)
                   ? timestamp{}
                   : timestamp::from_unix_milliseconds(milliseconds);
    }
}

template <class T>
concept plain_cell = requires(const T& held) {
    detail::to_scalar(held);
};

template <class T>
inline constexpr int width_of = 0;
template <std::size_t Width>
inline constexpr int width_of<char[Width]> = static_cast<int>(Width);
template <std::size_t Width>
inline constexpr int width_of<std::array<char, Width>> = static_cast<int>(Width);

/// How to read a host's storage of type T: whether it holds an S, and the S (zero if not).
template <class T>
struct cell_traits {};

template <plain_cell T>
struct cell_traits<T> {
    using stored = decltype(detail::to_scalar(std::declval<const T&>()));
    static constexpr data_type type = type_of<stored>;
    static constexpr bool nullable = false;
    static constexpr int width = width_of<T>;

    template <scalar S>
    static constexpr bool readable = std::same_as<S, stored> ||
                                     (std::same_as<S, double> && std::same_as<stored, decimal>);

    template <scalar S>
    static constexpr bool holds(const T& /*cell*/) noexcept {
        return true;
    }

    template <scalar S>
    static constexpr S read(const T& cell) noexcept {
        if constexpr (std::same_as<S, stored>) {
            return detail::to_scalar(cell);
        } else if constexpr (std::integral<T>) {
            return static_cast<double>(cell);
        } else {
            return cell.to_double();
        }
    }
};

template <plain_cell T>
struct cell_traits<std::optional<T>> : cell_traits<T> {
    static constexpr bool nullable = true;

    template <scalar S>
    static constexpr bool holds(const std::optional<T>& cell) noexcept {
        return cell.has_value();
    }

    template <scalar S>
    static constexpr S read(const std::optional<T>& cell) noexcept {
        return cell ? cell_traits<T>::template read<S>(*cell) : S{};
    }
};

template <>
struct cell_traits<value> {
    static constexpr data_type type = data_type::any;
    static constexpr bool nullable = true;
    static constexpr int width = 0;

    template <scalar S>
    static constexpr bool readable = true;

    template <scalar S>
    static bool holds(const value& cell) noexcept {
        return cell.holds<S>();
    }

    template <scalar S>
    static S read(const value& cell) {
        return cell.holds<S>() ? cell.get<S>() : S{};
    }
};

} // namespace detail

/// What a member or a column may be: an arithmetic type, std::string, std::string_view, char[N],
/// std::array<char, N>, a std::chrono date or time point, one of dialex's own scalar types,
/// std::optional of any of these, or dialex::value.
template <class T>
concept cell = requires {
    detail::cell_traits<T>::type;
};

} // namespace dialex
