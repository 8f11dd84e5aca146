#pragma once

#include <dialex/support/platform.hpp>
#include <dialex/values/calendar.hpp>
#include <dialex/values/error.hpp>

#include <cstdint>
#include <ctime>
#include <optional>

namespace dialex {

/// The clock and the random source. The defaults ask the system; a host overrides what it needs
/// and points the `environment` option at an object that outlives its programs. A program shared
/// between threads calls these from each of them.
class environment {
public:
    constexpr environment() = default;
    constexpr environment(const environment&) = default;
    constexpr environment& operator=(const environment&) = default;
    virtual ~environment() = default;

    [[nodiscard]] virtual timestamp utc_time() const {
        return timestamp::from_unix_milliseconds(detail::os::unix_milliseconds());
    }

    [[nodiscard]] virtual timestamp local_time() const {
        const std::int64_t now = detail::os::unix_milliseconds();
        const std::optional<std::tm> local = detail::os::local_parts(now / 1000);
        if (!local) {
            fail(error_kind::illegal_value, "the system cannot tell the local time");
        }
        const int second = local->tm_sec < 60 ? local->tm_sec : 59;
        const int seconds = (local->tm_hour * 60 + local->tm_min) * 60 + second;
        return {calendar_date::from_parts(local->tm_year + 1900, local->tm_mon + 1, local->tm_mday),
                {seconds * 1000 + static_cast<int>(now % 1000)}};
    }

    /// 64 uniformly random bits.
    [[nodiscard]] virtual std::uint64_t random_bits() const {
        const std::optional<std::uint64_t> bits = detail::os::random_bits();
        if (!bits) {
            fail(error_kind::illegal_value, "the system has no source of random numbers");
        }
        return *bits;
    }
};

} // namespace dialex
