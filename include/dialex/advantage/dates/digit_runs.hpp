#pragma once

#include <dialex/advantage/options.hpp>
#include <dialex/support/digits.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/support/text.hpp>

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace dialex::advantage::detail {

constexpr std::string_view leading_digits(std::string_view text) noexcept {
    std::size_t count = 0;
    while (count < text.size() && is_digit(text[count])) {
        ++count;
    }
    return first_bytes(text, count);
}

/// `text` from its first digit on.
constexpr std::string_view from_first_digit(std::string_view text) noexcept {
    while (!text.empty() && !is_digit(text.front())) {
        text.remove_prefix(1);
    }
    return text;
}

/// Removes the next run of digits from `text`, with all that is before it. Empty if there is none.
[[DIALEX_DETAIL_NOINLINE]] constexpr std::string_view
take_digit_run(std::string_view& text) noexcept {
    text = from_first_digit(text);
    const std::string_view run = leading_digits(text);
    text.remove_prefix(run.size());
    return run;
}

/// The value of a run of digits, held at a million: too much for any part of a date or a time.
constexpr int run_value(std::string_view run) noexcept {
    constexpr int most = 1'000'000;
    int total = 0;
    for (const char c : run) {
        total = total < most / 10 ? total * 10 + (c - '0') : most;
    }
    return total;
}

/// Writes the last `width` digits of `number`, and returns their end.
constexpr char* write_digits(char* to, int number, std::size_t width) noexcept {
    return write_last_digits(static_cast<std::uint32_t>(number), static_cast<int>(width), to);
}

} // namespace dialex::advantage::detail
