#pragma once

#include <cstddef>

namespace dialex {

/// What one expression may cost. Past any of these the error is `limit`.
struct limits {
    /// Bytes of expression text.
    std::size_t source_size = std::size_t{64} << 10;
    /// Depth of brackets, calls, prefixes, conditionals and right-grouping powers.
    /// Flat chains do not count.
    std::size_t nesting = 128;
    /// Bytes in one text value that the expression builds.
    std::size_t text_size = std::size_t{16} << 20;
    /// Bytes of built text held by one evaluation.
    std::size_t memory = std::size_t{256} << 20;
    /// Steps, each about one byte examined, that one evaluation may spend where the sizes above
    /// do not bound the time: on patterns, on masks, and on reading the same long text again.
    std::size_t work = std::size_t{1} << 29;
};

} // namespace dialex
