#pragma once

#include <dialex/check/rules/host_rules.hpp>
#include <dialex/micromine/functions.hpp>
#include <dialex/micromine/language.hpp>
#include <dialex/micromine/operators.hpp>
#include <dialex/micromine/options.hpp>

namespace dialex::micromine {

/// What every operator and function means. To change one, derive from this class with
/// `using rules = policy::rules::with<my_rule>`, and pass that to `dialex::compile`.
struct policy {
    using options = micromine::options;
    using language = detail::language;
    using rules =
        detail::joined_rules<detail::operator_rules, detail::function_rules, detail::helper_rules,
                             dialex::detail::host_rules::all<options, double>>;
};

} // namespace dialex::micromine
