#pragma once

#include <dialex/check/rules/host_rules.hpp>
#include <dialex/mvbasic/functions.hpp>
#include <dialex/mvbasic/language.hpp>
#include <dialex/mvbasic/operators/admission.hpp>
#include <dialex/mvbasic/operators/numbers.hpp>
#include <dialex/mvbasic/operators/text.hpp>
#include <dialex/mvbasic/options.hpp>

namespace dialex::mvbasic {

/// What every operator and function means. To change one, derive from this class with
/// `using rules = policy::rules::with<my_rule>`, and pass that to `dialex::compile`.
struct policy {
    using options = mvbasic::options;
    using language = detail::language;
    using rules = detail::joined_rules<detail::number_operators, detail::text_operators,
                                       detail::admission_rules, detail::function_rules,
                                       detail::lane::helpers, detail::loose::helpers,
                                       detail::pattern_helpers, detail::text_shortcut_helpers,
                                       dialex::detail::host_rules::all<options, decimal>>;
};

} // namespace dialex::mvbasic
