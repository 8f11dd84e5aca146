#pragma once

#include "commands.hpp"
#include "console.hpp"
#include "dictionary.hpp"
#include "expression.hpp"
#include "item_store.hpp"
#include "item_view.hpp"
#include "language.hpp"
#include "names.hpp"

#include <algorithm>
#include <climits>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace cli {

/// A value that MVBasic can ask of a row: @ID, @RECORD, a dictionary's item, or a column as such an
/// item sees it.
struct derived_field {
    std::string name;
    /// It is these columns, joined, unless it is a dictionary's item.
    std::vector<std::size_t> columns{};
    std::optional<definition> item{};
    // An item has these once it is required.
    std::optional<expression> formula{};
    dialex::schema formula_fields{};
    /// Its conversion code as a call of OCONVS, if it has one and is written.
    std::optional<expression> conversion{};
};

/// The derived fields of a table. Only those that are required are compiled.
class derived_fields {
public:
    static constexpr std::size_t key = 0;
    static constexpr std::size_t record = 1;

    /// `headings` are the names of the table's columns.
    derived_fields(const settings& given, const language& words, const item_view& view,
                   const std::vector<std::string>& headings)
        : words_(words) {
        fields_.push_back({"@ID", view.key_columns()});
        fields_.push_back({"@RECORD", view.record_columns()});
        if (given.dictionary) {
            for (const auto& [name, text] :
                 dictionary_.emplace(*given.dictionary, given, words).items()) {
                fields_.push_back({name, {}, definition(text)});
                items_.add(name);
            }
            for (std::size_t i = 0; i < headings.size(); ++i) {
                fields_.push_back({headings[i], {i}});
                columns_.add(headings[i]);
            }
        }
        states_.resize(fields_.size());
    }

    [[nodiscard]] std::size_t size() const noexcept { return fields_.size(); }
    [[nodiscard]] const derived_field& operator[](std::size_t index) const {
        return fields_[index];
    }
    [[nodiscard]] bool has_dictionary() const noexcept { return dictionary_.has_value(); }

    /// The columns that the required fields read.
    [[nodiscard]] const std::vector<std::size_t>& columns_read() const noexcept { return read_; }

    [[nodiscard]] std::optional<std::size_t> find_item(const std::string& name) const {
        const auto found = items_.find(name);
        return found ? std::optional(first_item + *found) : std::nullopt;
    }

    /// Nothing for another name that starts with @, since those are the language's.
    [[nodiscard]] std::optional<std::size_t> find(const std::string& name) const {
        if (name.starts_with('@')) {
            const std::string capitals = change_case(name, true);
            return capitals == "@ID"       ? std::optional(key)
                   : capitals == "@RECORD" ? std::optional(record)
                                           : std::nullopt;
        }
        const auto item = find_item(name);
        const auto column = columns_.find(name);
        const std::size_t as_column = first_item + items_.size() + column.value_or(0);
        const bool is_exact_item = item && fields_[*item].name == name;
        return column && !is_exact_item && (!item || fields_[as_column].name == name) ? as_column
                                                                                      : item;
    }

    /// The key, the stored fields by their numbers, and the computed ones by their names.
    [[nodiscard]] std::vector<std::size_t> default_outputs() const {
        const auto own_key = find_item("@ID");
        std::vector<std::size_t> listed{own_key.value_or(key)};
        for (std::size_t i = first_item; i < first_item + items_.size(); ++i) {
            if (fields_[i].item->is_column && i != own_key) {
                listed.push_back(i);
            }
        }
        std::ranges::sort(listed.begin() + 1, listed.end(), {}, [this](std::size_t i) {
            return std::pair(fields_[i].item->field.value_or(INT_MAX), i);
        });
        return listed;
    }

    /// Compiles a field and all that it names. A chain of items may be too long to recurse along.
    void require(std::size_t wanted) {
        std::vector<step> path;
        enter(wanted, path);
        while (!path.empty()) {
            step& last = path.back();
            const auto& formula = fields_[last.field].formula;
            if (formula && last.inputs_done < formula->inputs.size()) {
                enter(formula->inputs[last.inputs_done++].derived, path);
            } else {
                states_[last.field] = state::ready;
                path.pop_back();
            }
        }
    }

    void require_output(std::size_t wanted) {
        require(wanted);
        derived_field& field = fields_[wanted];
        if (!field.item || field.item->conversion.empty() || field.conversion) {
            return;
        }
        // As a literal, so that the compiler warns of a code that it does not know.
        const std::string code = dictionary_->to_utf8(field.item->conversion);
        const std::size_t quote = std::string_view(quotes).find_first_not_of(code);
        const std::string flag = "the conversion code of dictionary item " + field.name;
        if (quote == code.npos) {
            throw failure(flag + " has every kind of quote, which is not supported");
        }
        field.conversion = compiled("OCONVS(VALUE, " + (quotes[quote] + code) + quotes[quote] + ')',
                                    flag, conversion_fields());
        field.conversion->inputs.push_back({0, wanted});
    }

    static dialex::schema conversion_fields() {
        return dialex::schema().add("VALUE", data_type::text);
    }

private:
    static constexpr std::size_t first_item = 2;
    static constexpr const char* quotes = "\"'\\";

    enum class state : std::uint8_t { unseen, on_path, ready };

    struct step {
        std::size_t field = 0;
        std::size_t inputs_done = 0;
    };

    void enter(std::size_t index, std::vector<step>& path) {
        if (states_[index] == state::on_path) {
            throw failure("dictionary items name each other in a circle: " + circle(index, path));
        }
        if (states_[index] == state::unseen) {
            states_[index] = state::on_path;
            derived_field& field = fields_[index];
            read_.insert(read_.end(), field.columns.begin(), field.columns.end());
            if (field.item) {
                compile(field, path.empty() ? "" : fields_[path.back().field].name);
            }
            path.push_back({index});
        }
    }

    /// As in "A -> B -> A", without the middle of a long one.
    [[nodiscard]] std::string circle(std::size_t start, const std::vector<step>& path) const {
        constexpr std::ptrdiff_t shown = 10;
        const auto first = std::ranges::find(path, start, &step::field);
        std::string text;
        for (auto each = first; each != path.end(); ++each) {
            if (each - first < shown || path.end() - each <= shown) {
                text += fields_[each->field].name + " -> ";
            } else if (each - first == shown) {
                text += "... -> ";
            }
        }
        return text + fields_[start].name;
    }

    /// Its schema has only the names that it uses, so a large dictionary costs it nothing.
    void compile(derived_field& field, const std::string& named_by) {
        const definition& item = *field.item;
        const std::string flag = "dictionary item " + field.name;
        if (!item.flaw.empty()) {
            throw failure(flag + (named_by.empty() ? " " : ", which " + named_by + " names, ") +
                          words_.to_utf8(item.flaw));
        }
        const std::string source = !item.field ? dictionary_->to_utf8(item.expression)
                                   : *item.field == 0
                                       ? "@ID"
                                       : "@RECORD<" + std::to_string(*item.field) + '>';
        std::vector<expression::input> inputs;
        try {
            bool has_unknown = false;
            for (const std::string& name : words_.names_in(source)) {
                if (const auto found = find(words_.to_utf8(name))) {
                    inputs.push_back({inputs.size(), *found});
                    field.formula_fields.add(name, data_type::text);
                } else {
                    has_unknown = has_unknown || !name.starts_with('@');
                }
            }
            if (has_unknown) {
                check_against_every_name(field.formula_fields, source);
            }
        } catch (const dialex::error& fault) {
            throw words_.describe(fault, source, flag + ": ");
        }
        field.formula = compiled(source, flag, field.formula_fields);
        field.formula->inputs = std::move(inputs);
    }

    /// So that the compiler's error for an unknown name can suggest the nearest.
    void check_against_every_name(dialex::schema known, const std::string& source) const {
        for (const derived_field& each : fields_) {
            if (std::string native; words_.encoding().from_utf8(each.name, native).empty()) {
                known.add(native, data_type::text);
            }
        }
        static_cast<void>(words_.compile(known, source));
    }

    [[nodiscard]] expression compiled(const std::string& source, const std::string& flag,
                                      const dialex::schema& fields) const {
        try {
            expression made{source, flag, words_.compile(fields, source), {}, false};
            for (const dialex::warning& doubt : made.code.warnings()) {
                words_.report(doubt, source, flag + ": ");
            }
            return made;
        } catch (const dialex::error& fault) {
            throw words_.describe(fault, source, flag + ": ");
        }
    }

    const language& words_;
    std::optional<item_store> dictionary_;
    /// @ID, @RECORD, the dictionary's items, and with those the columns.
    std::vector<derived_field> fields_;
    std::vector<state> states_;
    name_index items_;
    name_index columns_;
    std::vector<std::size_t> read_;
};

} // namespace cli
