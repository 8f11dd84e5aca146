#include "helpers/catch.hpp"

#include <dialex/advantage/dsl.hpp>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <iomanip>
#include <optional>
#include <sstream>
#include <unordered_set>
#include <vector>

namespace {

using dialex::calendar_date;
using dialex::decimal;
using dialex::value;

constexpr calendar_date some_day = calendar_date::from_parts(2020, 1, 7);

template <class T>
std::string kind_of_getting(const value& held) {
    const auto got = dialex::attempt([&] { return held.get<T>(); });
    return got ? "none" : std::string(name_of(got.error().kind()));
}

} // namespace

TEST_CASE("the value types print") {
    std::ostringstream out;
    out << value("a") << ' ' << value() << ' ' << value(true) << ' ' << value(1e6) << ' '
        << value(0.1F) << ' ' << value(1e300) << ' ' << value(UINT64_MAX) << ' '
        << decimal::from_parts(15, -1) << ' ' << some_day << ' ' << dialex::time_of_day{61'001}
        << ' ' << dialex::timestamp{some_day, {1}} << std::setw(3) << value(7);
    CHECK(out.str() == "a NULL true 1000000 0.1 1e+300 18446744073709551615 1.5 2020-01-07 "
                       "00:01:01.001 2020-01-07T00:00:00.001  7");
}

TEST_CASE("values have a total order that agrees with == and with their hash") {
    const std::vector<value> rising{{},
                                    false,
                                    true,
                                    -HUGE_VAL,
                                    INT64_MIN,
                                    INT64_MIN + 1,
                                    -1,
                                    0.5,
                                    2,
                                    1e300,
                                    std::nan(""),
                                    "",
                                    "a",
                                    "\xFF",
                                    dialex::raw_view{"a"},
                                    calendar_date{},
                                    some_day};
    for (std::size_t i = 0; i < rising.size(); ++i) {
        for (std::size_t j = 0; j < rising.size(); ++j) {
            INFO(i << " and " << j);
            CHECK((rising[i] < rising[j]) == (i < j));
        }
    }
    CHECK(value(std::nan("")) != value(std::nan("")));
    CHECK(
        std::unordered_set<value>{2, 2.0, decimal::from_parts(20, -1), "2", 0.0, -0.0, {}}.size() ==
        4);
    CHECK(std::unordered_set<decimal>{200, decimal::from_parts(2, 2), -200, 0,
                                      decimal::from_parts(0, 5)}
              .size() == 3);
    CHECK(std::unordered_set<calendar_date>{some_day, some_day, {}}.size() == 2);
    CHECK(std::unordered_set<dialex::timestamp>{{some_day, {1}}, {some_day, {2}}}.size() == 2);
}

TEST_CASE("a value is made from any member type, and gives it back") {
    using namespace std::chrono;
    enum class level : std::uint8_t { low, high };
    const char unended[2]{'a', 'b'};
    CHECK(value(unended).get<std::string>() == "ab");
    CHECK(value(sys_days{2020y / 1 / 7}) == some_day);
    CHECK(value(some_day).get<year_month_day>() == 2020y / 1 / 7);
    CHECK(value(std::optional<double>()).is_null());
    CHECK(value().get<std::optional<int>>() == std::nullopt);
    CHECK(value(level::high).get<level>() == level::high);
    CHECK(value(std::vector{1, 2}) == "1\xFD"
                                      "2");
    CHECK(value(0.3F).get<float>() == 0.3F);
    CHECK(value(UINT64_MAX).get<std::uint64_t>() == UINT64_MAX);
    CHECK(value(INT64_MIN).get<std::int64_t>() == INT64_MIN);
    CHECK(value(3.0).get<int>() == 3);

    CHECK(kind_of_getting<int>(1.5) == "illegal_value");
    CHECK(kind_of_getting<std::uint8_t>(256) == "illegal_value");
    CHECK(kind_of_getting<int>("1") == "type");
    CHECK(kind_of_getting<std::string>(1) == "type");
}
