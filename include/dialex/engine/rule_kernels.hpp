#pragma once

#include <dialex/check/rules/rule_table.hpp>
#include <dialex/check/rules/signature.hpp>
#include <dialex/engine/block/arithmetic.hpp>
#include <dialex/engine/block/instruction.hpp>
#include <dialex/engine/row/instruction.hpp>
#include <dialex/engine/row/tables.hpp>

#include <array>
#include <cstddef>
#include <utility>

/// Instantiates the run-time evaluators' code from a policy's overloads.
namespace dialex::detail {

struct rule_kernel {
    row_handler row = nullptr;
    /// Null where the block evaluator has its own way.
    kernel_choice block{};
};

/// Whether an overload is quick and common enough to be worth a block loop of its own. Each costs
/// build time; the rest share one that calls their row handlers.
constexpr bool has_own_loop(const overload_info& info) noexcept {
    bool everyday = info.arity > 0 && info.arity <= 3 && info.annotated == 0;
    for (std::size_t i = 0; i < info.arity; ++i) {
        const data_type type = info.parameters[i];
        everyday = everyday && type >= data_type::number && type <= data_type::text;
    }
    const bool maps_text =
        info.arity == 1 && info.parameters[0] == data_type::text && info.result == data_type::text;
    return everyday && (info.lead != lead::context || maps_text);
}

template <class F, class Options, class Indexes>
struct kernels_for;

template <class F, class Options, std::size_t... I>
struct kernels_for<F, Options, std::index_sequence<I...>> {
    using result = typename signature_of<F>::result;
    template <std::size_t Index>
    using parameter = typename signature_of<F>::template parameter<Index>;

    /// Stores the result, and leaves it in its register too if it has one.
    static row_outcome row(const row_instruction* self, const std::byte* record, std::byte* frame,
                           double /*number*/, row_flag /*flag*/) {
        const row_outcome registers = perform(self, frame);
        if (self[1].run == stop) {
            return {registers.number, registers.status};
        }
        return self[1].run(self + 1, record, frame, registers.number, registers.status);
    }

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

    DIALEX_DETAIL_AVX2 [[gnu::flatten]] static bool
    vectorised(const block_instruction& self, void* const* registers, workspace& /*space*/) {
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

    static constexpr rule_kernel make() noexcept {
        constexpr overload_info info = signature_of<F>::describe(sizeof...(I));
        constexpr bool is_ieee = ieee_of<F> != op::none;
        if constexpr (!is_ieee && is_lanewise(info)) {
            return {row,
                    {usual_instruction_set == instruction_set::portable ? vectorised : nullptr,
                     vectorised}};
        } else if constexpr (!is_ieee && has_own_loop(info)) {
            return {row, {guarded, guarded}};
        } else {
            return {row};
        }
    }

private:
    [[gnu::always_inline]] static row_outcome perform(const row_instruction* self,
                                                      std::byte* frame) {
        const result made = detail::invoke<F>(
            signature_of<F>::leads_with == lead::context ? workspace_in(frame) : nullptr,
            *static_cast<const Options*>(self->call.subject),
            read_slot<parameter<I>>(argument_of(self, frame, I))...);
        write_slot(frame + self->call.out, made);
        if constexpr (std::same_as<result, double>) {
            return {made, 0};
        } else if constexpr (std::same_as<result, bool>) {
            return {0, row_flag{made}};
        } else {
            return {0, 0};
        }
    }
    [[gnu::always_inline]] static void fill(const Options& options, result* __restrict out,
                                            const parameter<I>*... in) {
        for (std::size_t lane = 0; lane < lanes; ++lane) {
            out[lane] = detail::invoke<F>(nullptr, options, in[lane]...);
        }
    }
};

template <class Policy, std::size_t... Ids>
constexpr auto make_kernels(std::index_sequence<Ids...> /*all*/) noexcept {
    return std::array<rule_kernel, sizeof...(Ids)>{kernels_for<
        typename overload_at<Policy, Ids>::type, typename Policy::options,
        std::make_index_sequence<overload_at<Policy, Ids>::info.operand_count()>>::make()...};
}

/// The code that is built for one policy.
struct policy_kernels {
    /// Parallel to its table of overloads.
    const rule_kernel* rules = nullptr;
    row_handler (*pair)(micro first, micro second) = nullptr;
    /// Null when it has no IEEE operation.
    const arithmetic_kernels* arithmetic = nullptr;
};

template <class Policy>
inline constexpr auto rule_kernels_of = make_kernels<Policy>(
    std::make_index_sequence<rule_set<typename Policy::rules>::overload_count>{});

template <class Policy>
constexpr bool has_ieee_operations() noexcept {
    bool found = false;
    for (const overload_info& info : rule_storage_of<Policy>.overloads) {
        found = found || info.ieee != op::none;
    }
    return found;
}

template <class Policy>
constexpr policy_kernels gather_kernels() noexcept {
    if constexpr (has_ieee_operations<Policy>()) {
        return {rule_kernels_of<Policy>.data(), pair_handler<true>, &arithmetic_kernel_table<>};
    } else {
        return {rule_kernels_of<Policy>.data(), pair_handler<false>};
    }
}

template <class Policy>
inline constexpr policy_kernels kernels_of = gather_kernels<Policy>();

} // namespace dialex::detail
