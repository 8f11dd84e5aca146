#pragma once

#include <dialex/rows/lanes.hpp>
#include <dialex/support/buffer.hpp>

#include <cstddef>
#include <cstdint>

namespace dialex::detail {

/// A block reads its rows in a burst and then computes, so memory and processor would take turns.
/// This asks for a later block's rows a few cache lines at a time, between the kernels.
class prefetcher {
public:
    prefetcher(std::size_t rows, std::size_t instructions) noexcept
        : rows_(rows), instructions_(instructions == 0 ? 1 : instructions) {}

    /// The lines of one more array, unless it is small enough to be in the cache already.
    void add(const std::byte* first, std::size_t stride) {
        const auto address = reinterpret_cast<std::uintptr_t>(first);
        for (const stream& known : streams_) {
            const auto other = reinterpret_cast<std::uintptr_t>(known.first);
            if (known.stride == stride && (address > other ? address - other : other - address) <
                                              (stride < cache_line ? stride : cache_line)) {
                return;
            }
        }
        if (rows_ >= fewest_rows && stride != 0) {
            const std::size_t rows_a_line = stride < cache_line ? cache_line / stride : 1;
            const std::size_t lines = (lanes + rows_a_line - 1) / rows_a_line;
            streams_.push_back(
                {first, stride, rows_a_line * stride,
                 (lines + instructions_ - 1) / instructions_ * rows_a_line * stride});
        }
    }

    /// Turns to the block that starts at row `first`, if the rows reach that far.
    void aim(std::size_t first) noexcept {
        for (stream& each : streams_) {
            each.next = first * each.stride;
            each.end = first + lanes <= rows_ ? each.next + lanes * each.stride : 0;
        }
    }

    void fetch_some() noexcept {
        for (stream& each : streams_) {
            const std::size_t stop =
                each.next + each.share < each.end ? each.next + each.share : each.end;
            std::size_t at = each.next;
            for (; at < stop; at += each.step) {
                prefetch(each.first + at);
            }
            each.next = at;
        }
    }

private:
    static constexpr std::size_t fewest_rows = 32768;

    /// All but `first` are in bytes.
    struct stream {
        const std::byte* first = nullptr;
        std::size_t stride = 0;
        std::size_t step = 0;
        std::size_t share = 0;
        std::size_t next = 0;
        std::size_t end = 0;
    };

    buffer<stream> streams_;
    std::size_t rows_;
    std::size_t instructions_;
};

} // namespace dialex::detail
