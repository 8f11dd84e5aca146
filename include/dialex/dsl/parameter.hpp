#pragma once

#include <dialex/dsl/captures.hpp>
#include <dialex/values/fixed_string.hpp>

#include <string_view>
#include <type_traits>

namespace dialex {
namespace detail {

template <fixed_string Name, class T>
struct named_cell : cell_pointer<T> {
    static constexpr std::string_view name = Name.view();
};

template <fixed_string Name, class T>
struct own_reader<named_cell<Name, T>> : reads_own_view<named_cell<Name, T>> {};

template <fixed_string Name, class T>
inline constexpr bool is_cell_pointer<named_cell<Name, T>> = true;

template <class T>
inline constexpr bool is_named_cell = false;
template <fixed_string Name, class T>
inline constexpr bool is_named_cell<named_cell<Name, T>> = true;

} // namespace detail

/// What `parameter` returns.
template <class T>
concept named_parameter = detail::is_named_cell<T>;

/// Names a variable of the host's, given as `std::cref(variable)`, which is read at each call and
/// so must outlive the program. Pass the result to `compile` with a text literal, or add it to
/// `functions` for parsed text. In the DSL, `std::cref` alone will do.
template <fixed_string Name, detail::cell_reference Reference>
constexpr auto parameter(Reference variable) noexcept {
    const auto pointer = detail::point_at(variable);
    return detail::named_cell<Name, std::remove_cvref_t<decltype(*pointer.cell)>>{pointer};
}

} // namespace dialex
