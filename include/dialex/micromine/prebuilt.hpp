#pragma once

#include <dialex/engine/program.hpp>
#include <dialex/micromine/dsl.hpp>

#include <concepts>
#include <string_view>

/// Every path of Micromine, without the parser and the evaluators of run-time text. Include this in
/// place of <dialex/micromine.hpp>, and <dialex/micromine/prebuilt.ipp> in one source file.
namespace dialex::micromine {

/// Parses a text and checks it against a struct.
template <adapted_struct Row>
[[nodiscard]] program<Row> compile(std::string_view text, const options& settings = {},
                                   const functions& hosted = {}) {
    return dialex::compile<policy, Row>(text, settings, hosted);
}

/// Parses a text and checks it against a schema built at run time.
template <std::same_as<schema> Schema>
[[nodiscard]] program<record> compile(const Schema& layout, std::string_view text,
                                      const options& settings = {}, const functions& hosted = {}) {
    return dialex::compile<policy>(layout, text, settings, hosted);
}

/// Each returns the error that `compile` would throw.
template <adapted_struct Row>
[[nodiscard]] result<program<Row>> try_compile(std::string_view text, const options& settings = {},
                                               const functions& hosted = {}) {
    return attempt([&] { return dialex::compile<policy, Row>(text, settings, hosted); });
}

template <std::same_as<schema> Schema>
[[nodiscard]] result<program<record>> try_compile(const Schema& layout, std::string_view text,
                                                  const options& settings = {},
                                                  const functions& hosted = {}) {
    return attempt([&] { return dialex::compile<policy>(layout, text, settings, hosted); });
}

} // namespace dialex::micromine
