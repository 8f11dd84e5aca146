#pragma once

#include "binding.hpp"
#include "bulk_additions.hpp"
#include "plan.hpp"

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

namespace cli {

/// Runs --where, and the added columns that it reads, on a whole batch. It reports nothing.
class batch_filter {
public:
    batch_filter(bound_table& table, query_plan& plan, bulk_additions& bulk)
        : table_(table), plan_(plan), bulk_(bulk) {}

    /// False if there is a notice, whose place only a run by rows can tell.
    [[nodiscard]] bool run(const dialex::columns& batch) {
        failed_.clear();
        const auto note_failure = [this](const dialex::error& fault) {
            failed_.push_back(*fault.row());
        };
        if (plan_.adds_before_filter && !bulk_.fill_for_filter(batch)) {
            for (std::size_t row = 0; row < batch.size(); ++row) {
                if (!dialex::attempt([&] { return prepare(batch[row]), true; })) {
                    failed_.push_back(row);
                }
            }
        }
        const std::vector<std::size_t> unprepared = failed_;
        if (plan_.filter) {
            auto kept =
                dialex::attempt([&] { return plan_.filter->code.filter(batch, note_failure); });
            if (!kept) {
                table_.notices().discard();
                return false;
            }
            passed_ = *std::move(kept);
        } else {
            passed_.resize(batch.size());
            std::iota(passed_.begin(), passed_.end(), 0);
        }
        if (!unprepared.empty()) {
            std::erase_if(passed_, [&](std::size_t row) {
                return std::ranges::binary_search(unprepared, row);
            });
            std::ranges::sort(failed_);
            failed_.erase(std::unique(failed_.begin(), failed_.end()), failed_.end());
        }
        const bool has_news = table_.notices().has_news();
        table_.notices().discard();
        return !has_news;
    }

    [[nodiscard]] std::span<const std::size_t> passed() const noexcept { return passed_; }
    /// Each of these must be run alone, to report its fault.
    [[nodiscard]] std::span<const std::size_t> failed() const noexcept { return failed_; }

private:
    void prepare(dialex::columns::row row) {
        for (addition& each : plan_.additions) {
            if (each.when == timing::before_filter) {
                each.cells->put(row.index, table_.words().result_of(each.code, row));
            }
        }
    }

    bound_table& table_;
    query_plan& plan_;
    bulk_additions& bulk_;
    std::vector<std::size_t> passed_;
    std::vector<std::size_t> failed_;
};

} // namespace cli
