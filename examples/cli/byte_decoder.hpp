#pragma once

#include "byte_buffer.hpp"
#include "charset.hpp"

#include <array>
#include <cstddef>
#include <cstring>
#include <optional>
#include <string>
#include <string_view>

namespace cli {

/// Converts to UTF-8 by a table, which is several times as quick as iconv.
class byte_decoder {
public:
    /// Nothing unless each byte is a character, or is invalid, whatever stands beside it.
    static std::optional<byte_decoder> like(const converter& decoder) {
        byte_decoder made;
        for (std::size_t byte = 0; byte < made.letters_.size(); ++byte) {
            const char alone = static_cast<char>(byte);
            std::string_view rest(&alone, 1);
            std::string letter;
            std::string held_back;
            const converter::stop result = decoder.convert(rest, letter);
            decoder.finish(held_back);
            if (result == converter::stop::incomplete || !held_back.empty() || letter.size() > 3 ||
                letter.empty() == (result == converter::stop::done)) {
                return std::nullopt;
            }
            made.letters_[byte][3] = static_cast<char>(letter.copy(made.letters_[byte].data(), 3));
        }
        return made;
    }

    /// As `converter::convert`.
    void convert(std::string_view& text, byte_buffer& out) const {
        char* to = out.room(3 * text.size() + 1);
        const char* from = text.data();
        for (const char* const end = from + text.size(); from != end; ++from) {
            const std::array<char, 4>& letter = letters_[static_cast<unsigned char>(*from)];
            const auto size = static_cast<unsigned char>(letter[3]);
            if (size == 0) {
                break;
            }
            std::memcpy(to, letter.data(), letter.size());
            to += size;
        }
        out.end_at(to);
        text.remove_prefix(static_cast<std::size_t>(from - text.data()));
    }

private:
    /// Up to three bytes, and their count.
    std::array<std::array<char, 4>, 256> letters_{};
};

} // namespace cli
