#pragma once

#include "system.hpp"

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>

namespace cli {

/// Output that is being put together. Unlike a string, it can be written through a pointer.
class byte_buffer {
public:
    [[nodiscard]] std::string_view view() const noexcept { return {bytes_.data(), size_}; }
    [[nodiscard]] std::size_t size() const noexcept { return size_; }
    void cut_to(std::size_t size) noexcept { size_ = size; }

    /// Where up to `count` bytes can be written, for `end_at` to add.
    [[nodiscard]] char* room(std::size_t count) {
        if (count > bytes_.size() - size_) {
            grow(count);
        }
        return bytes_.data() + size_;
    }

    void end_at(const char* end) noexcept { size_ = static_cast<std::size_t>(end - bytes_.data()); }

    byte_buffer& operator+=(std::string_view text) {
        end_at(std::copy(text.begin(), text.end(), room(text.size())));
        return *this;
    }

    byte_buffer& operator+=(char c) {
        *room(1) = c;
        ++size_;
        return *this;
    }

private:
    /// Fresh pages are slow to touch, so it reserves more than it fills.
    CLI_NOINLINE void grow(std::size_t count) {
        constexpr std::size_t step = std::size_t{4} << 10;
        bytes_.reserve(128 * step);
        bytes_.resize(size_ + count + step);
    }

    std::string bytes_;
    std::size_t size_ = 0;
};

} // namespace cli
