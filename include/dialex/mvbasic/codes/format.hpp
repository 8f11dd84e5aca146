#pragma once

#include <dialex/mvbasic/arrays/marks.hpp>
#include <dialex/mvbasic/codes/code_reader.hpp>
#include <dialex/mvbasic/codes/mask.hpp>
#include <dialex/mvbasic/codes/masked_decimal.hpp>
#include <dialex/mvbasic/numbers.hpp>
#include <dialex/mvbasic/text/pieces.hpp>
#include <dialex/support/text.hpp>
#include <dialex/values/decimal.hpp>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

namespace dialex::mvbasic::detail {

/// The second argument of FMT: `[width[fill]] justification [decimals] [,] [$] [mask]`, or one
/// digit for the decimals. A format that does not parse changes nothing.
class text_format {
public:
    constexpr explicit text_format(std::string_view format) noexcept {
        if (!parse(code_reader(format))) {
            *this = text_format();
        }
    }

    /// Whether it rounds a number by a rule of its own.
    [[nodiscard]] constexpr bool computes() const noexcept { return style_.decimals.has_value(); }

    constexpr void write(builder& out, context ctx, std::string_view text) const {
        if (style_.decimals || style_.thousands || style_.dollar) {
            const std::optional<decimal> number =
                text.empty() ? decimal{} : numeric_value(ctx.options(), text);
            if (number) {
                return write_justified(out, amount_text(*number, style_).view());
            }
        }
        write_justified(out, text);
    }

private:
    constexpr text_format() = default;

    constexpr bool parse(code_reader code) noexcept {
        const bool decimals_alone = code.rest().size() == 1 && is_digit(code.rest().front());
        if (!decimals_alone) {
            if (const std::optional<std::int64_t> width = code.take_number()) {
                width_ = clamped_size(*width);
                take_fill(code);
            }
            to_right_ = code.take("R");
            if (!to_right_ && code.take_while(is_justification, 1).empty()) {
                return false;
            }
        }
        if (const std::optional<std::int64_t> decimals = code.take_number(2)) {
            style_.decimals = static_cast<int>(*decimals);
        }
        while (style_.take_flag(code, ",$")) {
        }
        mask_ = slot_mask(code.rest(), to_right_);
        return slot_mask::may_be(code.rest());
    }

    static constexpr bool is_justification(char c) noexcept {
        c = to_upper(c);
        return c == 'L' || c == 'R' || c == 'T' || c == 'U';
    }

    constexpr void take_fill(code_reader& code) noexcept {
        const std::string_view rest = code.rest();
        if (rest.size() < 2) {
            return;
        }
        const char c = rest.front();
        if ((c == '\'' || c == '"' || c == '\\') && rest.size() > 2 && rest[2] == c) {
            fill_ = code.take_bytes(3)[1];
        } else if (is_justification(rest[1]) && c != '\\' &&
                   (!is_justification(c) || to_upper(c) == 'U')) {
            fill_ = code.take_bytes(1).front();
        }
    }

    constexpr void write_justified(builder& out, std::string_view text) const {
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

    std::optional<std::size_t> width_{};
    char fill_ = ' ';
    bool to_right_ = false;
    amount_style style_{};
    slot_mask mask_{};
};

} // namespace dialex::mvbasic::detail
