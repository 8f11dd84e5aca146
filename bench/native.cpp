// Hand-written loops with no checks, built with -O3 -march=native.

#include "engines.hpp"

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

/// A filter collects its rows without a branch, and returns a new vector as `filter` does.
template <bool IsFilter, class Compute>
void loop(std::size_t count, answers& out, Compute compute) {
    if constexpr (IsFilter) {
        std::vector<std::size_t> kept;
        std::array<std::size_t, 1024> found{};
        for (std::size_t first = 0; first < count; first += found.size()) {
            std::size_t size = 0;
            for (std::size_t i = first; i < std::min(count, first + found.size()); ++i) {
                found[size] = i;
                size += compute(i) ? 1U : 0U;
            }
            kept.insert(kept.end(), found.data(), found.data() + size);
        }
        out.kept = std::move(kept);
    } else {
        double* __restrict const numbers = out.numbers.data();
        for (std::size_t i = 0; i < count; ++i) {
            numbers[i] = compute(i);
        }
    }
}

template <bool IsFilter, class Formula>
constexpr native_passes passes(Formula /*formula*/) {
    return {[](const table& t, answers& out) {
                loop<IsFilter>(t.rows.size(), out, [rows = t.rows.data()](std::size_t i) {
                    return Formula{}(rows[i]);
                });
            },
            [](const table& t, answers& out) {
                loop<IsFilter>(t.rows.size(), out, [&t](std::size_t i) {
                    return Formula{}(column_row{t.a[i], t.b[i], t.c[i], t.n[i], t.hired[i],
                                                t.name[i], t.state[i]});
                });
            }};
}

} // namespace

std::span<const native_passes> native() {
    static const native_passes all[]{
#define WORKLOAD(family, is_filter, advantage, micromine, muparser, sql, lua, dsl, checked, plain) \
    passes<is_filter>([](const auto& r) { return plain; }),
#include "workloads.inc"
#undef WORKLOAD
    };
    return all;
}

} // namespace bench
