#include "targets.hpp"

#include "support/agreement.hpp"
#include "support/generator.hpp"
#include "table/support.hpp"

#include <dialex/table/csv.hpp>
#include <dialex/table/dbf.hpp>

#include <cstdlib>
#include <stdexcept>

namespace fuzz {
namespace {

using support::dialect;
using support::sample;
namespace table = dialex::table;

void require(bool holds, const std::string& otherwise) {
    if (!holds) {
        throw std::logic_error(otherwise);
    }
}

/// The input before and after the first `divider`.
std::pair<std::string_view, std::string_view> halves(std::string_view input,
                                                     std::string_view divider) {
    const std::size_t at = std::min(input.find(divider), input.size());
    return {input.substr(0, at), input.substr(std::min(at + divider.size(), input.size()))};
}

template <dialect Which>
bool expression(unsigned char options, std::string_view text) {
    support::generator random(options);
    const support::language language = random.options(Which);
    const bool ran = Which == dialect::mvbasic && language.run_statements(text).starts_with('"');
    const auto program = dialex::attempt([&] { return language.compile(text); });
    if (!program) {
        const dialex::source_range range = program.error().range();
        require(range.begin <= range.end && range.end <= text.size(),
                render(program.error(), text));
        return ran;
    }
    const std::vector<sample> rows{random.row(false), random.row(true)};
    const std::string departure =
        support::disagreement(executable_of(*program), support::source_of(rows));
    require(departure.empty(), departure);

    const std::string printed = program->to_string();
    const auto again = dialex::attempt([&] { return language.compile(printed).to_string(); });
    require(again ? *again == printed : again.error().kind() == dialex::error_kind::limit,
            "the printed form reads differently: " + printed);
    return true;
}

/// Runs formulas on a value and a code, which a tab divides. Each is in a block of its own size.
bool with_code(dialect which, unsigned char options, std::string_view input,
               std::initializer_list<const char*> formulas) {
    const auto [subject, code] = halves(input, "\t");
    const std::vector<char> cells[]{{subject.begin(), subject.end()}, {code.begin(), code.end()}};
    const std::string_view views[]{{cells[0].data(), subject.size()},
                                   {cells[1].data(), code.size()}};
    static const dialex::schema layout =
        dialex::schema().add("X", dialex::data_type::text).add("CODE", dialex::data_type::text);
    dialex::columns row(layout, 1);
    row.bind(0, &views[0]).bind(1, &views[1]);

    static std::map<std::pair<const char*, int>, dialex::program<dialex::record>> compiled;
    bool answered = false;
    for (const char* const formula : formulas) {
        auto found = compiled.find({formula, options});
        if (found == compiled.end()) {
            const auto program =
                support::generator(options).options(which).compile(layout, formula);
            found = compiled.emplace(std::pair(formula, options), program).first;
        }
        answered |= dialex::attempt([&] { return found->second.text(row[0]); }).has_value();
    }
    return answered;
}

bool picture(unsigned char options, std::string_view input) {
    return with_code(dialect::advantage, options, input,
                     {"TRANSFORM(X, CODE)", "TRANSFORM(VAL(X), CODE)", "TRANSFORM(CTOD(X), CODE)",
                      "TRANSFORM(EMPTY(X), CODE)", "STR(VAL(X), VAL(CODE), LEN(CODE))",
                      "CTOTS(X)"});
}

bool conversion(unsigned char options, std::string_view input) {
    return with_code(
        dialect::mvbasic, options, input,
        {"OCONV(X, CODE)", "ICONV(X, CODE)", "FMT(X, CODE)", "OCONVS(X, CODE)", "FMTS(X, CODE)"});
}

bool pattern(unsigned char options, std::string_view input) {
    return with_code(dialect::mvbasic, options, input,
                     {"X MATCHES CODE", "MATCHFIELD(X, CODE, 1)", "MATCHFIELD(X, CODE, 3)"});
}

/// Reads every cell as text, and as a value where its column allows that.
template <class Open>
bool read_all(Open open) {
    bool has_rows = false;
    static_cast<void>(dialex::attempt([&] {
        auto reader = open();
        std::vector<std::size_t> usable;
        for (std::size_t field = 0; field < reader.header().size(); ++field) {
            if (dialex::attempt([&] { reader.select(std::span(&field, 1)); })) {
                usable.push_back(field);
            }
        }
        table_test::each_cell(
            reader, usable, [&](const dialex::columns& batch, std::size_t row, std::size_t field) {
                has_rows = true;
                return table_test::show(batch, row, field) +
                       std::string(reader.text(row, field).value_or(""));
            });
    }));
    return has_rows;
}

/// The table, then "|MEMO|" and its memo file, if it has one.
bool dbf(unsigned char options, std::string_view input) {
    static const table_test::folder scratch;
    const auto parts = halves(input, "|MEMO|");
    std::filesystem::path path;
    if (!parts.second.empty()) {
        scratch.write("t.fpt", std::string(parts.second));
        path = scratch.write("t.dbt", std::string(parts.second)).replace_extension(".dbf");
    }
    const table::dbf_options settings{.dialect = static_cast<table::dialect>(options % 3),
                                      .keep_deleted = (options & 4U) != 0};
    return read_all([&] {
        return table::dbf_reader(table_test::bytes(std::string(parts.first)), settings, path);
    });
}

bool csv(unsigned char options, std::string_view input) {
    support::generator random(options);
    table::csv_options settings{.dialect = static_cast<table::dialect>(options % 3)};
    settings.sample_size = random.one_in(3) ? 32 : 4096;
    settings.keep_spaces = random.one_in(4);
    if (random.one_in(2)) {
        settings.decimal_mark = random.one_in(2) ? '.' : ',';
        settings.date_order = static_cast<table::date_order>(random.below(3));
        settings.epoch = 1950;
    }
    if (random.one_in(4)) {
        settings.header_line = random.below(3);
        settings.limits = {.cell_size = 40, .row_size = 100, .columns = 8};
    }
    return read_all(
        [&] { return table::csv_reader(table_test::bytes(std::string(input)), settings); });
}

constexpr target all[]{{"advantage", expression<dialect::advantage>},
                       {"micromine", expression<dialect::micromine>},
                       {"mvbasic", expression<dialect::mvbasic>},
                       {"picture", picture},
                       {"conversion", conversion},
                       {"pattern", pattern},
                       {"dbf", dbf},
                       {"csv", csv}};

const target& chosen() {
    const char* const name = std::getenv("DIALEX_FUZZ_TARGET");
    for (const target& each : all) {
        if (name != nullptr && each.name == name) {
            return each;
        }
    }
    throw std::invalid_argument("set DIALEX_FUZZ_TARGET to the name of a target");
}

} // namespace

std::span<const target> targets() {
    return all;
}

} // namespace fuzz

extern "C" int LLVMFuzzerTestOneInput(const char* bytes, std::size_t size) {
    static const fuzz::target& target = fuzz::chosen();
    if (size > 0) {
        target.run(static_cast<unsigned char>(bytes[0]), {bytes + 1, size - 1});
    }
    return 0;
}
