// The formulas as run-time text, in dialex and in its peers.

#include "data.hpp"
#include "engines.hpp"
#include "parsed.hpp"

#include <dialex/advantage/prebuilt.hpp>
#include <dialex/micromine/prebuilt.hpp>
#include <dialex/mvbasic/prebuilt.hpp>

namespace bench {

void enter_parsed_and_peers(table& data, const table& large) {
    for (const formula& f : formulas) {
        const auto program = dialex::advantage::compile<record>(f.text);
        enter_program(f, "adv", program, data);
        if (!f.micromine.empty()) {
            enter_program(f, "mm", dialex::micromine::compile<record>(f.micromine), data);
        }
        // Only here: a comparison of decimals can tie where one of doubles does not.
        if (f.family == "arithmetic") {
            enter_program(f, "mv", dialex::mvbasic::compile<record>(f.text), data);
        }
        enter(f, "sqlite", {data.rows.size()}, sqlite_scan(data, f.sql, f.is_filter));
        if (!f.lua.empty()) {
            enter(f, "luajit", data.as_structs(), luajit_rows(data, f.lua));
        }
        if (!f.muparser.empty()) {
            enter(f, "muparser", data.as_structs(), muparser_rows(data, f.muparser));
            enter(f, "muparser bulk", data.as_columns(), muparser_bulk(data, f.muparser));
            enter(f, "muparser compile", {1}, muparser_compile(data, f.muparser));
            enter(f, "adv compile", {1}, [&f, row = data.rows[0]](answers& out) {
                out.total = dialex::advantage::compile<record>(f.text).number(row);
            });
        }
        const input all{large.rows.size()};
        enter(f, "1M structs", all, in_blocks(program, std::span(large.rows), f.is_filter));
        enter(f, "1M columns", all, in_blocks(program, large.bound(), f.is_filter));
    }
}

} // namespace bench
