// Keeps the dialects' reference pages true. An example is written "`text` → `result`", and then
// " with `option`" if it needs one.

#include "helpers/agreement.hpp"
#include "helpers/catch.hpp"

#include <dialex/advantage/prebuilt.hpp>
#include <dialex/micromine/prebuilt.hpp>
#include <dialex/mvbasic/prebuilt.hpp>

#include <algorithm>
#include <fstream>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace {

namespace adv = dialex::advantage;
namespace mm = dialex::micromine;
namespace mv = dialex::mvbasic;
using dialex::data_type;
using dialex::detail::npos;

struct example {
    std::string text;
    std::string result;
    std::string option;
};

std::string replaced(std::string text, std::string_view from, std::string_view to) {
    for (std::size_t at = text.find(from); at != npos; at = text.find(from, at + to.size())) {
        text.replace(at, from.size(), to);
    }
    return text;
}

std::vector<std::string> lines_of(const std::string& page) {
    std::ifstream file(DIALEX_DOCS "/" + page);
    std::vector<std::string> lines;
    for (std::string line; std::getline(file, line);) {
        lines.push_back(line);
    }
    return lines;
}

/// The parts between backquotes: prose at the even indexes, and code at the odd ones.
std::vector<std::string> parts_of(const std::string& line) {
    std::vector<std::string> parts(1);
    for (const char c : replaced(line, "\\|", "|")) {
        if (c == '`') {
            parts.emplace_back();
        } else {
            parts.back() += c;
        }
    }
    return parts;
}

std::vector<example> examples_in(const std::string& line) {
    const std::vector<std::string> parts = parts_of(line);
    std::vector<example> found;
    for (std::size_t i = 1; i + 2 < parts.size(); i += 2) {
        if (parts[i + 1] == " → ") {
            const bool has_option = i + 4 < parts.size() && parts[i + 3] == " with ";
            found.push_back({parts[i], parts[i + 2], has_option ? parts[i + 4] : ""});
        }
    }
    return found;
}

constexpr auto seventh = dialex::calendar_date::from_parts(2020, 1, 7);

struct stopped_clock : dialex::environment {
    [[nodiscard]] dialex::timestamp utc_time() const override { return {seventh, {43'509'000}}; }
    [[nodiscard]] dialex::timestamp local_time() const override { return {seventh, {47'109'000}}; }
};

std::string hex_of(std::string_view bytes) {
    std::string digits;
    for (const char c : bytes) {
        digits += "0123456789ABCDEF"[static_cast<unsigned char>(c) / 16];
        digits += "0123456789ABCDEF"[static_cast<unsigned char>(c) % 16];
    }
    return digits;
}

/// A result as the pages write it.
template <class Policy>
std::string written(const dialex::program<dialex::record>& program,
                    const std::vector<dialex::value>& row, std::string_view null_word) {
    using language = typename Policy::language;
    switch (program(row).type()) {
    case data_type::null: return std::string(null_word);
    case data_type::logical:
        return std::string(program.test(row) ? language::true_word : language::false_word);
    case data_type::text: return '"' + program.text(row) + '"';
    case data_type::raw: return "raw " + hex_of(program.text(row));
    default: return program.text(row);
    }
}

std::string run_advantage(const example& given) {
    const auto fields = dialex::schema()
                            .add("NAME", data_type::text, {.width = 8})
                            .add("BALANCE", data_type::number, {.width = 8, .decimals = 2})
                            .add("HIRED", data_type::date)
                            .add("Last Seen", data_type::date)
                            .add("BONUS", data_type::number, {.nullable = true})
                            .add("CITY", data_type::text, {.case_insensitive = true});
    const stopped_clock clock;
    const adv::options options{.exact = given.option == "exact",
                               .table = given.option == "adt" ? adv::table_type::adt
                                                              : adv::table_type::dbf,
                               .environment = &clock};
    return written<adv::policy>(adv::compile(fields, given.text, options),
                                {"Smith   ", 12.5, seventh, seventh, nullptr, "Oslo"}, "NULL");
}

std::string run_micromine(const example& given) {
    const auto fields = dialex::schema()
                            .add("AU", data_type::number)
                            .add("RL", data_type::number)
                            .add("CU", data_type::number, {.nullable = true})
                            .add("BLOCK", data_type::text)
                            .add("Hole ID", data_type::text);
    return written<mm::policy>(mm::compile(fields, given.text), {2.0, 350.0, nullptr, "10", "DH7"},
                               "NIL");
}

struct parts_file : mv::file_lookup {
    [[nodiscard]] std::optional<std::string> item(std::string_view /*file*/,
                                                  std::string_view key) const override {
        const std::map<std::string_view, std::string> items{{"P1", "Bolt\376red\375pink"},
                                                            {"P2", "Nut\376blue"}};
        return items.contains(key) ? std::optional(items.at(key)) : std::nullopt;
    }
};

std::string run_mvbasic(const example& given) {
    constexpr std::pair<std::string_view, std::string_view> marks[]{
        {"þ", "\xFE"}, {"ý", "\xFD"}, {"ü", "\xFC"}, {"û", "\xFB"}};
    const stopped_clock clock;
    const parts_file parts;
    mv::options options{.environment = &clock, .files = &parts};
    if (!options.set(given.option)) {
        options.emulation = mv::emulation_named(given.option).value_or(mv::emulation::cache);
        options.conventional_order = given.option == "conventional_order";
    }
    std::string text = given.text;
    for (const auto& [letter, mark] : marks) {
        text = replaced(text, letter, mark);
    }
    const auto hosted =
        dialex::functions().add("TWICE", [](dialex::decimal n) { return 2 * n.to_double(); });
    text = mv::compile_statements(text, options, hosted).run();
    for (const auto& [letter, mark] : marks) {
        text = replaced(text, mark, letter);
    }
    return text;
}

struct page {
    const char* file;
    std::string (*run)(const example&);
    /// Those whose functions it lists.
    dialex::detail::rule_table rules;
};

constexpr page pages[]{
    {"advantage.md", run_advantage, dialex::detail::rule_table_of<adv::policy>},
    {"micromine.md", run_micromine, dialex::detail::rule_table_of<mm::policy>},
    {"mvbasic.md", run_mvbasic, {}},
    {"mvbasic-functions.md", run_mvbasic, dialex::detail::rule_table_of<mv::policy>},
    {"mvbasic-codes.md", run_mvbasic, {}},
};

/// Such as "2-3", or "2-" for a function that takes a list.
std::string count_range(std::size_t fewest, std::size_t most, bool list) {
    return std::to_string(fewest) + "-" + (list ? "" : std::to_string(most));
}

/// The counts that "SUBSTR(c, start[, n])" allows.
std::string counts_in(std::string_view signature) {
    std::size_t fewest = 0;
    std::size_t most = 0;
    int depth = 0;
    for (std::size_t i = signature.find('(') + 1; i < signature.size(); ++i) {
        depth += signature[i] == '[' ? 1 : signature[i] == ']' ? -1 : 0;
        if (dialex::detail::is_letter(signature[i]) &&
            !dialex::detail::is_letter(signature[i - 1])) {
            ++most;
            fewest += depth == 0 ? 1 : 0;
        }
    }
    return count_range(fewest, most, signature.ends_with("...)"));
}

std::string counts_of(const dialex::detail::rule_table& table,
                      const dialex::detail::rule_info& rule) {
    if (rule.traits.special) {
        return count_range(rule.traits.fewest, rule.traits.most,
                           rule.traits.most > dialex::detail::most_parameters);
    }
    std::size_t fewest = npos;
    std::size_t most = 0;
    for (auto at = rule.first; at != dialex::detail::no_overload; at = table.overloads[at].next) {
        fewest = std::min<std::size_t>(fewest, table.overloads[at].arity);
        most = std::max<std::size_t>(most, table.overloads[at].arity);
    }
    return count_range(fewest, most, false);
}

bool is_called_in(const std::vector<example>& examples, const std::string& name) {
    return std::any_of(examples.begin(), examples.end(), [&](const example& each) {
        const std::string text = " " + each.text;
        std::size_t at = text.find(name + "(");
        while (at != npos && dialex::detail::is_letter(text[at - 1])) {
            at = text.find(name + "(", at + 1);
        }
        return at != npos;
    });
}

/// The argument counts of each function in the first column of the tables headed "Function".
std::map<std::string, std::string> listed_functions(const page& read) {
    std::map<std::string, std::string> listed;
    bool inside = false;
    for (const std::string& line : lines_of(read.file)) {
        inside = line.starts_with("| Function |") || (inside && !line.empty());
        const auto parts = parts_of(inside ? line.substr(0, line.find('|', 1)) : "");
        for (std::size_t i = 1; i < parts.size(); i += 2) {
            const std::string name = parts[i].substr(0, parts[i].find('('));
            listed[name] += counts_in(parts[i]);
            listed[name] += is_called_in(examples_in(line), name) ? "" : ", without an example";
        }
    }
    return listed;
}

} // namespace

TEST_CASE("every example on a dialect's page gives the result beside it") {
    for (const page& read : pages) {
        std::size_t count = 0;
        std::size_t arrows = 0;
        for (const std::string& line : lines_of(read.file)) {
            arrows += (line.size() - replaced(line, "→", "").size()) / std::string_view("→").size();
            for (const example& each : examples_in(line)) {
                const auto got = dialex::attempt([&] { return read.run(each); });
                INFO(read.file << ": " << each.text);
                CHECK((got ? *got : std::string(name_of(got.error().kind())) + " error") ==
                      each.result);
                ++count;
            }
        }
        INFO(read.file << ": each arrow must stand on one line with its example");
        CHECK((count > 40 && count == arrows));
    }
}

TEST_CASE("a dialect's page lists just its functions, each with its arguments and an example") {
    for (const page& read : pages) {
        auto listed = listed_functions(read);
        for (const dialex::detail::rule_info& rule : read.rules.all()) {
            if (rule.is_function()) {
                const std::string name(rule.name);
                INFO(read.file << ": " << name);
                CHECK(listed[name] == counts_of(read.rules, rule));
                listed.erase(name);
            }
        }
        INFO(read.file << " lists " << (listed.empty() ? "" : listed.begin()->first));
        CHECK(listed.empty());
    }
}
