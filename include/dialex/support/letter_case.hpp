#pragma once

#include <dialex/support/byte_words.hpp>
#include <dialex/support/math.hpp>
#include <dialex/support/platform.hpp>

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string_view>
#include <type_traits>

/// Changing the case of A-Z, many bytes at a time.
namespace dialex::detail {

/// Each byte of the value is the first of the 26 letters that change.
enum class case_change : std::uint64_t {
    none = 0,
    to_upper = 'a' * in_each_byte,
    to_lower = 'A' * in_each_byte,
};

/// A change as the number that rules pass, and back.
constexpr double number_for(case_change change) noexcept {
    return from_bits(static_cast<std::uint64_t>(change));
}
constexpr case_change change_in(double number) noexcept {
    return static_cast<case_change>(to_bits(number));
}

/// Eight bytes. Here and below, `change` is not `none`.
constexpr std::uint64_t word_in_case(std::uint64_t word, case_change change) noexcept {
    constexpr std::uint64_t tops = 0x80 * in_each_byte;
    const std::uint64_t from_first = (word | tops) - static_cast<std::uint64_t>(change);
    const std::uint64_t past_last = (from_first | tops) - 26 * in_each_byte;
    return word ^ (from_first & ~past_last & ~word & tops) >> 2U;
}

constexpr unsigned char byte_in_case(unsigned char byte, case_change change) noexcept {
    const auto from_first = static_cast<unsigned char>(byte - static_cast<unsigned char>(change));
    return static_cast<unsigned char>(byte ^ (from_first < 26 ? 0x20 : 0));
}

/// For a vector of unsigned bytes.
template <class Bytes>
[[DIALEX_DETAIL_INLINE]] inline void change_case_of(Bytes& bytes, case_change change) noexcept {
    if constexpr (has_vector_operators) {
        const Bytes from_first = bytes - static_cast<unsigned char>(change);
        bytes ^= reinterpret_cast<Bytes>(from_first < 26) & 0x20;
    } else {
        for (unsigned char& each : bytes) {
            each = byte_in_case(each, change);
        }
    }
}

/// Copies `text` to `to`, which it must not overlap.
constexpr void copy_in_case(std::string_view text, char* to, case_change change) noexcept {
    using unsigned_bytes = vector_of<unsigned char, 16>;
    const std::size_t size = text.size();
    if (std::is_constant_evaluated() || size < 4) {
        for (std::size_t i = 0; i < size; ++i) {
            to[i] = static_cast<char>(byte_in_case(static_cast<unsigned char>(text[i]), change));
        }
    } else if (size <= 16) {
        const quarters cover(size);
        auto bytes = std::bit_cast<unsigned_bytes>(cover.load(text.data()));
        change_case_of(bytes, change);
        cover.store(std::bit_cast<quarter_vector>(bytes), to);
    } else {
        for (std::size_t done = 0; done < size; done += 16) {
            const std::size_t at = done < size - 16 ? done : size - 16;
            auto bytes = load_word<unsigned_bytes>(text.data() + at);
            change_case_of(bytes, change);
            std::memcpy(to + at, &bytes, sizeof bytes);
        }
    }
}

} // namespace dialex::detail
