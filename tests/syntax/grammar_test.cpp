#include "helpers/cases.hpp"
#include "helpers/catch.hpp"
#include "helpers/generator.hpp"

#include <dialex/advantage/grammar.hpp>
#include <dialex/advantage/policy.hpp>
#include <dialex/micromine/grammar.hpp>
#include <dialex/micromine/policy.hpp>
#include <dialex/mvbasic/grammar.hpp>
#include <dialex/mvbasic/policy.hpp>
#include <dialex/syntax/constant/parser.hpp>
#include <dialex/syntax/parse.hpp>

#include <algorithm>

namespace {

using namespace dialex::detail;
using helpers::dialect;
namespace adv = dialex::advantage;
namespace mm = dialex::micromine;
namespace mv = dialex::mvbasic;

/// Equal but for places, and for whether a NULL is written or left out.
bool same_shape(const node& a, const node& b) {
    const auto is_null = [](const node& tested) {
        const auto* const leaf = std::get_if<leaf_form>(&tested.form);
        return leaf != nullptr && leaf->kind == leaf_kind::null;
    };
    return a.operand_count == b.operand_count && (a.form == b.form || (is_null(a) && is_null(b)));
}

class survey {
public:
    void read(const helpers::language& given, std::span<const field_description> fields,
              const std::string& text) {
        switch (given.dialect) {
        case dialect::advantage: return read_as<adv::policy>(given.advantage, fields, text);
        case dialect::micromine: return read_as<mm::policy>(given.micromine, fields, text);
        case dialect::mvbasic:
            compare_grammars<mv::detail::statement_scanner, mv::detail::statement_grammar>(
                given.mvbasic, fields, text);
            return read_as<mv::policy>(given.mvbasic, fields, text);
        }
    }

    std::size_t trees = 0;
    std::size_t errors = 0;

private:
    template <class Scanner, class Grammar, class Options>
    std::optional<node_array> compare_grammars(const Options& options,
                                               std::span<const field_description> fields,
                                               const std::string& text) {
        diagnostic a;
        diagnostic b;
        node_array by_x3 = parse<Scanner, Grammar>(text, options, {fields}, a);
        const node_array by_descent = parse<Scanner, constant_parser>(text, options, {fields}, b);
        const bool alike =
            a.failed || b.failed
                ? a.kind == b.kind && a.where == b.where && a.message.view() == b.message.view()
                : std::equal(by_x3.nodes.begin(), by_x3.nodes.end(), by_descent.nodes.begin(),
                             by_descent.nodes.end());
        if (!alike) {
            FAIL_CHECK("the grammars differ on " << text << "\n"
                                                 << a.message.view() << "\n"
                                                 << b.message.view());
        }
        ++(a.failed ? errors : trees);
        return a.failed ? std::nullopt : std::optional(std::move(by_x3));
    }

    template <class Policy>
    void read_as(typename Policy::options options, std::span<const field_description> fields,
                 const std::string& text) {
        using scanner = typename Policy::language::scanner;
        using grammar = typename Policy::language::grammar;
        const std::optional<node_array> first =
            compare_grammars<scanner, grammar>(options, fields, text);
        if (!first) {
            return;
        }
        const std::string printed = print_parsed(*first, Policy::language::style, text);
        // The printed form nests once for each operator of a chain.
        options.limits.nesting = 1000;
        const std::optional<node_array> second =
            compare_grammars<scanner, grammar>(options, fields, printed);
        if (!second || second->output_name != first->output_name ||
            !std::equal(first->nodes.begin(), first->nodes.end(), second->nodes.begin(),
                        second->nodes.end(), same_shape)) {
            FAIL_CHECK(text << " is printed as " << printed << ", which is another tree");
        }
    }
};

} // namespace

TEST_CASE("both grammars read each case alike, and it prints as the same tree") {
    survey all;
    helpers::generator random(5);
    for (const helpers::expression_case& given : helpers::all_cases()) {
        const helpers::language language{.dialect =
                                             given.dialect == "advantage"   ? dialect::advantage
                                             : given.dialect == "micromine" ? dialect::micromine
                                                                            : dialect::mvbasic,
                                         .advantage = given.advantage,
                                         .mvbasic = given.mvbasic};
        std::vector<field_description> fields;
        for (const dialex::field_info& field : given.fields.fields()) {
            fields.push_back({field.name, field.type, field.traits});
        }
        all.read(language, fields, given.text);
        for (std::size_t round = 0; round < helpers::rounds(1); ++round) {
            all.read(language, fields, random.mutated(given.text));
        }
    }
    CHECK(all.trees > 4000);
    CHECK(all.errors > 1000);
}

TEST_CASE("both grammars read generated text alike, and it prints as the same tree") {
    for (const dialect which : helpers::all_dialects) {
        survey all;
        helpers::generator random(6);
        for (std::size_t round = 0; round < helpers::rounds(300); ++round) {
            helpers::language language = random.options(which);
            language.limit({.nesting = random.one_in(8) ? 3U : 128U});
            const std::string text = which == dialect::mvbasic && random.one_in(3)
                                         ? random.statements()
                                         : random.expression(which);
            for (const std::string& each : {text, random.mutated(text), random.mutated(text)}) {
                all.read(language, fields_of<helpers::sample>, each);
            }
        }
        CHECK(all.trees > 500);
        CHECK(all.errors > 300);
    }
}

TEST_CASE("both grammars read any short run of tokens alike") {
    const std::vector<std::string_view> common{"A", "A", "1", "(", ")", ",", "ABS(", "-",
                                               "+", "*", "^", "=", "<", ">", "<="};
    const std::map<dialect, std::vector<std::string_view>> own{
        {dialect::advantage, {"!", ".NOT.", ".AND.", "$", ";", "->"}},
        {dialect::micromine, {"!", "#", "&", "if", "then", "elseif", "else", "endif"}},
        {dialect::mvbasic,
         {"[", "]", ";", "IF", "THEN", "ELSE", "+=", "++", "PRINT", "INSERT(", "TRANS(", "'R2'",
          "@", ":"}}};
    helpers::generator random(9);
    for (const auto& [which, words] : own) {
        survey all;
        for (std::size_t round = 0; round < helpers::rounds(1500); ++round) {
            std::string text;
            for (std::size_t left = 1 + random.below(9); left > 0; --left) {
                const bool operand = text.size() % 4 == 0 && random.one_in(2);
                text += operand ? "A" : random.pick(random.one_in(2) ? words : common);
                text += ' ';
            }
            all.read({which}, fields_of<helpers::sample>, text);
        }
        CHECK(all.trees > 30);
    }
    survey stray;
    stray.read({dialect::mvbasic}, {}, "A] = 1");
    CHECK(stray.errors == 2);
}
