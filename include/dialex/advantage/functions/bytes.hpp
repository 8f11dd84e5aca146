#pragma once

#include <dialex/advantage/numbers/finite.hpp>
#include <dialex/advantage/options.hpp>
#include <dialex/advantage/text/byte_codes.hpp>
#include <dialex/dsl/define.hpp>
#include <dialex/support/math.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/support/text.hpp>
#include <dialex/values/data_type.hpp>

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace dialex::advantage {
namespace detail {

/// The last `size` bytes, at most 4, of a number's whole part in two's complement, low byte first.
[[DIALEX_DETAIL_NOINLINE]] constexpr std::string_view low_bytes(context work, double number,
                                                                std::size_t size) {
    const double wrapped =
        absolute(finite(number)) < 0x1p32 ? number : remainder_of(number, 0x1p32);
    const auto bits = static_cast<std::uint64_t>(to_count(wrapped));
    char* const start = work.allocate(size);
    for (std::size_t i = 0; i < size; ++i) {
        start[i] = static_cast<char>(bits >> 8 * i & 0xFFU);
    }
    return {start, size};
}

} // namespace detail

/// The byte with this code, modulo 256.
inline constexpr auto chr =
    define<"CHR">([](context work, double code) { return detail::low_bytes(work, code, 1); });

/// The code of the first byte, or 0.
inline constexpr auto ascii = define<"ASCII">([](std::string_view text) noexcept -> double {
    return text.empty() ? 0 : detail::byte_of(text.front());
});

/// A 16-bit integer, low byte first.
inline constexpr auto i2bin =
    define<"I2BIN">([](context work, double n) { return detail::low_bytes(work, n, 2); });

/// A 32-bit integer, low byte first.
inline constexpr auto l2bin =
    define<"L2BIN">([](context work, double n) { return detail::low_bytes(work, n, 4); });

/// The bytes that hexadecimal text spells, though the name suggests the reverse.
inline constexpr auto char2hex = define<"CHAR2HEX">(
    [](context work, std::string_view text) { return raw_view{detail::decode_hex(work, text)}; });

/// Bytes as upper-case hexadecimal text.
inline constexpr auto hex2char = define<"HEX2CHAR">(
    [](context work, raw_view raw) {
        return detail::encode_bytes(work, raw.bytes, detail::upper_hex);
    },
    [](context work, std::string_view text) {
        return detail::encode_bytes(work, text, detail::upper_hex);
    });

/// Bytes as padded Base64, on one line.
inline constexpr auto base64encode = define<"BASE64ENCODE">(
    [](context work, std::string_view text) {
        return detail::encode_bytes(work, text, detail::base64);
    },
    [](context work, raw_view raw) {
        return detail::encode_bytes(work, raw.bytes, detail::base64);
    });

/// The bytes that padded Base64 spells. Trailing spaces are ignored.
inline constexpr auto base64decode =
    define<"BASE64DECODE">([](context work, std::string_view text) {
        return raw_view{detail::decode_base64(work, text)};
    });

namespace detail {
using byte_functions =
    rules<chr, ascii, i2bin, l2bin, char2hex, hex2char, base64encode, base64decode>;
} // namespace detail

} // namespace dialex::advantage
