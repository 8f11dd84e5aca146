#pragma once

#include "unicode.hpp"

#include <dialex/table/column.hpp>
#include <dialex/table/numbers.hpp>

#include <algorithm>
#include <cctype>
#include <cstddef>
#include <cstdint>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

/// What an expression does with a column, judged from what stands beside its name. Micromine and
/// MVBasic accept any cell anywhere, so their types do not tell.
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
    /// `bracketed` is a program's `to_string()`, and `numbers` are the names of its numeric
    /// columns.
    use_finder(std::string_view bracketed, dialex::table::dialect reading,
               std::vector<std::string> numbers)
        : is_mvbasic_(reading == dialex::table::dialect::mvbasic), numbers_(std::move(numbers)) {
        const bool is_micromine = reading == dialex::table::dialect::micromine;
        std::string text = change_case(bracketed, true);
        for (const std::string_view curly : {"\xE2\x80\x9C", "\xE2\x80\x9D"}) {
            for (std::size_t at = 0; is_micromine && (at = text.find(curly, at)) != text.npos;) {
                text.replace(at, curly.size(), "\"");
            }
        }
        const char* const openers = is_micromine ? "\"[" : is_mvbasic_ ? "\"'\\" : "\"'";
        std::string_view rest = text;
        for (std::size_t at = 0; (at = rest.find_first_of(openers)) != rest.npos;) {
            const bool is_name = rest[at] == '[';
            const std::size_t end =
                std::min(rest.find(is_name ? ']' : rest[at], at + 1), rest.size() - 1);
            const std::string_view inner = rest.substr(at + 1, end - at - 1);
            text_.append(rest.substr(0, at))
                .append(is_name ? rest.substr(at, end + 1 - at) : stand_in(inner));
            rest.remove_prefix(end + 1);
        }
        text_ += rest;
    }

    [[nodiscard]] bool has_iso_date() const noexcept { return text_.find(date_mark) != text_.npos; }

    /// Never empty: a name that is not found has some other use.
    [[nodiscard]] uses of(const std::string& field) const {
        const std::string name = change_case(field, true);
        const std::string_view text = text_;
        uses found;
        for (std::size_t at = 0; !name.empty() && (at = text.find(name, at)) != text.npos; ++at) {
            std::string_view before = text.substr(0, at);
            std::string_view after = text.substr(at + name.size());
            if (before.ends_with('[') && after.starts_with(']')) {
                before.remove_suffix(1);
                after.remove_prefix(1);
            }
            if ((before.empty() || !is_in_name(before.back())) &&
                (after.empty() || (!is_in_name(after[0]) && after[0] != '('))) {
                found.insert(between(before, after));
            }
        }
        return found.empty() ? uses{use::other} : found;
    }

private:
    // Literals give way to these, so that no name is found in one.
    static constexpr char word_mark = '\1';
    static constexpr char date_mark = '\2';
    static constexpr char empty_mark = '\3';

    static bool is_in_name(char c) noexcept {
        const auto byte = static_cast<unsigned char>(c);
        return std::isalnum(byte) != 0 || c == '_' || c == '.' || byte >= 0x80;
    }

    static bool is_among(std::string_view word, std::string_view list) {
        return list.find(' ' + std::string(word) + ' ') != list.npos;
    }

    [[nodiscard]] std::string stand_in(std::string_view literal) const {
        std::string shape(literal.substr(0, 7));
        std::replace_if(
            shape.begin(), shape.end(), [](unsigned char c) { return std::isdigit(c) != 0; }, '0');
        return {shape == "0000-00"                                    ? date_mark
                : literal.empty()                                     ? empty_mark
                : is_mvbasic_ && dialex::table::parse_number(literal) ? '0'
                                                                      : word_mark};
    }

    [[nodiscard]] use between(std::string_view before, std::string_view after) const {
        const auto first_word = [](std::string_view& text) {
            const std::string_view word = text.substr(0, text.find(' '));
            text.remove_prefix(std::min(word.size() + 1, text.size()));
            return word;
        };
        const auto last_word = [](std::string_view& text) {
            const std::size_t start = text.find_last_of(" (") + 1;
            const std::string_view word = text.substr(start);
            text = text.substr(0, start == 0 ? 0 : start - 1);
            return word;
        };
        if (after.starts_with(' ')) {
            after.remove_prefix(1);
            const std::string_view sign = first_word(after);
            return beside(sign,
                          after.substr(std::min(after.find_first_not_of("(-."), after.size())));
        }
        if (before.ends_with("(#") || after.starts_with('[')) {
            return use::word;
        }
        if (before.empty() || before.ends_with("(-")) {
            return before.empty() ? use::other : use::number;
        }
        const bool is_argument = before.ends_with('(');
        before.remove_suffix(1);
        const std::string_view last = last_word(before);
        if (!is_argument) {
            return beside(last, last_word(before));
        }
        if (last == "IN") {
            return beside("=", after.substr(std::min<std::size_t>(2, after.size())));
        }
        return is_among(last, " TODATE ICONV CTOD STOD VAL EMPTY NUM ") ? use::whole
               : is_among(last, " LEFT RIGHT MID SUBSTR LEN UPPER LOWER UPCASE DOWNCASE TRIM "
                                "ALLTRIM FIELD INDEX COUNT DCOUNT ")
                   ? use::word
               : is_among(last, " ABS INT ROUND SQRT MIN MAX CUTHIGHS ") ? use::number
                                                                         : use::other;
    }

    [[nodiscard]] bool starts_with_number(std::string_view operand) const {
        operand.remove_prefix(operand.starts_with('[') ? 1 : 0);
        return std::any_of(numbers_.begin(), numbers_.end(), [operand](const std::string& field) {
            const std::string name = change_case(field, true);
            return operand.starts_with(name) &&
                   (operand.size() == name.size() || !is_in_name(operand[name.size()]));
        });
    }

    /// `other` starts with the other operand.
    [[nodiscard]] use beside(std::string_view sign, std::string_view other) const {
        const char first = other.empty() ? ' ' : other[0];
        const bool is_number = first >= '0' && first <= '9';
        const bool is_text = first == word_mark || first == empty_mark;
        if (is_among(sign, " : $ MATCHES ")) {
            return use::word;
        }
        if (is_among(sign, " - * / ^ % ") || (sign == "+" && (is_mvbasic_ || is_number))) {
            return use::number;
        }
        if (first == date_mark) {
            return use::date;
        }
        if (is_among(sign, " < <= > >= + ")) {
            return is_number || (sign != "+" && starts_with_number(other)) ? use::number
                   : !is_text                                              ? use::ordered
                   : sign == "+"                                           ? use::word
                                                                           : use::other;
        }
        return first == word_mark && is_among(sign, " = == != <> # ") ? use::word : use::other;
    }

    bool is_mvbasic_;
    std::vector<std::string> numbers_;
    std::string text_;
};

} // namespace cli
