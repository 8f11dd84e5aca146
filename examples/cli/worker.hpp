#pragma once

#include "batch_filter.hpp"
#include "binding.hpp"
#include "bulk_additions.hpp"
#include "cells_read.hpp"
#include "commands.hpp"
#include "console.hpp"
#include "evaluator.hpp"
#include "plan.hpp"
#include "progress.hpp"
#include "row_output.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <optional>
#include <span>
#include <string>

namespace cli {

/// Takes a reader's rows through a query's plan to the output. A helper does so out of turn, on
/// another thread: it only reads what it shares with the main worker, and says nothing.
class worker {
public:
    worker(const query_settings& asked, bound_table& table, const query_plan& plan)
        : asked_(asked), table_(table), rows_(table.rows()), csv_(table.file().csv()), plan_(plan) {
        if (!asked.count) {
            output_.emplace(asked, table, plan_);
        }
    }

    /// A helper of `main`.
    worker(const worker& main, table::csv_reader& rows)
        : asked_(main.asked_), table_(main.table_), rows_(rows), csv_(&rows), plan_(main.plan_),
          is_helper_(true) {
        if (main.output_) {
            output_.emplace(*main.output_, rows);
        }
    }

    worker(const worker&) = delete;
    worker& operator=(const worker&) = delete;
    ~worker() = default;

    [[nodiscard]] std::uint64_t kept() const noexcept { return counts_.kept; }
    [[nodiscard]] std::uint64_t skipped() const noexcept { return counts_.skipped; }

    void read_all() {
        read([this] { return rows_.next(); });
    }

    /// The rows of a CSV file that need no more of its source.
    void read_held() {
        read([this] { return csv_->next_held(); });
    }

    void finish() {
        if (output_) {
            output_->out().finish();
        }
    }

    /// Whether a helper has read its piece to the end, with nothing to say but skipped rows.
    [[nodiscard]] bool read_out_of_turn() {
        counts_ = {};
        try {
            read_held();
            return true;
        } catch (const std::exception&) {
            table_.notices().discard();
            return false;
        }
    }

    [[nodiscard]] bool can_adopt(const worker& helper) const noexcept {
        return helper.skipped() == 0 || skipped() >= most_reported;
    }

    void adopt(worker& helper) {
        counts_.kept += helper.kept();
        counts_.skipped += helper.skipped();
        if (output_) {
            output_->out().adopt(helper.output_->out());
        }
        count_read(helper.counts_.read);
    }

    /// Drops a helper's output, and tells it what need not be said again.
    void catch_up_with(const worker& main) {
        if (output_) {
            output_->catch_up_with(*main.output_);
        }
    }

private:
    static constexpr std::uint64_t most_reported = 10;

    template <class Next>
    void read(Next next) {
        for (;;) {
            try {
                const dialex::columns* const batch = next();
                if (batch == nullptr) {
                    return;
                }
                process(with_added_fields(*batch));
                count_read(batch->size());
            } catch (const table::read_error& fault) {
                reject(fault.skippable(), [&] { return table_.file().describe(fault); });
            }
        }
    }

    void count_read(std::uint64_t rows) {
        counts_.read += rows;
        if (!is_helper_) {
            meter_.update(counts_.read, table_.file().percent_read());
        }
    }

    const dialex::columns& with_added_fields(const dialex::columns& batch) {
        extended_.reset();
        const auto extended = [&]() -> dialex::columns& {
            return extended_ ? *extended_ : extended_.emplace(batch);
        };
        if (plan_.filter && !plan_.filter->inputs.empty()) {
            values_.bind_inputs(*plan_.filter, extended());
        }
        for (addition& each : plan_.additions) {
            if (each.cells) {
                each.cells->bind_to(extended());
            }
            if (!each.inputs.empty()) {
                values_.bind_inputs(each, extended());
            }
        }
        return extended_ ? *extended_ : batch;
    }

    void process(const dialex::columns& batch) {
        if (plan_.filters_by_row || !filter_.run(batch)) {
            for (std::size_t row = 0; row < batch.size(); ++row) {
                process_row(batch[row], false);
            }
            return;
        }
        std::size_t done = 0;
        const std::span<const std::size_t> passed = filter_.passed();
        const bool is_worked_out =
            output_ && !plan_.derives && (plan_.additions.empty() || bulk_.fill_for_output(passed));
        const auto pass_up_to = [&](std::size_t end) {
            const auto rest = passed.subspan(done);
            const auto count =
                static_cast<std::size_t>(std::ranges::lower_bound(rest, end) - rest.begin());
            for (std::size_t k = done; output_ && k < done + count; ++k) {
                is_worked_out ? write_worked_out(passed[k], k)
                              : process_row(batch[passed[k]], true);
            }
            done += count;
            counts_.kept += output_ ? 0 : count;
        };
        for (const std::size_t row : filter_.failed()) {
            pass_up_to(row);
            process_row(batch[row], false);
        }
        pass_up_to(batch.size());
    }

    /// It is the `k`th row that has passed.
    void write_worked_out(std::size_t row, std::size_t k) {
        ++counts_.kept;
        try {
            write(row, [&](cell& to, const output& each) {
                output_->show(to, bulk_.result(each.index, k));
            });
        } catch (const table::read_error& fault) {
            reject(true, [&] { return table_.file().describe(fault); });
        }
    }

    void process_row(dialex::columns::row row, bool has_passed) {
        values_.start_row(row.index);
        try {
            if (!has_passed) {
                prepare(row, timing::before_filter);
                if (plan_.filter && !values_.test(*plan_.filter, row)) {
                    return;
                }
            }
            ++counts_.kept;
            if (output_) {
                prepare(row, timing::before_output);
                write(row.index, [&](cell& to, const output& each) { compute(to, each, row); });
            }
        } catch (const table::read_error& fault) {
            reject(true, [&] { return table_.file().describe(fault); });
        } catch (const row_fault& fault) {
            reject_row(fault, row.index);
        }
    }

    /// Works out the added columns that other expressions read at this time.
    void prepare(dialex::columns::row row, timing when) {
        for (addition& each : plan_.additions) {
            if (each.when == when) {
                each.cells->put(row.index, values_.result(each, row));
            }
        }
    }

    void compute(cell& to, const output& wanted, dialex::columns::row row) {
        if (wanted.from == output::origin::derived) {
            to.text = table_.text().written_result(values_.shown(wanted.index));
        } else if (const addition& formula = plan_.additions[wanted.index]; formula.cells) {
            output_->show(to, (*formula.cells)[row.index]);
        } else {
            output_->show(to, values_.result(formula, row));
        }
    }

    template <class Fill>
    void write(std::size_t row, Fill fill) {
        if (!output_->write(row, fill)) {
            reject(false, [&] {
                return failure(table_.place(row) +
                               "the output row is longer than the limit of 256 MiB");
            });
        }
    }

    /// A file or a field that TRANS lacks is no fault of the row, so it cannot be skipped.
    void reject_row(const row_fault& fault, std::size_t row) {
        const bool is_skippable = fault.kind() != dialex::error_kind::unknown_name;
        reject(is_skippable, [&] {
            failure result = table_.words().describe(fault, fault.at->source,
                                                     table_.place(row) + fault.at->flag + ": ");
            if (is_skippable) {
                result.lines.front() += cells_read(*fault.at, row, table_, plan_, values_);
                result.hint("--skip-errors leaves out such rows and counts them");
            }
            return result;
        });
    }

    /// Stops the run, or counts the row and reports the first few.
    template <class Describe>
    void reject(bool is_skippable, Describe describe_fault) {
        if (!is_skippable || !asked_.skip_errors) {
            is_helper_ ? throw out_of_turn() : throw describe_fault();
        }
        if (++counts_.skipped <= most_reported && !is_helper_) {
            warn(describe_fault().what());
        }
    }

    struct row_counts {
        std::uint64_t read = 0;
        std::uint64_t kept = 0;
        std::uint64_t skipped = 0;
    };

    const query_settings& asked_;
    bound_table& table_;
    table::reader& rows_;
    table::csv_reader* csv_;
    /// A copy, since it holds the cells of added columns.
    query_plan plan_;
    bool is_helper_ = false;
    evaluator values_{table_, is_helper_};
    bulk_additions bulk_{table_, rows_, plan_};
    batch_filter filter_{table_, plan_, bulk_};
    /// The batch with the derived and added columns, if an expression reads one.
    std::optional<dialex::columns> extended_;
    /// Unless rows are only counted.
    std::optional<row_output> output_;
    row_counts counts_;
    progress meter_;
};

} // namespace cli
