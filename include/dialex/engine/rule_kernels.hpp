#pragma once

#include <dialex/check/rules/rule_table.hpp>
#include <dialex/check/rules/signature.hpp>
#include <dialex/engine/block/arithmetic.hpp>
#include <dialex/engine/block/rule_loops.hpp>
#include <dialex/engine/row/rule_handler.hpp>
#include <dialex/engine/row/tables.hpp>

#include <array>
#include <cstddef>
#include <utility>

/// Instantiates the run-time evaluators' code from a policy's overloads.
namespace dialex::detail {

struct rule_kernel {
    row_handler row = nullptr;
    kernel_choice block{};
};

template <class Policy, std::size_t Id, class Overload = overload_at<Policy, Id>,
          class Operands = std::make_index_sequence<Overload::info.operand_count()>>
inline constexpr rule_kernel kernel_for{
    rule_handler<typename Overload::type, typename Policy::options, Operands>::run,
    rule_loops<typename Overload::type, typename Policy::options, Operands>::kernels()};

template <class Policy, std::size_t... Ids>
constexpr auto make_kernels(std::index_sequence<Ids...> /*all*/) noexcept {
    return std::array<rule_kernel, sizeof...(Ids)>{kernel_for<Policy, Ids>...};
}

/// The code that is built for one policy.
struct policy_kernels {
    /// Parallel to its table of overloads.
    const rule_kernel* rules = nullptr;
    row_handler (*pair)(micro first, micro second, bool last) = nullptr;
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
