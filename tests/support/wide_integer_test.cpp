#include "helpers/catch.hpp"

#include <dialex/support/platform/wide_integer.hpp>

#include <boost/multiprecision/cpp_int.hpp>

#include <cstdint>
#include <random>

namespace {

using boost::multiprecision::cpp_int;
using dialex::detail::wide_integer;

static_assert((wide_integer<false>(1) << 127) / 3 % 1000 == 242);
static_assert(wide_integer<true>(-7) / 2 == -3 && wide_integer<true>(-7) % 2 == -1);
static_assert(wide_integer<true>(-0x1p64) == -wide_integer<true>(UINT64_MAX) - 1);
static_assert(wide_integer<true>(-2.9) == -2 && static_cast<bool>(wide_integer<false>(1) << 64));

template <bool Signed>
cpp_int exact(wide_integer<Signed> n) {
    const wide_integer<false> bits(n);
    const cpp_int whole =
        (cpp_int(static_cast<std::uint64_t>(bits >> 64)) << 64) + static_cast<std::uint64_t>(bits);
    return Signed && (whole >> 127) != 0 ? cpp_int(whole - (cpp_int(1) << 128)) : whole;
}

/// Of any size, and often with long runs of ones or zeros, where carries go wrong.
template <bool Signed>
wide_integer<Signed> drawn(std::mt19937_64& random) {
    const auto word = [&] {
        const std::uint64_t run = ~std::uint64_t{0} << random() % 64;
        const std::uint64_t choices[]{random(), random(), run, ~run};
        return wide_integer<false>(choices[random() % 4]);
    };
    const wide_integer<Signed> size((word() << 64 | word()) >> random() % 128);
    return Signed && random() % 2 == 0 ? -size : size;
}

template <bool Signed>
void check_wide_arithmetic() {
    std::mt19937_64 random(15);
    const cpp_int all = cpp_int(1) << 128;
    for (int round = 0; round < 2000; ++round) {
        const auto a = drawn<Signed>(random);
        const auto b = drawn<Signed>(random);
        const cpp_int x = exact(a);
        const cpp_int y = exact(b);
        const auto count = static_cast<unsigned>(random() % 128);
        const auto wraps_to = [&](const cpp_int& wanted, wide_integer<Signed> got) {
            return (wanted - exact(got)) % all == 0;
        };
        bool agree = wraps_to(x + y, a + b) && wraps_to(x - y, a - b) && wraps_to(x * y, a * b) &&
                     wraps_to(x * (cpp_int(1) << count), a << count) && (a < b) == (x < y) &&
                     (y == 0 || (wraps_to(x / y, a / b) && wraps_to(x % y, a % b)));
        if constexpr (!Signed) {
            agree = agree && exact(a >> count) == x >> count;
        }
        if (!agree) {
            FAIL(x.str() << " and " << y.str() << ", shifted by " << count);
        }
    }
    SUCCEED();
}

} // namespace

TEST_CASE("the fallback for 128-bit integers is exact") {
    check_wide_arithmetic<false>();
    check_wide_arithmetic<true>();
}
