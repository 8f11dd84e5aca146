#pragma once

#include <dialex/advantage/functions.hpp>
#include <dialex/advantage/keys.hpp>
#include <dialex/advantage/language.hpp>
#include <dialex/advantage/operators.hpp>
#include <dialex/advantage/options.hpp>
#include <dialex/advantage/results.hpp>
#include <dialex/check/rules/host_rules.hpp>

namespace dialex::advantage {

/// What every operator and function means. To change one, derive from this class with
/// `using rules = policy::rules::with<my_rule>`, and pass that to `dialex::compile`.
struct policy {
    using options = advantage::options;
    using language = detail::language;
    using rules =
        detail::joined_rules<detail::operator_rules, detail::key_rules, detail::result_rules,
                             detail::function_rules, detail::helper_rules,
                             dialex::detail::host_rules::all<options, double>>;
};

} // namespace dialex::advantage
