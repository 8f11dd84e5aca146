#pragma once

#include <dialex/check/lowering.hpp>
#include <dialex/check/operand.hpp>
#include <dialex/check/origins.hpp>
#include <dialex/support/platform.hpp>

#include <cstddef>
#include <cstdint>

/// Calls of the host's functions that take a `packed_list`.
namespace dialex::detail {

/// Whether no argument can have a type that the overload lacks.
constexpr bool takes_every_case(const overload_info& candidate, operands arguments) noexcept {
    for (std::size_t i = 0; i < arguments.size(); ++i) {
        type_set others = arguments[i].types;
        others.remove(candidate.types_at(i));
        if (!others.empty()) {
            return false;
        }
    }
    return true;
}

/// Narrows a name's overloads to one that packs, unless those that do not suit the call as well.
[[DIALEX_DETAIL_NOINLINE, DIALEX_DETAIL_COLD]] constexpr callee
choose_packing(callee all, operands arguments) noexcept {
    std::uint16_t chosen = no_overload;
    int best = 0;
    for (const overload_info& candidate : all) {
        const int merit =
            !candidate.takes(arguments.size())
                ? 0
                : (takes_every_case(candidate, arguments) ? 4 : 0) + (!candidate.packs         ? 3
                                                                      : !candidate.is_variadic ? 2
                                                                                               : 1);
        if (merit > best) {
            best = merit;
            chosen = static_cast<std::uint16_t>(&candidate - all.table);
        }
    }
    if (chosen != no_overload && all.table[chosen].packs) {
        all.first = chosen;
        all.packs = true;
    }
    return all;
}

/// A list with a taken operand at its end.
[[DIALEX_DETAIL_NOINLINE]] constexpr step_id appended(lowering& steps, step_id list,
                                                      const operand& added) {
    const callee pack = steps.rule("(pack)");
    step_id longer =
        steps.apply(pack, {data_type::raw, list, steps.negation(added.defined)})[data_type::raw]
            .value;
    for (const data_type type : added.types) {
        const operand with = steps.apply(pack, {data_type::raw, list}, added.only(type));
        longer = steps.select(with.defined, with[data_type::raw].value, longer);
    }
    return longer;
}

/// The arguments have only types that the function takes. One that is NULL, where that is not
/// taken, gives NULL without a call.
[[DIALEX_DETAIL_NOINLINE, DIALEX_DETAIL_COLD]] constexpr operand
packed_call(lowering& steps, const callee& called, operands arguments) {
    const overload_info& chosen = *called.begin();
    step_id wanted = always;
    for (std::size_t i = 0; i < arguments.size(); ++i) {
        wanted = steps.both(wanted, chosen.takes_null(i) ? always : arguments[i].defined);
    }
    steps.begin_when(wanted);
    step_id list = steps.zero(data_type::raw);
    for (std::size_t i = 0; i < arguments.size(); ++i) {
        list =
            appended(steps, list,
                     chosen.types_at(i).several() ? for_host(steps, arguments[i]) : arguments[i]);
    }
    steps.end_when(wanted);
    return steps.result_of(called, chosen, {&list, 1}, wanted);
}

} // namespace dialex::detail
