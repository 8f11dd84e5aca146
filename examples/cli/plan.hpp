#pragma once

#include "binding.hpp"
#include "commands.hpp"
#include "computed.hpp"
#include "console.hpp"
#include "expression.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace cli {

/// When an added column is worked out.
enum class timing : std::uint8_t { on_output, before_output, before_filter };

struct addition : expression {
    std::string name;
    timing when = timing::on_output;
    /// Unless it is worked out `on_output`.
    std::optional<computed_cells> cells{};
    /// `code` for whole batches, whose results are held together.
    std::optional<program> bounded_code{};
};

struct output {
    enum class origin : std::uint8_t { column, derived, added };

    std::string name;
    /// Among those of its origin.
    std::size_t index = 0;
    origin from = origin::column;
};

/// A query's expressions and output columns, compiled and checked before the first row is read.
struct query_plan {
    std::optional<expression> filter;
    std::vector<addition> additions;
    std::vector<output> outputs;
    /// Derived fields have one cell each, so a filter that needs any runs a row at a time.
    bool filters_by_row = false;
    /// Whether any derived field is read or written.
    bool derives = false;
    bool adds_before_filter = false;

    query_plan(const query_settings& asked, bound_table& table) {
        do {
            compile(asked, table);
        } while (table.has_new_types());
        table.scope().define_additions();
        choose_outputs(asked, table);
        if (filter) {
            table.review(filter->code, filter->source, filter->flag);
            check_replaced(*filter, asked.additions_before_where, asked, table);
        }
        for (std::size_t i = 0; i < additions.size(); ++i) {
            table.review(additions[i].code, additions[i].source, additions[i].flag);
            check_replaced(additions[i], i, asked, table);
        }
        try {
            select_fields(asked, table);
        } catch (const table::read_error& fault) {
            throw table.file().describe(fault);
        }
    }

private:
    /// The filter sees every new column, but a replaced one only if that comes before it.
    void compile(const query_settings& asked, bound_table& table) {
        additions.clear();
        table.scope().forget_additions();
        for (const auto& [given_name, source] : asked.additions) {
            const std::string flag = "--add " + given_name;
            const std::size_t replaced = asked.in_order ? additions.size() : 0;
            const program code = table.compile(source, flag, replaced);
            const std::string name = given_name.empty() ? code.output_name() : given_name;
            const auto is_same = [&name](const addition& other) { return other.name == name; };
            if (std::any_of(additions.begin(), additions.end(), is_same)) {
                wrong_call("--add names the column '" + name + "' twice");
            }
            additions.push_back({{source, flag, code}, name});
            additions.back().bounded_code = compile_bounded(source, replaced, table);
            table.add_field(name, table.words().is(dialect::mvbasic)
                                      ? data_type::text
                                      : computed_cells::field_type(code.result_type()));
        }
        if (asked.where) {
            const std::size_t replaced = asked.in_order ? asked.additions_before_where : 0;
            filter = {*asked.where, "--where", table.compile(*asked.where, "--where", replaced)};
            try {
                filter->code.check_filter();
            } catch (const dialex::error& fault) {
                throw table.words().describe(fault, filter->source, "--where: ");
            }
        }
    }

    static std::optional<program> compile_bounded(const std::string& source, std::size_t replaced,
                                                  const bound_table& table) {
        const dialex::schema fields = schema_of(table.scope().fields(replaced));
        const auto code =
            dialex::attempt([&] { return table.words().compile_bounded(fields, source); });
        return code ? std::optional(*code) : std::nullopt;
    }

    /// Warns if an expression reads a column that one of the `earlier` additions replaces.
    void check_replaced(const expression& later, std::size_t earlier, const query_settings& asked,
                        const bound_table& table) const {
        const std::vector<std::size_t> read = later.code.field_indexes();
        for (std::size_t i = 0; i < earlier && !asked.in_order; ++i) {
            const auto column = table.scope().replaced_by(i);
            if (column && std::count(read.begin(), read.end(), *column) > 0) {
                warn(later.flag + " sees the file's " + shown_name(*column, table) +
                     ", not the result of " + additions[i].flag +
                     "; --in-order gives it the new value");
            }
        }
    }

    static std::string shown_name(std::size_t field, const bound_table& table) {
        const auto derived = table.scope().derived_of(field);
        return derived ? (*table.derived())[*derived].name : table.field_name(field);
    }

    static output derived_output(std::size_t index, const bound_table& table) {
        return {(*table.derived())[index].name, index, output::origin::derived};
    }

    /// A dictionary's item outranks a column, unless only the column has exactly that name.
    static output output_named(const std::string& name, const bound_table& table) {
        const auto column = table.find_column(name);
        if (const derived_fields* const derived = table.derived()) {
            const auto item = derived->find_item(name);
            if (item &&
                ((*derived)[*item].name == name || !column || table.heading(*column) != name)) {
                return derived_output(*item, table);
            }
            if (const auto other =
                    column || !name.starts_with('@') ? std::nullopt : derived->find(name)) {
                return derived_output(*other, table);
            }
        }
        const std::size_t index = table.column_named(name, "--columns");
        return {table.heading(index), index};
    }

    /// --columns in its order, or else every column; then the --add columns that are not among
    /// them. One that has the name of a column takes its place.
    void choose_outputs(const query_settings& asked, const bound_table& table) {
        if (!asked.columns && table.derived() != nullptr && table.derived()->has_dictionary()) {
            for (const std::size_t i : table.derived()->default_outputs()) {
                outputs.push_back(derived_output(i, table));
            }
        } else if (!asked.columns) {
            for (std::size_t i = 0; i < table.rows().header().size(); ++i) {
                outputs.push_back({table.heading(i), i});
            }
        }
        for (const std::string& name : listed_names(asked, table)) {
            const auto is_it = [&name](const addition& each) { return each.name == name; };
            const bool is_added = std::any_of(additions.begin(), additions.end(), is_it);
            outputs.push_back(is_added ? output{name} : output_named(name, table));
        }
        for (std::size_t i = 0; i < additions.size(); ++i) {
            const output added{additions[i].name, i, output::origin::added};
            const auto is_it = [&added](const output& each) { return each.name == added.name; };
            if (std::none_of(outputs.begin(), outputs.end(), is_it)) {
                outputs.push_back(added);
            }
            std::replace_if(outputs.begin(), outputs.end(), is_it, added);
        }
    }

    /// A comma splits the list unless it is part of a column's name.
    static std::vector<std::string> listed_names(const query_settings& asked,
                                                 const bound_table& table) {
        std::vector<std::string> names;
        const std::string list = asked.columns ? *asked.columns + ',' : "";
        for (std::size_t at = 0, end = 0; at < list.size(); at = end + 1) {
            at = list.find_first_not_of(' ', at);
            end = list.find(',', at);
            const std::size_t further = list.find(',', end + 1);
            if (further != list.npos && table.find_column(list.substr(at, further - at))) {
                end = further;
            }
            std::string name = list.substr(at, end - at);
            names.push_back(name.erase(name.find_last_not_of(' ') + 1));
        }
        return names;
    }

    /// Only what the filter needs is worked out for rows that it may drop.
    void select_fields(const query_settings& asked, bound_table& table) {
        const auto need = [&](expression& reader, timing when) {
            table.select(reader.code.field_indexes());
            for (const std::size_t field : reader.code.field_indexes()) {
                if (const auto derived = table.scope().derived_of(field)) {
                    table.derived()->require(*derived);
                    reader.inputs.push_back({field, *derived});
                    derives = true;
                    filters_by_row = filters_by_row || when == timing::before_filter;
                }
                if (const auto index = table.scope().addition_of(field)) {
                    additions[*index].when = std::max(additions[*index].when, when);
                    additions[*index].cells.emplace(field);
                    adds_before_filter = adds_before_filter || when == timing::before_filter;
                }
            }
        };
        if (filter) {
            need(*filter, timing::before_filter);
        }
        for (auto each = additions.rbegin(); each != additions.rend(); ++each) {
            if (!asked.count || each->when == timing::before_filter) {
                need(*each, std::max(each->when, timing::before_output));
            }
        }
        for (const output& each : outputs) {
            if (!asked.count && each.from == output::origin::column) {
                table.pass_through(each.index);
            } else if (!asked.count && each.from == output::origin::derived) {
                require_output(each.index, asked, table);
                derives = true;
            }
        }
        if (table.derived() != nullptr) {
            table.select(table.derived()->columns_read());
        }
    }

    static void require_output(std::size_t index, const query_settings& asked, bound_table& table) {
        try {
            table.derived()->require_output(index);
        } catch (failure& fault) {
            if (!asked.columns) {
                fault.hint("every item is written unless --columns chooses some");
            }
            throw;
        }
    }
};

} // namespace cli
