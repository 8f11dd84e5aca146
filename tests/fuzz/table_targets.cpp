#include "targets.hpp"

#include "table/support.hpp"

#include <dialex/core/result.hpp>
#include <dialex/table/formats.hpp>

#include <cstddef>
#include <filesystem>
#include <initializer_list>
#include <random>
#include <string>
#include <string_view>
#include <vector>

namespace fuzz {
namespace {

namespace table = dialex::table;

/// `~~` and two bytes stand for NULs up to that offset, so that a long header is a short input.
std::string expanded(std::string_view input) {
    std::string bytes;
    for (;;) {
        const auto [before, after] = halves(input, "~~");
        bytes += before;
        if (after.size() < 2) {
            return bytes;
        }
        const std::size_t offset = table::detail::little_endian(after.substr(0, 2)) % 16384;
        bytes.resize(std::max(bytes.size(), offset));
        input = after.substr(2);
    }
}

/// Reads every cell as text, and as a value where its column allows that.
template <class Check>
bool read_all(table::reader& reader, Check check) {
    std::vector<std::size_t> usable;
    for (std::size_t field = 0; field < reader.schema().fields().size(); ++field) {
        if (dialex::attempt([&] { reader.select(std::span(&field, 1)); })) {
            usable.push_back(field);
        }
    }
    bool has_rows = false;
    table_test::each_cell(
        reader, usable, [&](const dialex::columns& batch, std::size_t row, std::size_t field) {
            has_rows = true;
            std::string value = table_test::show(batch, row, field);
            if (field < reader.header().size()) {
                check(field, value, std::string(reader.text(row, field).value_or("")));
            }
            return value;
        });
    for (const table::read_warning& warning : reader.warnings()) {
        require(!warning.message.empty(), "a warning says nothing");
    }
    return has_rows;
}

/// The table, then "|MEMO|" and its memo file, if it has one.
bool read_records(table::format kind, unsigned char options, std::string_view input,
                  std::initializer_list<const char*> memo_names) {
    static const table_test::folder scratch;
    const auto parts = halves(input, "|MEMO|");
    const std::string file = expanded(parts.first);
    std::filesystem::path path;
    for (const char* const name : memo_names) {
        if (!parts.second.empty()) {
            path = scratch.write(name, expanded(parts.second));
        }
    }
    table::record_options settings{.dialect = static_cast<table::dialect>(options % 3),
                                   .keep_deleted = (options & 4U) != 0,
                                   .out_of_range = (options & 8U) != 0};
    if (options >= 192) {
        settings.limits = {.cell_size = 4, .row_size = 40, .columns = 3};
    } else if (options >= 128) {
        settings.null_words = {"NA", "-999"};
    }
    static_cast<void>(table::format_of(file));
    const auto result = dialex::attempt([&] {
        const auto reader = open_records(kind, table_test::bytes(file), settings, path);
        static_cast<void>(reader->text_sample());
        // What is written out must be the number that expressions saw.
        return read_all(
            *reader, [&](std::size_t field, const std::string& value, const std::string& text) {
                const auto seen = table::parse_number(value);
                const auto written = table::parse_number(text);
                const bool is_number = reader->header()[field].type == dialex::data_type::number;
                require(!is_number || !seen || !written || *seen == *written,
                        text + " is read as " + value);
            });
    });
    return result && *result;
}

bool dbf(unsigned char options, std::string_view input) {
    return read_records(table::format::dbf, options, input, {"t.fpt", "t.dbt", "t.smt"});
}

bool adt(unsigned char options, std::string_view input) {
    return read_records(table::format::adt, options, input, {"t.adm"});
}

bool dat(unsigned char options, std::string_view input) {
    return read_records(table::format::dat, options, input, {});
}

table::csv_options csv_settings(unsigned char options) {
    std::mt19937 random(options);
    const auto one_in = [&](unsigned count) { return random() % count == 0; };
    table::csv_options settings{.dialect = static_cast<table::dialect>(options % 3)};
    settings.sample_size = one_in(3) ? 32 : 4096;
    settings.keep_spaces = one_in(4);
    settings.pad_rows = one_in(4);
    if (one_in(2)) {
        settings.decimal_mark = one_in(2) ? '.' : ',';
        settings.date_order = static_cast<table::date_order>(random() % 3);
        settings.epoch = 1950;
    }
    if (one_in(4)) {
        settings.header_line = random() % 3;
        settings.limits = {.cell_size = 40, .row_size = 100, .columns = 8};
    }
    return settings;
}

template <class Reader>
bool text_table(unsigned char options, std::string_view input) {
    static_cast<void>(table::format_of(input));
    const auto result = dialex::attempt([&] {
        Reader reader(table_test::bytes(std::string(input)), csv_settings(options));
        return read_all(reader, [](std::size_t, const std::string&, const std::string&) {});
    });
    return result && *result;
}

constexpr target all[]{{"dbf", dbf},
                       {"adt", adt},
                       {"dat", dat},
                       {"csv", text_table<table::csv_reader>},
                       {"gslib", text_table<table::gslib_reader>}};

} // namespace

std::span<const target> table_targets() {
    return all;
}

} // namespace fuzz
