// Registers an MVBasic formula as an SQLite function, so that SQL gets the legacy system's answer.

#include <dialex/mvbasic.hpp>

#include <sqlite3.h>

#include <exception>
#include <iostream>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

namespace mv = dialex::mvbasic;

namespace {

using formula = dialex::program<dialex::record>;

/// MVBasic takes every value as text, and its nearest thing to NULL is the empty one.
std::string text_of(sqlite3_value* argument) {
    const auto* const text = reinterpret_cast<const char*>(sqlite3_value_text(argument));
    return {text, text + sqlite3_value_bytes(argument)};
}

/// No exception may pass through SQLite.
void call(sqlite3_context* context, int count, sqlite3_value** arguments) noexcept {
    try {
        std::vector<dialex::value> row;
        for (sqlite3_value* const argument : std::span(arguments, arguments + count)) {
            row.emplace_back(text_of(argument));
        }
        const std::string text = static_cast<const formula*>(sqlite3_user_data(context))->text(row);
        sqlite3_result_text64(context, text.data(), text.size(), SQLITE_TRANSIENT, SQLITE_UTF8);
    } catch (const std::exception& fault) {
        sqlite3_result_error(context, fault.what(), -1);
    }
}

void check(sqlite3* database, int status) {
    if (status != SQLITE_OK) {
        throw std::runtime_error(sqlite3_errmsg(database));
    }
}

/// Makes `name(parameters...)` callable from SQL. The database owns the compiled text.
void add_function(sqlite3* database, const char* name, const std::vector<std::string>& parameters,
                  const std::string& text) {
    dialex::schema layout;
    for (const std::string& parameter : parameters) {
        layout.add(parameter, dialex::data_type::text);
    }
    const auto destroy = [](void* compiled) { delete static_cast<formula*>(compiled); };
    check(database, sqlite3_create_function_v2(database, name, static_cast<int>(parameters.size()),
                                               SQLITE_UTF8, new formula(mv::compile(layout, text)),
                                               call, nullptr, nullptr, destroy));
}

int print_row(void* /*unused*/, int count, char** cells, char** /*names*/) {
    for (int i = 0; i < count; ++i) {
        std::cout << (cells[i] != nullptr ? cells[i] : "NULL") << (i + 1 < count ? ' ' : '\n');
    }
    return 0;
}

constexpr const char* script = R"(
    CREATE TABLE orders (id INTEGER PRIMARY KEY, day INTEGER, qty INTEGER, cents INTEGER);
    INSERT INTO orders VALUES (1, 20485, 3, 1999), (2, 20514, 120, 1250);
    SELECT id, summary(day, qty, cents) FROM orders ORDER BY id;
)";

} // namespace

int main() {
    sqlite3* database = nullptr;
    const int status = sqlite3_open(":memory:", &database);
    const std::unique_ptr<sqlite3, int (*)(sqlite3*)> closer(database, sqlite3_close);
    try {
        check(database, status);
        add_function(database, "summary", {"DAY", "QTY", "CENTS"},
                     R"(OCONV(DAY, "D4/") : " " : OCONV(QTY * CENTS, "MD2,$"))");
        check(database, sqlite3_exec(database, script, print_row, nullptr, nullptr));
    } catch (const std::exception& fault) {
        std::cerr << fault.what() << '\n';
        return 1;
    }
}
