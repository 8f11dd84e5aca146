#pragma once

#include "arrow/producer.hpp"
#include "arrow/samples.hpp"
#include "helpers/catch.hpp"

#include <dialex/advantage/prebuilt.hpp>
#include <dialex/arrow.hpp>
#include <dialex/micromine/prebuilt.hpp>
#include <dialex/mvbasic/prebuilt.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

/// Imports arrays of the producer, and compares what programs make of them.
namespace arrow_checks {

namespace adv = dialex::advantage;
namespace arrow = dialex::arrow;
namespace mm = dialex::micromine;
namespace mv = dialex::mvbasic;

using dialex::data_type;
using dialex::value;
using producer::bytes_of;
using indexes = std::vector<std::size_t>;
using values = std::vector<value>;

struct short_sample {
    BOOST_HANA_DEFINE_STRUCT(short_sample, (int, au));
};

struct arrow_sample {
    BOOST_HANA_DEFINE_STRUCT(arrow_sample, (std::optional<double>, au),
                             (std::optional<std::string>, rock), (std::int64_t, id));
};

struct imported {
    explicit imported(const producer::array& source)
        : schema(producer::exported<ArrowSchema>(source)),
          array(producer::exported<ArrowArray>(source)), rows(arrow::columns_of(*schema, *array)) {}

    arrow::owned<ArrowSchema> schema;
    arrow::owned<ArrowArray> array;
    dialex::columns rows;
};

template <class Call>
std::string fault_of(const Call& call) {
    try {
        (void)call();
    } catch (const dialex::error& fault) {
        return fault.what();
    }
    return "no error";
}

inline values results_of(const dialex::program<dialex::record>& program,
                         const dialex::columns& rows) {
    values results(rows.size());
    program.evaluate(rows, results);
    return results;
}

inline values results_of(std::string_view text, const dialex::columns& rows) {
    return results_of(adv::compile(rows.schema(), text), rows);
}

inline values read_back(arrow::result made, std::string_view format) {
    CHECK(made.schema->format == format);
    made.schema->name = "X";
    values found = results_of("X", arrow::columns_of(*made.schema, *made.array));
    CHECK(made.array->null_count == std::count(found.begin(), found.end(), value()));
    return found;
}

/// By blocks and by rows, results and errors are those of the same cells as records.
inline void check_like_records(const dialex::program<dialex::record>& program,
                               const dialex::columns& rows, const values& cells) {
    values expected;
    indexes kept;
    for (const value& cell : cells) {
        const dialex::record row(&cell, 1);
        const auto found = dialex::attempt([&] { return program(row); });
        const auto passes = dialex::attempt([&] { return program.test(row); });
        if (passes.has_value() && *passes) {
            kept.push_back(expected.size());
        }
        expected.push_back(found.has_value() ? *found : value(found.error().what()));
    }
    values by_blocks(rows.size());
    std::vector<dialex::error> faults;
    program.evaluate(rows, by_blocks, [&](const dialex::error& each) { faults.push_back(each); });
    for (const dialex::error& each : faults) {
        by_blocks[*each.row()] = each.what();
    }
    CHECK(by_blocks == expected);
    for (std::size_t row = 0; row < rows.size(); row += 29) {
        const auto found = dialex::attempt([&] { return program(rows[row]); });
        CHECK((found.has_value() ? *found : value(found.error().what())) == expected[row]);
    }
    if (program.result_type() == data_type::logical) {
        CHECK(program.filter(rows, [](const dialex::error&) {}) == kept);
    }
}

inline void check_expressions(const dialex::columns& rows, const values& cells) {
    const dialex::schema& layout = rows.schema();
    const data_type type = layout.fields()[0].type;
    std::vector<const char*> texts{"X", "ISNULL(X)", "X = X"};
    if (type == data_type::number || type == data_type::decimal) {
        texts.insert(texts.end(), {"X >= 100.3", "1 / X", "X = 18446744073709551614"});
    } else if (type == data_type::text) {
        texts.insert(texts.end(), {"X = 'ore'", "UPPER(X) + '!'"});
    }
    for (const char* text : texts) {
        CAPTURE(text);
        check_like_records(adv::compile(layout, text), rows, cells);
    }
    if (type != data_type::raw) {
        check_like_records(mm::compile(layout, "[X]"), rows, cells);
        check_like_records(mv::compile(layout, "X > 3"), rows, cells);
    }
}

inline producer::array doubles(std::string name, const std::vector<double>& cells) {
    return {std::move(name), "g", std::int64_t(cells.size()), {{}, bytes_of(cells)}};
}

inline producer::array texts(std::string name, const std::vector<std::string>& cells) {
    return {std::move(name), "u", std::int64_t(cells.size()),
            samples::with_offsets<std::int32_t>(cells)};
}

inline producer::array with_nulls(producer::array source, const std::vector<bool>& present) {
    source.buffers[0] = producer::bits_of(present);
    source.null_count = -1;
    return source;
}

} // namespace arrow_checks
