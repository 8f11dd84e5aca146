#pragma once

#include <dialex/dsl/define.hpp>
#include <dialex/mvbasic/checker.hpp>
#include <dialex/mvbasic/numbers.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/support/trigonometry.hpp>
#include <dialex/values/decimal.hpp>

/// Trigonometry, in radians and to 15 digits.
namespace dialex::mvbasic {
namespace detail {

[[DIALEX_DETAIL_COLD]] constexpr operand in_radians(checker& dialect, const callee& called,
                                                    operands arguments) {
    if (dialect.settings().emulation != emulation::cache) {
        dialect.steps.warn((words() << called.name << " works in radians here, but in degrees on "
                                    << "other MultiValue systems")
                               .view());
    }
    return dialect.call_own(called, arguments);
}

template <double (*Function)(double, angle_unit)>
struct circular_function {
    constexpr decimal operator()(decimal n) const {
        const double result = Function(n.to_double(), angle_unit::radians);
        if (is_nan(result)) {
            fail(error_kind::illegal_value, "ASIN and ACOS need a number from -1 to 1");
        }
        return to_decimal_of_15_digits(result);
    }
};

template <fixed_string Name, double (*Function)(double, angle_unit)>
constexpr auto define_circular() noexcept {
    return define_form<Name, in_radians>(circular_function<Function>{});
}

} // namespace detail

inline constexpr auto sin = detail::define_circular<"SIN", detail::sine>();
inline constexpr auto cos = detail::define_circular<"COS", detail::cosine>();
inline constexpr auto tan = detail::define_circular<"TAN", detail::tangent>();
inline constexpr auto asin = detail::define_circular<"ASIN", detail::arc_sine>();
inline constexpr auto acos = detail::define_circular<"ACOS", detail::arc_cosine>();
inline constexpr auto atan = detail::define_circular<"ATAN", detail::arc_tangent>();

namespace detail {
using angle_functions = rules<sin, cos, tan, asin, acos, atan>;
} // namespace detail

} // namespace dialex::mvbasic
