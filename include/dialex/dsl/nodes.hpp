#pragma once

#include <dialex/core/data_type.hpp>
#include <dialex/core/fixed_string.hpp>
#include <dialex/core/operators.hpp>

#include <boost/hana/basic_tuple.hpp>

#include <concepts>
#include <type_traits>

namespace dialex {
namespace detail {
struct node_base {};
template <fixed_string Name, class... Operands>
struct call_node : node_base {};
} // namespace detail
} // namespace dialex
