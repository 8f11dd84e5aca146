#pragma once

#include <dialex/support/buffer.hpp>
#include <dialex/support/text.hpp>
#include <dialex/syntax/nodes.hpp>

#include <string>
#include <string_view>

namespace dialex::detail {

/// What a dialect's `language` need not say, unless it differs.
template <class Language>
struct usual_language {
    /// Whether a field is written `[name]`, and a constant `{name}`.
    static constexpr bool brackets_fields = false;

    /// Whether a bare name is one of the dialect's constants.
    static constexpr bool is_constant(std::string_view /*name*/) noexcept { return false; }

    /// Whether a name matches in any case.
    static constexpr bool ignores_case(std::string_view /*name*/,
                                       const auto& /*options*/) noexcept {
        return true;
    }

    /// What a text literal holds, given what is between its quotes.
    static std::string content_of(std::string_view written) { return std::string(written); }

    /// The text of nodes, which `print` gives in any style.
    static std::string print_plainly(const buffer<node>& /*nodes*/, const auto& /*options*/,
                                     const auto& print) {
        return print(Language::style);
    }
};

} // namespace dialex::detail
