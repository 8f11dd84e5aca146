#pragma once

// Refuses a build that cannot work, and says what one that can has to offer.

// clang-format off
#if __cplusplus < 202002L && (!defined(_MSVC_LANG) || _MSVC_LANG < 202002L)
#error "dialex needs C++20: build this file with -std=c++20 or /std:c++20"
#elif (defined(__SIZEOF_POINTER__) && __SIZEOF_POINTER__ != 8) || (defined(_WIN32) && !defined(_WIN64))
#error "dialex needs a 64-bit target"
#elif !defined(__cpp_exceptions) && !defined(_CPPUNWIND)
#error "dialex needs exceptions: build this file without -fno-exceptions, or with /EHsc"
#elif defined(__FLT_EVAL_METHOD__) && (__FLT_EVAL_METHOD__ == 2 || __FLT_EVAL_METHOD__ == -1)
#error "dialex needs each operation rounded to a double: build this file without -mfpmath=387"
#elif (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__) || defined(_M_FP_FAST)
#error "dialex needs NaN and infinity to find overflow and NIL: build this file without -ffast-math, -Ofast, -ffinite-math-only and /fp:fast"
#elif defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__)
#error "dialex needs each operation rounded as written: build this file without -ffast-math, -funsafe-math-optimizations, -fassociative-math and -freciprocal-math"
#else
#define DIALEX_DETAIL_IS_SUPPORTED
#endif
// clang-format on

// Compilers go on after #error, and would bury it in hundreds more. A missing file stops them.
#ifndef DIALEX_DETAIL_IS_SUPPORTED
#include <the build stops here, for the reason above>
#endif

#include <boost/config.hpp>

// What Boost 1.74 does not work out for itself.
#if defined(_LIBCPP_VERSION) && !defined(BOOST_NO_CXX98_FUNCTION_BASE)
#define BOOST_NO_CXX98_FUNCTION_BASE
#endif
#if defined(BOOST_NO_RTTI) && !defined(BOOST_SPIRIT_X3_NO_RTTI)
#define BOOST_SPIRIT_X3_NO_RTTI
#endif

// The tests define DIALEX_DETAIL_STANDARD_ONLY, in every file of a program, to build the fallbacks.
// They are also what MSVC and clang-cl get.
#if defined(__GNUC__) && !defined(_MSC_VER) && !defined(DIALEX_DETAIL_STANDARD_ONLY)
#define DIALEX_DETAIL_HAS_GNU 1
#else
#define DIALEX_DETAIL_HAS_GNU 0
#endif

// The extensions that clang lacks.
#if DIALEX_DETAIL_HAS_GNU && defined(BOOST_GCC)
#define DIALEX_DETAIL_HAS_GCC 1
#else
#define DIALEX_DETAIL_HAS_GCC 0
#endif

// Loops for AVX2 and AVX-512, chosen at run time. On Windows g++ does not align the stack for the
// wide registers that it spills (its bug 54412), and so would crash.
#if DIALEX_DETAIL_HAS_GNU && defined(__x86_64__) && !defined(_WIN32) && !defined(__CYGWIN__)
#define DIALEX_DETAIL_HAS_AVX 1
#else
#define DIALEX_DETAIL_HAS_AVX 0
#endif

namespace dialex::detail {

/// For choices between ways that are all standard.
#ifdef __clang__
inline constexpr bool is_clang = true;
#else
inline constexpr bool is_clang = false;
#endif

} // namespace dialex::detail
