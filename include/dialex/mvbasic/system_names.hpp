#pragma once

#include <dialex/check/name_index.hpp>
#include <dialex/mvbasic/arrays/marks.hpp>
#include <dialex/mvbasic/options.hpp>
#include <dialex/support/platform.hpp>
#include <dialex/support/text.hpp>

#include <cstddef>
#include <string_view>

/// The names that start with `@`.
namespace dialex::mvbasic::detail {

template <class Entry, std::size_t Count>
constexpr const Entry* find_named(const Entry (&entries)[Count], std::string_view name) noexcept {
    for (const Entry& known : entries) {
        if (equal_ignoring_case(known.name, name)) {
            return &known;
        }
    }
    return nullptr;
}

struct named_mark {
    std::string_view name;
    char mark;
};

inline constexpr named_mark named_marks[]{
    {"@IM", item_mark},     {"@FM", field_mark},     {"@AM", field_mark}, {"@VM", value_mark},
    {"@SM", subvalue_mark}, {"@SVM", subvalue_mark}, {"@TM", text_mark},
};

/// `@` or `@n`: the value of an earlier part of a compound expression.
constexpr bool names_a_part(std::string_view name) noexcept {
    return name.starts_with('@') && (name.size() == 1 || is_digit(name[1]));
}

/// Whether a name has a meaning that no host can change.
constexpr bool is_system_constant(std::string_view name) noexcept {
    return name.starts_with('@') &&
           (names_a_part(name) || !is_none(find_named(named_marks, name)) ||
            equal_ignoring_case(name, "@TRUE") || equal_ignoring_case(name, "@FALSE"));
}

/// A name that has a value even where the host gives it none.
struct system_variable {
    std::string_view name;
    /// The function whose whole part it is. Without one it is "".
    std::string_view clock{};
    /// What OCONV then makes of that, if anything.
    std::string_view code{};
};

inline constexpr system_variable system_variables[]{
    {"@DATE", "DATE"},
    {"@TIME", "TIME"},
    {"@DAY", "DATE", "DD"},
    {"@MONTH", "DATE", "DM"},
    {"@YEAR", "DATE", "D2Y"},
    {"@YEAR4", "DATE", "D4Y"},
    {"@ACCOUNT"},
    {"@ANS"},
    {"@AUTHORIZATION"},
    {"@COMMAND"},
    {"@CONV"},
    {"@CRTHIGH"},
    {"@CRTWIDE"},
    {"@DATA"},
    {"@DICT"},
    {"@FILENAME"},
    {"@FORMAT"},
    {"@NV"},
    {"@SENTENCE"},
    {"@USER1"},
    {"@USER2"},
    {"@USER3"},
    {"@USER4"},
};

/// @names ignore case, and so does every name under NO.CASE.
constexpr name_match matching_of(std::string_view name, const options& settings) noexcept {
    return name.starts_with('@') || settings.has(flag::no_case) ? name_match::any_case
                                                                : name_match::exact;
}

} // namespace dialex::mvbasic::detail
