#include "targets.hpp"

#include "helpers/catch.hpp"
#include "helpers/generator.hpp"

#include <fstream>
#include <string>

namespace {

/// A line of a seed file, in which \xHH is a byte, and so are \n, \t and a doubled backslash.
std::string unescaped(std::string_view line) {
    std::string bytes;
    for (std::size_t i = 0; i < line.size(); ++i) {
        if (line[i] != '\\') {
            bytes += line[i];
        } else if (line.at(++i) == 'x') {
            bytes += static_cast<char>(std::stoi(std::string(line.substr(i + 1, 2)), nullptr, 16));
            i += 2;
        } else {
            bytes += line[i] == 'n' ? '\n' : line[i] == 't' ? '\t' : line[i];
        }
    }
    return bytes;
}

} // namespace

TEST_CASE("each fuzz target takes its seeds, and a few mutations of them") {
    helpers::generator random(11);
    const bool tables = GENERATE(false, true);
    for (const fuzz::target& target : tables ? fuzz::table_targets() : fuzz::expression_targets()) {
        std::ifstream seeds(DIALEX_SEEDS "/" + std::string(target.name) + ".txt");
        std::size_t accepted = 0;
        for (std::string line; std::getline(seeds, line);) {
            INFO(target.name << ": " << line);
            const std::string input = unescaped(line);
            const auto options = static_cast<unsigned char>(input.at(0));
            accepted += target.run(options, input.substr(1)) ? 1U : 0U;
            for (std::size_t round = 0; round < helpers::rounds(3); ++round) {
                const std::string mutation = random.mutated(input.substr(1));
                INFO(mutation);
                CHECK_NOTHROW(target.run(options, mutation));
            }
        }
        INFO(target.name);
        CHECK(accepted >= 3);
    }
}
