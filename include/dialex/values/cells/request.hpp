#pragma once

#include <dialex/values/data_type.hpp>

#include <cstdint>
#include <type_traits>

namespace dialex::detail {

/// What can be asked of a cell. One that is NULL, or lacks it, answers with a zero.
enum class aspect : std::uint8_t {
    /// Its value in some type. As a number, a float gives its `shortest_float`.
    content,
    /// Whether it holds a value of some type.
    presence,
    /// Its number as a float, widened.
    single,
    /// The `excess` of its `exact_number`.
    excess,
};

struct cell_request {
    data_type type = data_type::logical;
    detail::aspect aspect = aspect::content;
    /// It is one cell for every row.
    bool is_parameter = false;
    /// Reading it runs the host's code or builds text, so only a row that needs it may be read.
    bool is_computed = false;

    [[nodiscard]] constexpr data_type answer_type() const noexcept {
        return aspect == aspect::presence ? data_type::logical : type;
    }

    friend constexpr bool operator==(cell_request, cell_request) = default;
};

template <data_type Type, aspect Aspect>
using answer_to = std::conditional_t<Aspect == aspect::presence, bool, scalar_of<Type>>;

} // namespace dialex::detail
