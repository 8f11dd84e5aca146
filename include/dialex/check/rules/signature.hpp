#pragma once

#include <dialex/check/plan/type_set.hpp>
#include <dialex/check/rules/rule.hpp>
#include <dialex/check/rules/shortcut.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/values/data_type.hpp>
#include <dialex/values/evaluation/context.hpp>
#include <dialex/values/evaluation/workspace.hpp>

#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <utility>

namespace dialex::detail {

inline constexpr std::size_t most_parameters = 9;
inline constexpr std::uint16_t no_overload = 0xFFFF;

/// What an overload takes before its arguments.
enum class lead : std::uint8_t { nothing, options, context };

/// One overload at one argument count, as the checkers see it.
struct overload_info {
    data_type parameters[most_parameters]{};
    /// The arguments that the user writes.
    std::uint8_t arity = 0;
    /// Bit i: argument i is followed by its annotation.
    std::uint16_t annotated = 0;
    /// Bit i: then come its `long_digits`.
    std::uint16_t spelt = 0;
    data_type result = data_type::null;
    detail::lead lead = lead::nothing;
    bool can_fail = false;
    dialex::effect effect = effect::none;
    /// The operator that it belongs to, if any.
    op operation = op::none;
    /// The IEEE operation that it is, if any: see check/rules/ieee.hpp.
    op ieee = op::none;
    bool is_heavy = false;
    /// Of its `fixed_width_form`, if it has one.
    std::uint16_t widest_member = 0;
    detail::shortcut shortcut = nullptr;
    /// Where its body is: which rule of the policy, and which overload of that.
    std::uint16_t rule = 0;
    std::uint8_t alternative = 0;
    /// The next overload of the same operator or name.
    std::uint16_t next = no_overload;

    // The rest is for host functions.

    /// Bit i: argument i may be NULL.
    std::uint16_t nullable = 0;
    /// Its last parameter takes any number of arguments.
    bool is_variadic = false;
    /// Its arguments, or its result, travel in a `packed_list`. Only such a type may be `any`.
    bool packs = false;
    bool packs_result = false;
    /// The `origin` of its result.
    bool gives_letter = false;
    bool gives_float = false;
    bool gives_exact = false;

    [[nodiscard]] constexpr bool takes(std::size_t count) const noexcept {
        return count == arity || (is_variadic && count + 1 >= arity);
    }

    [[nodiscard]] constexpr type_set types_at(std::size_t position) const noexcept {
        const data_type type = parameters[parameter_for(position)];
        return type == data_type::any ? type_set::all() : type;
    }

    [[nodiscard]] constexpr bool takes_null(std::size_t position) const noexcept {
        return (nullable >> parameter_for(position) & 1) != 0;
    }

    /// The steps that a call of it reads.
    [[nodiscard]] constexpr std::size_t operand_count() const noexcept {
        return packs ? 1 : arity + count_ones(annotated) + count_ones(spelt);
    }

    [[nodiscard]] constexpr bool same_parameters(const overload_info& other) const noexcept {
        for (std::size_t i = 0; i < arity && arity == other.arity; ++i) {
            if (parameters[i] != other.parameters[i]) {
                return false;
            }
        }
        return arity == other.arity && is_variadic == other.is_variadic;
    }

private:
    [[nodiscard]] constexpr std::size_t parameter_for(std::size_t position) const noexcept {
        return position < arity ? position : arity - 1U;
    }
};

/// Whether vector registers hold a type.
constexpr bool fits_lane(data_type type) noexcept {
    return type <= data_type::number || type == data_type::date || type == data_type::timestamp;
}

/// Whether an overload can run on every lane at once, wanted or not: it cannot fail, and works
/// on what vector registers hold. Logical arguments count only where they are not bits of a mask.
constexpr bool is_lanewise(const overload_info& info, bool takes_logicals = false) noexcept {
    bool fits = !info.can_fail && info.lead != lead::context && info.annotated == 0 &&
                info.spelt == 0 && fits_lane(info.result);
    for (std::size_t i = 0; i < info.arity; ++i) {
        fits = fits && fits_lane(info.parameters[i]) &&
               (takes_logicals || info.parameters[i] != data_type::logical);
    }
    return fits;
}

/// The scalar that is passed for a parameter.
template <class Parameter>
struct carrier {
    static_assert(scalar<Parameter>, "dialex: a rule's parameters are bool, double, decimal, "
                                     "std::string_view, raw_view or a calendar type, by value");
    using type = Parameter;
};
template <class T>
struct carrier<annotation<T>> {
    using type = T;
};
template <>
struct carrier<long_digits> {
    using type = std::string_view;
};

template <lead Lead, bool CanFail, class Result, class... Parameters>
struct signature {
    static_assert(scalar<Result>, "dialex: a rule returns bool, double, decimal, std::string_view, "
                                  "raw_view or a calendar type");
    static_assert(sizeof...(Parameters) <= most_parameters, "dialex: too many parameters");

    static constexpr lead leads_with = Lead;
    static constexpr bool can_fail = CanFail;
    static constexpr std::size_t most = sizeof...(Parameters);
    using result = Result;
    template <std::size_t Index>
    using parameter = typename carrier<type_at<Index, Parameters...>>::type;

    /// The signature cut to its first `count` parameters.
    static constexpr overload_info describe(std::size_t count) noexcept {
        overload_info info;
        info.result = type_of<Result>;
        info.lead = Lead;
        info.can_fail = CanFail;
        const data_type types[]{type_of<Parameters>..., data_type::null};
        const bool are_digits[]{std::same_as<Parameters, long_digits>..., false};
        for (std::size_t i = 0; i < count; ++i) {
            if (types[i] != data_type::any) {
                info.parameters[info.arity++] = types[i];
            } else {
                (are_digits[i] ? info.spelt : info.annotated) |=
                    static_cast<std::uint16_t>(1U << (info.arity - 1U));
            }
        }
        return info;
    }
};

// These only deduce types. `Leading` is what the overload takes first, for probing calls.
template <class Signature, class... Leading>
struct deduced {
    using type = Signature;

    template <class F, std::size_t... Indexes>
    static auto probe(std::index_sequence<Indexes...>)
        -> decltype(std::declval<F>()(std::declval<Leading>()...,
                                      typename Signature::template parameter<Indexes>{}...));
};

template <class F, class R, class... P, bool Total>
deduced<signature<lead::nothing, !Total, R, P...>> deduce(R (F::*)(P...) const noexcept(Total));
template <class F, class R, class O, class... P, bool Total>
deduced<signature<lead::options, !Total, R, P...>, const O&> deduce(R (F::*)(const O&, P...)
                                                                        const noexcept(Total));
template <class F, class R, class O, class... P, bool Total>
deduced<signature<lead::context, !Total, R, P...>, basic_context<O>>
deduce(R (F::*)(basic_context<O>, P...) const noexcept(Total));

template <class F>
using deduced_from = decltype(detail::deduce(&F::operator()));

template <class F>
using signature_of = typename deduced_from<F>::type;

template <class F, std::size_t Count>
concept takes_fewer_than = Count >
0 && requires {
    deduced_from<F>::template probe<F>(std::make_index_sequence<Count - 1>{});
};

/// The parameters that have no default argument.
template <class F, std::size_t Count = signature_of<F>::most>
inline constexpr std::size_t fewest_parameters = Count;
template <class F, std::size_t Count>
requires takes_fewer_than<F, Count>
inline constexpr std::size_t fewest_parameters<F, Count> = fewest_parameters<F, Count - 1>;

/// Calls an overload. Every evaluator does so through here. `space` may be null unless the
/// overload takes a context.
template <class F, class Options, class... Arguments>
[[DIALEX_DETAIL_INLINE]] constexpr auto invoke(workspace* space, const Options& options,
                                               Arguments... arguments) {
    if constexpr (signature_of<F>::leads_with == lead::context) {
        return F{}(basic_context<Options>(*space, options), arguments...);
    } else if constexpr (signature_of<F>::leads_with == lead::options) {
        return F{}(options, arguments...);
    } else {
        return F{}(arguments...);
    }
}

} // namespace dialex::detail
