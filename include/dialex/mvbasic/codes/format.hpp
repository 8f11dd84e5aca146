#pragma once

#include <dialex/mvbasic/arrays/marks.hpp>
#include <dialex/mvbasic/codes/code_reader.hpp>
#include <dialex/mvbasic/codes/conversion_code.hpp>
#include <dialex/mvbasic/codes/mask.hpp>
#include <dialex/mvbasic/codes/masked_decimal.hpp>
#include <dialex/mvbasic/numbers.hpp>
#include <dialex/mvbasic/text/pieces.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/support/text.hpp>
#include <dialex/values/decimal.hpp>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

namespace dialex::mvbasic::detail {

/// The second argument of FMT: `[width[fill]] [justification] [decimals[scale]] [flags] [mask]`,
/// one digit for the decimals, or a conversion code that starts with D or M. A format that does not
/// parse changes nothing.
class text_format {
public:
    constexpr explicit text_format(std::string_view format) noexcept
        : is_code_(is_code_letter(format)), code_(is_code_ ? format : "") {
        is_known_ = is_code_ ? code_.is_known(direction::output) : parse(code_reader(format));
    }

    [[nodiscard]] constexpr bool is_known(direction /*way*/ = direction::output) const noexcept {
        return is_known_;
    }

    /// Whether it rounds a number by a rule of its own.
    [[nodiscard]] constexpr bool computes() const noexcept {
        return code_.computes() || (is_known_ && style_.decimals);
    }

    [[DIALEX_DETAIL_NOINLINE]] constexpr conversion_status
    write(builder& out, context ctx, std::string_view text, direction way) const {
        if (is_code_) {
            return code_.write(out, ctx, text, way);
        }
        if (!is_known_) {
            out.append(text);
            return conversion_status::bad_code;
        }
        const std::optional<decimal> number = !is_for_numbers_ ? std::nullopt
                                              : text.empty()   ? decimal{}
                                                               : numeric_value(ctx.options(), text);
        if (number) {
            write_justified(out,
                            amount_text(times_ten_to(*number, unscaled - scale_), style_).view());
        } else {
            write_justified(out, text);
        }
        return conversion_status::good;
    }

    [[nodiscard]] constexpr quick_code quick() const noexcept {
        constexpr std::size_t widest = 64;
        if (is_code_ || !is_known_ || !mask_.empty() || width_ == 0U || width_ > widest) {
            return code_.quick();
        }
        quick_code made = style_.quick(unscaled - scale_);
        made.filler = fill_;
        made.width = static_cast<std::uint8_t>(width_.value_or(0));
        made.letters[2] = to_right_ ? 'R' : '\0';
        return made;
    }

private:
    /// The scale that leaves a number as it is.
    static constexpr int unscaled = 4;

    static constexpr bool is_code_letter(std::string_view format) noexcept {
        return code_reader(format).take("D") || code_reader(format).take("M");
    }

    static constexpr bool is_justification(char c) noexcept {
        c = to_upper(c);
        return c == 'L' || c == 'R' || c == 'T' || c == 'U';
    }

    constexpr bool parse(code_reader code) noexcept {
        const bool decimals_alone = code.rest().size() == 1 && is_digit(code.rest().front());
        if (!decimals_alone && !take_layout(code)) {
            return false;
        }
        const std::size_t before = code.rest().size();
        if (const std::optional<std::int64_t> decimals = code.take_number(1)) {
            style_.decimals = static_cast<int>(*decimals);
            scale_ = static_cast<int>(code.take_number(1).value_or(unscaled));
        }
        while (style_.take_flag(code, format_signs)) {
        }
        is_for_numbers_ = code.rest().size() < before;
        mask_ = slot_mask(code.rest(), to_right_);
        return mask_.is_valid();
    }

    /// The width, the fill and the justification. Without the last, a stray letter shows that the
    /// text is no format.
    constexpr bool take_layout(code_reader& code) noexcept {
        if (const std::optional<std::int64_t> width = code.take_number()) {
            width_ = clamped_size(*width);
            take_fill(code);
        }
        to_right_ = code.take("R");
        if (to_right_ || !code.take_while(is_justification, 1).empty() || code.done()) {
            return true;
        }
        const char next = code.rest().front();
        return is_digit(next) || next == '$' || next == ',' || slot_mask::is_opening(next);
    }

    constexpr void take_fill(code_reader& code) noexcept {
        const std::string_view rest = code.rest();
        if (rest.size() > 2 && is_quote(rest[0]) && rest[2] == rest[0]) {
            fill_ = code.take_bytes(3)[1];
        } else if (!rest.empty() && rest[0] != '\\') {
            const bool justified = rest.size() > 1 && is_justification(rest[1]);
            if (!is_letter(rest[0]) ||
                (justified && (!is_justification(rest[0]) || to_upper(rest[0]) == 'U'))) {
                fill_ = code.take_bytes(1).front();
            }
        }
    }

    [[DIALEX_DETAIL_NOINLINE]] constexpr void write_justified(builder& out,
                                                              std::string_view text) const {
        const std::size_t size = mask_.size_for(text);
        const std::size_t width = width_.value_or(size);
        if (width == 0) {
            return;
        }
        const std::size_t padding = size < width ? width - size : 0;
        out.append(to_right_ ? padding : 0, fill_);
        mask_.write(out, text);
        out.append(to_right_ ? 0 : padding, fill_);
        if (size > width) {
            fold(out, size, width);
        }
    }

    /// Spreads the last `size` bytes over lines of `width`, padding the last line.
    constexpr void fold(builder& out, std::size_t size, std::size_t width) const {
        const std::size_t lines = (size + width - 1) / width;
        char* const start = out.extend(lines * (width + 1) - 1 - size) - size;
        for (std::size_t line = lines - 1; line > 0; --line) {
            char* const to = start + line * (width + 1);
            for (std::size_t column = width; column-- > 0;) {
                const std::size_t from = line * width + column;
                to[column] = from < size ? start[from] : fill_;
            }
            to[-1] = text_mark;
        }
    }

    bool is_code_;
    conversion_code code_;
    bool is_known_ = false;
    bool is_for_numbers_ = false;
    int scale_ = unscaled;
    std::optional<std::size_t> width_{};
    char fill_ = ' ';
    bool to_right_ = false;
    amount_style style_{};
    slot_mask mask_{};
};

} // namespace dialex::mvbasic::detail
