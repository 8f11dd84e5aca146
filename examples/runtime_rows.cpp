// Rows whose fields are known only at run time: a schema, and a value for each field.

#include <dialex/advantage.hpp>

#include <iostream>
#include <string>
#include <vector>

namespace adv = dialex::advantage;
using dialex::data_type;

int main() {
    dialex::schema layout;
    layout.add("ITEM", data_type::text)
        .add("SHIPPED", data_type::date)
        .add("PRICE", data_type::number, {.nullable = true});

    const auto due = adv::compile(layout, "IIF(ISNULL(PRICE), 'no price', DTOS(SHIPPED + 30))");
    for (const std::string& name : due.fields()) {
        std::cout << "reads " << name << '\n';
    }

    const std::vector<std::vector<dialex::value>> rows{
        {"bolts", dialex::calendar_date::from_parts(2024, 1, 31), 9.5},
        {"nuts", dialex::calendar_date::from_parts(2024, 5, 2), nullptr},
    };
    for (const auto& row : rows) {
        std::cout << due.text(row) << '\n';
    }
}
