#pragma once

#include <dialex/support/text.hpp>
#include <dialex/syntax/operators.hpp>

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

template <op Relation>
struct natural_comparison<Relation, std::string_view> {
    constexpr bool operator()(std::string_view a, std::string_view b) const noexcept {
        return related_bytes<Relation>(a, b);
    }
};

} // namespace dialex::detail
