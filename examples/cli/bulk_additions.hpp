#pragma once

#include "binding.hpp"
#include "clock_watch.hpp"
#include "computed.hpp"
#include "plan.hpp"

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

namespace cli {

/// Works out added columns for many rows at once. Where that meets a fault, a notice or the clock
/// it says so, and the caller goes by rows.
class bulk_additions {
public:
    bulk_additions(bound_table& table, table::reader& rows, query_plan& plan)
        : table_(table), rows_(rows), plan_(plan) {
        for (const addition& each : plan.additions) {
            results_.push_back(each.cells.value_or(computed_cells(std::nullopt)));
        }
    }

    /// Fills the cells of those that the filter reads.
    [[nodiscard]] bool fill_for_filter(const dialex::columns& batch) {
        return try_to([&] {
            for (addition& each : plan_.additions) {
                if (each.when == timing::before_filter) {
                    each.cells->fill(*each.bounded_code, batch, table_.words());
                }
            }
        });
    }

    /// Works out the others for the rows that are `kept`.
    [[nodiscard]] bool fill_for_output(std::span<const std::size_t> kept) {
        constexpr std::size_t fewest = 8;
        return kept.size() >= fewest && try_to([&] {
                   rows_.gather(kept,
                                gathered_ ? *gathered_ : gathered_.emplace(rows_.schema(), 0));
                   for (std::size_t i = 0; i < results_.size(); ++i) {
                       const addition& each = plan_.additions[i];
                       results_[i].bind_to(*gathered_);
                       if (each.when != timing::before_filter) {
                           results_[i].fill(*each.bounded_code, *gathered_, table_.words());
                       }
                       for (std::size_t k = 0;
                            each.when == timing::before_filter && k < kept.size(); ++k) {
                           results_[i].put(k, (*each.cells)[kept[k]]);
                       }
                   }
               });
    }

    /// An added column's value in the `k`th of those rows.
    [[nodiscard]] const dialex::value& result(std::size_t index, std::size_t k) const {
        return results_[index][k];
    }

private:
    /// After a failure it pauses for ever more batches, since the work is lost.
    template <class Fill>
    bool try_to(Fill fill) {
        if (!is_possible_ || clock_watch::was_read()) {
            return false;
        }
        if (pause_ > 0) {
            --pause_;
            return false;
        }
        const bool is_done = dialex::attempt([&] { return fill(), true; }) &&
                             !table_.notices().has_news() && !clock_watch::was_read();
        table_.notices().discard();
        pause_ = is_done ? 0 : failures_;
        failures_ = is_done ? 0 : failures_ + 1;
        return is_done;
    }

    bound_table& table_;
    table::reader& rows_;
    query_plan& plan_;
    bool is_possible_ =
        !plan_.additions.empty() && std::ranges::all_of(plan_.additions, [](const addition& each) {
            return each.bounded_code && each.inputs.empty();
        });
    std::optional<dialex::columns> gathered_;
    std::vector<computed_cells> results_;
    std::size_t failures_ = 0;
    std::size_t pause_ = 0;
};

} // namespace cli
