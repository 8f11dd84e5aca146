#include "cases.hpp"

#include <nlohmann/json.hpp>

#include <fstream>
#include <map>
#include <stdexcept>

namespace helpers {
namespace {

using json = nlohmann::ordered_json;
using dialex::data_type;

/// In the byte dialects a code point up to 255 stands for that byte.
std::string text_of(const json& given, bool as_bytes) {
    const auto& utf8 = given.get_ref<const std::string&>();
    std::string bytes;
    for (std::size_t i = 0; i < utf8.size(); ++i) {
        const bool pair = as_bytes && (utf8[i] == '\xC2' || utf8[i] == '\xC3');
        bytes += pair ? static_cast<char>((utf8[i] & 3) << 6 | (utf8[i + 1] & 0x3F)) : utf8[i];
        i += pair ? 1 : 0;
    }
    return bytes;
}

dialex::timestamp moment_of(const std::string& iso) {
    const auto part = [&](std::size_t at, std::size_t size) {
        return at < iso.size() ? std::stoi(iso.substr(at, size)) : 0;
    };
    return {dialex::calendar_date::from_parts(part(0, 4), part(5, 2), part(8, 2)),
            {((part(11, 2) * 60 + part(14, 2)) * 60 + part(17, 2)) * 1000 + part(20, 3)}};
}

dialex::value value_of(const json& given, bool as_bytes) {
    if (given.is_boolean()) {
        return given.get<bool>();
    }
    if (given.is_number()) {
        return given.get<double>();
    }
    if (given.is_string()) {
        return text_of(given, as_bytes);
    }
    if (given.contains("date")) {
        return moment_of(given["date"]).date;
    }
    return given.contains("timestamp") ? dialex::value(moment_of(given["timestamp"]))
                                       : dialex::value();
}

void read_options(const json& given, expression_case& into) {
    into.advantage.exact = given.value("exact", false);
    into.advantage.date_format = given.value("date_format", "MM/DD/CCYY");
    into.advantage.epoch = given.value("epoch", 1900);
    into.advantage.alias = given.value("alias", "");
    if (given.value("table", "dbf") == "adt") {
        into.advantage.table = dialex::advantage::table_type::adt;
    }
    into.mvbasic.emulation =
        dialex::mvbasic::emulation_named(given.value("emulation", "CACHE")).value();
    for (const json& word : given.value("set", json::array())) {
        if (!into.mvbasic.set(word.get<std::string>())) {
            throw std::runtime_error(into.id + " sets an unknown flag");
        }
    }
}

expression_case read_case(const json& line) {
    static const std::map<std::string, data_type> null_types{{"text", data_type::text},
                                                             {"number", data_type::number},
                                                             {"date", data_type::date},
                                                             {"logical", data_type::logical},
                                                             {"timestamp", data_type::timestamp}};
    expression_case made;
    made.id = line["id"];
    made.dialect = line["dialect"];
    const bool as_bytes = made.dialect != "micromine";
    made.text = text_of(line["expr"], as_bytes);
    read_options(line.value("options", json::object()), made);
    const json variables = line.value("vars", json::object());
    for (const auto& [name, given] : variables.items()) {
        const dialex::value& held = made.row.emplace_back(value_of(given, as_bytes));
        const data_type type = given.contains("null") ? null_types.at(given["null"])
                               : held.is_null()       ? data_type::any
                                                      : held.type();
        made.fields.add(text_of(name, as_bytes), type, {.nullable = held.is_null()});
    }
    made.expected = value_of(line["expect"], as_bytes);
    made.error = line["expect"].contains("error") ? line["expect"]["error"] : "";
    return made;
}

} // namespace

const std::vector<expression_case>& all_cases() {
    static const std::vector<expression_case> cases = [] {
        std::vector<expression_case> all;
        for (const std::string dialect : {"advantage", "micromine", "mvbasic"}) {
            for (const char* const part : {"-operators", "-functions", "-edges", "-real"}) {
                std::ifstream file(DIALEX_CASES "/" + dialect + part + ".jsonl");
                if (!file) {
                    throw std::runtime_error("cannot read the cases " + dialect + part);
                }
                for (std::string line; std::getline(file, line);) {
                    all.push_back(read_case(json::parse(line)));
                }
            }
        }
        return all;
    }();
    return cases;
}

} // namespace helpers
