#pragma once

#include <dialex/core/calendar.hpp>
#include <dialex/core/context.hpp>
#include <dialex/core/text.hpp>

#include <cstddef>
#include <cstdint>
#include <string_view>

/// ISO 8601 forms. The empty date and the empty timestamp are "".
namespace dialex::detail {

/// `pattern` with its zeros filled, from the right, by the digits of `number`.
template <class Options>
[[gnu::noinline]] constexpr std::string_view
fill_digits(basic_context<Options> context, std::string_view pattern, std::uint64_t number) {
    char* const text = context.allocate(pattern.size());
    for (std::size_t i = pattern.size(); i-- > 0;) {
        text[i] = pattern[i] == '0' ? static_cast<char>('0' + number % 10) : pattern[i];
        number /= pattern[i] == '0' ? 10U : 1U;
    }
    return {text, pattern.size()};
}

template <class Options>
constexpr std::string_view iso_text(basic_context<Options> context, calendar_date date) {
    const auto digits =
        std::int64_t{date.year()} * 10000 + std::int64_t{date.month()} * 100 + date.day();
    return date.empty() ? ""
                        : fill_digits(context, "0000-00-00", static_cast<std::uint64_t>(digits));
}

template <class Options>
constexpr std::string_view iso_text(basic_context<Options> context, time_of_day time) {
    const auto count = static_cast<std::uint64_t>(time.milliseconds);
    return fill_digits(context, "00:00:00.000",
                       count / 3'600'000 * 10'000'000 + count / 60'000 % 60 * 100'000 +
                           count % 60'000);
}

template <class Options>
constexpr std::string_view iso_text(basic_context<Options> context, timestamp moment) {
    return moment.date.empty()
               ? ""
               : context.concatenate(context.concatenate(iso_text(context, moment.date), "T"),
                                     iso_text(context, moment.time));
}

/// The overload that gives a T's ISO form.
template <class Options, class T>
struct iso_conversion {
    constexpr std::string_view operator()(basic_context<Options> context, T held) const {
        return iso_text(context, held);
    }
};

} // namespace dialex::detail
