#include "targets.hpp"

#include <cstdlib>
#include <stdexcept>

// The table readers have a fuzzer of their own, since it builds in a fraction of the time.
#ifndef DIALEX_FUZZ_TARGETS
#define DIALEX_FUZZ_TARGETS table_targets
#endif

namespace {

const fuzz::target& chosen() {
    const char* const name = std::getenv("DIALEX_FUZZ_TARGET");
    for (const fuzz::target& each : fuzz::DIALEX_FUZZ_TARGETS()) {
        if (name != nullptr && each.name == name) {
            return each;
        }
    }
    throw std::invalid_argument("set DIALEX_FUZZ_TARGET to the name of a target");
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const char* bytes, std::size_t size) {
    static const fuzz::target& target = chosen();
    if (size > 0) {
        target.run(static_cast<unsigned char>(bytes[0]), {bytes + 1, size - 1});
    }
    return 0;
}
