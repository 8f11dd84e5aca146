// The formulas as loops with no checks, built with -O3 -march=native. The compiler may fuse a
// multiplication with an addition, which dialex may not.

#include "engines.hpp"
#include "plain.hpp"

#include <algorithm>

namespace bench {
namespace {

struct column_row {
    const double& a;
    const double& b;
    const double& c;
    const std::optional<double>& n;
    const dialex::calendar_date& hired;
    const std::array<char, 18>& name;
    const std::array<char, 2>& state;
};

/// Numbers are also computed one by one, since a vectorised loop over structs can be the slower.
/// A filter collects its rows without a branch: as it tests them, or after a loop that only tests
/// them, and so can be vectorised.
enum class output { numbers, numbers_one_by_one, kept_at_once, kept_afterwards };

template <output Output, class Compute>
void native_loop(std::size_t count, answers& out, Compute compute) {
    if constexpr (Output == output::numbers || Output == output::numbers_one_by_one) {
        double* const numbers = out.numbers.data();
        for (std::size_t i = 0; i < count; ++i) {
            numbers[i] = compute(i);
            if constexpr (Output == output::numbers_one_by_one) {
                asm volatile(""); // stops the vectoriser
            }
        }
    } else {
        constexpr std::size_t batch = 1024;
        std::vector<std::size_t> kept; // a new one, as `filter` returns
        kept.reserve(count);
        std::array<std::size_t, batch> found;
        for (std::size_t first = 0; first < count; first += batch) {
            const std::size_t rows = std::min(batch, count - first);
            [[maybe_unused]] std::array<std::uint64_t, batch> passed;
            if constexpr (Output == output::kept_afterwards) {
                for (std::size_t i = 0; i < rows; ++i) {
                    passed[i] = compute(first + i) ? 1U : 0U;
                }
            }
            std::size_t size = 0;
            for (std::size_t i = 0; i < rows; ++i) {
                found[size] = first + i;
                if constexpr (Output == output::kept_afterwards) {
                    size += passed[i];
                } else {
                    size += compute(first + i) ? 1U : 0U;
                }
            }
            kept.insert(kept.end(), found.data(), found.data() + size);
        }
        out.kept = std::move(kept);
    }
}

template <output Output, class Spelling, class Pick>
[[gnu::flatten]] void over_structs(const table& t, answers& out) {
    native_loop<Output>(t.rows.size(), out, [rows = t.rows.data()](std::size_t i) {
        return Spelling{}(rows[i], std::identity{}, Pick{});
    });
}

template <output Output, class Spelling, class Pick>
[[gnu::flatten]] void over_columns(const table& t, answers& out) {
    native_loop<Output>(
        t.rows.size(), out,
        [a = t.a.data(), b = t.b.data(), c = t.c.data(), n = t.n.data(), hired = t.hired.data(),
         name = t.name.data(), state = t.state.data()](std::size_t i) {
            return Spelling{}(column_row{a[i], b[i], c[i], n[i], hired[i], name[i], state[i]},
                              std::identity{}, Pick{});
        });
}

struct native_entrant {
    using pass = void (*)(const table&, answers&);

    table& data;
    const table& large;

    void add(const workload& work, const std::string& spelling, pass structs, pass columns) const {
        const auto on = [](const table& rows, pass run) -> engine {
            return [&rows, run](answers& out) { run(rows, out); };
        };
        enter(work, "native structs: " + spelling, data.as_structs(), on(data, structs));
        enter(work, "native columns: " + spelling, data.as_columns(), on(data, columns));
        enter(work, "1M native structs: " + spelling, {large.rows.size()}, on(large, structs));
        enter(work, "1M native columns: " + spelling, {large.rows.size()}, on(large, columns));
    }

    template <output Output, class Spelling, class Pick = decltype(pick_by_ternary)>
    void add(const workload& work, const char* spelling) const {
        add(work, spelling, over_structs<Output, Spelling, Pick>,
            over_columns<Output, Spelling, Pick>);
    }

    template <bool IsFilter, bool Picks, class Branching, class BranchFree>
    void add_all(const workload& work, Branching /*branching*/, BranchFree /*branch_free*/) const {
        constexpr output plainly = IsFilter ? output::kept_at_once : output::numbers;
        add<plainly, BranchFree>(work, "branch-free");
        if constexpr (IsFilter || Picks) {
            add<plainly, Branching>(work, "branching");
        }
        if constexpr (IsFilter) {
            add<output::kept_afterwards, BranchFree>(work, "two loops");
        } else {
            add<output::numbers_one_by_one, BranchFree, decltype(pick_by_index)>(work, "scalar");
        }
        if constexpr (Picks) {
            add<plainly, BranchFree, decltype(pick_by_mask)>(work, "masks");
        }
    }
};

} // namespace

void enter_native(table& data, const table& large) {
    [[maybe_unused]] const native_entrant entrant{data, large};
#define PLAIN(index, is_filter, picks, branching, branch_free)                                     \
    entrant.add_all<is_filter, picks>(formulas[index], SPELLING(branching), SPELLING(branch_free));
#include "plain.inc"
#undef PLAIN
}

} // namespace bench
