#pragma once

#include <dialex/mvbasic/options.hpp>
#include <dialex/support/text.hpp>

#include <cstddef>
#include <string_view>

/// The few names that change how the text around them is read.
namespace dialex::mvbasic::detail {

/// The functions whose last argument follows a semicolon.
constexpr bool takes_semicolon(std::string_view function) noexcept {
    return equal_ignoring_case(function, "REPLACE") || equal_ignoring_case(function, "INSERT");
}

/// Dictionaries leave the quotes off a file, a field and a code: all that TRANS takes but the key.
constexpr bool takes_bare_text(std::string_view function, std::size_t position) noexcept {
    return position != 1 &&
           (equal_ignoring_case(function, "TRANS") || equal_ignoring_case(function, "XLATE"));
}

/// Whether a name beside another operand is far likelier a statement or an operator that we lack
/// than a value with a format.
constexpr bool is_foreign_word(std::string_view name) noexcept {
    constexpr std::string_view known[]{
        "BEGIN", "BETWEEN", "CALL",   "CASE",    "CRT",   "DEL",       "DIM",    "DISPLAY", "DIV",
        "END",   "EQU",     "EQUATE", "FOR",     "FROM",  "GO",        "GOSUB",  "GOTO",    "IF",
        "IN",    "INPUT",   "INS",    "IS",      "LET",   "LIKE",      "LOCATE", "LOOP",    "MOD",
        "NEXT",  "NOT",     "OPEN",   "EXECUTE", "PRINT", "PRECISION", "READ",   "RETURN",  "STOP",
        "TO",    "UNTIL",   "WHILE",  "WITH",    "WRITE", "XOR"};
    for (const std::string_view word : known) {
        if (equal_ignoring_case(word, name)) {
            return true;
        }
    }
    return false;
}

} // namespace dialex::mvbasic::detail
