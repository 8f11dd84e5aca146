#pragma once

#include <dialex/dsl/fused/row.hpp>
#include <dialex/dsl/inlined_evaluator.hpp>
#include <dialex/dsl/row_access.hpp>
#include <dialex/rows/sink.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/values/value.hpp>

#include <cstddef>
#include <cstdint>
#include <exception>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>

namespace dialex::detail {

/// Runs a typed expression on one row, which an Access reads, and gives a result that owns its
/// text. If it `MayFuse`, that is by the fast plan, and by the plan itself where that gives up.
template <class Source, class Access, bool MayFuse = Access::reads_members>
class typed_runner {
    using plan = typed_plan<Source>;
    using captures = typename Source::captures;

public:
    /// In its static type.
    [[nodiscard, DIALEX_DETAIL_INLINE]] static constexpr auto result(const captures& held,
                                                                     Access row) {
        if constexpr (plan::data.outline.result.types.size() != 1) {
            return result<sink::value>(held, row);
        } else {
            return run<plan_ending<Source, sink::value, true>, static_reading>(held, row);
        }
    }

    template <sink Sink>
    [[nodiscard, DIALEX_DETAIL_INLINE]] static constexpr auto result(const captures& held,
                                                                     Access row) {
        return run<plan_ending<Source, Sink>, sink_reading<Sink>>(held, row);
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
        if constexpr (byte_string<T>) {
            return std::basic_string<typename decltype(bytes_in(held))::value_type>(bytes_in(held));
        } else {
            return held;
        }
    }

    // A reading takes the result from an evaluator, while its text lives.

    struct static_reading {
        template <class Done>
        [[DIALEX_DETAIL_INLINE]] static constexpr auto of(Done& done) {
            constexpr const alternatives& form = plan::data.outline.result;
            constexpr data_type type = *form.types;
            if constexpr (form[type].present == always) {
                return owned(done.template get<type>());
            } else if constexpr (is_optional_by_pointers_alone()) {
                if (!done.template has<type>()) {
                    fail(error_kind::illegal_value,
                         "a null pointer in the expression makes its result NULL");
                }
                return owned(done.template get<type>());
            } else {
                return done.template has<type>() ? std::optional(owned(done.template get<type>()))
                                                 : std::nullopt;
            }
        }
    };

    template <sink Sink>
    struct sink_reading {
        template <class Done, std::size_t Index = 0>
        [[DIALEX_DETAIL_INLINE]] static constexpr auto of(Done& done) {
            constexpr type_set types = plan::data.outline.tail(Sink).result.types;
            constexpr auto type = static_cast<data_type>(Index);
            if constexpr (Sink != sink::value) {
                return owned(done.template get<*types>());
            } else if constexpr (Index == scalar_type_count) {
                return result_of<Sink>();
            } else if constexpr (!types.has(type)) {
                return of<Done, Index + 1>(done);
            } else {
                return done.template has<type>() ? value(done.template get<type>())
                                                 : of<Done, Index + 1>(done);
            }
        }
    };

    template <class Ending>
    static constexpr bool fuses() noexcept {
        if constexpr (MayFuse) {
            return gains_by_row<Ending>();
        } else {
            return false;
        }
    }

    template <class Ending, class Reading>
    [[nodiscard, DIALEX_DETAIL_INLINE]] static constexpr auto run(const captures& held,
                                                                  Access row) {
        if constexpr (!fuses<Ending>()) {
            return run_plan<Ending, Reading>(held, row);
        } else if (std::is_constant_evaluated()) {
            return run_plan_apart<Ending, Reading>(held, row);
        } else {
            return run_fused<Ending, Reading>(held, row);
        }
    }

    template <class Ending, class Reading>
    [[nodiscard, DIALEX_DETAIL_INLINE]] static auto run_fused(const captures& held, Access row) {
        using code = fused_code<Ending, engine_kind::inlined_row>;
        if constexpr (code::view.needs_workspace()) {
            char text[inline_text];
            workspace space(text, Source::options.limits);
            space.inherit(code::data.spared);
            fused_row<code, Access> running{{row, held, &space}};
            if (succeeds(running)) [[likely]] {
                return Reading::of(running);
            }
        } else if (fused_row<code, Access> running{{row, held, nullptr}}; succeeds(running))
            [[likely]] {
            return Reading::of(running);
        }
        return run_plan_apart<Ending, Reading>(held, row);
    }

    template <class Code>
    [[DIALEX_DETAIL_INLINE]] static bool succeeds(fused_row<Code, Access>& running) {
        if constexpr (Code::view.may_raise()) {
            try {
                return running.run();
            } catch (const std::exception&) {
                return false;
            }
        } else {
            return running.run();
        }
    }

    template <class Ending, class Reading>
    [[nodiscard, DIALEX_DETAIL_COLD, DIALEX_DETAIL_NOINLINE]] static constexpr auto
    run_plan_apart(const captures& held, Access row) {
        return run_plan<Ending, Reading>(held, row);
    }

    template <class Ending, class Reading>
    [[nodiscard, DIALEX_DETAIL_INLINE]] static constexpr auto run_plan(const captures& held,
                                                                       Access row) {
        if constexpr (plan::needs_workspace(0, Ending::outline.body_end, Access::may_build_text) ||
                      plan::needs_workspace(Ending::tail.begin, Ending::tail.end,
                                            Access::may_build_text)) {
            char text[inline_text];
            workspace space(text, Source::options.limits);
            return run_steps<Ending, Reading>({{row, held, &space}});
        } else {
            return run_steps<Ending, Reading>({{row, held, nullptr}});
        }
    }

    template <class Ending, class Reading>
    [[DIALEX_DETAIL_INLINE]] static constexpr auto
    run_steps(inlined_evaluator<Source, Access>&& running) {
        if constexpr (Source::text.empty()) {
            running.template run<0, Ending::outline.body_end>();
            running.template run<Ending::tail.begin, Ending::tail.end>();
        } else {
            try {
                running.template run<0, Ending::outline.body_end>();
                running.template run<Ending::tail.begin, Ending::tail.end>();
            } catch (error& fault) {
                fault.set_range(running.current.range());
                throw;
            }
        }
        inlined_result<Ending, inlined_evaluator<Source, Access>> done{running};
        return Reading::of(done);
    }
};

} // namespace dialex::detail
