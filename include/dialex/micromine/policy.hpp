#pragma once

#include <dialex/check/host_rules.hpp>
#include <dialex/core/printing.hpp>
#include <dialex/micromine/checker.hpp>
#include <dialex/micromine/functions.hpp>
#include <dialex/micromine/operators.hpp>
#include <dialex/micromine/options.hpp>
#include <dialex/micromine/scanner.hpp>
#include <dialex/syntax/printer.hpp>

#include <string>
#include <string_view>

namespace dialex::micromine {
namespace detail {

struct language {
    using scanner = detail::scanner;
    using checker = detail::checker;
    using number = double;

    static constexpr std::string_view name = "Micromine";
    static constexpr print_style style{operator_table,
                                       {"if ", " then ", " elseif ", " else ", " endif"}};
    static constexpr std::string_view true_word = "TRUE";
    static constexpr std::string_view false_word = "FALSE";
    static constexpr std::string_view null_word = "{NIL}";
    static constexpr bool brackets_fields = true;

    static std::string text_literal(std::string_view text) {
        std::string spelt(1, '"');
        while (!text.empty()) {
            const std::size_t quote = leading_quote_size(text);
            const std::string_view next = first_bytes(text, quote == 0 ? 1 : quote);
            spelt.append(next).append(quote == 0 ? "" : next);
            text.remove_prefix(next.size());
        }
        return spelt + '"';
    }

    static std::string null_literal(data_type type) {
        return type == data_type::text ? "\"\"" : "{NIL}";
    }

    static std::string other_literal(const value& held) {
        return held.type() == data_type::number ? "{NIL}" : text_literal(to_string(held));
    }
};

} // namespace detail

/// What every operator and function means. To change one, derive from this class with
/// `using rules = policy::rules::with<my_rule>`, and pass that to `dialex::compile`.
struct policy {
    using options = micromine::options;
    using language = detail::language;
    using rules = detail::joined_rules<detail::operator_rules, detail::function_rules,
                                       dialex::detail::host_rules::all<options, double>>;
};

} // namespace dialex::micromine
