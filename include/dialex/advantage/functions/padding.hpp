#pragma once

#include <dialex/advantage/dates/date_text.hpp>
#include <dialex/advantage/numbers/number_text.hpp>
#include <dialex/advantage/numbers/shape.hpp>
#include <dialex/advantage/options.hpp>
#include <dialex/dsl/define.hpp>
#include <dialex/support/math.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/support/text.hpp>

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace dialex::advantage {
namespace detail {

enum class fill_side : std::uint8_t { before, after, both };

[[DIALEX_DETAIL_NOINLINE]] constexpr std::string_view
padded(context work, std::string_view text, double n, std::string_view fill, fill_side side) {
    const std::size_t size = to_size(n);
    if (size <= text.size()) {
        return first_bytes(text, size);
    }
    char* const start = work.allocate(size);
    const char filler = fill.empty() ? ' ' : fill.front();
    for (std::size_t i = 0; i < size; ++i) {
        start[i] = filler;
    }
    const std::size_t spare = size - text.size();
    const std::size_t before = side == fill_side::both ? spare / 2 : spare;
    copy_bytes(text, side == fill_side::after ? start : start + before);
    return {start, size};
}

template <fill_side Side>
struct pad_text {
    constexpr std::string_view operator()(context work, std::string_view text, double n,
                                          std::string_view fill = {}) const {
        return padded(work, text, n, fill, Side);
    }
};

template <fill_side Side>
struct pad_number {
    constexpr std::string_view operator()(context work, double number, shape_of_number shape,
                                          long_digits all, double n,
                                          std::string_view fill = {}) const {
        const number_shape narrowest{0, number_shape::unpack(shape.value).scale};
        return padded(work, shaped_number_text(work, {number, all}, narrowest), n, fill, Side);
    }
};

template <fill_side Side>
struct pad_date {
    constexpr std::string_view operator()(context work, calendar_date when, double n,
                                          std::string_view fill = {}) const {
        return padded(work, date_text(work, when), n, fill, Side);
    }
};

template <fixed_string Name, fill_side Side>
constexpr auto define_padding() noexcept {
    return define<Name, number_use::spells>(pad_text<Side>{}, pad_number<Side>{}, pad_date<Side>{});
}

} // namespace detail

// Each makes exactly n bytes of a text, a number or a date. What is too long loses its end; what is
// too short is filled with the first byte of the third argument, or with spaces.

/// Fills on the left.
inline constexpr auto padl = detail::define_padding<"PADL", detail::fill_side::before>();

/// Fills on the right.
inline constexpr auto padr = detail::define_padding<"PADR", detail::fill_side::after>();
inline constexpr auto pad = detail::define_padding<"PAD", detail::fill_side::after>();

/// Fills on both sides, with an odd byte on the right.
inline constexpr auto padc = detail::define_padding<"PADC", detail::fill_side::both>();

namespace detail {
using padding_functions = rules<padl, padr, pad, padc>;
} // namespace detail

} // namespace dialex::advantage
