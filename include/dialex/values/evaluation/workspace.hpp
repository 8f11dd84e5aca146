#pragma once

#include <dialex/support/platform.hpp>
#include <dialex/support/text.hpp>
#include <dialex/values/calendar.hpp>
#include <dialex/values/error.hpp>
#include <dialex/values/limits.hpp>

#include <array>
#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>

namespace dialex::detail {

/// Heap memory for text, in a list.
struct chunk {
    char* bytes;
    std::size_t size;
    chunk* next;
};

constexpr void free_chunks(chunk* list) noexcept {
    while (list != nullptr) {
        const chunk* const done = list;
        list = list->next;
        delete[] done->bytes;
        delete done;
    }
}

/// Where a workspace borrows chunks, so that a warm program stops allocating.
class chunk_lender {
public:
    /// A chunk of at least `size` bytes, or null.
    virtual chunk* lend(std::size_t size) noexcept = 0;
    virtual void take_back(chunk* list) noexcept = 0;

protected:
    ~chunk_lender() = default;
};

[[noreturn, DIALEX_DETAIL_COLD, DIALEX_DETAIL_NOINLINE]] inline void
fail_limit(std::string_view what, std::size_t limit, std::string_view unit = "bytes") {
    fail(error_kind::limit, std::string(what)
                                .append(" the limit of ")
                                .append(std::to_string(limit))
                                .append(" ")
                                .append(unit));
}

/// What has been taken from the `limits` of these names.
struct usage {
    std::size_t memory = 0;
    std::size_t work = 0;
};

/// All that one evaluation may change. Built text never moves and lives until `clear`, so rules
/// pass views around. It starts in the caller's buffer and spills to the heap.
class workspace {
public:
    constexpr workspace(std::span<char> buffer, const limits& bounds,
                        chunk_lender* lender = nullptr) noexcept
        : top_(buffer.data()), room_(buffer.size()), limits_(&bounds), lender_(lender) {}
    workspace(const workspace&) = delete;
    workspace& operator=(const workspace&) = delete;
    constexpr ~workspace() {
        if (chunks_ != nullptr) {
            release();
        }
    }

    /// Room for one text value. The limits are checked first.
    constexpr char* allocate(std::size_t size) {
        if (size > room_ || size > limits_->text_size || size > limits_->memory - used_)
            [[unlikely]] {
            make_room(size);
        }
        used_ += size;
        return advance(size);
    }

    [[DIALEX_DETAIL_NOINLINE]] constexpr std::string_view copy(std::string_view text) {
        char* const start = allocate(text.size());
        copy_bytes(text, start);
        return {start, text.size()};
    }

    /// Room that the limits do not count.
    constexpr char* reserve(std::size_t size) {
        if (size > room_) {
            grow(size);
        }
        return advance(size);
    }

    /// Counts `size` bytes against the memory limit.
    constexpr void charge(std::size_t size) {
        check_memory(size);
        used_ += size;
    }

    /// Counts `steps` against the work limit.
    constexpr void spend(std::size_t steps) {
        if (steps > limits_->work - spent_) {
            fail_limit("the work of this evaluation exceeds", limits_->work, "steps");
        }
        spent_ += steps;
    }

    /// Counts what was used elsewhere on this evaluation's behalf.
    constexpr void inherit(usage earlier) {
        charge(earlier.memory);
        spend(earlier.work);
    }

    [[nodiscard]] constexpr usage used() const noexcept { return {used_, spent_}; }

    constexpr void check_text_size(std::size_t size) const {
        if (size > limits_->text_size) {
            fail_limit("a text value exceeds", limits_->text_size);
        }
    }

    /// A chain of these takes linear time and memory: long results keep room to grow in place.
    [[DIALEX_DETAIL_NOINLINE]] constexpr std::string_view concatenate(std::string_view left,
                                                                      std::string_view right) {
        const std::size_t size = left.size() + right.size();
        if (!std::is_constant_evaluated() && left.size() >= long_text) {
            return extend(left, right);
        }
        char* const start = allocate(size);
        copy_bytes(right, copy_bytes(left, start));
        return {start, size};
    }

    /// Forgets all built text and starts again in `buffer`.
    void clear(std::span<char> buffer) noexcept {
        release();
        top_ = buffer.data();
        room_ = buffer.size();
        used_ = 0;
        spent_ = 0;
        growing_count_ = 0;
        traces = {};
    }

    /// The clock is read once, so that an evaluation sees one moment. Empty until then.
    timestamp local_time;
    timestamp utc_time;
    /// Fraction digits that a statement has set for numbers shown as text, or negative.
    int precision = -1;
    /// What one call leaves for a later one to read. The dialect says what each is.
    std::array<std::size_t, 3> traces{};

private:
    static constexpr std::size_t long_text = 64;
    static constexpr std::size_t growing_capacity = 4;

    struct growing_text {
        char* end;
        std::size_t room;
        std::size_t size;
    };

    constexpr void check_memory(std::size_t size) const {
        if (size > limits_->memory - used_) {
            fail_limit("the text built by this evaluation exceeds", limits_->memory);
        }
    }

    [[DIALEX_DETAIL_NOINLINE]] constexpr void make_room(std::size_t size) {
        check_text_size(size);
        check_memory(size);
        grow(size);
    }

    constexpr char* advance(std::size_t size) noexcept {
        room_ -= size;
        return std::exchange(top_, top_ + size);
    }

    [[DIALEX_DETAIL_NOINLINE]] std::string_view extend(std::string_view left,
                                                       std::string_view right) {
        const std::size_t size = left.size() + right.size();
        check_text_size(size);
        growing_text& text = growing_at(left.data() + left.size());
        if (text.end == left.data() + left.size() && right.size() <= text.room) {
            charge(right.size());
            text = {copy_bytes(right, text.end), text.room - right.size(), size};
            return {left.data(), size};
        }
        charge(size);
        const std::size_t spare = size / 4;
        char* const start = reserve(size + spare);
        text = {copy_bytes(right, copy_bytes(left, start)), spare, size};
        return {start, size};
    }

    /// The growing text that ends at `end`, else the entry that costs least to lose.
    growing_text& growing_at(const char* end) noexcept {
        std::size_t shortest = 0;
        for (std::size_t i = 0; i < growing_count_; ++i) {
            if (growing_[i].end == end) {
                return growing_[i];
            }
            shortest = growing_[i].size < growing_[shortest].size ? i : shortest;
        }
        if (growing_count_ < growing_capacity) {
            return growing_[growing_count_++] = {};
        }
        return growing_[shortest];
    }

    [[DIALEX_DETAIL_NOINLINE]] constexpr void grow(std::size_t size) {
        constexpr std::size_t smallest = std::size_t{4} << 10;
        constexpr std::size_t largest_step = std::size_t{1} << 20;
        const std::size_t step = smallest + (used_ < largest_step ? used_ : largest_step);
        chunk* fresh = lender_ == nullptr ? nullptr : lender_->lend(size);
        if (fresh == nullptr) {
            // Linked before its bytes are allocated, so that a failure leaks nothing.
            fresh = chunks_ = new chunk{nullptr, 0, chunks_};
            fresh->bytes = new char[size < step ? step : size];
            fresh->size = size < step ? step : size;
        } else {
            fresh->next = chunks_;
            chunks_ = fresh;
        }
        top_ = fresh->bytes;
        room_ = fresh->size;
    }

    [[DIALEX_DETAIL_NOINLINE]] constexpr void release() noexcept {
        if (lender_ != nullptr && chunks_ != nullptr) {
            lender_->take_back(chunks_);
        } else {
            free_chunks(chunks_);
        }
        chunks_ = nullptr;
    }

    char* top_;
    std::size_t room_;
    std::size_t used_ = 0;
    std::size_t spent_ = 0;
    chunk* chunks_ = nullptr;
    std::size_t growing_count_ = 0;
    const limits* limits_;
    chunk_lender* lender_;
    growing_text growing_[growing_capacity];
};

} // namespace dialex::detail
