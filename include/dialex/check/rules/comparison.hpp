#pragma once

#include <dialex/support/text.hpp>
#include <dialex/syntax/operators.hpp>
#include <dialex/values/calendar.hpp>

#include <cstdint>
#include <string_view>

namespace dialex::detail {

/// By unsigned byte, a proper prefix being smaller.
template <op Relation>
constexpr bool related_bytes(std::string_view a, std::string_view b) noexcept {
    if constexpr (Relation < op::less) {
        return same_bytes(a, b) != (Relation == op::not_equal);
    } else {
        return related<Relation>(compare_bytes(a, b), 0);
    }
}

/// The overload that compares by a type's own operators.
template <op Relation, class T>
struct natural_comparison {
    constexpr bool operator()(T a, T b) const noexcept { return related<Relation>(a, b); }
};

/// As one number, which needs no branch.
template <op Relation>
struct natural_comparison<Relation, timestamp> {
    static constexpr std::int64_t key_of(timestamp moment) noexcept {
        const auto time = static_cast<std::uint32_t>(moment.time.milliseconds) ^ 0x8000'0000U;
        return std::int64_t{moment.date.julian_day} << 32 | time;
    }

    constexpr bool operator()(timestamp a, timestamp b) const noexcept {
        return related<Relation>(key_of(a), key_of(b));
    }
};

template <op Relation>
struct natural_comparison<Relation, std::string_view> {
    constexpr bool operator()(std::string_view a, std::string_view b) const noexcept {
        return related_bytes<Relation>(a, b);
    }
};

} // namespace dialex::detail
