#include "arrow/checks.hpp"

#include <cerrno>
#include <cstddef>
#include <optional>
#include <system_error>
#include <utility>
#include <vector>

namespace {

using namespace arrow_checks;

TEST_CASE("Arrow columns borrow the buffers, and nothing else", "[arrow]") {
    std::optional<imported> batch(
        std::in_place, producer::batch_of(2, {doubles("A", {1, 2}), texts("T", {"a", "b"})}));
    const dialex::columns copy = batch->rows;
    const arrow::owned<ArrowArray> moved = std::move(batch->array);
    batch.reset();
    *static_cast<double*>(const_cast<void*>(moved->children[0]->buffers[1])) = 7;
    *static_cast<char*>(const_cast<void*>(moved->children[1]->buffers[2])) = 'z';
    CHECK(results_of("T + STR(A, 1)", copy) == values{"z7", "b2"});
}

TEST_CASE("owned releases once, wherever it has been moved", "[arrow]") {
    {
        ArrowArray raw;
        auto first = producer::exported<ArrowArray>(doubles("X", {1}));
        first.move_to(&raw);
        CHECK(!first);
        arrow::owned<ArrowArray> second(&raw);
        CHECK(raw.release == nullptr);
        first = producer::exported<ArrowArray>(doubles("X", {1, 2}));
        CHECK(producer::alive == 2);
        first = std::move(second);
        CHECK(producer::alive == 1);
        first = std::move(*std::addressof(first));
        CHECK(first->length == 1);
    }
    CHECK(producer::alive == 0);
}

TEST_CASE("a stream gives its batches in turn, and releases each", "[arrow]") {
    const std::vector batches{producer::batch_of(2, {doubles("X", {5, 6})}),
                              producer::batch_of(0, {doubles("X", {})}),
                              producer::batch_of(1, {doubles("X", {7})})};
    SECTION("to the end") {
        arrow::stream_reader reader(producer::stream_of({batches}));
        const auto program = adv::compile(reader.schema(), "X * 10 + RECNO()");
        const dialex::columns first = *reader.next();
        const arrow::owned<ArrowArray> kept = std::move(reader.raw_batch());
        CHECK(reader.next()->size() == 0);
        CHECK(results_of(program, *reader.next()) == values{73});
        CHECK(reader.raw_batch()->length == 1);
        CHECK(reader.raw_schema().n_children == 1);
        CHECK(reader.next() == nullptr);
        CHECK(reader.next() == nullptr);
        CHECK(results_of(program, first) == values{51, 62});
    }
    SECTION("or to an error") {
        const auto open = [&](std::size_t failing, const char* message) {
            return arrow::stream_reader(producer::stream_of({batches, failing, message}));
        };
        CHECK(fault_of([&] { return open(0, "no layer"); }) == "the Arrow stream failed: no layer");
        CHECK(fault_of([&] { return open(0, nullptr); }) ==
              "the Arrow stream failed: " + std::generic_category().message(EIO));
        arrow::stream_reader reader = open(2, "disk gone");
        CHECK(reader.next() != nullptr);
        CHECK(fault_of([&] { return reader.next(); }) == "the Arrow stream failed: disk gone");
        CHECK(fault_of([&] { return reader.next(); }) == "the Arrow stream failed: disk gone");
        CHECK(fault_of([] { return arrow::stream_reader({}); }) == "the Arrow stream is released");
    }
    SECTION("or to a malformed batch") {
        arrow::stream_reader reader(
            producer::stream_of({{producer::batch_of(3, {doubles("X", {5, 6})})}}));
        CHECK(fault_of([&] { return reader.next(); }) ==
              "the Arrow field X is shorter than its batch");
    }
    CHECK(producer::alive == 0);
}

} // namespace
