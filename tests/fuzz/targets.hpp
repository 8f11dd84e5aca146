#pragma once

#include <cstddef>
#include <span>
#include <string_view>

namespace fuzz {

/// One thing to feed with any bytes. The first byte of an input chooses its options.
struct target {
    std::string_view name;
    /// Whether the input was well-formed enough to give a value or a row. It throws only on a
    /// finding.
    bool (*run)(unsigned char options, std::string_view input);
};

std::span<const target> targets();

} // namespace fuzz
