#include "helpers/catch.hpp"

#include <dialex/mvbasic/numbers.hpp>
#include <dialex/support/float_text.hpp>
#include <dialex/support/math.hpp>
#include <dialex/values/numbers/decimal_power.hpp>

#include <boost/multiprecision/cpp_int.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <random>
#include <string>
#include <string_view>

using dialex::decimal;
using namespace dialex::detail;
namespace mv = dialex::mvbasic;

static_assert(parse_double("474.59380568556355") == 474.59380568556355);
static_assert(parse_double("4.9e-324") == 0x1p-1074 && parse_double("1e999") == infinity);
static_assert(shortest_digits(0.1 + 0.2) == float_digits{30000000000000004, -17, false});
static_assert(round_digits(fifteen_digits(-1.005), 2) == float_digits{101, -2, true});
static_assert(round_digits({5, 0, true}, INT64_MIN) == float_digits{});
static_assert(square_root(2) == 1.4142135623730951 && raise_to(10, -2) == 0.01);
static_assert(remainder_of(-7.5, 2) == -1.5 && round_down(-0.5) == -1 && round_up(0.5) == 1);
static_assert(to_count(not_a_number) == 0 && to_count(-infinity) == -(1LL << 53));
static_assert(decimal_sum(*decimal::parse(".1"), to_decimal(0.2)) == *decimal::parse("--3E-1"));
static_assert(decimal_text(decimal_quotient(-2, 3)).view() == "-.6666666666666666667");
static_assert(decimal_text(INT64_MIN).view() == "-9223372036854775810");
static_assert(decimal_text(UINT64_MAX).view() == "18446744073709551620");
static_assert(decimal_count(decimal::from_parts(-1, 127)) == -(1LL << 53));
static_assert(mv::detail::power(16, to_decimal(0.5)) == 4 && mv::detail::power(2, 62) == 1LL << 62);

namespace {

using integer = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>,
                                              boost::multiprecision::et_off>;

constexpr int rounds = 2000;

class number_source {
public:
    int between(int low, int high) {
        return low + static_cast<int>(engine_() % static_cast<unsigned>(high - low + 1));
    }

    /// Of any length, and often beside a place where rounding changes.
    std::int64_t significand() {
        const std::uint64_t unit = powers_of_ten[between(0, 18)];
        const std::uint64_t nudge = engine_() % 7;
        const std::uint64_t choices[] = {
            engine_() % unit, engine_() / 2,        engine_() / 2 / unit * unit,
            unit + nudge - 1, 5 * unit + nudge - 1, INT64_MAX / unit - nudge,
            INT64_MAX - nudge};
        return static_cast<std::int64_t>(choices[between(0, 6)]) * (between(0, 1) == 0 ? 1 : -1);
    }

    decimal any_decimal() {
        const int exponents[] = {between(-4, 0), between(-25, 25), between(-128, 127),
                                 between(-128, -120), between(120, 127)};
        return decimal::from_parts(significand(), exponents[between(0, between(0, 4))]);
    }

    double any_double() {
        const auto bits = std::bit_cast<double>(engine_());
        const double everyday = static_cast<double>(significand()) / std::pow(10, between(0, 20));
        const double choices[] = {std::isfinite(bits) ? bits : 1, everyday,
                                  std::ldexp(between(1, 3), between(-1074, 1022)),
                                  std::ldexp(static_cast<double>(significand()), between(-70, 9))};
        return choices[between(0, 3)];
    }

private:
    std::mt19937_64 engine_{1};
};

/// Fails with the operands unless the property holds.
template <class... Operands>
void expect(bool holds, std::string_view property, const Operands&... operands) {
    if (!holds) {
        FAIL(property << " fails for" << ((' ' + operands) + ...));
    }
}

std::string printed(const char* format, long double x) {
    char text[1200];
    return {text, static_cast<std::size_t>(std::snprintf(text, sizeof text, format, x))};
}

bool same_bits(double a, double b) {
    return std::bit_cast<std::uint64_t>(a) == std::bit_cast<std::uint64_t>(b) ||
           (std::isnan(a) && std::isnan(b));
}

integer ten_to(int exponent) {
    return pow(integer(10), static_cast<unsigned>(std::max(exponent, 0)));
}

/// The value in units of 1E-128.
integer units_of(decimal n) {
    return n.significand() * ten_to(n.exponent() + 128);
}

/// The text of `numerator / denominator` units of 1E-128 under the rule for rounding.
std::string reference_text(const integer& numerator, const integer& denominator = 1) {
    const auto rounded_at = [&](int dropped) {
        const integer unit = abs(denominator) * ten_to(dropped);
        return (2 * abs(numerator) + unit) / (2 * unit);
    };
    int dropped = std::max(static_cast<int>(abs(numerator / denominator).str().size()) - 19, 0);
    dropped += rounded_at(dropped) > INT64_MAX ? 1 : 0;
    const integer units = rounded_at(dropped) * ten_to(dropped);
    if (units == 0 || units > INT64_MAX * ten_to(255)) {
        return units == 0 ? "0" : "overflow";
    }
    std::string text = units.str();
    text.insert(0, 128 - std::min<std::size_t>(text.size(), 128), '0');
    text.insert(text.size() - 128, ".");
    text.erase(text.find_last_not_of('0') + 1);
    text.erase(text.find_last_not_of('.') + 1);
    return ((numerator < 0) != (denominator < 0) ? "-" : "") + text;
}

/// The text of the result, or the kind of the error.
template <class Operation, class... Operands>
std::string outcome(Operation operation, Operands... operands) {
    try {
        return operation(operands...).to_string();
    } catch (const dialex::error& failure) {
        return std::string(name_of(failure.kind()));
    }
}

decimal number(std::string_view text) {
    return mv::detail::to_number({}, text);
}

} // namespace

TEST_CASE("the math functions agree with the C library") {
    number_source source;
    const double special[] = {0.0, -0.0, 1, -1, 0.5, -0.5, 3, infinity, -infinity, not_a_number};
    for (int round = 0; round < rounds; ++round) {
        const double a = round < 100 ? special[round / 10] : source.any_double();
        const double b = round < 100 ? special[round % 10] : source.any_double();
        const auto same = [&](double ours, double theirs, std::string_view name) {
            expect(same_bits(ours, theirs), name, printed("%La", a), printed("%La", b));
        };
        same(truncate(a), std::trunc(a), "truncate");
        same(round_down(a), std::floor(a), "round_down");
        same(round_up(a), std::ceil(a), "round_up");
        same(remainder_of(a, b), std::fmod(a, b), "remainder_of");
        same(exact_remainder(a, b), std::fmod(a, b), "exact_remainder");
        same(exact_square_root(a), std::sqrt(a), "exact_square_root");
        if (b != 2 && b != -1 && (b != 0.5 || round < 100)) {
            same(raise_to(a, b), library_power(a, b), "raise_to");
        }
        const double base = source.between(-40, 40) / 8.0;
        const double count = source.between(0, 30);
        same(raise_to(base, count), library_power(base, count), "a whole power");
    }
    CHECK(raise_to(2, -1074) == 0x1p-1074);
}

TEST_CASE("doubles and digits convert as in the standard library") {
    number_source source;
    for (int round = 0; round < rounds; ++round) {
        const double x = source.any_double();
        if (x == 0) {
            continue;
        }
        const std::string name = printed("%La", x);
        char buffer[32];
        expect(shortest_digits(x) == library_digits(x), "shortest_digits", name);
        expect(exact_shortest_digits(x) == library_digits(x), "exact_shortest_digits", name);
        expect(exact_fifteen_digits(x) == library_digits(x, 14), "exact_fifteen_digits", name);
        expect(format_general(x, buffer) == printed("%.15Lg", x), "format_general", name);
        expect(to_double(shortest_digits(x)) == x, "to_double", name);
        const double price =
            source.between(-99'999'999, 99'999'999) / std::pow(10, source.between(0, 9));
        expect(to_decimal(price) == number(printed("%.9LE", price)) &&
                   to_decimal(price).to_string() == reference_text(units_of(to_decimal(price))),
               "to_decimal", printed("%.9LE", price));

        // Half-way between two doubles, a hair above that, and shorter forms.
        const std::string tie =
            printed("%.800Le", (std::fabs(x) + 0.0L + std::nextafter(std::fabs(x), 0.0)) / 2);
        const std::size_t e = tie.find('e');
        const auto cut = static_cast<std::size_t>(source.between(1, 25));
        for (const std::string& text : {tie, tie.substr(0, e) + '1' + tie.substr(e),
                                        tie.substr(0, cut) + tie.substr(e), tie.substr(0, cut)}) {
            const double nearest = std::strtod(text.c_str(), nullptr);
            expect(parse_double(text) == nearest && exact_parse(text) == nearest, "parse", text);
        }
    }
    const std::string zeros(100'000, '0');
    CHECK(parse_double("." + zeros + "25e100001") == 2.5);
    CHECK(parse_double("25" + zeros + "e-100001") == 2.5);
    CHECK(parse_double("1e" + std::string(50, '9')) == infinity);
    CHECK(parse_double("1e-" + std::string(50, '9')) == 0);
    CHECK(parse_double("1.7976931348623159e308") == infinity);
}

TEST_CASE("decimal arithmetic rounds the exact result once") {
    number_source source;
    const integer one = ten_to(128);
    for (int round = 0; round < rounds; ++round) {
        const decimal a = source.any_decimal();
        const decimal b = source.any_decimal();
        const integer x = units_of(a);
        const integer y = units_of(b);
        const std::string text = a.to_string();
        const auto gives = [&](auto operation, const std::string& wanted, std::string_view name) {
            expect(outcome(operation, a, b) == wanted, name, text, b.to_string(), wanted);
        };
        expect(text == reference_text(x) && decimal::parse(text) == a, "the text form", text);
        expect(a.to_double() == std::strtod(text.c_str(), nullptr), "to_double", text);
        expect((a < b) == (x < y) && (a == b) == (x == y), "comparison", text, b.to_string());
        gives(decimal_sum, reference_text(x + y), "sum");
        gives(decimal_difference, reference_text(x - y), "difference");
        gives(decimal_product, reference_text(x * y, one), "product");
        gives(decimal_quotient, y == 0 ? "divide" : reference_text(x * one, y), "quotient");
        gives(decimal_whole_quotient, y == 0 ? "divide" : reference_text(x / y * one), "DIV");
        gives(decimal_remainder, y == 0 ? "divide" : reference_text(x % y), "remainder");

        const int places = source.between(0, 25);
        const integer unit = ten_to(128 - places);
        expect(units_of(truncate_to_places(a, places)) == x / unit * unit &&
                   units_of(round_to_places(a, places)) == (x + x.sign() * unit / 2) / unit * unit,
               "keeping places", text, std::to_string(places));

        const integer digits = integer(a.significand()) * b.significand();
        const int exponent = source.between(-170, 150);
        const std::string literal = digits.str() + 'E' + std::to_string(exponent);
        expect(outcome(number, literal) ==
                   reference_text(digits * ten_to(exponent + 128), ten_to(-exponent - 128)),
               "reading", literal);

        const int count = source.between(1, 12);
        const decimal base = decimal::from_parts(a.significand(), source.between(-20, 0));
        const std::string power =
            reference_text(pow(integer(base.significand()), static_cast<unsigned>(count)) * one,
                           ten_to(-base.exponent() * count));
        expect(outcome(mv::detail::power, base, count) == power, "power", base.to_string(),
               std::to_string(count));
    }
    CHECK(outcome(to_decimal, not_a_number) == "illegal_value");
    CHECK(outcome(to_decimal, -infinity) == "overflow");
    CHECK(outcome(to_decimal, 1e146) == "overflow");
    CHECK(outcome(to_decimal, 1e-129) == "0");
}

TEST_CASE("MVBasic powers follow their table") {
    const std::string_view table[][3] = {
        {"0", "-1", "illegal_value"},
        {"0", "0", "0"},
        {"-5", "0", "1"},
        {"-8", ".5", "illegal_value"},
        {"-2", "3.00", "-8"},
        {"2", "-2", ".25"},
        {"9", "153", "overflow"},
        {"9", "-135", "0"},
        {"9", "-153", "0"},
        {".00005", "30", "0"},
        {".00005", "-30", "overflow"},
        {"27", ".3333333333333333333", "3"},
        {"10", "999.5", "overflow"},
        {"10", "-999.5", "0"},
        {"-1", "9E145", "1"},
        {"-1", "9223372036854775807", "-1"},
        {"2", "9E145", "overflow"},
        {".5", "9E145", "0"},
        {"1.000000000000000001", "1E18", "2.718281828459045234"},
    };
    for (const auto& [x, y, wanted] : table) {
        INFO(x << " ** " << y);
        CHECK(outcome(mv::detail::power, number(x), number(y)) == wanted);
    }
}

TEST_CASE("MVBasic reads text as numbers and as truth") {
    struct row {
        std::string text;
        std::string_view by_default;
        std::string_view in_pick;
        bool true_by_default;
        bool true_in_pick;
    };
    const std::string zeros(10'000, '0');
    const row table[] = {
        {"", "0", "0", false, false},
        {"-0.0", "0", "0", false, false},
        {"+007.50", "7.5", "7.5", true, true},
        {"1.E2", "100", "100", true, true},
        {"12 crates", "12", "0", true, true},
        {"word", "0", "0", false, true},
        {" 4", "0", "0", false, true},
        {"-+-3", "3", "0", true, true},
        {".", "0", "0", false, true},
        {"-", "0", "0", false, true},
        {"2E+", "2", "0", true, true},
        {"1.2.3", "1.2", "0", true, true},
        {"1E999", "overflow", "overflow", true, true},
        {"1E-999", "0", "0", false, false},
        {"0E1" + zeros, "0", "0", false, false},
        {"1E1" + zeros, "overflow", "overflow", true, true},
        {"." + zeros + "7E10001", "7", "7", true, true},
    };
    const mv::options pick{.emulation = mv::emulation::pick};
    for (const row& entry : table) {
        INFO(entry.text.substr(0, 20));
        CHECK(outcome(number, entry.text) == entry.by_default);
        CHECK(outcome(mv::detail::to_number, pick, entry.text) == entry.in_pick);
        CHECK(mv::detail::is_true({}, entry.text) == entry.true_by_default);
        CHECK(mv::detail::is_true(pick, entry.text) == entry.true_in_pick);
    }
    CHECK(mv::detail::compare_values({}, "10", "9") > 0);
    CHECK(mv::detail::compare_values({}, "10", "9 kg") < 0);
    CHECK(mv::detail::compare_values({}, "1E999", "9") < 0);
    CHECK(mv::detail::compare_values({}, decimal(0), "") > 0);
}
