#pragma once

#include "unicode.hpp"

#include <dialex/mvbasic/prebuilt.hpp>

#include <algorithm>
#include <array>
#include <charconv>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>

namespace cli {

/// What one item of a dictionary says. Its texts are as its file stores them.
struct definition {
    /// For a stored field; 0 is the key.
    std::optional<int> field;
    /// For a computed one.
    std::string expression;
    std::string conversion;
    /// Whether it is of a kind that the tool can show as a column.
    bool is_column = true;
    /// Why it cannot be used, to follow its name; or "".
    std::string flaw;

    explicit definition(std::string_view record) {
        const fields given = first_fields(record);
        const std::string type = change_case(given[0], true);
        const std::string word = type.substr(0, type.find(' '));
        if (word == "A" || word == "S") {
            read_attribute(given);
        } else if (type.starts_with('D')) {
            read_number(given[1]);
            conversion = given[2];
        } else if (type.starts_with('I') || type.starts_with('V')) {
            expression = given[1];
            conversion = given[2];
            flaw = expression.empty() ? "has no expression" : "";
        } else {
            refuse("has the type " + in_quotes(word) + "; only D, I, V, A and S items give values");
        }
    }

private:
    using fields = std::array<std::string_view, 8>;

    /// Without the blanks round them.
    static fields first_fields(std::string_view record) noexcept {
        fields found;
        for (std::string_view& field : found) {
            field = record.substr(0, record.find(dialex::mvbasic::field_mark));
            record.remove_prefix(std::min(field.size() + 1, record.size()));
            field.remove_prefix(std::min(field.find_first_not_of(' '), field.size()));
            field = field.substr(0, field.find_last_not_of(' ') + 1);
        }
        return found;
    }

    void read_number(std::string_view digits) {
        const char* const end = digits.data() + digits.size();
        int number = 0;
        const auto read = std::from_chars(digits.data(), end, number);
        if (read.ec == std::errc{} && read.ptr == end && number >= 0) {
            field = number;
        } else {
            flaw = "has " + in_quotes(digits) + " where its field number should be";
        }
    }

    /// Pick's layout, in which the fields 9998 and 9999 are not stored but counted.
    void read_attribute(const fields& given) {
        if (!given[7].empty()) {
            refuse("has the correlative " + in_quotes(given[7]) +
                   ", and correlatives are not supported");
        } else if (given[1] == "9998" || given[1] == "9999") {
            refuse("has the special field number " + std::string(given[1]) +
                   ", which is not supported");
        } else {
            read_number(given[1]);
            conversion = given[6];
        }
    }

    void refuse(std::string why) {
        is_column = false;
        flaw = std::move(why);
    }
};

} // namespace cli
