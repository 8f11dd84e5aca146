#pragma once

#include <dialex/dsl/define.hpp>
#include <dialex/mvbasic/codes/base_codes.hpp>
#include <dialex/mvbasic/numbers.hpp>
#include <dialex/mvbasic/text/pieces.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/values/decimal.hpp>
#include <dialex/values/error.hpp>

#include <cstdint>
#include <optional>
#include <string_view>

/// Whole numbers as 64 bits, in two's complement. Bit 0 is the lowest.
namespace dialex::mvbasic {
namespace detail {

[[DIALEX_DETAIL_NOINLINE]] constexpr std::uint64_t bits_of(decimal n) {
    const std::optional<std::int64_t> whole = whole_of(n);
    if (!whole) {
        fail(error_kind::illegal_value, "this number does not fit in 64 bits");
    }
    return static_cast<std::uint64_t>(whole.value_or(0));
}

[[DIALEX_DETAIL_NOINLINE]] constexpr decimal number_of_bits(std::uint64_t bits) {
    if (static_cast<std::int64_t>(bits) == INT64_MIN) {
        fail_decimal_overflow();
    }
    return static_cast<std::int64_t>(bits);
}

[[DIALEX_DETAIL_NOINLINE]] constexpr std::uint64_t single_bit(decimal place) {
    if (to_count(place) < 0 || to_count(place) > 62) {
        fail(error_kind::illegal_value, "a bit's number must be from 0 to 62");
    }
    return std::uint64_t{1} << (to_count(place) & 63);
}

} // namespace detail

inline constexpr auto bitand_ = define<"BITAND">([](decimal a, decimal b) {
    return detail::number_of_bits(detail::bits_of(a) & detail::bits_of(b));
});

inline constexpr auto bitor_ = define<"BITOR">([](decimal a, decimal b) {
    return detail::number_of_bits(detail::bits_of(a) | detail::bits_of(b));
});

inline constexpr auto bitxor = define<"BITXOR">([](decimal a, decimal b) {
    return detail::number_of_bits(detail::bits_of(a) ^ detail::bits_of(b));
});

/// With every bit flipped, or just one.
inline constexpr auto bitnot =
    define<"BITNOT">([](decimal n) { return detail::number_of_bits(~detail::bits_of(n)); },
                     [](decimal n, decimal place) {
                         const std::uint64_t bits = detail::bits_of(n);
                         return detail::number_of_bits(bits ^ detail::single_bit(place));
                     });

inline constexpr auto bittest = define<"BITTEST">([](decimal n, decimal place) {
    const std::uint64_t bits = detail::bits_of(n);
    return (bits & detail::single_bit(place)) != 0;
});

inline constexpr auto bitset = define<"BITSET">([](decimal n, decimal place) {
    const std::uint64_t bits = detail::bits_of(n);
    return detail::number_of_bits(bits | detail::single_bit(place));
});

inline constexpr auto bitreset = define<"BITRESET">([](decimal n, decimal place) {
    const std::uint64_t bits = detail::bits_of(n);
    return detail::number_of_bits(bits & ~detail::single_bit(place));
});

/// Moves the bits down, or up for a negative count. Zeros come in.
inline constexpr auto shift = define<"SHIFT">([](decimal n, decimal places) {
    const std::uint64_t bits = detail::bits_of(n);
    const std::int64_t down = detail::to_count(places);
    return detail::number_of_bits(detail::magnitude_of(down) > 63 ? 0
                                  : down < 0                      ? bits << -down
                                                                  : bits >> down);
});

/// A whole number in hexadecimal, with zeros in front up to a width.
inline constexpr auto dtx = define<"DTX">([](context ctx, decimal n, decimal width = 0) {
    detail::builder out(ctx);
    if (!detail::hexadecimal.write_number(out, n, detail::size_of(width))) {
        fail(error_kind::illegal_value, "DTX needs a whole number that fits in 64 bits");
    }
    return out.finish();
});

/// The number that DTX would write so. "" is 0.
inline constexpr auto xtd = define<"XTD">([](std::string_view digits) {
    const std::optional<std::int64_t> whole = detail::hexadecimal.read(digits);
    if (!whole && !digits.empty()) {
        fail(error_kind::illegal_value, "XTD needs hexadecimal digits that fit in 64 bits");
    }
    return decimal(whole.value_or(0));
});

namespace detail {
using bit_functions =
    rules<bitand_, bitor_, bitxor, bitnot, bittest, bitset, bitreset, shift, dtx, xtd>;
} // namespace detail

} // namespace dialex::mvbasic
