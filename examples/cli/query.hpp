#pragma once

#include "binding.hpp"
#include "cells_read.hpp"
#include "commands.hpp"
#include "console.hpp"
#include "evaluator.hpp"
#include "plan.hpp"
#include "progress.hpp"
#include "writer.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <numeric>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace cli {

/// One run of `dialex query`.
class query {
public:
    explicit query(const settings& given)
        : asked_(given.query), table_(given), plan_(asked_, table_) {}

    void run() {
        if (!asked_.count) {
            start_output();
        }
        try {
            try {
                read_all();
            } catch (const failure&) {
                finish_output();
                throw;
            }
            finish_output();
        } catch (...) {
            table_.report_warnings();
            throw;
        }
        table_.report_warnings();
        if (skipped_ > 0) {
            tell({"skipped " + std::to_string(skipped_) + (skipped_ == 1 ? " row" : " rows")});
        }
    }

private:
    void start_output() {
        if (is_json_) {
            writer_ = std::make_unique<json_lines_writer>();
        } else if (asked_.format == "table") {
            writer_ = std::make_unique<table_writer>();
        } else {
            writer_ = std::make_unique<csv_writer>(asked_.spreadsheet);
        }
        std::set<std::string> keys;
        for (const output& each : plan_.outputs) {
            const bool is_unfit_key =
                is_json_ && (!keys.insert(each.name).second || each.name.empty());
            if (each.from != output::origin::column) {
                row_.push_back({table_.text().written_name(each.name)});
            } else if (is_unfit_key) {
                row_.push_back({table_.field_name(each.index)});
            } else {
                row_.push_back(
                    {table_.text().written_heading(table_.rows().header()[each.index].name)});
            }
        }
        writer_->write(row_);
    }

    void finish_output() {
        show_status("");
        if (writer_) {
            writer_->finish();
        }
    }

    void read_all() {
        for (std::uint64_t read = 0;;) {
            try {
                const dialex::columns* const batch = table_.rows().next();
                if (batch == nullptr) {
                    break;
                }
                process(with_added_fields(*batch));
                meter_.update(read += batch->size(), table_.file().percent_read());
            } catch (const table::read_error& fault) {
                if (!fault.skippable()) {
                    throw table_.file().describe(fault);
                }
                reject([&] { return table_.file().describe(fault); });
            }
        }
        if (asked_.count) {
            print(std::to_string(kept_) + '\n');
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
        const auto kept = plan_.filters_by_row ? std::nullopt : filter_at_once(batch);
        if (!kept) {
            for (std::size_t row = 0; row < batch.size(); ++row) {
                process_row(batch[row], false);
            }
        } else if (asked_.count) {
            kept_ += kept->size();
        } else {
            for (const std::size_t row : *kept) {
                process_row(batch[row], true);
            }
        }
    }

    /// Nothing if there is a fault or a notice, whose place only a run by rows can tell.
    std::optional<std::vector<std::size_t>> filter_at_once(const dialex::columns& batch) {
        auto kept = dialex::attempt([&] {
            for (addition& each : plan_.additions) {
                for (std::size_t row = 0; each.when == timing::before_filter && row < batch.size();
                     ++row) {
                    each.cells->put(row, table_.words().result_of(each.code, batch[row]));
                }
            }
            std::vector<std::size_t> all(plan_.filter ? 0 : batch.size());
            std::iota(all.begin(), all.end(), 0);
            return plan_.filter ? plan_.filter->code.filter(batch) : all;
        });
        if (!kept || table_.notices().has_news()) {
            table_.notices().discard();
            return std::nullopt;
        }
        return *std::move(kept);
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
            ++kept_;
            if (!asked_.count) {
                fill_row(row);
                writer_->write(row_);
            }
        } catch (const table::read_error& fault) {
            reject([&] { return table_.file().describe(fault); });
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

    void fill_row(dialex::columns::row row) {
        if (extended_) {
            prepare(row, timing::before_output);
        }
        std::size_t size = 0;
        for (std::size_t i = 0; i < row_.size(); ++i) {
            const output& each = plan_.outputs[i];
            if (each.from == output::origin::column) {
                copy(row_[i], each.index, row.index);
            } else if (each.from == output::origin::added) {
                compute(row_[i], plan_.additions[each.index], row);
            } else {
                row_[i].text = table_.text().written_result(values_.shown(each.index));
            }
            if (size += row_[i].text.size(); size > 4 * table::limits{}.row_size) {
                throw failure(table_.place(row.index) +
                              "the output row is longer than the limit of 256 MiB");
            }
        }
    }

    /// JSON gets the number that expressions see, and the other formats the cell's own text.
    void copy(cell& to, std::size_t index, std::size_t row) const {
        table::reader& rows = table_.rows();
        to.type = rows.header()[index].type;
        if (is_json_) {
            if (auto number =
                    to.type == data_type::number ? rows.number_text(row, index) : std::nullopt) {
                to.text = *std::move(number);
                return;
            }
            to.type = rows.is_missing(row, index)    ? data_type::null
                      : to.type == data_type::number ? data_type::text
                                                     : to.type;
        }
        to.text.clear();
        to.text += rows.text(row, index).value_or("");
        if (!is_ascii(to.text)) {
            to.text = table_.text().written_cell(to.text, index);
        }
    }

    void compute(cell& to, const addition& formula, dialex::columns::row row) {
        const language& words = table_.words();
        const dialex::value result =
            formula.cells ? (*formula.cells)[row.index] : values_.result(formula, row);
        to = {table_.text().written_result(result),
              result.holds<double>() ? data_type::number : result.type()};
        if (words.is(dialect::advantage) && table_.file().csv() == nullptr) {
            to.text.erase(to.text.find_last_not_of(' ') + 1);
        } else if (words.is(dialect::micromine) && to.type == data_type::logical && !is_json_) {
            to = {result.get<bool>() ? "1" : "0", data_type::number};
        }
    }

    /// A file or a field that TRANS lacks is no fault of the row, so it cannot be skipped.
    void reject_row(const row_fault& fault, std::size_t row) {
        const auto describe = [&] {
            return table_.words().describe(fault, fault.at->source,
                                           table_.place(row) + fault.at->flag + ": ");
        };
        if (fault.kind() == dialex::error_kind::unknown_name) {
            throw describe();
        }
        reject([&] {
            failure result = describe();
            result.lines.front() += cells_read(*fault.at, row, table_, plan_, values_);
            result.hint("--skip-errors leaves out such rows and counts them");
            return result;
        });
    }

    /// Stops the run, or counts the row and reports the first few.
    template <class Describe>
    void reject(Describe describe_fault) {
        constexpr std::uint64_t most_reported = 10;
        if (!asked_.skip_errors) {
            throw describe_fault();
        }
        if (++skipped_ <= most_reported) {
            warn(describe_fault().what());
        }
    }

    progress meter_;
    query_settings asked_;
    bool is_json_ = asked_.format == "jsonl";
    bound_table table_;
    query_plan plan_;
    evaluator values_{table_};
    /// The batch with the derived and added columns, if an expression reads one.
    std::optional<dialex::columns> extended_;
    std::unique_ptr<writer> writer_;
    std::vector<cell> row_;
    std::uint64_t kept_ = 0;
    std::uint64_t skipped_ = 0;
};

} // namespace cli
