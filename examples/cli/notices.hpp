#pragma once

#include "console.hpp"
#include "language.hpp"

#include <algorithm>
#include <atomic>
#include <cstddef>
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
        if (kind == dialex::mvbasic::notice_kind::marks_in_number) {
            if (!has_told_of_marks_ && marks_.empty()) {
                marks_ = message;
            }
        } else if (missing_told_ + missing_.size() <= most_missing &&
                   std::find(missing_.begin(), missing_.end(), message) == missing_.end()) {
            missing_.emplace_back(message);
        }
    }

    [[nodiscard]] bool has_news() const noexcept { return !marks_.empty() || !missing_.empty(); }

    void discard() noexcept {
        marks_.clear();
        missing_.clear();
    }

    /// `context` starts each line.
    void report(const std::string& context) {
        if (!marks_.empty()) {
            has_told_of_marks_ = true;
            warn(context + words_.to_utf8(marks_) +
                 "; --set VEC.MATH, or functions such as ADDS and MULS, work on each value");
        }
        for (const std::string& message : missing_) {
            warn(++missing_told_ > most_missing ? "more items are missing, and are not reported"
                                                : context + words_.to_utf8(message));
        }
        discard();
    }

private:
    static constexpr std::size_t most_missing = 100;

    const language& words_;
    static inline thread_local std::string marks_;
    static inline thread_local std::vector<std::string> missing_;
    std::atomic<bool> has_told_of_marks_ = false;
    std::atomic<std::size_t> missing_told_ = 0;
};

} // namespace cli
