#include "data.hpp"
#include "engines.hpp"

#include <lua.hpp>
#include <muParser.h>
#include <sqlite3.h>

#include <map>
#include <memory>
#include <regex>
#include <stdexcept>

namespace bench {
namespace {

struct bound_parser {
    bound_parser(double* first, double* second, double* third) {
        parser.DefineVar("a", first);
        parser.DefineVar("b", second);
        parser.DefineVar("c", third);
    }
    bound_parser() : bound_parser(&a, &b, &c) {}

    double a = 1;
    double b = 2;
    double c = 3;
    mu::Parser parser;
};

using statement = std::shared_ptr<sqlite3_stmt>;

statement prepare(sqlite3* database, const std::string& sql) {
    sqlite3_stmt* made = nullptr;
    if (sqlite3_prepare_v2(database, sql.c_str(), -1, &made, nullptr) != SQLITE_OK) {
        throw std::runtime_error(sql + ": " + sqlite3_errmsg(database));
    }
    return {made, sqlite3_finalize};
}

sqlite3* copy_to_sqlite(const table& data) {
    sqlite3* database = nullptr;
    sqlite3_open(":memory:", &database);
    sqlite3_exec(
        database,
        "CREATE TABLE t(a REAL, b REAL, c REAL, n REAL, hired TEXT, name TEXT, state TEXT)",
        nullptr, nullptr, nullptr);
    const statement insert = prepare(database, "INSERT INTO t VALUES(?1, ?2, ?3, ?4, ?5, ?6, ?7)");
    for (std::size_t i = 0; i < data.rows.size(); ++i) {
        sqlite3_stmt* const s = insert.get();
        const record& row = data.rows[i];
        const auto& hired = data.hired_digits[i];
        sqlite3_bind_double(s, 1, row.a);
        sqlite3_bind_double(s, 2, row.b);
        sqlite3_bind_double(s, 3, row.c);
        row.n ? sqlite3_bind_double(s, 4, *row.n) : sqlite3_bind_null(s, 4);
        sqlite3_bind_text(s, 5, hired.data(), static_cast<int>(hired.size()), nullptr);
        sqlite3_bind_text(s, 6, row.name.data(), static_cast<int>(row.name.size()), nullptr);
        sqlite3_bind_text(s, 7, row.state.data(), static_cast<int>(row.state.size()), nullptr);
        sqlite3_step(s);
        sqlite3_reset(s);
    }
    sqlite3_exec(
        database,
        "CREATE TABLE texts(ta TEXT, tb TEXT, tc TEXT); INSERT INTO texts SELECT a, b, c FROM t",
        nullptr, nullptr, nullptr);
    return database;
}

} // namespace

engine muparser_rows(const table& data, const std::string& text) {
    const auto bound = std::make_shared<bound_parser>();
    bound->parser.SetExpr(text);
    return [&data, bound](answers& out) {
        each_row(data.rows, out, [&to = *bound](const record& row) {
            to.a = row.a;
            to.b = row.b;
            to.c = row.c;
            return to.parser.Eval();
        });
    };
}

engine muparser_bulk(const table& data, const std::string& text) {
    const auto writable = [](const std::vector<double>& column) {
        return const_cast<double*>(column.data());
    };
    const auto bound =
        std::make_shared<bound_parser>(writable(data.a), writable(data.b), writable(data.c));
    bound->parser.SetExpr(text);
    return [bound](answers& out) {
        bound->parser.Eval(out.numbers.data(), static_cast<int>(out.numbers.size()));
    };
}

engine muparser_compile(const table& data, const std::string& text) {
    const auto bound = std::make_shared<bound_parser>();
    bound->a = data.a[0];
    bound->b = data.b[0];
    bound->c = data.c[0];
    return [bound, text](answers& out) {
        bound->parser.SetExpr(text);
        out.total = bound->parser.Eval();
    };
}

engine luajit_rows(const table& data, const std::string& text) {
    // Only the fields that the text uses are pushed.
    const auto uses = [&](const std::string& name) {
        return std::regex_search(text, std::regex("\\b" + name + "\\b"));
    };
    const std::array used{uses("a"),     uses("b"),    uses("c"),
                          uses("hired"), uses("name"), uses("state")};
    const std::array names{"a", "b", "c", "hired", "name", "state"};
    std::string parameters;
    for (std::size_t i = 0; i < used.size(); ++i) {
        parameters += used.at(i) ? names.at(i) + std::string(", ") : "";
    }
    const std::shared_ptr<lua_State> lua(luaL_newstate(), lua_close);
    luaL_openlibs(lua.get());
    parameters.resize(parameters.size() - 2);
    if (luaL_dostring(lua.get(),
                      ("return function(" + parameters + ") return " + text + " end").c_str())) {
        throw std::runtime_error(lua_tostring(lua.get(), -1));
    }
    return [&data, lua, used](answers& out) {
        each_row(data.rows, out, [&, state = lua.get()](const record& row) {
            const auto push_number = [&](bool wanted, double x) {
                return wanted ? lua_pushnumber(state, x), 1 : 0;
            };
            const auto push_text = [&](bool wanted, const auto& chars) {
                return wanted ? lua_pushlstring(state, chars.data(), chars.size()), 1 : 0;
            };
            lua_pushvalue(state, 1);
            int count = push_number(used[0], row.a);
            count += push_number(used[1], row.b);
            count += push_number(used[2], row.c);
            count += push_text(
                used[3], data.hired_digits[static_cast<std::size_t>(&row - data.rows.data())]);
            count += push_text(used[4], row.name);
            count += push_text(used[5], row.state);
            lua_call(state, count, 1);
            const double result =
                lua_isboolean(state, -1) ? lua_toboolean(state, -1) : lua_tonumber(state, -1);
            lua_pop(state, 1);
            return result;
        });
    };
}

engine sqlite_scan(const table& data, const std::string& text, bool is_filter) {
    static std::map<const table*, sqlite3*> copies;
    sqlite3*& database = copies[&data];
    database = database != nullptr ? database : copy_to_sqlite(data);
    const std::string from = text.starts_with("ta ") ? " FROM texts" : " FROM t";
    const statement query =
        prepare(database, is_filter ? "SELECT count(*)" + from + " WHERE " + text
                                    : "SELECT total(" + text + ")" + from);
    return [query](answers& out) {
        sqlite3_step(query.get());
        out.total = sqlite3_column_double(query.get(), 0);
        sqlite3_reset(query.get());
    };
}

} // namespace bench
