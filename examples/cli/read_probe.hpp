#pragma once

#include "expression.hpp"
#include "language.hpp"
#include "names.hpp"
#include "unicode.hpp"

#include <algorithm>
#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace cli {

/// Finds which of its derived inputs an MVBasic expression really reads on a row, by running a copy
/// in which each read is a call. `IF QTY THEN RATIO ELSE 0` must not fail where RATIO alone does.
class read_probe {
public:
    /// `fields` are those of the rows that it will run on.
    read_probe(const expression& watched, const dialex::schema& fields, const language& words)
        : inputs_(watched.inputs) {
        dialex::functions functions = words.functions();
        functions.add("DIALEX.READ", [read = read_](double derived, std::string_view text) {
            read->push_back(static_cast<std::size_t>(derived));
            return std::string(text);
        });
        const std::vector<std::size_t> used = watched.code.field_indexes();
        field_list known(fields.fields().size(), {hidden_name, data_type::text, {}});
        for (const std::size_t field : used) {
            known[field] = fields.fields()[field];
        }
        const auto compiled = dialex::attempt([&] {
            return words.compile_native(schema_of(known), with_calls(watched, known, words),
                                        functions);
        });
        code_ = compiled ? std::optional(*compiled) : std::nullopt;
    }

    /// In the order of reading. All of them, if the copy did not compile, as for ASSIGNED(name).
    [[nodiscard]] const std::vector<std::size_t>& inputs_read(dialex::columns::row row) const {
        read_->clear();
        if (code_) {
            static_cast<void>(dialex::attempt([&] { return (*code_)(row); }));
        } else {
            for (const expression::input& each : inputs_) {
                read_->push_back(each.derived);
            }
        }
        return *read_;
    }

private:
    [[nodiscard]] std::string with_calls(const expression& watched, const field_list& known,
                                         const language& words) const {
        const std::string source = words.to_native(watched.source);
        std::string text;
        std::size_t copied = 0;
        for (const dialex::ast::node& node : words.nodes_of({}, watched.source)) {
            const auto* const field = std::get_if<dialex::ast::field>(&node.form);
            if (const auto derived = field ? input_called(field->name, known) : std::nullopt) {
                text.append(source, copied, node.range.begin - copied)
                    .append(" DIALEX.READ(" + std::to_string(*derived) + ',')
                    .append(source, node.range.begin, node.range.end - node.range.begin) += ')';
                copied = node.range.end;
            }
        }
        return text.append(source, copied);
    }

    [[nodiscard]] std::optional<std::size_t> input_called(const std::string& name,
                                                          const field_list& known) const {
        // Only NO.CASE lets a name that no field has exactly compile.
        const bool is_exact = std::ranges::count(known, name, &dialex::field_info::name) > 0;
        for (const expression::input& each : inputs_) {
            const std::string& own = known[each.field].name;
            if (is_exact ? own == name : change_case(own, true) == change_case(name, true)) {
                return each.derived;
            }
        }
        return std::nullopt;
    }

    std::vector<expression::input> inputs_;
    std::shared_ptr<std::vector<std::size_t>> read_ = std::make_shared<std::vector<std::size_t>>();
    std::optional<program> code_;
};

} // namespace cli
