#pragma once

#include <dialex/advantage/numbers/number_text.hpp>
#include <dialex/advantage/numbers/shape.hpp>
#include <dialex/advantage/options.hpp>
#include <dialex/advantage/text/picture.hpp>
#include <dialex/dsl/define.hpp>
#include <dialex/values/calendar.hpp>

#include <string_view>

namespace dialex::advantage {

/// The number at the start of a text, after any spaces, or 0.
inline constexpr auto val = define<"VAL", detail::shaped(detail::result_shape::of_text)>(
    [](std::string_view text) { return detail::leading_number(text).value(); });

/// A number right-aligned in `width` bytes, or in the width that its shape gives.
inline constexpr auto str = define<"STR", detail::number_use::spells>(
    [](context work, double n, detail::shape_of_number shape, detail::long_digits all) {
        return detail::shaped_number_text(work, {n, all},
                                          detail::number_shape::unpack(shape.value));
    },
    [](context work, double n, detail::long_digits all, double width, double decimals = 0) {
        return detail::fitted_number_text(work, {n, all}, width, decimals, ' ');
    });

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
using conversion_functions = rules<val, str, strzero, transform>;
} // namespace detail

} // namespace dialex::advantage
