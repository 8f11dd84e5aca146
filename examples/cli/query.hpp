#pragma once

#include "binding.hpp"
#include "commands.hpp"
#include "console.hpp"
#include "plan.hpp"
#include "progress.hpp"
#include "writer.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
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
    struct row_fault {
        const expression* at;
        dialex::error fault;
    };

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
            row_.push_back(
                {is_unfit_key && !each.is_added ? table_.field_name(each.index) : each.name});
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
        for (addition& each : plan_.additions) {
            if (each.cells) {
                each.cells->bind_to(extended_ ? *extended_ : extended_.emplace(batch));
            }
        }
        return extended_ ? *extended_ : batch;
    }

    [[nodiscard]] dialex::value result_of(const program& code, dialex::columns::row row) const {
        return table_.words().is(dialect::mvbasic) ? code.text(row) : code(row);
    }

    /// Works out the added columns that other expressions read at this time.
    std::optional<row_fault> prepare(dialex::columns::row row, timing when) {
        for (addition& each : plan_.additions) {
            try {
                if (each.when == when) {
                    each.cells->put(row.index, result_of(each.code, row));
                }
            } catch (const dialex::error& fault) {
                return row_fault{&each, fault};
            }
        }
        return std::nullopt;
    }

    void process(const dialex::columns& batch) {
        std::map<std::size_t, row_fault> faults;
        for (std::size_t row = 0; row < batch.size() && extended_; ++row) {
            if (const auto failed = prepare(batch[row], timing::before_filter)) {
                faults.emplace(row, *failed);
            }
        }
        std::vector<std::size_t> kept(plan_.filter ? 0 : batch.size());
        std::iota(kept.begin(), kept.end(), 0);
        if (plan_.filter) {
            kept = plan_.filter->code.filter(batch, [&](const dialex::error& fault) {
                faults.emplace(fault.row().value_or(0), row_fault{&*plan_.filter, fault});
            });
        }
        if (!faults.empty()) {
            std::erase_if(kept, [&](std::size_t row) { return faults.contains(row); });
        }
        auto fault = faults.begin();
        const auto reject_before = [&](std::size_t row) {
            for (; fault != faults.end() && fault->first < row; ++fault) {
                reject_row(fault->second, fault->first);
            }
        };
        kept_ += kept.size();
        for (std::size_t i = 0; i < kept.size() && !asked_.count; ++i) {
            reject_before(kept[i]);
            if (fill_row(batch[kept[i]])) {
                writer_->write(row_);
            }
        }
        reject_before(batch.size());
    }

    /// False if the row fails and is skipped.
    bool fill_row(dialex::columns::row row) {
        if (const auto failed = extended_ ? prepare(row, timing::before_output) : std::nullopt) {
            reject_row(*failed, row.index);
            return false;
        }
        std::size_t size = 0;
        for (std::size_t i = 0; i < row_.size(); ++i) {
            const output& from = plan_.outputs[i];
            try {
                from.is_added ? compute(row_[i], plan_.additions[from.index], row)
                              : copy(row_[i], from.index, row.index);
            } catch (const table::read_error& fault) {
                reject([&] { return table_.file().describe(fault); });
                return false;
            } catch (const dialex::error& fault) {
                if (!from.is_added) {
                    throw;
                }
                reject_row({&plan_.additions[from.index], fault}, row.index);
                return false;
            }
            if (size += row_[i].text.size(); size > 4 * table::limits{}.row_size) {
                throw failure(place(row.index) +
                              "the output row is longer than the limit of 256 MiB");
            }
        }
        return true;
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
            to.text = table_.cell_to_utf8(to.text, index);
        }
    }

    void compute(cell& to, const addition& formula, dialex::columns::row row) const {
        const language& words = table_.words();
        const dialex::value result =
            formula.cells ? (*formula.cells)[row.index] : result_of(formula.code, row);
        to = {words.text_of(result), result.holds<double>() ? data_type::number : result.type()};
        if (words.is(dialect::advantage) && table_.file().csv() == nullptr) {
            to.text.erase(to.text.find_last_not_of(' ') + 1);
        }
    }

    [[nodiscard]] std::string place(std::size_t row) const {
        return table_.file().name() + ": " + table_.rows().place(row) + ": ";
    }

    /// As in ` (A is "3", B is "0")`.
    [[nodiscard]] std::string cells_read(const program& code, std::size_t row) const {
        constexpr std::size_t most_shown = 8;
        std::vector<std::string> cells;
        for (const std::size_t field : code.field_indexes()) {
            const auto added = table_.scope().addition_of(field);
            if (added) {
                const addition& from = plan_.additions[*added];
                cells.push_back(from.name + " is " +
                                in_quotes(table_.words().text_of((*from.cells)[row])));
            } else if (field < table_.rows().header().size()) {
                const auto text = table_.rows().text(row, field);
                cells.push_back(table_.field_name(field) + " is " +
                                in_quotes(table_.cell_to_utf8(text.value_or(""), field)));
            }
        }
        std::string list;
        for (std::size_t i = 0; i < cells.size() && i <= most_shown; ++i) {
            list += (i == 0 ? " (" : ", ") + (i < most_shown ? cells[i] : "...");
        }
        return list.empty() ? list : list + ')';
    }

    void reject_row(const row_fault& failed, std::size_t row) {
        reject([&] {
            failure result = table_.words().describe(failed.fault, failed.at->source,
                                                     place(row) + failed.at->flag + ": ");
            result.lines.front() += cells_read(failed.at->code, row);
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
    /// The batch with the added columns, if an expression reads one.
    std::optional<dialex::columns> extended_;
    std::unique_ptr<writer> writer_;
    std::vector<cell> row_;
    std::uint64_t kept_ = 0;
    std::uint64_t skipped_ = 0;
};

} // namespace cli
