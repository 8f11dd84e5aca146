#pragma once

#include <dialex/advantage/options.hpp>
#include <dialex/support/math.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/values/error.hpp>

namespace dialex::advantage::detail {

[[noreturn, DIALEX_DETAIL_COLD, DIALEX_DETAIL_NOINLINE]] inline void
fail_not_finite(double number) {
    if (is_nan(number)) {
        fail(error_kind::illegal_value, "the value is not a number");
    }
    fail(error_kind::overflow, "the number is too large");
}

/// `number`, unless it is infinite (`overflow`) or a NaN (`illegal_value`).
constexpr double finite(double number) {
    if (!is_finite(number)) [[unlikely]] {
        fail_not_finite(number);
    }
    return number;
}

} // namespace dialex::advantage::detail
