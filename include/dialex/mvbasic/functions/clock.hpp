#pragma once

#include <dialex/dsl/define.hpp>
#include <dialex/mvbasic/codes/conversion_code.hpp>
#include <dialex/mvbasic/functions/bits.hpp>
#include <dialex/mvbasic/options.hpp>
#include <dialex/values/cells/multivalue.hpp>
#include <dialex/values/decimal.hpp>

#include <cstdint>
#include <string_view>

/// The functions that ask the `environment`.
namespace dialex::mvbasic {

/// Today's day number.
inline constexpr auto date = define<"DATE", effect::reads_clock>(
    [](context ctx) { return decimal(detail::day_number_of(ctx.local_time().date)); });

/// The seconds since midnight, to the millisecond.
inline constexpr auto time = define<"TIME", effect::reads_clock>(
    [](context ctx) { return detail::seconds_of(ctx.local_time().time); });

/// Such as "09:24:58 15 Oct 2012".
inline constexpr auto timedate = define<"TIMEDATE", effect::reads_clock>([](context ctx) {
    detail::builder out(ctx);
    const auto write = [&](decimal count, std::string_view code) {
        detail::conversion_code(code).write(out, ctx, detail::decimal_text(count).view(),
                                            detail::direction::output);
    };
    write(detail::seconds_of(ctx.local_time().time), "MTS");
    out.append(' ');
    write(detail::day_number_of(ctx.local_time().date), "DL");
    return out.finish();
});

/// A whole number from 0 to one less than the magnitude of n.
inline constexpr auto rnd = define<"RND", effect::any>([](context ctx, decimal n) {
    const detail::uint128 count = detail::bits_of(detail::decimal_magnitude(n));
    return decimal(static_cast<std::int64_t>(count * ctx.random_bits() >> 64U));
});

namespace detail {
using clock_functions = rules<date, time, timedate, rnd>;
} // namespace detail

} // namespace dialex::mvbasic
