// Prints the version of Boost that it was built with, and succeeds if every path gives its answer.

#include "other.hpp"

#include <boost/version.hpp>

#include <cstdio>
#include <string>
#include <vector>

struct hole {
    std::string name;
    double depth;
};
BOOST_HANA_ADAPT_STRUCT(hole, name, depth);

namespace {

// Here and in the other file, a text is compiled before `main` starts.
const auto parsed = dialex::micromine::compile<hole>("[depth] > 6*7");
constexpr auto typed = dialex::mvbasic::compile<hole>(dialex::field < "depth" >> 42);
constexpr auto literal = dialex::advantage::compile<hole, "name = 'DH' .AND. depth > 42">();

} // namespace

int main() {
    std::puts(BOOST_LIB_VERSION);
    const std::vector<hole> holes{{"DH1", 30}, {"DH2", 55}};
    const std::vector<std::size_t> deep{1};
    const bool right = parsed.filter(holes) == deep && typed.filter(holes) == deep &&
                       literal.filter(holes) == deep && other_answer() == 42;
    return right ? 0 : 1;
}
