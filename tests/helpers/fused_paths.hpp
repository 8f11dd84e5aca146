#pragma once

#include "helpers/agreement.hpp"
#include "helpers/catch.hpp"
#include "helpers/sample_table.hpp"

#include <dialex/dsl/compile.hpp>

#include <functional>
#include <string>
#include <vector>

/// Holds a typed expression's fused code, by rows and by blocks on each instruction set, to what
/// the interpreter says of the same text.
namespace fused {

using dialex::detail::instruction_set;
using helpers::sample;
using outcomes = std::vector<std::string>;

/// A typed filter or number, with its type erased at once, since each is slow to build.
struct subject {
    std::string text;
    bool is_filter = false;
    bool has_places = true;
    std::function<dialex::value(const sample&)> one;
    /// Gives how many rows the blocks settled.
    std::function<std::size_t(const helpers::table&, bool by_column, instruction_set,
                              std::vector<std::size_t>& kept, double* numbers,
                              dialex::detail::handler_ref on_error)>
        all;
};

template <bool IsFilter, class Source>
subject erase(const dialex::typed_program<Source>& program, std::string text) {
    namespace detail = dialex::detail;
    const auto one = [program](const sample& row) -> dialex::value {
        if constexpr (IsFilter) {
            return program.test(row);
        } else {
            return program.number(row);
        }
    };
    const auto all = [program](const helpers::table& data, bool by_column, instruction_set set,
                               std::vector<std::size_t>& kept, double* numbers,
                               detail::handler_ref on_error) {
        const auto run = [&](auto lanes) {
            const auto bulk = bulk_of(program, lanes, data.rows.size(), set);
            if constexpr (IsFilter) {
                return bulk.filter(kept, on_error);
            } else {
                return bulk.template evaluate<double>(numbers, on_error);
            }
        };
        return by_column ? run(detail::column_lanes{views_of(data.by_column).data()})
                         : run(detail::struct_lanes<sample>{data.rows.data()});
    };
    return {std::move(text), IsFilter, !Source::text.empty(), one, all};
}

void check(const subject& typed, const dialex::program<sample>& parsed);

template <class Policy, typename Policy::options Options = typename Policy::options{}>
struct paths {
    template <dialex::fixed_string Text, bool IsFilter = false>
    static void number(const auto&... extensions) {
        dialex::functions hosted;
        (hosted.add(extensions), ...);
        check(erase<IsFilter>(dialex::compile<Policy, sample, Text, Options>(extensions...),
                              std::string(Text.view())),
              dialex::compile<Policy, sample>(Text.view(), Options, hosted));
    }

    template <dialex::fixed_string Text>
    static void filter(const auto&... extensions) {
        number<Text, true>(extensions...);
    }

    /// With C++ operators.
    template <bool IsFilter>
    static void written(const auto& expression) {
        const auto program = dialex::compile<Policy, sample, Options>(expression);
        check(erase<IsFilter>(program, program.to_string()),
              dialex::compile<Policy, sample>(program.to_string(), Options));
    }
};

} // namespace fused
