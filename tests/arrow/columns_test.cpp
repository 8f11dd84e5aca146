#include "arrow/checks.hpp"

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <random>
#include <string>
#include <utility>
#include <vector>

namespace {

using namespace arrow_checks;

TEST_CASE("a column with a validity bitmap is NULL where its bit is clear", "[arrow]") {
    constexpr std::size_t size = 600;
    std::vector<bool> present(5);
    std::vector<double> numbers;
    std::vector<const char*> words;
    values number_cells;
    values word_cells;
    static constexpr char unended[]{'x'};
    for (std::size_t row = 0; row < size; ++row) {
        present.push_back(row * row % 7 < 3 && row / 64 != 2);
        numbers.push_back(static_cast<double>(row));
        words.push_back(!present.back() ? unended : row % 5 == 0 ? nullptr : "ore");
        number_cells.push_back(present.back() ? value(numbers.back()) : value());
        word_cells.push_back(present.back() ? value(words.back()) : value());
    }
    const std::string text = producer::bits_of(present);
    const std::vector<std::uint8_t> bits(text.begin(), text.end());
    const auto table_of = [](data_type type, bool nullable) {
        return dialex::columns(dialex::schema().add("X", type, {.nullable = nullable}), size);
    };

    auto rows = table_of(data_type::number, true);
    check_expressions(rows.bind(0, numbers.data(), sizeof(double), {bits.data(), 5}), number_cells);
    rows = table_of(data_type::text, true);
    check_expressions(rows.bind(0, words.data(), sizeof(char*), {bits.data(), 5}), word_cells);

    rows = table_of(data_type::number, false);
    CHECK(results_of("X", rows.bind(0, numbers.data(), sizeof(double), {}))[2] == 2.0);
    CHECK(fault_of([&] { return rows.bind(0, numbers.data(), sizeof(double), {bits.data()}); }) ==
          "the column bound to X can hold NULL, but its field is not nullable");
}

TEST_CASE("every Arrow type reads as its values do in records", "[arrow]") {
    struct shape {
        std::size_t rows, child_offset, batch_offset, skew;
        bool has_nulls, has_null_rows;
    };
    std::mt19937 random(15); // NOLINT: the same cells every time
    for (const samples::kind& type : samples::every_kind()) {
        for (const shape each :
             {shape{290, 0, 0, 0, false, false}, shape{330, 3, 10, 0, true, false},
              shape{70, 6, 1, 1, true, true}, shape{0, 0, 0, 0, false, false}}) {
            CAPTURE(type.format, type.dictionary.size(), each.rows);
            indexes slots;
            std::vector<bool> present;
            values cells;
            const std::size_t hidden = each.child_offset + each.batch_offset;
            for (std::size_t i = 0; i < hidden + each.rows; ++i) {
                const bool is_null = each.has_nulls && random() % 4 == 0;
                slots.push_back(is_null ? 0 : 1 + random() % (type.slots.size() - 1));
                if (i >= each.child_offset) {
                    present.push_back(!each.has_null_rows || random() % 5 != 0);
                }
                if (i >= hidden) {
                    cells.push_back(present.back() ? type.values[slots.back()] : value());
                }
            }
            producer::array batch = producer::batch_of(
                std::int64_t(each.rows), {samples::array_of(type, slots, each.child_offset)});
            batch.children[0].skew = each.skew;
            batch.offset = std::int64_t(each.batch_offset);
            check_expressions(
                imported(each.has_null_rows ? with_nulls(batch, present) : batch).rows, cells);
        }
    }
    CHECK(producer::alive == 0);
}

TEST_CASE("an Arrow schema gives each field its type, and then #record", "[arrow]") {
    const imported batch(producer::batch_of(2, {{"ID", "l", 2, {{}, std::string(16, '\0')}},
                                                {"AU", "f", 2, {{}, std::string(8, '\0')}},
                                                {"NONE", "n", 2, {}, 2},
                                                texts("", {"", ""})}));
    const auto fields = batch.rows.schema().fields();
    REQUIRE(fields.size() == 5);
    CHECK(fields[0].type == data_type::decimal);
    CHECK((fields[1].type == data_type::number && fields[1].traits.single_precision));
    CHECK((fields[3].name.empty() && fields[3].type == data_type::text));
    CHECK(results_of("NONE + 1", batch.rows) == values(2));
    check_expressions(imported({"X", "n", 300, {}, 300}).rows, values(300));
    CHECK(results_of("RECNO()", batch.rows) == values{1, 2});
    CHECK(results_of("RECNO()", arrow::columns_of(*batch.schema, *batch.array, 10)) ==
          values{11, 12});
}

TEST_CASE("an unsupported Arrow type is refused by name, where it is read", "[arrow]") {
    const std::pair<const char*, const char*> types[]{
        {"+l", "list"},      {"+s", "struct"},          {"tin", "interval"},
        {"tDs", "duration"}, {"+us:1", "sparse_union"}, {"d:5", "unknown"},
        {"gg", "unknown"},   {"w:-1", "unknown"}};
    for (const auto& [format, name] : types) {
        const producer::array odd{"rock", format, 1};
        producer::array coded{"rock", "c", 1};
        coded.dictionary = {odd};
        for (const producer::array& each : {odd, coded}) {
            const imported batch(producer::batch_of(1, {doubles("au", {5}), each}));
            CHECK(results_of("au + 1", batch.rows) == values{6});
            const auto refused = adv::try_compile(batch.rows.schema(), "au > 1 .AND. rock = 1");
            REQUIRE(!refused.has_value());
            const std::string why = std::string(" has the type ") + name + ", which cannot be read";
            CHECK(refused.error().what() == "the field `rock`" + why);
            CHECK(refused.error().kind() == dialex::error_kind::type);
            CHECK(refused.error().range() == dialex::source_range{13, 17});
            CHECK(fault_of([&] {
                      return adv::compile<arrow_sample>("rock = 'x'").filter(batch.rows);
                  }) == "the field rock" + why);
        }
    }
}

TEST_CASE("a malformed Arrow batch is a clear error", "[arrow]") {
    using array = producer::array;
    const auto fault_in = [](const array& child, const std::function<void(array&)>& spoil) {
        array batch = producer::batch_of(child.length, {child});
        spoil(batch);
        return fault_of([&] { return results_of("X", imported(batch).rows); });
    };
    const auto child_fault = [&](const array& child, const std::function<void(array&)>& spoil) {
        const std::string fault = fault_in(child, [&](array& all) { spoil(all.children[0]); });
        return fault.starts_with("the Arrow field X ") ? fault.substr(18) : "? " + fault;
    };
    const array numbers = doubles("X", {1, 2});
    CHECK(fault_in(numbers, [](array& a) { a.offset = 1; }) ==
          "the Arrow field X is shorter than its batch");
    CHECK(fault_in(numbers, [](array& a) { a.length = -1; }) ==
          "the Arrow batch has an impossible length or offset");
    CHECK(fault_in(numbers, [](array& a) { a.buffers.clear(); }) ==
          "the Arrow batch has the wrong number of buffers for a struct");
    CHECK(child_fault(numbers, [](array& a) { a.buffers.pop_back(); }) ==
          "has the wrong number of buffers for its type");
    CHECK(child_fault(numbers, [](array& a) { a.buffers[1].reset(); }) ==
          "lacks one of its buffers");
    CHECK(child_fault(numbers, [](array& a) { a.null_count = 1; }) ==
          "has nulls but no validity bitmap");
    CHECK(child_fault(numbers, [&](array& a) { a.children = {numbers}; }) ==
          "has children, which its type has not");
    CHECK(child_fault(numbers, [&](array& a) { a.dictionary = {numbers}; }) ==
          "has a dictionary whose indexes are not integers");
    CHECK(child_fault(numbers, [](array& a) { a.format = "ttu"; }) ==
          "holds a time outside the day");
    for (const std::int32_t offset : {-1, 9}) {
        CHECK(child_fault(texts("X", {"a", "b"}), [&](array& a) {
                  a.buffers[1] = bytes_of<std::int32_t>({0, offset, 2});
              }) == "has offsets that decrease");
    }
    CHECK(child_fault(samples::array_of(samples::texts("vu"), {6}), [](array& a) {
              a.buffers.back() = bytes_of<std::int64_t>({24, 0});
          }) == "has a view outside its buffers");
    for (const char* index : {"\2", "\xFF"}) {
        CHECK(child_fault({"X", "c", 1, {{}, index}}, [&](array& a) {
                  a.dictionary = {numbers};
              }) == "has an index outside its dictionary");
    }

    imported batch(producer::batch_of(2, {numbers}));
    const auto bind = [&] { return arrow::columns_of(*batch.schema, *batch.array); };
    batch.array->children[0]->release(batch.array->children[0]);
    CHECK(fault_of(bind) == "the Arrow field X is released");
    batch.array->n_children = 0;
    CHECK(fault_of(bind) == "the Arrow batch has another number of children than its schema");
    batch.array.reset();
    CHECK(fault_of(bind) == "the Arrow batch is released");
    batch.schema.reset();
    CHECK(fault_of(bind) == "the Arrow schema is released");
    CHECK(producer::alive == 0);
}

TEST_CASE("a decimal that is too long fails only a row that reads it", "[arrow]") {
    std::vector<samples::wide> cells(300, {5, 0});
    cells[270] = {1, 1};
    const imported batch({"X", "d:38,0", 300, {{}, bytes_of(cells)}});
    std::vector<dialex::error> faults;
    const auto note = [&](const dialex::error& fault) { faults.push_back(fault); };
    CHECK(adv::compile(batch.rows.schema(), "X = 5").filter(batch.rows, note).size() == 299);
    REQUIRE(faults.size() == 1);
    CHECK(faults[0].row() == 270U);
    CHECK(faults[0].kind() == dialex::error_kind::overflow);
    CHECK(adv::compile(batch.rows.schema(), "RECNO() < 99 .AND. X = 5").filter(batch.rows).size() ==
          98);
}

TEST_CASE("a program reads a batch of another type rightly, or refuses it", "[arrow]") {
    const auto batch_with = [](const producer::array& column) {
        return imported(producer::batch_of(1, {column}));
    };
    const imported singles = batch_with({"au", "f", 1, {{}, bytes_of<float>({0.3F})}});
    const imported wide = batch_with(doubles("au", {6543210.3}));
    const imported longs = batch_with({"au", "l", 1, {{}, bytes_of<std::int64_t>({7})}});
    const imported nulls = batch_with({"au", "n", 1});
    const auto on_singles = adv::compile(singles.rows.schema(), "au");
    const std::string too_wide =
        "the column bound to au has more digits than the field that the program was compiled for";
    CHECK(fault_of([&] { return on_singles(wide.rows[0]); }) == too_wide);
    CHECK(fault_of([&] { return adv::compile<short_sample, "au > 1">().filter(longs.rows); }) ==
          too_wide);
    CHECK(adv::compile(wide.rows.schema(), "au")(singles.rows[0]) == 0.3);
    CHECK(on_singles(nulls.rows[0]).is_null());
    CHECK(adv::compile(wide.rows.schema(), "ISNULL(au)").filter(nulls.rows) == indexes{0});
    const imported capitals = batch_with(doubles("AU", {1}));
    CHECK(fault_of([&] { return on_singles(capitals.rows[0]); }) ==
          "no column is bound to au: the columns have AU in its place");

    std::string type_name = "a type whose name the host made";
    const auto layout =
        dialex::schema().add("Z", data_type::any, {.unreadable_type = type_name.c_str()});
    type_name.assign(type_name.size(), '?');
    CHECK(layout.fields()[0].traits.unreadable_type ==
          std::string("a type whose name the host made"));
}

TEST_CASE("typed programs read Arrow columns as they read structs", "[arrow]") {
    const samples::kind grades = samples::numbers<double>("g");
    const samples::kind rocks = samples::dictionary_of<std::int8_t>("c", samples::texts("u"));
    indexes grade_slots;
    indexes rock_slots;
    std::vector<std::int64_t> ids;
    std::vector<arrow_sample> structs;
    for (std::size_t row = 0; row < 600; ++row) {
        structs.push_back(
            {grades.values[grade_slots.emplace_back(row % 4)].get<std::optional<double>>(),
             rocks.values[rock_slots.emplace_back(row % 15)].get<std::optional<std::string>>(),
             ids.emplace_back(9007199254740992 + std::int64_t(row % 3))});
    }
    auto source = producer::batch_of(600, {samples::array_of(grades, grade_slots),
                                           samples::array_of(rocks, rock_slots),
                                           {"id", "l", 600, {{}, bytes_of(ids)}}});
    source.children[0].name = "au";
    source.children[1].name = "rock";
    const imported batch(source);

    constexpr auto filter =
        adv::compile<arrow_sample, "au > 1 .AND. rock = 'ore' .AND. id <> 9007199254740993">();
    const indexes kept = filter.filter(structs);
    REQUIRE(!kept.empty());
    CHECK(filter.filter(batch.rows) == kept);
    values truths(structs.size(), false);
    for (const std::size_t row : kept) {
        truths[row] = true;
    }
    CHECK(read_back(arrow::test(filter, batch.rows), "b") == truths);
    CHECK(read_back(arrow::evaluate(adv::compile<arrow_sample, "au * 2">(), batch.rows), "g") ==
          results_of("au * 2", batch.rows));
    CHECK(read_back(arrow::evaluate(adv::compile<arrow_sample, "rock">(), batch.rows), "u") ==
          results_of("rock", batch.rows));

    source.children[1].buffers[1]->at(302) = 99;
    CHECK(fault_of([&] { return filter.filter(imported(source).rows); }) ==
          "the Arrow field rock has an index outside its dictionary");
}

} // namespace
