#pragma once

#include <dialex/dsl/define.hpp>
#include <dialex/mvbasic/arrays/elements.hpp>
#include <dialex/mvbasic/functions/math.hpp>
#include <dialex/mvbasic/functions/searches.hpp>
#include <dialex/mvbasic/functions/text.hpp>
#include <dialex/mvbasic/numbers.hpp>
#include <dialex/mvbasic/options.hpp>
#include <dialex/mvbasic/text/pieces.hpp>
#include <dialex/values/decimal.hpp>

#include <cstdint>
#include <string_view>

/// Functions that apply a scalar one to each element of an array, and keep its marks.
namespace dialex::mvbasic {

/// NOT of each element.
inline constexpr auto nots = define<"NOTS", detail::marked(detail::computes_with_elements)>(
    [](context ctx, std::string_view array) {
        return detail::map_elements(ctx, array, [=](detail::builder& out, std::string_view text) {
            detail::write_truth(out, !detail::is_true(ctx.options(), text));
        });
    });

/// NUM of each element.
inline constexpr auto nums = define<"NUMS">([](context ctx, std::string_view array) {
    return detail::map_elements(ctx, array, [=](detail::builder& out, std::string_view text) {
        detail::write_truth(out, detail::passes_num(ctx.options(), text));
    });
});

/// LEN of each element.
inline constexpr auto lens = define<"LENS">([](context ctx, std::string_view array) {
    return detail::map_elements(ctx, array, [=](detail::builder& out, std::string_view text) {
        detail::write_number(out, ctx, text.size());
    });
});

/// TRIM of each element.
inline constexpr auto trims = define<"TRIMS">([](context ctx, std::string_view array) {
    return detail::map_elements(ctx, array, [](detail::builder& out, std::string_view text) {
        detail::write_squeezed(out, text, ' ', true);
    });
});

/// COUNT in each element.
inline constexpr auto counts =
    define<"COUNTS">([](context ctx, std::string_view array, std::string_view sought) {
        return detail::map_elements(ctx, array, [=](detail::builder& out, std::string_view text) {
            detail::write_number(out, ctx, detail::occurrences(text, sought));
        });
    });

/// FIELD of each element.
inline constexpr auto fields =
    define<"FIELDS">([](context ctx, std::string_view array, std::string_view delimiter,
                        decimal nth, decimal how_many = 1) {
        const std::int64_t first = detail::to_count(nth);
        const std::int64_t taken = detail::to_count(how_many);
        return detail::map_elements(ctx, array, [=](detail::builder& out, std::string_view text) {
            out.append(detail::pieces_from(text, delimiter, first, taken));
        });
    });

/// `[start,length]` of each element, whatever REAL.SUBSTR says.
inline constexpr auto substrings =
    define<"SUBSTRINGS">([](context ctx, std::string_view array, decimal start, decimal length) {
        const std::int64_t first = detail::to_count(start);
        const std::int64_t taken = detail::to_count(length);
        return detail::map_elements(ctx, array, [=](detail::builder& out, std::string_view text) {
            out.append(detail::bytes_from(text, first, taken));
        });
    });

namespace detail {
using elementwise_functions = rules<nots, nums, lens, trims, counts, fields, substrings>;
}

} // namespace dialex::mvbasic
