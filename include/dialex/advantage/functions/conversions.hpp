#pragma once

#include <dialex/advantage/numbers/number_text.hpp>
#include <dialex/advantage/numbers/shape.hpp>
#include <dialex/advantage/options.hpp>
#include <dialex/advantage/text/picture.hpp>
#include <dialex/dsl/define.hpp>
#include <dialex/optimise/text_shortcuts.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/values/calendar.hpp>

#include <cstdint>
#include <span>
#include <string_view>

namespace dialex::advantage {
namespace detail {

inline constexpr std::int32_t widest_number_head = 15;

/// The head of STR(n, width), for a whole number from 0 to 99,999,999 that fits.
inline constexpr auto number_head =
    helper<"(number head)">(heavy([](double n, double width) noexcept {
        const auto whole = static_cast<std::int32_t>(pick(both_hold(n >= 0, n < 1e8), n, 0.0));
        const bool has_room = both_hold(width >= 1, width <= widest_number_head);
        const auto size =
            static_cast<std::uint64_t>(static_cast<std::int32_t>(pick(has_room, width, 1.0)));
        const auto number = static_cast<std::uint32_t>(whole);
        const std::uint64_t digits = std::uint64_t{four_digit_bytes(number / 10'000)} << 32U |
                                     four_digit_bytes(number % 10'000);
        // '0' is a space with one more bit, which is set from the first digit that is shown.
        std::uint64_t shown = ((digits + 15 * in_each_byte) | 0x10U) & 0x10 * in_each_byte;
        shown |= shown >> 8U;
        shown |= shown >> 16U;
        shown |= shown >> 32U;
        const std::uint64_t cut = 8 * pick<std::uint64_t>(size < 8, 8 - size, 0);
        const std::uint64_t added = 8 * pick<std::uint64_t>(size < 8, 0, size - 8);
        const std::uint64_t bytes = ((digits | shown) >> added | ' ' * in_each_byte) << cut;
        return text_head::of(bytes >> 8U, size)
            .unless(whole != n, !has_room, shown << cut >> cut != shown);
    }));

/// The inputs are the number, its `long_digits`, the width and any decimals.
[[DIALEX_DETAIL_COLD]] constexpr stand_in str_shortcut(rewriter& out, stand_in_kind wanted,
                                                       std::span<const value_id> in) {
    return is_for_head(wanted) && (in.size() == 3 || in[3] == out.constant(0.0))
               ? built_head(out, always, out.call<options>(number_head, in[0], in[2]),
                            widest_number_head)
               : stand_in{};
}

constexpr double value_of_text(std::string_view text) {
    const plain_number plain = scan_plain_number(without_leading(text));
    return plain.found ? to_double({plain.digits, -plain.places, false})
                       : leading_number(text).value();
}

} // namespace detail

/// The number at the start of a text, after any spaces, or 0.
inline constexpr auto val = define<"VAL", detail::shaped(detail::result_shape::of_text)>(
    [](std::string_view text) { return detail::value_of_text(text); });

/// A number right-aligned in `width` bytes, or in the width that its shape gives.
inline constexpr auto str = define<"STR", detail::number_use::spells>(
    [](context work, double n, detail::shape_of_number shape, detail::long_digits all) {
        return detail::shaped_number_text(work, {n, all},
                                          detail::number_shape::unpack(shape.value));
    },
    detail::with_shortcut<detail::str_shortcut>(
        [](context work, double n, detail::long_digits all, double width, double decimals = 0) {
            return detail::fitted_number_text(work, {n, all}, width, decimals, ' ');
        }));

/// As STR, with zeros between the sign and the digits.
inline constexpr auto strzero = define<"STRZERO", detail::number_use::spells>(
    [](context work, double n, detail::shape_of_number shape, detail::long_digits all) {
        return detail::shaped_number_text(work, {n, all}, detail::number_shape::unpack(shape.value),
                                          '0');
    },
    [](context work, double n, detail::long_digits all, double width, double decimals = 0) {
        return detail::fitted_number_text(work, {n, all}, width, decimals, '0');
    });

/// A text, a number, a date or a logical, laid out by a picture such as "@Z 999,999.99".
inline constexpr auto transform = define<"TRANSFORM", detail::number_use::spells>(
    [](context work, std::string_view text, std::string_view form) {
        return detail::pictured_text(work, text, detail::picture(form));
    },
    [](context work, double n, detail::shape_of_number shape, detail::long_digits all,
       std::string_view form) {
        return detail::pictured_number(work, {n, all}, detail::number_shape::unpack(shape.value),
                                       detail::picture(form));
    },
    [](context work, calendar_date when, std::string_view form) {
        return detail::pictured_date(work, when, detail::picture(form));
    },
    [](bool truth, std::string_view form) noexcept {
        return detail::pictured_logical(truth, detail::picture(form));
    });

namespace detail {
using conversion_functions = rules<val, str, strzero, transform, number_head>;
} // namespace detail

} // namespace dialex::advantage
