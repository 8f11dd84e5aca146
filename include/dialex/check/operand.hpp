#pragma once

#include <dialex/check/plan/builder.hpp>
#include <dialex/check/plan/plan.hpp>
#include <dialex/check/rules/rule_table.hpp>
#include <dialex/check/rules/signature.hpp>
#include <dialex/rows/schema.hpp>

#include <cstdint>
#include <span>
#include <string_view>

namespace dialex::detail {

/// What a number was in C++, where that says more than the dialect's own kind of number does.
struct origin {
    /// Where it is a `float`.
    step_id single = never;
    /// The `nearest` and the `excess` of its `exact_number`, which are zero where there is none.
    step_id nearest = never;
    step_id excess = never;
    /// Until those are wanted, the load that they can be had from.
    step_id loaded = never;
    detail::exactness exactness = exactness::none;
    /// The code of a `char`.
    bool is_letter = false;
    /// A literal, a C++ value or a parameter.
    bool is_literal = false;
};

/// A checked subexpression.
struct operand : alternatives {
    /// Its steps, until they are taken.
    fragment code;
    /// What an `annotation` parameter receives.
    step_id note = never;
    /// What a `long_digits` parameter receives.
    step_id digits = never;
    /// Facts that are the dialect's own.
    std::uint32_t tag = 0;
    /// The declared width of the field that it is.
    std::int32_t width = 0;
    detail::origin origin;

    constexpr operand() = default;
    constexpr operand(data_type type, step_id value, step_id present = always) noexcept {
        types = type;
        defined = present;
        (*this)[type] = {present, value};
    }

    [[nodiscard]] constexpr bool has_number() const noexcept {
        return types.has(data_type::number) || types.has(data_type::decimal);
    }

    /// The type in which it has its number.
    [[nodiscard]] constexpr data_type number_type() const noexcept {
        return types.has(data_type::number) ? data_type::number : data_type::decimal;
    }

    /// One of its cases, and NULL for the rest.
    [[nodiscard]] constexpr operand only(data_type type) const noexcept {
        return {type, (*this)[type].value, (*this)[type].present};
    }
};

using operands = std::span<operand>;

constexpr operand logical(step_id value) noexcept {
    return {data_type::logical, value};
}

/// The overloads that an operator or a name stands for.
struct callee {
    const overload_info* table = nullptr;
    std::uint16_t first = no_overload;
    bool host = false;
    std::string_view name;
    rule_traits traits;
    op operation = op::none;
    detail::layout layout{};
    /// Only `first` counts, and it takes a `packed_list`.
    bool packs = false;

    /// Iterates over the overloads.
    struct cursor {
        const overload_info* table;
        std::uint16_t at;

        constexpr const overload_info& operator*() const noexcept { return table[at]; }
        constexpr void operator++() noexcept { at = table[at].next; }
        constexpr bool operator!=(const cursor& other) const noexcept { return at != other.at; }
    };
    [[nodiscard]] constexpr cursor begin() const noexcept { return {table, first}; }
    [[nodiscard]] constexpr cursor end() const noexcept {
        return {table, packs ? table[first].next : no_overload};
    }

    /// The types that the overloads of `count` arguments take at `position`.
    [[nodiscard]] constexpr type_set parameter_types(std::size_t count,
                                                     std::size_t position) const noexcept {
        type_set taken;
        for (const overload_info& candidate : *this) {
            if (candidate.packs == packs && candidate.takes(count)) {
                taken.add(candidate.types_at(position));
            }
        }
        return taken;
    }

    /// Whether the argument at `position` goes to a std::optional.
    [[nodiscard]] constexpr bool takes_optional(std::size_t position) const noexcept {
        return packs && table[first].takes_null(position) &&
               !table[first].types_at(position).several();
    }
};

} // namespace dialex::detail
