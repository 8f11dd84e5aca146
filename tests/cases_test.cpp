#include "helpers/agreement.hpp"
#include "helpers/cases.hpp"
#include "helpers/catch.hpp"

#include <dialex/advantage/prebuilt.hpp>
#include <dialex/micromine/prebuilt.hpp>
#include <dialex/mvbasic/prebuilt.hpp>

namespace {

namespace adv = dialex::advantage;
namespace mm = dialex::micromine;
namespace mv = dialex::mvbasic;
using helpers::expression_case;

dialex::program<dialex::record> compile(const expression_case& given, std::string_view text) {
    mv::options lenient = given.mvbasic;
    lenient.allow_unassigned = true;
    return given.dialect == "advantage"   ? adv::compile(given.fields, text, given.advantage)
           : given.dialect == "micromine" ? mm::compile(given.fields, text)
                                          : mv::compile(given.fields, text, lenient);
}

dialex::value run(const expression_case& given) {
    if (given.dialect != "mvbasic") {
        return compile(given, given.text)(given.row);
    }
    mv::variables variables;
    for (std::size_t i = 0; i < given.row.size(); ++i) {
        variables[given.fields.fields()[i].name] = given.row[i];
    }
    return mv::compile_statements(given.text, given.mvbasic).run(variables);
}

bool is_close(const dialex::value& got, const dialex::value& wanted) {
    if (got.holds<double>() && wanted.holds<double>()) {
        return std::abs(got.get<double>() - wanted.get<double>()) <=
               1e-12 * std::abs(wanted.get<double>());
    }
    return got == wanted;
}

bool has_effects(const expression_case& given) {
    return given.text.find("NEWID") != std::string::npos ||
           given.text.find("RANDOM") != std::string::npos ||
           given.text.find("NOW") != std::string::npos ||
           given.text.find("TIME()") != std::string::npos;
}

} // namespace

TEST_CASE("every case gives its value or its error") {
    REQUIRE(helpers::all_cases().size() >= 1370 + 689);
    for (const expression_case& given : helpers::all_cases()) {
        const auto got = dialex::attempt([&] { return run(given); });
        const bool passed = got ? given.error.empty() && is_close(*got, given.expected)
                                : name_of(got.error().kind()) == given.error;
        INFO(given.id << ": " << given.text << " gave "
                      << (got ? helpers::show(*got) : helpers::show(got.error())) << ", not "
                      << (given.error.empty() ? helpers::show(given.expected) : given.error));
        CHECK(passed);
    }
}

TEST_CASE("every case runs alike in each evaluator, and prints as text that means the same") {
    std::size_t compared = 0;
    for (const expression_case& given : helpers::all_cases()) {
        const auto program = dialex::attempt([&] { return compile(given, given.text); });
        if (!program || has_effects(given)) {
            continue;
        }
        INFO(given.id << ": " << given.text);
        const auto& code = helpers::executable_of(*program);
        CHECK(helpers::disagreement(code, code.source_of(given.row)).empty());

        const auto again = compile(given, program->to_string());
        CHECK(again.to_string() == program->to_string());
        const auto first = dialex::attempt([&] { return (*program)(given.row); });
        const auto second = dialex::attempt([&] { return again(given.row); });
        CHECK((first ? second && *first == *second
                     : !second && first.error().kind() == second.error().kind()));
        ++compared;
    }
    CHECK(compared > 2000);
}
