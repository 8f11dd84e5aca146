#pragma once

#include <dialex/mvbasic/arrays/elements.hpp>
#include <dialex/mvbasic/codes/code_reader.hpp>
#include <dialex/mvbasic/codes/mask.hpp>
#include <dialex/mvbasic/codes/quick_code.hpp>
#include <dialex/mvbasic/numbers.hpp>
#include <dialex/mvbasic/text/pieces.hpp>
#include <dialex/support/text.hpp>
#include <dialex/values/decimal.hpp>

#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <string_view>

/// The conversion codes MD, MR and ML, and the layout of numbers that FMT shares with them.
namespace dialex::mvbasic::detail {

/// What stands round a negative amount, and round any other.
struct sign_style {
    std::string_view before_negative = "-";
    std::string_view after_negative{};
    std::string_view before_other{};
    std::string_view after_other{};
};

struct sign_flag {
    std::string_view name;
    sign_style style;
};

inline constexpr sign_flag code_signs[]{
    {"-", {"", "-", "", " "}},   {"M", {"", "-", "", " "}},   {"+", {"", "-", "", "+"}},
    {"<", {"<", ">", " ", " "}}, {"E", {"<", ">", " ", " "}}, {"N", {""}},
    {"C", {"", "CR", "", "  "}}, {"D", {"", "DB", "", "  "}},
};

inline constexpr sign_flag format_signs[]{
    {"M", {"", "-", "", " "}},   {"E", {"<", ">", "", " "}},  {"N", {""}},
    {"C", {"", "CR", "", "  "}}, {"B", {"", "DB", "", "  "}}, {"D", {"", "  ", "", "DB"}},
};

/// Takes a flag's name, if it comes next, and turns the flag on.
constexpr bool take_switch(code_reader& code, std::string_view name, bool& flag) noexcept {
    const bool found = code.take(name);
    flag = flag || found;
    return found;
}

struct amount_style {
    /// Up to 9. Without it the number keeps the fraction digits that it has.
    std::optional<int> decimals{};
    bool thousands = false;
    bool dollar = false;
    bool blank_zero = false;
    sign_style sign{};

    /// Takes one flag, if the code goes on with one.
    constexpr bool take_flag(code_reader& code, std::span<const sign_flag> signs) noexcept {
        for (const sign_flag& known : signs) {
            if (code.take(known.name)) {
                sign = known.style;
                return true;
            }
        }
        return take_switch(code, ",", thousands) || take_switch(code, "$", dollar) ||
               take_switch(code, "Z", blank_zero);
    }

    /// For an amount that is first multiplied by ten to `power`, and has no mask.
    [[nodiscard]] constexpr quick_code quick(int power) const noexcept {
        if (!decimals || blank_zero || sign.before_negative != "-") {
            return {};
        }
        return {.kind = quick_code::kinds::amount,
                .power = static_cast<std::int8_t>(power),
                .letters = {thousands ? ',' : '\0', dollar ? '$' : '\0'},
                .digits = static_cast<std::uint8_t>(*decimals)};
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
        put(negative ? style.sign.before_negative : style.sign.before_other);
        put(style.dollar ? "$" : "");
        put_whole(parts.take_while(is_digit), style.thousands);
        parts.take(".");
        put_fraction(parts.rest(), clamped_size(style.decimals.value_or(0)));
        put(negative ? style.sign.after_negative : style.sign.after_other);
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

    /// At most 146 whole digits, 48 commas, a sign of two, a dollar, a point and 9 decimals.
    std::array<char, 208> bytes_;
    std::size_t size_ = 0;
};

constexpr decimal times_ten_to(decimal number, int power) {
    return multiply(number, decimal::from_parts(1, power));
}

class decimal_code {
public:
    /// Reads what follows the MD, MR or ML.
    static constexpr std::optional<decimal_code> parse(code_reader code, bool from_right) noexcept {
        decimal_code made;
        const auto decimals = static_cast<int>(code.take_number(1).value_or(0));
        made.style_.decimals = decimals;
        made.scale_ = static_cast<int>(code.take_number(1).value_or(decimals));
        while (made.style_.take_flag(code, code_signs) ||
               take_switch(code, "P", made.heeds_point_) ||
               take_switch(code, "T", made.truncates_)) {
        }
        std::string_view layout = code.rest();
        const bool starts_well = layout.empty() || slot_mask::is_opening(layout.front());
        if (layout.starts_with('(') && layout.ends_with(')')) {
            layout = layout.substr(1, layout.size() - 2);
        }
        made.mask_ = slot_mask(layout, from_right);
        return starts_well && made.mask_.is_valid() ? std::optional(made) : std::nullopt;
    }

    constexpr bool write(builder& out, context ctx, std::string_view text, direction way) const {
        const int scale = heeds_point_ && find_byte(text, '.') != npos ? 0 : scale_;
        if (way == direction::input && !text.empty()) {
            const std::optional<decimal> amount = read_amount(out, ctx.options(), text);
            out.append(decimal_text(cut(times_ten_to(amount.value_or(0), scale), 0)).view());
            return amount.has_value();
        }
        const std::optional<decimal> stored = numeric_value(ctx.options(), text);
        if (!stored) {
            return write_unchanged(out, text);
        }
        const decimal amount = times_ten_to(*stored, -scale);
        mask_.write(
            out, amount_text(truncates_ ? cut(amount, style_.decimals.value_or(0)) : amount, style_)
                     .view());
        return true;
    }

    [[nodiscard]] constexpr quick_code quick() const noexcept {
        return heeds_point_ || truncates_ || !mask_.empty() ? quick_code{} : style_.quick(-scale_);
    }

private:
    [[nodiscard]] constexpr decimal cut(decimal number, int places) const noexcept {
        return truncates_ ? truncate_to_places(number, places) : round_to_places(number, places);
    }

    /// It may have a minus in front, or the signs that this code writes. `out` lends room.
    constexpr std::optional<decimal> read_amount(builder& out, const options& settings,
                                                 std::string_view written) const {
        const sign_style& sign = style_.sign;
        const std::size_t start = out.size();
        for (const char c : written) {
            out.append(c == ',' || c == '$' || c == ' ' ? 0U : 1U, to_upper(c));
        }
        std::string_view text = skip_bytes(out.view(), start);
        const bool negative = !sign.after_negative.empty() &&
                              text.starts_with(sign.before_negative) &&
                              text.ends_with(sign.after_negative);
        if (negative) {
            text.remove_prefix(sign.before_negative.size());
            text.remove_suffix(sign.after_negative.size());
        } else if (text.ends_with(sign.after_other)) {
            text.remove_suffix(sign.after_other.size());
        }
        const bool is_number = numeric_value(settings, text) || is_beyond_range(settings, text);
        const decimal amount = number_or(settings, text, 0);
        out.truncate(start);
        return is_number ? std::optional(negative ? decimal_negation(amount) : amount)
                         : std::nullopt;
    }

    amount_style style_;
    /// The stored number is the shown one times ten to this power.
    int scale_ = 0;
    /// Whether a value that has a point is not scaled.
    bool heeds_point_ = false;
    bool truncates_ = false;
    slot_mask mask_;
};

} // namespace dialex::mvbasic::detail
