#pragma once

#include <array>
#include <cstdint>

namespace dialex::mvbasic::detail {

/// An everyday output code or format, parsed, in eight bytes that can travel as a double. Other
/// codes are of the kind `none`.
struct quick_code {
    enum class kinds : std::uint8_t { none, amount, date };

    kinds kind = kinds::none;
    /// An amount's padding, or what stands between the parts of a date.
    char filler = ' ';
    /// An amount is multiplied by ten to this power.
    std::int8_t power = 0;
    /// The width that an amount is padded to, or 0.
    std::uint8_t width = 0;
    /// An amount's flags `,`, `$` and `R`, each in its place. Or a date's parts in order: D, M, Y,
    /// and N for the month in three letters. NUL where there is none.
    std::array<char, 3> letters{};
    /// An amount's decimals, or the digits of the year.
    std::uint8_t digits = 0;
};

} // namespace dialex::mvbasic::detail
