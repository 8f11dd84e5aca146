#pragma once

#include <dialex/check/rules/rule.hpp>
#include <dialex/check/rules/signature.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/support/text.hpp>
#include <dialex/syntax/operators.hpp>

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

namespace dialex::detail {

/// The same for names that differ only in case.
constexpr std::uint32_t hash_name(std::string_view name) noexcept {
    std::uint32_t hash = 0;
    for (const char c : name) {
        hash = hash * 31 + (byte_of(c) | 0x20U);
    }
    return (hash * 0x9E3779B1U) >> 8;
}

class checker;
struct callee;
struct operand;

/// How a function that is lazy, variadic or sees NULL lays out its own steps. Its arguments have
/// not been taken.
struct layout {
    operand (*run)(checker& dialect, const callee& called, std::span<operand> arguments) = nullptr;
    /// Whether it calls the function's overloads. If not, any that a policy adds replace it.
    bool uses_overloads = false;
};

/// An operator or a function, with all its overloads.
struct rule_info {
    std::string_view name{};
    op operation = op::none;
    rule_traits traits{};
    detail::layout layout{};
    std::uint16_t first = no_overload;
    /// One more than the index of the next rule whose name has the same hash bucket, or 0.
    std::uint16_t next_in_bucket = 0;

    [[nodiscard]] constexpr bool is_function() const noexcept {
        return !name.empty() && name[0] != '(';
    }
};

inline constexpr std::size_t rule_buckets = 128;

/// A policy's rules as plain data, the same at compile time and at run time.
struct rule_table {
    const rule_info* rules = nullptr;
    std::size_t rule_count = 0;
    const overload_info* overloads = nullptr;
    /// Each one more than an index into `rules`, or 0.
    const std::uint16_t* by_operator = nullptr;
    const std::uint16_t* by_bucket = nullptr;

    [[nodiscard]] constexpr const rule_info* find(op operation) const noexcept {
        const std::uint16_t found = by_operator[static_cast<std::size_t>(operation)];
        return found == 0 ? nullptr : rules + found - 1;
    }

    [[nodiscard, DIALEX_DETAIL_NOINLINE]] constexpr const rule_info*
    find(std::string_view name) const noexcept {
        std::uint16_t at = by_bucket[hash_name(name) % rule_buckets];
        while (at != 0 && !equal_ignoring_case(rules[at - 1].name, name)) {
            at = rules[at - 1].next_in_bucket;
        }
        return at == 0 ? nullptr : rules + at - 1;
    }

    [[nodiscard]] constexpr std::span<const rule_info> all() const noexcept {
        return {rules, rule_count};
    }
};

/// Links overload `added` at the end of the chain that starts at `first`, unless one there
/// already takes the same parameters. A conversion's result counts too.
constexpr void link_overload(overload_info* overloads, std::uint16_t& first, std::uint16_t added,
                             bool by_result) noexcept {
    std::uint16_t* link = &first;
    for (; *link != no_overload; link = &overloads[*link].next) {
        if (overloads[*link].same_parameters(overloads[added]) &&
            (!by_result || overloads[*link].result == overloads[added].result)) {
            return;
        }
    }
    *link = added;
}

/// What the table needs to know of one overload's type.
struct overload_source {
    overload_info (*describe)(std::size_t count) = nullptr;
    std::size_t fewest = 0;
    std::size_t most = 0;
    op ieee = op::none;
    bool is_heavy = false;
    std::uint16_t widest_member = 0;
    detail::shortcut shortcut = nullptr;
};

template <class F>
inline constexpr op ieee_of = op::none;
template <class F>
requires requires {
    F::ieee;
}
inline constexpr op ieee_of<F> = F::ieee;

template <class Rule>
struct rule_source;

template <op Op, fixed_string Name, rule_traits Traits, class... Overloads>
struct rule_source<rule<Op, Name, Traits, Overloads...>> {
    static constexpr rule_info info{Name.view(), Op, Traits};
    /// Ends with an empty entry.
    static constexpr overload_source overloads[]{
        {signature_of<Overloads>::describe, fewest_parameters<Overloads>,
         signature_of<Overloads>::most, ieee_of<Overloads>, heavy_overload<Overloads>,
         widest_member_of<Overloads>, shortcut_of<Overloads>}...,
        {}};
    static constexpr std::size_t count =
        ((signature_of<Overloads>::most - fewest_parameters<Overloads> + 1) + ... + 0);

    template <std::size_t Index>
    using alternative = type_at<Index, Overloads...>;
};

/// A rule with a `layout`, which takes the checker of its own dialect.
template <auto Layout, class Rule>
struct laid_out {};

template <class Dialect, class Operand>
Dialect& dialect_of(Operand (*)(Dialect&, const callee&, std::span<Operand>));

template <auto Layout, class Rule>
struct rule_source<laid_out<Layout, Rule>> : rule_source<Rule> {
    template <class Operand = operand>
    static constexpr Operand run(checker& dialect, const callee& called,
                                 std::span<Operand> arguments) {
        return Layout(static_cast<decltype(detail::dialect_of(Layout))>(dialect), called,
                      arguments);
    }

    static constexpr rule_info info{rule_source<Rule>::info.name,
                                    op::none,
                                    rule_source<Rule>::info.traits,
                                    {run<>, rule_source<Rule>::count != 0}};
};

/// Overloads are numbered by rule, then by alternative, then by rising parameter count.
template <std::size_t RuleCount, std::size_t OverloadCount>
struct rule_storage {
    rule_info rules[RuleCount]{};
    overload_info overloads[OverloadCount]{};
    std::uint16_t by_operator[op_count]{};
    std::uint16_t by_bucket[rule_buckets]{};
    std::uint16_t rule_count = 0;
    std::uint16_t overload_count = 0;
    std::uint16_t source_count = 0;

    [[nodiscard]] constexpr rule_table view() const noexcept {
        return {rules, rule_count, overloads, by_operator, by_bucket};
    }

    constexpr void add(const rule_info& added, const overload_source* sources) noexcept {
        rule_info& merged = entry_for(added);
        // Overrides come first, so the traits that stay are the dialect's own.
        merged.traits = added.traits;
        merged.layout = added.layout;
        for (std::uint8_t i = 0; !is_none(sources[i].describe); ++i) {
            for (std::size_t count = sources[i].fewest; count <= sources[i].most; ++count) {
                overload_info& info = overloads[overload_count] = sources[i].describe(count);
                info.effect = added.traits.effect;
                info.operation = added.operation;
                info.ieee = sources[i].ieee;
                info.is_heavy = sources[i].is_heavy;
                info.widest_member = sources[i].widest_member;
                info.shortcut = sources[i].shortcut;
                info.rule = source_count;
                info.alternative = i;
                link_overload(overloads, merged.first, overload_count++,
                              added.operation == op::convert);
            }
        }
        ++source_count;
    }

    /// Gives an operator the overloads of `=` after its own, so that it follows any change to them.
    constexpr void fall_back_on_equal(op operation) noexcept {
        std::uint16_t* link = &entry_for({.operation = operation}).first;
        while (*link != no_overload) {
            link = &overloads[*link].next;
        }
        *link = entry_for({.operation = op::equal}).first;
    }

private:
    constexpr rule_info& entry_for(const rule_info& added) noexcept {
        const bool named = added.operation == op::none;
        std::uint16_t& head = named ? by_bucket[hash_name(added.name) % rule_buckets]
                                    : by_operator[static_cast<std::size_t>(added.operation)];
        for (std::uint16_t at = head; at != 0; at = rules[at - 1].next_in_bucket) {
            if (equal_ignoring_case(rules[at - 1].name, added.name)) {
                return rules[at - 1];
            }
        }
        rule_info& fresh = rules[rule_count] = added;
        fresh.next_in_bucket = head;
        head = ++rule_count;
        return fresh;
    }
};

template <class List>
struct rule_set;

template <class... Rules>
struct rule_set<rule_list<Rules...>> {
    static constexpr std::size_t overload_count = (rule_source<Rules>::count + ...);

    static constexpr auto make() noexcept {
        rule_storage<sizeof...(Rules) + 2, overload_count> made;
        const int in_order[]{
            (made.add(rule_source<Rules>::info, rule_source<Rules>::overloads), 0)...};
        static_cast<void>(in_order);
        made.fall_back_on_equal(op::exactly_equal);
        made.fall_back_on_equal(op::not_equal);
        return made;
    }

    using indexed = indexed_types<std::index_sequence_for<Rules...>, Rules...>;
};

template <class Policy>
inline constexpr auto rule_storage_of = rule_set<typename Policy::rules>::make();

template <class Policy>
inline constexpr rule_table rule_table_of = rule_storage_of<Policy>.view();

/// The body of a policy's overload number Id.
template <class Policy, std::size_t Id>
struct overload_at {
    static constexpr const overload_info& info = rule_storage_of<Policy>.overloads[Id];
    using owner = typename decltype(pick_type<info.rule>(
        static_cast<typename rule_set<typename Policy::rules>::indexed*>(nullptr)))::type;
    using type = typename rule_source<owner>::template alternative<info.alternative>;
};

} // namespace dialex::detail
