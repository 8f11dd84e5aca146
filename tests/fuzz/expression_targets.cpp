#include "targets.hpp"

#include "helpers/agreement.hpp"
#include "helpers/generator.hpp"

#include <dialex/advantage/prebuilt.hpp>
#include <dialex/micromine/prebuilt.hpp>
#include <dialex/mvbasic/prebuilt.hpp>

#include <map>
#include <vector>

namespace fuzz {
namespace {

using helpers::dialect;
using helpers::sample;

template <class Parse, class Print>
void require_same_tree(std::string_view text, Parse parse, Print print) {
    if (const auto tree = dialex::attempt([&] { return parse(text); })) {
        const auto again = dialex::attempt([&] { return parse(print(*tree)); });
        require(again ? *again == *tree : again.error().kind() == dialex::error_kind::limit,
                again ? "the tree prints as another: " + again->text() : again.error().what());
    }
}

void require_same_tree(const helpers::language& given, std::string_view text) {
    namespace adv = dialex::advantage;
    namespace mm = dialex::micromine;
    namespace mv = dialex::mvbasic;
    switch (given.dialect) {
    case dialect::advantage:
        return require_same_tree(
            text, [&](std::string_view each) { return adv::parse(each, given.advantage); },
            adv::print<>);
    case dialect::micromine:
        return require_same_tree(
            text, [&](std::string_view each) { return mm::parse(each, given.micromine); },
            mm::print<>);
    case dialect::mvbasic:
        return require_same_tree(
            text, [&](std::string_view each) { return mv::parse(each, given.mvbasic); },
            mv::print<>);
    }
}

template <dialect Which>
bool expression(unsigned char options, std::string_view text) {
    helpers::generator random(options);
    const helpers::language language = random.options(Which);
    require_same_tree(language, text);
    const bool ran = Which == dialect::mvbasic && language.run_statements(text).starts_with('"');
    const auto program = dialex::attempt([&] { return language.compile(text); });
    if (!program) {
        const dialex::source_range range = program.error().range();
        require(range.begin <= range.end && range.end <= text.size(),
                render(program.error(), text));
        return ran;
    }
    const std::vector<sample> rows{random.row(false), random.row(true)};
    const std::string departure =
        helpers::disagreement(helpers::executable_of(*program), helpers::source_of(rows));
    require(departure.empty(), departure);

    const std::string printed = program->to_string();
    const auto again = dialex::attempt([&] { return language.compile(printed).to_string(); });
    require(again ? *again == printed : again.error().kind() == dialex::error_kind::limit,
            "the printed form reads differently: " + printed);
    return true;
}

/// Runs formulas on a value and a code, which a tab divides. Each is in a block of its own size.
bool with_code(dialect which, unsigned char options, std::string_view input,
               std::initializer_list<const char*> formulas) {
    const auto [subject, code] = halves(input, "\t");
    const std::vector<char> cells[]{{subject.begin(), subject.end()}, {code.begin(), code.end()}};
    const std::string_view views[]{{cells[0].data(), subject.size()},
                                   {cells[1].data(), code.size()}};
    static const dialex::schema layout =
        dialex::schema().add("X", dialex::data_type::text).add("CODE", dialex::data_type::text);
    dialex::columns row(layout, 1);
    row.bind(0, &views[0]).bind(1, &views[1]);

    static std::map<std::pair<const char*, int>, dialex::program<dialex::record>> compiled;
    bool answered = false;
    for (const char* const formula : formulas) {
        auto found = compiled.find({formula, options});
        if (found == compiled.end()) {
            const auto program =
                helpers::generator(options).options(which).compile(layout, formula);
            found = compiled.emplace(std::pair(formula, options), program).first;
        }
        answered |= dialex::attempt([&] { return found->second.text(row[0]); }).has_value();
    }
    return answered;
}

bool picture(unsigned char options, std::string_view input) {
    return with_code(dialect::advantage, options, input,
                     {"TRANSFORM(X, CODE)", "TRANSFORM(VAL(X), CODE)", "TRANSFORM(CTOD(X), CODE)",
                      "TRANSFORM(EMPTY(X), CODE)", "STR(VAL(X), VAL(CODE), LEN(CODE))",
                      "CTOTS(X)"});
}

bool conversion(unsigned char options, std::string_view input) {
    return with_code(dialect::mvbasic, options, input,
                     {"OCONV(X, CODE)", "ICONV(X, CODE) : STATUS()", "FMT(X, CODE)",
                      "OCONVS(X, CODE)", "FMTS(X, CODE)"});
}

bool pattern(unsigned char options, std::string_view input) {
    return with_code(dialect::mvbasic, options, input,
                     {"X MATCHES CODE", "MATCHFIELD(X, CODE, 1)", "MATCHFIELD(X, CODE, 3)"});
}

constexpr target all[]{{"advantage", expression<dialect::advantage>},
                       {"micromine", expression<dialect::micromine>},
                       {"mvbasic", expression<dialect::mvbasic>},
                       {"picture", picture},
                       {"conversion", conversion},
                       {"pattern", pattern}};

} // namespace

std::span<const target> expression_targets() {
    return all;
}

} // namespace fuzz
