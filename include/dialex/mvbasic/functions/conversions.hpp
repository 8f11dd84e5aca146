#pragma once

#include <dialex/dsl/define.hpp>
#include <dialex/mvbasic/arrays/elements.hpp>
#include <dialex/mvbasic/checker.hpp>
#include <dialex/mvbasic/codes/conversion_code.hpp>
#include <dialex/mvbasic/codes/format.hpp>
#include <dialex/mvbasic/options.hpp>
#include <dialex/mvbasic/shortcuts/codes.hpp>
#include <dialex/mvbasic/text/pieces.hpp>
#include <dialex/support/platform.hpp>

#include <concepts>
#include <cstddef>
#include <span>
#include <string_view>
#include <utility>
#include <variant>

/// Each of these may read the clock: a date without a year is in the present one, and the code DI
/// reads dates on output too.
namespace dialex::mvbasic {
namespace detail {

/// What OCONV, ICONV and FMT have in common. `Code` is their second argument, parsed.
template <class Code, direction Way, fixed_string StatusRule>
struct conversion {
    struct of_text {
        constexpr std::string_view operator()(context ctx, std::string_view text,
                                              std::string_view code) const {
            return apply(ctx, text, Code(code));
        }
    };

    /// A code that computes with a number sees every digit of it, whatever the PRECISION.
    struct of_number {
        constexpr std::string_view operator()(context ctx, decimal number,
                                              std::string_view code) const {
            const Code parsed(code);
            return apply(ctx, decimal_text(parsed.computes() ? number : shown(ctx, number)).view(),
                         parsed);
        }
    };

    /// A mask is walked again for each element, so the length of the code counts as work.
    struct of_elements {
        constexpr std::string_view operator()(context ctx, std::string_view array,
                                              std::string_view code) const {
            const Code parsed(code);
            return map_elements(ctx, array, [&](builder& out, std::string_view element) {
                workspace_of(ctx).spend(code.size());
                parsed.write(out, ctx, element, Way);
            });
        }
    };

    struct note_status {
        constexpr bool operator()(context ctx, std::string_view text, std::string_view code) const {
            builder out(ctx);
            workspace_of(ctx).traces[status_trace] =
                static_cast<std::size_t>(Code(code).write(out, ctx, text, Way));
            return out.finish().empty();
        }
    };

    static constexpr auto status_rule = define<StatusRule, effect::any>(note_status{});

    [[DIALEX_DETAIL_COLD]] static constexpr stand_in shortcut(rewriter& out, stand_in_kind wanted,
                                                              std::span<const value_id> in) {
        constexpr bool is_format = std::same_as<Code, text_format>;
        if (wanted != stand_in_kind::result) {
            return by_case_code(out, wanted, in);
        }
        return Way == direction::input
                   ? constant_date(out, in)
                   : by_quick_code(out, is_format ? "(quick FMT)" : "(quick OCONV)", is_format, in);
    }

    /// Warns of a literal code that would change nothing.
    [[DIALEX_DETAIL_COLD]] static constexpr operand checked(checker& dialect, const callee& called,
                                                            operands arguments) {
        const node& last = dialect.request().syntax->nodes[dialect.node_index() - 1];
        const auto* const code = std::get_if<leaf_form>(&last.form);
        if (code != nullptr && code->kind == leaf_kind::text && !Code(code->text).is_known(Way)) {
            const place call = std::exchange(dialect.steps.where, last.where);
            dialect.steps.warn((words()
                                << called.name << " does not know "
                                << (std::same_as<Code, text_format> ? "the format " : "the code ")
                                << quoted{code->text} << ", and so changes nothing")
                                   .view());
            dialect.steps.where = call;
        }
        return dialect.call_own(called, arguments);
    }

    [[DIALEX_DETAIL_COLD]] static constexpr operand
    with_status(checker& dialect, const callee& called, operands arguments) {
        const operand made = checked(dialect, called, arguments);
        if (dialect.calls_any(reads_status)) {
            dialect.call(dialect.steps.rule(StatusRule.view()), arguments);
        }
        return made;
    }

private:
    static constexpr std::string_view apply(context ctx, std::string_view text, const Code& code) {
        builder out(ctx, text.size() + 24);
        code.write(out, ctx, text, Way);
        return out.finish();
    }
};

using output_conversion = conversion<conversion_code, direction::output, "(status of OCONV)">;
using input_conversion = conversion<conversion_code, direction::input, "(status of ICONV)">;
using formatting = conversion<text_format, direction::output, "(status of FMT)">;

template <fixed_string Name, class Conversion, rule_traits Traits = rule_traits{}>
constexpr auto define_conversion() noexcept {
    return define_form<Name, Conversion::with_status, Traits>(
        with_shortcut<Conversion::shortcut>(typename Conversion::of_text{}),
        with_shortcut<Conversion::shortcut>(typename Conversion::of_number{}));
}

template <fixed_string Name, class Conversion>
constexpr auto define_quick_conversion() noexcept {
    return define<Name>(quick_conversion<typename Conversion::of_text, std::string_view>{},
                        quick_conversion<typename Conversion::of_number, decimal>{});
}

template <fixed_string Name, class Conversion, rule_traits Traits = rule_traits{}>
constexpr auto define_conversions() noexcept {
    return define_form<Name, Conversion::checked, Traits>(typename Conversion::of_elements{});
}

} // namespace detail

/// A stored value as people read it, by a conversion code such as "D2/", "MTS" or "MD2,".
inline constexpr auto oconv =
    detail::define_conversion<"OCONV", detail::output_conversion, effect::reads_clock>();

/// A written value in its stored form.
inline constexpr auto iconv =
    detail::define_conversion<"ICONV", detail::input_conversion, effect::reads_clock>();

/// The value rounded, masked and justified by a format such as "10R2,".
inline constexpr auto fmt =
    detail::define_conversion<"FMT", detail::formatting, effect::reads_clock>();

/// Those three, of each element.
inline constexpr auto oconvs =
    detail::define_conversions<"OCONVS", detail::output_conversion, effect::reads_clock>();
inline constexpr auto iconvs =
    detail::define_conversions<"ICONVS", detail::input_conversion, effect::reads_clock>();
inline constexpr auto fmts =
    detail::define_conversions<"FMTS", detail::formatting, effect::reads_clock>();

/// How the last OCONV, ICONV or FMT went: 0 well, 1 with bad data, 2 with a bad code.
inline constexpr auto status = define<"STATUS", detail::marked(detail::reads_status, effect::any)>(
    detail::trace_reader<detail::status_trace>{});

namespace detail {
inline constexpr auto quick_oconv = define_quick_conversion<"(quick OCONV)", output_conversion>();
inline constexpr auto quick_fmt = define_quick_conversion<"(quick FMT)", formatting>();

using conversion_functions =
    rules<oconv, iconv, fmt, oconvs, iconvs, fmts, status, output_conversion::status_rule,
          input_conversion::status_rule, formatting::status_rule, code_preparation,
          coded_number_rule, quick_oconv, quick_fmt>;
} // namespace detail

} // namespace dialex::mvbasic
