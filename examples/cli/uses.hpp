#pragma once

#include "unicode.hpp"

#include <dialex/advantage/prebuilt.hpp>
#include <dialex/table/csv.hpp>

#include <algorithm>
#include <cctype>
#include <cstddef>
#include <cstdint>
#include <map>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

/// What an expression does with a column, judged from what stands beside it in the tree. Micromine
/// and MVBasic accept any cell anywhere, so their types do not tell.
namespace cli {

enum class use : std::uint8_t {
    word,    ///< compared with a quoted word, or cut up as text
    whole,   ///< parsed, or tested for being empty
    number,  ///< in arithmetic, or ordered against a number
    date,    ///< compared with an ISO date
    ordered, ///< ordered against, or added to, something of unknown type
    other,
};

using uses = std::set<use>;

class use_finder {
public:
    /// `numbers` are the names of the numeric columns.
    use_finder(std::span<const dialex::ast::node> nodes, dialex::table::dialect reading,
               const std::vector<std::string>& numbers)
        : is_mvbasic_(reading == dialex::table::dialect::mvbasic) {
        for (const std::string& name : numbers) {
            numbers_.insert(change_case(name, true));
        }
        std::vector<operand> stack;
        for (const dialex::ast::node& node : nodes) {
            const std::span<const operand> operands = std::span(stack).last(node.operand_count);
            for (std::size_t i = 0; i < operands.size(); ++i) {
                if (!operands[i].field.empty()) {
                    note_use(node.form, operands, i);
                }
            }
            operand made = describe(node.form, operands);
            has_iso_date_ = has_iso_date_ || made.looks == look::date;
            stack.resize(stack.size() - operands.size());
            stack.push_back(std::move(made));
        }
    }

    [[nodiscard]] bool has_iso_date() const noexcept { return has_iso_date_; }

    [[nodiscard]] bool is_given_to_empty(const std::string& field) const {
        return given_to_empty_.contains(change_case(field, true));
    }

    /// Never empty: a name that is not found has some other use.
    [[nodiscard]] uses of(const std::string& field) const {
        const auto found = uses_.find(change_case(field, true));
        return found == uses_.end() ? uses{use::other} : found->second;
    }

private:
    using op = dialex::op;

    /// What a subexpression is, or starts with.
    enum class look : std::uint8_t { number, numeric_column, word, date, empty, unknown };

    struct operand {
        look looks = look::unknown;
        /// In capitals, if it is a bare field.
        std::string field{};
    };

    static bool is_among(std::string_view word, std::string_view list) {
        return list.find(' ' + std::string(word) + ' ') != list.npos;
    }

    [[nodiscard]] look look_of(std::string_view literal) const {
        std::string shape(literal.substr(0, 7));
        std::ranges::replace_if(
            shape, [](unsigned char c) { return std::isdigit(c) != 0; }, '0');
        return shape == "0000-00"                                    ? look::date
               : literal.empty()                                     ? look::empty
               : is_mvbasic_ && dialex::table::parse_number(literal) ? look::number
                                                                     : look::word;
    }

    [[nodiscard]] operand describe(const dialex::ast::form& form,
                                   std::span<const operand> operands) const {
        if (const auto* const field = std::get_if<dialex::ast::field>(&form)) {
            std::string name = change_case(field->name, true);
            return {numbers_.contains(name) ? look::numeric_column : look::unknown,
                    std::move(name)};
        }
        if (const auto* const text = std::get_if<dialex::ast::text>(&form)) {
            return {look_of(text->content)};
        }
        const auto* const operation = std::get_if<dialex::ast::operation>(&form);
        return {std::holds_alternative<dialex::ast::number>(form) ? look::number
                : operation != nullptr && operation->meaning != op::to_text &&
                        operation->meaning != op::substring
                    ? operands[0].looks
                    : look::unknown};
    }

    void note_use(const dialex::ast::form& user, std::span<const operand> operands,
                  std::size_t position) {
        const look other = operands[position + 1 < operands.size() ? position + 1
                                    : position == 0                ? 0
                                                                   : position - 1]
                               .looks;
        use found = use::other;
        if (const auto* const operation = std::get_if<dialex::ast::operation>(&user)) {
            const bool is_index = operation->meaning >= op::substring && position != 0;
            found = is_index ? use::other : beside(operation->meaning, other);
        } else if (const auto* const range = std::get_if<dialex::ast::range>(&user)) {
            found = beside(range->first, other);
        } else if (const auto* const call = std::get_if<dialex::ast::call>(&user);
                   call != nullptr && position == 0) {
            const std::string name = change_case(call->name, true);
            found = name == "IN" ? beside(op::equal, other) : as_argument_of(name);
            if (name == "EMPTY") {
                given_to_empty_.insert(operands[0].field);
            }
        }
        uses_[operands[position].field].insert(found);
    }

    static use as_argument_of(const std::string& function) {
        return is_among(function, " TODATE ICONV CTOD STOD VAL EMPTY NUM ") ? use::whole
               : is_among(function, " LEFT RIGHT MID SUBSTR LEN UPPER LOWER UPCASE DOWNCASE TRIM "
                                    "ALLTRIM FIELD INDEX COUNT DCOUNT ")
                   ? use::word
               : is_among(function, " ABS INT ROUND SQRT MIN MAX CUTHIGHS ") ? use::number
                                                                             : use::other;
    }

    [[nodiscard]] use beside(op sign, look other) const {
        const bool is_text = other == look::word || other == look::empty;
        switch (sign) {
        case op::concatenate:
        case op::contains:
        case op::matches:
        case op::to_text:
        case op::substring: return use::word;
        case op::subtract:
        case op::multiply:
        case op::divide:
        case op::power:
        case op::modulo:
        case op::negate: return use::number;
        case op::add:
            return is_mvbasic_ || other == look::number ? use::number
                   : other == look::date                ? use::date
                   : is_text                            ? use::word
                                                        : use::ordered;
        case op::less:
        case op::less_equal:
        case op::greater:
        case op::greater_equal:
            return other == look::date             ? use::date
                   : other <= look::numeric_column ? use::number
                   : is_text                       ? use::other
                                                   : use::ordered;
        case op::equal:
        case op::exactly_equal:
        case op::not_equal:
            return other == look::date ? use::date : other == look::word ? use::word : use::other;
        default: return use::other;
        }
    }

    bool is_mvbasic_;
    bool has_iso_date_ = false;
    std::set<std::string> numbers_;
    std::set<std::string> given_to_empty_;
    std::map<std::string, uses> uses_;
};

} // namespace cli
