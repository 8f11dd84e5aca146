#pragma once

#include <dialex/syntax/operators.hpp>
#include <dialex/values/data_type.hpp>
#include <dialex/values/evaluation/context.hpp>
#include <dialex/values/fixed_string.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <type_traits>

namespace dialex {

/// What a function does besides computing from its arguments.
enum class effect : std::uint8_t {
    none,        ///< it may be folded, skipped, repeated and run block by block
    reads_clock, ///< as `none`, but never folded
    any,         ///< it runs exactly as written: once for each call, row after row
};

namespace detail {

/// A parameter that the user does not write: a fact about the argument before it, which the
/// dialect's checker supplies.
template <scalar T>
struct annotation {
    T value{};

    constexpr annotation() = default;
    constexpr annotation(T fact) noexcept : value(fact) {}
};

/// A parameter placed after a number, and after its annotation: every digit of the number, where
/// those are more than it holds itself, and else "".
struct long_digits {
    std::string_view text;

    constexpr long_digits() = default;
    constexpr long_digits(std::string_view digits) noexcept : text(digits) {}
};

/// What a function does with the numbers that it is given.
enum class number_use : std::uint8_t {
    computes,
    /// Its result is one of them, but for its sign.
    picks,
    /// It goes by their decimal digits.
    spells,
};

inline constexpr std::uint16_t any_count = 0xFFFF;

/// What the checkers need to know of a rule, beyond its signatures.
struct rule_traits {
    dialex::effect effect = dialex::effect::none;
    number_use numbers = number_use::computes;
    /// Bits whose meaning is the dialect's own.
    std::uint8_t marks = 0;
    /// Whether its `layout` takes from `fewest` to `most` arguments, whatever its overloads do.
    bool special = false;
    std::uint16_t fewest = 0;
    std::uint16_t most = 0;

    constexpr rule_traits() = default;
    constexpr rule_traits(dialex::effect what) noexcept : effect(what) {}
    constexpr rule_traits(number_use use) noexcept : numbers(use) {}

    [[nodiscard]] constexpr rule_traits with_marks(std::uint8_t more) const noexcept {
        rule_traits traits = *this;
        traits.marks |= more;
        return traits;
    }

    [[nodiscard]] constexpr bool lays_out(std::size_t count) const noexcept {
        return special && count >= fewest && (count <= most || most == any_count);
    }
};

constexpr rule_traits marked(std::uint8_t marks, effect what = effect::none) noexcept {
    return rule_traits(what).with_marks(marks);
}

constexpr rule_traits special_form(std::uint16_t fewest, std::uint16_t most) noexcept {
    rule_traits traits;
    traits.special = true;
    traits.fewest = fewest;
    traits.most = most;
    return traits;
}

/// The overloads of one operator (Op) or one function (Name).
template <op Op, fixed_string Name, rule_traits Traits, class... Overloads>
struct rule {
    using as_rule = rule;
};

template <class... Rules>
struct rule_list {
    /// These rules with more in front. The first overload that fits wins, so they override.
    template <const auto&... Overrides>
    using with = rule_list<typename std::remove_cvref_t<decltype(Overrides)>::as_rule..., Rules...>;
};

template <class... A, class... B>
rule_list<A..., B...> operator+(rule_list<A...>, rule_list<B...>);

template <const auto&... Rules>
using rules = rule_list<>::with<Rules...>;

template <class... Lists>
using joined_rules = decltype((Lists{} + ...));

} // namespace detail

/// A lambda without captures. It may take a dialect's `context` or `const options&` first; its
/// other parameters and its result are bool, double, decimal, std::string_view, raw_view or a
/// calendar type. Default arguments make parameters optional. `noexcept` promises that it cannot
/// fail.
template <class F>
concept overload = std::is_empty_v<F> && std::default_initializable<F> && requires {
    &F::operator();
};

} // namespace dialex
