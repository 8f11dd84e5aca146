#pragma once

#include <dialex/syntax/token.hpp>
#include <dialex/syntax/tree_builder.hpp>

#include <boost/spirit/home/x3.hpp>

/// The run-time parser. A dialect's scanner decides which of these forms its text can have.
namespace dialex::detail::x3_grammar {

namespace x3 = boost::spirit::x3;

struct builder_tag;

/// A terminal that hands its token to the tree builder. It matches only at the builder's cursor,
/// so once a branch has failed nothing is read again.
template <token_kind Kind>
struct terminal : x3::parser<terminal<Kind>> {
    using attribute_type = x3::unused_type;
    static constexpr bool has_attribute = false;

    template <class Context, class RuleContext, class Attribute>
    bool parse(const token*& first, const token* const& /*last*/, const Context& context,
               RuleContext& /*rule*/, Attribute& /*attribute*/) const {
        tree_builder& builder = x3::get<builder_tag>(context);
        const bool matched = first == builder.cursor() && builder.accept(Kind);
        first += matched ? 1 : 0;
        return matched;
    }
};

/// Matches no token: the place where an open conditional's last branch stops.
struct open_if_end : x3::parser<open_if_end> {
    using attribute_type = x3::unused_type;
    static constexpr bool has_attribute = false;

    template <class Context, class RuleContext, class Attribute>
    bool parse(const token*& first, const token* const& /*last*/, const Context& context,
               RuleContext& /*rule*/, Attribute& /*attribute*/) const {
        tree_builder& builder = x3::get<builder_tag>(context);
        return first == builder.cursor() && builder.end_open_conditional();
    }
};

template <token_kind Kind>
inline constexpr terminal<Kind> t{};

using enum token_kind;

inline constexpr x3::rule<struct expression_id> expression{"expression"};

inline constexpr auto list = expression % t<comma>;
inline constexpr auto group = t<open> >> expression >> t<close>;
inline constexpr auto function_call = t<call> >>
                                      -(list >> -(t<last_comma> >> expression)) >> t<close>;
inline constexpr auto otherwise = t<else_word> >> expression;
inline constexpr auto
    closed_conditional = t<closed_if> >>
                         (expression >> t<then_word> >> expression) % t<elif_word> >> otherwise
                         >> t<end_if_word>;
inline constexpr auto
    open_conditional = t<open_if> >> expression >>
                       ((t<then_word> >> expression >> -otherwise) | otherwise) >> open_if_end{};
inline constexpr auto primary =
    t<leaf> | (group | (function_call | (closed_conditional | open_conditional)));
inline constexpr auto postfix = (t<open_substring> >> list >> t<close_substring>) |
                                (t<open_extract> >> list >> t<close_extract>);
inline constexpr auto expression_def = (*t<prefix> >> primary >> *postfix) % t<infix>;
inline constexpr auto text = expression % t<statement_end> >> t<end>;

BOOST_SPIRIT_DEFINE(expression)

inline bool recognise(tree_builder& builder, const token* last) {
    const token* first = builder.cursor();
    return text.parse(first, last, x3::make_context<builder_tag>(builder), x3::unused, x3::unused);
}

} // namespace dialex::detail::x3_grammar
