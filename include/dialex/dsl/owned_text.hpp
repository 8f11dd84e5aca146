#pragma once

#include <dialex/support/text.hpp>
#include <dialex/values/data_type.hpp>

#include <cstddef>
#include <string_view>
#include <type_traits>
#include <utility>

namespace dialex::detail {

/// A copy of a string literal or of a char array, up to its first NUL.
template <std::size_t Capacity>
class owned_chars {
public:
    constexpr explicit owned_chars(const char (&source)[Capacity]) noexcept {
        for (; size_ < Capacity && source[size_] != '\0'; ++size_) {
            chars_[size_] = source[size_];
        }
    }

    [[nodiscard]] constexpr std::string_view view() const noexcept { return {chars_, size_}; }

private:
    char chars_[Capacity]{};
    std::size_t size_ = 0;
};

/// A copy of a text on the heap. One made in a constant expression only refers to its source: the
/// compiler has checked that it lasts.
class owned_text {
public:
    constexpr explicit owned_text(std::string_view source) : text_(source) {
        if (!std::is_constant_evaluated()) {
            copy_ = new char[source.size()];
            copy_bytes(source, copy_);
            text_ = {copy_, source.size()};
        }
    }
    constexpr owned_text(const owned_text& other) : owned_text(other.text_) {}
    constexpr owned_text(owned_text&& other) noexcept
        : text_(std::exchange(other.text_, {})), copy_(std::exchange(other.copy_, nullptr)) {}
    constexpr owned_text& operator=(owned_text other) noexcept {
        std::swap(text_, other.text_);
        std::swap(copy_, other.copy_);
        return *this;
    }
    constexpr ~owned_text() { delete[] copy_; }

    [[nodiscard]] constexpr std::string_view view() const noexcept { return text_; }

private:
    std::string_view text_;
    char* copy_ = nullptr;
};

struct owned_raw {
    owned_text bytes;

    [[nodiscard]] constexpr raw_view view() const noexcept { return {bytes.view()}; }
};

} // namespace dialex::detail
