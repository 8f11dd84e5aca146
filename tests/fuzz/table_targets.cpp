#include "targets.hpp"

#include "table/support.hpp"

#include <dialex/table/formats.hpp>
#include <dialex/values/result.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <filesystem>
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

/// What is written out as a number must be the one that expressions saw.
void check_cell(table::reader& reader, std::size_t row, std::size_t column,
                const std::string& value) {
    const std::string text(reader.text(row, column).value_or(""));
    const auto digits = reader.number_text(row, column);
    const auto seen = table::parse_number(value);
    require(!seen || !digits || seen == table::parse_number(*digits),
            text + " is read as " + value + ", but written as " + digits.value_or(""));
    require(!reader.is_missing(row, column) || !digits, text + " is both missing and a number");
}

/// Reads every cell as text, and as a value where its column allows that.
bool read_all(table::reader& reader) {
    std::vector<std::size_t> usable;
    for (std::size_t field = 0; field < reader.schema().fields().size(); ++field) {
        if (dialex::attempt([&] { reader.select(std::span(&field, 1)); })) {
            usable.push_back(field);
        }
    }
    bool has_rows = false;
    table_test::each_cell(reader, usable,
                          [&](const dialex::columns& batch, std::size_t row, std::size_t field) {
                              has_rows = true;
                              std::string value = table_test::show(batch, row, field);
                              if (field < reader.header().size()) {
                                  check_cell(reader, row, field, value);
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
                  const char* memo_name) {
    static const table_test::folder scratch;
    const auto parts = halves(input, "|MEMO|");
    const std::string file = expanded(parts.first);
    const std::filesystem::path path =
        parts.second.empty() ? "" : scratch.write(memo_name, expanded(parts.second));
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
        return read_all(*reader);
    });
    return result && *result;
}

bool dbf(unsigned char options, std::string_view input) {
    const char* const memo_name = input.starts_with('\xE5') ? "six.smt"
                                  : (options & 16U) != 0    ? "fox.fpt"
                                                            : "dbase.dbt";
    return read_records(table::format::dbf, options, input, memo_name);
}

bool adt(unsigned char options, std::string_view input) {
    return read_records(table::format::adt, options, input, "t.adm");
}

bool dat(unsigned char options, std::string_view input) {
    return read_records(table::format::dat, options, input, "unused");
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
    if (one_in(5)) {
        settings.data_line = random() % 5;
    }
    if (one_in(4)) {
        settings.quoting = static_cast<table::quoting>(random() % 4);
    }
    if (one_in(4)) {
        settings.null_words = {"NA", "-999"};
    }
    settings.out_of_range = one_in(3);
    return settings;
}

template <class Reader>
bool text_table(unsigned char options, std::string_view input) {
    static_cast<void>(table::format_of(input));
    const auto result = dialex::attempt([&] {
        Reader reader(table_test::bytes(std::string(input)), csv_settings(options));
        using enum dialex::data_type;
        constexpr std::array types{text, number, logical, date, timestamp, time};
        if (options >= 192 && !reader.header().empty()) {
            const dialex::data_type type = types.at(options / 6U % types.size());
            options % 2 == 0 ? reader.set_type(0, type) : reader.prefer_type(0, type);
        }
        return read_all(reader);
    });
    return result && *result;
}

bool items(unsigned char options, std::string_view input) {
    static_cast<void>(table::format_of(input));
    table::item_options settings;
    settings.limits.cell_size = options >= 192 ? 12 : settings.limits.cell_size;
    table::item_reader reader(table_test::bytes(std::string(input)), settings);
    require(input.ends_with(reader.text_sample()), "the sample is not the input");
    return read_all(reader);
}

constexpr target readers[]{{"dbf", dbf},
                           {"adt", adt},
                           {"dat", dat},
                           {"csv", text_table<table::csv_reader>},
                           {"gslib", text_table<table::gslib_reader>},
                           {"items", items}};

} // namespace

std::span<const target> table_targets() {
    return readers;
}

} // namespace fuzz
