#include "generator.hpp"

#include "agreement.hpp"
#include "productions.hpp"

#include <dialex/advantage/prebuilt.hpp>
#include <dialex/micromine/prebuilt.hpp>
#include <dialex/mvbasic/prebuilt.hpp>

#include <algorithm>
#include <cstdlib>
#include <limits>

namespace helpers {
namespace {

namespace adv = dialex::advantage;
namespace mm = dialex::micromine;
namespace mv = dialex::mvbasic;
using namespace std::string_view_literals;

constexpr std::string_view texts[]{"",
                                   " ",
                                   "a",
                                   "ab",
                                   "ab  ",
                                   "AB",
                                   "abc",
                                   "abcdefgh",
                                   "abcdefghi",
                                   " b",
                                   "b\t",
                                   "false",
                                   "0",
                                   "1",
                                   "007",
                                   "-2.50",
                                   " 12 ",
                                   "1e3",
                                   "<0.01",
                                   "3 pigs",
                                   "20200229",
                                   "02/29/20",
                                   "11:59 pm",
                                   "4142",
                                   "H\xC3\xB6he",
                                   "\xFF\x80",
                                   "1\3752\3750",
                                   "4\3765\3756\374x\376",
                                   "\xFD",
                                   "the quick brown fox jumps",
                                   "the quick brown fox j",
                                   "a\0b"sv};

/// `list` must be a literal: it is split once, and remembered by its address.
const std::vector<std::string_view>& split_choices(std::string_view list) {
    static std::map<std::pair<const char*, std::size_t>, std::vector<std::string_view>> known;
    const auto [entry, fresh] = known.try_emplace({list.data(), list.size()});
    std::vector<std::string_view>& choices = entry->second;
    while (fresh && !list.empty()) {
        const std::size_t size = std::min({list.find("  "), list.find('\n'), list.size()});
        choices.push_back(list.substr(0, size));
        list.remove_prefix(std::min(list.find_first_not_of(" \n", size), list.size()));
    }
    return choices;
}

const production& production_of(dialect which, char symbol) {
    using table = std::span<const production>;
    const table own = which == dialect::advantage   ? table(advantage_productions)
                      : which == dialect::micromine ? table(micromine_productions)
                                                    : table(mvbasic_productions);
    for (const table searched : {own, table(shared_productions)}) {
        for (const production& each : searched) {
            if (each.symbol == symbol) {
                return each;
            }
        }
    }
    throw std::logic_error(std::string("no production for ") + symbol);
}

struct stopped_clock final : dialex::environment {
    [[nodiscard]] dialex::timestamp utc_time() const override { return {{2458909}, {3'723'004}}; }
    [[nodiscard]] dialex::timestamp local_time() const override { return {{2458908}, {0}}; }
    [[nodiscard]] std::uint64_t random_bits() const override { return 0x9E3779B97F4A7C15; }
};

/// An item for each key of even length.
struct sparse_files final : mv::file_lookup {
    [[nodiscard]] std::optional<std::string> item(std::string_view /*file*/,
                                                  std::string_view key) const override {
        return key.size() % 2 == 0 ? std::optional(std::string(key) + "\3761\3752") : std::nullopt;
    }
    [[nodiscard]] std::optional<int> field_number(std::string_view /*file*/,
                                                  std::string_view name) const override {
        return name == "NAME" ? std::optional(2) : std::nullopt;
    }
};

/// Letters sort backwards, and the two cases of each are equal.
constexpr adv::collation backwards = [] {
    adv::collation made;
    for (std::size_t letter = 0; letter < 26; ++letter) {
        made.order['a' + letter] = made.order['A' + letter] =
            static_cast<unsigned char>('Z' - letter);
    }
    return made;
}();

dialex::functions pure_functions() {
    const auto risky = [](double x) {
        if (x == 2) {
            dialex::fail(dialex::error_kind::illegal_value, "two is refused");
        }
        return x;
    };
    return dialex::functions()
        .add(
            "HALF", [](double x) { return x / 2; }, dialex::effect::none)
        .add(
            "TAG", [](std::string_view text) { return '<' + std::string(text); },
            dialex::effect::none)
        .add("RISKY", risky, dialex::effect::none);
}

} // namespace

dialex::program<sample> language::compile(std::string_view text) const {
    return dialect == dialect::advantage   ? adv::compile<sample>(text, advantage, hosted)
           : dialect == dialect::micromine ? mm::compile<sample>(text, micromine, hosted)
                                           : mv::compile<sample>(text, mvbasic, hosted);
}

dialex::program<dialex::record> language::compile(const dialex::schema& fields,
                                                  std::string_view text) const {
    return dialect == dialect::advantage   ? adv::compile(fields, text, advantage, hosted)
           : dialect == dialect::micromine ? mm::compile(fields, text, micromine, hosted)
                                           : mv::compile(fields, text, mvbasic, hosted);
}

std::string language::run(std::string_view text, const sample& row) const {
    return outcome([&] { return compile(text)(row); });
}

std::string language::run_statements(std::string_view text) const {
    return outcome([&] { return mv::compile_statements(text, mvbasic, hosted).run(); });
}

std::size_t rounds(std::size_t usual) {
    const char* const scale = std::getenv("DIALEX_TEST_SCALE");
    return scale == nullptr ? usual : usual * std::stoul(scale);
}

std::uint64_t generator::bits() {
    std::uint64_t mixed = state_ += 0x9E3779B97F4A7C15;
    mixed = (mixed ^ mixed >> 30) * 0xBF58476D1CE4E5B9;
    mixed = (mixed ^ mixed >> 27) * 0x94D049BB133111EB;
    return mixed ^ mixed >> 31;
}

language generator::options(dialect which) {
    static const stopped_clock clock;
    static const sparse_files files;
    static const dialex::functions hosted = pure_functions();
    language made{.dialect = which, .hosted = hosted};
    made.use(clock).limit({.text_size = one_in(8) ? 12U : 2000U,
                           .memory = one_in(8) ? below(60) : 100'000,
                           .work = one_in(8) ? below(200) : 1'000'000});
    made.advantage.exact = one_in(2);
    made.advantage.date_format = pick(std::array{"MM/DD/CCYY", "dd.mm.yy", "YYYYMMDD"});
    made.advantage.epoch = one_in(2) ? 1900 : 1950;
    made.advantage.alias = "T";
    made.advantage.table = one_in(2) ? adv::table_type::adt : adv::table_type::dbf;
    made.advantage.collation = one_in(5) ? &backwards : nullptr;
    made.mvbasic.emulation = static_cast<mv::emulation>(one_in(2) ? 0 : below(16));
    made.mvbasic.on.bits = static_cast<std::uint32_t>(one_in(4) ? below(64) : 0);
    made.mvbasic.off.bits = static_cast<std::uint32_t>(one_in(4) ? below(64) : 0);
    made.mvbasic.precision = one_in(4) ? static_cast<int>(below(5)) : -1;
    made.mvbasic.conventional_order = one_in(4);
    made.mvbasic.allow_unassigned = one_in(4);
    made.mvbasic.files = &files;
    return made;
}

double generator::number(bool wild) {
    using range = std::numeric_limits<double>;
    constexpr double usual[]{0, -0.0, 1, 1, 2, 3, -1, 0.5, 0.1, 2.5, -2.5, 7, 10, 100};
    constexpr double extreme[]{range::quiet_NaN(),
                               range::infinity(),
                               -range::infinity(),
                               range::max(),
                               range::lowest(),
                               range::denorm_min(),
                               1e200,
                               -1e-200,
                               0x1p53,
                               0x1p63,
                               -0x1p31};
    return wild && one_in(4) ? pick(extreme)
           : one_in(3)       ? static_cast<double>(below(20001)) / 100 - 100
                             : pick(usual);
}

sample generator::row(bool wild) {
    const auto whole = [&]<class T>(T& cell) {
        using range = std::numeric_limits<T>;
        cell = wild && one_in(4)
                   ? pick(std::array{range::min(), range::max()})
                   : static_cast<T>(static_cast<int>(below(8)) - (range::is_signed ? 2 : 0));
        return cell;
    };
    const auto day = [&] {
        const int extreme[]{-719162, -719163, 2932896, 2932897, 0};
        return std::chrono::sys_days(std::chrono::days(
            wild && one_in(3) ? pick(extreme)
                              : 18319 + static_cast<int>(below(one_in(2) ? 4 : 999))));
    };
    const auto fill = [&](std::span<char> cell) {
        std::fill(cell.begin(), cell.end(), one_in(3) ? '\0' : ' ');
        pick(texts).copy(cell.data(), cell.size());
    };
    const auto maybe = [&]<class T>(T held) {
        return one_in(3) ? std::nullopt : std::optional(held);
    };
    sample made{};
    for (double* const cell : {&made.A, &made.B, &made.C}) {
        *cell = number(wild);
    }
    made.F = wild && one_in(8) ? std::numeric_limits<float>::infinity()
                               : static_cast<float>(number(false));
    made.OA = maybe(number(wild));
    made.OI = maybe(whole(made.I));
    whole(made.I), whole(made.TINY), whole(made.BIG);
    const int exponent =
        wild && one_in(3) ? pick(std::array{-128, 127, -19}) : -static_cast<int>(below(3));
    made.DEC = dialex::decimal::from_parts(static_cast<std::int64_t>(below(300)) - 50, exponent);
    made.L = one_in(2), made.M = one_in(2), made.OL = maybe(one_in(2));
    made.S = pick(texts), made.V = pick(texts), made.CI = pick(texts), made.CELL = pick(texts);
    made.OS = maybe(std::string(pick(texts)));
    fill(made.SHORT), fill(made.WIDE), fill(made.W);
    made.D = one_in(8) ? std::chrono::year_month_day{} : std::chrono::year_month_day(day());
    made.E = day(), made.OD = maybe(day());
    made.TM = {static_cast<std::int32_t>(below(86'400'000))};
    made.TS = day() + std::chrono::seconds(made.TM.milliseconds / 1000);
    made.X = pick(std::array<dialex::value, 7>{number(wild), number(false), made.I, pick(texts),
                                               one_in(2), nullptr, dialex::calendar_date{2458909}});
    made.RECORD = static_cast<double>(below(1000) + 1);
    return made;
}

std::string generator::expand(dialect which, std::string_view form, int depth) {
    std::string text;
    for (std::size_t i = 0; i < form.size(); ++i) {
        text += form[i] == '`' ? derive(which, form[++i], depth) : std::string(1, form[i]);
    }
    return text;
}

std::string generator::derive(dialect which, char symbol, int depth) {
    if (symbol == '"') {
        return '"' + std::string(pick(texts)) + '"';
    }
    const production& rule = production_of(which, symbol);
    if (rule.forms.empty()) {
        return expand(which, pick(split_choices(rule.leaves)), depth);
    }
    if (!derived_[symbol].empty() && one_in(7)) {
        return pick(derived_[symbol]);
    }
    const bool leaf = depth <= 0 || one_in(8);
    std::string_view form = pick(split_choices(leaf                               ? rule.leaves
                                               : !rule.calls.empty() && one_in(3) ? rule.calls
                                                                                  : rule.forms));
    if (!leaf && (symbol == 'n' || symbol == 't') && one_in(25)) {
        form = symbol == 't' ? "TAG(`t)" : one_in(2) ? "HALF(`n)" : "RISKY(`n)";
    }
    std::string text = expand(which, form, depth - 1);
    if (form.find(' ') < form.find('(') || form[0] == '!' ? !one_in(30) : one_in(30)) {
        text = '(' + text + ')';
    }
    return derived_[symbol].emplace_back(std::move(text));
}

std::string generator::expression(dialect which) {
    derived_.clear();
    if (which == dialect::mvbasic && one_in(8)) {
        return expand(which, one_in(2) ? "`e; `q" : "`x; `q; `q", static_cast<int>(below(3)));
    }
    return derive(which, 'x', static_cast<int>(1 + below(4)));
}

std::string generator::chain(dialect which) {
    derived_.clear();
    const std::string_view link = pick(split_choices(production_of(which, 'c').leaves));
    const std::size_t last_space = link.rfind(' ');
    const int depth = one_in(3) ? 1 : 0;
    std::string text;
    for (std::size_t terms = 300 + below(60); terms > 0; --terms) {
        text += expand(which, link, depth) + ' ';
    }
    return text + expand(which, link.substr(0, last_space), depth);
}

std::string generator::statements() {
    derived_.clear();
    std::string text;
    for (std::size_t count = 1 + below(4); count > 0; --count) {
        text += derive(dialect::mvbasic, 'z', static_cast<int>(below(3)));
        text += pick(std::array{"; ", "\n", " ;* a remark\n"});
    }
    return text;
}

std::string generator::mutated(std::string text) {
    const std::vector<std::string_view>& pieces = split_choices(
        "(  )  [  ]  <  >  ,  ;  \"  '  \\  .  -  +  =  !  #  ^  @  {  }  ?[  ->  &&  ||  1e  .5  "
        "if  then  else  elif  fi  NOT  .AND.  NULL  PRINT  LEN(  <1>  [1,2]  \r  \xE2\x80\x9C  "
        "\xFF");
    for (std::size_t edits = 1 + below(3); edits > 0; --edits) {
        const std::size_t at = below(text.size() + 1);
        const std::size_t size = 1 + below(6);
        switch (below(5)) {
        case 0: text.erase(at, one_in(4) ? text.npos : size); break;
        case 1: text.insert(at, text.substr(below(text.size() + 1), size)); break;
        case 2: text.replace(at, 1, pick(pieces)); break;
        case 3: text.insert(at, pick(pieces)); break;
        default: text.insert(at, ' ' + std::string(pick(pieces)) + ' '); break;
        }
    }
    return text;
}

} // namespace helpers
