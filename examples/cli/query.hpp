#pragma once

#include "binding.hpp"
#include "commands.hpp"
#include "console.hpp"
#include "writer.hpp"

#include <algorithm>
#include <chrono>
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

/// Shows how far a long run has come, on a terminal that is not also showing its rows.
class progress {
public:
    explicit progress(bool prints_rows)
        : wanted_(is_terminal(STDERR_FILENO) && !(prints_rows && is_terminal(STDOUT_FILENO))) {}

    void update(std::uint64_t rows, std::optional<std::uint64_t> percent) {
        if (wanted_ && clock::now() >= due_) {
            due_ = clock::now() + interval;
            show_status(std::to_string(rows) + " rows read" +
                        (percent ? " (" + std::to_string(*percent) + "%)" : ""));
        }
    }

private:
    using clock = std::chrono::steady_clock;
    static constexpr std::chrono::milliseconds interval{250};

    bool wanted_;
    clock::time_point due_ = clock::now() + 2 * interval;
};

/// One run of `dialex query`. Everything is compiled and checked before the first row is read.
class query {
public:
    explicit query(const settings& given) : asked_(given.query), table_(given) {
        if (asked_.where) {
            filter_ = compile(*asked_.where, "--where");
            try {
                filter_->code.check_filter();
            } catch (const dialex::error& fault) {
                throw describe(*filter_, fault, "");
            }
        }
        choose_outputs();
        try {
            select_fields();
        } catch (const table::read_error& fault) {
            throw table_.file().describe(fault);
        }
    }

    void run() {
        if (!asked_.count) {
            start_output();
        }
        try {
            read_all();
        } catch (const failure&) {
            finish_output();
            throw;
        }
        finish_output();
        if (asked_.count) {
            print(std::to_string(kept_) + '\n');
        }
        report();
    }

private:
    struct expression {
        std::string source;
        std::string flag;
        program code;
    };

    /// A column of the file, unless it is computed.
    struct output {
        std::string name;
        std::size_t column = 0;
        std::optional<expression> formula{};
    };

    expression compile(const std::string& source, const std::string& flag) {
        has_accents_ = has_accents_ || !is_ascii(source);
        return {source, flag, table_.compile(source, flag)};
    }

    [[nodiscard]] failure describe(const expression& at, const dialex::error& fault,
                                   const std::string& place) const {
        return table_.words().describe(fault, at.source, place + at.flag + ": ");
    }

    /// --columns in its order, or else every column; then the --add columns that are not among
    /// them. One that has the name of a column takes its place.
    void choose_outputs() {
        std::vector<output> added;
        for (const auto& [name, source] : asked_.additions) {
            expression formula = compile(source, "--add " + name);
            const std::string own_name(formula.code.output_name());
            added.push_back({name.empty() ? own_name : name, 0, std::move(formula)});
        }
        const auto named = [](const std::string& name) {
            return [&name](const output& each) { return each.name == name; };
        };
        for (std::size_t i = 0; i < table_.rows().header().size() && !asked_.columns; ++i) {
            outputs_.push_back({table_.heading(i), i});
        }
        for (const std::string& name : listed_names()) {
            const auto formula = std::find_if(added.begin(), added.end(), named(name));
            const std::size_t i =
                formula == added.end() ? table_.column_named(name, "--columns") : 0;
            outputs_.push_back({formula == added.end() ? table_.heading(i) : name, i});
        }
        for (const output& each : added) {
            if (std::count_if(added.begin(), added.end(), named(each.name)) > 1) {
                wrong_call("--add names the column '" + each.name + "' twice");
            }
            if (std::none_of(outputs_.begin(), outputs_.end(), named(each.name))) {
                outputs_.push_back(each);
            }
            std::replace_if(outputs_.begin(), outputs_.end(), named(each.name), each);
        }
    }

    /// A comma splits the list unless it is part of a column's name.
    [[nodiscard]] std::vector<std::string> listed_names() const {
        std::vector<std::string> names;
        const std::string list = asked_.columns ? *asked_.columns + ',' : "";
        for (std::size_t at = 0, end = 0; at < list.size(); at = end + 1) {
            at = list.find_first_not_of(' ', at);
            end = list.find(',', at);
            const std::size_t further = list.find(',', end + 1);
            if (further != list.npos && table_.find_column(list.substr(at, further - at))) {
                end = further;
            }
            std::string name = list.substr(at, end - at);
            names.push_back(name.erase(name.find_last_not_of(' ') + 1));
        }
        return names;
    }

    void select_fields() {
        if (filter_) {
            table_.rows().select(filter_->code.field_indexes());
        }
        for (std::size_t i = 0; i < outputs_.size() && !asked_.count; ++i) {
            if (const auto& formula = outputs_[i].formula) {
                table_.rows().select(formula->code.field_indexes());
            } else {
                table_.rows().check_text(outputs_[i].column);
            }
        }
    }

    void start_output() {
        const bool json = asked_.format == "jsonl";
        if (json) {
            writer_ = std::make_unique<json_lines_writer>();
        } else if (asked_.format == "table") {
            writer_ = std::make_unique<table_writer>();
        } else {
            writer_ = std::make_unique<csv_writer>(asked_.spreadsheet);
        }
        std::set<std::string> keys;
        for (const output& each : outputs_) {
            const bool is_unfit_key = json && (!keys.insert(each.name).second || each.name.empty());
            row_.push_back(
                {is_unfit_key && !each.formula ? table_.field_name(each.column) : each.name});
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
        progress meter(!asked_.count);
        for (std::uint64_t read = 0;;) {
            try {
                const dialex::columns* const batch = table_.rows().next();
                if (batch == nullptr) {
                    return;
                }
                process(*batch);
                note_last_row(batch->size() - 1);
                meter.update(read += batch->size(), table_.file().percent_read());
            } catch (const table::read_error& fault) {
                if (!fault.skippable()) {
                    throw table_.file().describe(fault);
                }
                reject([&] { return table_.file().describe(fault); });
            }
        }
    }

    void process(const dialex::columns& batch) {
        std::vector<dialex::error> faults;
        std::vector<std::size_t> kept(filter_ ? 0 : batch.size());
        std::iota(kept.begin(), kept.end(), 0);
        if (filter_) {
            kept = filter_->code.filter(
                batch, [&](const dialex::error& fault) { faults.push_back(fault); });
        }
        auto fault = faults.begin();
        const auto reject_before = [&](std::size_t row) {
            for (; filter_ && fault != faults.end() && fault->row() < row; ++fault) {
                reject_row(*filter_, *fault, fault->row().value_or(0));
            }
        };
        for (const std::size_t row : kept) {
            reject_before(row);
            if (asked_.count) {
                ++kept_;
            } else if (fill_row(batch, row)) {
                writer_->write(row_);
            }
        }
        reject_before(batch.size());
    }

    /// False if the row fails and is skipped.
    bool fill_row(const dialex::columns& batch, std::size_t row) {
        std::size_t size = 0;
        for (std::size_t i = 0; i < outputs_.size(); ++i) {
            const auto& formula = outputs_[i].formula;
            try {
                formula ? compute(row_[i], formula->code, batch[row])
                        : copy(row_[i], outputs_[i].column, row);
            } catch (const table::read_error& fault) {
                reject([&] { return table_.file().describe(fault); });
                return false;
            } catch (const dialex::error& fault) {
                if (!formula) {
                    throw;
                }
                reject_row(*formula, fault, row);
                return false;
            }
            if (size += row_[i].text.size(); size > 4 * table::limits{}.row_size) {
                throw failure(place(row) + "the output row is longer than the limit of 256 MiB");
            }
        }
        return true;
    }

    void copy(cell& to, std::size_t index, std::size_t row) const {
        const table::column& column = table_.rows().header()[index];
        const auto text = table_.rows().text(row, index);
        to.type = text ? column.type : data_type::null;
        to.decimal_mark = column.decimal_mark;
        to.text = text.value_or("");
        if (!is_ascii(to.text)) {
            to.text = table_.cell_to_utf8(to.text);
        }
    }

    void compute(cell& to, const program& formula, dialex::columns::row row) const {
        const language& words = table_.words();
        const dialex::value result = words.is(dialect::mvbasic) ? formula.text(row) : formula(row);
        to = {words.text_of(result), result.holds<double>() ? data_type::number : result.type()};
        if (words.is(dialect::advantage) && table_.file().dbf() != nullptr) {
            to.text.erase(to.text.find_last_not_of(' ') + 1);
        }
    }

    [[nodiscard]] std::string place(std::size_t row) const {
        return table_.file().name() + ": " + table_.rows().place(row) + ": ";
    }

    void reject_row(const expression& at, const dialex::error& fault, std::size_t row) {
        reject([&] {
            failure result = describe(at, fault, place(row));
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

    void note_last_row(std::size_t row) {
        if (table_.file().csv() != nullptr) {
            const std::string label =
                change_case(table_.rows().text(row, 0).value_or("").substr(0, 16), false);
            const bool is_total = label == "total" || label == "totals" || label == "grand total";
            total_row_ = is_total ? place(row) : "";
        }
    }

    void report() const {
        if (!total_row_.empty()) {
            warn(total_row_ + "the last row looks like a total, and is read as any other row");
        }
        if (has_accents_ && table_.file().has_separate_accents()) {
            warn(table_.file().name() + " has accents stored apart from their letters (Unicode "
                                        "NFD), which do not match letters typed whole");
        }
        if (skipped_ > 0) {
            tell({"skipped " + std::to_string(skipped_) + (skipped_ == 1 ? " row" : " rows")});
        }
    }

    query_settings asked_;
    bound_table table_;
    std::optional<expression> filter_;
    std::vector<output> outputs_;
    std::unique_ptr<writer> writer_;
    std::vector<cell> row_;
    std::uint64_t kept_ = 0;
    std::uint64_t skipped_ = 0;
    bool has_accents_ = false;
    std::string total_row_;
};

} // namespace cli
