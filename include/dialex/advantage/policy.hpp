#pragma once

#include <dialex/advantage/checker.hpp>
#include <dialex/advantage/forms.hpp>
#include <dialex/advantage/functions.hpp>
#include <dialex/advantage/keys.hpp>
#include <dialex/advantage/operators.hpp>
#include <dialex/advantage/options.hpp>
#include <dialex/advantage/scanner.hpp>
#include <dialex/syntax/printer.hpp>

#include <string>
#include <string_view>

namespace dialex::advantage {
namespace detail {

struct language {
    using scanner = detail::scanner;
    using checker = detail::checker;
    using number = double;

    static constexpr std::string_view name = "Advantage";
    static constexpr print_style style{operator_table};
    static constexpr std::string_view quotes = "\"'";
    static constexpr std::string_view true_word = ".T.";
    static constexpr std::string_view false_word = ".F.";
    static constexpr std::string_view null_word = "NULL";
    static constexpr bool brackets_fields = false;

    static std::string calendar_literal(data_type type, std::string iso) {
        std::erase(iso, '-');
        if (type == data_type::timestamp && !iso.empty()) {
            iso[8] = ' ';
        }
        return (type == data_type::date   ? "STOD(\""
                : type == data_type::time ? "CTOT(\""
                                          : "STOTS(\"") +
               iso + "\")";
    }
};

} // namespace detail

/// What every operator and function means. To change one, derive from this class with
/// `using rules = policy::rules::with<my_rule>`, and pass that to `dialex::compile`.
struct policy {
    using options = advantage::options;
    using language = detail::language;
    using rules = detail::joined_rules<detail::operator_rules, detail::key_rules,
                                       detail::form_rules, detail::function_rules>;
};

} // namespace dialex::advantage
