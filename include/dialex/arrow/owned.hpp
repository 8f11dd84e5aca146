#pragma once

#include <dialex/arrow/abi.hpp>

#include <concepts>
#include <utility>

namespace dialex::arrow {

namespace detail {

template <class T>
concept releasable = std::same_as<T, ArrowSchema> || std::same_as<T, ArrowArray> ||
    std::same_as<T, ArrowArrayStream>;

} // namespace detail

/// Owns one of Arrow's structs, and releases it once.
template <detail::releasable T>
class owned {
public:
    /// Empty, for a producer to fill through `get()`.
    owned() = default;

    /// Takes over `*source`, which is left marked as released.
    explicit owned(T* source) noexcept {
        if (source != nullptr) {
            held_ = *source;
            source->release = nullptr;
        }
    }

    owned(owned&& other) noexcept : owned(other.get()) {}

    owned& operator=(owned&& other) noexcept {
        owned taken(std::move(other));
        std::swap(held_, taken.held_);
        return *this;
    }

    ~owned() { reset(); }

    /// Releases the struct, if there is one.
    void reset() noexcept {
        if (held_.release != nullptr) {
            held_.release(&held_);
        }
        held_ = {};
    }

    /// Hands the struct to a consumer, who must release it. `*target` is overwritten.
    void move_to(T* target) noexcept { *target = std::exchange(held_, {}); }

    explicit operator bool() const noexcept { return held_.release != nullptr; }

    [[nodiscard]] T* get() noexcept { return &held_; }
    [[nodiscard]] const T* get() const noexcept { return &held_; }
    T& operator*() noexcept { return held_; }
    const T& operator*() const noexcept { return held_; }
    T* operator->() noexcept { return &held_; }
    const T* operator->() const noexcept { return &held_; }

private:
    T held_{};
};

} // namespace dialex::arrow
