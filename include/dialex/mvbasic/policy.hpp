#pragma once

#include <dialex/mvbasic/checker.hpp>
#include <dialex/mvbasic/forms.hpp>
#include <dialex/mvbasic/functions.hpp>
#include <dialex/mvbasic/number_operators.hpp>
#include <dialex/mvbasic/options.hpp>
#include <dialex/mvbasic/scanner.hpp>
#include <dialex/mvbasic/text_operators.hpp>
#include <dialex/syntax/printer.hpp>

#include <string>
#include <string_view>

namespace dialex::mvbasic {
namespace detail {

struct language {
    using scanner = detail::scanner;
    using checker = detail::checker;
    using number = decimal;

    static constexpr std::string_view name = "MVBasic";
    static constexpr print_style style{
        operator_table, {"(IF ", " THEN ", " ELSE IF ", " ELSE ", ")"}, takes_semicolon};
    static constexpr std::string_view quotes = "\"'\\";
    static constexpr std::string_view true_word = "@TRUE";
    static constexpr std::string_view false_word = "@FALSE";
    static constexpr std::string_view null_word = "NULL";
    static constexpr bool brackets_fields = false;

    static std::string calendar_literal(data_type type, const std::string& iso) {
        return type == data_type::timestamp
                   ? '"' + iso + '"'
                   : "ICONV(\"" + iso.substr(0, type == data_type::date ? 10 : 8) +
                         (type == data_type::date ? "\", \"D\")" : "\", \"MT\")");
    }
};

} // namespace detail

/// What every operator and function means. To change one, derive from this class with
/// `using rules = policy::rules::with<my_rule>`, and pass that to `dialex::compile`.
struct policy {
    using options = mvbasic::options;
    using language = detail::language;
    using rules = detail::joined_rules<detail::number_operators, detail::text_operators,
                                       detail::form_rules, detail::function_rules>;
};

} // namespace dialex::mvbasic
