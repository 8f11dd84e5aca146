#pragma once

#include <dialex/check/host_rules.hpp>
#include <dialex/core/printing.hpp>
#include <dialex/mvbasic/checker.hpp>
#include <dialex/mvbasic/forms.hpp>
#include <dialex/mvbasic/functions.hpp>
#include <dialex/mvbasic/number_operators.hpp>
#include <dialex/mvbasic/options.hpp>
#include <dialex/mvbasic/scanner.hpp>
#include <dialex/mvbasic/text_operators.hpp>
#include <dialex/syntax/printer.hpp>
#include <dialex/syntax/quoting.hpp>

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
    static constexpr std::string_view true_word = "@TRUE";
    static constexpr std::string_view false_word = "@FALSE";
    static constexpr std::string_view null_word = "NULL";
    static constexpr bool brackets_fields = false;

    static constexpr quoting text_literal{"\"'\\", " : ", "\r\n", "CHAR"};

    static std::string null_literal(data_type /*type*/) { return "NULL"; }

    /// A date and a time are numbers, which ICONV would give only as text.
    static std::string other_literal(const value& held) {
        switch (held.type()) {
        case data_type::number: return to_decimal(held.get<double>()).to_string();
        case data_type::date:
            return '(' + std::to_string(day_number_of(held.get<calendar_date>())) + ')';
        case data_type::time: return seconds_of(held.get<time_of_day>()).to_string();
        default: return text_literal(to_string(held));
        }
    }
};

} // namespace detail

/// What every operator and function means. To change one, derive from this class with
/// `using rules = policy::rules::with<my_rule>`, and pass that to `dialex::compile`.
struct policy {
    using options = mvbasic::options;
    using language = detail::language;
    using rules = detail::joined_rules<detail::number_operators, detail::text_operators,
                                       detail::form_rules, detail::function_rules,
                                       dialex::detail::host_rules::all<options, decimal>>;
};

} // namespace dialex::mvbasic
