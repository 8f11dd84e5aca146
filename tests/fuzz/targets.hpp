#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

namespace fuzz {

/// One thing to feed with any bytes. The first byte of an input chooses its options.
struct target {
    std::string_view name;
    /// Whether the input was well-formed enough to give a value or a row. It throws only on a
    /// finding.
    bool (*run)(unsigned char options, std::string_view input);
};

std::span<const target> expression_targets();
std::span<const target> table_targets();

inline void require(bool holds, const std::string& otherwise) {
    if (!holds) {
        throw std::logic_error(otherwise);
    }
}

/// The input before and after the first `divider`.
inline std::pair<std::string_view, std::string_view> halves(std::string_view input,
                                                            std::string_view divider) {
    const std::size_t at = std::min(input.find(divider), input.size());
    return {input.substr(0, at), input.substr(std::min(at + divider.size(), input.size()))};
}

} // namespace fuzz
