#pragma once

#include <dialex/check/rules/rule_table.hpp>
#include <dialex/dsl/captures.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/values/cells/request.hpp>
#include <dialex/values/evaluation/workspace.hpp>

#include <boost/hana/at.hpp>

#include <bit>
#include <cstddef>
#include <cstdint>
#include <type_traits>

namespace dialex::detail {

/// One variable of many that a class has as its bases.
template <std::size_t Id, class T>
struct typed_slot {
    T held{};
};

/// What a typed expression reads and calls, for one row, which an Access reads.
template <class Source, class Access>
struct typed_inputs {
    Access row;
    const typename Source::captures& captures;
    workspace* space;

    /// A field or a capture, by the bits of a `cell_request`.
    template <std::uint32_t Id, std::int32_t Request>
    [[nodiscard, DIALEX_DETAIL_INLINE]] constexpr auto read() const {
        constexpr auto request = std::bit_cast<cell_request>(Request);
        if constexpr (request.is_parameter) {
            const auto& cell = boost::hana::at_c<Id>(captures);
            using reader = reader_of<std::remove_cvref_t<decltype(cell)>>;
            return read_cell<reader, request.type, request.aspect>(cell, space);
        } else {
            return row.template read<Id, request.type, request.aspect>(space);
        }
    }

    /// A host's function, or an overload of the policy.
    template <bool IsHosts, std::uint32_t Id, class... Operands>
    [[nodiscard, DIALEX_DETAIL_INLINE]] constexpr auto call(Operands... given) const {
        if constexpr (IsHosts) {
            const auto& function = boost::hana::at_c<Id>(captures);
            using signature = typename std::remove_cvref_t<decltype(function)>::signature;
            return signature::call(function.callable, *space, given...);
        } else {
            using body = typename overload_at<typename Source::policy, Id>::type;
            return detail::invoke<body>(space, Source::options, given...);
        }
    }
};

} // namespace dialex::detail
