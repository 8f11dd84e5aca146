#pragma once

#include "console.hpp"
#include "language.hpp"

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <deque>
#include <mutex>
#include <string>
#include <string_view>
#include <vector>

namespace cli {

/// Holds what MVBasic notices while an expression runs, until the caller can say where that was.
/// Each thread has its own news, and one at a time may report.
class notice_log final : public dialex::mvbasic::notice_handler {
public:
    explicit notice_log(const language& words) noexcept : words_(words) {}

    /// An evaluator that gives up on a row runs it again, so a repeat is dropped.
    void notice(dialex::mvbasic::notice_kind kind, std::string_view message) const override {
        auto& [marks, missing] = own_news();
        if (kind == dialex::mvbasic::notice_kind::marks_in_number) {
            if (!has_told_of_marks_ && marks.empty()) {
                marks = message;
            }
        } else if (missing_told_ + missing.size() <= most_missing &&
                   std::find(missing.begin(), missing.end(), message) == missing.end()) {
            missing.emplace_back(message);
        }
    }

    [[nodiscard]] bool has_news() const noexcept {
        return own_ != nullptr && (!own_->marks.empty() || !own_->missing.empty());
    }

    void discard() noexcept {
        if (own_ != nullptr) {
            own_->marks.clear();
            own_->missing.clear();
        }
    }

    /// `context` starts each line.
    void report(const std::string& context) {
        const auto& [marks, missing] = own_news();
        if (!marks.empty()) {
            has_told_of_marks_ = true;
            warn(context + words_.to_utf8(marks) +
                 "; --set VEC.MATH, or functions such as ADDS and MULS, work on each value");
        }
        for (const std::string& message : missing) {
            warn(++missing_told_ > most_missing ? "more items are missing, and are not reported"
                                                : context + words_.to_utf8(message));
        }
        discard();
    }

private:
    static constexpr std::size_t most_missing = 100;

    struct news {
        std::string marks;
        std::vector<std::string> missing;
    };

    /// It outlives its thread, because MinGW frees a thread's variables before it destroys them.
    static news& own_news() {
        static std::mutex turn;
        static std::deque<news> all;
        if (own_ == nullptr) {
            const std::scoped_lock held(turn);
            own_ = &all.emplace_back();
        }
        return *own_;
    }

    const language& words_;
    static inline thread_local news* own_ = nullptr;
    std::atomic<bool> has_told_of_marks_ = false;
    std::atomic<std::size_t> missing_told_ = 0;
};

} // namespace cli
