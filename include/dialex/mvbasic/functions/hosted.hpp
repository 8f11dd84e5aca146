#pragma once

#include <dialex/dsl/define.hpp>
#include <dialex/mvbasic/arrays/dynamic_array.hpp>
#include <dialex/mvbasic/arrays/elements.hpp>
#include <dialex/mvbasic/checker.hpp>
#include <dialex/mvbasic/host.hpp>
#include <dialex/mvbasic/words.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/syntax/diagnostic.hpp>
#include <dialex/values/error.hpp>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

/// The functions that reach the host's files and functions.
namespace dialex::mvbasic {
namespace detail {

inline std::int64_t field_number_in(const options& settings, std::string_view file,
                                    std::string_view field) {
    const std::optional<decimal> number = numeric_value(settings, field);
    if (number && *number >= -1) {
        return to_count(*number);
    }
    if (const std::optional<int> named = settings.files->field_number(file, field)) {
        return *named;
    }
    fail(error_kind::illegal_value,
         (words() << "the file " << quoted{file} << " has no field " << quoted{field}
                  << "; to use a name's value as the field, put the name in parentheses")
             .view());
}

inline std::string_view translated(context ctx, std::string_view file, std::string_view keys,
                                   std::string_view field, std::string_view code) {
    const options& settings = ctx.options();
    if (settings.files == nullptr) {
        fail(error_kind::illegal_value,
             (words() << "there is no file " << quoted{file} << ": the host supplies none").view());
    }
    const char if_absent = code.size() == 1 ? to_upper(code.front()) : '\0';
    if (if_absent != 'X' && if_absent != 'C' && if_absent != 'V') {
        fail(error_kind::illegal_value,
             (words() << "the code for a missing item is X, C or V, not " << quoted{code}).view());
    }
    const std::int64_t number = field_number_in(settings, file, field);
    return map_elements(ctx, keys, [&](builder& out, std::string_view key) {
        const std::optional<std::string> item = settings.files->item(file, key);
        workspace_of(ctx).spend(file.size() + (item ? item->size() : 0));
        if (item) {
            const std::string_view fetched = number == 0 ? key
                                             : number < 0
                                                 ? *item
                                                 : pieces_from(*item, {&field_mark, 1}, number, 1);
            for (const char c : fetched) {
                out.append(lowered(c));
            }
        } else if (if_absent == 'C') {
            out.append(key);
        } else if (if_absent == 'V' && !key.empty() && settings.notices != nullptr) {
            settings.notices->notice(
                notice_kind::missing_item,
                (words() << "the file " << quoted{file} << " has no item " << quoted{key}).view());
        }
    });
}

inline constexpr auto translation = [](context ctx, std::string_view file, std::string_view keys,
                                       std::string_view field, std::string_view code) {
    return translated(ctx, file, keys, field, code);
};

/// In statements, a variable that is "" stands for its own name, as a bare name does elsewhere.
[[DIALEX_DETAIL_COLD]] constexpr operand with_bare_names(checker& dialect, const callee& called,
                                                         operands arguments) {
    lowering& steps = dialect.steps;
    steps.take(arguments);
    for (std::size_t i = 0; i < arguments.size(); ++i) {
        const std::string_view name = dialect.variable_name(arguments[i]);
        if (!name.empty() && takes_bare_text(called.name, i)) {
            arguments[i] =
                steps.merge(dialect.is_empty(arguments[i]), {data_type::text, steps.text(name)},
                            steps.load_exact(arguments[i]));
        }
    }
    return dialect.call_own(called, arguments);
}

[[DIALEX_DETAIL_COLD]] constexpr operand call_by_name(checker& dialect, const callee& /*called*/,
                                                      operands arguments) {
    const step_id name = dialect.steps.take(arguments[0])[data_type::text].value;
    if (arguments[0].types != data_type::text || !dialect.steps.is_constant(name)) {
        dialect.report(error_kind::syntax) << "SUBR takes the name of a function, in quotes";
        return {};
    }
    const call_form form{dialect.steps.constant<std::string_view>(name)};
    if (!dialect.request().hosts.find(form).host) {
        dialect.report(error_kind::unknown_name)
            << "SUBR calls the host's functions, and " << quoted{form.name} << " is not one";
        return {};
    }
    const operands passed = arguments.subspan(1);
    const callee found = dialect.find_function(form, passed.size(), {});
    return dialect.request().fault->failed
               ? operand()
               : dialect.function(choose_packing(found, passed), {}, passed);
}

} // namespace detail

/// `TRANS(file, keys, field, code)`: a field of another file's item, for each key.
inline constexpr auto trans =
    detail::define_form<"TRANS", detail::with_bare_names, effect::any>(detail::translation);
inline constexpr auto xlate =
    detail::define_form<"XLATE", detail::with_bare_names, effect::any>(detail::translation);

/// `SUBR("name", arguments...)`: the host's function of that name.
inline constexpr auto subr =
    detail::define_form<"SUBR", detail::call_by_name, detail::special_form(1, detail::any_count)>();

namespace detail {
using hosted_functions = rules<trans, xlate, subr>;
} // namespace detail

} // namespace dialex::mvbasic
