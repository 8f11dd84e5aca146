#pragma once

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace cli {

/// A whole number in full, and any other to the 15 digits that a double is sure of.
class number_spelling {
public:
    explicit number_spelling(double number) noexcept {
        const bool is_whole = std::abs(number) < 1e17 &&
                              static_cast<double>(static_cast<std::int64_t>(number)) == number;
        char* const first = text_.data();
        char* const last = first + text_.size();
        const char* end = is_whole
                              ? std::to_chars(first, last, static_cast<std::int64_t>(number)).ptr
                              : spell_usual(number);
        if (end == nullptr) {
            end = std::to_chars(first, last, number, std::chars_format::general, 15).ptr;
        }
        size_ = static_cast<std::size_t>(end - first);
    }

    [[nodiscard]] std::string_view view() const noexcept { return {text_.data(), size_}; }

private:
    /// Scaling to 15 whole digits rounds once, and never across a half. Null if it lands on one,
    /// or if the number needs an exponent.
    const char* spell_usual(double number) noexcept {
        static constexpr std::array<double, 19> powers{1,    1e1,  1e2,  1e3,  1e4,  1e5,  1e6,
                                                       1e7,  1e8,  1e9,  1e10, 1e11, 1e12, 1e13,
                                                       1e14, 1e15, 1e16, 1e17, 1e18};
        const double size = std::abs(number);
        if (!(size > 1e-4 && size < 1e14)) {
            return nullptr;
        }
        // 1233 / 4096 is near log10(2), and the guess is right or one too many.
        auto decimals = static_cast<std::size_t>(19 - ((std::ilogb(size) * 1233 + 5 * 4096) >> 12));
        decimals = std::min(decimals, powers.size() - 1);
        decimals -= size * powers[decimals] >= 1e15 ? 1U : 0U;
        const double scaled = size * powers[decimals];
        const auto below = static_cast<std::int64_t>(scaled);
        const double fraction = scaled - static_cast<double>(below);
        std::int64_t digits = below + (fraction > 0.5 ? 1 : 0);
        if (fraction == 0.5 || scaled <= 1e14 || scaled >= 1e15 - 1) {
            return nullptr;
        }
        const auto drop_zeros = [&](std::size_t count, std::int64_t power) {
            const bool drops = decimals >= count && digits % power == 0;
            digits = drops ? digits / power : digits;
            decimals -= drops ? count : 0;
        };
        drop_zeros(8, 100'000'000);
        drop_zeros(4, 10'000);
        drop_zeros(2, 100);
        drop_zeros(1, 10);
        return with_point(number < 0, static_cast<std::uint64_t>(digits), decimals, size < 1);
    }

    const char* with_point(bool is_negative, std::uint64_t digits, std::size_t decimals,
                           bool is_fraction) noexcept {
        std::array<char, 48> spelt{};
        const auto count = static_cast<std::size_t>(
            std::to_chars(spelt.data(), spelt.data() + 16, digits).ptr - spelt.data());
        text_[0] = '-';
        char* const out = text_.data() + (is_negative ? 1 : 0);
        // Copies of a fixed size are quicker, and there is room for what they write too much.
        if (is_fraction) {
            std::copy_n("0.000", 5, out);
            std::copy_n(spelt.data(), 16, out + 2 + decimals - count);
            return out + 2 + decimals;
        }
        std::copy_n(spelt.data(), 16, out);
        out[count - decimals] = '.';
        std::copy_n(spelt.data() + count - decimals, 16, out + count - decimals + 1);
        return out + count + (decimals > 0 ? 1 : 0);
    }

    std::array<char, 48> text_{};
    std::size_t size_ = 0;
};

inline std::string number_text(double number) {
    return std::string(number_spelling(number).view());
}

} // namespace cli
