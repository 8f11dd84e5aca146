#pragma once

#include "language.hpp"

#include <cstddef>
#include <string>
#include <vector>

namespace cli {

/// One of the user's expressions, or of a dictionary's.
struct expression {
    /// A field of `code`'s schema that holds a derived value.
    struct input {
        std::size_t field = 0;
        std::size_t derived = 0;
    };

    std::string source;
    /// Names it in a message.
    std::string flag;
    program code;
    std::vector<input> inputs{};
    /// Whether its other fields are the table's. A dictionary's expression has no others.
    bool reads_table = true;
};

/// An expression has failed on the current row.
struct row_fault : dialex::error {
    row_fault(const expression& failed, const dialex::error& cause)
        : dialex::error(cause), at(&failed) {}

    const expression* at;
};

} // namespace cli
