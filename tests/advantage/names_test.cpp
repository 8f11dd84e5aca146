#include "helpers/every_path.hpp"

#include <boost/hana/adapt_struct.hpp>

#include <string>
#include <utility>
#include <vector>

namespace {

namespace adv = dialex::advantage;
using dialex::data_type;

bool finds(const std::string& name, const std::string& text, const adv::options& options = {}) {
    const auto fields = dialex::schema().add("A", data_type::text).add(name, data_type::number);
    return adv::try_compile(fields, text + " + 1", options).has_value();
}

struct census {
    double AÑO;
};

} // namespace

BOOST_HANA_ADAPT_STRUCT(census, AÑO);

TEST_CASE("Advantage finds accented names in any case") {
    constexpr std::pair<const char*, const char*> pairs[]{
        {"AÑO", "año"},
        {"ŁÓDŹ", "łódź"},
        {"ŸŒȘƯỆ", "ÿœșưệ"},
        {"ΌΓΚΟΣ", "όγκος"},
        {"ЁМКОСТЬ_Ґ", "ёмкость_ґ"},
        {"ЦЕНА ЗА ШТ.", "цена за шт."},
        {"价格É", "价格é"},
        {"A\xD1O", "a\xF1o"},
        {"\x8A\x8C\x8E\x9F \xC9T\xC9", "\x9A\x9C\x9E\xFF \xE9t\xE9"}};
    for (const auto& [upper, lower] : pairs) {
        INFO(upper);
        CHECK((finds(upper, lower) && finds(lower, upper)));
        CHECK(finds(upper, std::string("FIELD->") + lower));
    }
    CHECK(finds("N", "año->N", {.alias = "AÑO"}));
    CHECK(!finds("AÑO", "aõo"));
    CHECK(!finds("ā", "Ă"));
    CHECK(!finds("×", "÷"));
    CHECK(!finds("AÑO", "a\xF1o"));

    const host::paths<adv::policy, census> on(std::vector{census{2020}});
    on.give<"_FIELD->año + 1">("2021");
    on.written(dialex::field<"año"> + 1, "2021");
}

TEST_CASE("a collation says which bytes of a name are cases of each other") {
    adv::collation dos;
    dos.upper[0xA4] = 0xA5;
    dos.upper[0x82] = 'E';
    CHECK(finds("A\xA5O X", "a\xA4o x", {.collation = &dos}));
    CHECK(!finds("A\xA5O", "a\xA4o"));
    CHECK(!finds("A\xD1O", "a\xF1o", {.collation = &dos}));
    CHECK(!finds("\xA5"
                 "E",
                 "\xA4\x82", {.collation = &dos}));
}

TEST_CASE("accented names that differ only in case get the warning of any others") {
    const auto twins = dialex::schema().add("AÑO", data_type::number).add("Año", data_type::number);
    CHECK(adv::compile(twins, "año").warnings().at(0).message ==
          "`año` is read as `AÑO`, but could also be `Año`");
    CHECK(adv::compile(twins, "Año").field_indexes() == host::indexes{1});
}

TEST_CASE("only Advantage folds accents, in trees as in programs") {
    const adv::tree filter = adv::parse("año + AÑO");
    CHECK(filter.fields() == std::vector<std::string>{"año"});
    CHECK(adv::print(filter.renamed("Año", "Y")) == "Y + Y");

    CHECK(host::mm::parse("[año] + [AÑO]").fields().size() == 2);
    CHECK(!host::mm::try_compile(dialex::schema().add("AÑO", data_type::number), "[año]"));
}
