#pragma once

#include <dialex/mvbasic/arrays/elements.hpp>
#include <dialex/mvbasic/codes/code_reader.hpp>
#include <dialex/mvbasic/codes/mask.hpp>
#include <dialex/mvbasic/numbers.hpp>
#include <dialex/mvbasic/text/pieces.hpp>
#include <dialex/support/text.hpp>
#include <dialex/values/decimal.hpp>

#include <array>
#include <cstddef>
#include <optional>
#include <string_view>

/// The conversion codes MD, MR and ML, and the layout of numbers that FMT shares with them.
namespace dialex::mvbasic::detail {

struct amount_style {
    /// Up to 99. Without it the number keeps the fraction digits that it has.
    std::optional<int> decimals{};
    bool thousands = false;
    bool dollar = false;
    bool blank_zero = false;
    bool sign_last = false;

    /// Takes one flag, if the code goes on with one of `allowed`.
    constexpr bool take_flag(code_reader& code, std::string_view allowed) noexcept {
        for (const char& name : allowed) {
            if (code.take({&name, 1})) {
                thousands = thousands || name == ',';
                dollar = dollar || name == '$';
                blank_zero = blank_zero || name == 'Z';
                sign_last = sign_last || name == '-';
                return true;
            }
        }
        return false;
    }
};

/// A number laid out in a style, on the stack.
class amount_text {
public:
    constexpr amount_text(decimal number, const amount_style& style) {
        if (style.blank_zero && is_zero(number)) {
            return;
        }
        number = style.decimals ? round_to_places(number, *style.decimals) : number;
        const decimal_text canonical(number);
        code_reader parts(canonical.view());
        const bool negative = parts.take("-");
        put(negative && !style.sign_last ? "-" : "");
        put(style.dollar ? "$" : "");
        put_whole(parts.take_while(is_digit), style.thousands);
        parts.take(".");
        put_fraction(parts.rest(), clamped_size(style.decimals.value_or(0)));
        if (style.sign_last) {
            put(negative ? "-" : " ");
        }
    }

    [[nodiscard]] constexpr std::string_view view() const noexcept {
        return {bytes_.data(), size_};
    }

private:
    constexpr void put(std::string_view text) noexcept {
        for (const char c : text) {
            bytes_[size_++] = c;
        }
    }

    constexpr void put_whole(std::string_view digits, bool grouped) noexcept {
        put(digits.empty() ? "0" : "");
        for (std::size_t i = 0; i < digits.size(); ++i) {
            put(grouped && i > 0 && (digits.size() - i) % 3 == 0 ? "," : "");
            bytes_[size_++] = digits[i];
        }
    }

    constexpr void put_fraction(std::string_view digits, std::size_t fewest) noexcept {
        put(digits.empty() && fewest == 0 ? "" : ".");
        put(digits);
        for (std::size_t i = digits.size(); i < fewest; ++i) {
            put("0");
        }
    }

    /// At most 146 whole digits, 48 commas, a sign, a dollar, a point and 99 decimals.
    std::array<char, 296> bytes_;
    std::size_t size_ = 0;
};

struct decimal_code {
    amount_style style{};
    /// The stored number is the shown one times ten to this power.
    int scale = 0;
    slot_mask mask{};
};

/// Reads what follows the MD, MR or ML.
constexpr std::optional<decimal_code> parse_decimal_code(code_reader code,
                                                         bool from_right) noexcept {
    const auto decimals = static_cast<int>(code.take_number(1).value_or(0));
    decimal_code result{{decimals}, static_cast<int>(code.take_number(1).value_or(decimals))};
    while (result.style.take_flag(code, ",$Z-")) {
    }
    std::string_view layout = code.rest();
    if (!slot_mask::may_be(layout)) {
        return std::nullopt;
    }
    if (layout.starts_with('(') && layout.ends_with(')')) {
        layout = layout.substr(1, layout.size() - 2);
    }
    result.mask = slot_mask(layout, from_right);
    return result;
}

constexpr void write_amount(builder& out, const decimal_code& code, decimal stored) {
    const decimal scaled = multiply(stored, decimal::from_parts(1, -code.scale));
    code.mask.write(out, amount_text(scaled, code.style).view());
}

/// Writes the whole number that stores a written amount: 0 if it is not one.
constexpr void write_stored_amount(builder& out, const options& settings, const decimal_code& code,
                                   std::string_view written) {
    const std::size_t start = out.size();
    for (const char c : written) {
        out.append(c == ',' || c == '$' || c == ' ' ? 0U : 1U, c);
    }
    const decimal amount = number_or(settings, skip_bytes(out.view(), start), 0);
    out.truncate(start);
    const decimal scaled = multiply(amount, decimal::from_parts(1, code.scale));
    out.append(decimal_text(round_to_places(scaled, 0)).view());
}

} // namespace dialex::mvbasic::detail
