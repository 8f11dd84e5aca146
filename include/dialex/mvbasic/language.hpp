#pragma once

#include <dialex/mvbasic/checker.hpp>
#include <dialex/mvbasic/scanner.hpp>
#include <dialex/syntax/language.hpp>
#include <dialex/syntax/printing/printer.hpp>
#include <dialex/syntax/printing/quoting.hpp>
#include <dialex/values/printing.hpp>

#include <string>
#include <string_view>

namespace dialex::mvbasic::detail {

struct grammar;

/// What the shared parts need to know of the dialect's text.
struct language : usual_language<language> {
    using options = mvbasic::options;
    using scanner = detail::scanner;
    using grammar = detail::grammar;
    using checker = detail::checker;
    using number = decimal;

    static constexpr std::string_view name = "MVBasic";
    static constexpr print_style style{operator_table,
                                       {"IF ", " THEN ", " ELSE IF ", " ELSE ", ""},
                                       takes_semicolon,
                                       true,
                                       takes_bare_text};
    static constexpr std::string_view true_word = "@TRUE";
    static constexpr std::string_view false_word = "@FALSE";
    static constexpr std::string_view null_word = "NULL";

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

    static constexpr bool is_constant(std::string_view spelt) noexcept {
        return is_system_constant(spelt);
    }

    static constexpr bool ignores_case(std::string_view spelt, const options& settings) noexcept {
        return matching_of(spelt, settings) == name_match::any_case;
    }

    /// Less-than is `LT` where a `<` would open an element.
    static std::string print_plainly(const buffer<node>& nodes, const options& settings,
                                     const auto& print) {
        static constexpr operator_entry replacements[]{{"LT", op::less, comparison_level},
                                                       conventional_operators[0],
                                                       conventional_operators[1]};
        const auto printed = [&](std::size_t first) {
            print_style chosen = style;
            chosen.replaced =
                std::span(replacements).first(settings.conventional_order ? 3 : 1).subspan(first);
            return print(chosen);
        };
        const std::string text = printed(1);
        std::size_t elements = 0;
        for (const node& each : nodes) {
            elements += each.form == node_form(operation_form{op::extract}) ? 1U : 0U;
        }
        const scanner scanned(text, settings, {});
        for (const token& each : scanned.tokens) {
            elements -= each.kind == token_kind::open_extract ? 1U : 0U;
        }
        return elements == 0 ? text : printed(0);
    }
};

} // namespace dialex::mvbasic::detail
