#pragma once

#include <dialex/support/platform/target.hpp>

#include <boost/core/addressof.hpp>

#include <cstddef>
#include <type_traits>

// Hints to the compiler. The first four are attributes, and go in double brackets.
#if DIALEX_DETAIL_HAS_GNU
#define DIALEX_DETAIL_INLINE gnu::always_inline
#define DIALEX_DETAIL_NOINLINE gnu::noinline
#define DIALEX_DETAIL_COLD gnu::cold
#define DIALEX_DETAIL_FLATTEN gnu::flatten
#define DIALEX_DETAIL_INLINE_LAMBDA __attribute__((always_inline))
#define DIALEX_DETAIL_RESTRICT BOOST_RESTRICT
#define DIALEX_DETAIL_PRAGMA(words) _Pragma(#words)
#else
#define DIALEX_DETAIL_INLINE
#define DIALEX_DETAIL_NOINLINE
#define DIALEX_DETAIL_COLD
#define DIALEX_DETAIL_FLATTEN
#define DIALEX_DETAIL_INLINE_LAMBDA
#define DIALEX_DETAIL_RESTRICT
#define DIALEX_DETAIL_PRAGMA(words)
#endif

#if DIALEX_DETAIL_HAS_GCC
#define DIALEX_DETAIL_GCC_PRAGMA(words) DIALEX_DETAIL_PRAGMA(GCC words)
#else
#define DIALEX_DETAIL_GCC_PRAGMA(words)
#endif

// Before a loop. No pass of one whose lanes are apart reads what another writes.
#define DIALEX_DETAIL_UNROLL(times) DIALEX_DETAIL_PRAGMA(GCC unroll times)
#define DIALEX_DETAIL_LANES_APART DIALEX_DETAIL_GCC_PRAGMA(ivdep)

// Round code with branches for large sizes, which the compiler cannot tell never run on a small
// array.
#define DIALEX_DETAIL_BEGIN_TRUSTED_BOUNDS                                                         \
    DIALEX_DETAIL_PRAGMA(GCC diagnostic push)                                                      \
    DIALEX_DETAIL_PRAGMA(GCC diagnostic ignored "-Warray-bounds")                                  \
    DIALEX_DETAIL_GCC_PRAGMA(diagnostic ignored "-Wstringop-overflow")                             \
    DIALEX_DETAIL_GCC_PRAGMA(diagnostic ignored "-Wstringop-overread")                             \
    DIALEX_DETAIL_GCC_PRAGMA(diagnostic ignored "-Wmaybe-uninitialized")
#define DIALEX_DETAIL_END_TRUSTED_BOUNDS DIALEX_DETAIL_PRAGMA(GCC diagnostic pop)

namespace dialex::detail {

/// `pointer == nullptr`, for constant expressions. Under -fsanitize=undefined g++ cannot tell
/// that the address of an inline variable is not null (its bug 71962), but still knows a null.
template <class T>
constexpr bool is_none(T* pointer) noexcept {
#if DIALEX_DETAIL_HAS_GNU
    if (std::is_constant_evaluated()) {
        return __builtin_constant_p(pointer == nullptr) && pointer == nullptr;
    }
#endif
    return pointer == nullptr;
}

[[DIALEX_DETAIL_INLINE]] inline void prefetch([[maybe_unused]] const void* at) noexcept {
#if DIALEX_DETAIL_HAS_GNU
    __builtin_prefetch(at, 0, 3);
#endif
}

/// Stops the compiler from joining the loads of two words.
[[DIALEX_DETAIL_INLINE]] inline void keep_apart([[maybe_unused]] std::size_t& a,
                                                [[maybe_unused]] std::size_t& b) noexcept {
#if DIALEX_DETAIL_HAS_GNU
    asm("" : "+r"(a), "+r"(b));
#endif
}

} // namespace dialex::detail
