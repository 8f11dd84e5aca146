#pragma once

#include <dialex/advantage/prebuilt.hpp>

#include <algorithm>
#include <cctype>
#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

/// Translates an Advantage filter into a WHERE clause for SQLite 3.35 or later.
///
/// The table holds logicals as 1 and 0, and dates as 'YYYY-MM-DD', the empty one as ''. Where
/// Advantage would fail a row, as on a division by zero, SQLite gives NULL.
namespace to_sql {

namespace adv = dialex::advantage;
namespace ast = dialex::ast;
using dialex::data_type;
using dialex::op;

struct clause {
    std::string sql;
    /// For ?1, ?2 and so on: a number, a text or NULL.
    std::vector<dialex::value> bound;
};

/// An operator or a function on these types: l, n, t and d, or x for any. $1 is its first operand.
struct recipe {
    std::string_view name;
    std::string_view takes;
    char gives;
    std::string_view sql;
};

inline constexpr recipe recipes[]{
    {".OR.", "ll", 'l', "($1 OR $2)"},
    {".AND.", "ll", 'l', "($1 AND $2)"},
    {".NOT.", "l", 'l', "(NOT $1)"},
    {"$", "tt", 'l', "(instr($2, $1) * length($1) > 0)"},
    {"+", "n", 'n', "$1"},
    {"+", "nn", 'n', "($1 + $2)"},
    {"+", "tt", 't', "($1 || $2)"},
    {"+", "dn", 'd', "iif($1 = '' AND $2 NOTNULL, '', date($1, CAST($2 AS INT) || ' days'))"},
    {"-", "n", 'n', "(- $1)"},
    {"-", "nn", 'n', "($1 - $2)"},
    {"-", "dn", 'd', "iif($1 = '' AND $2 NOTNULL, '', date($1, CAST(- $2 AS INT) || ' days'))"},
    {"-", "dd", 'n', "(iif($1 = '', -0.5, julianday($1)) - iif($2 = '', -0.5, julianday($2)))"},
    {"*", "nn", 'n', "($1 * $2)"},
    {"/", "nn", 'n', "($1 * 1.0 / $2)"},
    {"%", "nn", 'n', "mod($1, $2)"},
    {"^", "nn", 'n', "pow($1, $2)"},
    {"ABS", "n", 'n', "abs($1)"},
    {"MIN", "xx", 'x', "min($1, $2)"},
    {"MAX", "xx", 'x', "max($1, $2)"},
    {"UPPER", "t", 't', "upper($1)"},
    {"LOWER", "t", 't', "lower($1)"},
    {"LTRIM", "t", 't', "ltrim($1)"},
    {"RTRIM", "t", 't', "rtrim($1)"},
    {"TRIM", "t", 't', "rtrim($1)"},
    {"ALLTRIM", "t", 't', "trim($1)"},
    {"LEN", "t", 'n', "length($1)"},
    {"AT", "tt", 'n', "(instr($2, $1) * ($1 <> ''))"},
    {"LEFT", "tn", 't', "substr($1, 1, max($2, 0))"},
    {"RIGHT", "tn", 't', "substr($1, iif($2 <= -1, 1, max(length($1) - CAST($2 AS INT), 0) + 1))"},
    {"SUBSTR", "tn", 't', "substr($1, $2)"},
    {"SUBSTR", "tnn", 't', "substr(substr($1, $2), 1, max($3, 0))"},
    {"YEAR", "d", 'n', "CAST(substr($1, 1, 4) AS INT)"},
    {"MONTH", "d", 'n', "CAST(substr($1, 6, 2) AS INT)"},
    {"DAY", "d", 'n', "CAST(substr($1, 9, 2) AS INT)"},
    {"DTOS", "d", 't', "iif($1 = '', '        ', replace($1, '-', ''))"},
    {"EMPTY", "t", 'l', "(trim($1, char(32, 9, 10, 13)) IS '')"},
    {"EMPTY", "d", 'l', "($1 IS '')"},
    {"EMPTY", "x", 'l', "($1 IS 0)"},
    {"ISNULL", "x", 'l', "($1 ISNULL)"},
    {"COALESCE", "xx", 'x', "coalesce($1, $2)"},
    {"IIF", "lxx", 'x', "(CASE $1 WHEN 1 THEN $2 WHEN 0 THEN $3 END)"},
    {"IF", "lxx", 'x', "(CASE $1 WHEN 1 THEN $2 WHEN 0 THEN $3 END)"},
};

class translator {
public:
    /// Throws `dialex::error` for a filter that is wrong, or that has a part with no translation.
    static clause run(const adv::tree& filter, const dialex::schema& table,
                      const adv::options& settings = {}) {
        adv::compile(table, filter, settings).check_filter();
        if (settings.table != adv::table_type::dbf || settings.collation != nullptr) {
            refuse("an ADT table or a collation", filter.root());
        }
        translator self(filter, table, settings);
        auto root = filter.fold<part>([&self](const ast::node& node, std::span<part> operands) {
            return self.translate(node, operands);
        });
        return {self.settled(root).sql, std::move(self.bound_)};
    }

private:
    /// A subexpression. One that reads no field has no SQL until it is settled.
    struct part {
        const ast::node* node;
        std::string sql{};
        char type = 'x';

        [[nodiscard]] bool is_keyword_null() const {
            return std::holds_alternative<ast::null>(node->form);
        }
    };

    translator(const adv::tree& filter, const dialex::schema& table, const adv::options& settings)
        : filter_(filter), table_(table), settings_(settings) {}

    [[noreturn]] static void refuse(const std::string& what, const ast::node& node) {
        throw dialex::error(dialex::error_kind::illegal_value, what + " has no translation to SQL",
                            node.range);
    }

    static char letter_of(data_type type, const ast::node& node) {
        switch (type) {
        case data_type::logical: return 'l';
        case data_type::number:
        case data_type::decimal: return 'n';
        case data_type::text: return 't';
        case data_type::date: return 'd';
        case data_type::null: return 'x';
        default: refuse("the type " + std::string(name_of(type)), node);
        }
    }

    static std::string name_in(const ast::node& node) {
        if (const auto* const call = std::get_if<ast::call>(&node.form)) {
            std::string name = call->name;
            std::ranges::transform(name, name.begin(),
                                   [](unsigned char c) { return std::toupper(c); });
            return name;
        }
        constexpr std::pair<op, const char*> signs[]{{op::logical_or, ".OR."},
                                                     {op::logical_and, ".AND."},
                                                     {op::logical_not, ".NOT."},
                                                     {op::equal, "="},
                                                     {op::exactly_equal, "=="},
                                                     {op::not_equal, "<>"},
                                                     {op::less, "<"},
                                                     {op::less_equal, "<="},
                                                     {op::greater, ">"},
                                                     {op::greater_equal, ">="},
                                                     {op::contains, "$"},
                                                     {op::add, "+"},
                                                     {op::unary_plus, "+"},
                                                     {op::subtract, "-"},
                                                     {op::negate, "-"},
                                                     {op::multiply, "*"},
                                                     {op::divide, "/"},
                                                     {op::modulo, "%"},
                                                     {op::power, "^"},
                                                     {op::join, ";"}};
        const op meaning = std::get<ast::operation>(node.form).meaning;
        return std::ranges::find(signs, meaning, &std::pair<op, const char*>::first)->second;
    }

    part translate(const ast::node& node, std::span<part> operands) {
        if (std::holds_alternative<ast::field>(node.form)) {
            return column(node);
        }
        if (std::holds_alternative<ast::constant>(node.form)) {
            refuse("a search of every field", node);
        }
        const std::string name =
            operands.empty() && !std::holds_alternative<ast::call>(node.form) ? "" : name_in(node);
        const bool needs_the_table = name == "RECNO" || name == "DELETED" || name == "COLLATE";
        if (!needs_the_table && std::ranges::all_of(operands, &std::string::empty, &part::sql)) {
            return {&node};
        }
        for (part& each : operands) {
            settled(each);
        }
        if (name == "INLIST") {
            std::string any = compare("=", operands[0], operands[1]);
            for (const part& other : operands.subspan(2)) {
                any += " OR " + compare("=", operands[0], other);
            }
            return {&node, '(' + any + ')', 'l'};
        }
        if (name.find_first_not_of("<=>") != std::string::npos) {
            return follow_recipe(node, name, operands);
        }
        const bool tests_null = (name == "=" || name == "==" || name == "<>") &&
                                std::ranges::any_of(operands, &part::is_keyword_null);
        return {&node,
                tests_null ? fill(name == "<>" ? "($1 IS NOT $2)" : "($1 IS $2)", operands)
                           : compare(name, operands[0], operands[1]),
                'l'};
    }

    /// dialex itself finds the field, by the dialect's rules for names.
    [[nodiscard]] part column(const ast::node& node) const {
        const auto read = adv::compile(table_, filter_.subtree(node), settings_).field_indexes();
        const dialex::field_info& field = table_.fields()[read.at(0)];
        if (field.traits.case_insensitive) {
            refuse("the case-insensitive field " + field.name, node);
        }
        std::string quoted = "\"";
        for (const char c : field.name) {
            quoted.append(c == '"' ? 2 : 1, c);
        }
        return {&node, quoted + '"', letter_of(field.type, node)};
    }

    /// What reads no field is worked out now, whatever functions it calls, and is bound.
    part& settled(part& operand) {
        if (operand.sql.empty()) {
            const auto constant =
                adv::compile<dialex::no_fields>(filter_.subtree(*operand.node), settings_);
            const dialex::value result = constant({});
            operand.type = letter_of(result.type(), *operand.node);
            bound_.push_back(operand.type == 'l'   ? dialex::value(constant.number({}))
                             : operand.type == 'd' ? dialex::value(to_string(result))
                                                   : result);
            operand.sql = '?' + std::to_string(bound_.size());
        }
        return operand;
    }

    /// Without `exact`, the left text is cut to the length of the right.
    [[nodiscard]] std::string compare(const std::string& sign, const part& left,
                                      const part& right) const {
        const bool is_text = left.type == 't' && sign != "==";
        return fill(!is_text          ? "($1 " + sign + " $2)"
                    : settings_.exact ? "(rtrim($1) " + sign + " rtrim($2))"
                                      : "(substr($1, 1, length($2)) " + sign + " $2)",
                    std::vector{left, right});
    }

    static part follow_recipe(const ast::node& node, const std::string& name,
                              std::span<const part> operands) {
        for (const recipe& each : recipes) {
            // Every x is one type. So is a NULL, whatever that is.
            char any = 'x';
            const auto suits = [&any](char wanted, const part& given) {
                any = wanted == 'x' && any == 'x' ? given.type : any;
                return given.type == 'x' || given.type == (wanted == 'x' ? any : wanted);
            };
            if (each.name == name && std::ranges::equal(each.takes, operands, suits)) {
                return {&node, fill(each.sql, operands), each.gives == 'x' ? any : each.gives};
            }
        }
        const bool is_known = std::ranges::count(recipes, name, &recipe::name) != 0;
        refuse(name + (is_known ? " with these operands" : ""), node);
    }

    static std::string fill(std::string_view pattern, std::span<const part> operands) {
        std::string sql;
        for (std::size_t i = 0; i < pattern.size(); ++i) {
            sql += pattern[i] == '$' ? operands[static_cast<std::size_t>(pattern[++i] - '1')].sql
                                     : std::string(1, pattern[i]);
        }
        // An operand that is written twice doubles at each level.
        if (sql.size() > 1'000'000) {
            refuse("so large an expression", *operands[0].node);
        }
        return sql;
    }

    const adv::tree& filter_;
    const dialex::schema& table_;
    const adv::options& settings_;
    std::vector<dialex::value> bound_;
};

} // namespace to_sql
