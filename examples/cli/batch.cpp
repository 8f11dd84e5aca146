#include "commands.hpp"
#include "console.hpp"
#include "json.hpp"
#include "language.hpp"
#include "system.hpp"

#include <dialex/table/dates.hpp>
#include <dialex/table/numbers.hpp>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace cli {
namespace {

using dialex::error_kind;

constexpr std::size_t longest_line = std::size_t{32} << 20;

[[noreturn]] void refuse(const json& member, const std::string& wanted) {
    wrong_call("\"" + member.key + "\" must be " + wanted);
}

const json* member(const json& object, std::string_view name, json::kind type, const char* wanted) {
    const json* const found = object.find(name);
    if (found != nullptr && found->type != type) {
        refuse(*found, wanted);
    }
    return found;
}

std::optional<std::string> text_member(const json& object, std::string_view name) {
    const json* const found = member(object, name, json::kind::string, "a string");
    return found != nullptr ? std::optional(found->text) : std::nullopt;
}

bool flag_member(const json& object, std::string_view name) {
    const json* const found = member(object, name, json::kind::boolean, "true or false");
    return found != nullptr && found->text == "true";
}

std::optional<int> integer_member(const json& object, std::string_view name) {
    const json* const found = member(object, name, json::kind::number, "a whole number");
    if (found == nullptr) {
        return std::nullopt;
    }
    const double number = dialex::table::parse_number(found->text).value_or(0);
    if (std::abs(number) > 1e9 || std::trunc(number) != number) {
        refuse(*found, "a whole number of ordinary size");
    }
    return static_cast<int>(number);
}

dialect_settings settings_of(const json& request) {
    dialect_settings given;
    given.name = text_member(request, "dialect").value_or("");
    const json* const options = member(request, "options", json::kind::object, "an object");
    if (options == nullptr) {
        return given;
    }
    given.exact = flag_member(*options, "exact");
    given.alias = text_member(*options, "alias");
    given.table = text_member(*options, "table");
    given.date_format = text_member(*options, "date_format");
    given.epoch = integer_member(*options, "epoch");
    given.emulation = text_member(*options, "emulation");
    given.precision = integer_member(*options, "precision");
    given.conventional_order = flag_member(*options, "conventional_order");
    if (const json* const flags = member(*options, "set", json::kind::array, "a list of names")) {
        for (const json& flag : flags->items) {
            given.set.push_back(flag.text);
        }
    }
    return given;
}

data_type type_named(const json& variable, std::string_view name) {
    for (const data_type type : {data_type::text, data_type::number, data_type::logical,
                                 data_type::date, data_type::timestamp, data_type::time}) {
        if (name == name_of(type)) {
            return type;
        }
    }
    refuse(variable, "of the type text, number, logical, date, timestamp or time");
}

/// A variable written as {"date": "2024-01-31"} or the like.
dialex::value tagged_value(const json& variable, data_type type, const std::string& text) {
    const bool is_iso = text.size() >= 10 && text[4] == '-';
    const auto moment = text.empty() ? dialex::timestamp{}
                        : is_iso     ? dialex::table::parse_timestamp(text)
                                     : std::nullopt;
    if (const auto time = dialex::table::parse_time(text); time && type == data_type::time) {
        return *time;
    }
    if (moment && type == data_type::timestamp) {
        return *moment;
    }
    if (moment && type == data_type::date && text.size() <= 10) {
        return moment->date;
    }
    refuse(variable, "a date, a timestamp or a time that exists, in ISO 8601 form");
}

dialex::value scalar_value(const language& words, const json& variable) {
    if (variable.type == json::kind::string) {
        return words.to_native(variable.text);
    }
    if (variable.type == json::kind::boolean) {
        return variable.text == "true";
    }
    if (variable.type == json::kind::null) {
        return {};
    }
    if (variable.type != json::kind::number) {
        refuse(variable, "a scalar, or an object of one member such as {\"date\": \"2024-01-31\"}");
    }
    if (!words.is(dialect::mvbasic)) {
        return dialex::table::parse_number(variable.text).value_or(0);
    }
    const auto exact = dialex::decimal::parse(variable.text);
    if (!exact) {
        dialex::fail(error_kind::overflow, "a variable is too large for MVBasic");
    }
    return *exact;
}

/// Appends any warnings to `warnings`, as JSON strings with commas between.
dialex::value evaluate(const language& words, const json& request, std::string& warnings) {
    dialex::schema fields;
    std::vector<dialex::value> values;
    const json none;
    const json* const variables = member(request, "vars", json::kind::object, "an object");
    for (const json& variable : (variables != nullptr ? *variables : none).items) {
        data_type type = data_type::any;
        if (variable.type == json::kind::object && variable.items.size() == 1) {
            const json& tag = variable.items[0];
            type = type_named(variable, tag.key == "null" ? tag.text : tag.key);
            values.push_back(tag.key == "null" ? nullptr : tagged_value(variable, type, tag.text));
        } else {
            values.push_back(scalar_value(words, variable));
            type = values.back().is_null() ? type : values.back().type();
        }
        fields.add(words.to_native(variable.key), type, {.nullable = values.back().is_null()});
    }
    const auto source = text_member(request, "expr");
    if (!source) {
        wrong_call("the request has no \"expr\"");
    }
    return words.evaluate(*source, fields, values, [&](const dialex::warning& doubt) {
        warnings.append(warnings.empty() ? "" : ",")
            .append(json_string(words.to_utf8(doubt.message)));
    });
}

std::string json_of(const language& words, const dialex::value& result) {
    if (result.holds<double>()) {
        std::array<char, 32> text{};
        const double number = result.get<double>();
        const auto end =
            std::to_chars(text.data(), text.data() + text.size(), number == 0 ? 0.0 : number);
        return std::isfinite(number) ? std::string(text.data(), end.ptr) : "null";
    }
    const std::string text = words.text_of(result);
    switch (result.type()) {
    case data_type::null: return "null";
    case data_type::logical: return words.text_of(result);
    case data_type::text: return json_string(text);
    default: return '{' + json_string(name_of(result.type())) + ':' + json_string(text) + '}';
    }
}

std::string error_members(error_kind kind, std::string_view message) {
    return "\"error\":" + json_string(name_of(kind)) + ",\"message\":" + json_string(message);
}

class server {
public:
    [[nodiscard]] std::string answer(std::string_view line) const {
        json request;
        std::string members;
        try {
            if (line.size() > longest_line) {
                dialex::fail(error_kind::limit, "the line is longer than the limit of " +
                                                    std::to_string(longest_line) + " bytes");
            }
            json_builder::parse(line, request);
            members = serve(request);
        } catch (const dialex::error& fault) {
            members = error_members(fault.kind(), fault.what());
        } catch (const failure& fault) {
            members = error_members(error_kind::illegal_value, fault.what());
        }
        const json* const id = request.find("id");
        return "{\"id\":" + (id != nullptr ? id->dump() : "null") + ',' + members + "}\n";
    }

private:
    [[nodiscard]] std::string serve(const json& request) const {
        if (request.type != json::kind::object) {
            dialex::fail(error_kind::syntax, "a request must be a JSON object");
        }
        const dialect_settings given = settings_of(request);
        const language words(given,
                             dialect_named(given.name) == dialect::micromine ? utf8_ : bytes_);
        std::string members;
        std::string warnings;
        try {
            members = "\"value\":" + json_of(words, evaluate(words, request, warnings));
        } catch (const dialex::error& fault) {
            members = error_members(fault.kind(), words.to_utf8(fault.what()));
        }
        return warnings.empty() ? members : members + ",\"warnings\":[" + warnings + ']';
    }

    charset utf8_ = charset::utf8();
    /// A code point up to 255 stands for that byte.
    charset bytes_ = charset::latin1();
};

/// The lines of standard input, each as soon as it has come.
class line_reader {
public:
    /// Keeps one byte more than the limit, and drops the rest of the line.
    bool read(std::string& line) {
        line.clear();
        while (!unread_.empty() || refill()) {
            const std::size_t end = std::min(unread_.find('\n'), unread_.size());
            line += unread_.substr(0, std::min(end, longest_line + 1 - line.size()));
            unread_.remove_prefix(end);
            if (!unread_.empty()) {
                unread_.remove_prefix(1);
                return true;
            }
        }
        return !line.empty();
    }

private:
    bool refill() {
        const system::transfer got = has_ended_ ? system::transfer{} : system::read_input(bytes_);
        if (!got.fault.empty()) {
            throw failure("cannot read standard input: " + got.fault);
        }
        unread_ = {bytes_.data(), got.count};
        has_ended_ = got.count == 0;
        return !has_ended_;
    }

    std::string bytes_ = std::string(std::size_t{64} << 10, '\0');
    std::string_view unread_;
    bool has_ended_ = false;
};

} // namespace

void run_batch() {
    const server requests;
    line_reader lines;
    for (std::string line; lines.read(line);) {
        if (line.find_first_not_of(" \t\r") != line.npos) {
            print(requests.answer(line));
        }
    }
}

} // namespace cli
