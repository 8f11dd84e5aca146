#include "../../examples/to_sql.hpp"
#include "helpers/catch.hpp"
#include "helpers/generator.hpp"

#include <sqlite3.h>

#include <map>
#include <memory>
#include <set>

namespace {

namespace adv = dialex::advantage;
using dialex::data_type;
using dialex::value;

const dialex::schema sql_table = dialex::schema()
                                     .add("S", data_type::text, {.nullable = true})
                                     .add("Last Name", data_type::text)
                                     .add("N", data_type::number, {.nullable = true})
                                     .add("I", data_type::number)
                                     .add("D", data_type::date, {.nullable = true})
                                     .add("L", data_type::logical, {.nullable = true})
                                     .add("CI", data_type::text, {.case_insensitive = true});

/// What each of l, n, t and d may be: first the forms that end, then those with a `{type}` in them.
const std::map<char, std::pair<std::size_t, std::vector<std::string_view>>> sql_forms{
    {'l',
     {3,
      {"L",
       ".T.",
       "S = NULL",
       "{l} .AND. {l}",
       "{l} .OR. {l}",
       ".NOT. {l}",
       "{t} = {t}",
       "{t} == {t}",
       "{t} <> {t}",
       "{t} < {t}",
       "{t} >= {t}",
       "{t} $ {t}",
       "{n} > {n}",
       "{n} <= {n}",
       "{n} = {n}",
       "{d} < {d}",
       "{d} = {d}",
       "{l} = {l}",
       "NULL <> {n}",
       "EMPTY({t})",
       "EMPTY({n})",
       "EMPTY({d})",
       "EMPTY({l})",
       "ISNULL({d})",
       "INLIST({t}, {t}, {t})",
       "INLIST({n}, {n}, NULL)",
       "IIF({l}, {l}, {l})"}}},
    {'n',
     {6,
      {"N",
       "I",
       "0",
       "2",
       "-3",
       "1.5",
       "{n} + {n}",
       "{n} - {n}",
       "{n} * {n}",
       "{n} / {n}",
       "{n} % {n}",
       "{n} ^ 2",
       "-{n}",
       "ABS({n})",
       "MIN({n}, {n})",
       "LEN({t})",
       "AT({t}, {t})",
       "YEAR({d})",
       "MONTH({d})",
       "DAY({d})",
       "{d} - {d}",
       "COALESCE({n}, {n})"}}},
    {'t',
     {6,
      {"S", "Last Name", "''", "'a'", "'Sm '", "\"o'\"", "{t} + {t}", "UPPER({t})", "LOWER({t})",
       "TRIM({t})", "LTRIM({t})", "ALLTRIM({t})", "LEFT({t}, {n})", "RIGHT({t}, {n})",
       "SUBSTR({t}, {n})", "SUBSTR({t}, {n}, {n})", "DTOS({d})", "IIF({l}, {t}, {t})"}}},
    {'d', {3, {"D", "STOD('20200229')", "CTOD('')", "{d} + I", "{d} - N", "MAX({d}, {d})"}}}};

std::string random_filter(helpers::generator& random, char type, int depth) {
    const auto& [ending, all] = sql_forms.at(type);
    const std::string_view form =
        all[depth == 0 || random.one_in(6) ? random.below(ending)
                                           : ending + random.below(all.size() - ending)];
    std::string text;
    for (std::size_t i = 0; i < form.size(); ++i) {
        if (form[i] == '{') {
            text.append("(").append(random_filter(random, form[i + 1], depth - 1)).append(")");
            i += 2;
        } else {
            text += form[i];
        }
    }
    return text;
}

class database {
public:
    database() {
        sqlite3* opened = nullptr;
        sqlite3_open(":memory:", &opened);
        handle_.reset(opened);
        run("CREATE TABLE t (S TEXT, \"Last Name\" TEXT, N REAL, I INT, D TEXT, L INT, CI TEXT)",
            {});
    }

    /// The first column of each row.
    std::set<std::size_t> run(const std::string& sql, const std::vector<value>& bound) {
        sqlite3_stmt* prepared = nullptr;
        const int status = sqlite3_prepare_v2(handle_.get(), sql.c_str(), -1, &prepared, nullptr);
        const std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> statement(prepared,
                                                                              sqlite3_finalize);
        INFO(sql << ": " << sqlite3_errmsg(handle_.get()));
        REQUIRE(status == SQLITE_OK);
        int position = 0;
        for (const value& each : bound) {
            ++position;
            if (each.holds<double>() || each.holds<bool>()) {
                sqlite3_bind_double(prepared, position,
                                    each.holds<bool>() ? (each.get<bool>() ? 1 : 0)
                                                       : each.get<double>());
            } else if (!each.is_null()) {
                sqlite3_bind_text(prepared, position, to_string(each).c_str(), -1,
                                  SQLITE_TRANSIENT);
            }
        }
        std::set<std::size_t> found;
        while (sqlite3_step(prepared) == SQLITE_ROW) {
            found.insert(static_cast<std::size_t>(sqlite3_column_int(prepared, 0)));
        }
        return found;
    }

private:
    std::unique_ptr<sqlite3, int (*)(sqlite3*)> handle_{nullptr, sqlite3_close};
};

} // namespace

TEST_CASE("a filter in SQL keeps the rows that it keeps in Advantage") {
    using date = dialex::calendar_date;
    helpers::generator random(12);
    const value texts[]{"", "a", "Smith  ", "Sm", " a b", "o'neil", "ABC", {}};
    const value numbers[]{0, 1, -2, 2.5, -0.5, 7, {}};
    const value dates[]{date{}, date::from_parts(2020, 2, 29), date::from_parts(1999, 12, 31), {}};
    const value truths[]{true, false, {}};
    database stored;
    std::vector<std::vector<value>> rows;
    while (rows.size() < 40) {
        rows.push_back({random.pick(texts), texts[random.below(7)], random.pick(numbers),
                        static_cast<int>(random.below(9)) - 3, random.pick(dates),
                        random.pick(truths), ""});
        stored.run("INSERT INTO t VALUES (?, ?, ?, ?, ?, ?, ?)", rows.back());
    }

    std::size_t selective = 0;
    for (std::size_t round = 0; round < helpers::rounds(600); ++round) {
        const adv::options settings{.exact = random.one_in(3)};
        const adv::tree filter = adv::parse(sql_table, random_filter(random, 'l', 3));
        INFO(adv::print(filter) << (settings.exact ? " with exact" : ""));
        const auto where =
            dialex::attempt([&] { return to_sql::translator::run(filter, sql_table, settings); });
        if (!where) {
            CHECK(where.error().kind() == dialex::error_kind::divide);
            continue;
        }
        std::set<std::size_t> by_sql =
            stored.run("SELECT rowid - 1 FROM t WHERE " + where->sql, where->bound);
        const auto kept =
            adv::compile(sql_table, filter, settings).filter(rows, [&](const dialex::error& fault) {
                by_sql.erase(fault.row().value());
            });
        CHECK(by_sql == std::set(kept.begin(), kept.end()));
        selective += !kept.empty() && kept.size() < rows.size() ? 1U : 0U;
    }
    CHECK(selective > 300);
}

TEST_CASE("what has no translation to SQL is refused by name") {
    const auto refusal = [](const char* text) {
        return std::string(
            dialex::attempt([&] { return to_sql::translator::run(adv::parse(text), sql_table); })
                .error()
                .what());
    };
    CHECK(refusal("soundex(S) = 'S530'") == "SOUNDEX has no translation to SQL");
    CHECK(refusal("CONTAINS(S, 'a')") == "CONTAINS has no translation to SQL");
    CHECK(refusal("CONTAINS(*, 'a')") == "a search of every field has no translation to SQL");
    CHECK(refusal("RECNO() > 1") == "RECNO has no translation to SQL");
    CHECK(refusal("S - S = 'a'") == "- with these operands has no translation to SQL");
    CHECK(refusal("IIF(L, 1, 'a') = S") == "IIF with these operands has no translation to SQL");
    CHECK(refusal("CI = 'a'") == "the case-insensitive field CI has no translation to SQL");
    CHECK(refusal("S > 1") == "operator `>` cannot take text and number");
}
