#pragma once

#include <dialex/syntax/ast.hpp>
#include <dialex/syntax/nodes.hpp>
#include <dialex/syntax/printing/literals.hpp>
#include <dialex/syntax/printing/printer.hpp>

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <variant>
#include <vector>

/// Between the public nodes, which own their texts, and those that the parsers make and the checker
/// reads, which must work inside the compiler too.
namespace dialex::detail {

template <class Language>
ast::form public_form(const leaf_form& leaf) {
    const std::string text(leaf.text);
    switch (leaf.kind) {
    case leaf_kind::number: return ast::number{text};
    case leaf_kind::text: return ast::text{Language::content_of(leaf.text)};
    case leaf_kind::true_value:
    case leaf_kind::false_value: return ast::logical{leaf.kind == leaf_kind::true_value};
    case leaf_kind::null: return ast::null{};
    default:
        if (leaf.kind == leaf_kind::constant || Language::is_constant(leaf.text)) {
            return ast::constant{text};
        }
        return ast::field{text, std::string(leaf.alias),
                          Language::brackets_fields && leaf.kind == leaf_kind::name};
    }
}

template <class Language>
ast::form public_form(const node_form& form) {
    if (const auto* const leaf = std::get_if<leaf_form>(&form)) {
        return public_form<Language>(*leaf);
    }
    if (const auto* const call = std::get_if<call_form>(&form)) {
        return ast::call{std::string(call->name)};
    }
    const auto [meaning, second] = std::get<operation_form>(form);
    return meaning == op::conditional ? ast::form(ast::conditional{})
           : second != op::none       ? ast::form(ast::range{meaning, second})
                                      : ast::form(ast::operation{meaning});
}

/// Of an expression that an X3 grammar read.
template <class Language>
std::vector<ast::node> public_nodes(const node_array& syntax) {
    std::vector<ast::node> nodes;
    nodes.reserve(syntax.nodes.size());
    for (const node& each : syntax.nodes) {
        nodes.push_back({public_form<Language>(each.form), syntax.extents[nodes.size()].range(),
                         each.operand_count});
    }
    return nodes;
}

/// A public form as views of it.
struct form_view {
    node_form operator()(const ast::number& form) const {
        return leaf_form{leaf_kind::number, form.digits, {}};
    }
    node_form operator()(const ast::text& form) const {
        return leaf_form{leaf_kind::text, form.content, {}};
    }
    node_form operator()(ast::logical form) const {
        return leaf_form{form.truth ? leaf_kind::true_value : leaf_kind::false_value, {}, {}};
    }
    node_form operator()(ast::null /*form*/) const { return leaf_form{}; }
    node_form operator()(const ast::constant& form) const {
        return leaf_form{leaf_kind::constant, form.name, {}};
    }
    node_form operator()(const ast::field& form) const {
        return leaf_form{form.is_variable ? leaf_kind::name : leaf_kind::bracketed_name, form.name,
                         form.alias};
    }
    node_form operator()(ast::operation form) const { return operation_form{form.meaning}; }
    node_form operator()(ast::range form) const { return operation_form{form.first, form.second}; }
    node_form operator()(ast::conditional /*form*/) const {
        return operation_form{op::conditional};
    }
    node_form operator()(const ast::call& form) const { return call_form{form.name, true}; }
};

/// Whether a dialect has this operation with so many operands.
constexpr bool has_operation(const print_style& style, operation_form form,
                             std::size_t count) noexcept {
    const operator_entry* const entry = style.entry(form.meaning);
    if (form.second != op::none) {
        return count == 3 && entry != nullptr && entry->grouping == grouping::range &&
               direction_of(form.meaning) != 0 &&
               direction_of(form.meaning) == direction_of(form.second);
    }
    switch (form.meaning) {
    case op::conditional: return !style.conditional[0].empty() && count >= 3 && count % 2 == 1;
    case op::substring:
    case op::extract: return style.has_parts && count >= 2 && count <= 4;
    case op::sequence: return style.has_parts && count >= 2;
    case op::logical_not: return count == 1;
    default:
        return entry != nullptr && entry->function.empty() &&
               count == (entry->fixity == fixity::prefix ? 1U : 2U);
    }
}

/// The text of nodes that a host may have made, with only the brackets that it needs.
template <class Language>
std::string print_nodes(std::span<const ast::node> nodes,
                        const typename Language::options& options) {
    buffer<node> views;
    for (const ast::node& each : nodes) {
        const node_form form = std::visit(form_view{}, each.form);
        if (const auto* const call = std::get_if<call_form>(&form)) {
            require_token<Language>(std::string(call->name) + '(', token_kind::call,
                                    {leaf_kind::null, call->name, {}});
        } else if (const auto* const operation = std::get_if<operation_form>(&form);
                   operation != nullptr
                       ? !has_operation(Language::style, *operation, each.operand_count)
                       : each.operand_count != 0) {
            fail(error_kind::syntax,
                 (words() << Language::name << " has no such form with " << each.operand_count
                          << (each.operand_count == 1 ? " operand" : " operands"))
                     .view());
        }
        if (form == node_form(operation_form{op::sequence}) && &each != &nodes.back()) {
            fail(error_kind::syntax, nested_sequence_advice);
        }
        views.push_back({form, {}, static_cast<std::uint32_t>(each.operand_count)});
    }
    return Language::print_plainly(views, options, [&](const print_style& style) {
        const auto spell = [&](std::size_t index) {
            return spell_leaf<Language>(std::get<leaf_form>(views[index].form));
        };
        return printer(views, style, brackets::only_where_needed, spell).print();
    });
}

} // namespace dialex::detail
