#pragma once

#include <dialex/core/buffer.hpp>
#include <dialex/core/data_type.hpp>
#include <dialex/core/diagnostic.hpp>

#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <string_view>

/// A plan is an expression with every name, type, conversion, NULL and lazy operand spelt out as
/// statically typed steps. It names no dialect, and every evaluator runs one.
namespace dialex::detail {

using step_id = std::uint32_t;

/// The two logical constants that every plan starts with.
inline constexpr step_id never = 0;
inline constexpr step_id always = 1;

enum class step_kind : std::uint8_t {
    constant,
    /// C++ value number `id` of a typed expression. `small` is 1 if it is known to be finite.
    argument,
    /// Field `id`, or a zero where it holds no such value.
    load,
    /// Whether field `id` holds a value of type `asked`.
    presence,
    /// Overload `id` of the policy.
    call,
    /// Host function `id`.
    host_call,
    /// Whether the host call just before gave a value.
    host_answered,
    /// The second operand if the first is true, else the third.
    select,
    both,
    either,
    negation,
    /// The steps up to the matching `end`, at position `id` of the order, run only if the operand
    /// is true. A skipped step has no value: it may only reach a `select`, `both` or `either`
    /// whose result does not depend on it.
    when,
    end,
    /// Fails with error kind `id`, and the step's text as the message.
    raise,
};

struct step {
    step_kind kind = step_kind::constant;
    data_type type = data_type::logical;
    data_type asked = data_type::logical;
    std::uint8_t operand_count = 0;
    std::uint32_t id = 0;
    std::uint32_t first_operand = 0;
    /// A constant: a double's bits, a significand and exponent, or the offset and size of a text.
    std::int32_t small = 0;
    std::int64_t large = 0;
    place where{};

    /// `texts` is the plan's.
    template <scalar T>
    [[nodiscard]] constexpr T constant(const char* texts) const noexcept {
        if constexpr (std::same_as<T, double>) {
            return std::bit_cast<double>(large);
        } else if constexpr (std::same_as<T, decimal>) {
            return decimal::from_parts(large, small);
        } else if constexpr (std::same_as<T, std::string_view> || std::same_as<T, raw_view>) {
            return T{std::string_view(texts + large, static_cast<std::size_t>(small))};
        } else if constexpr (std::same_as<T, bool>) {
            return large != 0;
        } else {
            return T{};
        }
    }
};

/// A set of scalar types, one bit each.
struct type_set {
    std::uint8_t bits = 0;

    constexpr type_set() = default;
    constexpr type_set(data_type type) noexcept
        : bits(static_cast<std::uint8_t>(1U << static_cast<unsigned>(type))) {}

    static constexpr type_set all() noexcept {
        type_set every;
        every.bits = 0xFF;
        return every;
    }

    [[nodiscard]] constexpr bool has(data_type type) const noexcept {
        return (bits >> static_cast<unsigned>(type) & 1) != 0;
    }
    [[nodiscard]] constexpr bool empty() const noexcept { return bits == 0; }
    [[nodiscard]] constexpr bool several() const noexcept { return (bits & (bits - 1)) != 0; }
    [[nodiscard]] constexpr std::size_t size() const noexcept {
        return static_cast<std::size_t>(__builtin_popcount(bits));
    }
    constexpr void add(type_set more) noexcept { bits |= more.bits; }
    constexpr void remove(type_set gone) noexcept { bits &= static_cast<std::uint8_t>(~gone.bits); }

    // A set is its own iterator.
    [[nodiscard]] constexpr type_set begin() const noexcept { return *this; }
    [[nodiscard]] static constexpr type_set end() noexcept { return {}; }
    constexpr data_type operator*() const noexcept {
        return static_cast<data_type>(__builtin_ctz(bits));
    }
    constexpr void operator++() noexcept { bits &= static_cast<std::uint8_t>(bits - 1); }
    friend constexpr bool operator==(type_set, type_set) = default;
};

/// One type that a value may have: the flag that says it does, and the step that then holds it.
struct alternative {
    step_id present = never;
    step_id value = never;
};

/// A value whose type may vary by row. At most one alternative is present; with none it is NULL.
struct alternatives {
    type_set types;
    /// Whether any is present.
    step_id defined = never;
    alternative by_type[scalar_type_count]{};

    [[nodiscard]] constexpr alternative& operator[](data_type type) noexcept {
        return by_type[static_cast<std::size_t>(type)];
    }
    [[nodiscard]] constexpr const alternative& operator[](data_type type) const noexcept {
        return by_type[static_cast<std::size_t>(type)];
    }

    [[nodiscard]] constexpr data_type type() const noexcept {
        return types.empty() ? data_type::null : types.several() ? data_type::any : *types;
    }
};

/// The forms in which a host can ask for the result.
enum class sink : std::uint8_t { value, test, number, text };
inline constexpr std::size_t sink_count = 4;

/// The positions of the order that turn the result into one sink's form, and that form.
struct plan_tail {
    std::uint32_t begin = 0;
    std::uint32_t end = 0;
    alternatives result;
};

struct plan_outline {
    /// The body is the order up to here.
    std::uint32_t body_end = 0;
    alternatives result;
    plan_tail tails[sink_count]{};
    /// The `raise` step that every use as a filter meets, or `never`.
    step_id filter_refusal = never;
    /// Whether any step must run exactly as written.
    bool has_effects = false;

    [[nodiscard]] constexpr const plan_tail& tail(sink wanted) const noexcept {
        return tails[static_cast<std::size_t>(wanted)];
    }
};

/// A field that the statements leave with a new value.
struct assignment {
    std::uint32_t field = 0;
    alternatives content;
};

struct plan {
    plan_outline outline;
    buffer<step> steps;
    buffer<step_id> operands;
    /// The steps as they run. Constants and arguments are not among them.
    buffer<step_id> order;
    buffer<char> texts;
    /// The fields used, each once, in order of appearance.
    buffer<std::uint32_t> fields;
    buffer<assignment> assignments;
};

} // namespace dialex::detail
