#pragma once

#include <dialex/support/platform.hpp>

#include <cstddef>
#include <cstring>
#include <new>
#include <type_traits>
#include <utility>

namespace dialex::detail {

/// How every buffer grows at run time: one function costs less to build than a loop for each type.
[[DIALEX_DETAIL_NOINLINE]] inline void* move_bytes(void* items, std::size_t size,
                                                   std::size_t capacity) {
    void* const larger = ::operator new(capacity);
    if (items != nullptr) {
        std::memcpy(larger, items, size);
        ::operator delete(items);
    }
    return larger;
}

/// Clang takes a bare `operator delete` in a constexpr destructor to do nothing, and then drops the
/// destructors of local variables.
inline void release_bytes(void* items) noexcept {
    ::operator delete(items);
}

/// A growing array of trivially copyable items. The parser and checker also run inside the C++
/// compiler, where every layer of std::vector costs build time and evaluation steps.
template <class T>
class buffer {
public:
    constexpr buffer() = default;
    constexpr buffer(std::size_t count, const T& fill) {
        reserve(count);
        while (size_ < count) {
            items_[size_++] = fill;
        }
    }
    constexpr buffer(buffer&& other) noexcept { swap(other); }
    constexpr buffer& operator=(buffer&& other) noexcept {
        swap(other);
        return *this;
    }
    constexpr ~buffer() {
        if (std::is_constant_evaluated()) {
            delete[] items_;
        } else {
            release_bytes(items_);
        }
    }

    constexpr void reserve(std::size_t capacity) {
        if (capacity > capacity_) {
            move_to(capacity);
        }
    }

    /// By value, so that `item` may be one of the buffer's own.
    constexpr T& push_back(T item) {
        if (size_ == capacity_) {
            move_to(capacity_ * 2 + 8);
        }
        return items_[size_++] = item;
    }

    /// They may be the buffer's own.
    [[DIALEX_DETAIL_NOINLINE]] constexpr void append(const T* more, std::size_t count) {
        buffer outgrown;
        if (count > capacity_ - size_) {
            swap(outgrown);
            reserve(outgrown.size_ * 2 + count);
            outgrown.copy_to(items_);
            size_ = outgrown.size_;
        }
        for (std::size_t i = 0; i < count; ++i) {
            items_[size_++] = more[i];
        }
    }

    constexpr void copy_to(T* to) const noexcept {
        for (std::size_t i = 0; i < size_; ++i) {
            to[i] = items_[i];
        }
    }

    constexpr void pop_back() noexcept { --size_; }
    constexpr void truncate(std::size_t size) noexcept { size_ = size; }

    constexpr void erase(std::size_t index) noexcept {
        for (--size_; index < size_; ++index) {
            items_[index] = items_[index + 1];
        }
    }

    [[nodiscard]] constexpr std::size_t size() const noexcept { return size_; }
    [[nodiscard]] constexpr bool empty() const noexcept { return size_ == 0; }
    [[nodiscard]] constexpr T* data() const noexcept { return items_; }
    [[nodiscard]] constexpr T* begin() const noexcept { return items_; }
    [[nodiscard]] constexpr T* end() const noexcept { return items_ + size_; }
    [[nodiscard]] constexpr T& back() const noexcept { return items_[size_ - 1]; }
    [[nodiscard]] constexpr T& operator[](std::size_t index) const noexcept {
        return items_[index];
    }

private:
    constexpr void move_to(std::size_t capacity) {
        static_assert(std::is_trivially_copyable_v<T> && alignof(T) <= alignof(std::max_align_t));
        if (std::is_constant_evaluated()) {
            T* const larger = new T[capacity];
            copy_to(larger);
            delete[] items_;
            items_ = larger;
        } else {
            // NOLINTNEXTLINE(bugprone-sizeof-expression): the items may be pointers
            items_ = static_cast<T*>(move_bytes(items_, size_ * sizeof(T), capacity * sizeof(T)));
        }
        capacity_ = capacity;
    }

    constexpr void swap(buffer& other) noexcept {
        items_ = std::exchange(other.items_, items_);
        size_ = std::exchange(other.size_, size_);
        capacity_ = std::exchange(other.capacity_, capacity_);
    }

    T* items_ = nullptr;
    std::size_t size_ = 0;
    std::size_t capacity_ = 0;
};

} // namespace dialex::detail
