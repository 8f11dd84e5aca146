#pragma once

#include <dialex/support/text.hpp>

#include <cstddef>
#include <string_view>

/// Reading a text by removing things from its start.
namespace dialex::detail {

/// Removes `prefix` if `text` starts with it.
constexpr bool take(std::string_view& text, std::string_view prefix) noexcept {
    const bool found = text.starts_with(prefix);
    text.remove_prefix(found ? prefix.size() : 0);
    return found;
}

template <class Predicate>
constexpr std::string_view take_while(std::string_view& text, Predicate belongs) noexcept {
    std::size_t count = 0;
    while (count < text.size() && belongs(text[count])) {
        ++count;
    }
    const std::string_view run = text.substr(0, count);
    text.remove_prefix(count);
    return run;
}

/// The value of `least` to `most` digits taken from the start of `text`, or -1.
constexpr int take_integer(std::string_view& text, std::size_t least, std::size_t most) noexcept {
    int number = 0;
    std::size_t count = 0;
    for (; count < most && count < text.size() && is_digit(text[count]); ++count) {
        number = number * 10 + (text[count] - '0');
    }
    text.remove_prefix(count);
    return count >= least ? number : -1;
}

} // namespace dialex::detail
