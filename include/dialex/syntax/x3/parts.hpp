#pragma once

#include <dialex/syntax/nodes.hpp>
#include <dialex/syntax/token.hpp>
#include <dialex/syntax/x3/state.hpp>
#include <dialex/values/fixed_string.hpp>

// Only the parts of X3 that read tokens: the rest doubles what it costs to include. Boost 1.74
// needs the first two before the others.
#include <boost/spirit/home/x3/support/traits/is_variant.hpp>
#include <boost/spirit/home/x3/support/traits/tuple_traits.hpp>
// clang-format off
#include <boost/spirit/home/x3/nonterminal/rule.hpp>
#include <boost/spirit/home/x3/operator/alternative.hpp>
#include <boost/spirit/home/x3/operator/kleene.hpp>
#include <boost/spirit/home/x3/operator/list.hpp>
#include <boost/spirit/home/x3/operator/optional.hpp>
#include <boost/spirit/home/x3/operator/sequence.hpp>
// clang-format on

#include <cstddef>
#include <cstdint>
#include <initializer_list>

/// The Spirit X3 parsers that the dialects' grammars are made of. They read tokens.
///
/// No grammar backtracks: alternatives differ in their first token, and after that a rule either
/// succeeds or reports an error, which fails every parser from then on.
namespace dialex::detail::x3_parts {

namespace x3 = boost::spirit::x3;

struct state_tag;

/// A parser of `bool(grammar_state&)`.
template <class Step>
struct primitive : x3::parser<primitive<Step>> {
    using attribute_type = x3::unused_type;
    static constexpr bool has_attribute = false;

    template <class Context, class RuleContext, class Attribute>
    bool parse(const token*& first, const token* const& /*last*/, const Context& context,
               RuleContext& /*rule*/, Attribute& /*attribute*/) const {
        grammar_state& state = x3::get<state_tag>(context);
        const bool matched = !state.failed() && Step{}(state) && !state.failed();
        first = &state.next();
        return matched;
    }
};

/// Takes the next token if `Test(state)` holds, and then calls `Then(state)`.
template <class Test, class Then>
struct take_if {
    bool operator()(grammar_state& state) const {
        if (!Test{}(state)) {
            return false;
        }
        state.advance();
        Then{}(state);
        return true;
    }
};

template <class Act>
struct always_do {
    bool operator()(grammar_state& state) const {
        Act{}(state);
        return true;
    }
};

/// Reads no token, and calls a lambda on the state.
template <class Act>
constexpr primitive<always_do<Act>> action(Act /*act*/) noexcept {
    return {};
}

template <class Test, class Then>
constexpr primitive<take_if<Test, Then>> token_where(Test /*test*/, Then /*then*/) noexcept {
    return {};
}

template <token_kind Kind>
struct is_kind {
    bool operator()(const grammar_state& state) const noexcept { return state.next().kind == Kind; }
};

/// An operator with the rank that `Table` gives to `Meaning`.
template <const auto& Table, op Meaning>
struct ranks_as {
    static constexpr operator_entry entry = *entry_of(Table, Meaning);

    bool operator()(const grammar_state& state) const noexcept {
        constexpr token_kind kind =
            entry.fixity == fixity::prefix ? token_kind::prefix : token_kind::infix;
        return state.next().kind == kind && state.next().entry->level == entry.level;
    }
};

struct do_nothing {
    void operator()(const grammar_state& /*state*/) const noexcept {}
};

template <bool Infix, bool Nests>
struct begin_node {
    void operator()(grammar_state& state) const { state.begin(Infix, Nests); }
};

template <fixed_string Expected>
struct refuse_next {
    void operator()(const grammar_state& state) const { state.refuse_next(Expected.view()); }
};

/// Any other token.
template <token_kind Kind>
inline constexpr primitive<take_if<is_kind<Kind>, do_nothing>> word{};

/// The token that opens brackets or a conditional.
template <token_kind Kind>
inline constexpr primitive<take_if<is_kind<Kind>, begin_node<false, true>>> opening{};

/// The token that opens brackets after an operand.
template <token_kind Kind>
inline constexpr primitive<take_if<is_kind<Kind>, begin_node<true, true>>> opening_postfix{};

/// Any operator of this one's rank. Its right operand nests unless it groups to the left.
template <const auto& Table, op Meaning, class Rank = ranks_as<Table, Meaning>>
inline constexpr primitive<take_if<Rank, begin_node<Rank::entry.fixity == fixity::infix,
                                                    Rank::entry.fixity == fixity::prefix ||
                                                        Rank::entry.grouping == grouping::right>>>
    operator_like{};

/// The last of some alternatives: an error that says what else would have done.
template <fixed_string Expected>
inline constexpr primitive<always_do<refuse_next<Expected>>> expected{};

template <token_kind Kind, fixed_string Expected>
inline constexpr auto required = word<Kind> | expected<Expected>;

inline constexpr auto leaf = token_where(is_kind<token_kind::leaf>{}, [](grammar_state& state) {
    state.add_leaf(leaf_of(state.last()), state.last().where);
});

inline constexpr auto build_operation = action([](grammar_state& state) {
    const token& sign = *state.current().opener;
    state.build(form_of(*sign.entry), sign.where);
});

inline constexpr auto omitted_branch = action([](grammar_state& state) {
    const std::uint32_t at = state.current().opener->where.begin;
    state.add_leaf({}, {at, at});
});

inline constexpr auto build_conditional = action([](grammar_state& state) {
    state.build(operation_form{op::conditional}, state.current().opener->where);
});

/// A token that was noted is a semicolon.
inline constexpr auto build_call = action([](grammar_state& state) {
    const grammar_state::unfinished& call = state.current();
    state.build(call_form{call.opener->text, call.noted != nullptr},
                {call.opener->where.begin, state.last().where.end});
});

inline constexpr auto end_group = required<token_kind::close, "an operator or `)`"> >>
                                  action([](grammar_state& state) { state.ungroup(); });

inline constexpr auto end_arguments = required<token_kind::close, "an operator, `,` or `)`">;

inline constexpr auto end_of_text = required<token_kind::end, "an operator or the end">;

/// `operand >> *(sign >> operand >> build_operation)`. As one parser it takes a tenth of the stack,
/// which every level of a ladder needs again for each pair of brackets.
template <class Operand, class Sign>
struct left_chain : x3::parser<left_chain<Operand, Sign>> {
    using attribute_type = x3::unused_type;
    static constexpr bool has_attribute = false;

    constexpr left_chain(Operand each, Sign between) : operand(each), sign(between) {}

    template <class Context, class RuleContext, class Attribute>
    bool parse(const token*& first, const token* const& last, const Context& context,
               RuleContext& rule, Attribute& attribute) const {
        if (!operand.parse(first, last, context, rule, attribute)) {
            return false;
        }
        while (sign.parse(first, last, context, rule, attribute)) {
            if (!operand.parse(first, last, context, rule, attribute) ||
                !build_operation.parse(first, last, context, rule, attribute)) {
                return false;
            }
        }
        return true;
    }

    Operand operand;
    Sign sign;
};

/// Whether a ladder, tightest first, has each rank of an operator table once and in order.
template <std::size_t Size>
constexpr bool is_ladder_of(const operator_entry (&table)[Size], std::initializer_list<op> rungs) {
    std::uint32_t ranks = 0;
    for (const operator_entry& entry : table) {
        ranks |= 1U << entry.level;
    }
    for (const op rung : rungs) {
        const int level = entry_of(table, rung)->level;
        if (ranks >> level != 1) {
            return false;
        }
        ranks ^= 1U << level;
    }
    return ranks == 0;
}

template <class Text>
node_array read_with(const Text& text, const token_stream& tokens) {
    grammar_state state(tokens);
    const token* first = tokens.first;
    text.parse(first, tokens.first + tokens.count, x3::make_context<state_tag>(state), x3::unused,
               x3::unused);
    return state.release();
}

} // namespace dialex::detail::x3_parts
