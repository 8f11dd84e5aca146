#pragma once

#include "helpers/agreement.hpp"
#include "helpers/cases.hpp"
#include "helpers/typed_paths.hpp"

#include <boost/hana/accessors.hpp>
#include <boost/hana/for_each.hpp>

#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

/// Compiles the texts of cases as literals.
namespace typed {

/// Each is false if the member cannot hold the value.
template <class T>
bool assign(T& member, const dialex::value& given) {
    using stored = dialex::detail::scalar_of<dialex::detail::reader_of<T>::described.type>;
    if (given.holds<stored>()) {
        member = given.get<stored>();
    }
    return given.holds<stored>();
}
template <class T>
bool assign(std::optional<T>& member, const dialex::value& given) {
    return given.is_null() || assign(member.emplace(), given);
}

/// Nothing if the case has a variable that the struct lacks.
template <class Row>
std::optional<Row> row_of(const helpers::expression_case& given) {
    Row made{};
    std::size_t assigned = 0;
    boost::hana::for_each(boost::hana::accessors<Row>(), [&](auto member) {
        for (std::size_t i = 0; i < given.row.size(); ++i) {
            if (given.fields.fields()[i].name == boost::hana::first(member).c_str() &&
                assign(boost::hana::second(member)(made), given.row[i])) {
                ++assigned;
            }
        }
    });
    return assigned == given.row.size() ? std::optional(made) : std::nullopt;
}

inline bool meets(const helpers::expression_case& given, const dialex::result<dialex::value>& got) {
    if (!got || !given.error.empty()) {
        return !got && name_of(got.error().kind()) == given.error;
    }
    if (got->holds<double>() && given.expected.holds<double>()) {
        const double wanted = given.expected.get<double>();
        return std::abs(got->get<double>() - wanted) <= 1e-12 * std::abs(wanted);
    }
    return *got == given.expected;
}

/// `Dialect` has the `policy`, a `row` for the cases' variables, and `applies(case, options)`.
template <class Dialect,
          typename Dialect::policy::options Options = typename Dialect::policy::options{}>
class literals {
    using policy = typename Dialect::policy;
    using row_type = typename Dialect::row;
    using runner = dialex::value (*)(const row_type&);

public:
    /// Each text must be that of a case with these options.
    template <dialex::fixed_string... Texts>
    static void meet_their_cases() {
        (check(Texts.view(), runner_of<Texts>()), ...);
    }

private:
    /// An MVBasic case holds what PRINT shows.
    template <class Program>
    static dialex::value result_of(const Program& program, const row_type& given) {
        if constexpr (policy::language::name == "MVBasic") {
            return program.text(given);
        } else {
            return as_parsed(to_value(program(given)), program.result_type(),
                             policy::language::name == "Micromine");
        }
    }

    /// Null for a text that would stop the build.
    template <dialex::fixed_string Text>
    static runner runner_of() {
        if constexpr (dialex::valid_literal<policy, row_type, Text, Options>) {
            return [](const row_type& given) {
                return result_of(dialex::compile<policy, row_type, Text, Options>(), given);
            };
        } else {
            return nullptr;
        }
    }

    static std::string difference(const helpers::expression_case& given, const row_type& values,
                                  runner run) {
        const auto parsed =
            dialex::attempt([&] { return dialex::compile<policy, row_type>(given.text, Options); });
        if (run == nullptr) {
            const bool refused = !given.error.empty() && (!parsed || given.error == "type");
            return refused ? "" : "only the literal is refused";
        }
        const std::string got = helpers::outcome([&] { return run(values); });
        const std::string wanted = helpers::outcome([&] { return result_of(*parsed, values); });
        if (got != wanted) {
            return got + " instead of " + wanted;
        }
        return meets(given, dialex::attempt([&] { return run(values); }))
                   ? ""
                   : got + " fails " + given.id;
    }

    static void check(std::string_view text, runner run) {
        bool found = false;
        for (const helpers::expression_case& given : helpers::all_cases()) {
            if (given.text != text || !Dialect::applies(given, Options)) {
                continue;
            }
            if (const std::optional<row_type> values = row_of<row_type>(given)) {
                expect_no_difference(text, difference(given, *values, run));
                found = true;
            }
        }
        expect_no_difference(text, found ? "" : "there is no such case");
    }
};

} // namespace typed
