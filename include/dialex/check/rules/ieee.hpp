#pragma once

#include <dialex/support/platform.hpp>
#include <dialex/syntax/operators.hpp>

#include <type_traits>

/// Overloads that are one IEEE operation. A policy picks among them; because they say what they
/// are (`ieee`), the run-time evaluators can fuse them and keep their operands in registers.
namespace dialex::detail {

template <op Operation>
[[DIALEX_DETAIL_INLINE]] constexpr double compute(double a, double b) noexcept {
    if constexpr (Operation == op::add) {
        return a + b;
    } else if constexpr (Operation == op::subtract) {
        return a - b;
    } else if constexpr (Operation == op::multiply) {
        return a * b;
    } else {
        static_assert(Operation == op::divide);
        return a / b;
    }
}

/// `+ - * /`. A finite result stands. `Settle` is given every result, with the operation and its
/// right operand, and must either turn all the others into NaN or, if not noexcept, fail on them.
template <op Operation, auto Settle>
struct ieee_arithmetic {
    static constexpr op ieee = Operation;

    constexpr double operator()(double a, double b) const
        noexcept(noexcept(Settle(Operation, a, b))) {
        // Constant evaluation refuses to divide by zero.
        if (Operation == op::divide && std::is_constant_evaluated() && b == 0) {
            return Settle(Operation, not_a_number, b);
        }
        return Settle(Operation, compute<Operation>(a, b), b);
    }
};

/// A number as it is, put through the same `Settle`.
template <auto Settle>
struct ieee_identity {
    static constexpr op ieee = op::unary_plus;

    constexpr double operator()(double a) const noexcept(noexcept(Settle(ieee, a, a))) {
        return Settle(ieee, a, a);
    }
};

template <op Relation>
struct ieee_comparison {
    static constexpr op ieee = Relation;

    constexpr bool operator()(double a, double b) const noexcept { return related<Relation>(a, b); }
};

} // namespace dialex::detail
