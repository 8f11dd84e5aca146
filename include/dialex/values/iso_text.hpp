#pragma once

#include <dialex/support/platform.hpp>
#include <dialex/values/calendar.hpp>
#include <dialex/values/evaluation/context.hpp>

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace dialex::detail {

/// A calendar value in its ISO 8601 form. The empty date and the empty timestamp are "".
class iso_spelling {
public:
    constexpr explicit iso_spelling(calendar_date date) noexcept {
        if (!date.empty()) {
            const std::int64_t digits =
                std::int64_t{date.year()} * 10000 + std::int64_t{date.month()} * 100 + date.day();
            append("0000-00-00", static_cast<std::uint64_t>(digits));
        }
    }

    constexpr explicit iso_spelling(time_of_day time) noexcept {
        append("00:00:00.000", digits_of(time));
    }

    constexpr explicit iso_spelling(timestamp moment) noexcept : iso_spelling(moment.date) {
        if (size_ != 0) {
            append("T00:00:00.000", digits_of(moment.time));
        }
    }

    [[nodiscard]] constexpr std::string_view view() const noexcept { return {chars_, size_}; }

private:
    static constexpr std::uint64_t digits_of(time_of_day time) noexcept {
        const auto count = static_cast<std::uint64_t>(time.milliseconds);
        return count / 3'600'000 * 10'000'000 + count / 60'000 % 60 * 100'000 + count % 60'000;
    }

    /// Adds `pattern` with its zeros filled, from the right, by the digits of `number`.
    [[DIALEX_DETAIL_NOINLINE]] constexpr void append(std::string_view pattern,
                                                     std::uint64_t number) noexcept {
        for (std::size_t i = pattern.size(); i-- > 0;) {
            chars_[size_ + i] =
                pattern[i] == '0' ? static_cast<char>('0' + number % 10) : pattern[i];
            number /= pattern[i] == '0' ? 10U : 1U;
        }
        size_ += pattern.size();
    }

    char chars_[23]{};
    std::size_t size_ = 0;
};

/// The overload that gives a T's ISO form.
template <class Options, class T>
struct iso_conversion {
    constexpr std::string_view operator()(basic_context<Options> context, T held) const {
        return context.copy(iso_spelling(held).view());
    }
};

} // namespace dialex::detail
