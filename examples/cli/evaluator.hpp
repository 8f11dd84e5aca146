#pragma once

#include "binding.hpp"
#include "derived_fields.hpp"
#include "expression.hpp"
#include "read_probe.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace cli {

/// Runs expressions a row at a time. It works out the derived fields that each names, at most once
/// a row, and reports what is noticed with its place. A failure is thrown as a `row_fault`.
class evaluator {
public:
    /// A helper's throws `out_of_turn` at a notice, and must not be asked for derived fields.
    evaluator(bound_table& table, bool is_helper)
        : table_(table), is_helper_(is_helper),
          cells_(table.derived() ? table.derived()->size() : 0) {}

    /// Every row of the batch reads the same cell, which is filled for each in turn.
    void bind_inputs(const expression& reader, dialex::columns& batch) const {
        for (const expression::input& each : reader.inputs) {
            batch.bind(each.field, &cells_[each.derived].view, 0);
        }
    }

    void start_row(std::size_t row) noexcept {
        row_ = row;
        ++visit_;
        held_ = 0;
    }

    [[nodiscard]] bool test(const expression& filter, dialex::columns::row row) {
        derive_inputs(filter);
        return run(filter, row, [&] { return filter.code.test(row); });
    }

    [[nodiscard]] dialex::value result(const expression& formula, dialex::columns::row row) {
        derive_inputs(formula);
        return run(formula, row, [&] { return table_.words().result_of(formula.code, row); });
    }

    /// A derived field's value as it is stored, if it has been worked out for this row.
    [[nodiscard]] std::string_view stored(std::size_t derived) const {
        return cells_[derived].view;
    }

    /// A derived field's value after its conversion code.
    [[nodiscard]] std::string shown(std::size_t derived) {
        derive(derived);
        cell& own = cells_[derived];
        if (own.fault) {
            throw row_fault(*own.fault);
        }
        const auto& conversion = (*table_.derived())[derived].conversion;
        return conversion ? text_of(*conversion, derived_fields::conversion_fields, own.to_convert)
                          : own.text;
    }

private:
    struct cell {
        std::string text;
        std::string_view view;
        /// It counts only if the value is read.
        std::optional<row_fault> fault;
        std::uint64_t visit = 0;
        /// The one row on which each of an item's expressions runs.
        std::optional<dialex::columns> inputs;
        std::optional<dialex::columns> to_convert;
    };

    template <class Call>
    auto run(const expression& formula, dialex::columns::row row, Call call) -> decltype(call()) {
        if (!formula.inputs.empty()) {
            check_inputs(formula, row);
        }
        try {
            auto made = call();
            report_notices(formula);
            return made;
        } catch (const dialex::error& fault) {
            report_notices(formula);
            throw row_fault(formula, fault);
        }
    }

    void report_notices(const expression& formula) {
        if (table_.notices().has_news()) {
            if (is_helper_) {
                throw out_of_turn();
            }
            table_.notices().report(table_.place(row_) + formula.flag + ": ");
        }
    }

    void check_inputs(const expression& formula, dialex::columns::row row) {
        const auto has_failed = [this](const expression::input& each) {
            return cells_[each.derived].fault.has_value();
        };
        if (std::ranges::none_of(formula.inputs, has_failed)) {
            return;
        }
        const read_probe& probe =
            probes_.try_emplace(&formula, formula, row.table->schema(), table_.words())
                .first->second;
        const std::vector<std::size_t>& read = probe.inputs_read(row);
        table_.notices().discard();
        for (const std::size_t derived : read) {
            if (const auto& fault = cells_[derived].fault) {
                throw row_fault(*fault);
            }
        }
    }

    void derive_inputs(const expression& formula) {
        for (const expression::input& each : formula.inputs) {
            derive(each.derived);
        }
    }

    void derive(std::size_t wanted) {
        for (waiting_.assign(1, wanted); !waiting_.empty();) {
            const std::size_t index = waiting_.back();
            const std::size_t depth = waiting_.size();
            const derived_field& field = (*table_.derived())[index];
            for (std::size_t i = 0; field.formula && i < field.formula->inputs.size(); ++i) {
                if (const std::size_t input = field.formula->inputs[i].derived;
                    cells_[input].visit != visit_) {
                    waiting_.push_back(input);
                }
            }
            if (waiting_.size() == depth) {
                waiting_.pop_back();
                fill(cells_[index], field);
            }
        }
    }

    void fill(cell& own, const derived_field& field) {
        constexpr std::size_t most_held = std::size_t{256} << 20;
        if (own.visit == visit_) {
            return;
        }
        own.visit = visit_;
        own.fault.reset();
        own.view = own.text = std::string();
        try {
            const auto fields = [&field] { return field.formula_fields; };
            own.view = own.text = field.formula ? text_of(*field.formula, fields, own.inputs)
                                                : table_.items().joined(field.columns, row_);
        } catch (const row_fault& fault) {
            own.fault = fault;
        }
        if (held_ += own.text.size(); held_ > most_held) {
            throw failure(table_.place(row_) +
                          "the dictionary's values are longer than the limit of 256 MiB");
        }
    }

    template <class Fields>
    std::string text_of(const expression& formula, Fields fields,
                        std::optional<dialex::columns>& inputs) {
        if (!inputs) {
            bind_inputs(formula, inputs.emplace(fields(), 1));
        }
        const dialex::columns::row row = (*inputs)[0];
        return run(formula, row, [&] { return formula.code.text(row); });
    }

    bound_table& table_;
    bool is_helper_;
    /// One for each derived field. Batches point into it.
    std::vector<cell> cells_;
    std::map<const expression*, read_probe> probes_;
    std::vector<std::size_t> waiting_;
    std::size_t row_ = 0;
    std::uint64_t visit_ = 0;
    std::size_t held_ = 0;
};

} // namespace cli
