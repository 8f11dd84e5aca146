#pragma once

#include <dialex/values/calendar.hpp>
#include <dialex/values/error.hpp>

#include <cstdint>
#include <ctime>

#include <sys/random.h>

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
        return timestamp::from_unix_milliseconds(unix_milliseconds());
    }

    [[nodiscard]] virtual timestamp local_time() const {
        const std::int64_t now = unix_milliseconds();
        const auto seconds = static_cast<std::time_t>(now / 1000);
        std::tm local{};
        ::localtime_r(&seconds, &local);
        return timestamp::from_unix_milliseconds(now + std::int64_t{local.tm_gmtoff} * 1000);
    }

    /// 64 uniformly random bits.
    [[nodiscard]] virtual std::uint64_t random_bits() const {
        std::uint64_t bits = 0;
        if (::getentropy(&bits, sizeof bits) != 0) {
            fail(error_kind::illegal_value, "the system has no source of random numbers");
        }
        return bits;
    }

private:
    static std::int64_t unix_milliseconds() noexcept {
        std::timespec now{};
        static_cast<void>(std::timespec_get(&now, TIME_UTC));
        return std::int64_t{now.tv_sec} * 1000 + now.tv_nsec / 1'000'000;
    }
};

} // namespace dialex
