#pragma once

#include <dialex/mvbasic/operators/table.hpp>
#include <dialex/mvbasic/scanner.hpp>
#include <dialex/syntax/x3/parts.hpp>

#include <cstdint>

/// The syntax of MVBasic, tightest first. Spellings and ranks are those of `operator_table`; under
/// `conventional_order` the scanner gives `/` the rank of `*`, and `-` that of `+`. The scanner
/// also says whether a `<` opens an element, and whether a statement starts with a target, and puts
/// a sign between an operand and its format.
namespace dialex::mvbasic::detail {
namespace x3_rules {

using namespace dialex::detail::x3_parts;
using enum token_kind;

template <op Meaning>
inline constexpr auto like = operator_like<operator_table, Meaning>;

struct primary_id {};
struct signed_id {};
struct expression_id {};
inline constexpr x3::rule<primary_id> primary{"primary"};
inline constexpr x3::rule<signed_id> signed_value{"signed value"};
inline constexpr x3::rule<expression_id> expression{"expression"};

inline constexpr auto semicolon =
    token_where(is_kind<last_comma>{},
                [](const grammar_state& state) { state.current().noted = &state.last(); });

inline constexpr auto build_part = action([](grammar_state& state) {
    const token& opener = *state.current().opener;
    const place brackets{opener.where.begin, state.last().where.end};
    if (state.operand_count() > 4) {
        state.refuse(brackets) << bracket_count_advice;
    }
    state.build(operation_form{opener.kind == open_extract ? op::extract : op::substring},
                brackets);
});

// clang-format off
inline constexpr auto list          = expression % word<comma>;
inline constexpr auto group         = opening<open> >> expression >> end_group;
inline constexpr auto last_argument = semicolon >> expression >> required<close, "an operator or `)`">;
inline constexpr auto arguments     = word<close> | (list >> (last_argument | end_arguments));
inline constexpr auto function_call = opening<call> >> arguments >> build_call;

inline constexpr auto otherwise   = word<else_word> >> expression;
inline constexpr auto then_first  = word<then_word> >> expression >> (otherwise | omitted_branch);
inline constexpr auto else_alone  = required<else_word, "an operator, `THEN` or `ELSE`"> >> omitted_branch >> expression;
inline constexpr auto conditional = opening<open_if> >> expression >> ((then_first | else_alone) >> build_conditional);
inline constexpr auto primary_def = x3_parts::leaf | (group | (function_call | (conditional | expected<"a value">)));

inline constexpr auto indexes   = list >> required<close_extract, "an operator, `,` or `>`">;
inline constexpr auto span      = list >> required<close_substring, "an operator, `,` or `]`">;
inline constexpr auto element   = opening_postfix<open_extract> >> indexes;                   // x<f,v,s>
inline constexpr auto substring = opening_postfix<open_substring> >> span;                    // x[s,l]
inline constexpr auto part      = primary >> *((element | substring) >> build_part);

inline constexpr auto signed_value_def = (like<op::negate> >> signed_value >> build_operation) | part;
inline constexpr auto power            = left_chain(signed_value, like<op::power>);           // ** ^
inline constexpr auto quotient         = left_chain(power, like<op::divide>);                 // /
inline constexpr auto product          = left_chain(quotient, like<op::multiply>);            // *
inline constexpr auto difference       = left_chain(product, like<op::subtract>);             // -
inline constexpr auto sum              = left_chain(difference, like<op::add>);               // +
inline constexpr auto formatted        = left_chain(sum, like<op::format>);                   // x "R2"
inline constexpr auto concatenation    = left_chain(formatted, like<op::concatenate>);        // : CAT
inline constexpr auto comparison       = left_chain(concatenation, like<op::equal>);          // = <> < <= > >= MATCHES
inline constexpr auto expression_def   = left_chain(comparison, like<op::logical_and>);       // AND OR
// clang-format on

static_assert(is_ladder_of(operator_table,
                           {op::negate, op::power, op::divide, op::multiply, op::subtract, op::add,
                            op::format, op::concatenate, op::equal, op::logical_and}));

BOOST_SPIRIT_DEFINE(primary, signed_value, expression)

/// An assignment's operands are the variable, its indexes, a start and a length, and the value.
inline constexpr auto variable =
    token_where([](const grammar_state& state) { return state.next().is_target; },
                [](grammar_state& state) {
                    state.begin(false, false);
                    state.add_leaf(leaf_of(state.last()), state.last().where);
                });

inline constexpr auto assignment_sign =
    token_where(ranks_as<statement_operators, op::assign>{},
                [](const grammar_state& state) { state.current().noted = &state.last(); }) |
    expected<"an operator or the end">;

inline constexpr auto build_assignment = action([](grammar_state& state) {
    const token& sign = *state.current().noted;
    const bool has_span = (&sign - 1)->kind == close_substring;
    const auto index_count = static_cast<std::uint8_t>(state.operand_count() - (has_span ? 4 : 2));
    state.build(assignment_form{sign.entry->compound, index_count, has_span}, sign.where);
});

inline constexpr auto end_brackets = action([](grammar_state& state) { state.dissolve(); });

inline constexpr auto keyword =
    token_where(ranks_as<statement_operators, op::print>{}, begin_node<false, false>{});

inline constexpr auto tab = operator_like<print_operators, op::concatenate>;

inline constexpr auto first_separator =
    token_where(is_kind<statement_end>{}, begin_node<true, false>{});

inline constexpr auto build_sequence = action(
    [](grammar_state& state) { state.build(operation_form{op::sequence}, state.next().where); });

constexpr auto sequence_of(const auto& each) {
    return each >> -(first_separator >> each % word<statement_end> >> build_sequence);
}

// clang-format off
inline constexpr auto target     = variable >> -(element >> end_brackets) >> -(substring >> end_brackets);
inline constexpr auto assignment = target >> assignment_sign >> expression >> build_assignment;   // = += -= *= /= := ++ --
inline constexpr auto command    = keyword >> left_chain(expression, tab) >> build_operation;     // PRINT PRECISION
inline constexpr auto statement  = assignment | command | expression;
inline constexpr auto statements = sequence_of(statement);
inline constexpr auto compound   = sequence_of(expression);                                       // a; b; @1 + @
// clang-format on

} // namespace x3_rules

struct grammar {
    static node_array read(const token_stream& tokens) {
        return x3_parts::read_with(x3_rules::compound >> x3_parts::end_of_text, tokens);
    }
};

struct statement_grammar {
    static node_array read(const token_stream& tokens) {
        return x3_parts::read_with(x3_rules::statements >> x3_parts::end_of_text, tokens);
    }
};

} // namespace dialex::mvbasic::detail
