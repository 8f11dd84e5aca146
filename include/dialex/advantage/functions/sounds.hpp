#pragma once

#include <dialex/advantage/options.hpp>
#include <dialex/dsl/define.hpp>
#include <dialex/support/soundex.hpp>

#include <cstddef>
#include <string_view>

namespace dialex::advantage {

/// The first letter and three digits for the sounds after it, or "0000".
inline constexpr auto soundex = define<"SOUNDEX">([](context work, std::string_view text) {
    const auto code = detail::sound_code(text);
    return work.copy({code.data(), code.size()});
});

/// The count of positions, 0 to 4, at which two SOUNDEX codes agree.
inline constexpr auto difference =
    define<"DIFFERENCE">([](std::string_view a, std::string_view b) noexcept {
        const auto one = detail::sound_code(a);
        const auto other = detail::sound_code(b);
        double agreed = 0;
        for (std::size_t i = 0; i < one.size(); ++i) {
            agreed += one[i] == other[i] ? 1 : 0;
        }
        return agreed;
    });

namespace detail {
using sound_functions = rules<soundex, difference>;
} // namespace detail

} // namespace dialex::advantage
