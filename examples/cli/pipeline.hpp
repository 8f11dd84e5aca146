#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstddef>
#include <deque>
#include <exception>
#include <functional>
#include <mutex>
#include <system_error>
#include <thread>
#include <utility>
#include <vector>

namespace cli {

/// Jobs that start one at a time, are worked on together, and finish one at a time in the order in
/// which they started. Each has a slot to itself, so the count of slots bounds the memory.
class pipeline {
public:
    struct stages {
        /// This and `finish` return false if no further job is to start.
        std::function<bool(std::size_t slot)> start;
        std::function<void(std::size_t slot)> work;
        std::function<bool(std::size_t slot)> finish;
        /// Ends the process if `finish` has thrown while `start` is waiting, as on a silent pipe.
        std::function<void(const std::exception_ptr&)> abandon;
    };

    pipeline(std::size_t slots, stages steps) : steps_(std::move(steps)), is_done_(slots) {
        while (slots > 0) {
            idle_.push_back(--slots);
        }
    }

    /// The caller is one of the threads. What a stage throws is thrown here, and stops the rest.
    void run(std::size_t threads) {
        std::vector<std::thread> others;
        others.reserve(threads);
        try {
            while (others.size() + 1 < threads) {
                others.emplace_back([this] { take_part(); });
            }
        } catch (const std::system_error&) {
            // Those that there are will do.
        }
        take_part();
        for (std::thread& each : others) {
            each.join();
        }
        if (fault_) {
            std::rethrow_exception(fault_);
        }
    }

private:
    using lock = std::unique_lock<std::mutex>;

    void take_part() {
        lock held(mutex_);
        while (!fault_) {
            if (!is_finishing_ && !started_.empty() && is_done_[started_.front()]) {
                finish_one(held);
            } else if (has_ended_) {
                return;
            } else if (!is_starting_ && !idle_.empty()) {
                start_one(held);
            } else {
                wait_for_change(held);
            }
        }
    }

    /// A turn is usually over sooner than a thread can be woken, so it does not sleep at once.
    void wait_for_change(lock& held) {
        using clock = std::chrono::steady_clock;
        const std::size_t seen = changes_;
        const clock::time_point end = clock::now() + std::chrono::microseconds(200);
        held.unlock();
        while (changes_ == seen && clock::now() < end) {
            std::this_thread::yield();
        }
        held.lock();
        changed_.wait(held, [&] { return changes_ != seen; });
    }

    void announce_change() {
        ++changes_;
        changed_.notify_all();
    }

    void start_one(lock& held) {
        const std::size_t slot = idle_.back();
        idle_.pop_back();
        started_.push_back(slot);
        is_done_[slot] = false;
        in_turn(is_starting_, held, [&] { return steps_.start(slot); });
        if (!fault_) {
            unlocked(held, [&] { steps_.work(slot); });
            is_done_[slot] = true;
        }
    }

    void finish_one(lock& held) {
        const std::size_t slot = started_.front();
        in_turn(is_finishing_, held, [&] { return steps_.finish(slot); });
        started_.pop_front();
        idle_.push_back(slot);
        constexpr std::chrono::milliseconds patience(100);
        if (fault_ && !changed_.wait_for(held, patience, [this] { return !is_starting_; })) {
            steps_.abandon(fault_);
        }
    }

    template <class Stage>
    void in_turn(bool& is_busy, lock& held, Stage stage) {
        bool goes_on = false;
        is_busy = true;
        unlocked(held, [&] { goes_on = stage(); });
        is_busy = false;
        has_ended_ = has_ended_ || !goes_on;
        announce_change();
    }

    template <class Call>
    void unlocked(lock& held, Call call) {
        std::exception_ptr thrown;
        held.unlock();
        try {
            call();
        } catch (...) {
            thrown = std::current_exception();
        }
        held.lock();
        if (thrown && !fault_) {
            fault_ = thrown;
            announce_change();
        }
    }

    stages steps_;
    std::mutex mutex_;
    std::condition_variable changed_;
    std::atomic<std::size_t> changes_ = 0;
    /// The last one freed is used first, since it is still in the cache.
    std::vector<std::size_t> idle_;
    std::deque<std::size_t> started_;
    std::vector<bool> is_done_;
    bool is_starting_ = false;
    bool is_finishing_ = false;
    bool has_ended_ = false;
    std::exception_ptr fault_;
};

} // namespace cli
