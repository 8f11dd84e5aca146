#pragma once

#include <dialex/advantage/options.hpp>
#include <dialex/advantage/text/letter_case.hpp>
#include <dialex/rows/schema.hpp>
#include <dialex/support/buffer.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/syntax/scanner.hpp>

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

namespace dialex::advantage::detail {

inline constexpr operator_entry operator_table[]{
    {".OR.", op::logical_or, 2},
    {"OR", op::logical_or, 2},
    {".AND.", op::logical_and, 3},
    {"AND", op::logical_and, 3},
    {".NOT.", op::logical_not, 4, grouping::loose, fixity::prefix},
    {"NOT", op::logical_not, 4, grouping::loose, fixity::prefix},
    {"!", op::logical_not, 4, grouping::loose, fixity::prefix},
    {"=", op::equal, 5},
    {"==", op::exactly_equal, 5},
    {"<>", op::not_equal, 5},
    {"!=", op::not_equal, 5},
    {"#", op::not_equal, 5},
    {"<", op::less, 5},
    {"<=", op::less_equal, 5},
    {">", op::greater, 5},
    {">=", op::greater_equal, 5},
    {"$", op::contains, 5},
    {"+", op::add, 6},
    {"-", op::subtract, 6},
    {";", op::join, 6},
    {"*", op::multiply, 7},
    {"/", op::divide, 7},
    {"%", op::modulo, 7},
    {"^", op::power, 8},
    {"**", op::power, 8},
    {"-", op::negate, 9, grouping::right, fixity::prefix},
    {"+", op::unary_plus, 9, grouping::right, fixity::prefix},
};

inline constexpr std::string_view join_needs_adt = "the `;` join needs an ADT table";

/// As the first argument of CONTAINS it is scanned as a name.
inline constexpr std::string_view every_field_sign = "*";

class scanner : public dialex::detail::scanner {
public:
    static constexpr foreign_habit habits[]{
        {"&", "write .AND. for a conjunction"},
        {"|", "write .OR. for a disjunction"},
        {"=<", "write `<=`"},
        {"=>", "write `>=`"},
        {"[", "field names are written bare, even with spaces, and text goes in quotes"},
        {"{", "write a date as STOD(\"YYYYMMDD\")"},
        {"IS", "test for NULL with ISNULL(x) or x = NULL"},
        {"IN", "use INLIST(x, a, b)"},
        {"LIKE", "use `=` for \"starts with\" and `$` for \"occurs in\""},
        {"BETWEEN", "write two comparisons joined by .AND."},
    };

    constexpr scanner(std::string_view source, const options& settings, known_names names)
        : dialex::detail::scanner(source), folding_(folding_of(settings)),
          accented_names_(!names.has_table || has_accents(settings.alias.view())),
          adt_(settings.table == table_type::adt || !names.has_table) {
        for (const field_description& field : names.fields) {
            note_field(field.name);
        }
        if (!names.has_table && source == every_field_sign) {
            emit_leaf(leaf_kind::name, 1); // Any node of a tree can be a tree of its own.
        }
        while (!stopped()) {
            skip(span_of(is_space));
            if (at_end()) {
                add_token(token_kind::end, 0);
            } else if (!scan_punctuation() && !(after_operand() ? scan_infix() : scan_operand())) {
                emit_stray();
            }
        }
    }

private:
    static constexpr keyword keywords[]{
        {"TRUE", token_kind::leaf, leaf_kind::true_value},
        {"FALSE", token_kind::leaf, leaf_kind::false_value},
        {"NULL", token_kind::leaf, leaf_kind::null},
        {"AND", token_kind::stray},
        {"OR", token_kind::stray},
    };
    static constexpr keyword dotted_logicals[]{
        {".T.", token_kind::leaf, leaf_kind::true_value},
        {".Y.", token_kind::leaf, leaf_kind::true_value},
        {".F.", token_kind::leaf, leaf_kind::false_value},
        {".N.", token_kind::leaf, leaf_kind::false_value},
    };

    /// Keeps the field names that an ordinary name token would not cover.
    constexpr void note_field(std::string_view name) {
        if (name.empty() || is_digit(name[0]) ||
            (is_ascii(name[0]) && !is_word_character(name[0]))) {
            return;
        }
        bool ordinary = true;
        for (const char c : name) {
            ordinary = ordinary && (is_word_character(c) || !is_ascii(c));
            accented_names_ = accented_names_ || !is_ascii(c);
        }
        if (!ordinary) {
            unusual_names_.push_back(name);
        }
    }

    [[nodiscard]] constexpr bool is_name_character(char c) const noexcept {
        return is_word_character(c) || (accented_names_ && !is_ascii(c));
    }

    [[nodiscard]] constexpr std::size_t name_size(std::size_t ahead) const noexcept {
        return is_digit(peek(ahead))
                   ? 0
                   : span_of([this](char c) { return is_name_character(c); }, ahead) - ahead;
    }

    /// The length of the longest field name with spaces or signs that is written here, or 0.
    [[nodiscard]] constexpr std::size_t unusual_name_size(std::size_t ahead) const noexcept {
        std::size_t longest = 0;
        for (const std::string_view name : unusual_names_) {
            const char following = peek(ahead + name.size());
            if (name.size() > longest && !is_name_character(following) && following != '(' &&
                folding_.same(first_bytes(rest(ahead), name.size()), name)) {
                longest = name.size();
            }
        }
        return longest;
    }

    constexpr bool scan_infix() {
        if (peek() == ';' && !adt_) {
            emit_invalid(1, join_needs_adt);
            return true;
        }
        return scan_operator(operator_table, name_size(0));
    }

    constexpr bool scan_operand() {
        if (const std::size_t size = unusual_name_size(0); size != 0) {
            emit_leaf(leaf_kind::name, size);
            return true;
        }
        if (peek() == '"' || peek() == '\'') {
            emit_quoted(false);
            return true;
        }
        if (peek() == '*' && is_every_field()) {
            emit_leaf(leaf_kind::name, 1);
            return true;
        }
        const std::size_t word = name_size(0);
        if ((word == 0 && scan_number(false)) || scan_operator(operator_table, word)) {
            return true;
        }
        if (word == 0) {
            return !at_end(2) && scan_keyword(dotted_logicals, 3);
        }
        if (!scan_keyword(keywords, word) && !scan_aliased_name(word)) {
            emit_name_or_call(word, span_of(is_space, word));
        }
        return true;
    }

    [[nodiscard]] constexpr bool is_every_field() const noexcept {
        return !tokens.empty() && tokens.back().kind == token_kind::call &&
               equal_ignoring_case(tokens.back().text, "CONTAINS") &&
               (peek(span_of(is_space, 1)) == ',' || peek(span_of(is_space, 1)) == ')');
    }

    /// ALIAS->NAME or ALIAS.NAME. The dot of an operator is not an alias dot.
    constexpr bool scan_aliased_name(std::size_t alias_size) {
        std::size_t start = span_of(is_space, alias_size);
        if (peek(start) == '-' && peek(start + 1) == '>') {
            start = span_of(is_space, start + 2);
        } else if (peek(start) == '.' &&
                   is_none(match_operator(operator_table, fixity::infix, 0, start)) &&
                   is_none(match_operator(operator_table, fixity::prefix, 0, start))) {
            start = span_of(is_space, start + 1);
        } else {
            return false;
        }
        const std::size_t unusual = unusual_name_size(start);
        const std::size_t size = unusual != 0 ? unusual : name_size(start);
        if (size == 0) {
            emit_invalid(start, "expected a field name after this alias");
        } else {
            emit_leaf(leaf_kind::name, start + size, start).alias_size =
                static_cast<std::uint32_t>(alias_size);
        }
        return true;
    }

    buffer<std::string_view> unusual_names_;
    name_folding folding_;
    /// Bytes above 127 belong to names only where a field or the alias has some.
    bool accented_names_;
    bool adt_;
};

} // namespace dialex::advantage::detail
