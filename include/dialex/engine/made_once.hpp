#pragma once

#include <atomic>
#include <memory>

namespace dialex::detail {

/// Something made on first use. Threads that race each make one, and all but one are dropped.
template <class T>
class made_once {
public:
    made_once() = default;
    made_once(const made_once&) = delete;
    made_once& operator=(const made_once&) = delete;
    ~made_once() { delete made_.load(); }

    template <class Make>
    const T& get(Make make) const {
        const T* found = made_.load(std::memory_order_acquire);
        if (found == nullptr) [[unlikely]] {
            std::unique_ptr<T> fresh = make();
            if (made_.compare_exchange_strong(found, fresh.get())) {
                found = fresh.release();
            }
        }
        return *found;
    }

private:
    mutable std::atomic<const T*> made_{nullptr};
};

} // namespace dialex::detail
