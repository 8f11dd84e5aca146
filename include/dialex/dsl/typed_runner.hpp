#pragma once

#include <dialex/dsl/inlined_evaluator.hpp>
#include <dialex/dsl/row_access.hpp>
#include <dialex/rows/sink.hpp>
#include <dialex/values/value.hpp>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace dialex::detail {

/// Runs a typed expression on one row, which an Access reads, and gives a result that owns its
/// text.
template <class Source, class Access>
class typed_runner {
    using evaluator = inlined_evaluator<Source, Access>;
    using plan = typed_plan<Source>;
    using captures = typename Source::captures;

public:
    /// In its static type.
    [[nodiscard, gnu::always_inline]] static constexpr auto result(const captures& held,
                                                                   Access row) {
        constexpr const alternatives& form = plan::data.outline.result;
        if constexpr (form.types.size() != 1) {
            return result<sink::value>(held, row);
        } else {
            return run<sink::value, false>(held, row, [](const evaluator& done) {
                constexpr alternative only = form[*form.types];
                if constexpr (only.present == always) {
                    return owned(done.template get<only.value>());
                } else if constexpr (is_optional_by_pointers_alone()) {
                    if (!done.template get<only.present>()) {
                        fail(error_kind::illegal_value,
                             "a null pointer in the expression makes its result NULL");
                    }
                    return owned(done.template get<only.value>());
                } else {
                    return done.template get<only.present>()
                               ? std::optional(owned(done.template get<only.value>()))
                               : std::nullopt;
                }
            });
        }
    }

    template <sink Sink>
    [[nodiscard, gnu::always_inline]] static constexpr auto result(const captures& held,
                                                                   Access row) {
        return run<Sink>(held, row, [](const evaluator& done) {
            if constexpr (Sink == sink::value) {
                return any_value(done);
            } else {
                constexpr const alternatives& form = plan::data.outline.tail(Sink).result;
                return owned(done.template get<form[*form.types].value>());
            }
        });
    }

private:
    /// Enough that ordinary texts never reach the heap.
    static constexpr std::size_t inline_text = 1024;

    /// A `const char*` is so seldom null that it does not make the result a std::optional.
    static constexpr bool is_optional_by_pointers_alone() noexcept {
        if constexpr (std::same_as<typename Source::without_nulls, Source>) {
            return false;
        } else {
            return typed_plan<typename Source::without_nulls>::data.outline.result.defined ==
                   always;
        }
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
        if constexpr (Index == scalar_type_count) {
            return {};
        } else {
            constexpr alternative held = plan::data.outline.tail(sink::value).result.by_type[Index];
            return done.template get<held.present>() ? value(done.template get<held.value>())
                                                     : any_value<Index + 1>(done);
        }
    }

    /// Runs the body and the sink's tail, and lets `read` take the result while its text lives.
    template <sink Sink, bool WithTail = true, class Read>
    [[nodiscard, gnu::always_inline]] static constexpr auto run(const captures& held, Access row,
                                                                Read read) {
        constexpr std::uint32_t begin = plan::data.outline.tail(Sink).begin;
        constexpr std::uint32_t end = WithTail ? plan::data.outline.tail(Sink).end : begin;
        if constexpr (plan::needs_workspace(0, plan::data.outline.body_end,
                                            Access::may_build_text) ||
                      plan::needs_workspace(begin, end, Access::may_build_text)) {
            char text[inline_text];
            workspace space(text, Source::options.limits);
            return run_steps<begin, end>({row, held, &space}, read);
        } else {
            return run_steps<begin, end>({row, held, nullptr}, read);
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
};

} // namespace dialex::detail
