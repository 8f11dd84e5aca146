#pragma once

#include "binding.hpp"
#include "evaluator.hpp"
#include "expression.hpp"
#include "plan.hpp"

#include <cstddef>
#include <string>
#include <vector>

namespace cli {

/// What an expression that failed had to read, as in ` (A is "3", B is "0")`.
inline std::string cells_read(const expression& failed, std::size_t row, const bound_table& table,
                              const query_plan& plan, const evaluator& values) {
    constexpr std::size_t most_shown = 8;
    std::vector<std::string> cells;
    for (const expression::input& each : failed.inputs) {
        cells.push_back((*table.derived())[each.derived].name + " is " +
                        in_quotes(table.words().to_utf8(values.stored(each.derived))));
    }
    for (const std::size_t field :
         failed.reads_table ? failed.code.field_indexes() : std::vector<std::size_t>()) {
        if (const auto added = table.scope().addition_of(field)) {
            const addition& from = plan.additions[*added];
            cells.push_back(from.name + " is " +
                            in_quotes(table.words().text_of((*from.cells)[row])));
        } else if (field < table.rows().header().size()) {
            const auto text = table.rows().text(row, field);
            cells.push_back(table.field_name(field) + " is " +
                            in_quotes(table.text().cell_to_utf8(text.value_or(""), field)));
        }
    }
    std::string list;
    for (std::size_t i = 0; i < cells.size() && i <= most_shown; ++i) {
        list += (i == 0 ? " (" : ", ") + (i < most_shown ? cells[i] : "...");
    }
    return list.empty() ? list : list + ')';
}

} // namespace cli
