#pragma once

#include <dialex/advantage/numbers/number_text.hpp>
#include <dialex/advantage/numbers/shape.hpp>
#include <dialex/dsl/define.hpp>
#include <dialex/support/float_text.hpp>
#include <dialex/support/math.hpp>

#include <cstddef>
#include <string_view>

/// The rules from which the checker works out a number's shape. Each gives a packed shape.
namespace dialex::advantage::detail {

constexpr double packed_shape(std::size_t scale, int width = number_shape{}.width) noexcept {
    // Any scale past this makes a text that is too long.
    constexpr std::size_t most = 1'000'000;
    return number_shape{width, static_cast<int>(scale < most ? scale : most)}.pack();
}

constexpr std::size_t packed_scale(double packed) noexcept {
    return static_cast<std::size_t>(number_shape::unpack(packed).scale);
}

/// Of a number with no declared size.
inline constexpr auto shape_of_value = define<"(shape of value)">(
    [](double number) noexcept { return packed_shape(scale_of(shortest_digits(number))); });

inline constexpr auto shape_of_val = define<"(shape of val)">(
    [](std::string_view text) noexcept { return packed_shape(leading_number(text).scale, 3); });

inline constexpr auto shape_of_round = define<"(shape of round)">(
    [](double places) noexcept { return packed_shape(to_size(places)); });

/// Of a sum or a difference.
inline constexpr auto shape_of_sum = define<"(shape of sum)">([](double a, double b) noexcept {
    return packed_shape(packed_scale(a) < packed_scale(b) ? packed_scale(b) : packed_scale(a));
});

inline constexpr auto shape_of_product = define<"(shape of product)">(
    [](double a, double b) noexcept { return packed_shape(packed_scale(a) + packed_scale(b)); });

/// Of a prefix sign, and of ABS.
inline constexpr auto shape_of_sign =
    define<"(shape of sign)">([](double a) noexcept { return packed_shape(packed_scale(a)); });

using shape_rules = rules<shape_of_value, shape_of_val, shape_of_round, shape_of_sum,
                          shape_of_product, shape_of_sign>;

} // namespace dialex::advantage::detail
