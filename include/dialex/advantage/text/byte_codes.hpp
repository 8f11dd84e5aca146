#pragma once

#include <dialex/advantage/options.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/support/text.hpp>
#include <dialex/values/error.hpp>

#include <cstddef>
#include <cstdint>
#include <string_view>

/// Hexadecimal and Base64, which differ only in how many bits a character carries.
namespace dialex::advantage::detail {

struct byte_code {
    unsigned bits;
    /// The text is padded with `=` to a multiple of this.
    std::size_t group;
    std::string_view alphabet;
};

inline constexpr byte_code upper_hex{4, 1, "0123456789ABCDEF"};
inline constexpr byte_code lower_hex{4, 1, "0123456789abcdef"};
inline constexpr byte_code base64{
    6, 4, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"};
inline constexpr byte_code url_base64{
    6, 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_"};

/// Regroups bits, first in first out.
class bit_queue {
public:
    constexpr void push(std::size_t bits, unsigned count) noexcept {
        bits_ = bits_ << count | bits;
        size_ += count;
    }
    constexpr std::size_t pop(unsigned count) noexcept {
        size_ -= count;
        return bits_ >> size_ & ((std::size_t{1} << count) - 1);
    }
    [[nodiscard]] constexpr unsigned size() const noexcept { return size_; }

private:
    std::size_t bits_ = 0;
    unsigned size_ = 0;
};

[[DIALEX_DETAIL_NOINLINE]] constexpr std::string_view
encode_bytes(context work, std::string_view bytes, const byte_code& code) {
    const std::size_t used = (bytes.size() * 8 + code.bits - 1) / code.bits;
    const std::size_t size = (used + code.group - 1) / code.group * code.group;
    char* const start = work.allocate(size);
    bit_queue queue;
    for (std::size_t i = 0, next = 0; i < size; ++i) {
        if (queue.size() < code.bits) {
            queue.push(next < bytes.size() ? byte_of(bytes[next++]) : 0, 8);
        }
        const char c = code.alphabet[queue.pop(code.bits)];
        start[i] = i < used ? c : '=';
    }
    return {start, size};
}

/// Spaces are skipped, and an odd digit is the high half of a last byte.
[[DIALEX_DETAIL_NOINLINE]] constexpr std::string_view decode_hex(context work,
                                                                 std::string_view text) {
    std::size_t count = 0;
    for (const char c : text) {
        count += c == ' ' ? 0 : 1;
    }
    const std::size_t size = (count + 1) / 2;
    char* const start = work.allocate(size);
    std::size_t done = 0;
    for (const char c : text) {
        if (c == ' ') {
            continue;
        }
        const std::size_t digit = find_byte(upper_hex.alphabet, to_upper(c));
        if (digit == npos) {
            fail(error_kind::illegal_value, "the text may hold only hexadecimal digits and spaces");
        }
        char& byte = start[done / 2];
        byte = static_cast<char>(done++ % 2 == 0 ? digit << 4U : byte_of(byte) | digit);
    }
    return {start, size};
}

[[DIALEX_DETAIL_NOINLINE]] constexpr std::string_view decode_base64(context work,
                                                                    std::string_view text) {
    text = without_trailing(text);
    const std::string_view digits = without_trailing(text, '=');
    if (text.size() % base64.group != 0 || text.size() - digits.size() > 2) {
        fail(error_kind::illegal_value, "Base64 text must come in whole groups of four characters");
    }
    const std::size_t size = digits.size() * base64.bits / 8;
    char* const start = work.allocate(size);
    char* to = start;
    bit_queue queue;
    for (const char c : digits) {
        const std::size_t digit = find_byte(base64.alphabet, c);
        if (digit == npos) {
            fail(error_kind::illegal_value, "the text holds a character that is not Base64");
        }
        queue.push(digit, base64.bits);
        if (queue.size() >= 8) {
            *to++ = static_cast<char>(queue.pop(8));
        }
    }
    return {start, size};
}

} // namespace dialex::advantage::detail
