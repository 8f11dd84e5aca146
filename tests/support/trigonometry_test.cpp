#include "helpers/catch.hpp"

#include <dialex/support/trigonometry.hpp>

#include <cmath>

namespace {

using namespace dialex::detail;
constexpr angle_unit degrees = angle_unit::degrees;

static_assert(sine(30, degrees) == 0.5 && cosine(-420, degrees) == 0.5);
static_assert(tangent(135, degrees) == -1 && arc_tangent(-1, -1, degrees) == -135);
static_assert(arc_sine(0.5, degrees) == 30 && arc_cosine(-1) == 3.141592653589793);
static_assert(sine(5e-324) == 5e-324 && cosine(0) == 1);
// No double is nearer to a multiple of a right angle.
static_assert(cosine(0x1.6ac5b262ca1ffp+849) == -4.687165924254628e-19);

bool is_neighbour(double got, double wanted) {
    return got == wanted || std::nextafter(got, wanted) == wanted;
}

} // namespace

TEST_CASE("the circular functions are within a last place of the C library's, at every size") {
    int wrong = 0;
    for (int exponent = -1074; exponent < 1024; ++exponent) {
        const double x = std::ldexp(exponent % 2 == 0 ? 1.2345678912345 : -1.87654321987, exponent);
        const double side = exponent / 1074.0;
        const bool right =
            is_neighbour(sine(x), std::sin(x)) && is_neighbour(cosine(x), std::cos(x)) &&
            is_neighbour(tangent(x), std::tan(x)) && is_neighbour(arc_tangent(x), std::atan(x)) &&
            is_neighbour(arc_sine(side), std::asin(side)) &&
            is_neighbour(arc_cosine(side), std::acos(side)) &&
            is_neighbour(arc_tangent(side, -0.3), std::atan2(side, -0.3));
        wrong += right ? 0 : 1;
    }
    CHECK(wrong == 0);
}

TEST_CASE("the circular functions give NaN outside their domains, and zero without a sign") {
    for (const double none : {sine(HUGE_VAL), cosine(not_a_number), tangent(270, degrees),
                              arc_sine(1.01), arc_cosine(not_a_number), arc_tangent(1, HUGE_VAL)}) {
        CHECK(std::isnan(none));
    }
    for (const double zero :
         {sine(-180, degrees), cosine(90, degrees), tangent(-0.0), arc_sine(-0.0)}) {
        CHECK((zero == 0 && !std::signbit(zero)));
    }
}
