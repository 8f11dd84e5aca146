#pragma once

#include <dialex/support/digits.hpp>
#include <dialex/support/math.hpp>
#include <dialex/values/cells/chrono.hpp>
#include <dialex/values/data_type.hpp>
#include <dialex/values/error.hpp>

#include <concepts>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>

/// The host's types that can be made from a scalar: for its functions' parameters, and for
/// `value::get`.
namespace dialex::detail {

/// An integer or an enum.
template <class T>
concept counting = (std::integral<T> && !std::same_as<T, bool>) || std::is_enum_v<T>;

template <class T>
concept chrono_day = chrono_date<T> ||
    (counts_from_1970<T>&& std::same_as<decltype(from_chrono(T{})), calendar_date>);

template <class T>
concept made_from_scalar = scalar<T> || counting<T> || std::floating_point<T> ||
    std::same_as<T, std::string> || chrono_day<T>;

template <made_from_scalar T>
using scalar_for = std::conditional_t<
    scalar<T>, T,
    std::conditional_t<std::same_as<T, std::string>, std::string_view,
                       std::conditional_t<chrono_day<T>, calendar_date, double>>>;

constexpr std::optional<int128> whole_number_in(double number) noexcept {
    return absolute(number) <= 0x1p64 && truncate(number) == number
               ? std::optional(static_cast<int128>(number))
               : std::nullopt;
}

template <counting T>
constexpr bool fits_in(int128 whole) noexcept {
    if constexpr (std::is_enum_v<T>) {
        return fits_in<std::underlying_type_t<T>>(whole);
    } else {
        return whole >= (std::numeric_limits<T>::min)() && whole <= (std::numeric_limits<T>::max)();
    }
}

template <counting T>
constexpr T exact_integer(std::optional<int128> whole) {
    if (!whole || !fits_in<T>(*whole)) {
        fail(error_kind::illegal_value, "the number is not an integer in the range asked for");
    }
    return static_cast<T>(*whole);
}

/// An integer drops the fraction.
template <made_from_scalar T>
constexpr T from_scalar(scalar_for<T> given) {
    if constexpr (counting<T>) {
        // From 2 ** 53 on, a double may not be the integer that was meant.
        if (!(absolute(given) < 0x1p53) || !fits_in<T>(to_count(given))) {
            fail(error_kind::illegal_value, "a number is out of range for this function");
        }
        return static_cast<T>(to_count(given));
    } else if constexpr (chrono_day<T>) {
        return to_chrono<T>(given);
    } else {
        return static_cast<T>(given);
    }
}

} // namespace dialex::detail
