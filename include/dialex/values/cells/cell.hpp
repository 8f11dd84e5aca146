#pragma once

#include <dialex/support/platform.hpp>
#include <dialex/support/text.hpp>
#include <dialex/values/cells/chrono.hpp>
#include <dialex/values/cells/readers.hpp>
#include <dialex/values/data_type.hpp>

#include <array>
#include <concepts>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace dialex {

/// Makes a host's own type a cell. Specialise it, before that type's first use, with
/// `static auto read(const T&)`, which gives any other cell. It prevails over what T would be.
template <class T>
struct cell_adapter {};

namespace detail {

template <class T>
concept has_adapter = requires(const T& held) {
    cell_adapter<T>::read(held);
};

/// The reader of one of the library's own classes.
template <class T>
struct own_reader {};

template <class T>
struct adapter_view {
    static constexpr bool is_hosts = true;
    static constexpr decltype(auto) of(const T& held) { return cell_adapter<T>::read(held); }
};

/// The standard types that stand for another cell.
struct standard_view {
    static constexpr bool is_hosts = false;

    template <class T>
    requires std::is_enum_v<T>
    static constexpr auto of(T named) noexcept {
        return static_cast<std::underlying_type_t<T>>(named);
    }

    template <class Traits, class Allocator>
    static constexpr std::string_view
    of(const std::basic_string<char, Traits, Allocator>& text) noexcept {
        return {text.data(), text.size()};
    }

    template <class T>
    requires std::same_as<T, const char*> || std::same_as<T, char*>
    static constexpr std::optional<std::string_view> of(const T& text) noexcept {
        return is_none(text) ? std::nullopt : std::optional<std::string_view>(text);
    }

    template <class T>
    requires chrono_date<T> || chrono_moment<T>
    static constexpr auto of(const T& when) noexcept { return from_chrono(when); }
};

/// The text of a fixed-width field: up to its first NUL, or all of it.
template <std::size_t Width>
struct fixed_width_view {
    static constexpr bool is_hosts = false;
    static constexpr int width = static_cast<int>(Width);

    static constexpr std::string_view of(const auto& chars) noexcept {
        return {std::data(chars), length_within<Width>(std::data(chars))};
    }
};

template <class T>
struct view_for {};
template <has_adapter T>
struct view_for<T> : std::type_identity<adapter_view<T>> {};
template <class T>
requires(!has_adapter<T>) && requires(const T& held) {
    standard_view::of(held);
}
struct view_for<T> : std::type_identity<standard_view> {};
template <std::size_t Width>
requires(!has_adapter<char[Width]>) struct view_for<char[Width]>
    : std::type_identity<fixed_width_view<Width>> {
};
template <std::size_t Width>
requires(!has_adapter<std::array<char, Width>>) struct view_for<std::array<char, Width>>
    : std::type_identity<fixed_width_view<Width>> {
};

template <class View, class Holder>
using seen_through = std::remove_cvref_t<decltype(View::of(std::declval<const Holder&>()))>;

template <class T>
inline constexpr bool is_optional = false;
template <class T>
inline constexpr bool is_optional<std::optional<T>> = true;

template <class T>
inline constexpr bool is_vector = false;
template <class T, class Allocator>
inline constexpr bool is_vector<std::vector<T, Allocator>> = true;

template <class T, std::size_t Level>
constexpr auto choose_reader() noexcept;

/// How to read a T that `Level` lists enclose.
template <class T, std::size_t Level = 0>
using reader_of = decltype(detail::choose_reader<std::remove_cv_t<T>, Level>());

template <class T, std::size_t Level>
constexpr auto choose_reader() noexcept {
    if constexpr (requires { typename view_for<T>::type; }) {
        using view = typename view_for<T>::type;
        return viewing_reader<T, view, reader_of<seen_through<view, T>, Level>>{};
    } else if constexpr (requires { typename own_reader<T>::type; }) {
        return typename own_reader<T>::type{};
    } else if constexpr (std::same_as<T, decimal> || std::floating_point<T> ||
                         (std::integral<T> && !std::same_as<T, bool>)) {
        return number_reader<T>{};
    } else if constexpr (scalar<T>) {
        return scalar_reader<T>{};
    } else if constexpr (is_optional<T>) {
        return nullable_reader<T, reader_of<typename T::value_type, Level>>{};
    } else if constexpr (is_vector<T> && Level < list_marks.size()) {
        using element = reader_of<typename T::value_type, Level + 1>;
        return std::conditional_t<element::described.type == data_type::any, no_reader<T>,
                                  list_reader<T, element, Level>>{};
    } else {
        return no_reader<T>{};
    }
}

/// A type that holds one field.
template <class T>
concept single_cell = !reader_of<T>::described.is_unreadable;

} // namespace detail

} // namespace dialex
