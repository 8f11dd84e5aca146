#include "helpers/fused_paths.hpp"

#include <algorithm>

namespace fused {
namespace {

bool is_error(const std::string& outcome) {
    return outcome.find(": ") != std::string::npos;
}

class comparison {
public:
    comparison(const subject& typed, const dialex::program<sample>& parsed)
        : typed_(typed), pool_(rows_of(random_, 120, true)),
          wanted_(helpers::bulk_outcomes(helpers::executable_of(parsed), helpers::source_of(pool_),
                                         typed.is_filter, helpers::strategy::interpreter)) {}

    /// One failing row makes a block give up, which would hide all else. So blocks get tame rows
    /// that succeed, then any that succeed, then those with one failure.
    std::string run() {
        std::vector<std::size_t> tame;
        std::vector<std::size_t> good;
        std::vector<std::size_t> bad;
        for (std::size_t row = 0; row < pool_.size(); ++row) {
            expect("by rows", row, helpers::outcome([&] { return typed_.one(pool_[row]); }));
            (is_error(wanted_[row]) ? bad : good).push_back(row);
            if (row % 2 == 0 && !is_error(wanted_[row])) {
                tame.push_back(row);
            }
        }
        if (tame.size() < 10) {
            return "nearly every row fails";
        }
        if (compare_blocks(drawn_from(tame, 520)) != 520) {
            return "the blocks gave up on ordinary rows";
        }
        compare_blocks(drawn_from(good, 256));
        for (std::size_t i = 0; i < std::min<std::size_t>(bad.size(), 4); ++i) {
            std::vector<std::size_t> chosen = drawn_from(tame, 270);
            const std::size_t at = i == 0 ? chosen.size() - 1 : random_.below(chosen.size());
            chosen[at] = random_.pick(bad);
            compare_blocks(chosen);
        }
        return first_;
    }

private:
    std::vector<std::size_t> drawn_from(const std::vector<std::size_t>& rows, std::size_t count) {
        std::vector<std::size_t> chosen(count);
        std::generate(chosen.begin(), chosen.end(), [&] { return random_.pick(rows); });
        return chosen;
    }

    void expect(const std::string& way, std::size_t row, const std::string& got) {
        const auto compared = [this](const std::string& outcome) {
            return typed_.has_places || !is_error(outcome)
                       ? outcome
                       : outcome.substr(0, outcome.find(' ')) + outcome.substr(outcome.find(':'));
        };
        if (first_.empty() && compared(got) != compared(wanted_[row])) {
            first_ =
                way + ", row " + std::to_string(row) + ": " + got + " instead of " + wanted_[row];
        }
    }

    /// Gives the fewest rows that the blocks settled.
    std::size_t compare_blocks(const std::vector<std::size_t>& chosen) {
        std::vector<sample> rows(chosen.size());
        std::transform(chosen.begin(), chosen.end(), rows.begin(),
                       [this](std::size_t row) { return pool_[row]; });
        const helpers::table data(rows);
        std::size_t fewest = rows.size();
        for (const instruction_set most :
             {instruction_set::portable, instruction_set::avx2, instruction_set::avx512}) {
            for (const bool by_column : {false, true}) {
                fewest = std::min(fewest, compare_call(data, chosen, by_column, most));
            }
        }
        return fewest;
    }

    std::size_t compare_call(const helpers::table& data, const std::vector<std::size_t>& chosen,
                             bool by_column, instruction_set most) {
        outcomes got(chosen.size());
        auto note = [&](const dialex::error& fault) {
            got.at(fault.row().value()) += helpers::show(fault);
        };
        std::vector<std::size_t> kept;
        std::vector<double> numbers(chosen.size());
        const std::size_t settled =
            typed_.all(data, by_column, dialex::detail::best_instruction_set(most), kept,
                       numbers.data(), dialex::detail::handler_ref::to(note));
        for (const std::size_t row : kept) {
            got.at(row) += "true";
        }
        const std::string way = (by_column ? "columns, set " : "structs, set ") +
                                std::to_string(static_cast<int>(most));
        for (std::size_t i = 0; i < chosen.size(); ++i) {
            expect(way, chosen[i],
                   !got[i].empty()    ? got[i]
                   : typed_.is_filter ? "false"
                                      : helpers::show(numbers[i]));
        }
        if (!std::is_sorted(kept.begin(), kept.end())) {
            first_ = way + ": the rows are out of order";
        }
        return settled;
    }

    const subject& typed_;
    helpers::generator random_{7};
    std::vector<sample> pool_;
    outcomes wanted_;
    std::string first_;
};

} // namespace

void check(const subject& typed, const dialex::program<sample>& parsed) {
    INFO(typed.text);
    CHECK(comparison(typed, parsed).run() == ""); // NOLINT(readability-container-size-empty)
}

} // namespace fused
