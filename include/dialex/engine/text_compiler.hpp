#pragma once

#include <dialex/check/policy.hpp>
#include <dialex/engine/executable.hpp>
#include <dialex/engine/functions.hpp>
#include <dialex/engine/rows.hpp>
#include <dialex/syntax/nodes.hpp>
#include <dialex/syntax/printing/printer.hpp>
#include <dialex/syntax/scanner.hpp>

#include <memory>
#include <span>
#include <string>
#include <string_view>

namespace dialex::detail {

/// A text with the nodes that view it.
struct parsed_text {
    std::string source;
    node_array syntax;
    const print_style* style = nullptr;
};

/// All that needs Spirit or the evaluators. It is defined in engine/linking.hpp, so that it can be
/// built in another translation unit.
template <semantics_policy Policy>
struct text_compiler {
    using options = typename Policy::options;

    static std::shared_ptr<const parsed_text> parse(std::string_view text, const options& settings,
                                                    known_names names);

    static std::shared_ptr<const executable> compile(std::shared_ptr<const parsed_text> text,
                                                     std::span<const field_description> fields,
                                                     row_layout layout, const options& settings,
                                                     const functions& hosted);
};

} // namespace dialex::detail
