#pragma once

#include <dialex/support/platform/target.hpp>

#include <cstdint>

// g++ would fuse a product into a following sum, which changes the last bit. A function that is
// VECTORISED has its loop vectorised, whatever g++ expects of that.
#if DIALEX_DETAIL_HAS_GCC
#define DIALEX_DETAIL_NO_FMA [[gnu::optimize("fp-contract=off")]]
#define DIALEX_DETAIL_VECTORISED                                                                   \
    [[gnu::optimize("fp-contract=off", "vect-cost-model=unlimited", "no-trapping-math")]]
#else
#define DIALEX_DETAIL_NO_FMA
#define DIALEX_DETAIL_VECTORISED
#endif

#if defined(__FP_FAST_FMA)
#define DIALEX_DETAIL_UNFUSED DIALEX_DETAIL_NO_FMA
#else
#define DIALEX_DETAIL_UNFUSED
#endif

// A function that is marked so is built for that instruction set, whatever the compiler's flags.
// On other targets it is one more portable one.
#if DIALEX_DETAIL_HAS_AVX
#define DIALEX_DETAIL_AVX2 [[gnu::target("avx2,bmi,bmi2,popcnt")]] DIALEX_DETAIL_UNFUSED
#define DIALEX_DETAIL_AVX512                                                                       \
    [[gnu::target("avx512f,avx512vl,avx512dq,avx512bw,bmi,bmi2,lzcnt,"                             \
                  "popcnt")]] DIALEX_DETAIL_NO_FMA
#else
#define DIALEX_DETAIL_AVX2 DIALEX_DETAIL_UNFUSED
#define DIALEX_DETAIL_AVX512 DIALEX_DETAIL_UNFUSED
#endif

namespace dialex::detail {

/// Each includes those before it.
enum class instruction_set : std::uint8_t { portable, avx2, avx512 };

/// What nearly every processor of the target has. To save build time, code that only makes a
/// program faster may be built for this one alone.
inline constexpr instruction_set usual_instruction_set =
    DIALEX_DETAIL_HAS_AVX ? instruction_set::avx2 : instruction_set::portable;

/// The widest that a rule's body may be built for. AVX-512 can fuse a product into a sum, and clang
/// cannot be told not to in code that it inlines.
inline constexpr instruction_set widest_for_rules =
    is_clang ? instruction_set::avx2 : instruction_set::avx512;

/// The best that this processor has, up to `most`.
inline instruction_set
best_instruction_set([[maybe_unused]] instruction_set most = instruction_set::avx512) noexcept {
#if DIALEX_DETAIL_HAS_AVX
    __builtin_cpu_init();
    if (most >= instruction_set::avx2 && __builtin_cpu_supports("avx2") &&
        __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2")) {
        return most == instruction_set::avx512 && __builtin_cpu_supports("avx512vl") &&
                       __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw")
                   ? instruction_set::avx512
                   : instruction_set::avx2;
    }
#endif
    return instruction_set::portable;
}

} // namespace dialex::detail
