#pragma once

#include <dialex/core/error.hpp>

#include <cstddef>

namespace dialex::mvbasic::detail {

/// Bounds one call whose cost is the product of two inputs, which the size limits alone would let
/// run for hours. A step is about one byte examined.
class work_meter {
public:
    static constexpr std::size_t most_steps = std::size_t{1} << 29;

    constexpr void spend(std::size_t steps) {
        if (steps > remaining_) {
            fail(error_kind::limit, "the operands are too long together: the work of this one "
                                    "operation exceeds the limit of 2^29 steps");
        }
        remaining_ -= steps;
    }

private:
    std::size_t remaining_ = most_steps;
};

} // namespace dialex::mvbasic::detail
