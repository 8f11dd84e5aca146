#pragma once

#include <dialex/engine/block/instruction.hpp>
#include <dialex/optimise/fast_arithmetic.hpp>
#include <dialex/support/platform.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>

/// IEEE arithmetic on blocks. Each kernel is a loop of fixed length that the compiler vectorises.
namespace dialex::detail {

[[DIALEX_DETAIL_NOINLINE]] inline bool finite_where_guarded(const double* numbers,
                                                            const mask_word* guard) noexcept {
    mask_word failed[mask_words];
    for_guarded_lanes<bool>(guard, failed,
                            [numbers](std::size_t lane) { return !is_finite(numbers[lane]); });
    return is_empty(failed);
}

/// False to give up.
[[DIALEX_DETAIL_NOINLINE]] inline bool treat(const block_instruction& self,
                                             void* const* registers) noexcept {
    double* const out = numbers_in(registers, self.out);
    if (self.treatment == treatment::give_up) {
        return finite_where_guarded(out, mask_in(registers, self.guard));
    }
    for (std::size_t i = 0; i < lanes; ++i) {
        out[i] = finite_or_nan(out[i]);
    }
    return true;
}

template <form... Forms>
[[DIALEX_DETAIL_INLINE]] inline double advance_all(double a, [[maybe_unused]] double b,
                                                   [[maybe_unused]] double c) noexcept {
    ((a = advance<Forms>(a, std::exchange(b, c))), ...);
    return a;
}

/// A kernel for each instruction set, from a loop that the compiler vectorises.
template <class Loop>
struct built_for_each_set {
    DIALEX_DETAIL_UNFUSED static bool portable(const block_instruction& self,
                                               void* const* registers, workspace& /*space*/) {
        return Loop::run(self, registers);
    }

    DIALEX_DETAIL_AVX2 static bool avx2(const block_instruction& self, void* const* registers,
                                        workspace& /*space*/) {
        return Loop::run(self, registers);
    }

    DIALEX_DETAIL_AVX512 static bool avx512(const block_instruction& self, void* const* registers,
                                            workspace& /*space*/) {
        return Loop::run(self, registers);
    }

    /// One that is `Optional` is not built below the usual set.
    template <bool Optional = false>
    static constexpr kernel_choice kernels() noexcept {
        if constexpr (usual_instruction_set == instruction_set::portable) {
            return {portable, portable};
        } else if constexpr (Optional) {
            return {nullptr, avx2, avx512};
        } else {
            return {portable, avx2, avx512};
        }
    }
};

/// out = in[0], then each form in turn with the next input.
template <form... Forms>
struct arithmetic_loop : built_for_each_set<arithmetic_loop<Forms...>> {
    [[DIALEX_DETAIL_INLINE]] static bool run(const block_instruction& self,
                                             void* const* registers) noexcept {
        loop(numbers_in(registers, self.out), numbers_in(registers, self.in[0]),
             numbers_in(registers, self.in[1]), numbers_in(registers, self.in[sizeof...(Forms)]));
        return true;
    }

private:
    [[DIALEX_DETAIL_INLINE]] static void loop(double* DIALEX_DETAIL_RESTRICT out, const double* a,
                                              const double* b, const double* c) noexcept {
        DIALEX_DETAIL_UNROLL(4)
        for (std::size_t i = 0; i < lanes; ++i) {
            out[i] = advance_all<Forms...>(a[i], b[i], c[i]);
        }
    }
};

/// Gives `out` the instruction's treatment, in place. Nearly always there is nothing to do.
struct treatment_loop : built_for_each_set<treatment_loop> {
    [[DIALEX_DETAIL_INLINE]] static bool run(const block_instruction& self,
                                             void* const* registers) noexcept {
        const double* const numbers = numbers_in(registers, self.out);
        constexpr std::size_t quarter = lanes / 4;
        std::uint64_t taint = 0;
        // A sum is finite only if its terms are.
        for (std::size_t i = 0; i < quarter; ++i) {
            taint |= taint_of((numbers[i] + numbers[i + quarter]) +
                              (numbers[i + 2 * quarter] + numbers[i + 3 * quarter]));
        }
        return is_untainted(taint) || treat(self, registers);
    }
};

/// The first form is never a reversed one: its inputs can be given in either order.
inline constexpr std::size_t first_form_count = 4;

struct arithmetic_kernels {
    kernel_choice treatment;
    kernel_choice copy;
    std::array<kernel_choice, first_form_count> single;
    /// For the usual instruction set and better: by first form, then second.
    std::array<kernel_choice, first_form_count * form_count> fused;
};

template <std::size_t... Singles, std::size_t... Pairs>
constexpr arithmetic_kernels
make_arithmetic_kernels(std::index_sequence<Singles...> /*singles*/,
                        std::index_sequence<Pairs...> /*pairs*/) noexcept {
    return {treatment_loop::kernels(),
            arithmetic_loop<>::kernels(),
            {arithmetic_loop<form{Singles}>::kernels()...},
            {arithmetic_loop<form{Pairs / form_count},
                             form{Pairs % form_count}>::template kernels<true>()...}};
}

/// A template, so that a dialect without IEEE operations does not build them.
template <std::size_t Firsts = first_form_count>
inline constexpr arithmetic_kernels arithmetic_kernel_table = make_arithmetic_kernels(
    std::make_index_sequence<Firsts>{}, std::make_index_sequence<Firsts * form_count>{});

} // namespace dialex::detail
