#pragma once

#include <dialex/dsl/define.hpp>
#include <dialex/mvbasic/arrays/elements.hpp>
#include <dialex/mvbasic/functions/math.hpp>
#include <dialex/mvbasic/functions/searches.hpp>
#include <dialex/mvbasic/functions/text.hpp>
#include <dialex/mvbasic/functions/trimming.hpp>
#include <dialex/mvbasic/numbers.hpp>
#include <dialex/mvbasic/options.hpp>
#include <dialex/mvbasic/text/pieces.hpp>
#include <dialex/values/decimal.hpp>

#include <concepts>
#include <cstdint>
#include <string_view>

/// Functions that apply a scalar one to each element of an array, and keep its marks.
namespace dialex::mvbasic {
namespace detail {

/// Puts each element through a function of one text or one number.
template <auto Scalar>
struct of_each {
    constexpr std::string_view operator()(context ctx, std::string_view array) const {
        return map_elements(ctx, array, [=](builder& out, std::string_view text) {
            if constexpr (std::invocable<decltype(Scalar), decimal>) {
                write(out, ctx, Scalar(element_number(ctx.options(), text)));
            } else {
                write(out, ctx, Scalar(text));
            }
        });
    }

private:
    static constexpr void write(builder& out, context ctx, decimal number) {
        write_number(out, ctx, number);
    }
    static constexpr void write(builder& out, context /*ctx*/, std::string_view text) {
        out.append(text);
    }
};

constexpr std::string_view without_front_blanks(std::string_view text) noexcept {
    return without_leading(text);
}
constexpr std::string_view without_back_blanks(std::string_view text) noexcept {
    return without_trailing(text);
}

} // namespace detail

/// ABS, NEG, CHAR, SEQ, TRIMF and TRIMB of each element.
inline constexpr auto abss = define<"ABSS", detail::marked(detail::computes_with_elements)>(
    detail::of_each<detail::decimal_magnitude>{});
inline constexpr auto negs = define<"NEGS", detail::marked(detail::computes_with_elements)>(
    detail::of_each<detail::decimal_negation>{});
inline constexpr auto chars = define<"CHARS", detail::marked(detail::computes_with_elements)>(
    detail::of_each<detail::byte_with_code>{});
inline constexpr auto seqs = define<"SEQS">(detail::of_each<detail::first_code_of>{});
inline constexpr auto trimfs = define<"TRIMFS">(detail::of_each<detail::without_front_blanks>{});
inline constexpr auto trimbs = define<"TRIMBS">(detail::of_each<detail::without_back_blanks>{});

/// SPACE of each element.
inline constexpr auto spaces = define<"SPACES", detail::marked(detail::computes_with_elements)>(
    [](context ctx, std::string_view array) {
        return detail::map_elements(ctx, array, [=](detail::builder& out, std::string_view text) {
            out.append(detail::size_of(detail::element_number(ctx.options(), text)), ' ');
        });
    });

/// STR of each element.
inline constexpr auto strs = define<"STRS">([](context ctx, std::string_view array, decimal n) {
    return detail::map_elements(ctx, array, [=](detail::builder& out, std::string_view text) {
        out.append(detail::repeat_bytes(ctx, text, detail::size_of(n)));
    });
});

/// INDEX in each element.
inline constexpr auto indexs =
    define<"INDEXS">([](context ctx, std::string_view array, std::string_view sought, decimal nth) {
        return detail::map_elements(ctx, array, [=](detail::builder& out, std::string_view text) {
            detail::write_number(out, ctx, detail::position_of_nth(text, sought, nth));
        });
    });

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
        detail::write_trimmed(out, text);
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
using elementwise_functions = rules<abss, negs, chars, seqs, trimfs, trimbs, spaces, strs, indexs,
                                    nots, nums, lens, trims, counts, fields, substrings>;
}

} // namespace dialex::mvbasic
