#pragma once

#include <dialex/values/evaluation/workspace.hpp>

#include <atomic>
#include <cstddef>

namespace dialex::detail {

/// A few spare chunks that are kept between evaluations, for whichever thread comes next.
class chunk_pool final : public chunk_lender {
public:
    chunk_pool() = default;
    chunk_pool(const chunk_pool&) = delete;
    chunk_pool& operator=(const chunk_pool&) = delete;

    ~chunk_pool() {
        for (std::atomic<chunk*>& spare : spares_) {
            free_chunks(spare.load());
        }
    }

    /// One that is too small is dropped, so the spares grow to what the program needs.
    chunk* lend(std::size_t size) noexcept override {
        for (std::atomic<chunk*>& spare : spares_) {
            chunk* const taken = spare.load(std::memory_order_relaxed) == nullptr
                                     ? nullptr
                                     : spare.exchange(nullptr);
            if (taken != nullptr && taken->size >= size) {
                return taken;
            }
            free_chunks(taken);
        }
        return nullptr;
    }

    void take_back(chunk* list) noexcept override {
        std::size_t at = 0;
        while (list != nullptr) {
            chunk* single = list;
            list = list->next;
            single->next = nullptr;
            for (; single != nullptr && single->size <= largest_kept && at < capacity; ++at) {
                chunk* empty = nullptr;
                single = spares_[at].compare_exchange_strong(empty, single) ? nullptr : single;
            }
            free_chunks(single);
        }
    }

private:
    static constexpr std::size_t capacity = 16;
    static constexpr std::size_t largest_kept = std::size_t{2} << 20;

    std::atomic<chunk*> spares_[capacity]{};
};

} // namespace dialex::detail
