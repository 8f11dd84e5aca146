#pragma once

#include "helpers/agreement.hpp"
#include "helpers/catch.hpp"

#include <dialex/dsl/compile.hpp>
#include <dialex/engine/compile.hpp>
#include <dialex/rows/members.hpp>

#include <boost/hana/adapt_struct.hpp>

#include <cmath>
#include <cstddef>
#include <limits>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

/// Compares an expression written with C++ operators with the same one as run-time text.
/// Each typed expression is slow to build, so its type is erased at once.
namespace typed {

/// Two fields of each type, then for some a third that can be NULL.
struct row {
    double a, b;
    std::optional<double> an;
    std::string s, t;
    std::optional<std::string> sn;
    bool p, q;
    std::optional<bool> pn;
    dialex::calendar_date d, e;
    dialex::timestamp m, k;
    dialex::time_of_day h, g;
    int whole;
    /// Ignores case, and has no declared type.
    std::string loose;
};

} // namespace typed

BOOST_HANA_ADAPT_STRUCT(typed::row, a, b, an, s, t, sn, p, q, pn, d, e, m, k, h, g, whole, loose);

template <>
inline constexpr std::array<dialex::member_details, 1> dialex::details_of<typed::row>{
    {{.member = "loose", .traits = {.case_insensitive = true, .untyped = true}}}};

namespace typed {

namespace fields {
inline constexpr auto a = dialex::field<"a">;
inline constexpr auto b = dialex::field<"b">;
inline constexpr auto an = dialex::field<"an">;
inline constexpr auto s = dialex::field<"s">;
inline constexpr auto t = dialex::field<"t">;
inline constexpr auto sn = dialex::field<"sn">;
inline constexpr auto p = dialex::field<"p">;
inline constexpr auto q = dialex::field<"q">;
inline constexpr auto pn = dialex::field<"pn">;
inline constexpr auto d = dialex::field<"d">;
inline constexpr auto e = dialex::field<"e">;
inline constexpr auto m = dialex::field<"m">;
inline constexpr auto k = dialex::field<"k">;
inline constexpr auto h = dialex::field<"h">;
inline constexpr auto g = dialex::field<"g">;
inline constexpr auto whole = dialex::field<"whole">;
inline constexpr auto loose = dialex::field<"loose">;
} // namespace fields

/// Each value meets itself and both its neighbours in the other field of its type.
inline std::vector<row> awkward_rows(const std::vector<std::string>& texts) {
    using date = dialex::calendar_date;
    using bounds = std::numeric_limits<double>;
    const double numbers[]{
        2, 0, -0.0, -8, 0.5, 3, -1, 1.005, 1e300, bounds::infinity(), bounds::quiet_NaN()};
    const date dates[]{{},
                       date::from_parts(1, 1, 1),
                       date::from_parts(2020, 2, 29),
                       date::from_parts(2021, 1, 3),
                       date::from_parts(9999, 12, 31)};
    const dialex::time_of_day times[]{{0}, {1}, {45'296'789}, {86'399'999}};
    const auto pick = [](const auto& list, std::size_t i) { return list[i % std::size(list)]; };
    const auto moment = [&](std::size_t i) {
        return pick(dates, i).empty() ? dialex::timestamp{}
                                      : dialex::timestamp{pick(dates, i), pick(times, i)};
    };
    std::vector<row> rows;
    for (std::size_t round = 0; round < 3; ++round) {
        for (std::size_t n = 1; n <= texts.size(); ++n) {
            const std::size_t i = n + 7 * round * texts.size();
            const std::size_t j = i + round - 1;
            const auto sometimes = [&](auto held) {
                return rows.size() % 3 == 0 ? std::nullopt : std::optional(held);
            };
            rows.push_back({pick(numbers, i), pick(numbers, j), sometimes(pick(numbers, j)),
                            pick(texts, i), pick(texts, j), sometimes(pick(texts, j)), i % 2 == 0,
                            j % 2 == 0, sometimes(i % 4 < 2), pick(dates, i), pick(dates, j),
                            moment(i), moment(j), pick(times, i), pick(times, j),
                            static_cast<int>(rows.size() % 7) - 2, pick(texts, j)});
        }
    }
    return rows;
}

struct fixed_environment : dialex::environment {
    [[nodiscard]] dialex::timestamp utc_time() const override { return {{2458856}, {1'000}}; }
    [[nodiscard]] dialex::timestamp local_time() const override {
        return {{2458855}, {82'801'000}};
    }
    [[nodiscard]] std::uint64_t random_bits() const override { return 0x9E3779B97F4A7C15; }
};
inline const fixed_environment fixed;

template <class T>
dialex::value to_value(const T& result) {
    return result;
}
template <class T>
dialex::value to_value(const std::optional<T>& result) {
    return result ? dialex::value(*result) : dialex::value();
}

/// A typed result as run-time text gives it: the C++ type of raw bytes is that of text, MVBasic's 1
/// and 0 may be a bool, and Micromine's NIL is NaN.
inline dialex::value as_parsed(const dialex::value& result, dialex::data_type type, bool has_nil) {
    using dialex::data_type;
    if (type == data_type::raw && result.type() == data_type::text) {
        return dialex::raw_view{result.get<std::string_view>()};
    }
    if (type == data_type::decimal && result.type() == data_type::logical) {
        return result.get<bool>() ? 1 : 0;
    }
    return has_nil && result.holds<double>() && std::isnan(result.get<double>()) ? dialex::value()
                                                                                 : result;
}

enum class call : std::uint8_t { value, test, number, text };

template <class Program, call Call>
dialex::value erased_call(const void* erased, const row& given) {
    const Program& program = *static_cast<const Program*>(erased);
    if constexpr (Call == call::value) {
        return to_value(program(given));
    } else if constexpr (Call == call::test) {
        return program.test(given);
    } else if constexpr (Call == call::number) {
        return program.number(given);
    } else {
        return program.text(given);
    }
}

struct erased_program {
    const void* program;
    dialex::value (*run)(const void*, const row&);
    dialex::data_type type;
};

/// The value to the bit, or the kind and words of the error. The DSL has no text, so no range.
template <class Call>
std::string placeless_outcome(Call run) {
    const auto got = dialex::attempt(run);
    return got ? helpers::show(*got)
               : "failed, " + std::string(name_of(got.error().kind())) + ": " + got.error().what();
}

/// The first difference between the typed program and each evaluator of the parsed one, or "".
inline std::string difference(erased_program typed, const dialex::program<row>& parsed, call how,
                              const std::vector<row>& rows, bool has_nil) {
    using parsed_program = dialex::program<row>;
    const auto run_parsed = how == call::value    ? erased_call<parsed_program, call::value>
                            : how == call::test   ? erased_call<parsed_program, call::test>
                            : how == call::number ? erased_call<parsed_program, call::number>
                                                  : erased_call<parsed_program, call::text>;
    bool has_values = false;
    for (std::size_t i = 0; i < rows.size(); ++i) {
        std::string got = placeless_outcome([&] {
            const dialex::value result = typed.run(typed.program, rows[i]);
            return how == call::value ? as_parsed(result, typed.type, has_nil) : result;
        });
        const std::string wanted = placeless_outcome([&] { return run_parsed(&parsed, rows[i]); });
        // In a std::string or a bool, NIL is as `text` and `test` give it.
        const bool is_plain_nil =
            has_nil && how == call::value && wanted == helpers::show(dialex::value()) &&
            got == helpers::show(typed.type == dialex::data_type::text      ? dialex::value("")
                                 : typed.type == dialex::data_type::logical ? dialex::value(false)
                                                                            : dialex::value());
        if (got != wanted && !is_plain_nil) {
            return got.append(" instead of ")
                .append(wanted)
                .append(" in row ")
                .append(std::to_string(i));
        }
        has_values = has_values || !got.starts_with("failed");
    }
    if (how != call::value) {
        return {};
    }
    return typed.type != parsed.result_type() ? "the result types differ"
           : has_values
               ? helpers::disagreement(helpers::executable_of(parsed), helpers::source_of(rows))
               : "every row fails";
}

inline void expect_no_difference(std::string_view text, const std::string& found) {
    INFO(text << ": " << found);
    CHECK(found.empty());
}

/// "adv::if_(p, 1, 2)" becomes "if(p, 1, 2)".
inline std::string as_dialect_text(std::string source) {
    for (const std::string_view cpp : {"adv::", "mm::", "mv::", "_("}) {
        for (std::size_t at = source.find(cpp); at != std::string::npos; at = source.find(cpp)) {
            source.replace(at, cpp.size(), cpp.ends_with('(') ? "(" : "");
        }
    }
    return source;
}

/// The two arguments of `agree`, for an expression that C++ and the dialect spell alike.
#define ALIKE(...) (__VA_ARGS__), typed::as_dialect_text(#__VA_ARGS__)

template <class Policy, typename Policy::options Options = typename Policy::options{}>
class paths {
public:
    explicit paths(const std::vector<std::string>& texts) : rows_(awkward_rows(texts)) {}

    /// Checks the results, and any of the other calls that are named.
    template <call... Others, class Expression>
    void agree(const Expression& written, const std::string& text) {
        const auto program = dialex::compile<Policy, row, Options>(written);
        using type = decltype(program);
        check({&program, erased_call<type, call::value>, program.result_type()}, text, call::value);
        (check({&program, erased_call<type, Others>, program.result_type()}, text, Others), ...);
    }

    /// The comparisons that C++ and every dialect spell alike, and `!=`.
    template <class X, class Y>
    void compare(X x, Y y, const std::string& left, const std::string& right) {
        agree(x != y, left + " != " + right);
        agree(x < y, left + " < " + right);
        agree(x <= y, left + " <= " + right);
        agree(x > y, left + " > " + right);
        agree(x >= y, left + " >= " + right);
    }

    template <class X, class Y>
    void compute(X x, Y y, const std::string& left, const std::string& right) {
        agree(x + y, left + " + " + right);
        agree(x - y, left + " - " + right);
        agree(x * y, left + " * " + right);
        agree(x / y, left + " / " + right);
    }

    /// Also checks that it prints as `text`.
    template <class Expression>
    void prints(const Expression& written, const std::string& text) {
        const std::string printed = dialex::compile<Policy, row, Options>(written).to_string();
        expect_no_difference(text, printed == text ? "" : printed);
        agree(written, text);
    }

    template <class Expression>
    void refuse(const Expression& /*written*/, const std::string& text) {
        static_assert(!dialex::valid_expression<Policy, row, Expression, Options>);
        expect_type_error(text);
    }

    template <dialex::fixed_string Text>
    void refuse() {
        static_assert(!dialex::valid_literal<Policy, row, Text, Options>);
        expect_type_error(std::string(Text.view()));
    }

    /// The dialect's functions that no text given to `agree` began with.
    [[nodiscard]] std::string functions_left_out() const {
        std::string names;
        for (const auto& rule : dialex::detail::rule_table_of<Policy>.all()) {
            if (rule.is_function() && !called_.contains(std::string(rule.name))) {
                names.append(rule.name).append(" ");
            }
        }
        return names;
    }

private:
    void check(erased_program typed, const std::string& text, call how) {
        std::string name = text.substr(0, text.find('('));
        for (char& c : name) {
            c = dialex::detail::to_upper(c);
        }
        called_.insert(name);
        const auto parsed =
            dialex::attempt([&] { return dialex::compile<Policy, row>(text, Options); });
        expect_no_difference(text, parsed ? difference(typed, *parsed, how, rows_,
                                                       Policy::language::name == "Micromine")
                                          : parsed.error().what());
    }

    /// Micromine raises it only when the operator is reached.
    void expect_type_error(const std::string& text) const {
        const std::string got =
            helpers::outcome([&] { return dialex::compile<Policy, row>(text, Options)(rows_[1]); });
        expect_no_difference(text, got.starts_with("type at") ? "" : got);
    }

    std::vector<row> rows_;
    std::set<std::string> called_;
};

} // namespace typed
