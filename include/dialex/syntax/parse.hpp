#pragma once

#include <dialex/syntax/diagnostic.hpp>
#include <dialex/syntax/nodes.hpp>
#include <dialex/syntax/scanner.hpp>
#include <dialex/syntax/token_stream.hpp>

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <utility>

namespace dialex::detail {

/// Scans `source` with a dialect's Scanner and has `Parser::read` make a tree of the tokens. A
/// fault goes to `fault`, and leaves the tree unusable.
template <class Scanner, class Parser, class Options>
constexpr node_array parse(std::string_view source, const Options& options, known_names names,
                           diagnostic& fault) {
    const std::size_t longest =
        options.limits.source_size < INT32_MAX ? options.limits.source_size : INT32_MAX;
    if (source.size() > longest) {
        const auto at = static_cast<std::uint32_t>(longest);
        fault.report(error_kind::limit, {at, at + 1})
            << "the expression is longer than the limit of " << longest << " bytes";
        return {};
    }
    Scanner scanned(source, options, names);
    node_array made = Parser::read({scanned.tokens.data(), scanned.tokens.size(), source,
                                    Scanner::habits, options.limits.nesting, &fault});
    made.output_name = scanned.output_name;
    made.doubts = std::move(scanned.doubts);
    return made;
}

} // namespace dialex::detail
