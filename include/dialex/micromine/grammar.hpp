#pragma once

#include <dialex/micromine/scanner.hpp>
#include <dialex/syntax/x3/parts.hpp>

/// The syntax of Micromine, tightest first. Spellings and ranks are those of `operator_table`.
namespace dialex::micromine::detail {
namespace x3_rules {

using namespace dialex::detail::x3_parts;
using enum token_kind;

template <op Meaning>
inline constexpr auto like = operator_like<operator_table, Meaning>;

struct primary_id {};
struct prefixed_id {};
struct expression_id {};
inline constexpr x3::rule<primary_id> primary{"primary"};
inline constexpr x3::rule<prefixed_id> prefixed{"prefixed value"};
inline constexpr x3::rule<expression_id> expression{"expression"};

inline constexpr ranks_as<operator_table, op::equal> is_comparison_next{};

/// The second comparison of a range, which points as the first does.
inline constexpr auto same_way = token_where(
    [](const grammar_state& state) {
        const int direction = direction_of(state.current().opener->entry->meaning);
        return is_comparison_next(state) && direction != 0 &&
               direction_of(state.next().entry->meaning) == direction;
    },
    [](const grammar_state& state) { state.current().noted = &state.last(); });

inline constexpr auto build_comparison = action([](grammar_state& state) {
    if (is_comparison_next(state)) {
        state.refuse(state.next().where) << range_advice;
    }
    const grammar_state::unfinished& read = state.current();
    state.build(operation_form{read.opener->entry->meaning,
                               read.noted == nullptr ? op::none : read.noted->entry->meaning},
                read.opener->where);
});

// clang-format off
inline constexpr auto group         = opening<open> >> expression >> end_group;
inline constexpr auto arguments     = word<close> | (expression % word<comma> >> end_arguments);
inline constexpr auto function_call = opening<call> >> arguments >> build_call;

inline constexpr auto branch      = expression >> required<then_word, "an operator or `then`"> >> expression;
inline constexpr auto otherwise   = word<else_word> >> expression >> required<end_if_word, "an operator, `endif` or `fi`">;
inline constexpr auto no_else     = required<end_if_word, "an operator, `elseif`, `else` or `endif`"> >> omitted_branch;
inline constexpr auto conditional = opening<closed_if> >> branch % word<elif_word> >> ((otherwise | no_else) >> build_conditional);
inline constexpr auto primary_def = x3_parts::leaf | (group | (function_call | (conditional | expected<"a value">)));

inline constexpr auto power          = primary >> -(like<op::power> >> prefixed >> build_operation); // ^
inline constexpr auto prefixed_def   = (like<op::negate> >> prefixed >> build_operation) | power;    // - + ! #
inline constexpr auto product        = left_chain(prefixed, like<op::multiply>);                     // * / %
inline constexpr auto sum            = left_chain(product, like<op::add>);                           // + -
inline constexpr auto range_end      = -(same_way >> sum) >> build_comparison;                       // a <= x < b
inline constexpr auto comparison     = sum >> -(like<op::equal> >> sum >> range_end);                // = != < <= > >=
inline constexpr auto conjunction    = left_chain(comparison, like<op::logical_and>);                // &
inline constexpr auto expression_def = left_chain(conjunction, like<op::logical_or>);                // |
// clang-format on

static_assert(is_ladder_of(operator_table, {op::power, op::negate, op::multiply, op::add, op::equal,
                                            op::logical_and, op::logical_or}));

BOOST_SPIRIT_DEFINE(primary, prefixed, expression)

} // namespace x3_rules

struct grammar {
    static node_array read(const token_stream& tokens) {
        return x3_parts::read_with(x3_rules::expression >> x3_parts::end_of_text, tokens);
    }
};

} // namespace dialex::micromine::detail
