#pragma once

#include <dialex/check/rules/rule_table.hpp>
#include <dialex/check/rules/signature.hpp>
#include <dialex/engine/block/instruction.hpp>
#include <dialex/support/platform.hpp>

#include <concepts>
#include <cstddef>
#include <utility>

namespace dialex::detail {

/// Whether an overload is quick and common enough to be worth a block loop of its own. Each costs
/// build time; the rest share one that calls their row handlers.
constexpr bool has_own_loop(const overload_info& info) noexcept {
    bool everyday = info.arity > 0 && info.arity <= 3 && info.annotated == 0;
    for (std::size_t i = 0; i < info.arity; ++i) {
        const data_type type = info.parameters[i];
        everyday = everyday && ((type >= data_type::number && type <= data_type::text) ||
                                type == data_type::date);
    }
    const bool maps_text =
        info.arity == 1 && info.parameters[0] == data_type::text && info.result == data_type::text;
    return everyday && (info.lead != lead::context || maps_text);
}

/// The block kernels that call an overload on so many operands.
template <class F, class Options, class Indexes>
struct rule_loops;

template <class F, class Options, std::size_t... I>
struct rule_loops<F, Options, std::index_sequence<I...>> {
    using result = typename signature_of<F>::result;
    template <std::size_t Index>
    using parameter = typename signature_of<F>::template parameter<Index>;

    /// Null where the block evaluator has its own way.
    static constexpr kernel_choice kernels() noexcept {
        constexpr overload_info info = signature_of<F>::describe(sizeof...(I));
        constexpr bool is_ieee = ieee_of<F> != op::none;
        if constexpr (!is_ieee && is_lanewise(info)) {
            kernel_choice made{usual_instruction_set == instruction_set::portable ? vectorised
                                                                                  : nullptr,
                               vectorised};
            if constexpr (heavy_overload<F>) {
                made.avx512 = vectorised_avx512;
            }
            return made;
        } else if constexpr (requires { typename F::avx512_form; }) {
            return {guarded, guarded, guarded_avx512};
        } else if constexpr (!is_ieee && has_own_loop(info)) {
            return {guarded, guarded};
        } else {
            return {};
        }
    }

private:
    static bool guarded(const block_instruction& self, void* const* registers, workspace& space) {
        const Options& options = *static_cast<const Options*>(self.subject);
        [[maybe_unused]] const void* const in[]{registers[self.in[I]]..., nullptr};
        for_guarded_lanes<result>(mask_in(registers, self.guard), registers[self.out],
                                  [&]([[maybe_unused]] std::size_t lane) {
                                      return detail::invoke<F>(
                                          &space, options, read_lane<parameter<I>>(in[I], lane)...);
                                  });
        return true;
    }

    static bool guarded_avx512(const block_instruction& self, void* const* registers,
                               workspace& /*space*/) {
        F::avx512_form::template run<F, result>(
            mask_in(registers, self.guard), registers[self.out],
            static_cast<const parameter<I>*>(registers[self.in[I]])...);
        return true;
    }

    DIALEX_DETAIL_AVX2 DIALEX_DETAIL_VECTORISED [[DIALEX_DETAIL_FLATTEN]] static bool
    vectorised(const block_instruction& self, void* const* registers, workspace& /*space*/) {
        return on_every_lane(self, registers);
    }

    DIALEX_DETAIL_AVX512 DIALEX_DETAIL_VECTORISED [[DIALEX_DETAIL_FLATTEN]] static bool
    vectorised_avx512(const block_instruction& self, void* const* registers, workspace& /*space*/) {
        return on_every_lane(self, registers);
    }

    [[DIALEX_DETAIL_INLINE]] static bool on_every_lane(const block_instruction& self,
                                                       void* const* registers) {
        const Options& options = *static_cast<const Options*>(self.subject);
        if constexpr (std::same_as<result, bool>) {
            bool truths[lanes];
            fill(options, truths, static_cast<const parameter<I>*>(registers[self.in[I]])...);
            pack_mask(truths, mask_in(registers, self.out));
        } else {
            fill(options, static_cast<result*>(registers[self.out]),
                 static_cast<const parameter<I>*>(registers[self.in[I]])...);
        }
        return true;
    }

    [[DIALEX_DETAIL_INLINE]] static void
    fill(const Options& options, result* DIALEX_DETAIL_RESTRICT out, const parameter<I>*... in) {
        for (std::size_t lane = 0; lane < lanes; ++lane) {
            out[lane] = detail::invoke<F>(nullptr, options, in[lane]...);
        }
    }
};

} // namespace dialex::detail
