#pragma once

#include <dialex/mvbasic/options.hpp>
#include <dialex/rows/lanes.hpp>
#include <dialex/support/masked_bytes.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/values/numbers/short_decimal.hpp>

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string_view>

/// Numeric texts as short decimals.
namespace dialex::mvbasic::detail {

/// The most bytes in one. With its point read as a digit, it is still exact in a double.
inline constexpr std::size_t longest_short_text = 15;

/// For a text that `read_plain_decimal` takes.
constexpr double short_of_text(std::string_view text, double if_empty) noexcept {
    decimal plain;
    return text.empty()                                                           ? if_empty
           : text.size() <= longest_short_text && read_plain_decimal(text, plain) ? short_of(plain)
                                                                                  : not_a_number;
}

/// The AVX-512 form of `short_of_text`. All but the loads is done for several texts at once.
class numeric_text_lanes;

#if DIALEX_DETAIL_HAS_AVX
class numeric_text_lanes {
public:
    template <class Plain, class Result>
    static void run(const mask_word* guard, void* out, const std::string_view* texts,
                    const double* if_empty) {
        for (std::size_t first = 0; first < lanes; first += count) {
            if (const mask_word wanted = guard[first / count]; wanted != 0) {
                numeric_text_lanes some;
                some.load(wanted, texts + first);
                some.read_digits();
                some.finish(if_empty + first, static_cast<double*>(out) + first);
            }
        }
    }

private:
    static constexpr std::size_t count = 64;
    static constexpr std::size_t width = sizeof(byte_vector);

    /// A text that is too long becomes one NUL.
    DIALEX_DETAIL_AVX512 void load(mask_word wanted, const std::string_view* texts) noexcept {
        for (; wanted != 0; wanted &= wanted - 1) {
            const auto lane = static_cast<std::size_t>(std::countr_zero(wanted));
            const std::size_t size = texts[lane].size();
            if (size - 1 >= longest_short_text) [[unlikely]] {
                present_[lane] = size == 0 ? 0 : 1;
                continue;
            }
            const auto start = reinterpret_cast<std::uintptr_t>(texts[lane].data()) + size - width;
            const auto present = static_cast<std::uint16_t>(0xFFFF'0000U >> size);
            // NOLINTNEXTLINE(performance-no-int-to-ptr): no byte before the text is read
            const byte_vector bytes = x86::load_16(reinterpret_cast<const char*>(start), present);
            std::memcpy(texts_ + 2 * lane, &bytes, width);
            present_[lane] = present;
        }
    }

    /// Digits are joined in pairs, fours and eights. Any other byte counts as a zero.
    DIALEX_DETAIL_AVX512 void read_digits() noexcept {
        using bytes = x86::bytes32;
        using small_numbers = vector_of<unsigned char, sizeof(bytes)>;
        using x86::ints;
        using x86::shorts;
        for (std::size_t lane = 0; lane < count; lane += 2) {
            bytes two;
            std::memcpy(&two, texts_ + 2 * lane, sizeof two);
            const small_numbers values = reinterpret_cast<small_numbers>(two) - '0';
            const auto is_digit = reinterpret_cast<bytes>(values < 10);
            const int found[]{x86::top_bits(is_digit),
                              x86::top_bits(reinterpret_cast<bytes>(two == '.')),
                              x86::top_bits(reinterpret_cast<bytes>(two == '-'))};
            std::memcpy(digits_ + lane, found, sizeof(int));
            std::memcpy(points_ + lane, found + 1, sizeof(int));
            std::memcpy(minuses_ + lane, found + 2, sizeof(int));
            const shorts pairs = x86::join_pairs(reinterpret_cast<bytes>(values) & is_digit,
                                                 reinterpret_cast<bytes>(shorts{} + (10 | 1 << 8)));
            const ints fours =
                x86::join_pairs(pairs, reinterpret_cast<shorts>(ints{} + (100 | 1 << 16)));
            const ints eights = x86::join_pairs(
                x86::narrowed(fours), reinterpret_cast<shorts>(ints{} + (10'000 | 1 << 16)));
            const auto both = x86::lanes_at<0, 1, 4, 5>(eights, eights);
            std::memcpy(eights_ + lane, &both, sizeof both);
        }
    }

    DIALEX_DETAIL_AVX512 DIALEX_DETAIL_VECTORISED [[DIALEX_DETAIL_FLATTEN]] void
    finish(const double* if_empty, double* DIALEX_DETAIL_RESTRICT out) const noexcept {
        for (std::size_t lane = 0; lane < count; ++lane) {
            out[lane] = number_in(lane, if_empty[lane]);
        }
    }

    [[nodiscard]] double number_in(std::size_t lane, double if_empty) const noexcept {
        const std::uint64_t present = present_[lane];
        const std::uint64_t digits = digits_[lane];
        const std::uint64_t point = points_[lane];
        const std::uint64_t minus = minuses_[lane] & present & (0 - present);
        const bool is_plain = both_hold(
            (((digits | point | minus) ^ present) | (point & (point - 1))) == 0, digits != 0);
        const double joined = static_cast<double>(eights_[lane] & 0xFFFF'FFFFU) * 1e8 +
                              static_cast<double>(eights_[lane] >> 32U);
        // The point's bit says how many bytes follow it, by its exponent as a double.
        const std::uint64_t places = (to_bits(0x1p15) - to_bits(static_cast<double>(point))) /
                                         hidden_bit * short_decimal::place &
                                     word_of(point != 0);
        const double unit = short_decimal::scale_for(places);
        const double before_point =
            pick(point != 0, whole_part_in_lanes(joined / (10 * unit)), 0.0);
        const double size = short_decimal{joined - 9 * before_point * unit, places}.packed();
        return pick(present == 0, if_empty, number_if(is_plain, pick(minus != 0, -size, size)));
    }

    /// Each text ends its 16 bytes.
    alignas(64) std::uint64_t texts_[2 * count]{};
    /// The number that its first eight bytes make, and above that the number of its last eight.
    std::uint64_t eights_[count];
    /// For each text, a bit for each of those bytes that is such.
    std::uint16_t present_[count]{};
    std::uint16_t digits_[count];
    std::uint16_t points_[count];
    std::uint16_t minuses_[count];
};
#endif

} // namespace dialex::mvbasic::detail
