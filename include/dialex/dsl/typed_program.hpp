#pragma once

#include <dialex/core/row_loops.hpp>
#include <dialex/core/value.hpp>
#include <dialex/dsl/inlined_evaluator.hpp>
#include <dialex/dsl/spelling.hpp>

#include <concepts>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

namespace dialex {

/// An expression that the C++ compiler has checked, and inlines. `compile` makes one; its template
/// argument is internal. It is immutable, and has the calls of `program`.
template <class Source>
class typed_program {
    using evaluator = detail::inlined_evaluator<Source>;
    using plan = detail::typed_plan<Source>;
    using sink = detail::sink;

public:
    using row_type = typename Source::row;

    constexpr explicit typed_program(typename Source::captures captures)
        : captures_(std::move(captures)) {}

    /// The result in its static type: bool, double, decimal, std::string (raw bytes too) or a
    /// calendar type. That is in a std::optional where it can be NULL, and a `value` where the
    /// type varies by row. Micromine's NIL is NaN.
    [[nodiscard, gnu::always_inline]] constexpr auto operator()(const row_type& row) const {
        constexpr const detail::alternatives& result = plan::data.outline.result;
        if constexpr (result.types.size() != 1) {
            return run<sink::value>(row, [](const evaluator& done) { return any_value(done); });
        } else {
            return run<sink::value, false>(row, [](const evaluator& done) {
                constexpr detail::alternative only = result[*result.types];
                if constexpr (only.present == detail::always) {
                    return owned(done.template get<only.value>());
                } else {
                    return done.template get<only.present>()
                               ? std::optional(owned(done.template get<only.value>()))
                               : std::nullopt;
                }
            });
        }
    }

    /// Stops the build if the expression can never be a filter.
    static constexpr void check_filter() noexcept {
        static_assert(
            plan::data.outline.filter_refusal == detail::never,
            "dialex: this expression cannot be a filter: it is not logical, or it is an index key");
    }

    [[nodiscard, gnu::always_inline]] constexpr bool test(const row_type& row) const {
        check_filter();
        return converted<sink::test, data_type::logical>(row);
    }

    [[nodiscard, gnu::always_inline]] constexpr double number(const row_type& row) const {
        return converted<sink::number, data_type::number>(row);
    }

    [[nodiscard]] constexpr auto text(const row_type& row) const {
        return converted<sink::text, data_type::text>(row);
    }

    template <error_handler Handler = detail::stop_at_first_error>
    [[nodiscard]] constexpr std::vector<std::size_t> filter(std::span<const row_type> rows,
                                                            Handler on_error = {}) const {
        return detail::filter_each_row(
            rows.size(), [&](std::size_t i) { return test(rows[i]); }, on_error);
    }

    template <error_handler Handler = detail::stop_at_first_error>
    constexpr void evaluate(std::span<const row_type> rows, std::span<double> out,
                            Handler on_error = {}) const {
        detail::check_output_size(rows.size(), out.size());
        detail::fill_each_row(
            rows.size(), out.data(), [&](std::size_t i) { return number(rows[i]); }, on_error);
    }

    [[nodiscard]] std::vector<std::string> fields() const {
        std::vector<std::string> names;
        for (const std::size_t index : field_indexes()) {
            names.emplace_back(detail::fields_of<row_type>.data()[index].name);
        }
        return names;
    }

    [[nodiscard]] std::vector<std::size_t> field_indexes() const {
        return used_fields(std::make_index_sequence<plan::data.field_count>{});
    }

    [[nodiscard]] static constexpr data_type result_type() noexcept {
        return std::integral_constant<data_type,
                                      plan::data.outline.tail(sink::value).result.type()>::value;
    }

    [[nodiscard]] std::string to_string() const { return detail::print_typed<Source>(captures_); }

    [[nodiscard]] std::string output_name() const {
        detail::diagnostic none;
        return std::string(Source::syntax(none).output_name);
    }

private:
    /// Enough that ordinary texts never reach the heap.
    static constexpr std::size_t inline_text = 1024;

    template <std::size_t... I>
    static std::vector<std::size_t> used_fields(std::index_sequence<I...> /*all*/) {
        return {std::integral_constant<std::size_t, plan::data.fields[I]>::value...};
    }

    template <class T>
    static constexpr auto owned(T held) {
        if constexpr (std::same_as<T, std::string_view>) {
            return std::basic_string<typename T::value_type>(held);
        } else if constexpr (std::same_as<T, raw_view>) {
            return owned(held.bytes);
        } else {
            return held;
        }
    }

    template <std::size_t Index = 0>
    static value any_value(const evaluator& done) {
        if constexpr (Index == detail::scalar_type_count) {
            return {};
        } else {
            constexpr detail::alternative held =
                plan::data.outline.tail(sink::value).result.by_type[Index];
            return done.template get<held.present>() ? value(done.template get<held.value>())
                                                     : any_value<Index + 1>(done);
        }
    }

    template <sink Sink, data_type Type>
    [[nodiscard, gnu::always_inline]] constexpr auto converted(const row_type& row) const {
        return run<Sink>(row, [](const evaluator& done) {
            return owned(done.template get<plan::data.outline.tail(Sink).result[Type].value>());
        });
    }

    /// Runs the body and the sink's tail, and lets `read` take the result while its text lives.
    template <sink Sink, bool WithTail = true, class Read>
    [[nodiscard, gnu::always_inline]] constexpr auto run(const row_type& row, Read read) const {
        constexpr std::uint32_t begin = plan::data.outline.tail(Sink).begin;
        constexpr std::uint32_t end = WithTail ? plan::data.outline.tail(Sink).end : begin;
        if constexpr (plan::needs_workspace(0, plan::data.outline.body_end) ||
                      plan::needs_workspace(begin, end)) {
            char text[inline_text];
            detail::workspace space(text, Source::options.limits);
            return run_steps<begin, end>({row, captures_, &space}, read);
        } else {
            return run_steps<begin, end>({row, captures_, nullptr}, read);
        }
    }

    template <std::uint32_t Begin, std::uint32_t End, class Read>
    [[gnu::always_inline]] static constexpr auto run_steps(evaluator&& running, Read read) {
        if constexpr (Source::text.empty()) {
            running.template run<0, plan::data.outline.body_end>();
            running.template run<Begin, End>();
        } else {
            try {
                running.template run<0, plan::data.outline.body_end>();
                running.template run<Begin, End>();
            } catch (error& fault) {
                fault.set_range(running.current.range());
                throw;
            }
        }
        return read(running);
    }

    [[no_unique_address]] typename Source::captures captures_;
};

} // namespace dialex
