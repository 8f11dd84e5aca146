// What a compiler, a processor or a system could change, and the tool's cases do not reach.

#include <dialex/advantage/prebuilt.hpp>
#include <dialex/arrow.hpp>
#include <dialex/micromine/prebuilt.hpp>
#include <dialex/mvbasic/prebuilt.hpp>
#include <dialex/table/csv.hpp>

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <optional>
#include <random>
#include <string>
#include <string_view>
#include <vector>

struct lot {
    double x;
    double y;
    std::optional<double> gap;
    std::int64_t id;
    char code[12];
    std::string name;
};
BOOST_HANA_ADAPT_STRUCT(lot, x, y, gap, id, code, name);

namespace {

namespace adv = dialex::advantage;
namespace mm = dialex::micromine;
namespace mv = dialex::mvbasic;

int failures = 0;

void expect(bool holds, std::string_view what) {
    if (!holds) {
        std::cout << "FAILED: " << what << '\n';
        ++failures;
    }
}

/// Two blocks and a part of one. The texts have every size, and bytes above 127.
std::vector<lot> drawn_lots() {
    std::mt19937_64 random(15);
    const auto number = [&] { return static_cast<double>(random() % 200'001) / 1000 - 100; };
    const auto text = [&](std::size_t longest) {
        std::string made(random() % (longest + 1), ' ');
        for (char& each : made) {
            each = "ab Z\xE9\xFD"[random() % 6];
        }
        return made;
    };
    std::vector<lot> lots(600);
    for (lot& each : lots) {
        each = {number(), number(), number(), static_cast<std::int64_t>(random() >> 8U),
                {},       text(40)};
        each.gap = random() % 4 == 0 ? std::nullopt : each.gap;
        text(sizeof each.code).copy(each.code, sizeof each.code);
    }
    return lots;
}

/// Typed and parsed, by rows and in bulk, give the bits that `wanted` does.
template <class Policy, dialex::fixed_string Text>
void expect_on_every_path(const std::vector<lot>& lots, auto wanted) {
    const auto check = [&](const auto& program, std::string_view path) {
        std::vector<double> in_bulk(lots.size());
        program.evaluate(lots, in_bulk);
        std::size_t wrong = 0;
        for (std::size_t i = 0; i < lots.size(); ++i) {
            const double right = wanted(lots[i]);
            wrong += in_bulk[i] == right && program.number(lots[i]) == right ? 0U : 1U;
        }
        expect(wrong == 0, std::string(path) + std::string(Text.view()));
    };
    check(dialex::compile<Policy, lot, Text>(), "typed ");
    check(dialex::compile<Policy, lot>(Text.view()), "parsed ");
}

/// No compiler can fuse this product into a sum.
double product(double a, double b) {
    const volatile double stored = a * b;
    return stored;
}

void check_paths() {
    const std::vector<lot> lots = drawn_lots();
    expect_on_every_path<adv::policy, "x * y + x - y * y">(
        lots, [](const lot& row) { return product(row.x, row.y) + row.x - product(row.y, row.y); });
    expect_on_every_path<mm::policy, "=if ([gap] > 0) then [x] * 0.1 + [y] else 7 endif">(
        lots, [](const lot& row) { return row.gap > 0 ? product(row.x, 0.1) + row.y : 7; });
    expect_on_every_path<adv::policy, "IIF(UPPER(code) > 'AZ', AT('b', code), -AT('Z ', name))">(
        lots, [](const lot& row) {
            const std::string_view padded(row.code, sizeof row.code);
            const std::string_view code = padded.substr(0, padded.find('\0'));
            const bool is_later = !code.empty() && code[0] != ' ' &&
                                  (code[0] != 'a' || (code.size() > 1 && (code[1] & 0x80) != 0));
            return is_later ? static_cast<double>(code.find('b') + 1)
                            : -static_cast<double>(row.name.find("Z ") + 1);
        });
    // The quotient and its product take 128 bits.
    expect_on_every_path<mv::policy, "MOD(INT(id / 7), 1000) + DCOUNT(name, @VM)">(
        lots, [](const lot& row) {
            std::int64_t values = row.name.empty() ? 0 : 1;
            for (const char each : row.name) {
                values += each == mv::value_mark ? 1 : 0;
            }
            return static_cast<double>(row.id / 7 % 1000 + values);
        });
}

/// An array of results, with its nulls, is read back as a column.
void check_arrow() {
    const std::vector<lot> lots = drawn_lots();
    dialex::columns table(dialex::schema().add("G", dialex::data_type::number, {.nullable = true}),
                          lots.size());
    table.bind(0, &lots[0].gap, sizeof(lot));
    const auto made = dialex::arrow::evaluate(mm::compile(table.schema(), "?[G] [G]"), table);
    const dialex::columns again = dialex::arrow::columns_of(*made.schema, *made.array);
    const auto positive = adv::compile(again.schema(), "G > 0 .OR. ISNULL(G)");
    expect(made.array->null_count > 0 && positive.filter(again) == positive.filter(table), "Arrow");
}

void check_number_text() {
    using dialex::table::parse_number;
    expect(parse_number("0.30000000000000004") == 0.1 + 0.2, "17 digits");
    expect(parse_number("9007199254740993.000000000000000001") == 0x1p53 + 2, "just above a tie");
    expect(parse_number("-1.7976931348623157e308") == -0x1.fffffffffffffp1023, "the largest");
    expect(parse_number("5e-324") == 0x1p-1074, "the smallest");
    expect(parse_number("0e999") == 0, "zero with an exponent");
    expect(!parse_number("1e309") && !parse_number("1e-400"), "out of range");
    expect(!parse_number("1.5e") && !parse_number("."), "half a number");
}

void check_system() {
    namespace chrono = std::chrono;
    const dialex::environment system;
    const auto seconds_of = [](dialex::timestamp moment) {
        return std::int64_t{moment.date.julian_day} * 86'400 + moment.time.milliseconds / 1000;
    };
    const std::int64_t before =
        seconds_of(dialex::value(chrono::system_clock::now()).get<dialex::timestamp>());
    const std::int64_t utc = seconds_of(system.utc_time());
    const std::int64_t local = seconds_of(system.local_time());
    const std::int64_t after =
        seconds_of(dialex::value(chrono::system_clock::now()).get<dialex::timestamp>());
    expect(before <= utc && utc <= after, "the time in UTC");
    constexpr std::int64_t quarter_hour = 900;
    const std::int64_t zone = (local - before + 96 * quarter_hour) / quarter_hour - 96;
    expect(zone >= -48 && zone <= 56 && local - zone * quarter_hour <= after, "the local time");

    std::uint64_t seen = 0;
    std::uint64_t always = ~seen;
    for (int i = 0; i < 100; ++i) {
        const std::uint64_t bits = system.random_bits();
        seen |= bits;
        always &= bits;
    }
    expect(seen == ~std::uint64_t{0} && always == 0, "every random bit varies");
}

void check_files() {
    namespace table = dialex::table;
    const std::string bytes = "A\r\n\x1A\r\nlast";
    const auto all_of = [](table::file_source&& file) {
        std::string read(64, '\0');
        read.resize(file.read(read));
        return read;
    };
    const std::filesystem::path plain = "platform_test.csv";
    const std::filesystem::path foreign = u8"\u0440\u0443\u0434\u0430 \U0001F48E.csv";
    std::ofstream(plain, std::ios::binary) << bytes;
    const table::detail::file_handle as_text(std::fopen(plain.string().c_str(), "r"));
    expect(all_of(table::file_source(as_text.get())) == bytes, "a stream that was opened as text");
    std::ofstream(foreign, std::ios::binary) << bytes;
    expect(all_of(table::file_source(foreign)) == bytes, "a path beyond any code page");
    std::filesystem::remove(foreign);
    const auto missing = dialex::attempt([&] { return all_of(table::file_source(foreign)); });
    expect(!missing && std::string_view(missing.error().what()).find("\xF0\x9F\x92\x8E.csv") !=
                           std::string_view::npos,
           "its name in a message");
}

} // namespace

int main() {
    check_paths();
    check_arrow();
    check_number_text();
    check_system();
    check_files();
    return failures == 0 ? 0 : 1;
}
