// Walks the trees of Advantage filters, to hand them to SQLite. The translator is in to_sql.hpp.

#include "to_sql.hpp"

#include <iostream>

namespace adv = dialex::advantage;
using dialex::data_type;

int main() {
    const auto table = dialex::schema()
                           .add("NAME", data_type::text)
                           .add("BALANCE", data_type::number)
                           .add("HIRED", data_type::date);

    // The host's own condition joins whatever the user wrote.
    const adv::tree solvent = dialex::field<"BALANCE"> >= 0;

    for (const char* const text : {"UPPER(name) = 'SM' .OR. 'son' $ name",
                                   "hired + 30 < CTOD('01/07/2020')", "SOUNDEX(name) = 'S530'"}) {
        const adv::tree filter = adv::parse(text) && solvent;
        try {
            const to_sql::clause where = to_sql::translator::run(filter, table);
            std::cout << adv::print(filter) << "\n  WHERE " << where.sql << "\n  with";
            for (const dialex::value& each : where.bound) {
                std::cout << ' ' << each;
            }
            std::cout << '\n';
        } catch (const dialex::error& fault) {
            std::cout << dialex::render(fault, filter.text()) << '\n';
        }
    }
}
