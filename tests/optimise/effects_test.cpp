#include "helpers/agreement.hpp"
#include "helpers/catch.hpp"
#include "helpers/generator.hpp"

#include <dialex/advantage/prebuilt.hpp>

#include <string>
#include <vector>

namespace {

using helpers::dialect;
using helpers::sample;
using helpers::strategy;

/// Each call is noted, changes a parameter, and gives a result that depends on those before it.
struct diary {
    std::string calls;
    double count = 0;

    void offer(dialex::functions& hosted) {
        hosted.add("CALLS", std::cref(count));
        hosted.add("NOTE", [this](double n) {
            calls += helpers::show(n) + ' ';
            if (static_cast<int>(++count) % 11 == 0) {
                dialex::fail(dialex::error_kind::illegal_value, "the eleventh");
            }
            return count;
        });
    }
};

} // namespace

TEST_CASE("effects run once each, in order, and with the interpreter's errors") {
    const std::vector<std::string> shapes[]{
        {"LEN(STR(?)) * A + NOTE(A / B) * C + CALLS", "CALLS + NOTE(1) + CALLS + LEN(?)",
         "IIF(A * B > 0 .AND. NOTE(A) > 3, ?, 1 / C)",
         "IIF(NOTE(C) % 2 = 0 .OR. ?, A / B, NOTE(2))"},
        {"(?) + NOTE(A) + CALLS", "if NOTE(B) % 3 = 0 then ? else NOTE(A * C) fi"},
        {"(?) : NOTE(A) : CALLS", "IF NOTE(1) > 4 THEN ? ELSE 1 / I + NOTE(2)"}};
    std::size_t compared = 0;
    for (std::size_t seed = 0; seed < helpers::rounds(300); ++seed) {
        helpers::generator random(seed);
        const dialect which = helpers::all_dialects[seed % 3];
        helpers::language language = random.options(which);
        diary kept;
        kept.offer(language.hosted);
        std::string text = random.pick(shapes[seed % 3]);
        text.replace(text.find('?'), 1, random.expression(which));
        const auto program = dialex::attempt([&] { return language.compile(text); });
        if (!program) {
            continue;
        }
        std::vector<sample> rows(12);
        for (sample& row : rows) {
            row = random.row(random.one_in(3));
        }
        const auto history = [&](strategy how) {
            kept.calls.clear();
            kept.count = 0;
            auto all = helpers::evaluated_outcomes<dialex::value>(helpers::executable_of(*program),
                                                                  helpers::source_of(rows), how);
            all.push_back(kept.calls);
            return all;
        };
        INFO("seed " << seed << ": " << text);
        const auto wanted = history(strategy::interpreter);
        CHECK(history(strategy::fastest) == wanted);
        compared += wanted.back().empty() ? 0U : 1U;
    }
    CHECK(compared > 150);
}
