#include "helpers/fused_paths.hpp"

#include <dialex/advantage/prebuilt.hpp>
#include <dialex/micromine/prebuilt.hpp>
#include <dialex/mvbasic/prebuilt.hpp>

#include <numeric>
#include <stdexcept>

namespace fusing {

namespace adv = dialex::advantage;
using dialex::field;
using advantage = fused::paths<adv::policy>;
using micromine = fused::paths<dialex::micromine::policy>;
using mvbasic = fused::paths<dialex::mvbasic::policy>;

struct point {
    double x;
};

/// It cannot be read unless `x` is above zero.
struct fragile {
    double x = 0;

    [[nodiscard]] double checked() const {
        return x > 0 ? x : throw std::logic_error("the row did not reach this");
    }
};

struct guarded_point {
    double x;
    fragile y;
};

struct plain_pair {
    double x, y;
};

struct dated {
    std::string day;
};

/// The year turns after the first reading.
struct new_year : dialex::environment {
    [[nodiscard]] dialex::timestamp local_time() const override {
        return {{dialex::calendar_date::from_parts(2026, 12, 31).julian_day +
                 (readings++ == 0 ? 0 : 1)},
                {}};
    }

    mutable int readings = 0;
};

new_year turning_clock;

/// Of arrays that hold NULs anywhere, and anything after one.
template <std::size_t Width>
std::size_t departures_in_place() {
    namespace detail = dialex::detail;
    using namespace std::string_view_literals;
    using position = detail::rule_source<std::decay_t<decltype(detail::text_helpers::position)>>;
    using plain = position::alternative<0>;
    helpers::generator random(Width);
    const auto fill = [&](std::span<char> bytes) {
        for (char& c : bytes) {
            c = random.pick(random.one_in(4) ? "\0\1\x80\xFF "sv : "aaab"sv);
        }
    };
    std::size_t departures = 0;
    for (int round = 0; round < 2000; ++round) {
        std::array<char, Width> chars{};
        std::string needle(random.below(random.one_in(4) ? 11 : 4), ' ');
        fill(chars);
        fill(needle);
        const std::string_view whole(chars.data(), Width);
        const std::string_view text = whole.substr(0, whole.find('\0'));
        const double unchanged = detail::number_for(detail::case_change::none);
        const bool agrees =
            detail::fixed_width::head::of<void, Width>(chars.data()) ==
                detail::text_head::of(text).number() &&
            detail::fixed_width::position::of<plain, Width>(chars.data(), needle, unchanged) ==
                plain{}(text, needle, unchanged);
        departures += agrees ? 0U : 1U;
    }
    return departures;
}

} // namespace fusing

template <>
struct dialex::cell_adapter<fusing::fragile> {
    static double read(const fusing::fragile& held) { return held.checked(); }
};

BOOST_HANA_ADAPT_STRUCT(fusing::point, x);
BOOST_HANA_ADAPT_STRUCT(fusing::guarded_point, x, y);
BOOST_HANA_ADAPT_STRUCT(fusing::plain_pair, x, y);
BOOST_HANA_ADAPT_STRUCT(fusing::dated, day);

namespace fusing {

TEST_CASE("fused arithmetic and choices give the interpreter's numbers and errors") {
    advantage::number<"(A + B) * C - 2.5 / (A * A + 1) + I / 4">();
    advantage::number<"IIF(B = 0, A, IIF(C > 1, A / B, 2 * 3)) * MAX(C, 1) + IIF(L, 1 / C, 7)">();
    advantage::number<"IIF(OA > 0, A / OA, COALESCE(OI, F))">();
    advantage::filter<"A >= 0 .AND. A < 3 .AND. C / A > 1 .OR. .NOT. OL .AND. E < D">();
    advantage::written<true>(field<"A"> * field<"I"> / 3 > 0.5 && adv::abs(field<"B">) < 70);
    micromine::number<"if [A] > 0 then [A] * [B] / [C] else [OA] + 1 endif">();
    micromine::filter<"0.2 <= [A] + 2.5 * [B] < 7.77 | [CELL] > 1 | [S] = \"ab\"">();
    micromine::number<"ROUND([A] * 1.45, 1) + [B] % 4">();
}

TEST_CASE("fused code reads arrays of chars in place, and other text with masked loads") {
    for (const auto count : {departures_in_place<1>, departures_in_place<7>, departures_in_place<8>,
                             departures_in_place<17>, departures_in_place<32>}) {
        CHECK(count() == 0);
    }
    advantage::number<"IIF(W = 'ab', 1, 0) + IIF(SHORT == 'ab', 2, 0) + IIF(WIDE > 'The qui', 4, 0)"
                      " + AT('b', W) * 8 + AT(V, WIDE) * 128 + IIF(M .AND. 'a' $ SHORT, 0.5, 0)">();
    advantage::written<true>(adv::eq(adv::upper(adv::alltrim(field<"S">)), "AB") ||
                             adv::contains(field<"WIDE">, "he"));
}

TEST_CASE("fused code takes MVBasic's shortcuts") {
    mvbasic::number<"IF A > 1 THEN A * .9 + CELL ELSE I / 4">();
    mvbasic::filter<
        "UPCASE(FIELD(S, ' ', 1)) = 'AB' OR V MATCHES '1N0X' OR OCONV(I, 'MD2') = .01">();
}

TEST_CASE("calls in fused code see only the rows and numbers that the plan would give them") {
    const double limit = 0.5;
    const auto root = dialex::host_function<"ROOT", dialex::effect::none>([](double n) {
        if (!(n >= 0 && n < dialex::detail::infinity)) {
            throw "neither the guard nor the test of overflow came first";
        }
        return std::sqrt(n);
    });
    advantage::filter<"A * B >= 0 .AND. ROOT(A * B) ^ 3 > LIMIT ^ 2 .AND. 'b' $ IIF(L, S, W)">(
        root, dialex::parameter<"LIMIT">(std::cref(limit)));
}

TEST_CASE("typed bulk calls keep their promises about the output") {
    constexpr auto inverse = adv::compile<point, "1 / x * 2">();
    std::vector<point> points(700, point{4});
    points[600].x = 0;
    std::vector<double> out(700, -1);
    CHECK(dialex::attempt([&] { inverse.evaluate(points, out); }).error().row() == 600U);
    CHECK(std::accumulate(out.begin(), out.end(), 0.0) == 600 * 0.5 - 100);

    std::vector<double> cells(300, 8);
    dialex::columns table(dialex::schema_of<point>(), cells.size());
    inverse.evaluate(table.bind("x", cells), cells);
    CHECK(cells == std::vector<double>(300, 0.25));

    const dialex::program<point> erased = adv::compile<point, "x = 0">();
    std::vector<bool> truths(700);
    adv::compile<point, "x = 0">().evaluate(points, truths);
    CHECK(std::find(truths.begin(), truths.end(), true) - truths.begin() == 600);
    CHECK(std::count(truths.begin(), truths.end(), true) == 1);
    CHECK(erased.filter(points) == std::vector<std::size_t>{600});
}

TEST_CASE("an adapter is not called for a row that a guard or an error keeps from it") {
    std::vector<double> xs(300, 1);
    std::vector<fragile> ys(300, {1});
    xs[5] = ys[5].x = 0;
    dialex::columns table(dialex::schema_of<plain_pair>(), xs.size());
    table.bind("x", xs).bind("y", ys);
    const auto parsed = adv::compile<plain_pair>("x > 0 .AND. y > 0");
    CHECK(adv::compile<plain_pair, "x > 0 .AND. y > 0">().filter(table).size() == 299);
    CHECK(parsed.filter(table).size() == 299);
    CHECK(!parsed.test(table[5]));

    const auto fault_of = [](const auto& program) {
        return dialex::attempt([&] { return program.number(guarded_point{}); }).error().kind();
    };
    CHECK(fault_of(adv::compile<guarded_point, "1 / x + y">()) == dialex::error_kind::divide);
    CHECK(fault_of(adv::compile<guarded_point>("IIF(x = 0, 1 / x + y, 1) * 2")) ==
          dialex::error_kind::divide);
}

TEST_CASE("a row of a typed bulk call sees one moment") {
    namespace mv = dialex::mvbasic;
    const std::vector<dated> rows(256, {"12/31"});
    std::vector<double> out(rows.size());
    mv::compile<dated, "DATE() - ICONV(day, 'D')", mv::options{.environment = &turning_clock}>()
        .evaluate(rows, out);
    CHECK(out == std::vector<double>(rows.size(), 0));
}

TEST_CASE("a long ladder of choices builds") {
#define FIVE_RUNGS(ten)                                                                            \
    "IIF(x < " ten "1, 1, IIF(x < " ten "3, 2, IIF(x < " ten "5, 3, IIF(x < " ten                  \
    "7, 4, IIF(x < " ten "9, 5, "
    constexpr auto ladder =
        adv::compile<point,
                     FIVE_RUNGS("1") FIVE_RUNGS("2") FIVE_RUNGS("3") FIVE_RUNGS("4") FIVE_RUNGS("5")
                         FIVE_RUNGS("6") "0))))))))))))))))))))))))))))))">();
#undef FIVE_RUNGS
    CHECK(ladder.number({64}) == 3);
}

} // namespace fusing
