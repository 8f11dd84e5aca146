#pragma once

#include <dialex/values/evaluation/environment.hpp>

#include <atomic>

namespace cli {

/// The system's clock. Once an expression has read it, rows are worked out in the file's order and
/// one at a time, so that time does not stand still or run backwards in the output.
class clock_watch final : public dialex::environment {
public:
    static const clock_watch& instance() noexcept {
        static const clock_watch one;
        return one;
    }

    static bool was_read() noexcept { return was_read_.load(std::memory_order_relaxed); }

    [[nodiscard]] dialex::timestamp utc_time() const override {
        was_read_.store(true, std::memory_order_relaxed);
        return environment::utc_time();
    }

    [[nodiscard]] dialex::timestamp local_time() const override {
        was_read_.store(true, std::memory_order_relaxed);
        return environment::local_time();
    }

private:
    static inline std::atomic<bool> was_read_{false};
};

} // namespace cli
