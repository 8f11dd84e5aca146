#pragma once

#include <dialex/dsl/define.hpp>
#include <dialex/mvbasic/arrays/elements.hpp>
#include <dialex/mvbasic/codes/conversion_code.hpp>
#include <dialex/mvbasic/codes/format.hpp>
#include <dialex/mvbasic/options.hpp>
#include <dialex/mvbasic/text/pieces.hpp>

#include <string_view>

namespace dialex::mvbasic {
namespace detail {

template <class Code>
using code_writer = void (Code::*)(builder&, context, std::string_view) const;

template <class Code>
constexpr std::string_view apply_code(context ctx, std::string_view text, std::string_view code,
                                      code_writer<Code> write) {
    builder out(ctx, text.size() + 24);
    (Code(code).*write)(out, ctx, text);
    return out.finish();
}

/// A code that computes with a number sees every digit of it, whatever the PRECISION.
template <class Code>
constexpr std::string_view apply_code(context ctx, decimal number, std::string_view code,
                                      code_writer<Code> write) {
    const Code parsed(code);
    const decimal_text text(parsed.computes() ? number : shown(ctx, number));
    builder out(ctx, text.view().size() + 24);
    (parsed.*write)(out, ctx, text.view());
    return out.finish();
}

/// The overload of a function that applies its code to one text or one number.
template <auto Write, class Value>
struct code_applied {
    constexpr std::string_view operator()(context ctx, Value value, std::string_view code) const {
        return apply_code(ctx, value, code, Write);
    }
};

template <fixed_string Name, auto Write, rule_traits Traits = rule_traits{}>
constexpr auto define_conversion() noexcept {
    return define<Name, Traits>(code_applied<Write, std::string_view>{},
                                code_applied<Write, decimal>{});
}

/// A mask is walked again for each element, so the length of the code counts as work.
template <class Code>
constexpr std::string_view apply_code_to_each(context ctx, std::string_view array,
                                              std::string_view code, code_writer<Code> write) {
    const Code parsed(code);
    auto& work = workspace_of(ctx);
    return map_elements(ctx, array, [&](builder& out, std::string_view element) {
        work.spend(code.size());
        (parsed.*write)(out, ctx, element);
    });
}

} // namespace detail

/// A stored value as people read it, by a conversion code such as "D2/", "MTS" or "MD2,".
inline constexpr auto oconv =
    detail::define_conversion<"OCONV", &detail::conversion_code::write_output>();

/// A written value in its stored form. A date without a year is in the present one.
inline constexpr auto iconv =
    detail::define_conversion<"ICONV", &detail::conversion_code::write_input,
                              effect::reads_clock>();

/// The value rounded, masked and justified by a format such as "10R2,".
inline constexpr auto fmt = detail::define_conversion<"FMT", &detail::text_format::write>();

/// OCONV of each element.
inline constexpr auto oconvs =
    define<"OCONVS">([](context ctx, std::string_view array, std::string_view code) {
        return detail::apply_code_to_each(ctx, array, code, &detail::conversion_code::write_output);
    });

/// ICONV of each element.
inline constexpr auto iconvs = define<"ICONVS", effect::reads_clock>(
    [](context ctx, std::string_view array, std::string_view code) {
        return detail::apply_code_to_each(ctx, array, code, &detail::conversion_code::write_input);
    });

/// FMT of each element.
inline constexpr auto fmts =
    define<"FMTS">([](context ctx, std::string_view array, std::string_view format) {
        return detail::apply_code_to_each(ctx, array, format, &detail::text_format::write);
    });

namespace detail {
using conversion_functions = rules<oconv, iconv, fmt, oconvs, iconvs, fmts>;
}

} // namespace dialex::mvbasic
