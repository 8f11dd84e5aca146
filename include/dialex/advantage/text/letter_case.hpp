#pragma once

#include <dialex/advantage/options.hpp>
#include <dialex/support/name_folding.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/support/text.hpp>
#include <dialex/values/evaluation/text_builder.hpp>

#include <array>
#include <string_view>

namespace dialex::advantage::detail {

/// Of the names of fields and tables.
constexpr name_folding folding_of(const options& settings) noexcept {
    return is_none(settings.collation) ? name_folding{true}
                                       : name_folding{true, settings.collation->upper};
}

constexpr std::string_view translate(context work, std::string_view text,
                                     const std::array<unsigned char, 256>& table) {
    return map_bytes(work, text, [&](char c) { return static_cast<char>(table[byte_of(c)]); });
}

constexpr char upper_case(const options& settings, char c) noexcept {
    const collation* const letters = settings.collation;
    return is_none(letters) ? to_upper(c) : static_cast<char>(letters->upper[byte_of(c)]);
}

constexpr std::string_view upper_case(context work, std::string_view text) {
    if (const collation* const letters = work.options().collation; !is_none(letters)) {
        return translate(work, text, letters->upper);
    }
    return in_case(work, text, case_change::to_upper);
}

constexpr std::string_view lower_case(context work, std::string_view text) {
    if (const collation* const letters = work.options().collation; !is_none(letters)) {
        return translate(work, text, letters->lower);
    }
    return in_case(work, text, case_change::to_lower);
}

} // namespace dialex::advantage::detail
