#pragma once

#include <dialex/check/rules/packed_list.hpp>
#include <dialex/check/rules/signature.hpp>
#include <dialex/rows/columns.hpp>
#include <dialex/values/cells/cell.hpp>
#include <dialex/values/cells/from_scalar.hpp>
#include <dialex/values/error.hpp>
#include <dialex/values/evaluation/workspace.hpp>
#include <dialex/values/value.hpp>

#include <array>
#include <concepts>
#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

namespace dialex {
namespace detail {

/// A parameter that takes one scalar, and so needs no `packed_list`.
template <class T>
concept plain_parameter = made_from_scalar<T> && !std::same_as<T, char>;

/// A parameter that takes one argument.
template <class T>
concept single_parameter = gettable<T> || std::same_as<T, value>;

/// A last parameter that takes all the arguments that are left.
template <class T>
concept list_parameter = (is_vector<T> || is_span<T>)&&single_parameter<typename T::value_type>;

template <class T>
struct argument_for : std::type_identity<T> {};
template <list_parameter T>
struct argument_for<T> : std::type_identity<typename T::value_type> {};

template <single_parameter T>
constexpr data_type type_taken_by() noexcept {
    if constexpr (is_optional<T>) {
        return type_taken_by<typename T::value_type>();
    } else if constexpr (plain_parameter<T>) {
        return type_of<scalar_for<T>>;
    } else {
        return data_type::any;
    }
}

inline value front_value(const packed_list& list) {
    return list.front_type() == data_type::null
               ? value()
               : visit_type(list.front_type(), [&]<class T>(T) { return value(list.front<T>()); });
}

/// A text of one letter or none, or a code.
inline char front_letter(const packed_list& list) {
    const auto text = list.front<std::string_view>();
    if (list.front_type() != data_type::text) {
        return from_scalar<char>(front_value(list).get<double>());
    }
    if (text.size() <= 1) {
        return text.empty() ? '\0' : text.front();
    }
    const std::optional<decimal> code = decimal::parse(text);
    if (!code) {
        fail(error_kind::illegal_value, "this function takes one letter, not a longer text");
    }
    return from_scalar<char>(code->to_double());
}

template <single_parameter T>
constexpr T front_argument(const packed_list& list) {
    if constexpr (is_optional<T>) {
        return list.front_type() == data_type::null
                   ? T()
                   : T(front_argument<typename T::value_type>(list));
    } else if constexpr (std::same_as<T, value>) {
        return front_value(list);
    } else if constexpr (std::same_as<T, char>) {
        return front_letter(list);
    } else {
        return from_scalar<T>(list.front<scalar_for<T>>());
    }
}

/// The elements of a list parameter. A short list takes no memory from the heap.
template <class T>
class listed_arguments {
public:
    explicit listed_arguments(packed_list list) {
        for (packed_list rest = list; !rest.empty(); rest.pop_front()) {
            ++size_;
        }
        if (size_ > few_.size()) {
            many_ = std::make_unique<T[]>(size_);
        }
        for (T& each : all()) {
            each = front_argument<T>(list);
            list.pop_front();
        }
    }

    [[nodiscard]] std::span<T> all() noexcept { return {many_ ? many_.get() : few_.data(), size_}; }

private:
    std::array<T, 16> few_{};
    std::unique_ptr<T[]> many_;
    std::size_t size_ = 0;
};

/// Calls `use` with a parameter of each type, made from the list.
template <class Use>
constexpr auto with_arguments(type_list<> /*none*/, packed_list /*list*/, const Use& use) {
    return use();
}

template <class Use, class First, class... Rest>
constexpr auto with_arguments(type_list<First, Rest...> /*types*/, packed_list list,
                              const Use& use) {
    if constexpr (list_parameter<First>) {
        listed_arguments<typename First::value_type> listed(list);
        return use(First(listed.all().begin(), listed.all().end()));
    } else {
        First first = front_argument<First>(list);
        list.pop_front();
        return detail::with_arguments(type_list<Rest...>{}, list, [&](auto&&... rest) {
            return use(std::move(first), std::forward<decltype(rest)>(rest)...);
        });
    }
}

template <class Result, class... Parameters>
struct host_signature {
    using answer = reader_of<Result>;

    static constexpr std::size_t count = sizeof...(Parameters);
    static constexpr bool is_variadic = list_parameter<type_at<count, void, Parameters...>>;
    static constexpr bool supported =
        (std::size_t{single_parameter<Parameters>} + ... + std::size_t{is_variadic}) == count &&
        single_cell<Result> && count <= most_parameters;

    static constexpr bool packs = !(plain_parameter<Parameters> && ...);
    /// The scalars that `call` takes.
    static constexpr std::size_t arity = packs ? 1 : count;
    template <std::size_t Index>
    using parameter =
        scalar_for<std::conditional_t<packs, raw_view, type_at<Index, Parameters...>>>;

    static constexpr overload_info describe(effect what) noexcept {
        overload_info info;
        (describe_parameter<typename argument_for<Parameters>::type>(info), ...);
        info.packs = packs;
        info.is_variadic = is_variadic;
        info.result = answer::described.type;
        info.packs_result = answer::described.traits.nullable;
        info.gives_letter = answer::described.traits.letter;
        info.gives_float = answer::described.traits.single_precision;
        info.gives_exact = answer::described.exactness != exactness::none;
        info.lead = lead::context;
        info.can_fail = true;
        info.effect = what;
        return info;
    }

    /// Text in the result is copied while the arguments last, so the callable may return a
    /// temporary or a view.
    template <class F, class... Scalars>
    static constexpr auto call(F& callable, workspace& space, Scalars... given) {
        const auto answer_for = [&](auto&&... arguments) {
            return keep(space, callable(std::forward<decltype(arguments)>(arguments)...));
        };
        if constexpr (packs) {
            return detail::with_arguments(type_list<Parameters...>{}, packed_list(given...),
                                          answer_for);
        } else {
            return answer_for(from_scalar<Parameters>(given)...);
        }
    }

private:
    template <class T>
    static constexpr void describe_parameter(overload_info& info) noexcept {
        if (is_optional<T> || std::same_as<T, value>) {
            info.nullable |= static_cast<std::uint16_t>(1U << info.arity);
        }
        info.parameters[info.arity++] = type_taken_by<T>();
    }

    static constexpr auto keep(workspace& space, const Result& result) {
        constexpr data_type type = answer::described.type;
        if constexpr (type == data_type::any) {
            const value held = result;
            return held.is_null() ? raw_view{} : visit_type(held.type(), [&]<class T>(T) {
                return packed_list().append(space, held.get<T>()).bytes();
            });
        } else {
            constexpr aspect asked =
                answer::described.traits.single_precision ? aspect::single : aspect::content;
            const auto content = read_cell<answer, type, asked>(result, &space);
            if constexpr (answer::described.traits.nullable) {
                return read_cell<answer, type, aspect::presence>(result, &space)
                           ? packed_list().append(space, content).bytes()
                           : raw_view{};
            } else if constexpr (type == data_type::text) {
                return space.copy(content);
            } else if constexpr (type == data_type::raw) {
                return raw_view{space.copy(content.bytes)};
            } else {
                return content;
            }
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

/// A function, or an object with one non-template call operator, of up to nine parameters. Each is
/// a `value` or a type that `value::get` gives, and the last may be a std::span or std::vector of
/// one. The result is anything that a column may be.
template <class F>
concept host_callable = std::move_constructible<F> && detail::host_signature_of<F>::supported;

} // namespace dialex
