#pragma once

#include <dialex/mvbasic/arrays/marks.hpp>
#include <dialex/mvbasic/text/pattern_items.hpp>
#include <dialex/mvbasic/text/pieces.hpp>

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <string_view>
#include <type_traits>

namespace dialex::mvbasic::detail {

/// A short MATCH pattern, prepared to take one step for each byte of a text. A bit stands for each
/// byte that an item may take, and for the start of each alternative; it is set while the text so
/// far can end there. It travels as bytes.
class pattern_automaton {
public:
    static constexpr std::size_t longest_pattern = 128;
    static constexpr std::size_t size = (256 + 4) * sizeof(std::uint64_t);

    /// Fills `size` bytes. False if the pattern needs too many bits, or negates a longer text.
    static constexpr bool prepare(std::string_view pattern, char* to) noexcept {
        draft made;
        bool fits = pattern.size() <= longest_pattern;
        for (std::size_t begin = 0; fits && begin <= pattern.size();) {
            const std::string_view rest = skip_bytes(pattern, begin);
            const std::string_view one = first_bytes(rest, find_byte(rest, value_mark));
            fits = made.add_alternative(one);
            begin += one.size() + 1;
        }
        for (std::size_t i = 0; i < first_bits; ++i) {
            made.words[i] ^= made.by_set[byte_set_of(static_cast<char>(i))];
        }
        for (const std::uint64_t each : made.words) {
            for (const char c : std::bit_cast<word_bytes>(each)) {
                *to++ = c;
            }
        }
        return fits;
    }

    static constexpr bool matches(const char* prepared, std::string_view text) noexcept {
        const std::uint64_t optional = word_at(prepared, optional_bits);
        const std::uint64_t repeated = word_at(prepared, repeated_bits);
        // The carry of a sum runs through the optional bits that follow one that is set.
        const auto with_skips = [optional](std::uint64_t reached) {
            const std::uint64_t next = reached << 1U & optional;
            return reached | ((((next + optional) ^ optional) | next) & optional);
        };
        std::uint64_t reached = with_skips(word_at(prepared, first_bits));
        for (const char c : text) {
            reached = (reached << 1U | (reached & repeated)) & word_at(prepared, byte_of(c));
            reached = optional == 0 ? reached : with_skips(reached);
        }
        return (reached & word_at(prepared, last_bits)) != 0;
    }

private:
    using word_bytes = std::array<char, sizeof(std::uint64_t)>;

    /// The words after those that say which bits take each byte.
    enum : std::size_t { first_bits = 256, last_bits, optional_bits, repeated_bits };

    struct draft {
        std::array<std::uint64_t, size / sizeof(std::uint64_t)> words{};
        /// The bits that take each set of bytes. Until these are applied, `words` has the
        /// exceptions.
        std::array<std::uint64_t, all_bytes> by_set{};
        /// The bit to use next, or 0 when none is left.
        std::uint64_t next = 1;

        constexpr bool add_alternative(std::string_view pattern) noexcept {
            words[first_bits] |= next;
            next <<= 1U;
            for (pattern_reader reader(pattern); !reader.done();) {
                const pattern_item item = reader.next();
                if (item.negated && item.fewest != 1) {
                    return false;
                }
                const bool repeats = item.most == npos;
                for (std::size_t i = 0; next != 0 && i < (repeats ? 1 : item.most); ++i) {
                    add_byte(item, i);
                    words[optional_bits] |= i >= item.fewest ? next : 0;
                    words[repeated_bits] |= repeats ? next : 0;
                    next <<= 1U;
                }
            }
            words[last_bits] |= next >> 1U;
            return next != 0;
        }

        constexpr void add_byte(const pattern_item& item, std::size_t nth) noexcept {
            if (item.literal) {
                words[byte_of((*item.literal)[nth])] ^= next;
            }
            for (const unsigned set : {digit_bytes, letter_bytes, other_bytes}) {
                by_set[set] |=
                    (!item.literal || item.negated) && (item.bytes & set) != 0 ? next : 0;
            }
        }
    };

    static constexpr std::uint64_t word_at(const char* prepared, std::size_t index) noexcept {
        const char* const at = prepared + index * sizeof(std::uint64_t);
        if (!std::is_constant_evaluated()) {
            return load_word<std::uint64_t>(at);
        }
        word_bytes bytes{};
        copy_bytes({at, bytes.size()}, bytes.data());
        return std::bit_cast<std::uint64_t>(bytes);
    }
};

} // namespace dialex::mvbasic::detail
