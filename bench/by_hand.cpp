// The formulas in plain C++, a row at a time. They give Advantage's results, and fail on its rows.

#include "engines.hpp"
#include "plain.hpp"

#include <cmath>
#include <stdexcept>

namespace bench {
namespace {

[[noreturn, gnu::cold, gnu::noinline]] void refuse() {
    throw std::domain_error("an overflow or a division by zero");
}

constexpr auto finite_or_refuse = [](double x) {
    if (!std::isfinite(x)) {
        refuse();
    }
    return x;
};

template <class Branching>
double with_branches(const record& row) {
    return static_cast<double>(Branching{}(row, finite_or_refuse, pick_by_ternary));
}

template <class Branching>
[[gnu::cold, gnu::noinline]] double in_doubt(const record& row) {
    return with_branches<Branching>(row);
}

/// One test of the sum of all that must be finite. It includes what the row would have skipped,
/// so the branching spelling has the last word.
template <class Branching, class BranchFree, class Pick>
double without_branches(const record& row) {
    double sum = -0.0; // adding to it costs nothing
    const auto watch = [&](double x) {
        sum += x;
        return x;
    };
    const auto result = static_cast<double>(BranchFree{}(row, watch, Pick{}));
    return std::isfinite(sum) ? result : in_doubt<Branching>(row);
}

template <double (*Compute)(const record&)>
[[gnu::flatten]] void hand_loop(const std::vector<record>& rows, answers& out) {
    double* next = out.numbers.data();
    for (const record& row : rows) {
        *next++ = Compute(row);
    }
}

void enter_loop(table& data, const workload& work, const std::string& spelling,
                void (*run)(const std::vector<record>&, answers&)) {
    enter(work, "by hand: " + spelling, data.as_structs(),
          [run, &data](answers& out) { run(data.rows, out); });
}

template <bool Picks, class Branching, class BranchFree>
void enter_spellings(table& data, const workload& work, Branching /*branching*/,
                     BranchFree /*branch_free*/) {
    enter_loop(data, work, "branching", hand_loop<with_branches<Branching>>);
    const auto add = [&]<class Pick>(const char* spelling, Pick /*pick*/) {
        enter_loop(data, work, spelling, hand_loop<without_branches<Branching, BranchFree, Pick>>);
    };
    add("branch-free", pick_by_ternary);
    if constexpr (Picks) {
        add("masks", pick_by_mask);
        add("indexes", pick_by_index);
    }
}

} // namespace

void enter_by_hand([[maybe_unused]] table& data) {
#define PLAIN(index, is_filter, picks, branching, branch_free)                                     \
    enter_spellings<picks>(data, formulas[index], SPELLING(branching), SPELLING(branch_free));
#include "plain.inc"
#undef PLAIN
}

} // namespace bench
