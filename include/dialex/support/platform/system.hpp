#pragma once

#include <dialex/support/platform/target.hpp>

#include <cerrno>
#include <climits>
#include <cstdint>
#include <cstdio>
#include <ctime>
#include <optional>

// Windows' calls are those of its C library, so no user gets <windows.h>.
#if defined(_WIN32) && !defined(DIALEX_DETAIL_STANDARD_ONLY)
#define DIALEX_DETAIL_HAS_WINDOWS 1
#include <fcntl.h>
#include <io.h>
#include <share.h>
#else
#define DIALEX_DETAIL_HAS_WINDOWS 0
#endif

#if !defined(_WIN32) && __has_include(<sys/random.h>) && !defined(DIALEX_DETAIL_STANDARD_ONLY)
#define DIALEX_DETAIL_HAS_POSIX 1
#include <sys/random.h>
#else
#define DIALEX_DETAIL_HAS_POSIX 0
#include <chrono>
#include <exception>
#include <mutex>
#include <random>
#endif

/// Clocks, random numbers and files.
namespace dialex::detail::os {

inline std::int64_t unix_milliseconds() noexcept {
#if DIALEX_DETAIL_HAS_POSIX
    std::timespec now{};
    static_cast<void>(std::timespec_get(&now, TIME_UTC));
    return std::int64_t{now.tv_sec} * 1000 + now.tv_nsec / 1'000'000;
#else
    const auto elapsed = std::chrono::system_clock::now().time_since_epoch();
    return std::chrono::floor<std::chrono::milliseconds>(elapsed).count();
#endif
}

/// A moment in the system's time zone.
inline std::optional<std::tm> local_parts(std::time_t moment) {
    std::tm parts{};
#if DIALEX_DETAIL_HAS_POSIX
    const bool is_known = ::localtime_r(&moment, &parts) != nullptr;
#elif DIALEX_DETAIL_HAS_WINDOWS
    const bool is_known = ::localtime_s(&parts, &moment) == 0;
#else
    static std::mutex shared_result;
    const std::lock_guard alone(shared_result);
    const std::tm* const found = std::localtime(&moment);
    const bool is_known = found != nullptr;
    parts = is_known ? *found : parts;
#endif
    return is_known ? std::optional(parts) : std::nullopt;
}

inline std::optional<std::uint64_t> random_bits() noexcept {
#if DIALEX_DETAIL_HAS_POSIX
    std::uint64_t bits = 0;
    return ::getentropy(&bits, sizeof bits) == 0 ? std::optional(bits) : std::nullopt;
#else
    try {
        std::random_device source;
        return std::uniform_int_distribution<std::uint64_t>()(source);
    } catch (const std::exception&) {
        return std::nullopt;
    }
#endif
}

/// Opens a `std::filesystem::path` to read its bytes, or gives null and sets `errno`. Others may
/// still read and write the file.
template <class Path>
std::FILE* open_to_read(const Path& path) {
#if DIALEX_DETAIL_HAS_WINDOWS
    return ::_wfsopen(path.c_str(), L"rb", _SH_DENYNO);
#else
    return std::fopen(path.string().c_str(), "rb");
#endif
}

/// Windows would else drop each CR before an LF, and end the stream at a Ctrl-Z.
inline void read_as_bytes([[maybe_unused]] std::FILE* stream) noexcept {
#if DIALEX_DETAIL_HAS_WINDOWS
    static_cast<void>(::_setmode(::_fileno(stream), _O_BINARY));
#endif
}

// A `long` has 32 bits on Windows. These set `errno` if they fail.

inline bool seek(std::FILE* file, std::int64_t offset, int origin = SEEK_SET) noexcept {
#if DIALEX_DETAIL_HAS_WINDOWS
    return ::_fseeki64(file, offset, origin) == 0;
#else
    if (offset > LONG_MAX) {
        errno = EOVERFLOW;
        return false;
    }
    return std::fseek(file, static_cast<long>(offset), origin) == 0;
#endif
}

/// Negative for a failure.
inline std::int64_t position_in(std::FILE* file) noexcept {
#if DIALEX_DETAIL_HAS_WINDOWS
    return ::_ftelli64(file);
#else
    return std::ftell(file);
#endif
}

} // namespace dialex::detail::os
