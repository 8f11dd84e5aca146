// Every header builds after <windows.h>, with all the macros that it defines.

#ifdef _WIN32
#include <windows.h> // before all else
#endif

#include <dialex/arrow.hpp>
#include <dialex/dialex.hpp>
#include <dialex/table/formats.hpp>
#include <dialex/table/items.hpp>

namespace {

// The brackets keep a macro `max` away.
constexpr auto larger =
    dialex::advantage::compile<dialex::no_fields>((dialex::advantage::max)(2, 3));

} // namespace

int main() {
    return larger({}) == 3 ? 0 : 1;
}
