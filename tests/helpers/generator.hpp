#pragma once

#include <dialex/advantage/options.hpp>
#include <dialex/engine/compile.hpp>
#include <dialex/micromine/options.hpp>
#include <dialex/mvbasic/options.hpp>

#include <array>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

/// Seeded options, rows and expressions for each dialect.
namespace helpers {

/// A row with every kind of member. The array comes last, so that reading past it leaves the row.
struct sample {
    double A, B, C;
    float F;
    std::int8_t TINY;
    int I;
    std::uint64_t BIG;
    dialex::decimal DEC;
    bool L, M;
    std::string S, CI, CELL;
    std::string_view V;
    std::chrono::year_month_day D;
    std::chrono::sys_days E;
    std::chrono::sys_seconds TS;
    dialex::time_of_day TM;
    std::optional<double> OA;
    std::optional<int> OI;
    std::optional<bool> OL;
    std::optional<std::string> OS;
    std::optional<std::chrono::sys_days> OD;
    dialex::value X;
    double RECORD;
    char SHORT[3], WIDE[21], W[8];
};

} // namespace helpers

BOOST_HANA_ADAPT_STRUCT(helpers::sample, A, B, C, F, TINY, I, BIG, DEC, L, M, S, CI, CELL, V, D, E,
                        TS, TM, OA, OI, OL, OS, OD, X, RECORD, SHORT, WIDE, W);

template <>
inline constexpr std::array<dialex::member_details, 4> dialex::details_of<helpers::sample>{{
    {"B", {}, {.width = 9, .decimals = 2}},
    {"CI", {}, {.case_insensitive = true}},
    {"CELL", {}, {.untyped = true}},
    {"RECORD", dialex::record_number_field},
}};

namespace helpers {

enum class dialect : std::uint8_t { advantage, micromine, mvbasic };

inline constexpr dialect all_dialects[]{dialect::advantage, dialect::micromine, dialect::mvbasic};

/// A dialect chosen at run time, with all that its `compile` takes.
struct language {
    helpers::dialect dialect;
    dialex::advantage::options advantage{};
    dialex::micromine::options micromine{};
    dialex::mvbasic::options mvbasic{};
    dialex::functions hosted{};

    language& limit(const dialex::limits& bounds) {
        advantage.limits = micromine.limits = mvbasic.limits = bounds;
        return *this;
    }

    language& use(const dialex::environment& surroundings) {
        advantage.environment = micromine.environment = mvbasic.environment = &surroundings;
        return *this;
    }

    [[nodiscard]] dialex::program<sample> compile(std::string_view text) const;
    [[nodiscard]] dialex::program<dialex::record> compile(const dialex::schema& fields,
                                                          std::string_view text) const;

    /// The outcome, as agreement.hpp shows it, of compiling a text and running it on one row.
    [[nodiscard]] std::string run(std::string_view text, const sample& row = {}) const;
    /// The same for MVBasic statements, with every variable unassigned.
    [[nodiscard]] std::string run_statements(std::string_view text) const;
};

/// `usual`, times the environment variable DIALEX_TEST_SCALE if that is set.
std::size_t rounds(std::size_t usual);

inline std::string repeated(std::string_view text, std::size_t times) {
    std::string made;
    for (std::size_t i = 0; i < times; ++i) {
        made += text;
    }
    return made;
}

/// The same seed gives the same results on every platform.
class generator {
public:
    explicit generator(std::uint64_t seed) : state_(seed) {}

    std::uint64_t bits();
    std::size_t below(std::size_t bound) { return bits() % bound; }
    bool one_in(std::size_t chances) { return below(chances) == 0; }

    template <class Range>
    auto pick(const Range& choices) {
        return choices[below(std::size(choices))];
    }

    /// Any options, a fixed clock, files for TRANS, and the pure host functions HALF, TAG and
    /// RISKY.
    language options(dialect which);

    /// A wild row may also hold NaN, infinities and the extremes of each type.
    sample row(bool wild);

    /// A text over `sample` that is usually well typed. It gives the same for the same row.
    std::string expression(dialect which);

    /// Some hundreds of terms joined by operators of one kind.
    std::string chain(dialect which);

    /// MVBasic statements.
    std::string statements();

    /// The text with a few pieces cut, doubled or put in.
    std::string mutated(std::string text);

private:
    double number(bool wild);
    std::string expand(dialect which, std::string_view form, int depth);
    std::string derive(dialect which, char symbol, int depth);

    std::uint64_t state_;
    /// What each symbol has stood for in the current text, to be used again.
    std::map<char, std::vector<std::string>> derived_;
};

} // namespace helpers
