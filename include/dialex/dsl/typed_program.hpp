#pragma once

#include <dialex/dsl/spelling.hpp>
#include <dialex/dsl/typed_bulk.hpp>
#include <dialex/dsl/typed_runner.hpp>
#include <dialex/rows/columns.hpp>
#include <dialex/rows/ranges.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/values/value.hpp>

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace dialex {

namespace detail {
template <class Source>
class typed_executable;
} // namespace detail

/// An expression that the C++ compiler has checked, and inlines. `compile` makes one; its template
/// argument is internal. It is immutable, and has the calls of `program`.
template <class Source>
class typed_program {
    using plan = detail::typed_plan<Source>;
    using sink = detail::sink;

public:
    using row_type = typename Source::row;

    constexpr explicit typed_program(typename Source::captures captures)
        : captures_(std::move(captures)) {}

    /// The result in its static type: bool, double, decimal, std::string (raw bytes too) or a
    /// calendar type. That is a `value` where the type varies by row, and Micromine's NIL is NaN.
    /// Where it can be NULL it is in a std::optional, which C++ takes for true even if it holds
    /// false: for a filter, use `test` or `predicate`.
    [[nodiscard, DIALEX_DETAIL_INLINE]] constexpr auto operator()(const row_type& row) const {
        using access = detail::struct_access<row_type>;
        return detail::typed_runner<Source, access>::result(captures_, access{row});
    }

    /// Stops the build if the expression can never be a filter.
    static constexpr void check_filter() noexcept {
        static_assert(
            plan::data.outline.filter_refusal == detail::never,
            "dialex: this expression cannot be a filter: it is not logical, or it is an index key");
    }

    [[nodiscard, DIALEX_DETAIL_INLINE]] constexpr bool test(const row_type& row) const {
        check_filter();
        return result<sink::test>(row);
    }

    [[nodiscard, DIALEX_DETAIL_INLINE]] constexpr double number(const row_type& row) const {
        return result<sink::number>(row);
    }

    [[nodiscard]] constexpr auto text(const row_type& row) const { return result<sink::text>(row); }

    [[nodiscard]] constexpr auto predicate() const {
        check_filter();
        return detail::row_predicate<typed_program>(*this);
    }

    template <error_handler Handler = detail::stop_at_first_error,
              rows_of<row_type> Rows = std::span<const row_type>>
    [[nodiscard]] constexpr std::vector<std::size_t> filter(Rows&& rows,
                                                            Handler on_error = {}) const {
        check_filter();
        std::vector<std::size_t> kept;
        const auto keep_all = [&](const auto& all) { all.filter(kept, on_error); };
        const auto keep_if_true = [&](const row_type& row, std::size_t index) {
            if (result<sink::test>(row)) {
                kept.push_back(index);
            }
        };
        run(std::forward<Rows>(rows), SIZE_MAX, keep_all, keep_if_true, on_error);
        return kept;
    }

    template <error_handler Handler = detail::stop_at_first_error,
              rows_of<row_type> Rows = std::span<const row_type>,
              result_range Out = std::span<double>>
    constexpr void evaluate(Rows&& rows, Out&& out, Handler on_error = {}) const {
        auto&& results = detail::as_output(std::forward<Out>(out));
        using element = detail::output_type<decltype(results)>;
        constexpr sink wanted = detail::sink_for<element>;
        if constexpr (wanted == sink::test) {
            check_filter();
        }
        auto on_failure = detail::filling_in(results, on_error);
        run(
            std::forward<Rows>(rows), results.size(),
            [&](const auto& all) { all.template evaluate<element>(results, on_error); },
            [&](const row_type& row, std::size_t index) { results[index] = result<wanted>(row); },
            on_failure);
    }

    [[nodiscard]] std::vector<std::string> fields() const {
        std::vector<std::string> names;
        for (const std::size_t index : field_indexes()) {
            names.emplace_back(detail::fields_of<row_type>.data()[index].name);
        }
        return names;
    }

    [[nodiscard]] std::vector<std::size_t> field_indexes() const {
        return {plan::fields.begin(), plan::fields.end()};
    }

    [[nodiscard]] static constexpr data_type result_type() noexcept {
        return std::integral_constant<data_type,
                                      plan::data.outline.tail(sink::value).result.type()>::value;
    }

    [[nodiscard]] std::vector<warning> warnings() const {
        return detail::warnings_among(plan::steps(), plan::texts.chars);
    }

    [[nodiscard]] std::string to_string() const { return detail::print_typed<Source>(captures_); }

    [[nodiscard]] std::string output_name() const {
        detail::diagnostic none;
        return std::string(Source::syntax(none).output_name);
    }

    /// For the evaluators.
    template <class Lanes>
    friend detail::typed_bulk<Source, Lanes> bulk_of(const typed_program& program, Lanes rows,
                                                     std::size_t count,
                                                     detail::instruction_set set) noexcept {
        return {program.captures_, rows, count, set};
    }

private:
    friend class detail::typed_executable<Source>;

    template <sink Sink>
    [[nodiscard, DIALEX_DETAIL_INLINE]] constexpr auto result(const row_type& row) const {
        using access = detail::struct_access<row_type>;
        return detail::typed_runner<Source, access>::template result<Sink>(captures_, access{row});
    }

    /// Calls `run_all` with the `typed_bulk` of rows that lie in arrays, and `run_one` for each of
    /// any others. There may be `most`.
    template <class Rows, class RunAll, class RunOne, class Handler>
    constexpr void run(Rows&& rows, std::size_t most, const RunAll& run_all,
                       [[maybe_unused]] const RunOne& run_one,
                       [[maybe_unused]] Handler& on_error) const {
        if constexpr (std::same_as<std::remove_cvref_t<Rows>, columns>) {
            detail::check_output_size(rows.size(), most);
            for (const std::size_t index : field_indexes()) {
                detail::check_bound(views_of(rows), rows.schema(), index,
                                    detail::fields_of<row_type>.data()[index]);
            }
            run_all(bulk_of(*this, detail::column_lanes{views_of(rows).data()}, rows.size(),
                            detail::best_instruction_set()));
        } else if constexpr (detail::row_span<Rows, row_type>) {
            const std::span<const row_type> all = std::forward<Rows>(rows);
            if (std::is_constant_evaluated()) {
                detail::for_each_row<row_type>(all, most, run_one, on_error);
            } else {
                detail::check_output_size(all.size(), most);
                run_all(bulk_of(*this, detail::struct_lanes<row_type>{all.data()}, all.size(),
                                detail::best_instruction_set()));
            }
        } else {
            detail::for_each_row<row_type>(std::forward<Rows>(rows), most, run_one, on_error);
        }
    }

    [[no_unique_address]] typename Source::captures captures_;
};

} // namespace dialex
