#pragma once

#include <dialex/values/error.hpp>

#include <concepts>
#include <cstddef>
#include <string_view>

namespace dialex {

// These are template arguments, so their members are public, and plain arrays: compilers print
// those as text in diagnostics.

/// A string literal as a template argument. N counts the terminator.
template <std::size_t N>
struct fixed_string {
    char chars[N]{};

    constexpr fixed_string() = default;
    constexpr fixed_string(const char (&text)[N]) noexcept {
        for (std::size_t i = 0; i < N; ++i) {
            chars[i] = text[i];
        }
    }

    [[nodiscard]] constexpr std::string_view view() const noexcept { return {chars, N - 1}; }
};

/// Up to Capacity bytes held in place, so that options own their text and can be constants.
template <std::size_t Capacity>
struct short_string {
    char chars[Capacity]{};
    std::size_t size = 0;

    constexpr short_string() = default;

    /// Longer text is a `limit` error.
    template <std::convertible_to<std::string_view> Text>
    constexpr short_string(const Text& source) {
        const std::string_view text = source;
        if (text.size() > Capacity) {
            fail(error_kind::limit, "the text of an option is too long");
        }
        for (const char c : text) {
            chars[size++] = c;
        }
    }

    [[nodiscard]] constexpr std::string_view view() const noexcept { return {chars, size}; }
};

} // namespace dialex
