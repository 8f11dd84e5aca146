#pragma once

#include <dialex/dsl/owned_text.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/values/cells/cell.hpp>
#include <dialex/values/numbers/decimal_arithmetic.hpp>
#include <dialex/values/value.hpp>

#include <concepts>
#include <optional>
#include <string_view>
#include <type_traits>
#include <vector>

/// How a typed expression keeps the C++ values in it. Each is kept as a cell that owns its text.
namespace dialex::detail {

/// What std::cref or std::ref makes of a cell.
template <class T>
concept cell_reference = !std::same_as<std::unwrap_reference_t<T>, T> &&
                         single_cell<std::remove_cvref_t<std::unwrap_reference_t<T>>>;

/// A parameter: the host's cell, read at each call.
template <class T>
struct cell_pointer {
    const T* cell;

    [[nodiscard]] constexpr const T& view() const noexcept { return *cell; }
};

template <cell_reference Reference>
constexpr auto point_at(Reference reference) noexcept {
    return cell_pointer<std::remove_cvref_t<decltype(reference.get())>>{
        boost::addressof(reference.get())};
}

template <class T>
inline constexpr bool is_cell_pointer = false;
template <class T>
inline constexpr bool is_cell_pointer<cell_pointer<T>> = true;

/// What a `const char*` pointed to.
struct pointed_text {
    std::optional<owned_text> text;

    [[nodiscard]] constexpr const std::optional<owned_text>& view() const noexcept { return text; }
};

/// A decimal, with the double that it would otherwise be turned into for each row.
struct prepared_decimal {
    decimal exact;
    double nearest;
};

struct prepared_decimal_reader : number_reader<decimal> {
    using holder = prepared_decimal;

    template <data_type Type, aspect Aspect>
    [[DIALEX_DETAIL_INLINE]] static constexpr auto read(const holder& cell,
                                                        workspace* space) noexcept {
        if constexpr (Type == data_type::number) {
            return number_reader<double>::read<Type, Aspect>(cell.nearest, space);
        } else {
            return number_reader<decimal>::read<Type, Aspect>(cell.exact, space);
        }
    }
};

struct own_view {
    static constexpr bool is_hosts = false;
    static constexpr decltype(auto) of(const auto& held) noexcept { return held.view(); }
};

template <class T>
struct reads_own_view
    : std::type_identity<viewing_reader<T, own_view, reader_of<seen_through<own_view, T>>>> {};

template <std::size_t Capacity>
struct own_reader<owned_chars<Capacity>> : reads_own_view<owned_chars<Capacity>> {};
template <>
struct own_reader<owned_text> : reads_own_view<owned_text> {};
template <>
struct own_reader<owned_raw> : reads_own_view<owned_raw> {};
template <>
struct own_reader<pointed_text> : reads_own_view<pointed_text> {};
template <class T>
struct own_reader<cell_pointer<T>> : reads_own_view<cell_pointer<T>> {};
template <>
struct own_reader<prepared_decimal> : std::type_identity<prepared_decimal_reader> {};

template <class T>
constexpr auto capture_of(const T& given) {
    if constexpr (cell_reference<T>) {
        return detail::point_at(given);
    } else if constexpr (has_adapter<T>) {
        return detail::capture_of(cell_adapter<T>::read(given));
    } else if constexpr (std::is_array_v<T>) {
        return owned_chars<std::extent_v<T>>(given);
    } else if constexpr (std::convertible_to<T, const char*>) {
        const char* const text = given;
        return is_none(text) ? pointed_text{} : pointed_text{owned_text(text)};
    } else if constexpr (requires { typename view_for<T>::type; }) {
        return detail::capture_of(view_for<T>::type::of(given));
    } else if constexpr (std::same_as<T, std::string_view>) {
        return owned_text(given);
    } else if constexpr (std::same_as<T, raw_view>) {
        return owned_raw{owned_text(given.bytes)};
    } else if constexpr (is_optional<T>) {
        return given ? std::optional(detail::capture_of(*given)) : std::nullopt;
    } else if constexpr (is_vector<T>) {
        std::vector<decltype(detail::capture_of(std::declval<typename T::value_type>()))> list;
        list.reserve(given.size());
        for (const typename T::value_type& each : given) {
            list.push_back(detail::capture_of(each));
        }
        return list;
    } else {
        return given;
    }
}

/// A capture as a program keeps it: a number is converted to the dialect's kind, once.
template <class Number, class Capture>
constexpr auto in_dialect(Capture held) {
    if constexpr (std::same_as<Capture, decimal> && std::same_as<Number, double>) {
        return prepared_decimal{held, held.to_double()};
    } else if constexpr (std::floating_point<Capture> && std::same_as<Number, decimal>) {
        return to_decimal(read_cell<reader_of<Capture>, data_type::number>(held, nullptr));
    } else {
        return held;
    }
}

template <class Capture>
constexpr field_description describe_capture() noexcept {
    field_description made = reader_of<Capture>::described;
    made.is_constant = !is_cell_pointer<Capture> && !made.is_computed;
    return made;
}

} // namespace dialex::detail
