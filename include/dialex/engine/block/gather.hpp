#pragma once

#include <dialex/rows/lanes.hpp>
#include <dialex/support/platform.hpp>

#include <cstddef>
#include <cstring>
#include <utility>

namespace dialex::detail {

/// Copies a few doubles of each struct into lanes, in one pass over the structs: fetching those
/// takes longer than all the rest.
struct double_gather {
    static constexpr std::size_t most = 4;

    /// The members of the first row.
    const std::byte* from[most]{};
    double* into[most]{};
    std::size_t stride = 0;
    std::size_t count = 0;

    /// For a whole block, from row `first`.
    void run(std::size_t first) const noexcept {
        switch (count) {
        case 1: return copy(first, std::make_index_sequence<1>{});
        case 2: return copy(first, std::make_index_sequence<2>{});
        case 3: return copy(first, std::make_index_sequence<3>{});
        default: return copy(first, std::make_index_sequence<most>{});
        }
    }

private:
    template <std::size_t... I>
    DIALEX_DETAIL_AVX2 void copy(std::size_t first,
                                 std::index_sequence<I...> /*all*/) const noexcept {
        const double_gather kept = *this;
        for (std::size_t lane = 0, at = first * kept.stride; lane < lanes;
             lane += 4, at += 4 * kept.stride) {
            (copy_four(kept.from[I] + at, kept.stride, kept.into[I] + lane), ...);
        }
    }

    [[DIALEX_DETAIL_INLINE]] static void copy_four(const std::byte* cells, std::size_t apart,
                                                   double* to) noexcept {
        const auto cell = [&](std::size_t row) {
            return *static_cast<const double*>(static_cast<const void*>(cells + row * apart));
        };
        const vector_of<double, 4> found{cell(0), cell(1), cell(2), cell(3)};
        std::memcpy(to, &found, sizeof found);
    }
};

} // namespace dialex::detail
