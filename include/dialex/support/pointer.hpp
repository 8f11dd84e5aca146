#pragma once

#include <type_traits>

namespace dialex::detail {

/// `pointer == nullptr`, for constant expressions. Under -fsanitize=undefined g++ cannot tell
/// that the address of an inline variable is not null (its bug 71962), but still knows a null.
template <class T>
constexpr bool is_none(T* pointer) noexcept {
    return std::is_constant_evaluated()
               ? __builtin_constant_p(pointer == nullptr) && pointer == nullptr
               : pointer == nullptr;
}

} // namespace dialex::detail
