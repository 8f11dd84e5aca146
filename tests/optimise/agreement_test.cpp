#include "helpers/agreement.hpp"
#include "helpers/catch.hpp"
#include "helpers/generator.hpp"
#include "helpers/sample_table.hpp"

#include <dialex/advantage/policy.hpp>
#include <dialex/micromine/policy.hpp>
#include <dialex/mvbasic/policy.hpp>

#include <algorithm>
#include <memory>

namespace {

using dialex::detail::row_source;
using helpers::dialect;
using helpers::sample;
using helpers::strategy;
using helpers::table;
using outcomes = std::vector<std::string>;

bool is_error(const std::string& outcome) {
    return outcome.find(": ") != std::string::npos;
}

std::size_t settled_by_blocks(const dialex::detail::executable& code, const row_source& rows,
                              bool filter) {
    auto ignore = [](const dialex::error&) {};
    const auto handler = dialex::detail::handler_ref::to(ignore);
    std::vector<std::size_t> kept;
    std::vector<double> numbers(rows.count);
    return filter ? code.filter(rows, kept, handler, strategy::fastest)
                  : code.evaluate(rows, numbers.data(), handler, strategy::fastest);
}

/// Holds every way of running a text to what the interpreter says of each row.
class comparison {
public:
    comparison(const helpers::language& language, const std::string& text)
        : of_structs_(language.compile(text)),
          of_records_(language.compile(dialex::schema_of<sample>(), text)) {}

    /// Runs it as a filter and as a number, and gives the first departure, or "".
    std::string run(const table& pool, std::size_t size, helpers::generator& random) {
        const auto& code = helpers::executable_of(of_structs_);
        note("structs", helpers::disagreement(code, helpers::source_of(pool.rows)));
        for (const bool filter : {true, false}) {
            if (filter && !dialex::attempt([&] { of_structs_.check_filter(); })) {
                continue;
            }
            filter_ = filter;
            wanted_ = helpers::bulk_outcomes(code, helpers::source_of(pool.rows), filter,
                                             strategy::interpreter);
            compare_row_calls(pool);
            compare_blocks(pool, size, random);
        }
        return first_;
    }

    std::size_t offered = 0;
    std::size_t settled = 0;

private:
    void note(const std::string& way, const std::string& departure) {
        if (first_.empty() && !departure.empty()) {
            first_ = way + ": " + departure;
        }
    }

    void expect(const char* way, std::size_t row, const std::string& got) {
        if (got != wanted_[row]) {
            note(way, "row " + std::to_string(row) + ": " + got + " instead of " + wanted_[row]);
        }
    }

    void compare_row_calls(const table& pool) {
        const auto call = [&](const auto& program, const auto& row) {
            return filter_ ? helpers::outcome([&] { return program.test(row); })
                           : helpers::outcome([&] { return program.number(row); });
        };
        for (std::size_t row = 0; row < pool.rows.size(); ++row) {
            expect("a column row", row, call(of_records_, pool.by_column[row]));
            // The second call may take a shortcut that the first prepared.
            for (int time = 0; time < 2; ++time) {
                expect("a struct", row, call(of_structs_, pool.rows[row]));
                expect("a record", row, call(of_records_, dialex::record(pool.values[row])));
            }
        }
    }

    /// One failing row makes a block give up, which would hide all else. So blocks get a table of
    /// rows that succeed, that table with one failure, and each failing row alone.
    void compare_blocks(const table& pool, std::size_t size, helpers::generator& random) {
        std::vector<std::size_t> good;
        std::vector<std::size_t> bad;
        for (std::size_t row = 0; row < wanted_.size(); ++row) {
            (is_error(wanted_[row]) ? bad : good).push_back(row);
        }
        for (const std::size_t row : bad) {
            const row_source alone{dialex::detail::bytes_at(&pool.rows[row]), sizeof(sample),
                                   nullptr, 1};
            compare_bulk("a lone struct", helpers::executable_of(of_structs_), alone, {row});
        }
        if (good.empty()) {
            return;
        }
        std::vector<std::size_t> chosen(size);
        std::generate(chosen.begin(), chosen.end(), [&] { return random.pick(good); });
        const bool fails = !bad.empty() && random.one_in(3);
        if (fails) {
            const std::size_t at = random.below(size);
            chosen[at] = random.pick(bad);
        }
        std::vector<sample> rows;
        rows.reserve(size);
        for (const std::size_t row : chosen) {
            rows.push_back(pool.rows[row]);
        }
        const table made(rows);
        const auto& code = helpers::executable_of(of_records_);
        compare_bulk("structs", helpers::executable_of(of_structs_), helpers::source_of(made.rows),
                     chosen);
        compare_bulk("columns", code, code.source_of(made.by_column), chosen);
        if (fails) {
            compare_first_failure(made, chosen);
        } else {
            offered += size;
            settled += settled_by_blocks(code, code.source_of(made.by_column), filter_);
        }
    }

    void compare_bulk(const char* way, const dialex::detail::executable& code,
                      const row_source& rows, const std::vector<std::size_t>& chosen) {
        for (const strategy how :
             {strategy::portable_blocks, strategy::avx2_blocks, strategy::fastest}) {
            const outcomes got = helpers::bulk_outcomes(code, rows, filter_, how);
            for (std::size_t i = 0; i < chosen.size(); ++i) {
                expect(way, chosen[i], got[i]);
            }
        }
    }

    void compare_first_failure(const table& made, const std::vector<std::size_t>& chosen) {
        std::vector<double> out(chosen.size());
        const auto stopped = dialex::attempt([&] {
            filter_ ? static_cast<void>(of_structs_.filter(made.rows))
                    : of_structs_.evaluate(made.by_column, out);
        });
        expect("the first failure", chosen.at(stopped.error().row().value()),
               helpers::show(stopped.error()));
    }

    dialex::program<sample> of_structs_;
    dialex::program<dialex::record> of_records_;
    bool filter_ = false;
    outcomes wanted_;
    std::string first_;
};

/// Blocks leave such a text to the rows. Only MVBasic's are generated.
bool has_effects(const std::string& text) {
    return std::ranges::any_of(
        dialex::detail::rule_table_of<dialex::mvbasic::policy>.all(), [&](const auto& rule) {
            return rule.traits.effect == dialex::effect::any && rule.is_function() &&
                   text.find(std::string(rule.name) + '(') != std::string::npos;
        });
}

template <class Policy>
std::string functions_never_generated(dialect which) {
    helpers::generator random(1);
    std::string all;
    for (int round = 0; round < 3000; ++round) {
        all += ' ' + random.expression(which);
    }
    std::string missing;
    for (const auto& rule : dialex::detail::rule_table_of<Policy>.all()) {
        if (rule.is_function() && rule.traits.effect != dialex::effect::any &&
            all.find(std::string(rule.name) + '(') == std::string::npos) {
            missing.append(rule.name).append(" ");
        }
    }
    return missing;
}

} // namespace

TEST_CASE("the generator calls every function that has no effect") {
    CHECK(functions_never_generated<dialex::advantage::policy>(dialect::advantage).empty());
    CHECK(functions_never_generated<dialex::micromine::policy>(dialect::micromine).empty());
    CHECK(functions_never_generated<dialex::mvbasic::policy>(dialect::mvbasic).empty());
}

TEST_CASE("generated expressions run alike in each evaluator and on each kind of row") {
    constexpr std::size_t sizes[]{1, 3, 255, 5, 9, 256, 2, 17, 257, 4, 65, 8, 130};
    for (const dialect which : helpers::all_dialects) {
        const std::size_t rounds = helpers::rounds(200);
        std::size_t compiled = 0;
        std::size_t offered = 0;
        std::size_t settled = 0;
        for (std::size_t seed = 0; seed < rounds; ++seed) {
            helpers::generator random(seed);
            const helpers::language language = random.options(which);
            const std::string text = seed % 50 == 49  ? random.chain(which)
                                     : seed % 10 == 8 ? random.mutated(random.expression(which))
                                                      : random.expression(which);
            auto compared =
                dialex::attempt([&] { return std::make_unique<comparison>(language, text); });
            if (!compared) {
                continue;
            }
            const std::string departure = (*compared)->run(table(rows_of(random, 8, true)),
                                                           sizes[seed % std::size(sizes)], random);
            if (!departure.empty()) {
                FAIL_CHECK("dialect " << static_cast<int>(which) << ", seed " << seed << ": "
                                      << text.substr(0, 400) << "\n"
                                      << departure);
            }
            ++compiled;
            // A block also gives up where its rows together pass a limit that each keeps alone.
            const dialex::limits& bounds = language.mvbasic.limits;
            if (!has_effects(text) && std::min(bounds.memory, bounds.work) > 1000) {
                offered += (*compared)->offered;
                settled += (*compared)->settled;
            }
        }
        CAPTURE(which, compiled, offered, settled);
        CHECK(compiled > rounds * 3 / 4);
        CHECK(offered > rounds * 20);
        CHECK(settled > offered * 9 / 10);
    }
}

TEST_CASE("blocks settle every row of an ordinary filter") {
    const std::pair<dialect, const char*> filters[]{
        {dialect::advantage, "A > 0 .AND. A * B + C <= 100 .OR. .NOT. L"},
        {dialect::advantage, "B <> 0 .AND. A / B >= 3"},
        {dialect::advantage, "I = 0 .OR. A % I = 1"},
        {dialect::advantage, "IIF(B = 0, 0, A / B) > IIF(OI > 0, C / OI, F)"},
        {dialect::advantage, "OA > 1 .OR. ISNULL(OS) .AND. OL"},
        {dialect::advantage,
         "W = 'ab' .OR. 'b' $ S .OR. UPPER(LEFT(WIDE, 3)) == 'THE' .OR. CI = 'ab'"},
        {dialect::advantage, "YEAR(D) > 2020 .AND. OD - E < 30 .OR. DTOS(E) = '202002'"},
        {dialect::advantage, "INLIST(I, 1, 2) .AND. ROUND(COALESCE(OA, 0), 1) > HALF(A)"},
        {dialect::micromine, "0.2 <= [A] + 2.5 * [OA] < 7.77"},
        {dialect::micromine, "[A] / [B] > 1 | [OA] % [I] = 0 | SQRT([C]) < 2"},
        {dialect::micromine, "[CELL] > 0.5 & [W] != \"ab\" | !DEFINED([OA])"},
        {dialect::micromine,
         "if [X] = 1 then [L] elif [A] > 0 then IN([S], \"a\", \"b\") else [OL] fi"},
        {dialect::mvbasic, "I # 0 AND DEC / I > 1"},
        {dialect::mvbasic, "S<1,2> > 1 OR W[1,2] = 'ab' OR V MATCHES '0N' OR OI * A > 2"},
    };
    helpers::generator random(2);
    const table data(rows_of(random, 300, false));
    for (const auto& [which, text] : filters) {
        const helpers::language language{.dialect = which, .hosted = random.options(which).hosted};
        const auto program = language.compile(text);
        const auto& code = helpers::executable_of(program);
        INFO(text);
        CHECK(settled_by_blocks(code, helpers::source_of(data.rows), true) == 300);
        CHECK(settled_by_blocks(code, code.source_of(data.by_column), true) == 300);
        CHECK(helpers::disagreement(code, code.source_of(data.by_column)).empty());
    }
}

TEST_CASE("an untaken branch never raises, and neither does folding") {
    // With M false, each is 7, whatever the failing part that stands for the question mark.
    struct guards {
        dialect which;
        std::vector<std::string> forms;
        std::vector<std::string> failures;
    };
    const guards all[]{
        {dialect::advantage,
         {"IIF(M, ?, 7)", "IIF(.T., 7, ?)", "IIF(M .AND. ? > 0, 1, 7)", "IIF(!M .OR. ? > 0, 7, 1)",
          "COALESCE(IIF(M, NULL, 7), ?)", "IIF(INLIST(7, IIF(M, 0, 7), ?), 7, 0)"},
         {"1 / 0", "A / 0", "A % (B - B)", "10 ^ 400", "(-8) ^ 0.5", "RISKY(2)",
          "LEN(SPACE(70000))"}},
        {dialect::micromine,
         {"if M then ? else 7 fi", "if TRUE then 7 else ? fi", "7 + (M & ?)", "6 + (!M | ?)",
          "if !M then 7 elif ? then 1 else 2 fi"},
         {"(\"a\" - 1)", "([S] * 2)", "(TRUE % 2)", "RISKY(2)"}},
        {dialect::mvbasic,
         {"IF M THEN ? ELSE 7", "IF 1 THEN 7 ELSE ?", "7 + (M AND ?)", "6 + (NOT(M) OR ?)"},
         {"1 / 0", "A / 0", "9 ** 153", "SQRT(-1)", "RISKY(2)", "SPACE(1E12)"}},
    };
    helpers::generator random(3);
    std::vector<sample> rows = rows_of(random, 5, false);
    for (sample& row : rows) {
        row.M = false;
    }
    for (const auto& [which, forms, failures] : all) {
        const helpers::language language{.dialect = which, .hosted = random.options(which).hosted};
        for (const std::string& failure : failures) {
            CHECK_THROWS_AS(language.compile(failure).number(rows[0]), dialex::error);
            for (std::string text : forms) {
                INFO(text.replace(text.find('?'), 1, failure));
                const auto program = language.compile(text);
                const auto& code = helpers::executable_of(program);
                CHECK(helpers::bulk_outcomes(code, helpers::source_of(rows), false,
                                             strategy::fastest) == outcomes(rows.size(), "7"));
                CHECK(helpers::disagreement(code, helpers::source_of(rows)).empty());
            }
        }
    }
}
