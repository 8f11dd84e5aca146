#pragma once

#include <dialex/check/lowering.hpp>
#include <dialex/check/packed_call.hpp>
#include <dialex/check/wording.hpp>
#include <dialex/rows/schema.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/syntax/diagnostic.hpp>
#include <dialex/syntax/nodes.hpp>

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

/// Which function a call means.
namespace dialex::detail {

/// The host's functions and parameters, as a checker sees them.
struct host_catalogue {
    /// Parallel to `overloads`. Those of one name are chained from the first.
    std::span<const std::string_view> names;
    const overload_info* overloads = nullptr;
    std::span<const std::string_view> withheld;
    std::span<const field_description> parameters;

    [[nodiscard]] constexpr bool withholds(std::string_view name) const noexcept {
        for (const std::string_view each : withheld) {
            if (equal_ignoring_case(each, name)) {
                return true;
            }
        }
        return false;
    }

    /// One without a name if the host has none.
    [[nodiscard]] constexpr callee find(const call_form& call) const noexcept {
        for (std::size_t i = 0; i < names.size(); ++i) {
            if (call.host == call_form::by_name ? equal_ignoring_case(names[i], call.name)
                                                : call.host == static_cast<std::int32_t>(i)) {
                return {overloads, static_cast<std::uint16_t>(i), true, names[i], {}};
            }
        }
        return {};
    }
};

constexpr bool takes(const callee& called, std::size_t count) noexcept {
    for (const overload_info& candidate : called) {
        if (candidate.takes(count)) {
            return true;
        }
    }
    return called.traits.lays_out(count);
}

/// Whether a call goes to the function's `layout`, rather than straight to an overload.
constexpr bool is_laid_out(const callee& called, operands arguments) noexcept {
    if (is_none(called.layout.run) ||
        (called.traits.special && !called.traits.lays_out(arguments.size()))) {
        return false;
    }
    for (const overload_info& candidate : called) {
        if (!called.layout.uses_overloads && candidate.takes(arguments.size()) &&
            takes_every_case(candidate, arguments)) {
            return false;
        }
    }
    return true;
}

[[DIALEX_DETAIL_COLD]] constexpr void
describe_unknown_function(words& message, std::string_view name, const host_catalogue& hosts,
                          const rule_table& rules, std::span<const foreign_habit> absent) {
    if (hosts.withholds(name)) {
        message << "the function " << quoted{name} << " is not available here";
        return;
    }
    message << "there is no function " << quoted{name};
    for (const foreign_habit& habit : absent) {
        if (equal_ignoring_case(habit.spelling, name)) {
            message << "; " << habit.advice;
            return;
        }
    }
    nearest_name nearest(name);
    for (const std::string_view hosted : hosts.names) {
        nearest.offer(hosts.withholds(hosted) ? "" : hosted);
    }
    for (const rule_info& known : rules.all()) {
        nearest.offer(known.is_function() && !hosts.withholds(known.name) ? known.name : "");
    }
    suggest(message, nearest);
}

} // namespace dialex::detail
