#pragma once

#include <dialex/check/name_index.hpp>
#include <dialex/dsl/spelling.hpp>
#include <dialex/engine/text_compiler.hpp>
#include <dialex/syntax/ast.hpp>
#include <dialex/syntax/printing/ast_text.hpp>

#include <algorithm>
#include <compare>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace dialex {

namespace detail {
struct tree_access;
} // namespace detail

/// An expression of one dialect, with no schema: `D::tree`. It is immutable, cheap to copy, and
/// owns its text. Each change gives another tree, whose text is printed afresh; what the dialect
/// cannot write is a `syntax` error.
template <semantics_policy Policy>
class basic_tree {
    using language = typename Policy::language;
    using options = typename Policy::options;

public:
    /// A node over some operands.
    explicit basic_tree(ast::form form, std::span<const basic_tree> operands = {})
        : basic_tree(over(std::move(form), operands)) {}
    basic_tree(ast::form form, std::initializer_list<basic_tree> operands)
        : basic_tree(std::move(form), std::span(operands)) {}

    /// An expression written with C++ operators. A std::cref in it gives the value that it has now,
    /// and a `char` its letter, except in arithmetic other than `+`.
    template <class Shape, class... Captures>
    basic_tree(const detail::expression<Shape, Captures...>& written)
        : basic_tree(of_expression<Shape, Captures...>(written)) {}

    // Moving copies, so that no tree is ever empty.
    basic_tree(const basic_tree&) = default;
    basic_tree& operator=(const basic_tree&) = default;
    ~basic_tree() = default;

    /// What the dialect would write for a value.
    [[nodiscard]] static basic_tree literal(const value& held) {
        return {detail::spell_value<language>(held), {}, {{}, false}};
    }

    /// What the nodes' ranges, and those of errors and warnings, are in.
    [[nodiscard]] const std::string& text() const& noexcept { return parts_->parsed->source; }
    [[nodiscard]] std::string text() const&& { return text(); }

    /// Each node comes after its operands, and the root last.
    [[nodiscard]] const std::vector<ast::node>& nodes() const& noexcept { return parts_->nodes; }
    [[nodiscard]] std::vector<ast::node> nodes() const&& { return nodes(); }

    [[nodiscard]] const ast::node& root() const& noexcept { return nodes().back(); }
    [[nodiscard]] ast::node root() const&& { return root(); }

    [[nodiscard]] std::string output_name() const {
        return std::string(parts_->parsed->syntax.output_name);
    }

    /// Each once, in order of appearance, as it is first spelt.
    [[nodiscard]] std::vector<std::string> fields() const { return names_of<ast::field>(); }
    [[nodiscard]] std::vector<std::string> functions() const { return names_of<ast::call>(); }

    /// Calls `combine(node, results of its operands)` for each node, and gives the root's result.
    /// It does not recurse, however deep the tree.
    template <std::movable T, std::invocable<const ast::node&, std::span<T>> Combine>
    [[nodiscard]] T fold(Combine combine) const {
        std::conditional_t<std::same_as<T, bool>, detail::buffer<bool>, std::vector<T>> results;
        for (const ast::node& each : nodes()) {
            T made = combine(each,
                             std::span<T>(results.data(), results.size()).last(each.operand_count));
            for (std::size_t i = 0; i < each.operand_count; ++i) {
                results.pop_back();
            }
            results.push_back(std::move(made));
        }
        return std::move(results.back());
    }

    /// One of `nodes()` with its operands.
    [[nodiscard]] basic_tree subtree(const ast::node& top) const {
        if (std::compare_three_way{}(&top, nodes().data()) < 0 ||
            std::compare_three_way{}(&top, &root()) > 0) {
            fail(error_kind::illegal_value, "the node is not one of this tree's");
        }
        const ast::node* first = &top;
        for (std::size_t due = top.operand_count; due > 0; --due) {
            due += (--first)->operand_count;
        }
        return rebuilt({first, &top + 1}, parts_->settings, "");
    }

    /// Lets `edit(form)` change each node's form. Its operands stay.
    template <std::invocable<ast::form&> Edit>
    [[nodiscard]] basic_tree edited(Edit edit) const {
        std::vector<ast::node> changed = nodes();
        for (ast::node& each : changed) {
            edit(each.form);
        }
        return rebuilt(changed, parts_->settings, output_name());
    }

    /// Where `choose(node)` gives a tree, that takes the place of the node and its operands.
    template <std::invocable<const ast::node&> Choose>
    [[nodiscard]] basic_tree replaced(Choose choose) const {
        std::vector<ast::node> changed;
        const auto put = [&](const ast::node& each, std::span<std::size_t> operand_starts) {
            const std::size_t start = operand_starts.empty() ? changed.size() : operand_starts[0];
            if (const std::optional<basic_tree> other = choose(each)) {
                changed.resize(start);
                changed.insert(changed.end(), other->nodes().begin(), other->nodes().end());
            } else {
                changed.push_back(each);
            }
            return start;
        };
        static_cast<void>(fold<std::size_t>(put));
        return rebuilt(changed, parts_->settings, output_name());
    }

    /// Names match as they do in the dialect.
    [[nodiscard]] basic_tree renamed(std::string_view field, std::string_view to) const {
        return edited([&](ast::form& form) {
            if (is_field(form, field)) {
                std::get<ast::field>(form).name = to;
            }
        });
    }

    [[nodiscard]] basic_tree substituted(std::string_view field, const basic_tree& by) const {
        return replaced([&](const ast::node& each) {
            return is_field(each.form, field) ? std::optional(by) : std::nullopt;
        });
    }

    [[nodiscard]] basic_tree substituted(std::string_view field, const value& by) const {
        return substituted(field, literal(by));
    }

    friend basic_tree operator&&(const basic_tree& a, const basic_tree& b) {
        return {ast::operation{op::logical_and}, {a, b}};
    }
    friend basic_tree operator||(const basic_tree& a, const basic_tree& b) {
        return {ast::operation{op::logical_or}, {a, b}};
    }
    friend basic_tree operator!(const basic_tree& a) {
        return {ast::operation{op::logical_not}, {a}};
    }

    /// The same nodes, wherever they stand in the texts.
    friend bool operator==(const basic_tree& a, const basic_tree& b) {
        bool same = a.nodes().size() == b.nodes().size() && a.output_name() == b.output_name();
        for (std::size_t i = 0; same && i < a.nodes().size(); ++i) {
            same = a.nodes()[i].form == b.nodes()[i].form &&
                   a.nodes()[i].operand_count == b.nodes()[i].operand_count;
        }
        return same;
    }

private:
    friend struct detail::tree_access;

    struct parts {
        std::shared_ptr<const detail::parsed_text> parsed;
        std::vector<ast::node> nodes;
        options settings;
    };

    basic_tree(std::string_view text, const options& settings, detail::known_names names) {
        auto parsed = detail::text_compiler<Policy>::parse(text, settings, names);
        auto nodes = detail::public_nodes<language>(parsed->syntax);
        parts_ =
            std::make_shared<const parts>(parts{std::move(parsed), std::move(nodes), settings});
    }

    /// Printing and parsing again gives every node a range, and checks it.
    static basic_tree rebuilt(std::span<const ast::node> nodes, options settings,
                              std::string_view output) {
        std::vector<std::string_view> names;
        for (const ast::node& each : nodes) {
            if (const auto* const field = std::get_if<ast::field>(&each.form)) {
                names.push_back(field->name);
            }
        }
        return read_back(detail::heading_for(output) +
                             detail::print_nodes<language>(nodes, settings),
                         settings, names);
    }

    static basic_tree read_back(const std::string& text, options settings,
                                std::span<const std::string_view> names) {
        detail::name_index seen(names.size());
        std::vector<detail::field_description> fields;
        for (const std::string_view name : names) {
            if (seen.find(name, detail::name_match::exact) == detail::npos) {
                seen.add(name);
                fields.push_back({name});
            }
        }
        settings.limits.source_size = SIZE_MAX;
        basic_tree made(text, settings, {fields, false});
        for (const detail::node& each : made.parts_->parsed->syntax.nodes) {
            const auto* const leaf = std::get_if<detail::leaf_form>(&each.form);
            if (leaf != nullptr && !names.empty() && leaf->is_name() &&
                leaf->text == names.front()) {
                names = names.subspan(1);
            }
        }
        if (!names.empty()) {
            fail(error_kind::syntax,
                 "the name " + std::string(names.front()) + " runs into another");
        }
        return made;
    }

    static basic_tree over(ast::form form, std::span<const basic_tree> operands) {
        std::vector<ast::node> nodes;
        for (const basic_tree& each : operands) {
            nodes.insert(nodes.end(), each.nodes().begin(), each.nodes().end());
        }
        nodes.push_back({std::move(form), {}, operands.size()});
        return rebuilt(nodes, operands.empty() ? options{} : operands[0].parts_->settings, "");
    }

    template <class Shape, class... Captures>
    static basic_tree of_expression(const detail::expression<Shape, Captures...>& written) {
        detail::diagnostic none;
        const detail::node_array syntax =
            detail::operator_source<Policy, no_fields, options{}, Shape, Captures...>::syntax(none);
        std::vector<std::string_view> names;
        for (const detail::node& each : syntax.nodes) {
            const auto* const leaf = std::get_if<detail::leaf_form>(&each.form);
            if (leaf != nullptr && leaf->is_name()) {
                names.push_back(leaf->text);
            }
        }
        const auto is_letter = [&](std::size_t number) {
            return !detail::is_counted_with(syntax, number);
        };
        const basic_tree bracketed = read_back(
            detail::print_written<language>(syntax, written.captures, is_letter), {}, names);
        return rebuilt(bracketed.nodes(), {}, "");
    }

    [[nodiscard]] detail::name_folding folding() const noexcept {
        if constexpr (requires { language::folding(parts_->settings); }) {
            return language::folding(parts_->settings);
        } else {
            return {};
        }
    }

    [[nodiscard]] bool is_field(const ast::form& form, std::string_view name) const noexcept {
        const auto* const field = std::get_if<ast::field>(&form);
        return field != nullptr &&
               (language::ignores_case(name, parts_->settings) ? folding().same(field->name, name)
                                                               : field->name == name);
    }

    /// A call comes after its arguments among the nodes, but before them in the text.
    template <class Form>
    [[nodiscard]] std::vector<std::string> names_of() const {
        std::vector<const ast::node*> by_start;
        for (const ast::node& each : nodes()) {
            if (std::holds_alternative<Form>(each.form)) {
                by_start.push_back(&each);
            }
        }
        std::sort(by_start.begin(), by_start.end(), [](const ast::node* a, const ast::node* b) {
            return std::pair(a->range.begin, a) < std::pair(b->range.begin, b);
        });
        detail::name_index seen(nodes().size(), folding());
        std::vector<std::string> names;
        for (const ast::node* const each : by_start) {
            const std::string_view name = std::get<Form>(each->form).name;
            const bool any_case =
                std::same_as<Form, ast::call> || language::ignores_case(name, parts_->settings);
            if (seen.find(name, any_case ? detail::name_match::any_case
                                         : detail::name_match::exact) == detail::npos) {
                seen.add(name);
                names.emplace_back(name);
            }
        }
        return names;
    }

    std::shared_ptr<const parts> parts_;
};

namespace detail {

struct tree_access {
    template <class Policy>
    static basic_tree<Policy> parse(std::string_view text, const typename Policy::options& settings,
                                    known_names names) {
        return {text, settings, names};
    }

    template <class Policy>
    static std::shared_ptr<const parsed_text> parsed(const basic_tree<Policy>& tree) noexcept {
        return tree.parts_->parsed;
    }

    template <class Policy>
    static std::string print(const basic_tree<Policy>& tree) {
        return heading_for(tree.output_name()) +
               print_nodes<typename Policy::language>(tree.nodes(), tree.parts_->settings);
    }
};

} // namespace detail

} // namespace dialex
