#pragma once

#include <dialex/support/text.hpp>

#include <array>
#include <cstddef>
#include <string_view>

namespace dialex::detail {

/// Unlike American Soundex, this lets H and W separate two letters of one sound.
constexpr std::array<char, 4> sound_code(std::string_view text) noexcept {
    constexpr std::string_view sounds_of_a_to_z = "01230120022455012623010202";
    std::array<char, 4> code{'0', '0', '0', '0'};
    std::size_t size = 0;
    char previous = '0';
    for (std::size_t i = 0; i < text.size() && size < code.size(); ++i) {
        if (!is_letter(text[i])) {
            continue;
        }
        const char letter = to_upper(text[i]);
        const char sound = sounds_of_a_to_z[static_cast<std::size_t>(letter - 'A')];
        if (size == 0) {
            code[size++] = letter;
        } else if (sound != '0' && sound != previous) {
            code[size++] = sound;
        }
        previous = sound;
    }
    return code;
}

} // namespace dialex::detail
