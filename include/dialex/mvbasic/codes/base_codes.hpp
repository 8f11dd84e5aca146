#pragma once

#include <dialex/mvbasic/codes/code_reader.hpp>
#include <dialex/mvbasic/numbers.hpp>
#include <dialex/mvbasic/text/pieces.hpp>
#include <dialex/support/digits.hpp>
#include <dialex/support/text.hpp>
#include <dialex/values/decimal.hpp>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

/// Numbers and bytes in base 2, 8 and 16. A negative number is its 64-bit two's complement.
namespace dialex::mvbasic::detail {

struct number_base {
    /// Those of one digit.
    std::size_t bits = 4;

    [[nodiscard]] constexpr std::size_t digits_for(std::size_t bit_total) const noexcept {
        return (bit_total + bits - 1) / bits;
    }

    /// With zeros in front, up to `fewest` digits.
    constexpr void write(builder& out, std::uint64_t number, std::size_t fewest) const {
        std::size_t count = digits_for(static_cast<std::size_t>(bit_count(number | 1U)));
        out.append(fewest > count ? fewest - count : 0, '0');
        while (count-- > 0) {
            out.append(hex_digits[number >> (count * bits) & ((1U << bits) - 1)]);
        }
    }

    /// False, with nothing written, unless the number is whole and 64 bits hold it.
    constexpr bool write_number(builder& out, decimal number, std::size_t fewest) const {
        const std::optional<std::int64_t> whole = whole_of(number);
        const bool fits = whole && *whole == number;
        if (fits) {
            write(out, static_cast<std::uint64_t>(*whole), fewest);
        }
        return fits;
    }

    [[nodiscard]] constexpr std::optional<std::int64_t>
    read(std::string_view digits) const noexcept {
        std::uint64_t number = 0;
        for (const char c : digits) {
            const std::size_t digit = find_byte({hex_digits, std::size_t{1} << bits}, to_upper(c));
            if (digit == npos || number >> (64 - bits) != 0) {
                return std::nullopt;
            }
            number = number << bits | digit;
        }
        // The least integer has no exact decimal.
        const auto whole = static_cast<std::int64_t>(number);
        return digits.empty() || whole == INT64_MIN ? std::nullopt : std::optional(whole);
    }
};

inline constexpr number_base hexadecimal{4};

struct base_code {
    number_base base;
    /// The digits for each byte of a text. With none, the value is one number.
    std::size_t per_byte = 0;
    /// Whether OCONV reads those digits, and ICONV writes them.
    bool inverse = false;

    /// Reads what follows the MB, MO or MX.
    static constexpr std::optional<base_code> parse(code_reader code, number_base base) noexcept {
        const bool by_bytes = code.take("0C");
        return code.whole(base_code{base, by_bytes ? base.digits_for(8) : 0});
    }

    /// Reads what follows the MC: X for hexadecimal, and D, A or W for its partner.
    static constexpr std::optional<base_code> parse_pair(code_reader code) noexcept {
        const bool from_hex = code.take("X");
        const bool number = code.take("D") || (from_hex && code.done());
        const std::size_t digits = number ? 0 : code.take("A") ? 2 : code.take("W") ? 4 : npos;
        const bool paired = from_hex || code.take("X") || number;
        return digits != npos && paired ? code.whole(base_code{hexadecimal, digits, from_hex})
                                        : std::nullopt;
    }

    constexpr bool write(builder& out, context ctx, std::string_view text, direction way) const {
        const bool reads = (way == direction::input) != inverse;
        if (per_byte != 0) {
            return reads ? write_bytes(out, text) : write_digits_of_bytes(out, text);
        }
        if (const std::optional<std::int64_t> whole = reads ? base.read(text) : std::nullopt) {
            out.append(decimal_text(*whole).view());
            return true;
        }
        const std::optional<decimal> number =
            reads ? std::nullopt : numeric_value(ctx.options(), text);
        return (number && base.write_number(out, *number, 1)) || write_unchanged(out, text);
    }

private:
    constexpr bool write_digits_of_bytes(builder& out, std::string_view text) const {
        for (const char c : text) {
            base.write(out, byte_of(c), per_byte);
        }
        return true;
    }

    /// The first byte may lack its leading zeros.
    constexpr bool write_bytes(builder& out, std::string_view text) const {
        const std::size_t start = out.size();
        for (code_reader digits(text); !digits.done();) {
            const std::size_t size = (digits.rest().size() - 1) % per_byte + 1;
            const std::int64_t code = base.read(digits.take_bytes(size)).value_or(INT64_MAX);
            if (code > UINT8_MAX) {
                out.truncate(start);
                return write_unchanged(out, text);
            }
            out.append(static_cast<char>(code));
        }
        return true;
    }
};

} // namespace dialex::mvbasic::detail
