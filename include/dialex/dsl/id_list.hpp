#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>

namespace dialex::detail {

/// Steps or operations that a constant expression has picked out.
template <std::size_t Capacity>
struct id_list {
    std::uint32_t ids[Capacity]{};
    std::size_t size = 0;

    constexpr void add(std::uint32_t id) noexcept { ids[size++] = id; }
};

template <const auto& List, std::size_t... N>
std::index_sequence<List.ids[N]...> spread_ids(std::index_sequence<N...> /*all*/);

/// A list as a pack.
template <const auto& List>
using ids_in = decltype(detail::spread_ids<List>(std::make_index_sequence<List.size>{}));

} // namespace dialex::detail
