#pragma once

#include <dialex/advantage/scanner.hpp>
#include <dialex/syntax/x3/parts.hpp>

/// The syntax of Advantage, tightest first. Spellings and ranks are those of `operator_table`.
namespace dialex::advantage::detail {
namespace x3_rules {

using namespace dialex::detail::x3_parts;
using enum token_kind;

template <op Meaning>
inline constexpr auto like = operator_like<operator_table, Meaning>;

struct primary_id {};
struct signed_id {};
struct negation_id {};
struct expression_id {};
inline constexpr x3::rule<primary_id> primary{"primary"};
inline constexpr x3::rule<signed_id> signed_value{"signed value"};
inline constexpr x3::rule<negation_id> negation{"negation"};
inline constexpr x3::rule<expression_id> expression{"expression"};

/// NOT is looser than a comparison, so it cannot be an operand of one.
inline constexpr auto misplaced_not =
    token_where(ranks_as<operator_table, op::logical_not>{}, [](const grammar_state& state) {
        state.refuse(state.last().where)
            << quoted{state.last().text} << " cannot follow "
            << quoted{state.current().opener->entry->spelling} << bracket_advice;
    });

// clang-format off
inline constexpr auto group         = opening<open> >> expression >> end_group;
inline constexpr auto arguments     = word<close> | (expression % word<comma> >> end_arguments);
inline constexpr auto function_call = opening<call> >> arguments >> build_call;
inline constexpr auto primary_def   = x3_parts::leaf | (group | (function_call | (misplaced_not | expected<"a value">)));

inline constexpr auto signed_value_def = (like<op::negate> >> signed_value >> build_operation) | primary;
inline constexpr auto power            = left_chain(signed_value, like<op::power>);    // ^ **
inline constexpr auto product          = left_chain(power, like<op::multiply>);        // * / %
inline constexpr auto sum              = left_chain(product, like<op::add>);           // + - ;
inline constexpr auto comparison       = left_chain(sum, like<op::equal>);             // = == <> < <= > >= $
inline constexpr auto negation_def     = (like<op::logical_not> >> negation >> build_operation) | comparison;
inline constexpr auto conjunction      = left_chain(negation, like<op::logical_and>);  // .AND.
inline constexpr auto expression_def   = left_chain(conjunction, like<op::logical_or>); // .OR.
// clang-format on

static_assert(is_ladder_of(operator_table, {op::negate, op::power, op::multiply, op::add, op::equal,
                                            op::logical_not, op::logical_and, op::logical_or}));

BOOST_SPIRIT_DEFINE(primary, signed_value, negation, expression)

} // namespace x3_rules

struct grammar {
    static node_array read(const token_stream& tokens) {
        return x3_parts::read_with(x3_rules::expression >> x3_parts::end_of_text, tokens);
    }
};

} // namespace dialex::advantage::detail
