#include "customers.hpp"
#include "parsed.hpp"
#include "workloads.hpp"

#include <dialex/advantage/prebuilt.hpp>
#include <dialex/micromine/prebuilt.hpp>
#include <dialex/mvbasic/prebuilt.hpp>

namespace bench::business {
namespace {

dialex::program<customer> compiled(const business_filter& filter) {
    if (filter.language == dialect::micromine) {
        return dialex::micromine::compile<customer>(filter.text);
    }
    if (filter.language == dialect::mvbasic) {
        return dialex::mvbasic::compile<customer>(filter.text);
    }
    dialex::functions hosted;
    hosted.add("AUDIT", [](double number) { return audit(number); });
    return dialex::advantage::compile<customer>(filter.text, {}, hosted);
}

} // namespace

void enter_parsed(const std::string& name) {
    for (const business_filter& filter : business_filters) {
        enter_program(filter, name, compiled(filter), customers());
    }
}

} // namespace bench::business
