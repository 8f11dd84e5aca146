#pragma once

#include <dialex/advantage/dates/digit_runs.hpp>
#include <dialex/advantage/numbers/finite.hpp>
#include <dialex/advantage/numbers/rounding.hpp>
#include <dialex/advantage/numbers/shape.hpp>
#include <dialex/advantage/options.hpp>
#include <dialex/support/float_text.hpp>
#include <dialex/support/math.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/support/text.hpp>
#include <dialex/values/evaluation/text_builder.hpp>

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace dialex::advantage::detail {

/// The bytes that `scale` digits take, with their point.
constexpr std::size_t fraction_size(std::size_t scale) noexcept {
    return scale == 0 ? 0 : scale + 1;
}

/// The bytes that a number takes without padding. One below 1 has its leading zero.
constexpr std::size_t printed_size(const decimal_digits& number, std::size_t scale) noexcept {
    const std::size_t whole = number.whole_digits();
    return (number.negative() ? 1 : 0) + (whole == 0 ? 1 : whole) + fraction_size(scale);
}

/// `number`, right-aligned in at least `width` bytes. A fill of '0' goes after the minus sign.
[[DIALEX_DETAIL_NOINLINE]] constexpr std::string_view print_number(context work,
                                                                   const decimal_digits& number,
                                                                   std::size_t scale,
                                                                   std::size_t width, char fill) {
    const std::size_t needed = printed_size(number, scale);
    const std::size_t size = needed < width ? width : needed;
    char* const start = work.allocate(size);
    auto power = -static_cast<std::int64_t>(scale);
    for (std::size_t i = 0; i < size; ++i) {
        const bool is_point = scale != 0 && i == scale;
        start[size - 1 - i] = i >= needed ? fill : is_point ? '.' : number.digit(power++);
    }
    if (number.negative()) {
        start[fill == '0' ? 0 : size - needed] = '-';
    }
    return {start, size};
}

/// STR without a length.
constexpr std::string_view shaped_number_text(context work, spelt_number number, number_shape shape,
                                              char fill = ' ') {
    const auto scale = static_cast<std::size_t>(shape.scale);
    const std::size_t width = static_cast<std::size_t>(shape.width) + fraction_size(scale);
    return print_number(work, {number, shape.scale}, scale, width, fill);
}

/// STR with a length: as many of the decimals as fit, or asterisks.
[[DIALEX_DETAIL_NOINLINE]] constexpr std::string_view
fitted_number_text(context work, spelt_number number, double room, double decimals, char fill) {
    const std::size_t width = to_size(room) == 0 ? 10 : to_size(room);
    std::size_t scale = to_size(decimals);
    while (true) {
        const decimal_digits digits(number, static_cast<std::int64_t>(scale));
        const std::size_t needed = printed_size(digits, scale);
        if (needed <= width) {
            return print_number(work, digits, scale, width, fill);
        }
        if (scale == 0) {
            return repeat_bytes(work, "*", width);
        }
        // Rounding afresh saves at most the sign, so the scales in between cannot fit either.
        const std::size_t given_up = needed - width > 1 ? needed - width - 1 : 1;
        scale -= given_up < scale ? given_up : scale;
    }
}

/// The digits after the point, when a number is written without an exponent.
constexpr std::size_t scale_of(float_digits number) noexcept {
    return number.exponent < 0 ? static_cast<std::size_t>(-number.exponent) : 0;
}

/// The shortest text that reads back as `number`, without exponent or padding.
constexpr std::string_view plain_number_text(context work, double number) {
    const float_digits shortest = shortest_digits(finite(number));
    return print_number(work, decimal_digits(shortest), scale_of(shortest), 0, ' ');
}

/// What VAL reads at the start of a text.
struct leading_number {
    /// Digits with at most one point, which is not last. Empty when there is no number.
    std::string_view digits;
    std::size_t scale = 0;
    bool negative = false;

    [[DIALEX_DETAIL_NOINLINE]] constexpr explicit leading_number(std::string_view text) noexcept {
        text = without_leading(text);
        negative = text.starts_with('-');
        text = skip_bytes(text, negative || text.starts_with('+') ? 1 : 0);
        const std::size_t whole = leading_digits(text).size();
        if (skip_bytes(text, whole).starts_with('.')) {
            scale = leading_digits(skip_bytes(text, whole + 1)).size();
        }
        digits = first_bytes(text, whole + fraction_size(scale));
    }

    [[nodiscard]] constexpr double value() const {
        const double magnitude = digits.empty() ? 0 : finite(parse_double(digits));
        return negative ? 0 - magnitude : magnitude;
    }
};

} // namespace dialex::advantage::detail
