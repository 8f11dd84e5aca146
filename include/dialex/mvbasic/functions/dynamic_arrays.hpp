#pragma once

#include <dialex/dsl/define.hpp>
#include <dialex/mvbasic/arrays/dynamic_array.hpp>
#include <dialex/mvbasic/arrays/marks.hpp>
#include <dialex/mvbasic/options.hpp>
#include <dialex/mvbasic/shortcuts/texts.hpp>
#include <dialex/support/text.hpp>
#include <dialex/values/decimal.hpp>
#include <dialex/values/evaluation/text_builder.hpp>

#include <string_view>

namespace dialex::mvbasic {
namespace detail {

using array_edit = std::string_view (*)(context, std::string_view, const address&,
                                        std::string_view);

/// A function that takes an array, one to three indexes, and then the new element.
template <fixed_string Name, array_edit Edit>
constexpr auto define_edit() noexcept {
    return define<Name>(
        [](context ctx, std::string_view array, decimal f, std::string_view content) {
            return Edit(ctx, array, {f, 0, 0}, content);
        },
        [](context ctx, std::string_view array, decimal f, decimal v, std::string_view content) {
            return Edit(ctx, array, {f, v, 0}, content);
        },
        [](context ctx, std::string_view array, decimal f, decimal v, decimal s,
           std::string_view content) {
            return Edit(ctx, array, {f, v, s}, content);
        });
}

} // namespace detail

/// The element at field f, value v and subvalue s, or "".
inline constexpr auto extract =
    define<"EXTRACT">(detail::with_avx512<detail::text_forms::elements>(detail::extraction));

/// The array with one element replaced, or created. A negative index makes a new last element.
inline constexpr auto replace = detail::define_edit<"REPLACE", detail::with_replaced>();

/// The array with a new element before the addressed one.
inline constexpr auto insert = detail::define_edit<"INSERT", detail::with_inserted>();

/// The array without one element and its mark.
inline constexpr auto delete_ = define<"DELETE">(
    [](context ctx, std::string_view array, decimal f, decimal v = 0, decimal s = 0) {
        return detail::with_deleted(ctx, array, {f, v, s});
    });

/// Each mark one level higher: values become fields.
inline constexpr auto raise = define<"RAISE">([](context ctx, std::string_view array) {
    return detail::map_bytes(ctx, array, [](char c) {
        return static_cast<char>(c + (detail::is_any_mark(c) && c != item_mark ? 1 : 0));
    });
});

/// Each mark one level lower: fields become values.
inline constexpr auto lower = define<"LOWER">([](context ctx, std::string_view array) {
    return detail::map_bytes(ctx, array, [](char c) { return detail::lowered(c); });
});

namespace detail {
using dynamic_array_functions = rules<extract, replace, insert, delete_, raise, lower>;
}

} // namespace dialex::mvbasic
