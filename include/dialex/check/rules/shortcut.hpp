#pragma once

#include <dialex/check/rules/rule.hpp>
#include <dialex/support/platform.hpp>

#include <cstdint>
#include <span>

/// How an overload declares a quicker way to its own result. The declaration is part of the
/// overload's type, so a policy that replaces the overload loses it. optimise/rewriter.hpp has what
/// a shortcut is written with.
namespace dialex::detail {

class rewriter;

/// An operation of a fast plan, and so its value.
using value_id = std::uint32_t;

/// What a value may be replaced with, for a user that can do with less.
enum class stand_in_kind : std::uint8_t {
    /// The value itself, in the first part.
    result,
    /// Of a decimal or a numeric text: a numerator and a denominator that are short decimals, and a
    /// magnification. Their quotient is within `fact` roundings of it, so magnified; with a `fact`
    /// of 0 the others are 1. Where a part is NaN or the denominator 0, it is not valid either.
    short_fraction,
    /// Of a decimal: the nearest double. With a `fact` of 0, it is that double's shortest decimal.
    nearest_double,
    /// Of a decimal: an equal one of any form, or a double that the user must admit, and fail on.
    loose_number,
    /// A text's `text_head`. The fact bounds the text's size, unless the head says otherwise.
    head,
    /// The same, of the text less its trailing spaces. The fact bounds the whole text's size.
    trimmed_head,
    /// A modest text, and the `case_change` that makes the text of it.
    uncased,
};

/// Cheap values that say enough of a costly one, in the rows where `valid` is true. There the
/// costly one cannot fail. What the parts and the `fact` are depends on the kind.
struct stand_in {
    /// The constant `never`, if there is none.
    value_id valid = 0;
    value_id parts[3]{};
    std::int32_t fact = 0;

    constexpr explicit operator bool() const noexcept { return valid != 0; }
};

/// Gives a stand-in for a call of its overload on `inputs`, or none.
using shortcut = stand_in (*)(rewriter& out, stand_in_kind wanted,
                              std::span<const value_id> inputs);

template <class Body, shortcut Shortcut>
struct shortened : Body {
    static constexpr detail::shortcut shortcut = Shortcut;
};

/// `body`, with a shortcut. An overload that is a class may instead have a static `shortcut`.
template <shortcut Shortcut, overload Body>
constexpr shortened<Body, Shortcut> with_shortcut(Body /*body*/) noexcept {
    return {};
}

template <class Body, class Form>
struct widened : Body {
    using avx512_form = Form;
};

/// `body`, which takes no options or context and no logical, with a loop for AVX-512:
/// `Form::run<Body, Result>(guard, out, inputs...)`. That does what `for_guarded_lanes` would with
/// `body` on those arrays, and may write any other lane too. Typed code
/// prefers `Form::one<Body>(inputs...)`, for one lane, if there is that.
template <class Form, overload Body>
constexpr auto with_avx512([[maybe_unused]] Body body) noexcept {
#if DIALEX_DETAIL_HAS_AVX
    return widened<Body, Form>{};
#else
    return body;
#endif
}

template <class Body, class Form>
struct in_place : Body {
    using fixed_width_form = Form;
};

/// `body`, whose first input is a text, with a form for typed code in which that is a member of up
/// to `Form::widest` chars: `Form::of<Body, Width>(chars, other inputs...)`.
template <class Form, overload Body>
constexpr in_place<Body, Form> with_fixed_width(Body /*body*/) noexcept {
    return {};
}

template <class F>
concept heavy_overload = F::is_heavy;

template <class F>
inline constexpr std::uint16_t widest_member_of = 0;
template <class F>
requires requires {
    typename F::fixed_width_form;
}
inline constexpr std::uint16_t widest_member_of<F> = F::fixed_width_form::widest;

template <class Body>
struct heavy_in_lanes : Body {
    static constexpr bool is_heavy = true;
};

/// A lanewise `body` that takes enough steps to be worth a block loop for AVX-512 as well. Its
/// result must not depend on whether a product is fused into a sum.
template <overload Body>
constexpr heavy_in_lanes<Body> heavy(Body /*body*/) noexcept {
    return {};
}

/// A hidden rule for shortcuts to call. Its name is in brackets.
template <fixed_string Name, overload Body>
constexpr rule<op::none, Name, rule_traits{}, Body> helper(Body /*body*/) noexcept {
    return {};
}

template <class F>
inline constexpr shortcut shortcut_of = nullptr;
template <class F>
requires requires {
    F::shortcut;
}
inline constexpr shortcut shortcut_of<F> = F::shortcut;

} // namespace dialex::detail
