// Replaces operator new, to count allocations and to make them fail.

#include "helpers/agreement.hpp"
#include "helpers/catch.hpp"
#include "helpers/generator.hpp"

#include <dialex/advantage/prebuilt.hpp>
#include <dialex/micromine/prebuilt.hpp>
#include <dialex/mvbasic/prebuilt.hpp>

#include <cstdlib>
#include <new>

#include <malloc.h>

namespace {

constexpr std::size_t unlimited = SIZE_MAX;

struct heap_state {
    std::size_t allocations = 0;
    std::size_t bytes_alive = 0;
    /// The allocation with this number fails, as does one that would pass `most_bytes`.
    std::size_t failing = unlimited;
    std::size_t most_bytes = unlimited;
} heap;

void* obtain(std::size_t size) noexcept {
    if (heap.allocations++ == heap.failing || heap.bytes_alive + size > heap.most_bytes) {
        return nullptr;
    }
    void* const block = std::malloc(size == 0 ? 1 : size);
    heap.bytes_alive += malloc_usable_size(block);
    return block;
}

void release(void* block) noexcept {
    heap.bytes_alive -= malloc_usable_size(block);
    std::free(block);
}

} // namespace

void* operator new(std::size_t size) {
    void* const block = obtain(size);
    return block != nullptr ? block : throw std::bad_alloc();
}
void* operator new[](std::size_t size) {
    return operator new(size);
}
void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept {
    return obtain(size);
}
void operator delete(void* block) noexcept {
    release(block);
}
void operator delete[](void* block) noexcept {
    release(block);
}
void operator delete(void* block, std::size_t /*size*/) noexcept {
    release(block);
}
void operator delete[](void* block, std::size_t /*size*/) noexcept {
    release(block);
}

namespace {

namespace mv = dialex::mvbasic;
using enum helpers::dialect;
using helpers::language;
using helpers::repeated;
using helpers::sample;

struct item {
    BOOST_HANA_DEFINE_STRUCT(item, (double, qty), (std::string, name));
};

constexpr std::pair<helpers::dialect, const char*> formulas[]{
    {advantage, "A * B + OA > 1 .OR. W = 'ab'"},
    {advantage, "UPPER(S + V) + STR(A) + DTOS(D) + TAG(W) > 'AB' .AND. YEAR(E) > 2000"},
    {advantage, "LEN(PADL(S, 9000) + PADR(V, 9000)) > A"},
    {micromine, "if 0 < [CELL] <= 7 then LEN(#[A] + [S]) else [X] = 1 fi"},
    {mvbasic, "OCONV(SUM(MULS(S, REUSE(DEC))), 'MD2,') : V<1,2> MATCHES '0N.2N0X' OR I * A > 1"},
};

template <class Work>
std::size_t allocations_in(Work work) {
    const std::size_t before = heap.allocations;
    work();
    return heap.allocations - before;
}

/// Whether `work` finishes although its allocation number `n` fails.
template <class Work>
bool survives(std::size_t n, Work work) {
    heap.failing = heap.allocations + n;
    bool finished = true;
    try {
        work();
    } catch (const std::bad_alloc&) {
        finished = false;
    }
    heap.failing = unlimited;
    return finished;
}

std::vector<sample> rows_of(std::size_t count) {
    helpers::generator random(10);
    std::vector<sample> rows;
    for (std::size_t i = 0; i < count; ++i) {
        rows.push_back(i < 256 ? random.row(false) : rows[i - 256]);
    }
    return rows;
}

language hosting(helpers::dialect which) {
    return {.dialect = which, .hosted = helpers::generator(0).options(which).hosted};
}

/// A figure that depends on the answer of each kind of call.
double use(const dialex::program<sample>& program, const std::vector<sample>& rows) {
    double out[2]{};
    program.evaluate(rows, out);
    return out[0] + 2 * program.number(rows[1]) + (program.test(rows[0]) ? 4 : 0) +
           static_cast<double>(8 * program.filter(rows).size() + program.text(rows[0]).size() +
                               program.to_string().size() + (program(rows[1]).is_null() ? 0 : 99));
}

} // namespace

TEST_CASE("a warm program allocates nothing for a row") {
    const std::vector<sample> rows = rows_of(1024);
    const std::span<const sample> quarter(rows.data(), 256);
    std::vector<double> out(rows.size());
    for (const auto& [which, text] : formulas) {
        INFO(text);
        const auto program = hosting(which).compile(text);
        const auto by_row = [&] {
            for (const sample& row : quarter) {
                out[0] = program.test(row) ? program.number(row) : 0;
            }
        };
        by_row();
        CHECK(allocations_in(by_row) == 0);

        for (int warming = 0; warming < 2; ++warming) {
            program.evaluate(quarter, out);
            static_cast<void>(program.filter(quarter));
        }
        // A call sets up its registers, and the list of kept rows doubles twice on the way.
        CHECK(allocations_in([&] { program.evaluate(rows, out); }) <=
              allocations_in([&] { program.evaluate(quarter, out); }));
        CHECK(allocations_in([&] { return program.filter(rows); }) <=
              allocations_in([&] { return program.filter(quarter); }) + 2);
    }
}

TEST_CASE("a typed program allocates nothing for numbers, comparisons and short texts") {
    namespace adv = dialex::advantage;
    const item row{3, "a name that is too long to be held in place"};
    double total = 0;
    CHECK(allocations_in([&] {
              const auto qty = dialex::field<"qty">;
              total += adv::compile<item>(qty * qty / 2).number(row);
              total += adv::compile<item, "UPPER(name) + STR(qty) = 'A NAME'">().number(row);
              total +=
                  dialex::micromine::compile<item, "1 < qty <= LEN(name + #qty)">().number(row);
              total += mv::compile<item, "(name[3,4] : qty / 4 = 'name.75') * 10">().number(row);
          }) == 0);
    CHECK(total == 16.5);

    const std::vector<item> rows(2048, row);
    std::vector<double> out(rows.size());
    const auto allocations_for = [&](std::size_t count) {
        return allocations_in([&] {
            adv::compile<item, "LEN(name + name)">().evaluate(std::span(rows).first(count), out);
        });
    };
    CHECK(allocations_for(2048) == allocations_for(512));
}

TEST_CASE("a failed allocation leaks nothing and leaves the program usable") {
    const std::vector<sample> rows = rows_of(2);
    for (const auto& formula : formulas) {
        INFO(formula.second);
        const language given = hosting(formula.first);
        const auto compile = [&] { return given.compile(formula.second); };
        const double expected = use(compile(), rows);
        const std::size_t needed = allocations_in([&] { return use(compile(), rows); });
        const std::size_t alive = heap.bytes_alive;
        std::size_t failures = 0;
        std::size_t wrong = 0;
        for (std::size_t n = 0; n < needed; ++n) {
            std::optional<dialex::program<sample>> program;
            double answer = 0;
            if (!survives(n, [&] { answer = use(program.emplace(compile()), rows); })) {
                ++failures;
                answer = program ? use(*program, rows) : expected;
            }
            wrong += answer == expected ? 0 : 1;
        }
        const std::size_t leaked = heap.bytes_alive - alive;
        CHECK(leaked == 0);
        CHECK(wrong == 0);
        CHECK(failures > needed / 2);
    }
}

TEST_CASE("a failed allocation leaves the variables of statements as they were") {
    const mv::variables before{{"N", 2.5}, {"S", repeated("s", 40)}};
    const auto run = [](mv::variables& bound) {
        return mv::compile_statements("N += 1; S := SPACE(5000); NEW = S; OTHER = N").run(bound);
    };
    mv::variables after = before;
    const std::size_t needed = allocations_in([&] { return run(after); });
    const std::size_t alive = heap.bytes_alive;
    std::size_t wrong = 0;
    for (std::size_t n = 0; n < needed; ++n) {
        mv::variables bound = before;
        const bool finished = survives(n, [&] { return run(bound); });
        wrong += bound == (finished ? after : before) ? 0U : 1U;
    }
    const std::size_t leaked = heap.bytes_alive - alive;
    CHECK(leaked == 0);
    CHECK(wrong == 0);
    CHECK(after.size() == 4);
}

TEST_CASE("what a host function throws reaches the host, and leaks nothing") {
    struct foreign {};
    const std::vector<sample> rows = rows_of(2);
    for (const dialex::effect effect : {dialex::effect::none, dialex::effect::any}) {
        bool broken = false;
        language given{advantage};
        given.hosted.add(
            "FRAGILE",
            [&](std::string_view text) { return broken ? throw foreign{} : text.size(); }, effect);
        const auto compile = [&] {
            return given.compile("FRAGILE(PADL(S, 9000)) > FRAGILE('folded')");
        };
        const double expected = use(compile(), rows);
        const std::size_t alive = heap.bytes_alive;
        int caught = 0;
        double answer = 0;
        {
            const auto program = compile();
            broken = true;
            for (int call = 0; call < 4; ++call) {
                try {
                    answer = call % 2 == 0 ? program.number(rows[0])
                                           : static_cast<double>(program.filter(rows).size());
                } catch (foreign) {
                    ++caught;
                }
            }
            broken = false;
            answer = use(program, rows);
        }
        const std::size_t leaked = heap.bytes_alive - alive;
        CHECK(leaked == 0);
        CHECK(caught == 4);
        CHECK(answer == expected);
    }
}

TEST_CASE("a refusal comes before the memory is asked for") {
    heap.most_bytes = heap.bytes_alive + (1 << 20);
    const std::string outcomes[]{language{mvbasic}.run("SPACE(16777217)"),
                                 language{mvbasic}.run("REPLACE(S, 1E8; 1)"),
                                 language{mvbasic}.limit({.memory = 1000}).run("STR('ab', 1E6)")};
    heap.most_bytes = unlimited;
    for (const std::string& outcome : outcomes) {
        CHECK(outcome.starts_with("limit"));
    }
}

TEST_CASE("a text of the largest size over a field of any type needs modest memory") {
    std::vector<sample> rows(1);
    rows[0].X = 1.0;
    double out[1]{};
    heap.most_bytes = heap.bytes_alive + (512 << 20);
    const auto tried = [&] {
        const auto program = language{advantage}.compile("X" + repeated("+X", 32767));
        program.evaluate(rows, out);
        return program.number(rows[0]);
    };
    CHECK_NOTHROW(tried());
    heap.most_bytes = unlimited;
    CHECK(out[0] == 32768);
}
