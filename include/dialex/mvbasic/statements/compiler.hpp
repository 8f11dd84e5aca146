#pragma once

#include <dialex/check/name_index.hpp>
#include <dialex/engine/compile.hpp>
#include <dialex/engine/interpreter.hpp>
#include <dialex/engine/linking.hpp>
#include <dialex/engine/made_once.hpp>
#include <dialex/mvbasic/grammar.hpp>
#include <dialex/mvbasic/statements/checker.hpp>
#include <dialex/mvbasic/statements/statements.hpp>

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace dialex::mvbasic::detail {

/// Statements run as one expression over a record of their variables. What they assign is copied
/// out only after the last has succeeded.
template <semantics_policy Policy>
class compiled_statements final : public statement_runner {
public:
    compiled_statements(std::string_view text, const options& settings, const functions& hosted)
        : options_(settings), index_(0) {
        const auto parsed =
            parse_text<statement_scanner, statement_grammar>(text, settings, {}, language::style);
        const node_array& syntax = parsed->syntax;
        index_ = name_index(syntax.nodes.size());
        for (const node& each : syntax.nodes) {
            const auto* const leaf = std::get_if<leaf_form>(&each.form);
            if (leaf != nullptr && leaf->is_name() && !is_system_constant(leaf->text) &&
                find(leaf->text) == npos && !is_parameter(leaf->text, hosted)) {
                index_.add(leaf->text);
                names_.push_back({leaf->text});
                places_.push_back(each.where);
            }
        }
        code_ = check_text<Policy, statement_checker>(parsed, names_, member_in<record>, settings,
                                                      hosted);
    }

    std::string run(variables& bound) const override {
        const std::vector<value*> homes = find_homes(bound);
        std::vector<value> row;
        row.reserve(homes.size());
        for (std::size_t i = 0; i < homes.size(); ++i) {
            row.push_back(starting_value(i, homes[i]));
        }
        const row_source source{.first = bytes_at(row.data()), .count = 1};
        parsed_executable::evaluation call(*code_);
        interpreter running(code_->program(), source, 0, call.space);
        const slot printed = running[running.finish(sink::text)[data_type::text].value];
        std::string result(read_slot<std::string_view>(&printed));

        std::vector<std::pair<value*, value>> changed;
        variables created;
        std::size_t copied = 0;
        for (const assignment& each : code_->program().plan.assignments) {
            const data_type type = running.type_of(each.content);
            const slot held = running[each.content[type].value];
            // Many variables may view one text, and each gets a copy.
            copied += type == data_type::text ? read_slot<std::string_view>(&held).size() : 0;
            if (copied > options_.limits.memory) {
                throw error(error_kind::limit,
                            "the variables exceed the limit of " +
                                std::to_string(options_.limits.memory) + " bytes",
                            places_[each.field].range());
            }
            if (homes[each.field] != nullptr) {
                changed.emplace_back(homes[each.field], value_in(&held, type));
            } else {
                created.emplace(names_[each.field].name, value_in(&held, type));
            }
        }
        for (auto& [home, content] : changed) {
            *home = std::move(content);
        }
        bound.merge(created);
        return result;
    }

    [[nodiscard]] std::vector<warning> warnings() const override { return code_->warnings(); }

private:
    [[nodiscard]] bool is_parameter(std::string_view name, const functions& hosted) const {
        const bool exact = matching_of(name, options_) == name_match::exact;
        for (const erased_parameter& each : list_of(hosted).parameters) {
            if (exact ? each.name == name : equal_ignoring_case(each.name, name)) {
                return true;
            }
        }
        return false;
    }

    [[nodiscard]] std::size_t find(std::string_view name) const noexcept {
        return index_.find(name, matching_of(name, options_));
    }

    /// Where names ignore case, the spelling in the text is preferred.
    [[nodiscard]] std::vector<value*> find_homes(variables& bound) const {
        std::vector<value*> homes(names_.size(), nullptr);
        for (auto& [name, content] : bound) {
            if (const std::size_t i = find(name);
                i != npos && (homes[i] == nullptr || name == names_[i].name)) {
                homes[i] = &content;
            }
        }
        return homes;
    }

    /// A number or a text; NULL stands for unassigned.
    [[nodiscard]] value starting_value(std::size_t index, const value* given) const {
        const std::string_view name = names_[index].name;
        if (given == nullptr && name.starts_with('@') &&
            find_named(system_variables, name) == nullptr) {
            throw error(error_kind::unknown_name,
                        std::string((words() << "there is no " << quoted{name}).view()),
                        places_[index].range());
        }
        if (given == nullptr || given->type() == data_type::text ||
            given->type() == data_type::decimal) {
            return given == nullptr ? value() : *given;
        }
        // The dialect's rules for a field say what any other value is.
        const program<record>& admit = admit_.get([] {
            return std::make_unique<program<record>>(
                dialex::compile<Policy>(schema().add("x", data_type::any), "x"));
        });
        try {
            return admit(record(given, 1));
        } catch (error& fault) {
            fault.set_range(places_[index].range());
            throw;
        }
    }

    options options_;
    std::shared_ptr<const parsed_executable> code_;
    made_once<program<record>> admit_;
    name_index index_;
    std::vector<field_description> names_;
    /// Where each name first stands.
    std::vector<place> places_;
};

template <semantics_policy Policy>
std::shared_ptr<const statement_runner>
compile_statement_text(std::string_view text, const options& settings, const functions& hosted) {
    return std::make_shared<compiled_statements<Policy>>(text, settings, hosted);
}

} // namespace dialex::mvbasic::detail
