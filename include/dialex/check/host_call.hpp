#pragma once

#include <dialex/check/signature.hpp>
#include <dialex/core/cell.hpp>
#include <dialex/core/error.hpp>
#include <dialex/core/math.hpp>
#include <dialex/core/pointer.hpp>
#include <dialex/core/workspace.hpp>

#include <concepts>
#include <cstddef>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>

namespace dialex {
namespace detail {

/// The scalar that a host function's parameter is made from.
template <class T>
struct passed_as {
    using type = typename cell_traits<T>::stored;
};
template <class T>
requires(std::is_arithmetic_v<T> && !std::same_as<T, bool>) struct passed_as<T> {
    using type = double;
};

template <plain_cell T>
constexpr T from_scalar(typename passed_as<T>::type given) {
    if constexpr (std::integral<T> && !std::same_as<T, bool>) {
        // From 2 ** 53 on, a double may not be the integer that was meant.
        constexpr double largest = static_cast<double>(std::numeric_limits<T>::max());
        constexpr double smallest = static_cast<double>(std::numeric_limits<T>::min());
        if (!(truncate(given) >= smallest && truncate(given) <= largest &&
              absolute(given) < 0x1p53)) {
            fail(error_kind::illegal_value, "a number is out of range for this function");
        }
        return static_cast<T>(given);
    } else if constexpr (chrono_date<T>) {
        return {decltype(T{}.year())(given.year()),
                decltype(T{}.month())(static_cast<unsigned>(given.month())),
                decltype(T{}.day())(static_cast<unsigned>(given.day()))};
    } else if constexpr (chrono_time_point<T>) {
        static_assert(std::same_as<decltype(given), calendar_date>,
                      "dialex: take a moment as a dialex::timestamp");
        return T(
            typename T::duration(given.julian_day - calendar_date::from_unix_day(0).julian_day));
    } else {
        return static_cast<T>(given);
    }
}

template <class Result, class... Parameters>
struct host_signature {
    using returned =
        std::conditional_t<std::is_pointer_v<Result>, std::optional<std::string_view>, Result>;
    static constexpr bool supported = (plain_cell<Parameters> && ...) && cell<returned> &&
                                      !std::same_as<returned, value> &&
                                      sizeof...(Parameters) <= most_parameters;
    static constexpr std::size_t arity = sizeof...(Parameters);

    template <std::size_t Index>
    using parameter = typename passed_as<type_at<Index, Parameters...>>::type;

    static constexpr overload_info describe(effect what) noexcept {
        overload_info info;
        (info.add_parameter(type_of<typename passed_as<Parameters>::type>), ...);
        info.result = cell_traits<returned>::type;
        info.lead = lead::context;
        info.can_fail = true;
        info.optional_result = cell_traits<returned>::nullable;
        // The answer is passed through the workspace, so the call must stay where it is.
        info.effect = info.optional_result ? effect::any : what;
        return info;
    }

    /// Text in the result is copied, so the callable may return a temporary or a view.
    template <class F>
    static constexpr auto call(F& callable, workspace& space,
                               typename passed_as<Parameters>::type... given) {
        if constexpr (std::is_pointer_v<Result>) {
            const char* const text = callable(from_scalar<Parameters>(given)...);
            return keep(space, is_none(text) ? returned() : returned(text));
        } else {
            return keep(space, callable(from_scalar<Parameters>(given)...));
        }
    }

private:
    static constexpr auto keep(workspace& space, const returned& answer) {
        using stored = typename cell_traits<returned>::stored;
        space.host_answered = cell_traits<returned>::template holds<stored>(answer);
        const auto content = cell_traits<returned>::template read<stored>(answer);
        if constexpr (std::same_as<stored, std::string_view>) {
            return space.copy(content);
        } else if constexpr (std::same_as<stored, raw_view>) {
            return raw_view{space.copy(content.bytes)};
        } else {
            return content;
        }
    }
};

template <class R, class... P>
using host_signature_for = host_signature<std::remove_cvref_t<R>, std::remove_cvref_t<P>...>;

template <class R, class... P>
host_signature_for<R, P...> deduce_host(R (*)(P...));
template <class F, class R, class... P>
host_signature_for<R, P...> deduce_member(R (F::*)(P...) const);
template <class F, class R, class... P>
host_signature_for<R, P...> deduce_member(R (F::*)(P...));
template <class F>
auto deduce_host(const F&) -> decltype(detail::deduce_member(&F::operator()));

template <class F>
using host_signature_of = decltype(detail::deduce_host(std::declval<const F&>()));

} // namespace detail

/// A function, or an object with one non-template call operator, of up to nine parameters. Those
/// and its result are arithmetic types, bool, texts or dates; the result may be a std::optional,
/// whose empty state is NULL.
template <class F>
concept host_callable = std::move_constructible<F> && detail::host_signature_of<F>::supported;

} // namespace dialex
