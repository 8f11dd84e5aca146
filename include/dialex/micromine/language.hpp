#pragma once

#include <dialex/micromine/checker.hpp>
#include <dialex/micromine/scanner.hpp>
#include <dialex/syntax/language.hpp>
#include <dialex/syntax/printing/printer.hpp>
#include <dialex/values/printing.hpp>

#include <string>
#include <string_view>

namespace dialex::micromine::detail {

struct grammar;

/// What the shared parts need to know of the dialect's text.
struct language : usual_language<language> {
    using options = micromine::options;
    using scanner = detail::scanner;
    using grammar = detail::grammar;
    using checker = detail::checker;
    using number = double;

    static constexpr std::string_view name = "Micromine";
    static constexpr print_style style{operator_table,
                                       {"if ", " then ", " elseif ", " else ", " endif"}};
    static constexpr std::string_view true_word = "TRUE";
    static constexpr std::string_view false_word = "FALSE";
    static constexpr std::string_view null_word = "{NIL}";
    static constexpr bool brackets_fields = true;

    static std::string content_of(std::string_view written) {
        return std::string(without_doubled_quotes(written).view());
    }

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

} // namespace dialex::micromine::detail
