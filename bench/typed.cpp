// The typed paths, and hand-written C++ that makes the same checks.

#include "engines.hpp"

#include <dialex/advantage/dsl.hpp>

#include <cmath>
#include <stdexcept>

namespace bench {
namespace {

namespace adv = dialex::advantage;
using dialex::field;

[[noreturn, gnu::cold, gnu::noinline]] void refuse(const char* why) {
    throw std::domain_error(why);
}

inline double finite(double x) {
    if (!std::isfinite(x)) {
        refuse("overflow");
    }
    return x;
}

inline double divide(double a, double b) {
    if (b == 0) {
        refuse("division by zero");
    }
    return finite(a / b);
}

template <bool IsFilter, class Program>
[[gnu::always_inline]] inline auto result(const Program& program, const record& row) {
    if constexpr (IsFilter) {
        return program.test(row);
    } else {
        return program.number(row);
    }
}

} // namespace

// Each program is a constant, as users write it.
#define TYPED_PASS(is_filter, ...)                                                                 \
    [](const table& data, answers& out) {                                                          \
        static constexpr auto program = __VA_ARGS__;                                               \
        each_row(data.rows, out,                                                                   \
                 [](const record& row) { return result<is_filter>(program, row); });               \
    }

std::span<const typed_passes> typed() {
    static const typed_passes all[]{
#define WORKLOAD(family, is_filter, advantage, micromine, muparser, sql, lua, dsl, checked, plain) \
    {[](const table& data, answers& out) {                                                         \
         each_row(data.rows, out, [](const record& r) { return checked; });                        \
     },                                                                                            \
     TYPED_PASS(is_filter, adv::compile<record>(dsl)),                                             \
     TYPED_PASS(is_filter, adv::compile<record, advantage>())},
#include "workloads.inc"
#undef WORKLOAD
    };
    return all;
}

} // namespace bench
