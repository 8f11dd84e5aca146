#pragma once

#include <cstdint>

// A function that is marked so is built for that instruction set, whatever the compiler's flags.
// On other targets it is one more portable one. g++ would fuse a product into a following sum,
// which changes the last bit.
#if defined(__clang__)
#define DIALEX_DETAIL_NO_FMA
#else
#define DIALEX_DETAIL_NO_FMA [[gnu::optimize("fp-contract=off")]]
#endif

#if defined(__FP_FAST_FMA)
#define DIALEX_DETAIL_UNFUSED DIALEX_DETAIL_NO_FMA
#else
#define DIALEX_DETAIL_UNFUSED
#endif

#if defined(__x86_64__)
#define DIALEX_DETAIL_AVX2 [[gnu::target("avx2,bmi,bmi2,popcnt")]] DIALEX_DETAIL_UNFUSED
#define DIALEX_DETAIL_AVX512                                                                       \
    [[gnu::target("avx512f,avx512vl,avx512dq,avx512bw,bmi,bmi2,lzcnt,"                             \
                  "popcnt")]] DIALEX_DETAIL_NO_FMA
#else
#define DIALEX_DETAIL_AVX2 DIALEX_DETAIL_UNFUSED
#define DIALEX_DETAIL_AVX512 DIALEX_DETAIL_UNFUSED
#endif

// For a function whose loop is to be vectorised whatever g++ expects of that, and before a loop of
// which no pass reads what another writes.
#if defined(__clang__)
#define DIALEX_DETAIL_VECTORISED
#define DIALEX_DETAIL_LANES_APART
#else
#define DIALEX_DETAIL_VECTORISED                                                                   \
    [[gnu::optimize("fp-contract=off", "vect-cost-model=unlimited", "no-trapping-math")]]
#define DIALEX_DETAIL_LANES_APART _Pragma("GCC ivdep")
#endif

namespace dialex::detail {

/// Each includes those before it.
enum class instruction_set : std::uint8_t { portable, avx2, avx512 };

/// What nearly every processor of the target has. To save build time, code that only makes a
/// program faster may be built for this one alone.
#if defined(__x86_64__)
inline constexpr instruction_set usual_instruction_set = instruction_set::avx2;
#else
inline constexpr instruction_set usual_instruction_set = instruction_set::portable;
#endif

/// The widest that a rule's body may be built for. AVX-512 can fuse a product into a sum, and clang
/// cannot be told not to in code that it inlines.
#if defined(__clang__)
inline constexpr instruction_set widest_for_rules = instruction_set::avx2;
#else
inline constexpr instruction_set widest_for_rules = instruction_set::avx512;
#endif

/// The best that this processor has, up to `most`.
inline instruction_set
best_instruction_set([[maybe_unused]] instruction_set most = instruction_set::avx512) noexcept {
#if defined(__x86_64__)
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
