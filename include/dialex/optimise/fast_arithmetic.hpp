#pragma once

#include <dialex/check/rules/ieee.hpp>
#include <dialex/support/branchless.hpp>
#include <dialex/support/math.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/syntax/operators.hpp>

#include <bit>
#include <cstddef>
#include <cstdint>

namespace dialex::detail {

/// What becomes of a result that is not finite.
enum class treatment : std::uint8_t {
    /// It goes on as it is, and a later operation will be seen to have met it.
    none,
    to_nan,
    give_up,
};

/// An IEEE operation between a running result and one more operand, on either side of it.
enum class form : std::uint8_t { add, multiply, subtract, divide, subtract_from, divide_into };
inline constexpr std::size_t form_count = 6;

constexpr form form_of(op operation, bool result_is_right) noexcept {
    switch (operation) {
    case op::add: return form::add;
    case op::multiply: return form::multiply;
    case op::subtract: return result_is_right ? form::subtract_from : form::subtract;
    default: return result_is_right ? form::divide_into : form::divide;
    }
}

/// Dividing by an infinity would give zero and so hide it. A finite divisor is unchanged.
[[DIALEX_DETAIL_INLINE]] constexpr double contagious(double divisor) noexcept {
    return divisor + (divisor - divisor); // NOLINT(misc-redundant-expression)
}

/// Not finite whenever either operand is not. A `KnownFinite` operand needs no care.
template <form Form, bool KnownFinite = false>
[[DIALEX_DETAIL_INLINE]] constexpr double advance(double result, double other) noexcept {
    if constexpr (Form == form::add) {
        return compute<op::add>(result, other);
    } else if constexpr (Form == form::multiply) {
        return compute<op::multiply>(result, other);
    } else if constexpr (Form == form::subtract) {
        return compute<op::subtract>(result, other);
    } else if constexpr (Form == form::subtract_from) {
        return compute<op::subtract>(other, result);
    } else if constexpr (Form == form::divide) {
        return compute<op::divide>(result, KnownFinite ? other : contagious(other));
    } else {
        return compute<op::divide>(other, contagious(result));
    }
}

/// The treatment `to_nan`.
[[DIALEX_DETAIL_INLINE]] constexpr double finite_or_nan(double x) noexcept {
    // A branch would mispredict on data with gaps.
    return pick(is_finite(x), x, not_a_number);
}

/// Bits to be gathered with `|`, which then say whether every number was finite.
[[DIALEX_DETAIL_INLINE]] constexpr std::uint64_t taint_of(double x) noexcept {
    return std::bit_cast<std::uint64_t>(x - x); // NOLINT(misc-redundant-expression)
}

/// The difference was a zero of either sign, and not NaN.
[[DIALEX_DETAIL_INLINE]] constexpr bool is_untainted(std::uint64_t taint) noexcept {
    return taint << 1 == 0;
}

} // namespace dialex::detail
