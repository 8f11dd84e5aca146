#pragma once

#include "console.hpp"

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>

namespace cli {

/// Shows on a terminal how far a run has come, once it has taken a second.
class progress {
public:
    /// `percent` is nothing for a pipe, whose bar only moves to and fro.
    void update(std::uint64_t rows, std::optional<std::uint64_t> percent) {
        if (!wanted_ || clock::now() < due_) {
            return;
        }
        due_ = clock::now() + std::chrono::milliseconds(200);
        std::string bar(width, '.');
        if (percent) {
            std::fill_n(bar.begin(), std::min<std::uint64_t>(*percent, 100) * width / 100, '#');
        } else {
            const std::size_t step = updates_++ % (2 * width - 2);
            bar[step < width ? step : 2 * width - 2 - step] = '#';
        }
        show_status('[' + bar + "] " + (percent ? std::to_string(*percent) + "%, " : "") +
                    std::to_string(rows) + " rows read");
    }

private:
    using clock = std::chrono::steady_clock;
    static constexpr std::size_t width = 20;

    bool wanted_ = is_terminal(stream::errors);
    std::size_t updates_ = 0;
    clock::time_point due_ = clock::now() + std::chrono::seconds(1);
};

} // namespace cli
