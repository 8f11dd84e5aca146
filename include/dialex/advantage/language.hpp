#pragma once

#include <dialex/advantage/checker.hpp>
#include <dialex/advantage/scanner.hpp>
#include <dialex/syntax/language.hpp>
#include <dialex/syntax/printing/printer.hpp>
#include <dialex/syntax/printing/quoting.hpp>
#include <dialex/values/printing.hpp>

#include <string>
#include <string_view>

namespace dialex::advantage::detail {

struct grammar;

/// What the shared parts need to know of the dialect's text.
struct language : usual_language<language> {
    using options = advantage::options;
    using scanner = detail::scanner;
    using grammar = detail::grammar;
    using checker = detail::checker;
    using number = double;

    static constexpr std::string_view name = "Advantage";
    static constexpr print_style style{operator_table};
    static constexpr std::string_view true_word = ".T.";
    static constexpr std::string_view false_word = ".F.";
    static constexpr std::string_view null_word = "NULL";

    static constexpr quoting text_literal{"\"'", " + "};

    static constexpr bool is_constant(std::string_view spelt) noexcept {
        return spelt == every_field_sign;
    }

    static constexpr name_folding folding(const options& settings) noexcept {
        return folding_of(settings);
    }

    /// `= NULL` is a test for NULL, which a comparison with a NULL value is not.
    static std::string null_literal(data_type /*type*/) { return "COALESCE(NULL)"; }

    static std::string other_literal(const value& held) {
        std::string spelt = to_string(held);
        if (held.type() == data_type::raw) {
            std::string call = "CHAR2HEX(\"";
            for (const char c : spelt) {
                call += {hex_digits[byte_of(c) / 16], hex_digits[byte_of(c) % 16]};
            }
            return call + "\")";
        }
        if (held.type() == data_type::number) {
            fail(error_kind::illegal_value, "Advantage has no way to write the number " + spelt);
        }
        std::erase(spelt, '-');
        if (held.type() == data_type::timestamp && !spelt.empty()) {
            spelt[8] = ' ';
        }
        return (held.type() == data_type::date   ? "STOD(\""
                : held.type() == data_type::time ? "CTOT(\""
                                                 : "STOTS(\"") +
               spelt + "\")";
    }
};

} // namespace dialex::advantage::detail
